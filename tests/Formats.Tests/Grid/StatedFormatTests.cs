using System.IO.Compression;
using System.Text;

namespace LifeGrpc.Formats.Tests;

/// <summary>What XTbML, JSON-stat and ods state. With q of 0.2, 0.5 and 1, e is 0.5 + 0.8 + 0.4 = 1.7.</summary>
public class StatedFormatTests
{
    private const string Ages = """ "age":{"category":{"index":["0","1","2"]}} """;

    [Theory]
    [InlineData(78, 1, "0.2 0.5 1")]
    [InlineData(57, 0, "1000 800 400 0")]
    public void XTbML_states_its_roles(int code, int firstAge, string values)
    {
        var read = Read.Text(Soa(code, Part("Minimum Age: 1", firstAge, values)), options: new() { Strict = true });
        Assert.Equal(1.7, read.Table.Rows[0].Expectancy.Value, 12);
    }

    [Fact]
    public void The_parts_of_a_table_are_joined()
    {
        string parts = Part("Ages 0 to 1", 0, "0.2 0.5") + Part("Ages 2 to 2", 2, "1");
        Assert.Equal(1.7, Read.Text(Soa(84, parts)).Table.Rows[0].Expectancy.Value, 12);
    }

    [Theory]
    [InlineData(50, "T", "'Content 50'")]
    [InlineData(83, "Adjustment Factors", "factors")]
    [InlineData(83, "Monthly Mortality Rates", "less than a year")]
    public void Other_content_is_refused_by_name(int code, string description, string said)
    {
        var read = Read.Text(Soa(code, Part(description, 0, "0.2 0.5 1")));
        Assert.Contains(said, read.Rejection("UNSUPPORTED_FORMAT").Message);
    }

    [Fact]
    public void Every_dataset_of_a_bundle_is_read()
    {
        static string Dataset(string sex) =>
            $$""" "{{sex}}":{"label":"Probability of dying (qx), {{sex}}","dimension":{"id":["age"],{{Ages}} },"value":[0.2,0.5,1]} """;
        var read = Read.Text($"{{{Dataset("females")},{Dataset("males")}}}");
        Assert.Equal([Sex.Female, Sex.Male], read.Tables.Select(table => table.Id.Sex));
    }

    [Theory]
    [InlineData("[0.2,null,1]")]
    [InlineData("""{"2":1,"0":0.2}""")]
    public void A_null_is_an_empty_cell(string values)
    {
        var json = Read.Text($$"""{"label":"qx","id":["age"],"dimension":{ {{Ages}} },"value":{{values}} }""");
        var csv = Read.Text("age,qx\n0,0.2\n1,\n2,1\n");
        Assert.Equal(csv.Problems.Select(notice => notice.Reason), json.Problems.Select(notice => notice.Reason));
    }

    [Fact]
    public void Places_of_one_name_are_kept_apart()
    {
        const string Regions = """ "region":{"category":{"index":["a","b"],"label":{"a":"Vale","b":"Vale"}}} """;
        var read = Read.Text(
            $$"""{"label":"Probability of dying (qx)","id":["age","region"],"dimension":{ {{Ages}},{{Regions}} },"value":[0.2,0.5,0.5,0.5,1,1]}"""
        );
        Assert.Equal([1.7, 1.25], read.Tables.Select(one => Math.Round(one.Table.Rows[0].Expectancy.Value, 9)));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void The_XML_of_Excel_2003_is_named(string name)
    {
        const string Xml =
            """<?xml version="1.0" encoding="utf-16"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>""";
        var encoding = Encoding.GetEncoding(name);
        var read = Read.Bytes([.. encoding.GetPreamble(), .. encoding.GetBytes(Xml)]);
        Assert.Contains("Excel 2003", read.Rejection("UNSUPPORTED_FORMAT").Message);
    }

    [Fact]
    public void A_boolean_of_ods_is_read_by_its_value()
    {
        const string Content =
            """<d><table name="S"><table-row><table-cell><p>age</p></table-cell><table-cell><p>qx</p></table-cell></table-row>ROWS</table></d>""";
        var rows = Enumerable
            .Range(0, 12)
            .Select(age =>
                age == 5
                    ? """<table-row><table-cell value="5"/><table-cell boolean-value="true"><p>WAHR</p></table-cell></table-row>"""
                    : $"""<table-row><table-cell value="{age}"/><table-cell value="0.2"/></table-row>"""
            );
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Add(zip, "mimetype", "application/vnd.oasis.opendocument.spreadsheet");
            Add(zip, "content.xml", Content.Replace("ROWS", string.Concat(rows)));
        }

        Assert.Contains(Read.Bytes(bytes.ToArray()).Notices, notice => notice.Message.Contains("'TRUE'"));
    }

    private static void Add(ZipArchive zip, string name, string text)
    {
        using var entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
        entry.Write(Encoding.UTF8.GetBytes(text));
    }

    private static string Soa(int code, string parts) =>
        $"""<XTbML><ContentType tc="{code}">Content {code}</ContentType><TableName>T</TableName>{parts}</XTbML>""";

    private static string Part(string description, int firstAge, string values)
    {
        var cells = values.Split(' ').Select((value, i) => $"""<Y t="{firstAge + i}">{value}</Y>""");
        return $"""<Table><TableDescription>{description}</TableDescription><AxisDef id="Age"/>{string.Concat(cells)}</Table>""";
    }
}
