using LifeGrpc.Server;
using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

internal sealed class LawCommand : ReadingCommand
{
    private readonly Option<string[]> _law = Arg.Many(
        "--law",
        "LAW,...",
        "Any of gompertz, makeham, kannisto, weibull and siler. Default: gompertz."
    );
    private readonly Option<string> _from = Arg.One(
        "--from-age",
        "AGE",
        "The youngest age to fit, and that of ex. Default: the first, but 30 for humans and gompertz, makeham or kannisto."
    );
    private readonly Option<string> _to = Arg.One(
        "--to-age",
        "AGE",
        "The oldest age to fit; lifespans are censored there. Default: the last, but never an open group."
    );
    private readonly Option<string> _confidence = Arg.One(
        "--confidence",
        "LEVEL",
        "Level of the limits. Default: 0.95."
    );

    public LawCommand(Terminal terminal)
        : base(
            "law",
            "Fit laws of mortality, such as Gompertz's, to counts, lifespans or tables by maximum likelihood.",
            terminal
        ) => AddReadingOptions([_law, _from, _to, _confidence]);

    public override (string Purpose, string Arguments)[] Examples =>
        [
            ("Two laws for each group of animals", "examples/data/beetles.csv --law gompertz,weibull"),
            ("How fast adults' mortality rises", "samples --years 2014 --from-age 40 --to-age 90"),
        ];

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        var options = new LawOptions { Read = ReadOptions(call), Laws = { call.List(_law) } };
        call.Number(_from, age => options.FromAge = age);
        call.Number(_to, age => options.ToAge = age);
        call.Number(_confidence, level => options.Confidence = level);
        Column<Line>[] columns = Around<Line>(
            line => line.Fit.Table,
            new("law", line => line.Fit.Law) { NamesRow = true },
            new("parameter", line => line.Parameter.Name) { NamesRow = true, NamesPart = true },
            Significant("estimate", one => one.Estimate),
            Significant("standard_error", one => If(one.HasStandardError, one.StandardError)),
            Significant("lower", one => If(one.HasLower, one.Lower)),
            Significant("upper", one => If(one.HasUpper, one.Upper)),
            OfFit("log_likelihood", 2, fit => fit.LogLikelihood),
            OfFit("aic", 2, fit => fit.Aic),
            Expectancy("ex", fit => If(fit.HasExpectancy, fit.Expectancy)),
            Expectancy("ex_lower", fit => If(fit.HasExpectancyLow, fit.ExpectancyLow)),
            Expectancy("ex_upper", fit => If(fit.HasExpectancyHigh, fit.ExpectancyHigh)),
            OfFit("from_age", null, fit => fit.FromAge),
            OfFit("to_age", null, fit => fit.ToAge),
            Notes<Line>(line => line.Fit.Notes) with
            {
                IsSummary = true,
            }
        );
        return WriteAsync(
            call,
            client.LawAsync(SourceOf(call), options),
            fit => [.. fit.Parameters.Select(parameter => new Line(fit, parameter))],
            columns,
            cancellation
        );
    }

    private static Column<Line> Significant(string name, Func<LawParameter, double?> value) =>
        new(name, null, line => value(line.Parameter)) { VariesInSize = true, Prominence = Prominence.Answer };

    private static Column<Line> OfFit(string name, int? decimals, Func<LawFit, double?> value) =>
        new(name, decimals, line => value(line.Fit)) { IsSummary = true };

    private static Column<Line> Expectancy(string name, Func<LawFit, double?> value) =>
        new(name, 2, line => value(line.Fit)) { IsSummary = true, Prominence = Prominence.Answer };

    private sealed record Line(LawFit Fit, LawParameter Parameter);
}
