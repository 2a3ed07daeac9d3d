using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

internal sealed class RatesCommand : ReadingCommand
{
    private readonly Option<string> _standard = Arg.One(
        "--standard",
        "NAME",
        "The standard population: esp2013 (the default), who, or a file with a column of ages and one of people."
    );
    private readonly Option<string> _until = Arg.One(
        "--until",
        "AGE",
        "Count only the deaths before this age, and the years lost up to it."
    );
    private readonly Option<string[]> _against = Arg.Many(
        "--against",
        "KEY=VALUE",
        "The reference for expected deaths and SMRs, such as area=England. Several are pooled, as with year=2015-2019 or area=all."
    );
    private readonly Option<string> _confidence = Arg.One(
        "--confidence",
        "LEVEL",
        "Level of the limits. Default: 0.95."
    );

    public RatesCommand(Terminal terminal)
        : base("rates", "Give crude and standardised death rates, SMRs and years of life lost, by cause.", terminal) =>
        AddReadingOptions([_standard, _until, _against, _confidence]);

    public override (string Purpose, string Arguments)[] Examples =>
        [
            (
                "Deaths under 75 by cause, against all areas together",
                "examples/data/districts.csv --causes cause --sum year --until 75 --against area=all"
            ),
        ];

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        var options = new RatesOptions
        {
            Read = ReadOptions(call),
            Against = SelectionOptions.Described(call, _against),
        };
        call.Number(_until, age => options.Until = age);
        call.Number(_confidence, level => options.Confidence = level);
        string standard = call.GetValue(_standard) ?? "";
        if (File.Exists(standard))
        {
            options.StandardFile = LocalFiles.Whole(standard, _standard.Name);
        }
        else
        {
            options.Standard = standard;
        }

        Column<CauseRates>[] cause = [new("cause", row => row.Cause) { NamesRow = true }];
        Column<CauseRates>[] ratio =
        [
            new("expected_deaths", 1, row => If(row.HasExpectedDeaths, row.ExpectedDeaths)),
            new("smr", 3, row => If(row.HasSmr, row.Smr)),
            new("smr_lower", 3, row => If(row.HasSmrLower, row.SmrLower)),
            new("smr_upper", 3, row => If(row.HasSmrUpper, row.SmrUpper)),
        ];
        Column<CauseRates>[] columns = Around<CauseRates>(
            row => row.Table,
            [
                .. options.Read.Causes.Length > 0 ? cause : [],
                new("deaths", 0, row => If(row.HasDeaths, row.Deaths)),
                new("exposure", 0, row => If(row.HasExposure, row.Exposure)),
                new("crude_rate", 1, row => If(row.HasCrudeRate, row.CrudeRate)),
                new("crude_rate_lower", 1, row => If(row.HasCrudeRateLower, row.CrudeRateLower)),
                new("crude_rate_upper", 1, row => If(row.HasCrudeRateUpper, row.CrudeRateUpper)),
                new("standardised_rate", 1, row => If(row.HasStandardisedRate, row.StandardisedRate)),
                new("standardised_rate_lower", 1, row => If(row.HasStandardisedRateLower, row.StandardisedRateLower)),
                new("standardised_rate_upper", 1, row => If(row.HasStandardisedRateUpper, row.StandardisedRateUpper)),
                new("years_lost", 0, row => If(row.HasYearsLost, row.YearsLost)),
                new("years_lost_lower", 0, row => If(row.HasYearsLostLower, row.YearsLostLower)),
                new("years_lost_upper", 0, row => If(row.HasYearsLostUpper, row.YearsLostUpper)),
                new("years_lost_rate", 0, row => If(row.HasYearsLostRate, row.YearsLostRate)),
                new("years_lost_standardised", 0, row => If(row.HasYearsLostStandardised, row.YearsLostStandardised)),
                new("chance_of_dying", 4, row => If(row.HasChanceOfDying, row.ChanceOfDying)),
                .. options.Against is null ? [] : ratio,
                Notes<CauseRates>(row => row.Notes),
            ]
        );
        return WriteAsync(call, client.RatesAsync(SourceOf(call), options), columns, cancellation);
    }
}
