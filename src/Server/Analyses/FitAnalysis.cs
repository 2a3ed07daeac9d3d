namespace LifeGrpc.Server;

/// <summary>Spools each table to disk, since errors can be measured only once the weights are known.</summary>
internal sealed class FitAnalysis : GatheringAnalysis<FitMember, Wire.Fit>
{
    private readonly Spool _spool = new();
    private readonly OrderedDictionary<(string, Sex, TableKind, string), List<FitMember>> _groups = [];
    private readonly FitSettings _settings;
    private readonly bool _pool;

    public FitAnalysis(Wire.FitOptions options, ServerLimits limits)
        : base(options)
    {
        double from = RequestAges.Checked([options.FromAge], "from_age", "from age", limits)[0];
        double[] to =
            options.ToAges.Count > 0
                ? RequestAges.Checked(options.ToAges, "to_ages", "to ages", limits)
                : RequestAges.DefaultsAbove(from);
        if (to.Length == 0 || to.Min() <= from)
        {
            throw Failure.Invalid(Reasons.InvalidAge, "to_ages", $"Every to age must be above the from age, {from}.");
        }

        _pool = options.Pool;
        _settings = new()
        {
            FromAge = from,
            ToAges = to,
            ViaAges = RequestAges.Checked(options.ViaAges, "via_ages", "via ages", limits),
            Nodes = options.Nodes == 0 ? null : options.Nodes,
        };
        Failure.RequireFieldWithin(
            "via_ages",
            _settings.ViaAges.Count,
            limits.MaxFitAges,
            nameof(limits.MaxFitAges),
            "The number of via ages"
        );

        // Refuses bad settings before any input is read.
        Failure.CheckField("nodes", () => RuleFitter.Fit([], _settings));
    }

    public override IEnumerable<IEnumerable<Item<Wire.Fit>>> Finish(CancellationToken cancellation) =>
        _groups.Values.Select(members => Fit(members, cancellation));

    public override void Dispose()
    {
        _spool.Dispose();
        base.Dispose();
    }

    protected override FitMember Extract(NamedTable named)
    {
        LifeTable table = named.Table;
        if (table.IsRestrictedAt(Math.Max(_settings.FromAge, table.Ages[0])))
        {
            throw new InputException(Reasons.RestrictedMean, "The table has no life expectancy to fit a rule to.");
        }
        Spooled place = _spool.Add([.. table.Ages, .. table.Survivors, .. table.Expectancies]);
        return new(named.Id, named.Id.Years, place, named.NotesAt(_settings.FromAge));
    }

    protected override void Gather(FitMember part)
    {
        TableId id = part.Name;
        (string, Sex, TableKind, string) key = _pool
            ? ("", Sex.Unspecified, id.Kind, id.Grid)
            : (id.Population, id.Sex, id.Kind, id.Grid);
        if (!_groups.TryGetValue(key, out List<FitMember>? group))
        {
            group = [];
            _groups.Add(key, group);
        }

        // Tables that differ only in their years share one name, which keeps a member small.
        if (group is [.., var last] && last.Name with { Years = id.Years } == id)
        {
            part = part with { Name = last.Name };
        }

        group.Add(part);
    }

    private static Wire.Fit ToWire(RuleFit fit, FitGroup group)
    {
        var result = new Wire.Fit
        {
            Rule = new()
            {
                Group = group.Id.ToWire(),
                Ages = { fit.Ages },
                Weights = { fit.Weights },
            },
            Tables = fit.Tables,
            Xi = fit.Xi,
            Coefficients = { fit.Coefficients },
            Fitted = ToWire(fit.Fitted, group),
            Notes = { group.Notes },
        };
        if (fit.HeldOut is { } heldOut)
        {
            result.HeldOut = ToWire(heldOut, group);
            result.HeldOutBy = group.ByCountry ? "COUNTRIES" : "YEAR_BLOCKS";
        }

        return result;
    }

    private static Wire.FitErrors ToWire(FitErrors errors, FitGroup group) =>
        new()
        {
            Rmse = errors.Rmse,
            MaxErrorPercent = errors.MaxErrorPercent,
            ShareOfWidth = errors.ShareOfWidth,
            Worst = group.NameOf(errors.WorstTable).ToWire(),
        };

    private IEnumerable<Item<Wire.Fit>> Fit(List<FitMember> members, CancellationToken cancellation)
    {
        var group = new FitGroup(members);
        var place = new Place(group.Id.Source);
        if (group.Repeats > 0)
        {
            yield return new Notice(
                Reasons.DuplicateTable,
                $"Where a table came more than once, only the first was fitted. Repeats left out: {group.Repeats}.",
                place,
                group.Id
            );
        }

        IReadOnlyList<RuleFit?> fits = RuleFitter.Fit(group.Read(_spool, cancellation), _settings);
        foreach ((RuleFit? fit, double to) in fits.Zip(_settings.ToAges))
        {
            if (fit is not null)
            {
                yield return ToWire(fit, group);
                continue;
            }

            string message = FormattableString.Invariant(
                $"No table runs from age {_settings.FromAge} to {to} with a death between."
            );
            yield return new Notice(Reasons.NothingToFit, message, place, group.Id);
        }
    }
}
