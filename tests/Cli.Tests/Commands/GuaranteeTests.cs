namespace LifeGrpc.Cli.Tests;

/// <summary>Inputs that once gave a wrong number without a word.</summary>
public class GuaranteeTests
{
    [Theory]
    [InlineData("survivors-to-80.csv", "20")]
    [InlineData("qx-three-decimals.csv", "10")]
    public async Task The_safe_bounds_hold_the_published_value_for_the_United_States(string file, string age)
    {
        var row = (await Run.Async("estimate", Files.Case(file), "--to-age", age)).Rows.Single();

        Assert.InRange(77.8, row.Number("safe_lower"), row.Number("safe_upper"));
    }

    [Theory]
    [InlineData("--survival 20=0.9 --expectancy 0=70 --from-age 20", 50 / 0.9, 52 / 0.9)]
    [InlineData("--survival 1=0.6,2=0.35,5=0.1 --max-age 15", 1.25, 3.65)]
    [InlineData("--expectancy 60=21.5", 0, 81.5)]
    [InlineData(
        "--survival 40=0.9652,80=0.5393 --expectancy 0=77.8,80=9.1 --from-age 40",
        37.8 / 0.9652,
        77.8 / 0.9652 - 40
    )]
    [InlineData("--survival 10=0.6 --expectancy 10=5 --concave 0-10", 8 + 3, 10 + 3)]
    [InlineData("--survival 10=0.6 --expectancy 10=5 --convex 0-10", 6 + 3, 8 + 3)]
    public async Task Any_known_numbers_give_their_bounds_with_the_trapezoid_in_the_middle(
        string numbers,
        double lower,
        double upper
    )
    {
        var row = (await Run.Async(["bounds", .. numbers.Split(' ')])).Rows.Single();

        Assert.Equal(lower, row.Number("lower"), 1e-9);
        Assert.Equal(upper, row.Number("upper"), 1e-9);
        Assert.Equal((lower + upper) / 2, row.Number("trapezoid"), 1e-9);
        Assert.Equal((upper - lower) / 2, row.Number("trapezoid_max_error"), 1e-9);
    }

    [Theory]
    [InlineData("--survival 1=0.6,2=0.35,5=0.1", 1.25)]
    [InlineData("--survival 1=0.02,2=0 --survival-rounding 0.005 --from-age 1", 0)]
    [InlineData("--expectancy 60=21.5 --from-age 70", 11.5)]
    public async Task A_bound_that_does_not_exist_is_absent(string numbers, double lower)
    {
        var row = (await Run.Async(["bounds", .. numbers.Split(' ')])).Rows.Single();

        Assert.Equal(lower, row.Number("safe_lower"), 1e-9);
        Assert.Equal(("", ""), (row["safe_upper"], row["trapezoid_max_error"]));
        Assert.Contains("NO_UPPER_BOUND", row["notes"]);
    }

    [Theory]
    [InlineData("last-rate-missing.csv", "AGES_WITHOUT_VALUES", "age 80")]
    [InlineData("unfinished-cohort.csv", "AGES_WITHOUT_VALUES", "ages 71 to 110")]
    [InlineData("last-band-closed.csv", "CLOSED_BY_MODEL", "age 80")]
    [InlineData("one-death-at-90.csv", "CLOSED_BY_MODEL", "age 90")]
    public async Task A_material_assumption_is_told_and_noted_in_every_command(string file, string reason, string words)
    {
        string[][] commands =
        [
            ["table"],
            ["profile"],
            ["curves", "--survival", "1"],
            ["estimate", "--from-age", "70", "--to-age", "70"],
            ["compare", Files.Case("three-bands.csv")],
        ];
        foreach (var command in commands)
        {
            var run = await Run.Async([.. command, Files.Case(file), "--all-notices"]);

            Assert.Contains(words, run.Error);
            Assert.Contains(reason, run.Rows[0]["notes"]);
        }
    }

