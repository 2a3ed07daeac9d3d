namespace LifeGrpc.Formats.Tests;

public class LayoutTests
{
    [Theory]
    [InlineData(200)]
    [InlineData(2000)]
    public void Thousands_points_hold_for_a_late_count_below_a_thousand(int areasBefore)
    {
        var before = Enumerable
            .Range(0, areasBefore)
            .Select(i => $"A{i};0;20;2.000\nA{i};1;30;1.500\nA{i};2+;50;1.000\n");
        var read = Read.Text(
            $"area;age;deaths;population\n{string.Concat(before)}Z;0;20;2.000\nZ;1;9;900\nZ;2+;50;1.000\n"
        );
        Assert.Equal([0.01, 0.01, 0.05], read.Tables[^1].Table.Rows.Select(row => Math.Round(row.DeathRate.Value, 9)));
    }

    [Fact]
    public void Age_at_death_beside_the_exact_age_is_no_count_of_deaths()
    {
        var rows = Enumerable.Range(0, 12).Select(age => $"{age},{age + 0.5},{5000 - 7 * age},{1200 - 100 * age}\n");
        var read = Read.Text("Exact age,Âge au décès,Population,lx\n" + string.Concat(rows));
        Assert.Null(Chiang.ConfidenceIntervals(Assert.Single(read.Tables).Table));
    }

    [Theory]
    [InlineData("sex,age,lx\nm,0,100\nm,1,50\nm,2,0\nf,0,100\nf,1,80\nf,2,0\n")]
    [InlineData("age,sex,lx\n0,Male,100\n0,Female,100\n1,Male,50\n1,Female,80\n2,Male,0\n2,Female,0\n")]
    [InlineData("sex,age,lx\nMen,0,100\n,1,50\n,2,0\nWomen,0,100\n,1,80\n,2,0\n")]
    [InlineData("age,lx_male,lx_female\n0,100,100\n1,50,80\n2,0,0\n")]
    [InlineData(",Males,Females\n,,\nage,lx,lx\n0,100,100\n1,50,80\n2,0,0\n")]
    [InlineData("age,q.male,q.female\n0-1,0.5,0.2\n1-2,1,1\n")]
    [InlineData("sex,age,lx\nm,0,100\nm,1,50\nm,2,0\nf,0,100\nf,1,80\nf,2,0\nTotal,6000,330\n")]
    [InlineData(
        "Âge x,Sexe masculin,,Sexe féminin,\n,S(x),\"Q(x, x+1)\",S(x),\"Q(x, x+1)\"\n0,100,50000,100,20000\n1,50,100000,80,100000\n2,0,,0,\n"
    )]
    [InlineData(
        ",Survivors,,Life expectancy,\nAge,Males,Females,Males,Females\n0,100,100,1.0,1.3\n1,50,80,0.5,0.5\n2,0,0,0,0\n"
    )]
    [InlineData("Males,,,Females,\nAge,lx,,Age,lx\n0,100,,0,100\n1,50,,1,80\n2,0,,2,0\n")]
    [InlineData("Males\nage,lx\n0,100\n1,50\n2,0\n\nFemales\nage,lx\n0,100\n1,80\n2,0\n")]
    [InlineData("age,lx\nMales\n0,100\n1,50\n2,0\nFemales\n0,100\n1,80\n2,0\n")]
    [InlineData(
        "Exact age,Male,,Female,\n,Death probability a,Number of lives b,Death probability a,Number of lives b\n0,0.5,100,0.2,100\n1,1,50,1,80\n2,1,0,1,0\n"
    )]
    [InlineData(
        "Indicator,Age Group,Male,Female\nlx - number of people left alive at age x,<1 year,100,100\nlx - number of people left alive at age x,1 year,50,80\nlx - number of people left alive at age x,2+ years,0,0\n"
    )]
    public void Several_tables_are_found_however_they_are_laid_out(string text) =>
        Assert.Equal(
            [(Sex.Male, 1.0), (Sex.Female, 1.3)],
            Read.Text(text)
                .Clean()
                .Tables.Select(named => (named.Id.Sex, Math.Round(named.Table.ExpectancyAt(0).Value, 9)))
        );

    [Theory]
    [InlineData("plot,age,lx,ratio\nA,0,100,0.5\nA,1,50,0\nA,2,0,\nB,0,100,0.8\nB,1,80,0\nB,2,0,\n")]
    [InlineData("id,plot,age,lx\n1,A,1,50\n2,B,2,0\n3,B,0,100\n4,A,0,100\n5,A,2,0\n6,B,1,80\n")]
    [InlineData("A\nage,lx\n0,100\n1,50\n2,0\nB\nage,lx\n0,100\n1,80\n2,0\n")]
    public void An_unknown_column_or_a_heading_tells_tables_apart(string text) =>
        Assert.Equal(["A", "B"], Read.Text(text).Clean().Tables.Select(named => Assert.Single(named.Id.Keys).Value));

