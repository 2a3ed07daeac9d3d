using System.Globalization;

namespace LifeGrpc.Cli.Tests;

public class AcceptTests
{
    private const string Marked = "lifespan,mark\n2,\n4,x\n6,\n6,\n";

    [Fact]
    public async Task An_accepted_doubt_stays_in_the_row_as_a_note()
    {
        var run = await Given.TextAsync("table --accept column_ignored,NO_EXPOSURE", Marked);

        Assert.Equal("a.csv:1: note", run.Said("COLUMN_IGNORED"));
        Assert.Equal("COLUMN_IGNORED", run.Rows[0]["notes"]);
        Assert.Equal((2 + 4 + 6 + 6) / 4.0, run.Rows[0].Number("ex"), 12);
    }

    [Theory]
    [InlineData("NO_SUCH_THING", "no reason 'NO_SUCH_THING'")]
    [InlineData("AGE_GAP", "leaves no result")]
    public async Task Only_a_doubt_can_be_accepted(string reason, string said)
    {
        var run = await Given.TextAsync($"table --accept {reason}", Marked);

        Assert.Equal(2, run.Code);
        Assert.Contains(said, run.Error);
    }

    [Fact]
    public async Task People_in_thousands_are_rejected_with_a_remedy_that_gives_the_truth()
    {
        string counts = Nation.Counts(Nation.Abridged(95), peopleInUnit: 1000);

        var asked = await Given.TextAsync("table", counts);
        var mended = await Given.TextAsync("table --columns exposure=population*1000", counts);

        Assert.Empty(asked.Output);
        Assert.EndsWith("Try: --columns 'exposure=population*1000'", asked.Error.Split('\n')[0]);
        Assert.Equal(Nation.Mortality.Expectancy(0), mended.Rows[0].Number("ex"), 0.1);
    }

    [Theory]
    [InlineData("share in good health", "table", "")]
    [InlineData("healthy", "table", "")]
    [InlineData("prevalence", "table --columns healthy=prevalence", "")]
    [InlineData("prevalence", "table", "a.csv:1: rejected")]
    public async Task Good_health_is_read_the_right_way_round_or_refused(string header, string command, string said)
    {
        string table = $"age,lx,Lx,{header}\n60,100,900,0.8\n70,80,600,0.75\n80+,40,200,0.5\n";

        var run = await Given.TextAsync(command, table);

        Assert.Equal(said, run.Said("PREVALENCE_DOUBTFUL") ?? "");
        double[] healthy = said.Length == 0 ? [0.8 * 9 + 0.75 * 6 + 0.5 * 2] : [];
        Assert.Equal(healthy, Csv.Parse(run.Output).Take(1).Column("healthy_ex"), (one, other) =>
            Math.Abs(one - other) < 1e-9
        );
    }

    [Fact]
    public async Task A_register_of_deaths_is_no_cohort()
    {
        var random = new Random(1);
        string Death(int row)
        {
            DateTime died = new DateTime(2019, 1, 1).AddDays(random.Next(730));
            return string.Create(
                CultureInfo.InvariantCulture,
                $"{died.AddDays(-random.Next(50 * 365, 100 * 365)):yyyy-MM-dd},{died:yyyy-MM-dd}\n"
            );
        }

        var run = await Given.TextAsync(
            "table",
            "birth_date,death_date\n" + string.Concat(Enumerable.Range(0, 500).Select(Death))
        );

        Assert.EndsWith("rejected", run.Said("DEATH_REGISTER"));
        Assert.Empty(run.Output);
    }
}
