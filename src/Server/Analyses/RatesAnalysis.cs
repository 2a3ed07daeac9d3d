namespace LifeGrpc.Server;

/// <summary>The death rates of each table and cause. Only a reference makes it wait for all the input.</summary>
internal sealed class RatesAnalysis : ShelvingAnalysis<Wire.CauseRates>
{
    // Rates are true of the deaths of one cause too, though those make nobody's life table.
    private static readonly Reason[] OfTablesOnly =
    [
        Reasons.ImplausibleTable,
        Reasons.OneCause,
        Reasons.NoExposure,
        Reasons.AgesHeaped,
        Reasons.OpenIntervalPooled,
    ];

    private readonly Wire.RatesOptions _options;
    private readonly RateOptions _rates;

    public RatesAnalysis(Wire.RatesOptions options)
        : base(options)
    {
        _options = options;
        _rates = new()
        {
            Standard = StandardOf(options),
            Until = options.HasUntil ? options.Until : null,
            Level = RequestAges.Level(options.HasConfidence ? options.Confidence : null),
        };
    }

    protected override IEnumerable<string> GroupedBy => Baselines.SubjectsOf(_options.Against);

    public override ReadOptions HowToRead(ReadLimits limits)
    {
        ReadOptions read = base.HowToRead(limits);
        return read with
        {
            Build = read.Build with
            {
                IsForModel = true,
                Accept = [.. read.Build.Accept, .. OfTablesOnly.Select(reason => reason.Name)],
            },
        };
    }

    public override IEnumerable<Item<Wire.CauseRates>> Analyse(Reading reading) =>
        reading switch
        {
            Notice { Severity: not Severity.Rejected } notice when OfTablesOnly.Any(notice.Is) => [],
            NamedTable named when _options.Against is null => Use(named.Id, () => Results(named, null)),
            _ => base.Analyse(reading),
        };

    public override IEnumerable<IEnumerable<Item<Wire.CauseRates>>> Finish(CancellationToken cancellation)
    {
        if (_options.Against is null)
        {
            return [];
        }

        var baselines = new Baselines(_options.Against, Shelf, Read.Without);
        return InJobs(Shelf.Tables, named => OrRejected(named.Id, () => Results(named, baselines.Of(named.Id))))
            .Prepend(baselines.Explain().Select(notice => (Item<Wire.CauseRates>)notice));
    }

    private static StandardPopulation StandardOf(Wire.RatesOptions options)
    {
        StandardPopulation? standard = null;
        if (options.StandardFile is { } file)
        {
            Failure.CheckField("standard_file", () => standard = StandardFile.Read(file.Data.ToByteArray(), file.Name));
        }

        return standard
            ?? options.Standard.ToLowerInvariant() switch
            {
                "" or "esp2013" => StandardPopulation.European2013,
                "who" => StandardPopulation.World,
                _ => throw Failure.Invalid(
                    Reasons.InvalidOptions,
                    "standard",
                    $"'{options.Standard}' is not esp2013, who, or a file that is there."
                ),
            };
    }

    private static void Set(Figure? figure, Action<double> value, Action<double> lower, Action<double> upper)
    {
        (figure?.Value).IfPresent(value);
        (figure?.Limits?.Lower).IfPresent(lower);
        (figure?.Limits?.Upper).IfPresent(upper);
    }

    /// <summary>People in thousands, or rates at a wrong scale, would pass for an epidemic.</summary>
    private void RequirePossible(LifeTable table)
    {
        const double MostCrudeRate = 0.5;
        LifeTableColumns given = table.Evidence.Columns;
        bool hasTooFewDeaths =
            table.IsCounted
            && Counts.TotalOf(given.Deaths.Span) <= MostCrudeRate * Counts.TotalOf(given.Exposures.Span);
        Assumption? fault = table.Method.Assumptions.FirstOrDefault(one => one.Is(Reasons.ImplausibleTable));
        if (
            fault is not null
            && !hasTooFewDeaths
            && table.Method.Basis != Basis.Published
            && !Acceptance.Includes(Read.Accept, fault.Reason)
        )
        {
            throw new InputException(fault.Reason, fault.Message);
        }
    }

    private List<Item<Wire.CauseRates>> Results(NamedTable named, NamedTable? reference)
    {
        RequirePossible(named.Table);
        IEnumerable<string> ofTables = OfTablesOnly
            .Where(reason => reason != Reasons.OneCause && reason != Reasons.ImplausibleTable)
            .Select(reason => reason.Name);
        string[] notes = [.. named.NotesAt(named.Table.Ages[0]).Except(ofTables)];
        Item<Wire.CauseRates> ToWire(DeathRates rates)
        {
            string ofAll = Read.Causes.Length > 0 ? "all causes" : "";
            var sent = new Wire.CauseRates
            {
                Table = named.Id.ToWire(),
                Cause = rates.Cause.Length > 0 ? rates.Cause : ofAll,
                Notes = { notes },
            };
            rates.Deaths.IfPresent(deaths => sent.Deaths = deaths);
            rates.Exposure.IfPresent(years => sent.Exposure = years);
            Set(
                rates.Crude,
                rate => sent.CrudeRate = rate,
                rate => sent.CrudeRateLower = rate,
                rate => sent.CrudeRateUpper = rate
            );
            Set(
                rates.Standardised,
                rate => sent.StandardisedRate = rate,
                rate => sent.StandardisedRateLower = rate,
                rate => sent.StandardisedRateUpper = rate
            );
            Set(
                rates.YearsLost,
                years => sent.YearsLost = years,
                years => sent.YearsLostLower = years,
                years => sent.YearsLostUpper = years
            );
            Set(rates.Smr, ratio => sent.Smr = ratio, ratio => sent.SmrLower = ratio, ratio => sent.SmrUpper = ratio);
            rates.YearsLostRate.IfPresent(rate => sent.YearsLostRate = rate);
            rates.StandardisedYearsLost.IfPresent(rate => sent.YearsLostStandardised = rate);
            rates.ChanceOfDying.IfPresent(chance => sent.ChanceOfDying = chance);
            rates.ExpectedDeaths.IfPresent(deaths => sent.ExpectedDeaths = deaths);
            return sent;
        }

        return [.. DeathRates.Of(named.Table, _rates with { Reference = reference?.Table }).Select(ToWire)];
    }
}
