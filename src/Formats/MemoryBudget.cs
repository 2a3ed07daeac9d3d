namespace LifeGrpc.Formats;

/// <summary>
/// One limit on the heap for all the reads of a process. It goes by what the heap really holds, as no sum of estimates
/// would cover every reader. Only work that holds on to its input asks, so a streaming read is never refused.
/// </summary>
internal sealed class MemoryBudget(long mostBytes)
{
    private readonly Lock _turn = new();

    /// <summary>Lets go of what is kept only to save time, before any work is refused.</summary>
    public Action Reclaim { get; init; } = () => { };

    /// <exception cref="LimitExceededException">There is no room for so many more bytes.</exception>
    public void Require(long bytes)
    {
        if (HasRoomFor(bytes))
        {
            return;
        }

        lock (_turn)
        {
            // Much may be garbage, such as all that a call held when it was refused.
            if (!HasRoomFor(bytes))
            {
                GC.Collect();
            }

            if (!HasRoomFor(bytes))
            {
                Reclaim();
                GC.Collect();
            }

            if (!HasRoomFor(bytes))
            {
                throw Exceeded();
            }
        }
    }

    public LimitExceededException Exceeded() => new("MaxMemoryBytes", mostBytes, "The memory held by all calls");

    private bool HasRoomFor(long bytes) => GC.GetTotalMemory(forceFullCollection: false) + bytes <= mostBytes;
}
