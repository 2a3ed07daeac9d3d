using System.Text;

namespace LifeGrpc.Formats.Tests;

/// <summary>A table with q of 0.2, 0.5 and 1, and so an e(0) of 1.7, in each shape that JSON gives to rows.</summary>
public class PlainJsonTests
{
    private const string Records = """[{"age":0,"qx":0.2},{"age":1,"qx":0.5},{"age":2,"qx":1}]""";
    private const string Lines = "{\"age\":0,\"qx\":0.2}\r\n\r\n{\"age\":1,\"qx\":0.5}\r\n{\"age\":2,\"qx\":1}";
    private const string Columns = """{"age":[0,1,2],"qx":[0.2,0.5,1]}""";
    private const string Wrapped =
        """{"schema":{"fields":[{"name":"age"},{"name":"qx"}]},"tags":["age"],"data":""" + Records + ""","rows":3}""";

    [Theory]
    [InlineData(Records)]
    [InlineData(Lines)]
    [InlineData(Columns)]
    [InlineData(Wrapped)]
    [InlineData("\uFEFF \n" + Records + "\n")]
    [InlineData("""[{"qx":2e-1,"age":0},{"age":1,"qx":0.5},{"q\u0078":1,"age":2}]""")]
    [InlineData("""[{"age":"0","qx":"0.2"},{"age":"1","qx":"0.5"},{"age":"2","qx":"1"}]""")]
    [InlineData("""[{"age":0,"qx":0.2,"year":null},{"age":1,"qx":0.5},{"age":2,"qx":1,"year":null}]""")]
    public void The_table_is_read(string json) => Assert.Equal(1.7, Read.Text(json).Table.Rows[0].Expectancy.Value, 12);

    [Theory]
    [InlineData(Records)]
    [InlineData(Lines)]
    [InlineData(Columns)]
    [InlineData(Wrapped)]
    public Task Damage_ends_in_a_table_or_a_named_refusal(string json) =>
        Mutation.SurvivesAsync(seed: 7, times: 200, Encoding.UTF8.GetBytes(json));

    [Theory]
    [InlineData(Records)]
    [InlineData(Lines)]
    [InlineData(Columns)]
    [InlineData(Wrapped)]
    public void A_file_that_is_cut_off_gives_no_table(string json)
    {
        var read = Read.Text(json[..^1]);
        Assert.Contains("line", read.Rejection("DAMAGED_FILE").Message);
        Assert.Empty(read.Tables);
    }

    [Theory]
    [InlineData("""[{"age":0,"qx":0.2},{"age":1,"qx":{"f":0.5}}]""", "record 2, 'qx'")]
    [InlineData("{\"age\":0,\"qx\":[0.2]}\n{\"age\":1,\"qx\":[1]}", "record 1, 'qx'")]
    [InlineData("""[{"age":0,"qx":0.2,"qx":0.3}]""", "'qx' twice")]
    [InlineData("""{"age":[0,1],"qx":[0.2,1],"qx":[0.3,1]}""", "'qx' twice")]
    [InlineData("""[{"age":0,"qx":0.2},7]""", "Item 2")]
    [InlineData("[[0,0.2],[1,1]]", "Item 1")]
    [InlineData(Records + Records, "Item 1")]
    [InlineData("""{"columns":["age","qx"],"index":[0,1],"data":[[0,0.2],[1,1]]}""", "'data'")]
    [InlineData("""{"age":{"0":0,"1":1},"qx":{"0":0.2,"1":1}}""", "'age'")]
    public void Another_shape_is_refused_by_its_place(string json, string place) =>
        Assert.Contains(place, Read.Text(json).Rejection("UNSUPPORTED_FORMAT").Message);

    [Fact]
    public void Columns_must_be_equally_long() =>
        Assert.Contains(
            "'age' has 3 values and 'qx' has 2",
            Read.Text("""{"age":[0,1,2],"qx":[0.2,1]}""").Rejection("COLUMN_LENGTHS_DIFFER").Message
        );

    [Fact]
    public void What_stands_beside_the_table_is_named_and_is_a_warning_if_it_may_be_data()
    {
        Assert.Contains(Read.Text(Wrapped).Notices, notice => notice.Message.Contains("'rows'"));
        var read = Read.Text("{\"data\":" + Records + ",\"men\":[1,2,3,4,5,6,7,8,9,10,11,12]}");
        Assert.Contains("'men'", Assert.Single(read.Problems).Message);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_key_that_first_appears_after_megabytes_is_read(bool isOnDisk)
    {
        const int Years = 100;
        string padding = new(' ', 60_000);
        var json = new StringBuilder();
        for (int year = 1901; year <= 1900 + Years; year++)
        {
            string more = year == 1900 + Years ? ",\"sex\":\"male\"" : "";
            json.Append(Lines.Replace("}", $",\"year\":{year}{more}}}")).Append(padding).Append('\n');
        }

        using var folder = new TempFolder();
        var read = isOnDisk
            ? Read.Of(LifeTableReader.Read(folder.Write("late.jsonl", json.ToString())))
            : Read.Text(json.ToString());
        Assert.Equal(Years, read.Tables.Length);
        Check.All(read.Tables, named => Assert.Equal(1.7, named.Table.Rows[0].Expectancy.Value, 12));
        Assert.Equal(2000, Assert.Single(read.Tables, named => named.Id.Sex == Sex.Male).Id.Years.Value.First);
    }

    [Fact]
    public void In_a_folder_only_data_are_spoken_of()
    {
        using var folder = new TempFolder();
        folder.Write("package.json", """{"name":"site","version":"1.0.0","scripts":{"test":"run"}}""");
        folder.Write("flat.json", """{"name":"site","port":8080}""");
        folder.Write("settings.json", "{\"theme\":\"dark\", // not JSON\n}");
        folder.Write("rule.json", """{"fits":[{"ages":[0,5],"weights":[0.5],"population":"A"}]}""");
        Assert.Empty(LifeTableReader.Read(folder.Path));

        folder.Write("nested.json", """[{"age":0,"qx":0.2,"limits":[0.1,0.3]}]""");
        Assert.EndsWith("nested.json", Read.Of(LifeTableReader.Read(folder.Path)).Rejection("UNSUPPORTED_FORMAT").File);
    }
}
