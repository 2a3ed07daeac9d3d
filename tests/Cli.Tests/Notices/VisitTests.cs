namespace LifeGrpc.Cli.Tests;

/// <summary>Rows that are visits to individuals or cages, and so no lives.</summary>
public sealed class VisitTests
{
    // Twelve animals, of which the nth is found dead on day n + 2. Their mean is 8.5 days.
    private static readonly int[] Animals = [.. Enumerable.Range(1, 12)];

    private static string Rows(string header, Func<int, int, string> row, int days, bool byDay = false)
    {
        var visits = from animal in Animals from day in Enumerable.Range(1, days) select (animal, day);
        var rows = visits.OrderBy(one => byDay ? one.day : 0).Select(one => row(one.animal, one.day));
        return string.Join('\n', rows.Where(text => text is not null).Prepend(header)) + "\n";
    }

    [Theory]
    [InlineData("dead", "0", "1", false)]
    [InlineData("dead", "0", "1", true)]
    [InlineData("alive", "1", "0", false)]
    [InlineData("status", "alive", "dead", true)]
    public async Task A_life_ends_at_the_first_visit_that_finds_it_dead(
        string header,
        string alive,
        string dead,
        bool byDay
    )
    {
        string file = Rows(
            $"larva,day,{header}",
            (animal, day) => $"L{animal},{day},{(day < animal + 2 ? alive : dead)}",
            14,
            byDay
        );

        var refused = await Given.TextAsync("survival", file);
        var run = await Given.TextAsync("survival --columns id=larva", file);

        Assert.Equal(1, refused.Code);
        Assert.Contains("id=larva", refused.Error);
        Assert.Equal([12], run.Rows.Column("lives"));
        Assert.Equal(8.5, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task One_that_is_never_found_dead_is_censored_at_its_last_visit()
    {
        var run = await Given.TextAsync("survival --columns id=id", "id,day,dead\na,1,0\na,2,1\nb,1,0\nb,2,0\nb,4,0\n");

        Assert.Equal([1], run.Rows.Column("deaths"));
        Assert.Equal([2 + 0.5 * 2], run.Rows.Column("mean"));
    }

    [Theory]
    [InlineData("a,1,1\na,2,1\nb,1,0\nb,5,0\n")]
    [InlineData("a,1,0\na,1,1\n")]
    public async Task Visits_that_give_no_one_end_are_rejected(string rows)
    {
        var run = await Given.TextAsync("survival --columns id=id", "id,day,dead\n" + rows);

        Assert.Equal(1, run.Code);
        Assert.Contains("CONTRADICTORY_INPUT", run.Error);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Visits_are_told_by_their_numbers_where_no_one_column_names_the_individual(bool listsTheDead)
    {
        string Visit(int animal, int day) =>
            day > animal + 2 && !listsTheDead ? null : $"{animal % 3},{animal % 4},{day},{(day < animal + 2 ? 0 : 1)}";
        string file = Rows("row,well,day,dead", Visit, 14, byDay: true);

        var refused = await Given.TextAsync("survival", file);
        var misspelt = await Given.TextAsync("survival --columns id=row+wel", file);
        var run = await Given.TextAsync("survival --columns id=row+well", file);

        Assert.Empty(refused.Output + misspelt.Output);
        Assert.Equal(8.5, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task A_rejection_tells_of_every_doubt_that_its_reason_would_accept()
    {
        string file = Rows("plant,day,censor", (animal, day) => $"P{animal},{day},{(day < animal + 2 ? 1 : 0)}", 6);

        var run = await Given.TextAsync("survival", file);

        Assert.Matches("other way round.*seem to be visits.*--dead 1 or --dead 0", run.Error);
    }

    [Fact]
    public async Task One_that_comes_back_to_life_ends_at_its_first_death_once_that_is_accepted()
    {
        const string Visits = "id,day,dead\na,1,0\na,2,1\na,3,0\n";

        var refused = await Given.TextAsync("survival --columns id=id", Visits);
        var run = await Given.TextAsync("survival --columns id=id --accept MEASURE_ASSUMED", Visits);

        Assert.Contains("a.csv:3: rejected", refused.Error);
        Assert.Equal([2], run.Rows.Column("mean"));
    }

    [Theory]
    [InlineData("entry=age,followup=left")]
    [InlineData("lifespan=left")]
    public async Task Visits_that_each_give_the_time_left_are_not_counted_as_lives(string roles)
    {
        string file = Rows("Mouse ID,age,left", (animal, day) => $"m{animal},{day - 1},{animal + 2 - (day - 1)}", 3);

        var refused = await Given.TextAsync($"survival --columns {roles}", file);
        var run = await Given.TextAsync("survival --columns entry=age,followup=left,id=#1", file);

        Assert.Equal(1, refused.Code);
        Assert.Equal([12], run.Rows.Column("lives"));
        Assert.Equal(8.5, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task Stretches_between_dates_do_not_each_start_the_clock()
    {
        string Stretch(int animal, int day) =>
            day > animal + 2 ? null : $"P{animal},2020-01-{day:00},2020-01-{day + 1:00},{(day == animal + 2 ? 1 : 0)}";
        string file = Rows("plant,start date,end date,dead", Stretch, 14, byDay: true);

        var refused = await Given.TextAsync("survival", file);
        var run = await Given.TextAsync("survival --columns id=plant", file);

        Assert.Contains("id=plant", refused.Error);
        Assert.Equal([12], run.Rows.Column("lives"));
        Assert.Equal(8.5 / 365.25, Assert.Single(run.Rows.Column("mean")), 9);
    }

    [Fact]
    public async Task The_times_of_a_curve_are_not_counted_as_lives()
    {
        string file = "time,value\n" + string.Concat(Animals.Select(step => $"{step * step},{1 - step / 16.0}\n"));

        var unnamed = await Given.TextAsync("survival", file);
        var named = await Given.TextAsync("survival --columns lifespan=time", file);

        Assert.Contains("lifespan=time,lx=value", unnamed.Error);
        Assert.Contains("lifespan=time,lx=value", named.Error);
        Assert.Equal(1, named.Code);
    }

    [Fact]
    public async Task Even_times_beside_counts_are_not_counted_as_lives()
    {
        string file = "week,found\n" + string.Concat(Animals.Select(week => $"{week},{week % 5}\n"));

        var run = await Given.TextAsync("survival --columns lifespan=week", file);

        Assert.Equal(1, run.Code);
        Assert.Contains("lifespan=week,deaths=HEADER", run.Error);
    }

    [Fact]
    public async Task Fresh_samples_give_the_pooled_shares_alive()
    {
        // Adjacent violators pool: 2 of 10 are dead by day 2, 10 of 20 by days 4 and 6, and all by day 8.
        const string Wells = "day,dead,looked\n2,2,10\n4,6,10\n6,4,10\n8,10,10\n";

        var run = await Given.TextAsync(
            "table --columns lifespan=day,deaths=dead,sample=looked --at-ages 2,4,6",
            Wells
        );

        Assert.Equal([80_000, 50_000, 50_000], run.Rows.Column("lx").Select(alive => Math.Round(alive, 1)));
    }

    [Fact]
    public async Task Those_of_the_initial_number_who_are_not_found_dead_are_censored()
    {
        const string Cages = "day,dead,put\n1,1,5\n3,2,5\n1,0,5\n3,3,5\n";

        var run = await Given.TextAsync("survival --columns lifespan=day,deaths=dead,initial=put", Cages);

        Assert.Equal([10], run.Rows.Column("lives"));
        Assert.Equal(1 + 2 * 0.9, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task Cages_that_are_mixed_have_no_one_initial_number()
    {
        const string Cages = "day,dead,put\n1,1,5\n1,0,5\n3,2,5\n3,1,5\n";

        var run = await Given.TextAsync("survival --columns lifespan=day,deaths=dead,initial=put", Cages);

        Assert.Equal(1, run.Code);
        Assert.Contains("comes twice", run.Error);
    }

    [Theory]
    [InlineData(0, null)]
    [InlineData(1, 2.5)]
    public async Task The_living_may_be_counted_before_the_deaths_of_a_visit_but_not_of_the_start(
        int first,
        double? mean
    )
    {
        string file = $"t,before,gone\n{first},4,1\n2,3,1\n3,2,1\n4,1,1\n";

        var run = await Given.TextAsync("survival --columns lifespan=t,deaths=gone,left_alive=before", file);

        Assert.Equal(mean, run.Code == 0 ? Assert.Single(run.Rows.Column("mean")) : null);
    }

    [Theory]
    [InlineData("""{"role": "left_alive"}""", "A,x,4,3,1,0\nB,x,2,2,1,0\n")]
    [InlineData("""{"role": "deaths"}""", "A,x,,1,2,1\nB,x,0,0,1,1\n")]
    [InlineData(
        """{"role": "deaths", "running_total": true}, {"column": 2, "role": "initial"}""",
        "A,4,0,1,3,4\nB,2,0,0,1,2\n"
    )]
    [InlineData(
        """{"role": "event", "values": {"+": "alive", "x": "dead"}}""",
        "a,,+,x,x,x\nb,,+,+,x,\nc,,+,+,x,x\nd,,+,+,x,x\ne,,+,+,+,x\nf,,+,+,+,x\n"
    )]
    public async Task Visits_may_run_across_the_header(string found, string rows)
    {
        string columns = $$"""{"column": 3, "last_column": 6, "role": "lifespan"}, {{found}}""";

        var run = await Given.RecipeAsync("survival", $"\"columns\": [{columns}]", "cage,n,0,Day 2,X4,7\n" + rows);

        Assert.Equal([6], run.Rows.Column("lives"));
        Assert.Equal((2 + 3 * 4 + 2 * 7) / 6.0, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task Visits_across_the_header_may_be_dates()
    {
        const string Block = """
            "columns": [{"column": 1, "role": "birth"}, {"column": 2, "last_column": 3, "role": "exit"}, {"role": "event"}]
            """;

        var run = await Given.RecipeAsync(
            "survival",
            Block,
            "born,2020-01-11,2020-01-21\n2020-01-01,1,1\n2020-01-07,0,1\n"
        );

        Assert.Equal((10 + 14) / 2.0 / 365.25, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task Rows_of_the_dead_and_the_censored_may_take_turns_under_the_visits()
    {
        const string Block = """
            "columns": [
                {"column": 1, "role": "event", "skip": ["Alive"]},
                {"column": 2, "last_column": 4, "role": "lifespan"}, {"role": "weight"}
            ]
            """;

        var run = await Given.RecipeAsync("survival", Block, "day,1,2,3\nDead,1,0,2\nCensored,1,1,0\nAlive,3,2,0\n");

        Assert.Equal([5], run.Rows.Column("lives"));
        Assert.Equal(1 + 2 * 0.8, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task A_cage_whose_counts_just_stop_is_not_taken_for_censored()
    {
        const string Cages = "day,a,b\n0,4,4\n1,2,3\n2,,1\n3,,0\n";

        var run = await Given.TextAsync("survival --columns lifespan=day,left_alive=*", Cages);

        Assert.Contains("label=a: The counts stop", run.Error);
        Assert.DoesNotContain("label=a", run.Output);
        Assert.Contains("label=b", run.Output);
    }

    [Fact]
    public async Task A_code_beside_a_tally_is_not_taken_for_the_living()
    {
        string Cage(int number) => string.Concat(Animals.Select(day => $"{day},{day % 2},{number}\n"));

        var run = await Given.TextAsync(
            "survival --columns lifespan=day,deaths=dead",
            "day,dead,block\n" + Cage(2) + Cage(1)
        );

        Assert.Equal(6, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task A_bad_count_under_a_visit_is_named_by_its_column()
    {
        const string Columns =
            """ "columns": [{"column": 2, "last_column": 4, "role": "lifespan"}, {"role": "left_alive"}] """;

        var run = await Given.RecipeAsync("survival", Columns, "cage,0,1,2\nA,4,3,two\n");

        Assert.Equal(1, run.Code);
        Assert.Contains("column 4", run.Error);
    }
}
