using System.Globalization;

namespace LifeGrpc.Cli.Tests;

/// <summary>
/// The Standard Ultimate Life Table is Makeham's law with A = 0.00022, B = 0.0000027 and c = 1.124. Its values at 5% are
/// those of Dickson, Hardy and Waters, Actuarial Mathematics for Life Contingent Risks.
/// </summary>
public sealed class QuoteTests
{
    // Half die in each of three years, and the rest in the fourth.
    private const string Halves = "age,qx\n0,0.5\n1,0.5\n2,0.5\n3,1\n";
    private const string Plain = "--species other --on 2020-01-01";

    private static string Standard { get; } =
        "age,qx\n" + string.Concat(Enumerable.Range(20, 110).Select(age => $"{age},{Makeham(age):R}\n")) + "130,1\n";

    private static double Makeham(int age) =>
        1 - Math.Exp(-0.00022 - 2.7e-6 * Math.Pow(1.124, age) * 0.124 / Math.Log(1.124));

    private static async Task<Run> QuoteAsync(string options, string basis, string people = null, string scale = null)
    {
        using var folder = new TempFolder();
        string[] improvement = scale is null ? [] : ["--improvement", folder.Write("scale.csv", scale)];
        string[] paths = people is null ? [] : [folder.Write("people.csv", people)];
        return await Run.Async([
            "quote",
            .. paths,
            "--basis",
            folder.Write("basis.csv", basis),
            .. improvement,
            .. options.Split(' '),
        ]);
    }

    private static double Only(Run run, string column) => double.Parse(Assert.Single(run.Rows)[column]);

    [Theory]
    [InlineData("--age 65", 13.5498, 0.00005)]
    [InlineData("--age 60 --payments 12", 14.441, 0.001)]
    [InlineData("--age 80 --payments 12", 8.083, 0.001)]
    [InlineData("--age 65 --partner-age 65 --partner-share 1", 2 * 13.5498 - 11.6831, 0.00015)]
    [InlineData("--age 60 --partner-age 70 --partner-share 0.5", 14.9041 + 0.5 * (12.0083 - 11.2220), 0.0001)]
    [InlineData("--age 60 --until 70", 7.9555, 0.00005)]
    [InlineData("--age 60 --deferred-to 70", 14.9041 - 7.9555, 0.0001)]
    public async Task Annuities_are_the_textbooks(string options, double value, double rounding) =>
        Assert.Equal(value, Only(await QuoteAsync($"{options} --interest 0.05", Standard), "annuity"), rounding);

    [Fact]
    public async Task A_level_chance_of_dying_gives_its_closed_forms()
    {
        var random = new Random(43);
        for (int trial = 0; trial < 10; trial++)
        {
            (double q, double rating, double s, double i) = (
                0.2 + 0.1 * random.NextDouble(),
                1 + random.NextDouble(),
                random.NextDouble(),
                0.1 * random.NextDouble()
            );
            string table =
                "age,qx\n" + string.Concat(Enumerable.Range(0, 150).Select(age => $"{age},{q:R}\n")) + "150,1\n";

            var run = await QuoteAsync($"{Plain} --age {3 + s:R} --rating {rating:R} --interest {i:R}", table);

            double p = 1 - rating * q;
            double now = 1 - s * (1 - p);
            Assert.Equal(((1 - s) * (now + p) / 2 + p * (1 / (1 - p) - 0.5)) / now, Only(run, "ex"), 9);
            Assert.Equal(1 / (1 - p / (1 + i)), Only(run, "annuity"), 9);
            Assert.Equal(p * (1 - s + p / (1 - p)), Only(run, "safe_lower"), 9);
            Assert.Equal(1 - s + 1 / (1 - p), Only(run, "safe_upper"), 9);
        }
    }

