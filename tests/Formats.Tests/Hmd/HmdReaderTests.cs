namespace LifeGrpc.Formats.Tests;

public class HmdReaderTests
{
    // Line 4 is 1900's age 0, so this is age 40 of 1901.
    private const int Line = 4 + 111 + 40;

    [Theory]
    [InlineData(HmdText.Title, "lt_female/fltper_1x1/ATL.fltper_1x1.txt", "ATL")]
    [InlineData(HmdText.Title, "top/ATL_NP/STATS/fltper_1x1.txt", "ATL_NP")]
    [InlineData(HmdText.Title, "renamed.csv", "Atlantis, Total Population")]
    [InlineData(
        "Atlantis, Life tables (period 5x1), Females     Last modified: 18-Dec-2015, MPv5 (May07)\n\n\n",
        "ATL.txt",
        "ATL"
    )]
    [InlineData("", "ATL.fltper_1x1.txt", "ATL")]
    public void A_table_is_named_from_its_title_and_path_and_its_grid_from_its_ages(
        string title,
        string path,
        string population
    )
    {
        var read = Read.Text(title + HmdText.Header + HmdText.Rows(1900), path).Clean();
        Assert.Equal(
            new TableId
            {
                Population = population,
                Sex = Sex.Female,
                Years = new(1900, 1900),
                Kind = TableKind.Period,
                Grid = "1x1",
                Source = path,
            },
            read.Tables[0].Id
        );
        Assert.Equal(HmdText.Printed(1900, 37), (read.Table.Survivors[37], read.Table.ExpectancyAt(37).Value));
        Assert.Equal(new Rounding(0.5, 0.005), read.Table.Rounding);
    }

    [Fact]
    public void A_pooled_file_names_its_populations_in_a_column()
    {
        var text =
            "Life tables (cohort 1x1), Males\tLast modified: 01 Oct 2024;  Methods Protocol: v6 (2017)\n\nPopName"
            + HmdText.Header
            + HmdText.Rows(1900, "ATL    ")
            + HmdText.Rows(1900, "LEM    ");
        Assert.Equal(
            [("ATL", Sex.Male, TableKind.Cohort), ("LEM", Sex.Male, TableKind.Cohort)],
            Read.Text(text).Clean().Tables.Select(named => (named.Id.Population, named.Id.Sex, named.Id.Kind))
        );
    }

    [Theory]
    [InlineData(5, "12x45", "BAD_NUMBER")]
    [InlineData(2, "0.0.1", "BAD_NUMBER")]
    [InlineData(5, "99999", "SURVIVORS_RISE")]
    [InlineData(5, ".", "MISSING_VALUE")]
    [InlineData(9, "99.99", "COLUMNS_DISAGREE")]
    [InlineData(3, "0.90000", "COLUMNS_DISAGREE")]
    [InlineData(7, "", "BAD_ROW")]
    [InlineData(1, "4O", "BAD_AGE")]
    [InlineData(0, "19O1", "BAD_ROW")]
    public void A_corrupt_table_is_rejected_at_its_line_and_the_others_arrive(int field, string value, string reason)
    {
        var lines = HmdText.File().Split('\n');
        var fields = lines[Line - 1].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        fields[field] = value;
        lines[Line - 1] = string.Join("  ", fields);
        var read = Read.Text(string.Join('\n', lines), "ATL.txt");
        Assert.Equal(
            ("ATL.txt", Line, 1901),
            (read.Rejection(reason).File, read.Problems[0].Line, read.Problems[0].Table.Years?.First)
        );
        Assert.Equal([1900, 1902], read.Tables.Select(named => named.Id.Years.Value.First));
    }

    [Fact]
    public void A_lost_row_is_noticed() =>
        Read.Text(string.Join('\n', HmdText.File().Split('\n').Where((_, i) => i != Line))).Rejection("AGE_GAP");

    [Fact]
    public void A_file_cut_off_anywhere_in_its_last_table_says_so()
    {
        var whole = HmdText.File(2);
        for (
            int length = HmdText.File(1).Length + 3;
            length < whole.Length - 1;
            length += length < HmdText.File(1).Length + 300 || length > whole.Length - 200 ? 1 : 29
        )
        {
            var read = Read.Text(whole[..length]);
            read.Rejection("FILE_CUT_OFF");
            Assert.Single(read.Tables);
        }

        Assert.Equal(2, Read.Text(whole[..^1]).Clean().Tables.Length);
        Read.Text(HmdText.Title + HmdText.Header).Rejection("FILE_CUT_OFF");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void A_year_of_dots_or_a_cohort_that_breaks_off_is_missing_and_not_rejected(int agesKnown)
    {
        var dots = string.Concat(
            Enumerable
                .Range(0, 111)
                .Select(age =>
                    $"  1914 {age}{(age == 110 ? "+" : "")} . . . {(age < agesKnown ? 900 - age : ".")} . . . .\n"
                )
        );
        Assert.Equal("TABLE_MISSING", Assert.Single(Read.Text(HmdText.File() + dots).Clean().Notices).Reason);
    }

    [Fact]
    public void Inf_and_dots_after_a_cohort_has_died_out_are_ordinary()
    {
        var table = Read.Text(
            HmdText.Header
                + "1816 0 0.66667 0.50000 0.50 100000 50000 75000 75000 0.75\n1816 1 Inf 1.00000 0.00 50000 50000 0 0 0.00\n1816 2+ . . . 0 0 0 0 .\n"
        ).Table;
        Assert.Equal([0.75, 0, null], table.Rows.Select(row => row.Expectancy));
    }

    [Fact]
    public void Files_that_were_joined_or_sorted_by_age_give_the_same_tables()
    {
        var rows = (HmdText.Rows(1900) + HmdText.Rows(1901))
            .Split('\n')
            .OrderByDescending(row => row.Length > 18 ? row[6..18] : "", StringComparer.Ordinal);
        Check.All(
            [HmdText.File(1) + HmdText.File(1, 1901), HmdText.Title + HmdText.Header + string.Join('\n', rows)],
            text =>
                Assert.Equal(
                    Read.Text(HmdText.File(2)).Tables.SelectMany(named => named.Table.Rows),
                    Read.Text(text).Tables.SelectMany(named => named.Table.Rows)
                )
        );
    }

    [Theory]
    [InlineData("", "EMPTY_FILE")]
    [InlineData(" \r\n\r\n", "EMPTY_FILE")]
    [InlineData("\n<!DOCTYPE html>\n<html><title>Login - HMD</title></html>", "WEB_PAGE")]
    public void A_failed_download_names_its_cause(string text, string reason) => Read.Text(text).Rejection(reason);

    [Fact]
    public void The_whole_archive_is_read_with_only_its_missing_tables_to_note()
    {
        var read = Read.Of(LifeTableReader.Read(Files.Archive)).Clean();
        Assert.Equal(
            (12_317 - 22, 22),
            (read.Tables.Length, read.Notices.Count(notice => notice.Reason == "TABLE_MISSING"))
        );
        Assert.Equal(
            ["1x1", "1x10", "1x5", "5x1", "5x10", "5x5"],
            read.Tables.Select(named => named.Id.Grid).Distinct().Order(StringComparer.Ordinal)
        );
    }
}
