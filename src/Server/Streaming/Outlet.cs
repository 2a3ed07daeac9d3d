using System.Threading.Channels;

namespace LifeGrpc.Server;

/// <summary>Carries one worker's items to the consumer in batches, and holds the worker back when too many wait.</summary>
internal sealed class Outlet<TResult>(CallLife life)
{
    private const int BatchWeight = 512;
    private const int MostWaiting = 8;

    private readonly Channel<Turn> _turns = Channel.CreateBounded<Turn>(MostWaiting);
    private List<Item<TResult>> _batch = [];
    private int _weight;

    public void Add(IEnumerable<Item<TResult>> items)
    {
        foreach (Item<TResult> item in items)
        {
            life.Token.ThrowIfCancellationRequested();
            _batch.Add(item);
            _weight += item.Weight;
            if (_weight >= BatchWeight)
            {
                Flush();
            }
        }
    }

    /// <summary>An outlet for another worker, whose items come before any that are added here later.</summary>
    public Outlet<TResult> Branch()
    {
        Flush();
        var branch = new Outlet<TResult>(life);
        life.Put(_turns.Writer, new Turn([], branch));
        return branch;
    }

    public void Flush()
    {
        if (_batch.Count == 0)
        {
            return;
        }

        life.Put(_turns.Writer, new Turn(_batch, null));
        _batch = [];
        _weight = 0;
    }

    public void Close()
    {
        Flush();
        _turns.Writer.Complete();
    }

    public async Task DrainAsync(Func<List<Item<TResult>>, Task> consume)
    {
        await foreach ((List<Item<TResult>> items, Outlet<TResult>? branch) in _turns.Reader.ReadAllAsync(life.Token))
        {
            await (branch is null ? consume(items) : branch.DrainAsync(consume));
        }
    }

    private sealed record Turn(List<Item<TResult>> Items, Outlet<TResult>? Branch);
}
