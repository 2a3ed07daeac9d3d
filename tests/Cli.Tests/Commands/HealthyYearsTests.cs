namespace LifeGrpc.Cli.Tests;

/// <summary>Sullivan's method on one table, given as printed and as counts: l is 1, 0.8 and 0.4, and L is 9, 6 and 2.</summary>
public class HealthyYearsTests
{
    private const string Printed =
        "age,lx,Lx,prevalence,sample\n60,1000,9000,0.2,400\n70,800,6000,0.25,300\n80+,400,2000,0.5,100\n";
    private const string Counted =
        "age,deaths,exposure,prevalence,sample\n60,20,900,0.2,400\n70,40,600,0.25,300\n80+,50,250,0.5,100\n";

    // The normal quantiles for 95% and 90%.
    private const double Z95 = 1.959963985;
    private const double Z90 = 1.644853627;

    private static readonly double[] Alive = [1, 0.8, 0.4];

    // Σ(1 − π)L/l
    private static readonly double[] Healthy =
    [
        0.8 * 9 + 0.75 * 6 + 0.5 * 2,
        (0.75 * 6 + 0.5 * 2) / 0.8,
        0.5 * 2 / 0.4,
    ];

    // L²π(1 − π)/N
    private static readonly double[] FromSurvey = [81 * 0.2 * 0.8 / 400, 36 * 0.25 * 0.75 / 300, 4 * 0.5 * 0.5 / 100];

    // l²((n − a)(1 − π) + the next healthy e)²·q²(1 − q)/D. The open group's L is l/m, so it has ((1 − π)L)²/D.
    private static readonly double[] FromDeaths =
    [
        Math.Pow(5 * 0.8 + 6.875, 2) * 0.2 * 0.2 * 0.8 / 20,
        Math.Pow(0.8 * (5 * 0.75 + 2.5), 2) * 0.5 * 0.5 * 0.5 / 40,
        Math.Pow(0.5 * 2, 2) / 50,
    ];

    [Fact]
    public async Task A_printed_table_has_the_surveys_error_alone() =>
        Check(await Given.TextAsync("table", Printed), Z95, FromSurvey);

    [Theory]
    [InlineData("table", Z95)]
    [InlineData("table --confidence 0.9", Z90)]
    public async Task Counts_add_the_chance_in_the_deaths(string command, double z) =>
        Check(
            await Given.TextAsync($"{command} --closing constant-hazard", Counted),
            z,
            [.. FromSurvey.Zip(FromDeaths, (a, b) => a + b)]
        );

    [Fact]
    public async Task Without_the_numbers_surveyed_there_are_no_limits()
    {
        var run = await Given.TextAsync(
            "table",
            "age,lx,Lx,prevalence\n60,1000,9000,0.2\n70,800,6000,0.25\n80+,400,2000,0.5\n"
        );
        var row = run.Rows[0];
        Assert.Equal(Healthy[0], row.Number("healthy_ex"), 9);
        Assert.Equal(("", ""), (row["healthy_ex_lower"], row["healthy_ex_upper"]));
    }

    private static void Check(Run run, double z, double[] variances)
    {
        var rows = run.Rows;
        Assert.Equal([60, 70, 80], rows.Column("age"));
        for (int i = 0; i < rows.Count; i++)
        {
            double error = Math.Sqrt(variances.Skip(i).Sum()) / Alive[i];
            Assert.Equal(Healthy[i], rows[i].Number("healthy_ex"), 9);
            Assert.Equal(Healthy[i] - z * error, rows[i].Number("healthy_ex_lower"), 1e-7);
            Assert.Equal(Healthy[i] + z * error, rows[i].Number("healthy_ex_upper"), 1e-7);
        }
    }
}