    [Theory]
    [InlineData("age,mx\n60,10\n70,9\n80+,9\n", true)]
    [InlineData("age,qx\n60,0.001\n70,0.003\n80,0.006\n90,0.009\n95+,1\n", true)]
    [InlineData("age,lx,ex\n0,1000,100\n60,990,40.7\n80,930,22.2\n100+,560,7\n", false)]
    [InlineData("age,mx\n0,9\n1,0.1\n2+,0.1\n", false)]
    public async Task Only_a_human_table_that_nobody_could_have_is_doubted(string text, bool doubted)
    {
        var run = await Run.WithInputAsync(text, "table", "-", "--columns", "age=age");

        Assert.Equal(doubted, run.Error.Contains("IMPLAUSIBLE_TABLE"));
        Assert.Equal(doubted ? 1 : 0, run.Code);
    }

    [Fact]
    public async Task A_greatest_age_that_the_table_contradicts_is_refused()
    {
        var run = await Run.Async("estimate", Files.Case("survivors-to-80.csv"), "--max-age", "70");

        Assert.Equal(1, run.Code);
        Assert.Contains("CONTRADICTORY_INPUT", run.Error);
    }

    [Theory]
    [InlineData("table last-q-is-1.csv", 0, "ex", 1.2, 1e-12)]
    [InlineData("table three-bands.csv --abridge-at 60,70 --closing constant-hazard", 1, "ex_lower", 15.31, 0.005)]
    [InlineData("table three-bands.csv --abridge-at 60,70 --closing constant-hazard", 1, "ex_upper", 16.86, 0.005)]
    [InlineData("profile constant-hazard.csv", 0, "sd", 10, 0.01)]
    [InlineData("profile constant-hazard.csv", 0, "gini", 0.5, 0.002)]
    [InlineData("census census-later-first.csv --births 1010 --infant-deaths 5", 0, "survival_ratio", 78.00, 0.005)]
    public async Task The_value_is_the_independent_one(
        string call,
        int row,
        string column,
        double value,
        double tolerance
    )
    {
        Assert.Equal(value, (await Case(call)).Rows[row].Number(column), tolerance);
    }

    [Fact]
    public async Task Counts_that_the_formula_cannot_use_are_not_used()
    {
        Assert.Contains(
            "OPEN_AGE_GROUP",
            (await Case("census census-85-plus.csv --births 1000 --infant-deaths 5")).Error
        );
        Assert.Empty(
            (await Case("census census-ten-years-apart.csv --births 100 --infant-deaths 0")).Rows[0]["survival_ratio"]
        );
        Assert.Equal(
            0.5 + 313 / 4.0,
            (await Run.Async("census", "--total", "313e6", "--births", "4e6", "--omega", "101"))
                .Rows[0]
                .Number("rao_carey")
        );
    }

    [Fact]
    public async Task A_small_populations_flat_stretches_and_noise_are_noted()
    {
        var rows = (
            await Run.Async(
                "profile",
                Files.Archive,
                "--population",
                "ISL,JPN",
                "--sex",
                "female",
                "--years",
                "2012",
                "--grid",
                "1x1"
            )
        ).Rows;

        Assert.Contains("identity_residual:FLAT_SURVIVAL", rows[0]["notes"]);
        Assert.Contains("age_min_hazard:NOISY", rows[0]["notes"]);
        Assert.DoesNotContain("FLAT_SURVIVAL", rows[1]["notes"]);
    }

    [Fact]
    public async Task HMDs_own_tables_get_no_warning()
    {
        var run = await Run.Async("estimate", Files.Archive, "--to-age", "20", "--quiet");

        Assert.Equal((0, ""), (run.Code, run.Error));
    }

    private static Task<Run> Case(string call) =>
        Run.Async([
            .. call.Split(' ')
                .Select(word => word.EndsWith(".csv", StringComparison.Ordinal) ? Files.Case(word) : word),
        ]);
}