    [Theory]
    [InlineData("age,Lx,lx\n0,80,100\n1,30,50\n2,0,0\n")]
    [InlineData("AGE,LX,LX\n0,100,80\n1,50,30\n2,0,0\n")]
    [InlineData("age,qx,lx,Tx\n0,0.5,100,110\n1,1,50,30\n2,,0,0\n")]
    [InlineData("age,qx,lx,Lx\n0,0.5,100.0,55\n1,0.4,50.0,55\n")]
    [InlineData("x (age), S(x), l(x), L(x)\n0, 500, 1.00, 0.8\n1, 250, 0.50, 0.3\n2, 0, 0, 0\n")]
    public void Person_years_are_told_from_survivors(string text) =>
        Assert.Equal(1.1, Read.Text(text).Table.ExpectancyAt(0).Value, 1e-12);

    [Theory]
    [InlineData("age,deaths,exposure\n0,10,100\n1+,20,200\n")]
    [InlineData("Age,Dx,Ex\n0,10,100\n1+,20,200\n")]
    [InlineData("age,population,deaths\n0,100,10\n1+,200,20\n")]
    [InlineData("age,population,deaths\n0,20,2\n1+,20,2\n")]
    [InlineData("population,age,deaths,exposure\n7,0,10,100\n7,1+,20,200\n")]
    [InlineData("age,nNx,nDx\n0,100,10\n1+,200,20\n")]
    [InlineData("age,mx\n0,0.1\n1+,0.1\n")]
    [InlineData("age,Death rate per 1000\n0,100\n1+,100\n")]
    public void Counts_and_rates_build_a_table(string text) =>
        Assert.Equal(10, Read.Text(text).Table.ExpectancyAt(0).Value, 1e-12);

    [Fact]
    public void Fecundity_is_never_taken_for_a_death_rate()
    {
        var read = Read.Text("x,lx,mx\n0,1.000,0\n1,0.500,1.2\n2,0.400,2.5\n3,0.200,3\n");
        Assert.Equal(0.5 / 0.75, read.Table.Rows[0].DeathRate.Value, 1e-12);
        Assert.Equal(3, read.Table.RestrictedTo);
        Assert.Contains(read.Notices, notice => notice.Message.Contains("fecundity"));
        Read.Text("x,mx\n0,0\n1,0.4\n2,0.8\n").Rejection("FECUNDITY_SUSPECTED");
        Assert.Equal(
            1.25,
            Read.Text("x,mx\n0,0\n1,0.4\n2+,0.8\n", options: Read.Mapped(("mx", "mx"))).Table.ExpectancyAt(2)
        );
    }

    [Theory]
    [InlineData("age,qx\n0,0.1\n1,about 0.2\n2,1\n", "BAD_NUMBER", 3)]
    [InlineData("age,qx\n0,0.1\n1,n/a\n2,1\n", "MISSING_VALUE", 3)]
    [InlineData("age,qx\n0,n/a\n1,0.2\n2,1\n", "MISSING_VALUE", 2)]
    [InlineData("age,lx\n0,about 100\n1,90\n2,80\n", "BAD_NUMBER", 2)]
    [InlineData("age,qx\n0,0.1\n1,1.2\n2,1\n", "VALUE_OUT_OF_RANGE", 3)]
    [InlineData("age,qx\n0,5\n1,20\n2,60\n", "SCALE_UNKNOWN", 2)]
    [InlineData("age,qx\n0,0.1\n1,0.1\n3,0.1\n4,1\n", "AGE_GAP", 4)]
    [InlineData("age,lx\n0-4,100\n10-14,50\n15+,10\n", "AGE_GAP", 3)]
    [InlineData("age,lx\n0,100\n1,90\n1,80\n", "DUPLICATE_AGE", 4)]
    [InlineData("age,lx\n0,100\none,90\n2,80\n", "BAD_AGE", 3)]
    [InlineData("age,lx\n0,100\n2024-07-30,90\n5,80\n", "AGE_IS_DATE", 3)]
    [InlineData("age,lx\n0,900\n1,1,500\n2,80\n", "BAD_ROW", 3)]
    [InlineData("age,lx,ex\n0,100,2.0\n1,50,2.5\n2,4", "FILE_CUT_OFF", 4)]
    [InlineData("age,lx,ex\n", "FILE_CUT_OFF", 1)]
    [InlineData(
        "year,age,qx\n1,0,0.1\n1,1,0.1\n1,2,0.1\n2,0,0.1\n2,1,0.1\n2,2,0.1\n3,0,0.1\n3,1,0.1\n",
        "FILE_CUT_OFF",
        9
    )]
    [InlineData("age,qx,lx\n0,0.50,1000\n1,0.50,900\n2,1,450\n", "COLUMNS_DISAGREE", 2)]
    [InlineData("a,b\n0,100\n1,50\n", "COLUMNS_NOT_FOUND", 1)]
    public void What_would_be_misread_is_refused_at_its_line(string text, string reason, long line) =>
        Assert.Equal(line, Read.Text(text).Rejection(reason).Line);

