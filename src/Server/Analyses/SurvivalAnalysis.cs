namespace LifeGrpc.Server;

/// <summary>Summarises each group of lives, and tests it against its control.</summary>
internal sealed class SurvivalAnalysis : Analysis<Wire.GroupSurvival>
{
    private readonly Wire.SurvivalOptions _options;
    private readonly Selector _controls;
    private readonly double _level;
    private readonly List<ObservedLifespans> _parts = [];
    private readonly HashSet<string> _spoilt = [];
    private BuildOptions _build = new();

    public SurvivalAnalysis(Wire.SurvivalOptions options)
        : base(options)
    {
        _options = options;
        _controls = new(options.Against, "against");
        _level = RequestAges.Level(options.HasConfidence ? options.Confidence : null);
        if (ReadMapping.CombiningOf(Read) is not null)
        {
            throw Failure.Invalid(
                Reasons.InvalidOptions,
                "read.sum",
                $"Lives are not summed. To pool groups, name their keys as strata, or give their role the header '-'."
            );
        }
    }

    public override Purpose Purpose => Purpose.Observations;

    public override ReadOptions HowToRead(ReadLimits limits)
    {
        ReadOptions read = base.HowToRead(limits);
        _build = read.Build;
        return read with
        {
            WantsLives = true,
            NamedKeys = [.. read.NamedKeys, .. _controls.Subjects, .. _options.Strata],
        };
    }

    public override IEnumerable<Item<Wire.GroupSurvival>> Analyse(Reading reading) =>
        reading switch
        {
            ObservedLifespans lives => [InOrder(() => _parts.Add(lives))],
            Observation other =>
            [
                other.Refused(
                    new(
                        Reasons.UnusableInput,
                        "These are no lifespans. For a life table, use the calls for tables and profiles."
                    )
                ),
            ],
            Notice { Severity: Severity.Rejected, Table: { } id } refusal =>
            [
                refusal,
                InOrder(() => _spoilt.Add(Pooled(id).Name())),
            ],
            _ => base.Analyse(reading),
        };

    public override IEnumerable<IEnumerable<Item<Wire.GroupSurvival>>> Finish(CancellationToken cancellation)
    {
        if (
            _options.Strata.FirstOrDefault(name =>
                _parts.Count > 0 && _parts.TrueForAll(part => part.Id.ValueOf(name) is null)
            ) is
            { } absent
        )
        {
            throw Failure.Invalid(Reasons.InvalidOptions, "strata", $"The lives have no column '{absent}'.");
        }

        Group[] groups =
        [
            .. _parts
                .GroupBy(part => Pooled(part.Id).Name())
                .Select(parts => new Group(Pooled(parts.First().Id), [.. parts])),
        ];
        Func<TableId, TableId> apart = Peers.ApartFrom(_controls.Subjects, [.. groups.Select(group => group.Id)]);
        ILookup<string, Group> controls = groups
            .Where(group => _controls.Selects(group.Id))
            .ToLookup(group => apart(group.Id).Name());
        IEnumerable<Item<Wire.GroupSurvival>> said = _controls
            .Explain()
            .Select(notice => (Item<Wire.GroupSurvival>)notice);
        return groups
            .Select(group => OrRejected(group.Id, () => Summarise(group, [.. controls[apart(group.Id).Name()]])))
            .Prepend(said);
    }

    private static void Set(AgeQuantile quantile, Action<double> age, Action<double> lower, Action<double> upper)
    {
        quantile.Age.IfPresent(age);
        quantile.Lower.IfPresent(limit => lower(OnVisit(limit)));
        quantile.Upper.IfPresent(upper);
    }

    /// <summary>A limit that is the very next number after a visit's age, as 14.000000000000002, is shown as that age.</summary>
    private static double OnVisit(double limit)
    {
        const int Decimals = 6;
        double before = Math.BitDecrement(limit);
        return before == Math.Round(before, Decimals) ? before : limit;
    }

