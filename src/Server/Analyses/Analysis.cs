namespace LifeGrpc.Server;

/// <summary>
/// What one call does with its readings. Most calls are a <see cref="TableAnalysis{TResult}"/> or a
/// <see cref="GatheringAnalysis{TPart, TResult}"/>.
/// </summary>
internal abstract class Analysis<TResult>(Wire.ICallOptions options) : IDisposable
{
    public Wire.ReadOptions Read { get; } = options.Read ?? new();

    public Wire.Checkpoint? Resume { get; } = options.Resume;

    public virtual Purpose Purpose => Purpose.Tables;

    public Selector Selector { get; } = new(options.Read?.Selection, "read.selection");

    /// <summary>Whether inputs with a role come before the others.</summary>
    public virtual bool HasRoles => false;

    /// <summary>Takes one of those.</summary>
    public virtual void Take(Wire.Input input) { }

    /// <summary>Runs once those are taken, and before anything else.</summary>
    public virtual Task PrepareAsync(CancellationToken cancellation) => Task.CompletedTask;

    /// <summary>What there is to say of them.</summary>
    public virtual IEnumerable<Reading> FirstReadings() => [];

    /// <summary>How the call's input is to be read.</summary>
    public virtual ReadOptions HowToRead(ReadLimits limits) => ReadMapping.Options(Read, Selector, Purpose, limits);

    /// <summary>Runs on any thread.</summary>
    public virtual IEnumerable<Item<TResult>> Analyse(Reading reading) =>
        reading switch
        {
            Notice notice => [notice],
            Tally tally => [new Item<TResult>.Counted(tally)],
            Unselected some => [new Item<TResult>.Counted(Tally.TableUnselected, some.Tables)],
            Deferred deferred => [new Item<TResult>.Gathered(deferred.Keep) { Weight = Item<TResult>.TableWeight }],
            _ => [],
        };

    /// <summary>What is to be said once all tables were seen, even if the call then fails.</summary>
    public virtual IEnumerable<Notice> LastNotices() => Selector.Explain();

    /// <summary>Results that had to wait for all the readings, as lazy sequences that may run side by side.</summary>
    public virtual IEnumerable<IEnumerable<Item<TResult>>> Finish(CancellationToken cancellation) => [];

    public virtual void Summarise(Wire.Summary summary) { }

    public virtual void Dispose() { }

    protected static Item<TResult> InOrder(Action gather) => new Item<TResult>.Gathered(gather);

    /// <summary>A warning if the call names a closing, which the model sets aside.</summary>
    protected Notice[] UnusedClosing(string why) =>
        Read.Build is null or { Closing: Wire.Closing.Unspecified }
            ? []
            : [new(Reasons.OptionUnused, $"The closing that you asked for was not used {why}.", new Place(""))];

    /// <summary>
    /// Counts a table as used and gives its items. If the engine refuses it before the first, it is rejected instead.
    /// </summary>
    protected static IEnumerable<Item<TResult>> Use(
        TableId id,
        Func<IEnumerable<Item<TResult>>> analyse,
        Observation? observed = null
    ) => OrRejected(id, analyse, observed, new Item<TResult>.Counted(Tally.TableUsed));

    /// <summary>Gives a table's items after <paramref name="onceSure"/>, or its rejection if the engine refuses it before the first.</summary>
    public static IEnumerable<Item<TResult>> OrRejected(
        TableId id,
        Func<IEnumerable<Item<TResult>>> analyse,
        Observation? observed = null,
        Item<TResult>? onceSure = null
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
            rejection = observed?.Refused(refusal) ?? new(refusal, new(id.Source), id);
        }

        using (items)
        {
            if ((rejection is null ? onceSure : rejection) is { } first)
            {
                yield return first;
            }

            while (more)
            {
                yield return items!.Current;
                more = items.MoveNext();
            }
        }
    }
}
