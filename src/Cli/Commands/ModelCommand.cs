using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

internal sealed class ModelCommand : ReadingCommand
{
    private readonly Option<string[]> _dying = Arg.Many(
        "--dying",
        "A-B=Q",
        "Probabilities of dying between ages, such as 0-5=0.05,15-60=0.2."
    );
    private readonly Option<string[]> _survival = Arg.Many(
        "--survival",
        "AGE=SHARE",
        "The share of newborns alive at each age, such as 60=0.8."
    );
    private readonly Option<string[]> _expectancy = Arg.Many(
        "--expectancy",
        "AGE=YEARS",
        "Remaining life expectancy at any ages, such as 60=21.5."
    );
    private readonly Option<string> _year = Arg.One("--year", "YEAR", "The calendar year of those numbers.");
    private readonly RowOptions _rows = new();

    public ModelCommand(Terminal terminal)
        : base(
            "model",
            "Make a single-year human life table from whatever is known: indicators, a partial table or counts.",
            terminal
        ) => AddReadingOptions([_dying, _survival, _expectancy, _year, _rows.AtAges, _rows.Until]);

    public static Column<TableLine>[] Limits { get; } =
    [
        new("empirical_low", 2, line => If(line.Row.HasEmpiricalLow, line.Row.EmpiricalLow)),
        new("empirical_high", 2, line => If(line.Row.HasEmpiricalHigh, line.Row.EmpiricalHigh)),
    ];

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        var options = new ModelOptions { Read = ReadOptions(call), AtAges = { call.Numbers(_rows.AtAges) } };
        call.Number(_rows.Until, age => options.Until = age);
        Source source = SourceOf(call, Typed(call, options.Read.Selection));
        return WriteAsync(
            call,
            client.ModelAsync(source, options),
            TableLine.Of,
            TableLine.With([.. _rows.Columns(call), .. Limits]),
            cancellation
        );
    }

    private static void AddByAge(ParseResult call, Option<string[]> option, IDictionary<int, double> values)
    {
        foreach ((string age, string value) in call.List(option).Select(text => Arg.Pair(text, option)))
        {
            if (!values.TryAdd(Arg.Whole(age, option), Arg.Number(value, option)))
            {
                throw new UsageException($"{option.Name}: age {age} is given twice.");
            }
        }
    }

    private Source? Typed(ParseResult call, Selection selection)
    {
        var known = new Indicators();
        AddByAge(call, _survival, known.Survival);
        AddByAge(call, _expectancy, known.Expectancy);
        foreach ((string ages, string probability) in call.List(_dying).Select(text => Arg.Pair(text, _dying)))
        {
            AgeRange range = Arg.AgeRange(ages, _dying);
            known.Dying.Add(
                new Dying
                {
                    FromAge = range.FromAge,
                    ToAge = range.ToAge,
                    Probability = Arg.Number(probability, _dying),
                }
            );
        }

        string? year = call.GetValue(_year);
        if (known.CalculateSize() == 0 && year is not null)
        {
            throw new UsageException(
                "--year dates --dying, --survival and --expectancy. To select from files, give --years."
            );
        }

        if (known.CalculateSize() == 0)
        {
            return null;
        }

        if (selection.Sexes.Count > 1 || Paths(call).Length > 0)
        {
            throw new UsageException(
                "Numbers given as options are of one population and sex, and do not add to a file's. Give the one or the other."
            );
        }

        known.Id = new()
        {
            Sex = selection.Sexes.FirstOrDefault(),
            Population = selection.Populations.FirstOrDefault() ?? "",
        };
        if (year is not null)
        {
            known.Id.FirstYear = Arg.Whole(year, _year);
        }

        return Source.FromIndicators(known);
    }
}
