namespace LifeGrpc.Server;

/// <summary>Splits gaps by age. A fault in a lone pair fails the call; in one of many, the others are still answered.</summary>
internal sealed class CompareAnalysis : ShelvingAnalysis<Wire.AgeContribution>
{
    private readonly Wire.CompareOptions _options;
    private readonly ComparedPair[] _pairs;
    private readonly double _level;
    private readonly double[]? _bands;

    // A key that tells the two sides apart cannot also tell comparisons apart.
    private readonly string[] _by;

    public CompareAnalysis(Wire.CompareOptions options, ServerLimits limits)
        : base(options)
    {
        _options = options;
        _level = RequestAges.Level(options.HasConfidence ? options.Confidence : null);
        _bands =
            options.AbridgeAges.Count > 0
                ? RequestAges.Checked(options.AbridgeAges, "abridge_ages", "ages", limits)
                : null;
        bool hasSides = options.First is not null || options.Second is not null;
        if (
            new[] { hasSides, IsList, options.Against is not null }.Count(isGiven => isGiven) > 1
            || (IsList && options.By.Count > 0)
        )
        {
            throw Failure.Invalid(
                Reasons.InvalidOptions,
                IsList ? "pairs" : "against",
                $"Give only one of pairs, against, or first and second."
            );
        }

        Failure.RequireFieldWithin(
            "pairs",
            options.Pairs.Count,
            limits.MaxAges,
            nameof(limits.MaxAges),
            "The number of pairs"
        );
        _pairs = IsList
            ? [.. options.Pairs.Select((pair, i) => PairOf(pair.First, pair.Second, $"pairs[{i}]."))]
            : [PairOf(options.First, options.Second)];
        _by = [.. options.By.Except(_pairs[0].Subjects, StringComparer.OrdinalIgnoreCase)];
    }

    protected override IEnumerable<string> GroupedBy => _by.Concat(Baselines.SubjectsOf(_options.Against));

    private bool IsList => _options.Pairs.Count > 0;

    private bool IsLone => !IsList && _by.Length == 0 && _options.Against is null;

    public override IEnumerable<Notice> LastNotices() =>
        [.. base.LastNotices(), .. _pairs.SelectMany(pair => pair.Explain())];

    public override IEnumerable<IEnumerable<Item<Wire.AgeContribution>>> Finish(CancellationToken cancellation)
    {
        if (_options.Against is { } against)
        {
            return Against(new(against, Shelf, Read.Without));
        }

        if (IsList)
        {
            return Enumerable.Range(0, _pairs.Length).Select(CompareOrWarn);
        }

        if (
            _by.FirstOrDefault(name =>
                Shelf.Tables.Count > 0 && Shelf.Tables.TrueForAll(named => named.Id.ValueOf(name) is null)
            ) is
            { } absent
        )
        {
            throw Failure.Invalid(Reasons.InvalidOptions, "by", $"The tables have no key '{absent}'.");
        }

        // Where the keys leave each table alone, they only name the two.
        IGrouping<string, NamedTable>[] sets = [.. Shelf.Tables.GroupBy(named => ValuesOf(named.Id))];
        return sets.Length < Shelf.Tables.Count ? InJobs(sets, CompareWithin) : [CompareLone()];
    }

    protected override void Gather(NamedTable part)
    {
        if (!IsLone && !IsList)
        {
            base.Gather(part);
            return;
        }

        Array.ForEach(_pairs, pair => pair.Offer(part));
        if (IsLone && _pairs[0].Ambiguity is { } refusal)
        {
            throw refusal;
        }
    }

    private ComparedPair PairOf(Wire.Selection? first, Wire.Selection? second, string path = "") =>
        new(first, second, path, Read.Without);

    private string ValuesOf(TableId id) =>
        string.Join('\u001F', _by.Select(name => id.ValueOf(name)?.ToUpperInvariant()));

    private IEnumerable<IEnumerable<Item<Wire.AgeContribution>>> Against(Baselines baselines) =>
        InJobs(Shelf.Tables.Where(named => !baselines.Holds(named.Id)), named =>
                OrRejected(named.Id, () => Compare(baselines.Of(named.Id), named))
            )
            .Prepend(baselines.Explain().Select(notice => (Item<Wire.AgeContribution>)notice));

    private IEnumerable<Item<Wire.AgeContribution>> CompareWithin(IGrouping<string, NamedTable> set)
    {
        ComparedPair pair = PairOf(_options.First, _options.Second);
        foreach (NamedTable table in set)
        {
            pair.Offer(table);
        }

        return OrRejected(set.First().Id, () => Compare(pair));
    }

    private List<Item<Wire.AgeContribution>> CompareLone()
    {
        Shelf.Tables.ForEach(_pairs[0].Offer);
        try
        {
            return Compare(_pairs[0]);
        }
        catch (InputException missing) when (missing.Reason == Reasons.TooFewTables.Name)
        {
            throw Failure.Of(
                StatusCode.FailedPrecondition,
                Reasons.TooFewTables,
                missing.Message,
                field: missing.Field
            );
        }
    }

    private IEnumerable<Item<Wire.AgeContribution>> CompareOrWarn(int index)
    {
        try
        {
            return Compare(_pairs[index], index);
        }
        catch (InputException refusal)
        {
            return
            [
                new Notice(
                    Severity.Warning,
                    Reasons.Named(refusal.Reason),
                    $"pairs[{index}]: {refusal.Message}",
                    new Place("")
                ),
            ];
        }
    }

    private List<Item<Wire.AgeContribution>> Compare(ComparedPair pair, int? index = null)
    {
        (NamedTable first, NamedTable second) = pair.Tables(Shelf.Rejected);
        return Compare(first, second, index);
    }

    private List<Item<Wire.AgeContribution>> Compare(NamedTable first, NamedTable second, int? index = null)
    {
        ExpectancyGap gap = ExpectancyGap.Between(
            first.Table,
            second.Table,
            _options.HasFromAge ? _options.FromAge : null,
            _options.HasUntil ? _options.Until : null,
            _level
        );
        double start = gap.ByAge[0].Age;
        var whole = new Wire.AgeContribution
        {
            First = first.Id.ToWire(),
            Second = second.Id.ToWire(),
            Gap = gap.Years,
            Notes = { first.NotesAt(start).Union(second.NotesAt(start)) },
        };
        gap.Until.IfPresent(until => whole.Until = until);
        index.IfPresent(asked => whole.PairIndex = asked);
        gap.Limits.IfPresent(limits => (whole.GapLower, whole.GapUpper) = (limits.Lower, limits.Upper));

        Item<Wire.AgeContribution> ToWire(GapPart part)
        {
            Wire.AgeContribution sent = whole.Clone();
            (sent.Age, sent.Cause, sent.Contribution) = (part.Age, part.Cause, part.Years);
            part.Limits.IfPresent(limits =>
                (sent.ContributionLower, sent.ContributionUpper) = (limits.Lower, limits.Upper)
            );
            return sent;
        }

        return [.. GapPart.Of(gap, _bands, byCause: Read.Causes.Length > 0).Select(ToWire)];
    }
}
