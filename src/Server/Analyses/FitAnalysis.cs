namespace LifeGrpc.Server;

/// <summary>Spools each table to disk, since errors can be measured only once the weights are known.</summary>
internal sealed class FitAnalysis : Analysis
{
    private const int YearBlocks = 5;
    private readonly Spool _spool = new();
    private readonly OrderedDictionary<(string, Sex, TableKind, string), List<Member>> _groups = [];
    private readonly FitSettings _settings;
    private readonly bool _pool;

    public FitAnalysis(Wire.FitOptions options, ServerLimits limits)
        : base(options.Read, options.Resume)
    {
        double from = RequestAges.Checked([options.FromAge], "from age", limits)[0];
        double[] to =
            options.ToAges.Count > 0
                ? RequestAges.Checked(options.ToAges, "to ages", limits)
                : RequestAges.DefaultsAbove(from);
        if (to.Length == 0 || to.Min() <= from)
        {
            throw Failure.Invalid("INVALID_AGE", $"Every to age must be above the from age, {from}.");
        }

        _pool = options.Pool;
        _settings = new()
        {
            FromAge = from,
            ToAges = to,
            ViaAges = RequestAges.Checked(options.ViaAges, "via ages", limits),
            Nodes = options.Nodes == 0 ? null : options.Nodes,
        };
        Failure.RequireWithin(
            _settings.ViaAges.Count,
            limits.MaxFitAges,
            nameof(limits.MaxFitAges),
            "The number of via ages"
        );

        // Refuses bad settings before any input is read.
        RuleFitter.Fit([], _settings);
    }

    public override void Collect(object item)
    {
        var member = (Member)item;
        TableId id = member.Name;
        (string, Sex, TableKind, string) key = (
            _pool ? "" : id.Population,
            _pool ? Sex.Unspecified : id.Sex,
            id.Kind,
            id.Grid
        );
        List<Member> group = _groups.GetValueOrDefault(key) ?? (_groups[key] = []);

        // Tables that differ only in their years share one name, which keeps a member small.
        group.Add(
            group is [.., var last] && last.Name with { Years = id.Years } == id
                ? member with
                {
                    Name = last.Name,
                }
                : member
        );
    }

    public override IEnumerable<IEnumerable<object>> Finish(ReadOptions options, CancellationToken cancellation) =>
        _groups.Values.Select(group => Fit(group, cancellation));

    public override void Dispose()
    {
        _spool.Dispose();
        base.Dispose();
    }

    protected override IEnumerable<object> Map(NamedTable named)
    {
        LifeTable table = named.Table;
        double[] expectancies = Array.ConvertAll(table.Ages.ToArray(), age => table.ExpectancyAt(age) ?? double.NaN);
        return [new Member(named.Id, named.Id.Years, _spool.Add([.. table.Ages, .. table.Survivors, .. expectancies]))];
    }

    /// <summary>
    /// FRATNP and FRACNP, like the British, German and New Zealand series, overlap: their first three letters are the
    /// country.
    /// </summary>
    private static string CountryOf(string population) =>
        population.Length > 3
        && population.All(letter => char.IsAsciiLetterUpper(letter) || letter == '_')
        && population[..3] is "FRA" or "GBR" or "DEU" or "NZL"
            ? population[..3]
            : population;

    private IEnumerable<object> Fit(List<Member> group, CancellationToken cancellation)
    {
        Member[] members =
        [
            .. group
                .Index()
                .DistinctBy(at =>
                    (
                        at.Item.Name.Population,
                        at.Item.Name.Sex,
                        at.Item.Years,
                        at.Item.Years is null ? $"{at.Index}" : string.Join('\n', at.Item.Name.Keys)
                    )
                )
                .Select(at => at.Item)
                .OrderBy(member => member.Years?.First),
        ];
        TableId id = Describe(members);
        if (members.Length < group.Count)
        {
            yield return new Notice(
                Severity.Warning,
                "DUPLICATE_TABLE",
                $"{group.Count - members.Length} tables came more than once; the first of each was fitted.",
                new(id.Source),
                id
            );
        }

        bool byCountry = members.DistinctBy(member => CountryOf(member.Name.Population)).Skip(1).Any();
        string[] blocks = new string[members.Length];
        for (int i = 0; i < blocks.Length; i++)
        {
            // The sexes of one year overlap, so a block never divides a year.
            blocks[i] =
                byCountry ? CountryOf(members[i].Name.Population)
                : i > 0 && members[i].Years is { } years && years.First == members[i - 1].Years?.First ? blocks[i - 1]
                : $"{(long)i * YearBlocks / members.Length}";
        }

        IEnumerable<ReferenceTable> tables = members.Select(
            (member, i) =>
            {
                cancellation.ThrowIfCancellationRequested();
                double[] values = _spool.Read(member.Place);
                int rows = values.Length / 3;
                LifeTable table = LifeTable.Build(
                    new()
                    {
                        Ages = values.AsMemory(0, rows),
                        Survivors = values.AsMemory(rows, rows),
                        Expectancies = values.AsMemory(2 * rows),
                    }
                );
                return new ReferenceTable(table, blocks[i]);
            }
        );
        Wire.FitErrors Errors(FitErrors errors) =>
            new()
            {
                Rmse = errors.Rmse,
                MaxErrorPercent = errors.MaxErrorPercent,
                ShareOfWidth = errors.ShareOfWidth,
                Worst = (members[errors.WorstTable].Name with { Years = members[errors.WorstTable].Years }).ToWire(),
            };
        foreach ((RuleFit? fit, double to) in RuleFitter.Fit(tables, _settings).Zip(_settings.ToAges))
        {
            yield return fit is null
                ? new Notice(
                    Severity.Warning,
                    "NOTHING_TO_FIT",
                    FormattableString.Invariant(
                        $"No table runs from age {_settings.FromAge} to {to} with a death between."
                    ),
                    new(id.Source),
                    id
                )
                : new Wire.Fit
                {
                    Rule = new()
                    {
                        Group = id.ToWire(),
                        Ages = { fit.Ages },
                        Weights = { fit.Weights },
                    },
                    Tables = fit.Tables,
                    Xi = fit.Xi,
                    Coefficients = { fit.Coefficients },
                    Fitted = Errors(fit.Fitted),
                    HeldOut = fit.HeldOut is { } heldOut ? Errors(heldOut) : null,
                    HeldOutBy =
                        fit.HeldOut is null ? ""
                        : byCountry ? "COUNTRIES"
                        : "YEAR_BLOCKS",
                };
        }
    }

    private static TableId Describe(Member[] members)
    {
        T? Shared<T>(Func<TableId, T> part) =>
            members.Select(member => part(member.Name)).Distinct().Take(2).ToArray() is [var only] ? only : default;
        Years[] years = [.. members.Select(member => member.Years).OfType<Years>()];
        return members[0].Name with
        {
            Population = Shared(id => id.Population) ?? "",
            Sex = Shared(id => id.Sex),
            Source = Shared(id => id.Source) ?? "",
            Years = years.Length > 0 ? new(years.Min(span => span.First), years.Max(span => span.Last)) : null,
            Keys = [],
        };
    }

    private readonly record struct Member(TableId Name, Years? Years, Spooled Place);
}
