using System.Text;

namespace LifeGrpc.Formats.Tests;

/// <summary>Each step of the reader alone, on a table whose columns follow from Gompertz's law.</summary>
public class StepTests
{
    private static readonly string[] Symbols = ["lx", "qx", "dx", "Lx", "Tx", "ex"];

    [Theory]
    [InlineData("windows-1251", "возраст;число доживающих;Республика Татарстан, мужчины и женщины")]
    [InlineData("windows-1250", "věk;počet dožívajících;Úmrtnostní tabulky, ženy, Středočeský kraj")]
    [InlineData("shift_jis", "年齢;生存数;簡易生命表の平均余命について")]
    [InlineData("gb18030", "年龄;尚存人数;中国人口生命表和死亡概率")]
    [InlineData("euc-kr", "연령;생존자;완전생명표 기대여명 사망확률")]
    public void Decoding_finds_the_legacy_encoding(string encoding, string text) =>
        Assert.Equal(
            text,
            Read.Bytes(TextDecoder.Named(encoding).GetBytes($"country\tage\tlx\n{text}\t0\t100\n{text}\t1\t0\n"))
                .Tables.Single()
                .Id.Population
        );

    [Fact]
    public void A_stray_byte_in_utf8_is_refused_at_its_line()
    {
        byte[] bytes = [.. "country,age,lx\nKöln,0,100\nKöln,1,50\nKöln,2,0\nnote "u8, 0xA9, .. "\n"u8];
        Assert.Equal(5, Read.Bytes(bytes).Rejection("DAMAGED_FILE").Line);
    }

    [Theory]
    [InlineData(1252, "Año")]
    [InlineData(1252, "Île-de-France")]
    [InlineData(1252, "Città")]
    [InlineData(1252, "São Paulo")]
    [InlineData(1252, "Município de Bragança, Açores")]
    [InlineData(1252, "Østfold–Viken")]
    [InlineData(1250, "Ústí nad Labem, Děčín")]
    [InlineData(1251, "Московская область")]
    public void A_spreadsheets_code_page_is_found(int codePage, string name)
    {
        string text = $"country;age;lx\n{name};0;100\n{name};1;50\n{name};2;0\n";
        byte[] bytes = System.Text.CodePagesEncodingProvider.Instance.GetEncoding(codePage).GetBytes(text);

        Assert.Equal(name, Read.Bytes(bytes).Tables.Single().Id.Population);
    }

    [Fact]
    public void Reshaping_makes_the_same_series_of_any_layout()
    {
        string[] layouts =
        [
            "year,age,v\n2018,0,9\n2018,1,8\n2018,2,7\n2018,3,6\n2019,0,5\n2019,1,4\n2019,2,3\n2019,3,2\n",
            "age,2018,2019\n0,9,5\n1,8,4\n2,7,3\n3,6,2\n",
            "year,0,1,2,3\n2018,9,8,7,6\n2019,5,4,3,2\n",
            "2018\nage,v\n0,9\n1,8\n2,7\n3,6\n\n2019\nage,v\n0,5\n1,4\n2,3\n3,2\n",
        ];
        foreach (string layout in layouts)
        {
            var series = Strips(layout).SelectMany(strip => Candidate.Of(Series.Of(strip, [])));
            Assert.Equal([9, 8, 7, 6, 5, 4, 3, 2], series.SelectMany(one => one.Values));
        }
    }

    [Fact]
    public void Roles_come_from_the_numbers_whatever_the_headers_say()
    {
        var random = new Random(3);
        for (int draw = 0; draw < 30; draw++)
        {
            string[] order = [.. Symbols.OrderBy(_ => random.Next())];
            string[] headers =
                draw % 2 == 0 ? [.. order.Select((_, i) => $"v{(char)('a' + i)}")] : [.. order.Select(_ => "")];
            var panel = Series.Of(Strips(Gompertz(order, headers, 0.08 + 0.001 * draw)).Single(), []);
            var plan = Identifier
                .Of(panel, [], new ReadContext(new(), default).Mapping, mayBeHuman: true, wantsCounts: false)
                .Guess();
            Assert.Equal(order, plan.Candidates.Select(candidate => plan.SenseOf(candidate)?.Role.Symbol()));
        }
    }

    [Theory]
    [InlineData("Frauen", Sex.Female)]
    [InlineData("Hombres", Sex.Male)]
    [InlineData("женщины", Sex.Female)]
    [InlineData("男", Sex.Male)]
    [InlineData("여자", Sex.Female)]
    public void Naming_knows_the_sexes_and_joins_spellings(string word, Sex sex)
    {
        string text = $"country,k,age,lx\nNord Est,{word},0,100\nNORD EST,{word},1,50\nnord  est,{word},2,0\n";
        var id = Read.Text(text).Tables.Single().Id;
        Assert.Equal(("Nord Est", sex), (id.Population, id.Sex));
    }

    [Fact]
    public void A_column_that_could_be_a_table_never_vanishes()
    {
        var read = Read.Text(
            Gompertz(["lx", "ex", "qx"], ["lx", "ex", "qx"], 0.09) + "\n\n" + "a,b\n7,3\n2,9\n5,1\n4,4\n"
        );
        Assert.Contains(read.Notices, notice => notice is { Reason: "LINE_IGNORED", Severity: Severity.Warning });
    }

    private static List<Strip> Strips(string text)
    {
        Row[] rows =
        [
            .. text.Split('\n').Select((line, i) => new Row(i + 1, [.. line.Split(',').Select(Cell.OfText)], true)),
        ];
        using var ahead = new Lookahead<Row>(rows);
        return
        [
            .. new Reshaper(new(null, rows), new(0, new(), []), new(new(), default))
                .Read(ahead)
                .SelectMany(batch => batch.Strips),
        ];
    }

    private static string Gompertz(string[] order, string[] headers, double slope)
    {
        double L(int x) => 1e5 * Math.Exp(-0.0001 / slope * (Math.Exp(slope * x) - 1));
        double Lived(int x) => (L(x) + L(x + 1)) / 2;
        double Above(int x) => Enumerable.Range(x, 130 - x).Sum(Lived);
        var text = new StringBuilder($"age,{string.Join(',', headers)}\n");
        for (int x = 0; x <= 85; x++)
        {
            string[] cells =
            [
                $"{L(x):F0}",
                $"{1 - L(x + 1) / L(x):F5}",
                $"{L(x) - L(x + 1):F0}",
                $"{Lived(x):F0}",
                $"{Above(x):F0}",
                $"{Above(x) / L(x):F2}",
            ];
            text.Append(x)
                .Append(',')
                .AppendJoin(',', order.Select(symbol => cells[Array.IndexOf(Symbols, symbol)]))
                .Append('\n');
        }

        return text.ToString();
    }
}