    private static Wire.GroupSurvival ToWire(NamedTable named, SurvivalSummary summary)
    {
        // The column "until" says that the mean is restricted.
        IEnumerable<string> notes = named.NotesAt(0).Where(note => note != Reasons.RestrictedMean.Name);
        var sent = new Wire.GroupSurvival
        {
            Table = named.Id.ToWire(),
            Mean = summary.Mean.Years,
            Notes = { notes },
        };
        summary.Lives.IfPresent(lives => sent.Lives = lives);
        summary.Deaths.IfPresent(deaths => sent.Deaths = deaths);
        summary.Until.IfPresent(until => sent.Until = until);
        (summary.Mean.Limits?.Lower).IfPresent(lower => sent.MeanLower = lower);
        (summary.Mean.Limits?.Upper).IfPresent(upper => sent.MeanUpper = upper);
        Set(summary.Median, age => sent.Median = age, age => sent.MedianLower = age, age => sent.MedianUpper = age);
        Set(summary.Age90, age => sent.Age90 = age, age => sent.Age90Lower = age, age => sent.Age90Upper = age);
        return sent;
    }

    private TableId Pooled(TableId id) => id.Without(_options.Strata);

    private ObservedLifespans Whole(Group group)
    {
        if (_spoilt.Contains(group.Id.Name()))
        {
            throw new InputException(Reasons.MissingCounts, "Some of this group's lives were rejected.");
        }

        return group.Parts is [var only] && _options.Strata.Count == 0
            ? only
            : ObservedLifespans.Together(group.Id, group.Parts);
    }

    private IEnumerable<Item<Wire.GroupSurvival>> Summarise(Group group, Group[] controls)
    {
        Reading[] built = Tabulator.Table(Whole(group), _build);
        IEnumerable<Notice> notices = built.OfType<Notice>().Where(notice => !notice.Is(Reasons.RestrictedMean));
        if (built[^1] is not NamedTable named)
        {
            return [.. notices];
        }

        Wire.GroupSurvival result = ToWire(
            named,
            SurvivalSummary.Of(named.Table, _options.HasUntil ? _options.Until : null, _level)
        );
        if (result.HasLives)
        {
            result.Lives -= group.Parts.Sum(part => part.LaterStretches);
        }

        List<Item<Wire.GroupSurvival>> items = [new Item<Wire.GroupSurvival>.Counted(Tally.TableUsed), .. notices];
        try
        {
            if (_options.Against is not null && !controls.Contains(group))
            {
                (result.LogrankChi2, result.LogrankP) = Test(group, controls);
            }
        }
        catch (InputException refusal)
        {
            items.Add(new Notice(Reasons.NotTested, refusal.Message, new(group.Id.Source), group.Id));
            result.Notes.Add(Reasons.NotTested.Name);
        }

        return [.. items, result];
    }

    private LogRank Test(Group group, Group[] controls)
    {
        if (controls is not [var control])
        {
            string howMany = controls.Length == 0 ? "No control is" : "Several controls are";
            throw new InputException(Reasons.NotTested, $"{howMany} like this group in its other keys.");
        }

        if (_spoilt.Contains(control.Id.Name()) || Tabulator.Table(Whole(control), _build)[^1] is not NamedTable)
        {
            throw new InputException(Reasons.NotTested, "The control was rejected.");
        }

        if (group.Parts.Concat(control.Parts).Any(part => part.Steps is not null))
        {
            throw new InputException(Reasons.NotTested, "A curve does not say who was at risk at the other's deaths.");
        }

        string StratumOf(ObservedLifespans part) =>
            string.Join('\u001F', _options.Strata.Select(name => Shelf.Plain(part.Id.ValueOf(name) ?? "")));
        static IReadOnlyList<Lifespan> LivesOf(IEnumerable<ObservedLifespans> parts) =>
            parts.ToArray() is [var only] ? only.Lives : [.. parts.SelectMany(part => part.Lives)];
        ILookup<string, ObservedLifespans> ofControl = control.Parts.ToLookup(StratumOf);
        return LogRank.Of(group.Parts.GroupBy(StratumOf).Select(own => (LivesOf(own), LivesOf(ofControl[own.Key]))));
    }

    /// <summary>The lives that make one row, with a part for each stratum.</summary>
    private sealed record Group(TableId Id, ObservedLifespans[] Parts);
}
