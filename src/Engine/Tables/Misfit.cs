using System.Runtime.CompilerServices;

namespace LifeGrpc.Engine;

/// <summary>How far one column is from what another implies, beyond the rounding of both.</summary>
internal struct Misfit
{
    private double _excess;

    /// <summary>The rows that differ.</summary>
    public int Rows { get; private set; }

    /// <summary>Those that differ by so much that one of the columns is wrong.</summary>
    public int LargeRows { get; private set; }

    public int WorstRow { get; private set; }

    /// <summary>Whether any differs by more than a publisher's own rounding would leave.</summary>
    public bool Matters { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(int row, double excess, double harmless, double large)
    {
        if (!(excess > 0))
        {
            return;
        }

        Rows++;
        Matters |= excess > harmless;
        LargeRows += excess > large ? 1 : 0;
        if (excess > _excess)
        {
            WorstRow = row;
            _excess = excess;
        }
    }
}