    [Theory]
    [InlineData("age,improvement\n0,0.2\n1,0.2\n")]
    [InlineData("Age,Improvement (%)\n0-1,20\n2+,20\n")]
    [InlineData("Scale\n,2019,2020,2021+\n≤ 1,20%,20%,20%\n2,20%,20%,20%\n")]
    [InlineData("sex,year,age,rate\nmale,2020,0,0.2\nfemale,2020,0,0.1\n")]
    [InlineData("age,female,male\n0,0.1,0.2\n")]
    [InlineData("Table Name:,G9\nRow\\Column,1\n<= 1,0.2\n2,0.2\n")]
    public async Task A_scale_lowers_each_later_years_rate_but_the_last(string scale)
    {
        var run = await QuoteAsync($"{Plain} --age 1 --sex male --base-year 2019", Halves, scale: scale);

        Assert.Equal(0.5 + 0.6 + 0.6 * 0.68, Only(run, "ex"), 9);
    }

    [Theory]
    [InlineData("age,improvement\n0,1.5\n")]
    [InlineData("age,factor\n0,0.985\n")]
    [InlineData("age,improvement\n0,0.01\n2,0.01\n")]
    [InlineData("age,improvement (%)\n0,0.015\n")]
    [InlineData("age,AA,BB\n0,0.01,0.02\n")]
    [InlineData("age,change\n0,-0.03\n", "SCALE_WORSENS")]
    public async Task A_doubtful_scale_is_refused(string scale, string reason = "SCALE_UNUSABLE")
    {
        var run = await QuoteAsync($"{Plain} --age 1 --base-year 2019", Halves, scale: scale);

        Assert.Empty(run.Output);
        Assert.Contains(reason, run.Error);
    }

    [Theory]
    [InlineData("age,q[x],q[x]+1,qx+2\n0,0.1,0.2,0.5\n1,0.15,0.25,0.5\n2,0.18,0.3,1\n")]
    [InlineData("age,q[x],q[x-1]+1,qx\n0,0.1,0.19,0.5\n1,0.15,0.2,0.5\n2,0.18,0.25,0.5\n3,,0.3,0.5\n4,,,1\n")]
    [InlineData("age,l[x],l[x]+1,lx+2\n0,1000,900,720\n1,565,480,360\n2,300,250,180\n3,100,50,0\n")]
    public async Task A_select_table_is_followed_along_its_row_and_then_down(string table)
    {
        var run = await QuoteAsync($"{Plain} --age 0 --duration 0", table);

        Assert.Equal(0.5 + 0.9 + 0.72 + 0.36 + 0.18, Only(run, "ex"), 9);
    }

    [Theory]
    [InlineData("", 12.276)]
    [InlineData(" --duration 0", 12.337)]
    public async Task AM92_gives_the_published_annuities(string options, double value)
    {
        var run = await Run.Async([
            "quote",
            "--basis",
            Files.Data("soa/t2360.xml"),
            .. $"--age 65 --interest 0.04{options}".Split(' '),
        ]);

        Assert.Equal(value, Only(run, "annuity"), 0.0005);
    }

    [Fact]
    public async Task Each_person_keeps_their_row_and_gets_their_own_table_or_a_reason()
    {
        const string Basis =
            "sex,smoker,age,qx\nmale,yes,0,0.5\nmale,yes,1,1\nmale,no,0,0.25\nmale,no,1,1\nfemale,no,0,0.1\nfemale,no,1,1\n";
        const string People =
            "id,Gender,Smoker,Date of birth,age at issue,annuity\n007,M,YES,2020-01-01,9,-5\n2,F,no,2020-01-01,9,1\n3,F,yes,2020-01-01,9,1\n4,M,,2020-01-01,9,1\n5,M,no,,9,1\n6,M,no,1900-01-01,9,1\n7,M,no,soon,9,1\n";

        var run = await QuoteAsync($"{Plain} --interest 0", Basis, People);

        List<Dictionary<string, string>> rows = Csv.Parse(run.Output);
        Assert.Equal(1, run.Code);
        Assert.Equal(
            ["1", "1.4", "", "", "", "", ""],
            rows.Select(row => row["ex"] == "" ? "" : $"{double.Parse(row["ex"]):0.######}")
        );
        Assert.Equal(
            ["", "", "NO_MATCHING_TABLE", "NO_MATCHING_TABLE", "PERSON_UNCLEAR", "AGE_OUTSIDE_TABLE", "BAD_NUMBER"],
            rows.Select(row => row["problem"] == "" ? "" : row["notes"])
        );
        Assert.Equal(("007", "-5", "1.5"), (rows[0]["id"], rows[0]["annuity_given"], rows[0]["annuity"]));
        Assert.Contains("PEOPLE_NOT_VALUED", run.Error);
        Assert.Contains("PEOPLE_READ", run.Error);
    }