    [Fact]
    public void The_word_total_in_a_broken_header_is_not_a_sex() =>
        Assert.Equal(
            Sex.Male,
            Read.Text("Life table for males\n,Number,Total\nage,lx,Tx\n0,100,110\n1,50,30\n").Tables.Single().Id.Sex
        );

    [Fact]
    public void Counted_survivors_beside_their_shares_are_one_table() =>
        Assert.Equal(
            0.5,
            Read.Text("age,Number alive (nx),Survivorship (lx)\n0,80,1.0\n1,40,0.5\n").Table.Survivors[1]
        );

    [Fact]
    public void A_blank_last_expectancy_is_closed_and_said_to_be()
    {
        var read = Read.Text("age,lx,ex\n0,100,1.5\n1,50,\n");
        Assert.Equal(
            (1.5, "EXPECTANCY_FILLED"),
            (Math.Round(read.Table.ExpectancyAt(1).Value, 9), read.Notices.Single().Reason)
        );
    }

    [Fact]
    public void Whole_counts_written_with_a_point_are_still_whole() =>
        Assert.Equal(0.5, Read.Text("age,lx\n0,100.0\n1,50.0\n").Table.Rounding.Survivors);

    [Fact]
    public void A_rounded_value_printed_with_every_bit_is_still_rounded() =>
        Assert.Equal(
            0.005,
            Read.Text("age,lx,ex\n0,100,79.370000000000005\n1,99,79.150000000000006\n").Table.Rounding.Expectancy
        );

    [Fact]
    public void Thousands_of_cells_in_a_row_are_let_go_if_empty_and_refused_if_not()
    {
        var commas = new string(',', 16_000);
        Assert.Equal(2, Read.Text($"age,lx{commas}\n0,100{commas}\n1,50{commas}\n").Table.Ages.Length);
        Read.Text($"age,lx{commas}x\n0,100{commas}1\n").Rejection("LIMIT_EXCEEDED");
    }

    [Theory]
    [InlineData(",A,B\nage,lx,lx\n0,100,87\n1,50,40\n")]
    [InlineData("age,lx,age,lx\n0,100,0,87\n1,50,1,40\n")]
    public void Two_lx_under_two_headings_are_two_tables_whatever_their_radix(string text) =>
        Assert.Equal([100, 87], Read.Text(text).Clean().Tables.Select(named => named.Table.Survivors[0]));

    [Fact]
    public void An_accent_stored_two_ways_is_one_name() =>
        Assert.Equal(2, Read.Text("country,age,lx\nPer\u00FA,0,100\nPeru\u0301,1,50\n").Table.Ages.Length);

    [Fact]
    public void A_slight_disagreement_is_a_warning_and_the_table_is_used()
    {
        var read = Read.Text("age,qx,lx\n0,0.105,1000\n1,0.500,900\n2,1,450\n");
        Assert.Equal((Severity.Warning, 1), (Assert.Single(read.Problems).Severity, read.Tables.Length));
    }

    [Fact]
    public void A_mapping_names_columns_by_header_or_number_and_gives_a_scale()
    {
        Assert.Equal(
            50_000,
            Read.Text("t,risk\n0,50\n1,90\n", options: Read.Mapped(("age", "t"), ("qx", "Risk/100"))).Table.Survivors[1]
        );
        Assert.Equal(
            50,
            Read.Text("0,9,100\n1,9,50\n2,9,0\n", options: Read.Mapped(("age", "#1"), ("lx", "#3"))).Table.Survivors[1]
        );
        Assert.Equal(
            900,
            Read.Text("age,qx,lx\n0,0.5,1000\n1,0.5,900\n2,1,450\n", options: Read.Mapped(("qx", "-"))).Table.Survivors[
                1
            ]
        );
        Assert.Contains(
            "'n'",
            Read.Text("age,lx\n0,100\n1,50\n", options: Read.Mapped(("ex", "n"))).Rejection("COLUMNS_NOT_FOUND").Message
        );
        Assert.Throws<InputException>(() => Read.Text("", options: Read.Mapped(("zx", "n"))));
    }

    [Fact]
    public void A_last_range_that_ends_is_not_an_open_interval()
    {
        Assert.Equal(2.5, Read.Text("age,qx\n0-4,0.5\n5-9,1\n").Table.ExpectancyAt(5).Value, 1e-9);
        Assert.Equal(5, Read.Text("age,qx\n0-4,0.5\n5+,1\n").Table.RestrictedTo);
    }

    [Fact]
    public void A_species_column_turns_the_infant_rule_off() =>
        Assert.Equal(
            InfantRule.None,
            Read.Text("species,age,qx\ntortoise,0,0.1\ntortoise,1,0.2\ntortoise,80,0.5\n").Table.Method.InfantRule
        );
}
