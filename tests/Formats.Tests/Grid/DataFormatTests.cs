using System.IO.Compression;
using System.Text;

namespace LifeGrpc.Formats.Tests;

/// <summary>One table, with q of 0.2, 0.5 and 1 and so an e(0) of 1.7, in each format that is not plain text.</summary>
public class DataFormatTests
{
    private const string Soa =
        """<?xml version="1.0"?><XTbML><ContentClassification><TableName>T</TableName></ContentClassification><Table><MetaData><AxisDef id="Age"/></MetaData><Values><Axis><Y t="0">0.2</Y><Y t="1">0.5</Y><Y t="2">1</Y></Axis></Values></Table></XTbML>""";

    private const string Eurostat =
        """{"version":"2.0","class":"dataset","id":["indic_de","age"],"size":[1,3],"dimension":{"indic_de":{"category":{"index":{"PROBDEATH":0},"label":{"PROBDEATH":"Probability of dying between exact ages (qx)"}}},"age":{"category":{"index":{"Y_LT1":0,"Y1":1,"Y2":2},"label":{"Y_LT1":"Less than 1 year","Y1":"1 year","Y2":"2 years"}}}},"value":{"0":0.2,"1":0.5,"2":1}}""";

    private static readonly string[][] Cells =
    [
        ["age", "qx"],
        ["0", "0.2"],
        ["1", "0.5"],
        ["2", "1"],
    ];

    private static readonly Dictionary<string, byte[]> Forms = new()
    {
        ["XTbML"] = Encoding.UTF8.GetBytes(Soa),
        ["JSON-stat"] = Encoding.UTF8.GetBytes(Eurostat),
        ["ods"] = Zip(("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), ("content.xml", Ods())),
        ["rds"] = File.ReadAllBytes(Files.Case("frame.rds")),
        ["RData with functions"] = File.ReadAllBytes(Files.Case("workspace.RData")),
        ["rda with xz"] = File.ReadAllBytes(Files.Case("frame-xz.rda")),
        ["rda with bzip2"] = File.ReadAllBytes(Files.Case("frame-bzip2.rda")),
    };

    public static TheoryData<string> Names => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_table_is_read(string form) =>
        Assert.Equal(1.7, Read.Bytes(Forms[form]).Table.Rows[0].Expectancy.Value, 12);

    [Theory]
    [MemberData(nameof(Names))]
    public Task Damage_ends_in_a_table_or_a_named_refusal(string form) =>
        Mutation.SurvivesAsync(seed: 7, times: form.StartsWith("rda") ? 60 : 400, Forms[form]);

    [Fact]
    public void Entities_are_refused_under_a_limit() =>
        AssertLimit("MaxXmlEntities", Soa.Replace("<XTbML>", """<!DOCTYPE a [<!ENTITY b "c">]><XTbML>"""));

    [Fact]
    public void Deep_nesting_is_refused_under_a_limit()
    {
        AssertLimit("MaxNesting", Soa.Replace("<Axis>", string.Concat(Enumerable.Repeat("<Axis>", 500))));
        Assert.Contains(
            "nested too deeply",
            Read.Text(Eurostat.Replace("[1,3]", new string('[', 500))).Rejection("DAMAGED_FILE").Message
        );
    }

    [Fact]
    public void A_declared_size_is_refused_before_it_is_allocated()
    {
        byte[] huge = [.. Forms["rds"][..14], 0, 0, 0, 14, 0x7F, 0xFF, 0xFF, 0xFF];
        Assert.Contains("MaxWorkbookBytes", Read.Bytes(huge).Rejection("LIMIT_EXCEEDED").Message);
    }

    [Fact]
    public void A_format_that_is_not_read_is_named() =>
        Assert.Contains("PDF", Read.Bytes([.. "%PDF-1.4\n"u8, 0, 1, 2]).Rejection("UNSUPPORTED_FORMAT").Message);

    private static void AssertLimit(string limit, string text) =>
        Assert.Contains(limit, Read.Text(text).Rejection("LIMIT_EXCEEDED").Message);

    private static string Ods()
    {
        var rows = Cells.Select(row =>
            $"<t:table-row>{string.Concat(row.Select(cell => $"<t:table-cell><p>{cell}</p></t:table-cell>"))}<t:table-cell t:number-columns-repeated=\"16000\"/></t:table-row>"
        );
        return $"""<d xmlns:t="urn:t"><t:table t:name="S">{string.Concat(rows)}<t:table-row t:number-rows-repeated="1048000"><t:table-cell/></t:table-row></t:table></d>""";
    }

    private static byte[] Zip(params (string Name, string Text)[] entries)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in entries)
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }
}
