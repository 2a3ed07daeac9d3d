using System.Text;

namespace LifeGrpc.Cli.Tests;

/// <summary>What is said of a file as a whole. Survivors of 100, 50 and 0 a year apart give e(0) = 1.</summary>
public class FileNoticeTests
{
    private const string Table = "age,lx\n0,100\n1,50\n2,0\n";

    private const string Sheet =
        "<worksheet><sheetData><row><c t=\"str\"><v>age</v></c><c t=\"str\"><v>lx</v></c></row>"
        + "<row><c><v>0</v></c><c><v>100</v></c></row><row><c><v>1</v></c><c><v>50</v></c></row>"
        + "<row><c><v>2</v></c><c><v>0</v></c></row></sheetData></worksheet>";

    [Fact]
    public async Task A_file_that_another_program_holds_is_rejected_and_the_rest_are_read()
    {
        using var folder = new TempFolder();
        string held = folder.Write("a.csv", Table);
        using var holder = new FileStream(held, FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        var run = await Run.Async("table", held, folder.Write("b.csv", Table), "--at-ages", "0");
        Assert.EndsWith("a.csv: rejected", run.Said("UNREADABLE_FILE"));
        Assert.Equal((1, "b"), (run.Code, Assert.Single(Csv.Parse(run.Output))["population"]));
    }

    [Fact]
    public async Task A_sheet_that_is_cut_off_gives_none_of_its_rows()
    {
        var run = await Given.BytesAsync("table", Workbook("visible", Sheet[..^30]));
        Assert.Equal("a.csv: rejected", run.Said("DAMAGED_WORKBOOK"));
        Assert.Equal((1, ""), (run.Code, run.Output));
    }

    [Fact]
    public async Task A_hidden_sheet_is_read_and_named()
    {
        var hidden = await Given.BytesAsync("table", Workbook("hidden", Sheet));
        var visible = await Given.BytesAsync("table", Workbook("visible", Sheet));
        Assert.Equal("a.csv[Table]: note", hidden.Said("HIDDEN_SHEET"));
        Assert.Null(visible.Said("HIDDEN_SHEET"));
        Assert.Equal(1, hidden.Rows[0].Number("ex"), 12);
        Assert.Equal(1, visible.Rows[0].Number("ex"), 12);
    }

    [Fact]
    public async Task Json_that_is_cut_off_gives_none_of_its_values()
    {
        string json = """
            {"version":"2.0","class":"dataset","label":"lx","id":["age"],"size":[3],
            "dimension":{"age":{"category":{"index":["0","1","2"]}}},"value":[100,50,0]}
            """;
        var cut = await Given.TextAsync("table", json[..^5]);
        Assert.Equal("a.csv: rejected", cut.Said("DAMAGED_FILE"));
        Assert.Equal((1, ""), (cut.Code, cut.Output));
        Assert.Equal(1, (await Given.TextAsync("table", json)).Rows[0].Number("ex"), 12);
    }

    [Fact]
    public async Task Prose_is_passed_over_and_is_no_failure_beside_a_table()
    {
        var run = await Given.TextAsync("table", "Dear reader,\nthere is no table here.\n", Table);
        Assert.Equal("a.csv: note", run.Said("NOT_A_LIFE_TABLE"));
        Assert.Equal(1, run.Rows[0].Number("ex"), 12);
    }

    [Fact]
    public async Task An_encoding_that_was_guessed_is_named_at_the_first_line_that_needs_it()
    {
        byte[] text = Encoding.Latin1.GetBytes("population,age,lx\nZürich,0,100\nZürich,1,50\nZürich,2,0\n");
        var guessed = await Given.BytesAsync("table", text);
        var told = await Given.BytesAsync("table --encoding windows-1252", text);
        Assert.Equal("a.csv:2: note", guessed.Said("ENCODING_ASSUMED"));
        Assert.Null(told.Said("ENCODING_ASSUMED"));
        Assert.Equal(("Zürich", "Zürich"), (guessed.Rows[0]["population"], told.Rows[0]["population"]));
    }

    [Fact]
    public async Task An_HMD_year_that_stops_before_its_open_group_is_rejected_and_the_next_is_read()
    {
        string fifty = string.Concat(HmdText.Rows(1900).Split('\n').Take(50).Select(row => row + "\n"));
        var run = await Given.TextAsync(
            "table --at-ages 0",
            HmdText.Title + HmdText.Header + fifty + HmdText.Rows(1901)
        );

        // Three lines stand above the rows.
        Assert.Equal("a.csv:53: rejected", run.Said("MISSING_AGES"));
        Assert.Equal((1, "1901"), (run.Code, Assert.Single(Csv.Parse(run.Output))["year"]));
    }

    private static byte[] Workbook(string state, string sheet) =>
        HmdText.Zip(
            (
                "xl/workbook.xml",
                $"<workbook xmlns:r=\"r\"><sheets><sheet name=\"Table\" state=\"{state}\" r:id=\"a\"/></sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id=\"a\" Target=\"sheet.xml\"/></Relationships>"
            ),
            ("xl/sheet.xml", sheet)
        );
}
