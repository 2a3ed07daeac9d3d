namespace LifeGrpc.Cli.Tests;

/// <summary>Individual records as they come. The right values are closed forms.</summary>
public sealed class RecordTests
{
    private const string AtBirth = "table --at-ages 0";

    private static string Rows(string header, int count, Func<int, string> row) =>
        string.Join('\n', Enumerable.Range(0, count).Select(row).Prepend(header)) + "\n";

    private static double Only(Run run, string column) => double.Parse(Assert.Single(run.Rows)[column]);

    [Theory]
    // A death that rounding put just after an entry comes before it: 0.3 + 0.7 × 1/2 + 1 × 1/3.
    [InlineData("entry,lifespan,event\n0,0.30000000000000004,1\n0,1,1\n0.3,2,1\n0.3,2,1\n", "", 0.3 + 0.35 + 1 / 3.0)]
    [InlineData("lifespan\n10\n40.000000000000014\n40\n", "", 30)]
    // An age at entry, with two dates. They die at 64 and 68.
    [InlineData(
        "age_at_entry,entry_date,exit_date,died\n60,2000-01-01,2004-01-01,1\n60,2000-01-01,2008-01-01,1\n",
        "",
        66
    )]
    // Only the dead have a date. Survival is 2/3 from 4 to 12.
    [InlineData(
        "b,d,s\n2000,2004,\n2000,,2008\n2000,2012,2010\n",
        " --columns birth=b,death=d,alive_at=s",
        4 + 8 * 2 / 3.0
    )]
    // The living go to the study's end, at 8, and a later death does not count.
    [InlineData(
        "born,died on\n2000-01-01,2004-01-01\n2000-01-01,\n2000-01-01,2012-01-01\n1996-01-01,2008-01-01\n",
        " --end-date 2008-01-01",
        4 + 8 * 0.75
    )]
    // A studbook's rows repeat an animal.
    [InlineData("id,lifespan\na,10\na,10\na,10\nb,20\n", " --columns id=id", 15)]
    // Uneven visits, with those alive counted before or after each, or alone. Two die at 3, and two at 10.
    [InlineData("day,alive,dead,censored\n0,4,0,0\n3,4,2,0\n4,2,0,0\n10,2,2,0\n", "", 6.5)]
    [InlineData("day,alive,dead\n0,4,0\n3,2,2\n4,2,0\n10,0,2\n", "", 6.5)]
    [InlineData("day,alive\n0,4\n3,2\n4,2\n10,0\n", "", 6.5)]
    // Years with decimals are dates, so these lived for 2 and 4 years from their entry.
    [InlineData("a,b\n1995.5,1997.5\n2001.25,2005.25\n", " --columns entry=a,exit=b", 3)]
    [InlineData("BirthYear,DeathYear\n1354,1400\n1397,1451\n", " --columns birth=BirthYear,exit=DeathYear", 50)]
    // Whoever is born after the study's end is no part of it. One of two dies at birth.
    [InlineData(
        "born,died on\n2000-01-01,2000-01-01\n2000-01-01,2004-01-01\n2009-01-01,2010-01-01\n",
        " --end-date 2008-01-01",
        2 + 0.5e-9
    )]
    public async Task Records_give_their_mean(string text, string options, double mean) =>
        Assert.Equal(mean, Only(await Given.TextAsync(AtBirth + options, text), "ex"), 9);

    [Fact]
    public async Task Safe_bounds_put_each_death_at_either_end_of_its_own_visits()
    {
        var run = await Given.TextAsync(
            AtBirth + " --columns alive_at=seen,lifespan=found",
            "seen,found\n0,10\n9,30\n"
        );

        Assert.Equal(4.5, Only(run, "safe_lower"), 6);
        Assert.Equal(20, Only(run, "safe_upper"), 6);
    }

    [Theory]
    [InlineData("group,time,status", "a,{0},0\nb,{0},1", "--columns lifespan=time,event=-")]
    [InlineData("group,time,censor", "a,{0},1\na,{0},1\na,90,0", "--dead 1")]
    public async Task A_column_that_may_not_be_the_event_as_read_is_asked_about(
        string header,
        string row,
        string remedy
    )
    {
        var run = await Given.TextAsync(AtBirth, Rows(header, 20, i => string.Format(row, 11 + i * 7 % 20)));

        Assert.Empty(run.Output);
        Assert.Contains(remedy, run.Error);
    }

    [Fact]
    public async Task Rows_that_repeat_a_life_are_not_counted_unasked()
    {
        var run = await Given.TextAsync(AtBirth, "id,lifespan\na,10\na,10\nb,20\n");

        Assert.Equal(1, run.Code);
        Assert.Contains("--columns id=id", run.Error);
    }

