using System.Text;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats.Tests;

/// <summary>Past its first rows, a long file is read from bytes, and a larger one on two threads. Neither may show.</summary>
public class BulkRowsTests
{
    private const string Header = "country,year,age,mx,qx,ax,lx,dx,Lx,Tx,ex";

    // More rows than the layout is decided on.
    private static readonly string[] Short = Lines(tables: 40);

    // Enough for the sheet to be let go in many parts.
    private static readonly string[] Long = Lines(tables: 900);

    public static TheoryData<string> Forms =>
        [
            "plain",
            "crlf",
            "quoted",
            "comma decimals",
            "tabs",
            "long numbers",
            "spaces",
            "accents",
            "by age",
            "no ending",
        ];

    [Theory]
    [MemberData(nameof(Forms))]
    public void Each_way_of_writing_reads_as_the_plain_reader_has_it(string form)
    {
        var read = AssertSame(Encoding.UTF8.GetBytes(Written(Short, form)));
        Assert.Equal(40, read.Clean().Tables.Length);
        Assert.Equal(HmdText.Printed(1939, 0).Expectancy, read.Tables[^1].Table.ExpectancyAt(0).Value, 1e-9);
    }

    [Fact]
    public void A_file_that_takes_two_threads_reads_the_same_gzipped_or_not()
    {
        string text = Written(Long, "plain");
        var read = AssertSame(Encoding.UTF8.GetBytes(text)).Clean();
        Assert.Equal(Outcome(read), Outcome(AssertSame(HmdText.Gzip(text))));
        Assert.Equal(
            Enumerable.Range(0, 900).Select(table => (double?)HmdText.Printed(1900 + table % 50, 0).Expectancy),
            read.Tables.Select(named => named.Table.ExpectancyAt(0))
        );
    }

    [Fact]
    public void A_pooled_file_that_takes_two_threads_reads_the_same()
    {
        string[] tables = [.. Enumerable.Range(1900, 50).Select(year => HmdText.Rows(year, "@ "))];
        string rows = string.Concat(Enumerable.Range(0, 900).Select(i => tables[i % 50].Replace("@", $"P{i / 50}")));
        var read = Read.Text($"{HmdText.Title}PopName {HmdText.Header}{rows}").Clean();
        Assert.Equal(
            Enumerable
                .Range(0, 900)
                .Select(i => ($"P{i / 50}", (double?)HmdText.Printed(1900 + i % 50, 40).Expectancy)),
            read.Tables.Select(named => (named.Id.Population, named.Table.ExpectancyAt(40)))
        );
    }

    [Fact]
    public void Damage_to_a_late_row_reads_as_the_plain_reader_has_it()
    {
        var random = new Random(1);
        string[] insertions =
        [
            "\"",
            "\n",
            "\r",
            ",",
            "-",
            ".",
            " ",
            "0",
            "e9",
            "x",
            "+",
            "é",
            "\0",
            "\n\n",
            "NA",
            "\t",
        ];
        for (int i = 0; i < 80; i++)
        {
            string[] lines = [.. Short];
            int row = random.Next(3500, lines.Length);
            int at = random.Next(lines[row].Length);
            int removed = random.Next(Math.Min(6, lines[row].Length - at));
            lines[row] = lines[row].Remove(at, removed).Insert(at, insertions[i % insertions.Length]);
            AssertSame(Encoding.UTF8.GetBytes(Written(lines, "plain")));
        }
    }

    [Fact]
    public void Lx_and_lx_are_two_measures_where_each_row_names_its_own()
    {
        string[] names = Header.Split(',');
        var rows =
            from column in Enumerable.Range(3, 8)
            from cells in Short.Take(222).Select(line => line.Split(','))
            select $"{names[column]},{cells[1]},{cells[2]},{cells[column]}\n";
        var read = Read.Text("measure,year,age,value\n" + string.Concat(rows)).Clean();
        Assert.Equal(HmdText.Printed(1901, 60).Survivors, read.Tables[1].Table.Survivors[60]);
    }

    private static Read AssertSame(byte[] bytes)
    {
        var fast = Read.Bytes(bytes);
        Assert.Equal(Outcome(Read.Bytes(bytes, options: new() { PlainReader = true })), Outcome(fast));
        return fast;
    }

    private static string[] Outcome(Read read) =>
        [
            .. read.Notices.Select(notice => $"{notice.Line} {notice.Reason} {notice.Message}"),
            .. read.Tables.Select(named =>
                $"{named.Id.Population} {named.Id.Years} {named.Table.Rounding} {named.Table.Rows.Aggregate(0, HashCode.Combine)}"
            ),
        ];

    private static string[] Lines(int tables)
    {
        string[][] years =
        [
            .. Enumerable
                .Range(1900, 50)
                .Select(year =>
                    HmdText.Rows(year).Split('\n')[..^1].Select(line => Regex.Replace(line, " +", ",")).ToArray()
                ),
        ];
        return [.. Enumerable.Range(0, tables).SelectMany(i => years[i % 50].Select(line => $"Land {i / 50}{line}"))];
    }

    private static string Written(string[] lines, string form)
    {
        if (form == "by age")
        {
            lines = [.. lines.OrderBy(line => int.Parse(line.Split(',')[2].TrimEnd('+'), null))];
        }

        string text = $"{Header}\n{string.Join('\n', lines)}\n";
        return form switch
        {
            "crlf" => text.Replace("\n", "\r\n"),
            "quoted" => Regex.Replace(text, "[^,\n]+", "\"$0\"").Replace("Land", "Land,"),
            "comma decimals" => text.Replace(',', ';').Replace('.', ','),
            "tabs" => text.Replace(',', '\t'),
            "long numbers" => Regex.Replace(text, @"(?<=,)\d{7}(?=,)", "000000000000$0"),
            "spaces" => text.Replace(",", " , "),
            "accents" => text.Replace("Land", "Île"),
            "no ending" => text[..^1],
            _ => text,
        };
    }
}
