using System.Text.RegularExpressions;

namespace LifeGrpc.Cli.Tests;

/// <summary>Made-up histories, in which the death rates of 2000 fall by 1.5% a year at every age.</summary>
public class ForecastTests
{
    private const double Fall = 0.015;
    private const string In2030 = "forecast --to-year 2030";

    [Fact]
    public async Task A_steady_fall_at_the_long_term_rate_goes_on()
    {
        var rows = LastTable(await Given.TextAsync(In2030, History(1990, 2009)));

        Check.All(Enumerable.Range(30, 51), age => Assert.Equal(1, rows[age].Number("mx") / Steady(2030, age), 1e-4));
    }

    [Fact]
    public async Task Constant_rates_stay_without_a_long_term_rate_and_a_cohort_then_equals_the_period()
    {
        string history = History(1990, 2009, (_, age) => Steady(2000, age));

        var period = LastTable(await Given.TextAsync($"{In2030} --long-term-rate 0", history));
        var cohort = LastTable(await Given.TextAsync("forecast --born 1995 --long-term-rate 0", history));

        Check.All(Enumerable.Range(0, 111), age => Assert.Equal(1, period[age].Number("mx") / Steady(2000, age), 1e-4));
        Assert.Equal(period.Column("ex"), cohort.Column("ex"), (one, other) => Math.Abs(one - other) < 1e-6);
    }

    [Fact]
    public async Task Lee_Carter_continues_log_linear_rates_at_each_ages_own_pace()
    {
        static double Rate(int year, int age) => Steady(2000, age) * Math.Exp((0.0002 * age - 0.03) * (year - 2000));

        var run = await Given.TextAsync($"{In2030} --method lee-carter", History(1990, 2009, Rate));

        var rows = LastTable(run);
        Check.All(Enumerable.Range(0, 111), age => Assert.Equal(1, rows[age].Number("mx") / Rate(2030, age), 1e-4));
        Assert.NotNull(run.Said("LEE_CARTER_INTERVAL"));
    }

    [Theory]
    [InlineData("converging")]
    [InlineData("lee-carter")]
    public async Task Years_that_are_not_selected_or_are_skipped_count_for_nothing(string method)
    {
        string command = $"{In2030} --method {method}";
        string longer = History(1990, 2009, (year, age) => Noisy(year, age) * (year > 2006 ? 2 : 1));

        var shorter = await Given.TextAsync(command, History(1990, 2006, Noisy));

        AssertSameForecast(shorter, await Given.TextAsync($"{command} --years 1990-2006", longer));
        AssertSameForecast(shorter, await Given.TextAsync($"{command} --skip-years 2007-2009", longer));
    }

    [Fact]
    public async Task A_female_forecast_does_not_depend_on_males_being_selected()
    {
        var women = Lines(2000, 2009, Noisy).Select(line => $"female,{line}");
        var men = Lines(2000, 2009, (_, age) => 1.3 * Steady(2000, age)).Select(line => $"male,{line}");
        string file = string.Join('\n', women.Concat(men).Prepend("sex,year,age,mx"));

        var alone = await Given.TextAsync("forecast --to-year 2011 --sex female", file);
        var together = await Given.TextAsync("forecast --to-year 2011", file);

        Assert.Equal(alone.Rows.Column("ex"), together.Rows.Where(row => row["sex"] == "female").Column("ex"));
    }

    [Fact]
    public async Task Shorter_and_noisier_histories_give_wider_intervals()
    {
        var usual = await Given.TextAsync(In2030, History(1990, 2009));
        var shorter = await Given.TextAsync(In2030, History(2005, 2009));
        var noisier = await Given.TextAsync(In2030, History(1990, 2009, Noisy));

        Assert.True(Width(shorter) > Width(usual));
        Assert.True(Width(noisier) > Width(usual));
        Assert.NotNull(shorter.Said("FEW_RECENT_YEARS"));
        Assert.Null(usual.Said("FEW_RECENT_YEARS"));
    }

