namespace LifeGrpc.Server;

/// <summary>
/// What one call does with its readings. Most calls are a <see cref="TableAnalysis{TResult}"/> or a
/// <see cref="GatheringAnalysis{TPart, TResult}"/>.
/// </summary>
internal abstract class Analysis<TResult>(Wire.ICallOptions options) : IDisposable
{
    /// <summary>What a table or a year of counts weighs while it waits its turn.</summary>
    protected const int TableWeight = 16;

    public Wire.ReadOptions Read { get; } = options.Read ?? new();

    public Wire.Checkpoint? Resume { get; } = options.Resume;

    public virtual Wanted Wanted =>
        Read.FromCounts || Combines || Read.PopulationDate != default ? Wanted.DeathsAndExposures : Wanted.Tables;

    /// <summary>What the reader is to do beyond the call's own options.</summary>
    public virtual ReadOptions Adjust(ReadOptions options) => options;

    public Selector Selector { get; } = new(options.Read?.Selection);

    protected HmdCountStore Counts { get; } = new();

    private CountStore OtherCounts { get; } = new();

    private bool Combines => Read.Sum.Count > 0 || Read.Causes.Length > 0;

    /// <summary>Runs on any thread.</summary>
    public virtual IEnumerable<Item<TResult>> Analyse(Reading reading) =>
        reading switch
        {
            Notice notice => [notice],
            Tally tally => [new Item<TResult>.Counted(tally)],
            NamedCounts counts => [InOrder(() => OtherCounts.Add(counts)) with { Weight = TableWeight }],
            HmdCounts counts when Combines && Wanted == Wanted.DeathsAndExposures => NamedCounts
                .Of(counts)
                .Where(one => one.Columns.Deaths.IsEmpty || Selector.Selects(one.Id))
                .SelectMany(Analyse),
            HmdCounts counts => [new Item<TResult>.Gathered(() => Counts.Add(counts)) { Weight = TableWeight }],
            _ => [],
        };

    /// <summary>Readings that had to wait for all the input, as lazy sequences that may run side by side.</summary>
    public virtual IEnumerable<IEnumerable<Reading>> Joined(ReadOptions options)
    {
        if (Wanted != Wanted.DeathsAndExposures)
        {
            return [];
        }

        string grid = Read.Selection?.Grid is { Length: > 0 } chosen ? chosen : "1x1";
        if (Counts.Populations.Any())
        {
            ReadMapping.RequireProtocol(Read);
        }

        return Counts
            .Populations.Select(counts => HmdTableBuilder.Build(counts, grid, options))
            .Concat(new CountTables(OtherCounts, options).Build());
    }

    /// <summary>What is to be said once all tables were seen, even if the call then fails.</summary>
    public virtual IEnumerable<Notice> LastNotices() => Selector.Explain();

    /// <summary>Results that had to wait for all the readings, likewise.</summary>
    public virtual IEnumerable<IEnumerable<Item<TResult>>> Finish(CancellationToken cancellation) => [];

    public virtual void Summarise(Wire.Summary summary) { }

    public virtual void Dispose()
    {
        Counts.Dispose();
        OtherCounts.Dispose();
    }

    protected static Item<TResult> InOrder(Action gather) =>
        new Item<TResult>.Gathered(() =>
        {
            gather();
            return null;
        });

    /// <summary>
    /// Counts a table as used and gives its items. If the engine refuses it before the first, it is rejected instead.
    /// </summary>
    protected static IEnumerable<Item<TResult>> Use(
        TableId id,
        Func<IEnumerable<Item<TResult>>> analyse,
        long[]? lines = null,
        long? line = null
    )
    {
        IEnumerator<Item<TResult>>? items = null;
        Notice? rejection = null;
        bool more = false;
        try
        {
            items = analyse().GetEnumerator();
            more = items.MoveNext();
        }
        catch (InputException refusal)
        {
            line = refusal.Row < lines?.Length ? lines[refusal.Row.Value] : line;
            rejection = new(refusal, new(id.Source, Line: line), id);
        }

        using (items)
        {
            yield return rejection is null ? new Item<TResult>.Counted(Tally.TableUsed) : rejection;
            while (more)
            {
                yield return items!.Current;
                more = items.MoveNext();
            }
        }
    }
}
