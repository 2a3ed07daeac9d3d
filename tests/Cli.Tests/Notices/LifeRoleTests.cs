namespace LifeGrpc.Cli.Tests;

/// <summary>Rows of single lives whose columns could be taken for something else.</summary>
public sealed class LifeRoleTests
{
    private static string Rows(string header, Func<int, string> row, int count = 20) =>
        header + string.Concat(Enumerable.Range(0, count).Select(i => "\n" + row(i))) + "\n";

    [Fact]
    public async Task Stretches_of_one_life_are_one_life()
    {
        const string File = "id,enter,exit,event\n7,0,2,0\n7,2,6,1\n8,0,4,1\n9,0,1,0\n9,1,8,1\n";
        var run = await Given.TextAsync("survival --columns id=id", File);

        Assert.Equal([3], run.Rows.Column("lives"));
        Assert.Equal(6, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task Lives_that_are_sorted_by_their_length_are_asked_for_their_codes()
    {
        var run = await Given.TextAsync("survival", Rows("days,status", i => $"{i + 1},{1 + i % 3}"));

        Assert.Contains("--dead", run.Error);
    }

    [Theory]
    [InlineData("treat")]
    [InlineData("TRT")]
    public async Task A_treatment_splits_the_lives(string header)
    {
        var run = await Given.TextAsync("survival", $"{header},lifespan\nA,2\nA,4\nB,10\nB,20\n");

        Assert.Equal([3, 15], run.Rows.Column("mean"));
    }

    [Fact]
    public async Task An_age_beside_another_time_may_be_that_at_the_start()
    {
        string file = Rows("Age,OS,Death", i => $"{40 + i * 7 % 20},{1 + i * 3 % 20},1");
        var refused = await Given.TextAsync("survival", file);
        var named = await Given.TextAsync("survival --columns lifespan=OS", file);

        Assert.Equal("", refused.Output);
        Assert.Contains("'OS'", refused.Error);
        Assert.Equal(10.5, Assert.Single(named.Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task An_age_beside_the_animals_numbers_is_their_lifespan()
    {
        var run = await Given.TextAsync("survival", Rows("worm,age,event", i => $"{1 + i % 10},{1 + i * 3 % 20},1"));

        Assert.Equal(10.5, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Theory]
    [InlineData("Number")]
    [InlineData("n")]
    public async Task The_numbers_that_animals_bear_are_no_weights(string header)
    {
        string file = Rows($"{header},status,time", i => $"{1 + 2 * (i % 10)},1,{1 + i * 3 % 20}");
        var asked = await Given.TextAsync("survival", file);
        var told = await Given.TextAsync("survival --columns weight=-", file);

        Assert.Equal("", asked.Output);
        Assert.Equal([20], told.Rows.Column("lives"));
    }

    [Fact]
    public async Task Flags_for_each_visit_are_no_survivors_and_hide_no_header()
    {
        string Flags(int i) => string.Join(',', Enumerable.Range(0, 12).Select(visit => visit == i ? 1 : 0));
        string visits = string.Join(',', Enumerable.Range(0, 12));
        string file = Rows($"coral,Mortality,months seen,{visits}", i => $"C{i},1,{1 + i * 3 % 20},{Flags(i)}");
        var table = await Given.TextAsync("table", file);
        var lives = await Given.TextAsync("survival --columns lifespan=#3,event=Mortality", file);

        Assert.Equal("", table.Output);
        Assert.Equal(10.5, Assert.Single(lives.Rows.Column("mean")), 12);
    }

    [Theory]
    [InlineData("0,0,0", "1,1,1", 1)]
    [InlineData("0,0,0", "0,0,1", 1)]
    [InlineData("1,1,0", "1,1,1", 0)]
    public async Task Visits_to_one_patient_are_no_lives_but_a_cages_dead_are(string ofEven, string ofOdd, int code)
    {
        string Fate(int i) => (i / 3 % 2 == 0 ? ofEven : ofOdd).Split(',')[i % 3];
        string file = Rows("num,time,status", i => $"{i / 3},{1 + 4 * (i % 3) + i / 3 % 4},{Fate(i)}", count: 60);

        Assert.Equal(code, (await Given.TextAsync("survival", file)).Code);
    }

    [Fact]
    public async Task Large_numbers_under_an_entry_may_be_dates()
    {
        string file = Rows("entry,exit,event", i => $"{10_000 + 7 * i},{10_000 + 7 * i + 1461},1");
        var asked = await Given.TextAsync("survival", file);
        var told = await Given.TextAsync("survival --columns birth=entry,exit=exit,entry=-", file);

        Assert.Contains("birth=entry,exit=exit,entry=-", asked.Error);
        Assert.Equal(4, Assert.Single(told.Rows.Column("mean")), 12);
    }

    [Theory]
    [InlineData("survival", "Days,Survival", "{0},{1}")]
    [InlineData("table", "Age,Survival", "{2},0.9")]
    public async Task A_survival_that_is_a_fate_or_a_constant_is_no_curve(string command, string header, string row)
    {
        var run = await Given.TextAsync(command, Rows(header, i => string.Format(row, 1 + i * 3 % 7, i % 2, i)));

        Assert.Equal("", run.Output);
    }

    [Theory]
    [InlineData("event=fat")]
    [InlineData("deaths=fat")]
    public async Task A_misspelt_header_gives_no_numbers(string mapping)
    {
        var run = await Given.TextAsync($"survival --columns lifespan=t,{mapping}", "t,x\n1,5\n2,7\n3,9\n");

        Assert.Equal("", run.Output);
    }

    [Theory]
    [InlineData("10 Aug 1910,10 Aug 1950")]
    [InlineData("10 August 1910,10 August 1950")]
    [InlineData("\"August 10, 1910\",\"Aug 10, 1950\"")]
    public async Task Dates_may_name_their_months(string row)
    {
        var run = await Given.TextAsync("survival", Rows("birth date,death date", _ => row, count: 3));

        Assert.Equal(40, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Theory]
    [InlineData("19100830,19500830")]
    [InlineData("30081910,30081950")]
    [InlineData("8301910,8301950")]
    public async Task Dates_may_have_no_separators(string row)
    {
        var run = await Given.TextAsync("survival", Rows("birth date,death date", _ => row, count: 3));

        Assert.Equal(40, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Theory]
    [InlineData("1081910,1081950", "DATE_ORDER_UNKNOWN")]
    [InlineData("100000000,1400000000", "BAD_NUMBER")]
    public async Task Large_numbers_are_not_taken_for_days(string row, string reason)
    {
        var run = await Given.TextAsync("survival", Rows("birth date,death date", _ => row, count: 3));

        Assert.Equal(1, run.Code);
        Assert.Contains(reason, run.Error);
    }

    [Theory]
    [InlineData("entry (months),lifespan,dead", 1)]
    [InlineData("entry (months),lifespan (days),dead", 1)]
    [InlineData("entry (days),lifespan (days),dead", 0)]
    public async Task An_entry_needs_the_unit_of_the_lifespan(string header, int code) =>
        Assert.Equal(code, (await Given.TextAsync("survival", Rows(header, i => $"11,{700 + 7 * i},1"))).Code);

    [Fact]
    public async Task Lives_that_pile_up_at_the_longest_are_not_taken_for_deaths()
    {
        const string Block = """
            "columns": [
                {"column": 1, "role": "lifespan", "values": {"30": "28"}},
                {"column": 1, "role": "event", "values": {"30": "alive", "*": "dead"}}
            ]
            """;
        const string File = "lifespan\n4\n30\n30\n8\n12\n30\n30\n16\n20\n30\n";

        var refused = await Given.TextAsync("survival", File);
        var allDead = await Given.TextAsync("survival --columns event=-", File);
        var run = await Given.RecipeAsync("survival", Block, File);

        Assert.Contains("5 lives end at 30", refused.Error);
        Assert.Equal([10], allDead.Rows.Column("deaths"));
        Assert.Equal([5], run.Rows.Column("deaths"));
        Assert.Equal((60 + 5 * 28) / 10.0, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task Patients_whose_fate_is_in_words_may_have_columns_like_a_tables()
    {
        string file = Rows(
            "dx_year,os_months,os_status",
            i => $"{2000 + i % 3},{(i % 2 == 0 ? 30 : 10)},1:DECEASED",
            count: 12
        );

        Assert.Equal(20, Assert.Single((await Given.TextAsync("survival", file)).Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task Lives_that_end_before_they_start_are_all_named_and_can_be_left_out()
    {
        const string File = "lifespan\n4\n-1\n8\n-7\n";

        var refused = await Given.TextAsync("survival", File);
        var run = await Given.TextAsync("survival --accept LIVES_LEFT_OUT", File);

        Assert.Contains("2 of 4 lives end before their birth or entry, on line 3, 5.", refused.Error);
        Assert.Equal([6], run.Rows.Column("mean"));
    }

    [Fact]
    public async Task A_stray_number_does_not_hide_the_header()
    {
        var run = await Given.TextAsync("survival", "mass,lifespan,,6\n21.5,4,,\n20.5,8,,\n");

        Assert.Equal([6], run.Rows.Column("mean"));
    }

    [Fact]
    public async Task Two_columns_of_dates_are_offered_as_birth_and_exit()
    {
        var run = await Given.TextAsync("survival", Rows("from,date of death", _ => "2020-01-01,2021-01-01"));

        Assert.Contains("birth=HEADER,death=date of death", run.Error);
    }

    [Fact]
    public async Task Names_and_a_start_that_nobody_has_leave_one_group()
    {
        string file = Rows("entity,birth_year,death_year,start", i => $"N{i},{1700 + 9 * i},{1770 + 9 * i},");

        Assert.Equal(70, Assert.Single((await Given.TextAsync("survival", file)).Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task A_recipe_can_allow_remarks_past_the_header()
    {
        using var folder = new TempFolder();
        string file = folder.Write("a.csv", "name,days\nA,2\nB,4,escaped twice\n");
        string recipe = folder.Write(
            "r.json",
            """{"version": 1, "blocks": [{"columns": [{"header": "days", "role": "lifespan"}, {"column": 3}]}]}"""
        );
        var run = await Run.Async("survival", file, "--recipe", recipe);

        Assert.Equal([3], run.Rows.Column("mean"));
    }
}
