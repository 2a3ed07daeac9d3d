namespace LifeGrpc.Server;

/// <summary>An analysis that sets tables beside each other, and so must know of those that are missing.</summary>
internal abstract class ShelvingAnalysis<TResult>(Wire.ICallOptions options)
    : GatheringAnalysis<NamedTable, TResult>(options)
{
    protected TableShelf Shelf { get; } = new();

    /// <summary>The keys by which it groups the tables.</summary>
    protected abstract IEnumerable<string> GroupedBy { get; }

    public override ReadOptions HowToRead(ReadLimits limits)
    {
        ReadOptions read = base.HowToRead(limits);
        return read with
        {
            NamedKeys = [.. read.NamedKeys, .. GroupedBy],
            GroupedBy = [.. GroupedBy.Except(Read.Sum, StringComparer.OrdinalIgnoreCase)],
        };
    }

    public override IEnumerable<Item<TResult>> Analyse(Reading reading) =>
        reading is Notice { Severity: Severity.Rejected, Table: { } id } refusal
            ? [refusal, InOrder(() => Shelf.Rejected.Add(id))]
            : base.Analyse(reading);

    /// <summary>Jobs of a useful size, for work that takes little for each table.</summary>
    protected static IEnumerable<IEnumerable<Item<TResult>>> InJobs<T>(
        IEnumerable<T> all,
        Func<T, IEnumerable<Item<TResult>>> analyse
    )
    {
        const int InJob = 32;
        return all.Chunk(InJob).Select(some => some.SelectMany(analyse));
    }

    protected override NamedTable Extract(NamedTable named) => named;

    protected override void Gather(NamedTable part) => Shelf.Tables.Add(part);
}