    [Fact]
    public async Task A_cohort_lives_through_the_observed_years_and_says_where_they_end()
    {
        var run = await Given.TextAsync("forecast --born 1940", History(1990, 2009));

        var first = run.Rows[0];
        Assert.Equal(50, first.Number("age"));
        Assert.Equal(69, first.Number("observed_to_age"));
        Assert.Equal((Steady(1990, 50) + Steady(1991, 50)) / 2, first.Number("mx"), 1e-7);
        Assert.NotNull(run.Said("COHORT_STARTS_LATE"));
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(1)]
    [InlineData(50)]
    public async Task A_cohorts_safe_bounds_hold_whatever_the_future(double factor)
    {
        var bounded = (await Given.TextAsync("forecast --born 1920", History(1990, 2009))).Rows[0];

        // Aged 70 in 1990, with a constant hazard at each age, and nobody past 125.
        double alive = 1;
        double years = 0;
        for (int age = 70; age < 125; age++)
        {
            int year = 1920 + age;
            double rate = (Steady(year, age) + Steady(year + 1, age)) / 2 * (year >= 2009 ? factor : 1);
            years += alive * (1 - Math.Exp(-rate)) / rate;
            alive *= Math.Exp(-rate);
        }

        Assert.InRange(years, bounded.Number("safe_lower"), bounded.Number("safe_upper"));
    }

    [Fact]
    public async Task A_table_that_starts_at_50_is_forecast_from_50()
    {
        var rows = LastTable(await Given.TextAsync(In2030, FileOf(Lines(1990, 2009, Steady, firstAge: 50))));

        Assert.Equal(50, rows[0].Number("age"));
        Assert.Equal(1, rows[0].Number("mx") / Steady(2030, 50), 1e-4);
    }

    [Fact]
    public async Task Periods_of_five_years_stand_at_their_middles()
    {
        var lines =
            from first in new[] { 1990, 1995, 2000, 2005 }
            from age in Enumerable.Range(0, 111)
            select $"{first}-{first + 4},{age},{Steady(first + 2, age)}";

        var rows = LastTable(await Given.TextAsync(In2030, FileOf(lines)));

        Assert.Equal(1, rows[65].Number("mx") / Steady(2030, 65), 1e-4);
    }

    [Fact]
    public async Task An_abridged_history_goes_through_the_model()
    {
        int[] ages = [0, 1, .. Enumerable.Range(1, 20).Select(i => 5 * i)];
        static int Middle(int age) => age == 0 ? 0 : age + 2;
        var lines =
            from year in Enumerable.Range(2004, 6)
            from age in ages
            select $"{year},{age},{Steady(year, Middle(age))}";

        var run = await Given.TextAsync(In2030, FileOf(lines));

        Assert.Equal(1, LastTable(run)[67].Number("mx") / Steady(2030, 67), 0.05);
        Assert.NotNull(run.Said("HISTORY_MODELLED"));
    }

    [Fact]
    public async Task A_shock_at_the_end_has_faded_twenty_years_on()
    {
        string history = History(1990, 2009, (year, age) => Steady(year, age) * (year == 2009 ? 1.3 : 1));

        var usual = await Given.TextAsync(In2030, history);
        var skipped = await Given.TextAsync($"{In2030} --skip-years 2009", history);

        Assert.Equal("2009", ShockYears(usual));
        Assert.Null(skipped.Said("SHOCK_IN_HISTORY"));
        Assert.Equal(LastTable(skipped)[0].Number("ex"), LastTable(usual)[0].Number("ex"), 0.001);
    }

    [Fact]
    public async Task A_cohort_that_lived_through_missing_years_says_so()
    {
        string history = FileOf(Lines(1990, 1999, Steady).Concat(Lines(2003, 2009, Steady)));

        var run = await Given.TextAsync("forecast --born 1995", history);

        Assert.NotNull(run.Said("HISTORY_GAP"));
        Assert.Contains("2000-2002", run.Error);
    }

    [Fact]
    public async Task Lee_Carter_says_that_it_replaced_a_rate_of_zero()
    {
        string history = History(2000, 2009, (year, age) => year == 2003 && age == 10 ? 0 : Steady(year, age));

        Assert.NotNull((await Given.TextAsync($"{In2030} --method lee-carter", history)).Said("ZERO_RATES_REPLACED"));
        Assert.Null((await Given.TextAsync(In2030, history)).Said("ZERO_RATES_REPLACED"));
    }

    [Fact]
    public async Task Periods_that_single_years_already_cover_are_left_out()
    {
        var coarse = Enumerable.Range(0, 111).Select(age => $"2000-2004,{age},{2 * Steady(2002, age)}");

        var run = await Given.TextAsync(In2030, FileOf(Lines(2000, 2009, Steady).Concat(coarse)));

        Assert.NotNull(run.Said("TABLES_LEFT_OUT"));
        Assert.Equal(1, LastTable(run)[65].Number("mx") / Steady(2030, 65), 1e-4);
    }

