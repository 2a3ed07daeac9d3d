using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

internal sealed class EstimateCommand : ReadingCommand
{
    private readonly Option<string[]> _from = Arg.Many(
        "--from-age",
        "AGES",
        "Ages whose life expectancy is wanted. Default: 0."
    );
    private readonly Option<string[]> _to = Arg.Many(
        "--to-age",
        "AGES",
        "Ages at which life expectancy is taken as known; 5-100:5 is a range. Default: 20,40,60,80."
    );
    private readonly Option<string[]> _via = Arg.Many(
        "--via",
        "AGES",
        "Other ages at which survival is taken as known."
    );
    private readonly RuleOption _rules = new();

    public EstimateCommand(Terminal terminal)
        : base("estimate", "Bound and estimate life expectancy, for each table and pair of ages.", terminal) =>
        AddReadingOptions([_from, _to, _via, _rules.Option]);

    public override (string Purpose, string Arguments)[] Examples =>
        [
            ("Bounds on e(0) for every table of an archive", "hmd.zip -o estimates.csv"),
            (
                "From survival at 9, 40 and 60, and e(60)",
                "samples --years 2014 --to-age 60 --via 9,40 --rule calibrated"
            ),
        ];

    /// <param name="rules">Each gets a column named as it was typed.</param>
    /// <param name="fromTable">With a table there is an actual value; without one, the worst error matters
    /// more.</param>
    public static Column<Estimate>[] ColumnsFor(Rule[] rules, bool fromTable)
    {
        List<Column<Estimate>> columns =
        [
            new("from_age", null, row => row.FromAge) { NamesRow = true },
            new("to_age", null, row => row.ToAge) { NamesRow = true },
            new("actual", 2, row => If(row.HasActual, row.Actual)),
            new("lower", 2, row => If(row.HasLower, row.Lower)),
            new("upper", 2, row => If(row.HasUpper, row.Upper)),
            new("safe_lower", 2, row => If(row.HasSafeLower, row.SafeLower)),
            new("safe_upper", 2, row => If(row.HasSafeUpper, row.SafeUpper)),
            new("xi", 3, row => If(row.HasXi, row.Xi)),
        ];
        columns.RemoveAll(column => !fromTable && column.Name is "actual" or "xi");
        foreach ((int i, Rule rule) in rules.Index())
        {
            columns.Add(new(rule.Name, 2, row => If(row.Rules[i].HasValue, row.Rules[i].Value)));
            if (!fromTable)
            {
                columns.Add(
                    new($"{rule.Name}_max_error", 2, row => If(row.Rules[i].HasMaxError, row.Rules[i].MaxError))
                );
            }

            if (rule.Name.Trim().Equals("calibrated", StringComparison.OrdinalIgnoreCase))
            {
                columns.Add(
                    new("empirical_low", 2, row => If(row.Rules[i].HasEmpiricalLow, row.Rules[i].EmpiricalLow))
                );
                columns.Add(
                    new("empirical_high", 2, row => If(row.Rules[i].HasEmpiricalHigh, row.Rules[i].EmpiricalHigh))
                );
            }
        }

        return Around(row => row.Table, [.. columns, Notes<Estimate>(row => row.Notes)]);
    }

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        Rule[] rules = _rules.Read(call);
        var options = new EstimateOptions
        {
            Read = ReadOptions(call),
            FromAges = { call.Numbers(_from) },
            ToAges = { call.Numbers(_to) },
            ViaAges = { call.Numbers(_via) },
            Rules = { rules },
        };
        return WriteAsync(
            call,
            client.EstimateAsync(SourceOf(call), options),
            ColumnsFor(rules, fromTable: true),
            cancellation
        );
    }
}
