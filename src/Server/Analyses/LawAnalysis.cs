namespace LifeGrpc.Server;

/// <summary>Fits laws of mortality to each table.</summary>
internal sealed class LawAnalysis : TableAnalysis<Wire.LawFit>
{
    // Lifespans are drawn in about so many groups, each with deaths enough for a rate.
    private const int PartsToDraw = 15;

    private readonly MortalityLaw[] _laws;
    private readonly double? _fromAge;
    private readonly double? _toAge;
    private readonly double _level;
    private readonly bool _sendsHazards;

    public LawAnalysis(Wire.LawOptions options, ServerLimits limits)
        : base(options)
    {
        _laws = [.. options.Laws.Select(Named).Distinct().DefaultIfEmpty(MortalityLaw.Gompertz)];
        _fromAge = options.HasFromAge
            ? RequestAges.Checked([options.FromAge], "from_age", "from age", limits)[0]
            : null;
        _toAge = options.HasToAge ? RequestAges.Checked([options.ToAge], "to_age", "to age", limits)[0] : null;
        if (_toAge <= _fromAge)
        {
            throw Failure.Invalid(Reasons.InvalidAge, "to_age", $"The to age must be above the from age, {_fromAge}.");
        }

        _level = RequestAges.Level(options.HasConfidence ? options.Confidence : null);
        _sendsHazards = options.Hazards;
    }

    // A law uses only what the table was given, so its closing is not worked out, and is no news.
    public override ReadOptions HowToRead(ReadLimits limits) => ModelInput.Carrying(base.HowToRead(limits));

    public override IEnumerable<Item<Wire.LawFit>> Analyse(Reading reading) =>
        reading is Notice notice && IsOfClosing(notice) ? [] : base.Analyse(reading);

    public override IEnumerable<Notice> LastNotices() =>
        [.. base.LastNotices(), .. UnusedClosing("by the law, which rests on the given ages alone")];

    protected override IEnumerable<Item<Wire.LawFit>> Map(NamedTable named) =>
        _laws.SelectMany(law =>
            OrRejected(named.Id, () => Results(named, law.Fit(named.Table, _fromAge, _toAge, _level)))
        );

    private static bool IsOfClosing(Notice notice) =>
        notice.Is(Reasons.RestrictedMean) || (ModelInput.IsOfBuilding(notice) && !notice.Is(Reasons.NoExposure));

    private static MortalityLaw Named(string name) =>
        MortalityLaw.All.FirstOrDefault(law => law.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw Failure.Invalid(
            Reasons.InvalidOptions,
            "laws",
            $"'{name}' is not one of {string.Join(", ", MortalityLaw.All.Select(law => law.Name))}."
        );

    private static Wire.LawParameter ToWire(LawEstimate parameter)
    {
        var sent = new Wire.LawParameter { Name = parameter.Name, Estimate = parameter.Value };
        parameter.StandardError.IfPresent(sent, static (to, error) => to.StandardError = error);
        parameter.Limits.IfPresent(sent, static (to, limits) => (to.Lower, to.Upper) = (limits.Lower, limits.Upper));
        return sent;
    }

    private IEnumerable<Item<Wire.LawFit>> Results(NamedTable named, LawFit fit)
    {
        var result = new Wire.LawFit
        {
            Table = named.Id.ToWire(),
            Law = fit.Law.Name,
            Parameters = { fit.Parameters.Select(ToWire) },
            LogLikelihood = fit.LogLikelihood,
            Aic = fit.Aic,
            FromAge = fit.FromAge,
            ToAge = fit.ToAge,
            Notes = { named.Notes.Union(Assumptions.NotesOf(fit.Assumptions)) },
        };
        if (fit.Expectancy is { } expectancy)
        {
            result.Expectancy = expectancy.Value;
            expectancy.Limits.IfPresent(result, static (to, limits) =>
                (to.ExpectancyLow, to.ExpectancyHigh) = (limits.Lower, limits.Upper)
            );
        }

        if (_sendsHazards)
        {
            result.Hazards.AddRange(
                fit.Hazards(PartsToDraw)
                    .Select(point => new Wire.HazardPoint
                    {
                        Age = point.Age,
                        Observed = point.Observed,
                        Fitted = point.Fitted,
                    })
            );
        }

        IEnumerable<Notice> notices = fit.Assumptions.Select(doubt => doubt.At(new(named.Id.Source), named.Id));
        return [.. notices, result];
    }
}