    [Theory]
    [InlineData("--years 2007-2009", "HISTORY_TOO_SHORT")]
    [InlineData("--skip-years 2005-2007", "HISTORY_TOO_SHORT")]
    [InlineData("--to-year 2009", "YEAR_OUT_OF_REACH")]
    [InlineData("--to-year 2500", "YEAR_OUT_OF_REACH")]
    [InlineData("--born 1800", "YEAR_OUT_OF_REACH")]
    [InlineData("--species other", "NOT_HUMAN")]
    [InlineData("--to-year 2030 --born 1960", "not both")]
    [InlineData("--long-term-rate 1.5", "0.015 for 1.5%")]
    [InlineData("--method lee-carter --long-term-rate 0.01", "no long-term rate")]
    public async Task What_cannot_be_forecast_is_refused_with_its_cause(string options, string cause)
    {
        var run = await Given.TextAsync($"forecast {options}", History(2005, 2009));

        Assert.NotEqual(0, run.Code);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public async Task A_greatest_age_that_leaves_the_last_group_no_room_is_refused()
    {
        string history = History(2005, 2009, (year, age) => age < 100 ? Steady(year, age) : 1.9);

        var run = await Given.TextAsync("forecast --born 1950 --max-age 112", history);

        Assert.Contains("the greatest age must be at least 115", run.Error);
        Assert.Equal((1, ""), (run.Code, run.Output));
    }

    [Theory]
    [InlineData("forecast --to-year 2010")]
    [InlineData("law --from-age 40 --to-age 80")]
    [InlineData("model --years 2009")]
    public async Task A_closing_that_changes_nothing_is_warned_of(string command)
    {
        var plain = await Given.TextAsync(command, History(2005, 2009));
        var closed = await Given.TextAsync($"{command} --closing kannisto", History(2005, 2009));

        Assert.DoesNotContain("OPTION_UNUSED", plain.Error);
        Assert.Contains("OPTION_UNUSED", closed.Error);
        Assert.Equal(plain.Rows.Count, closed.Rows.Count);
    }

    [Theory]
    [InlineData(1918)]
    [InlineData(1944)]
    [InlineData(2021)]
    public async Task Frances_wars_and_pandemic_stay_out_of_the_trend_unless_they_are_kept(int last)
    {
        string[] command =
        [
            "forecast",
            Files.France,
            .. $"--years {last - 30}-{last} --to-year {last + 1} --all-notices".Split(' '),
        ];

        var usual = await Run.Async(command);
        var kept = await Run.Async([.. command, "--skip-years", "none"]);

        Assert.EndsWith("note", usual.Said("SHOCK_IN_HISTORY"));
        Assert.Contains($"{last}", ShockYears(usual));
        Assert.True(usual.Rows[0].Number("ex") > kept.Rows[0].Number("ex"));
    }

    [Theory]
    [InlineData(1850)]
    [InlineData(1880)]
    [InlineData(1900)]
    public async Task The_bounds_of_an_extinct_French_cohort_hold_HMDs_cohort_table(int born)
    {
        string[] women = [Files.Archive, .. "--population FRATNP --sex female --grid 1x1 --at-ages 0,65".Split(' ')];

        var ours = (await Run.Async(["forecast", .. women, "--kind", "period", "--born", $"{born}"])).Rows;
        var theirs = (await Run.Async(["table", .. women, "--kind", "cohort", "--years", $"{born}"])).Rows;

        Assert.Equal("mx", ours[0]["basis"]);
        Assert.InRange(theirs[0].Number("ex"), ours[0].Number("safe_lower"), ours[0].Number("safe_upper"));
        Assert.InRange(theirs[1].Number("ex"), ours[1].Number("safe_lower"), ours[1].Number("safe_upper"));
    }

    [Fact]
    public async Task An_extinct_cohort_has_the_mean_rate_of_its_two_years_and_no_word_of_later_shocks()
    {
        string history = History(1890, 2010, (year, age) => Steady(year / 20 + 1900, age) * (year == 2010 ? 1.5 : 1));

        var run = await Given.TextAsync("forecast --born 1895", history);

        Assert.Equal((Steady(1995, 24) + Steady(1996, 24)) / 2, run.Rows[24].Number("mx"), 1e-12);
        Assert.Null(run.Said("SHOCK_IN_HISTORY"));
    }

    [Fact]
    public async Task A_last_year_that_lacks_half_of_its_deaths_is_left_out_of_the_trend()
    {
        string history = History(1990, 2009, (year, age) => Steady(year, age) / (year == 2009 ? 2 : 1));

        Assert.Equal("2009", ShockYears(await Given.TextAsync(In2030, history)));
    }

    [Fact]
    public async Task A_year_that_starts_at_50_is_named_and_can_be_skipped()
    {
        string history = FileOf([.. Lines(1990, 1990, Steady, firstAge: 50), .. Lines(1991, 2009, Steady)]);

        var run = await Given.TextAsync(In2030, history);
        var skipped = await Given.TextAsync($"{In2030} --skip-years 1990", history);

        Assert.Equal("a.csv: warning", run.Said("HISTORY_AGES_DIFFER"));
        Assert.Contains("Try: --skip-years 1990", run.Error);
        Assert.Equal(("50", "0"), (run.Rows[0]["age"], skipped.Rows[0]["age"]));
    }

    [Fact]
    public async Task Periods_from_mid_year_to_mid_year_do_not_share_a_year()
    {
        var lines =
            from period in Enumerable.Range(0, 6)
            from age in Enumerable.Range(0, 111)
            select $"{1990 + 5 * period}-{1995 + 5 * period},{age},{Steady(1992 + 5 * period, age)}";

        var run = await Given.TextAsync(In2030, FileOf(lines));

        Assert.Equal("2020", run.Rows[0]["year"]);
        Assert.Null(run.Said("SHOCK_IN_HISTORY"));
    }

    [Fact]
    public async Task Whole_survivors_that_run_out_make_a_history()
    {
        static double Alive(int age) =>
            Math.Round(100_000 * Math.Exp(-0.0005 * age - 0.0004 * (Math.Exp(0.1 * age) - 1)));
        var lines =
            from year in Enumerable.Range(2000, 4)
            from age in Enumerable.Range(0, 111)
            select $"{year},{age},{Alive(age)}";

        var run = await Given.TextAsync(
            "forecast --to-year 2004 --long-term-rate 0",
            string.Join('\n', lines.Prepend("year,age,lx"))
        );

        Assert.Equal(Enumerable.Range(0, 111).Sum(Alive) / 100_000 - 0.5, run.Rows[0].Number("ex"), 0.01);
    }

    [Fact]
    public async Task Tables_that_stop_at_70_are_closed_with_a_warning()
    {
        var to70 = Lines(2006, 2009, Steady, firstAge: 50).Where(line => int.Parse(line.Split(',')[1]) <= 70);

        var run = await Given.TextAsync("forecast --to-year 2010", FileOf(to70));

        Assert.Equal("a.csv: warning", run.Said("CLOSED_BY_MODEL"));
    }

    private static double Steady(int year, int age)
    {
        double senescence = 0.00002 * Math.Exp(0.1 * age);
        double in2000 = 0.006 * Math.Exp(-2.0 * age) + 0.0003 + senescence / (1 + senescence);
        return in2000 * Math.Exp(-Fall * (year - 2000));
    }

    private static double Noisy(int year, int age) => Steady(year, age) * (year % 2 == 0 ? 1.05 : 0.95);

    private static IEnumerable<string> Lines(int first, int last, Func<int, int, double> rate, int firstAge = 0) =>
        from year in Enumerable.Range(first, last - first + 1)
        from age in Enumerable.Range(firstAge, 111 - firstAge)
        select $"{year},{age},{rate(year, age)}";

    private static string FileOf(IEnumerable<string> lines) => string.Join('\n', lines.Prepend("year,age,mx"));

    private static string History(int first, int last, Func<int, int, double> rate = null) =>
        FileOf(Lines(first, last, rate ?? Steady));

    private static List<Dictionary<string, string>> LastTable(Run run)
    {
        var rows = run.Rows;
        return rows[rows.FindLastIndex(row => row["age"] == rows[0]["age"])..];
    }

    private static double Width(Run run)
    {
        var atBirth = LastTable(run)[0];
        return atBirth.Number("empirical_high") - atBirth.Number("empirical_low");
    }

    private static string ShockYears(Run run) => Regex.Match(run.Error, @"Mortality in ([\d,-]*\d)").Groups[1].Value;

    private static void AssertSameForecast(Run expected, Run actual)
    {
        Assert.Equal(LastTable(expected).Column("ex"), LastTable(actual).Column("ex"));
        Assert.Equal(
            LastTable(expected).Select(row => row["empirical_low"]),
            LastTable(actual).Select(row => row["empirical_low"])
        );
    }
}
