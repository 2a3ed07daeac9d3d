namespace LifeGrpc.Server;

/// <summary>
/// What one call does with its readings. An item that it yields is sent if it is a message or a notice; anything
/// else comes back to <see cref="Collect"/> in the order of the input.
/// </summary>
internal abstract class Analysis(Wire.ReadOptions? read, Wire.Checkpoint? resume) : IDisposable
{
    public Wire.ReadOptions Read { get; } = read ?? new();

    public Wire.Checkpoint? Resume { get; } = resume;

    public HmdCountStore Counts { get; } = new();

    public virtual Wanted Wanted => Read.FromCounts ? Wanted.DeathsAndExposures : Wanted.Tables;

    /// <summary>Runs on any thread. A refusal by the engine becomes a notice.</summary>
    /// <returns>The items, and whether the reading was a table that is now used.</returns>
    public virtual (IEnumerable<object> Items, bool Used) TryMap(Reading reading)
    {
        try
        {
            return reading switch
            {
                NamedTable table => (Map(table), true),
                NamedCensus counts => (Map(counts), true),
                NamedStageMatrix matrix => (Map(matrix), true),
                _ => ([reading], false),
            };
        }
        catch (InputException refusal)
        {
            TableId id = (reading as NamedTable)?.Id ?? ((NamedCensus)reading).Id;
            long? line =
                refusal.Row is { } row && reading is NamedCensus { Lines.Length: > 0 } counts
                    ? counts.Lines[row]
                    : null;
            return (
                [new Notice(Severity.Rejected, refusal.Reason, refusal.Message, new(id.Source, Line: line), id)],
                false
            );
        }
    }

    public virtual void Collect(object item) { }

    /// <summary>Work that had to wait for all the input, as lazy sequences that may run side by side.</summary>
    public virtual IEnumerable<IEnumerable<object>> Finish(ReadOptions options, CancellationToken cancellation) => [];

    public virtual void Summarise(Wire.Summary summary) { }

    public virtual void Dispose() => Counts.Dispose();

    protected virtual IEnumerable<object> Map(NamedTable named) => [];

    protected virtual IEnumerable<object> Map(NamedCensus counts) => [];

    protected virtual IEnumerable<object> Map(NamedStageMatrix named) => [];
}
