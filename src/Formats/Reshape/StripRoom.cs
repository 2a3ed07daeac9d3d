using System.Collections.Concurrent;

namespace LifeGrpc.Formats;

/// <summary>The memory of strips that are done with, which one thread gives back and another takes for the next.</summary>
internal sealed class StripRoom
{
    private const int MostKept = 1024;

    private readonly ConcurrentQueue<((int Age, int Line)[] Rows, double[] Values)> _spare = new();

    /// <summary>Room for so many rows, which may hold anything.</summary>
    public ((int Age, int Line)[] Rows, double[] Values) Take(int rows, int width)
    {
        if (rows == 0)
        {
            return ([], []);
        }

        if (_spare.TryDequeue(out var spare) && spare.Rows.Length == rows && spare.Values.Length == rows * width)
        {
            return spare;
        }

        return (new (int, int)[rows], GC.AllocateUninitializedArray<double>(rows * width));
    }

    public void GiveBack((int Age, int Line)[] rows, double[] values)
    {
        if (_spare.Count < MostKept)
        {
            _spare.Enqueue((rows, values));
        }
    }
}
