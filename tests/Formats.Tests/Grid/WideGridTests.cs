using System.Text;

namespace LifeGrpc.Formats.Tests;

// Survivors 100, 50, 10, 0 give e(0) = 1.1 by trapezoids, and 100, 80, 40, 0 give 1.7.
public class WideGridTests
{
    private const string YearsAcross = "Age,2018,2019\n0,0.5,0.2\n1,0.8,0.5\n2,1,1\n3,1,1\n",
        AgesAcross = "Year,0,1,2,3\n2018,0.5,0.8,1,1\n2019,0.2,0.5,1,1\n";

    [Theory]
    [InlineData("Death probabilities, males\n" + YearsAcross)]
    [InlineData(
        "Males: qx at ages 0 to 100, at 2.3 percent interest\n\n" + YearsAcross + "\nSource: qx from the office, 2021\n"
    )]
    [InlineData("Historical mortality probabilities for males\n" + AgesAcross)]
    [InlineData(
        "Death probabilities for males\n,Age\n,0,1,2,3\n2018,0.5,0.8,1,1\n2019,0.2,0.5,1,1\nSource: the office, 2021"
    )]
    [InlineData(
        "Death probabilities for males\nYear    0    1    2    3\n2018  0.5  0.8  1.0  1.0\n2019  0.2  0.5  1.0  1.0\n"
    )]
    [InlineData("Sterbewahrscheinlichkeit, männlich\nJahr;0;1;2;3\n2018;0,5;0,8;1,0;1,0\n2019;0,2;0,5;1,0;1,0\n")]
    [InlineData("Males, qx per 1,000\nYear/Age,0,1,2,3\n2018,500,800,1000,1000\n2019,200,500,1000,1000\n")]
    [InlineData(
        "Mortality rates (qx) per 100,000, males\nExact age (years),Year 2018,2019\n0,50000,20000\n1,80000,50000\n2,100000,100000\n3,100000,100000\n"
    )]
    [InlineData("Number of survivors\nsex,age,2018,2019\nM,0,100,100\nM,1,50,80\nM,2,10,40\nM,3,0,0\n")]
    [InlineData("Number of survivors\n\n,Males,\nage,2018,2019\n0,100,100\n1,50,80\n2,10,40\n3,0,0\n")]
    [InlineData(
        "sex,year,function,0,1,2,3\nM,2018,lx,100,50,10,0\nM,2018,qx,0.5,0.8,1,1\nM,2019,lx,100,80,40,0\nM,2019,qx,0.2,0.5,1,1\n"
    )]
    [InlineData(
        "Males: qx by age\nAge\t2018\t2019\tRemarks\n0\t0.5\t0.2\tchecked\n1\t0.8\t0.5\t\n2\t1\t1\t\n3\t1\t1\t\n"
    )]
    public void Years_or_ages_may_run_across_the_top(string text) =>
        Assert.Equal([(Sex.Male, 2018, 1.1), (Sex.Male, 2019, 1.7)], Summary(Read.Text(text).Clean()));

    [Theory]
    [InlineData("Year,about 0,1,2,3,4\n2018,0.1,0.5,0.8,1,1\n")]
    public void A_column_of_numbers_is_not_passed_over(string text) =>
        Assert.Equal("COLUMNS_NOT_FOUND", Assert.Single(Read.Text("Death probabilities\n" + text).Notices).Reason);

    [Fact]
    public void Sexes_may_run_across_the_top_and_the_titles_measure_is_said()
    {
        var read = Read.Text("Probability of dying, 2020\n" + YearsAcross.Replace("2018,2019", "Male,Female")).Clean();
        Assert.Equal([(Sex.Male, 2020, 1.1), (Sex.Female, 2020, 1.7)], Summary(read));
        Assert.Contains("as qx", Assert.Single(read.Notices, notice => notice.Reason == "MEASURE_ASSUMED").Message);
    }

    [Theory]
    [InlineData(YearsAcross)]
    [InlineData(AgesAcross)]
    [InlineData("Survival probabilities\n" + AgesAcross)]
    [InlineData("Ratio of qx to mx\n" + YearsAcross)]
    public void Without_a_telling_title_the_refusal_gives_an_option_that_works(string text)
    {
        Assert.Contains(new Remedy("columns", "qx=*"), Read.Text(text).Rejection("COLUMNS_NOT_FOUND").Remedies);
        Assert.Equal(
            [(Sex.Unspecified, 2018, 1.1), (Sex.Unspecified, 2019, 1.7)],
            Summary(Read.Text(text, options: Read.Mapped(("qx", "*"))).Clean())
        );
    }

    [Theory]
    [InlineData(YearsAcross + "\n" + YearsAcross)]
    [InlineData(AgesAcross + "Males\n" + AgesAcross)]
    public void A_second_grid_is_read_under_a_name_of_its_own(string text)
    {
        var read = Read.Text("Death probabilities\n" + text).Clean();
        Assert.Equal([1.1, 1.7, 1.1, 1.7], Summary(read).Select(table => table.Item3));
        Assert.Distinct(read.Tables.Select(named => $"{named.Id.Sex} {named.Id.Years} {string.Concat(named.Id.Keys)}"));
    }

    [Fact]
    public void A_second_grid_of_another_measure_is_not_read_as_the_first()
    {
        var read = Read.Text("Death probabilities\n" + AgesAcross + "Life expectancy\n2020,0.9,0.8,0.5,0.5\n");
        Assert.Equal([(Sex.Unspecified, 2018, 1.1), (Sex.Unspecified, 2019, 1.7)], Summary(read));
        Assert.Contains(read.Notices, notice => notice.Reason == "COLUMN_IGNORED");
    }

    [Theory]
    [InlineData("2020,0.1,0.2,O.3,1\n", "BAD_NUMBER", "column 4")]
    [InlineData("2020,0.1,0.", "FILE_CUT_OFF", "cut off")]
    [InlineData("2020,0.1,0,2,0.3,1\n", "BAD_ROW", "cells")]
    public void A_damaged_row_of_ages_costs_only_its_own_table(string row, string reason, string words)
    {
        var read = Read.Text("Death probabilities\n" + AgesAcross + row);
        Assert.Equal(5, read.Rejection(reason).Line);
        Assert.Contains(words, read.Rejection(reason).Message);
        Assert.Equal(2, read.Tables.Length);
    }

    [Theory]
    [InlineData("100", 100)]
    [InlineData("1000", 1000)]
    [InlineData("1,000", 1000)]
    [InlineData("10 000", 10_000)]
    [InlineData("100,000", 100_000)]
    [InlineData("100.000", 100_000)]
    [InlineData("100000", 100_000)]
    public void A_scale_is_read_whole_from_a_header_or_a_title(string written, double scale) =>
        Check.All([$"age\tqx per {written}", $"qx per {written}\nage\t2020"], top =>
            Assert.Equal(
                50 / scale,
                Read.Text(top + "\n0\t50\n1\t20\n2\t90\n").Table.Rows[0].DeathProbability.Value,
                1e-12
            )
        );

    [Theory]
    [InlineData(YearsAcross)]
    [InlineData(AgesAcross)]
    public Task Damaged_grids_end_in_a_table_or_a_named_refusal(string text) =>
        Mutation.SurvivesAsync(seed: 7, times: 500, Encoding.UTF8.GetBytes("Death probabilities (qx), males\n" + text));

    private static IEnumerable<(Sex, int, double)> Summary(Read read) =>
        read.Tables.Select(named =>
            (named.Id.Sex, named.Id.Years.Value.First, Math.Round(named.Table.ExpectancyAt(0).Value, 9))
        );
}
