namespace LifeGrpc.Formats.Tests;

/// <summary>A workbook is read as it is seen.</summary>
public class WorkbookCellTests
{
    private const string Raised = "<r><rPr><vertAlign val=\"superscript\"/></rPr><t>1</t></r>";

    [Fact]
    public void A_merged_label_is_in_every_row_that_it_spans()
    {
        string rows =
            Row(Text("group"), Text("lifespan"))
            + Row(Text("fed"), Number(10))
            + Row("<c/>", Number(30))
            + Row(Text("starved"), Number(4))
            + Row("<c/>", Number(8));

        var read = Xlsx(rows, "<mergeCells><mergeCell ref=\"A2:A3\"/><mergeCell ref=\"A4:A5\"/></mergeCells>");

        Assert.Equal([20, 6], read.Tables.Select(named => named.Table.ExpectancyAt(0).Value));
    }

    [Fact]
    public void OpenDocument_has_merged_labels_and_footnotes_too()
    {
        const string Content = """
            <document><style name="T1"><text-properties text-position="super 58%"/></style><table name="a">
            <table-row><table-cell><p>group</p></table-cell><table-cell><p>lifespan</p></table-cell></table-row>
            <table-row><table-cell number-rows-spanned="2"><p>fed</p></table-cell><table-cell value="12"/></table-row>
            <table-row><covered-table-cell/><table-cell><p>30<span style-name="T1">1</span></p></table-cell></table-row>
            </table></document>
            """;

        Assert.Equal(
            21,
            Read.Bytes(HmdText.Zip(("mimetype", ""), ("content.xml", Content))).Table.ExpectancyAt(0).Value,
            1e-9
        );
    }

    [Fact]
    public void A_footnote_is_no_digit()
    {
        string Rows(string number) =>
            Row(Text("lifespan"))
            + Row(Number(2))
            + Row($"<c t=\"inlineStr\"><is><r><t>{number}</t></r>{Raised}</is></c>");

        Assert.Equal(50, Xlsx(Rows("98")).Table.ExpectancyAt(0).Value, 1e-9);
        Xlsx(Rows("10")).Rejection("BAD_NUMBER");
    }

    // Day 46 is 15 February 1900, and day 61 is 1 March.
    [Theory]
    [InlineData(46, 400, 353)]
    [InlineData(40_000.25, 40_001.75, 1.5)]
    public void Dates_keep_their_year_1900_and_their_time_of_day(double born, double died, double days)
    {
        var read = Xlsx(Row(Text("birth"), Text("exit")) + Row(Date(born), Date(died)));

        Assert.Equal(days / 365.25, read.Table.ExpectancyAt(0).Value, 1e-9);
    }

    [Fact]
    public void A_death_in_1900_is_no_age() =>
        Assert.Equal(
            (365 + 45) / 365.25,
            Xlsx(Row(Text("birth"), Text("exit")) + Row(Text("1899-01-01"), Date(46))).Table.ExpectancyAt(0).Value,
            1e-9
        );

    [Fact]
    public void Formulas_without_values_are_named_as_the_cause()
    {
        const string Formula = "<c><f>A1+1</f></c>";

        var refusal = Xlsx(Row(Text("age"), Text("lx")) + Row(Number(0), Formula) + Row(Formula, Formula))
            .Rejection("BAD_NUMBER");

        Assert.Contains("saved without its value", refusal.Message);
    }

    private static string Text(string text) => $"<c t=\"inlineStr\"><is><t>{text}</t></is></c>";

    private static string Number(double number) => $"<c><v>{number}</v></c>";

    private static string Date(double day) => $"<c s=\"1\"><v>{day}</v></c>";

    private static string Row(params string[] cells) => $"<row>{string.Concat(cells)}</row>";

    private static Read Xlsx(string rows, string after = "") =>
        Read.Bytes(
            HmdText.Zip(
                ("xl/workbook.xml", "<workbook><sheets><sheet name=\"Sheet1\" id=\"a\"/></sheets></workbook>"),
                (
                    "xl/_rels/workbook.xml.rels",
                    "<Relationships><Relationship Id=\"a\" Target=\"sheet.xml\"/></Relationships>"
                ),
                (
                    "xl/styles.xml",
                    "<styleSheet><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"22\"/></cellXfs></styleSheet>"
                ),
                ("xl/sheet.xml", $"<worksheet><sheetData>{rows}</sheetData>{after}</worksheet>")
            )
        );
}