    [Theory]
    [InlineData("NA,1", 39, "warning")]
    [InlineData("7,", 39, "warning")]
    [InlineData("NA,NA", 39, "warning")]
    [InlineData(",0", 9, "rejected")]
    public async Task Lives_without_a_lifespan_are_counted(string blank, int others, string severity)
    {
        string lives = Rows($"lifespan,dead\n10,1\n{blank}", others - 1, _ => "10,1");

        var run = await Given.TextAsync(AtBirth, lives);
        var accepted = await Given.TextAsync(AtBirth + " --accept LIVES_LEFT_OUT", lives);

        Assert.Equal($"a.csv:3: {severity}", run.Said("LIVES_LEFT_OUT"));
        Assert.Contains($"1 of {others + 1} lives", run.Error);
        Assert.Equal(10, Only(accepted, "ex"));
    }

    [Fact]
    public async Task A_group_without_deaths_has_its_restricted_mean()
    {
        var run = await Given.TextAsync("survival", Rows("lifespan,dead", 30, i => $"{11 + i},0"));

        var row = Assert.Single(run.Rows);
        Assert.Equal(("40", "40", "", ""), (row["mean"], row["until"], row["mean_lower"], row["median"]));
    }

    [Fact]
    public async Task Deaths_between_visits_stand_at_the_middle_and_bound_the_mean_at_the_ends()
    {
        var run = await Given.TextAsync(AtBirth + " --columns alive_at=a,lifespan=b", "a,b\n0,6\n6,12\n6,12\n12,24\n");

        Assert.Equal(
            [39 / 4.0, 6, 13.5],
            new[] { "ex", "safe_lower", "safe_upper" }.Select(name => Only(run, name)),
            (a, b) => Math.Abs(a - b) < 1e-9
        );
        Assert.Contains("DEATHS_BETWEEN_VISITS", run.Rows[0]["notes"]);
    }

    [Fact]
    public async Task Groups_that_were_visited_at_other_times_have_no_test()
    {
        const string Lives = "group,a,b\nx,0,2\nx,2,4\ny,0,3\ny,3,6\n";

        var run = await Given.TextAsync("survival --columns alive_at=a,lifespan=b --against group=x", Lives);

        Assert.Equal("", run.Rows[1]["logrank_chi2"]);
        Assert.Equal("a.csv: warning", run.Said("NOT_TESTED"));
    }

    [Fact]
    public async Task Equal_amounts_give_the_limits_of_so_many_lives()
    {
        var lives = await Given.TextAsync(AtBirth, Rows("lifespan", 20, i => $"{60 + i}"));
        var amounts = await Given.TextAsync(
            AtBirth + " --columns weight=pension",
            Rows("lifespan,pension", 20, i => $"{60 + i},12000")
        );

        Assert.Equal(Only(lives, "ex_upper"), Only(amounts, "ex_upper"), 9);
        Assert.Equal(1, Only(amounts, "deaths"));
    }

    [Fact]
    public async Task Large_weights_of_no_known_kind_must_be_settled()
    {
        var run = await Given.TextAsync(AtBirth + " --columns weight=w", "lifespan,w\n70,1200\n80,3400\n");

        Assert.Equal(1, run.Code);
        Assert.Contains("--columns amount=w", run.Error);
    }

    [Fact]
    public async Task Any_age_of_a_curve_has_a_row()
    {
        var run = await Given.TextAsync("table --at-ages 12.5", "lifespan\n10\n20\n30\n");

        Assert.Equal(12.5, Only(run, "ex"), 9);
    }

    [Fact]
    public async Task A_table_of_very_many_ages_comes_whole_from_a_server()
    {
        await using var server = await TestServer.StartAsync();
        var run = await Given.TextAsync($"table --server {server.Address}", Rows("lifespan", 50_000, i => $"{1 + i}"));

        Assert.Equal(50_001, run.Rows.Count);
        Assert.Equal(25_000.5, double.Parse(run.Rows[0]["ex"]), 6);
    }

    [Fact]
    public async Task Tallied_lives_are_summed_as_counts_are()
    {
        // Each is followed for 2.5 years from New Year at age 0, and one of the two dies.
        const string Lives = "sex,born,exit,dead\nf,2000.0,2002.5,1\nm,2000.0,2002.5,0\n";

        var run = await Given.TextAsync("table --tally --sum year,sex", Lives);

        Assert.Equal(["2", "2", "1"], run.Rows.Select(row => row["exposure"]));
        Assert.Equal(["0", "0", "1"], run.Rows.Select(row => row["deaths"]));
        Assert.Equal("2000-2002", run.Rows[0]["year"]);
    }
}