    [Theory]
    [InlineData("age,rating\n1,120\n")]
    [InlineData("age,rating\n1,+50%\n")]
    [InlineData("age,sex\n1,1\n")]
    [InlineData("age,birth\n0,2017-01-01\n")]
    public async Task A_person_in_doubt_gets_no_number(string people) =>
        Assert.Equal("", Assert.Single(Csv.Parse((await QuoteAsync(Plain, Halves, people)).Output))["ex"]);

    [Fact]
    public async Task What_is_not_used_is_never_passed_over()
    {
        var rated = await QuoteAsync(Plain, Halves, "DOB,Mortality Rating\n2019-01-01,1.5\n");
        var named = await QuoteAsync($"{Plain} --columns rating=#2", Halves, "DOB,Mortality Rating\n2019-01-01,1.5\n");
        var dated = await QuoteAsync($"{Plain} --interest 0", Halves, "age,deferred_to\n1,2030\n");
        var aggregate = await QuoteAsync($"{Plain} --age 1 --duration 0", Halves);

        Assert.Empty(rated.Output);
        Assert.Equal(0.5 + 0.25 + 0.0625, Only(named, "ex"), 9);
        Assert.Equal(1, dated.Code);
        Assert.Equal("NO_SELECT_RATES", aggregate.Rows[0]["notes"]);
    }

    [Fact]
    public async Task An_abridged_table_bounds_by_its_own_ages()
    {
        string table =
            "age,lx\n"
            + string.Concat(
                Enumerable
                    .Range(4, 23)
                    .Select(step =>
                        string.Create(
                            CultureInfo.InvariantCulture,
                            $"{5 * step},{1e5 * Enumerable.Range(20, 5 * step - 20).Aggregate(1.0, (alive, age) => alive * (1 - Makeham(age))):R}\n"
                        )
                    )
            );

        var run = await QuoteAsync("--age 65 --interest 0.05", table);

        Assert.Equal(13.5498, Only(run, "annuity"), 0.01);
        Assert.Equal(5, Only(run, "safe_upper") - Only(run, "safe_lower"), 0.01);
        Assert.Contains("SINGLE_AGES_MODELLED", run.Rows[0]["notes"]);
    }

    [Theory]
    [InlineData("")]
    [InlineData(" --paths 3 --seed 7")]
    public async Task On_a_history_one_born_at_mid_year_has_the_cohorts_values(string paths)
    {
        var quote = await Run.Async([
            "quote",
            "--basis",
            Files.Sample,
            .. $"--sex male --age 65 --on 2020-07-02 --interest 0.03{paths}".Split(' '),
        ]);
        var cohort = await Run.Async([
            "forecast",
            Files.Sample,
            .. $"--sex male --born 1955 --at-ages 65 --interest 0.03{paths}".Split(' '),
        ]);

        Assert.Equal(cohort.Rows.Count, quote.Rows.Count);
        Assert.All(cohort.Rows.Zip(quote.Rows), pair =>
            Assert.Equal(double.Parse(pair.First["annuity"]), double.Parse(pair.Second["annuity"]), 3)
        );
    }
}
