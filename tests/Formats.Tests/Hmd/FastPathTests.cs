using System.Globalization;
using System.IO.Compression;
using System.Runtime.Intrinsics;
using System.Text;

namespace LifeGrpc.Formats.Tests;

public class FastPathTests
{
    [Fact]
    public void Short_decimals_have_the_bits_that_the_general_routine_gives_and_nothing_else_passes()
    {
        var random = new Random(1);
        for (int i = 0; i < 300_000; i++)
        {
            var text = new string(
                random.GetItems<char>(i % 2 == 0 ? "0123456789." : "0123456789.-/:e\u00b9", random.Next(1, 9))
            );
            bool read = ShortDecimal.TryParse(
                BitConverter.ToUInt64(Encoding.Latin1.GetBytes(text.PadLeft(8, '7'))),
                text.Length,
                out double value,
                out _
            );
            bool valid = double.TryParse(
                text,
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out double expected
            );
            Assert.Equal(valid || text == ".", read);
            Assert.True(
                !valid || BitConverter.DoubleToInt64Bits(expected) == BitConverter.DoubleToInt64Bits(value),
                text
            );
        }
    }

    [Fact]
    public void Pairs_of_decimals_have_the_bits_and_places_of_each_alone()
    {
        var random = new Random(2);
        string Text() => new(random.GetItems<char>("01234567890123456789..-/:e\u00b9", random.Next(1, 9)));
        static ulong Word(string text) => BitConverter.ToUInt64(Encoding.Latin1.GetBytes(text.PadLeft(8, '.')));
        static ulong Kept(string text) => ulong.MaxValue << (64 - 8 * text.Length);
        static bool IsPlain(string text) => System.Text.RegularExpressions.Regex.IsMatch(text, @"^[0-9]+\.?[0-9]*$");
        static int Places(string text) => text.Contains('.') ? text.Length - text.IndexOf('.') - 1 : 0;
        for (int i = 0; i < 100_000; i++)
        {
            string[] texts = [Text(), Text()];
            bool read = ShortDecimal.TryParsePair(
                Vector128.Create(Word(texts[0]), Word(texts[1])),
                Vector128.Create(Kept(texts[0]), Kept(texts[1])),
                out var values,
                out var decimals
            );
            Assert.Equal(texts.All(IsPlain), read);
            if (read)
            {
                Assert.Equal(
                    texts.Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
                    [values[0], values[1]]
                );
                Assert.Equal((Places(texts[0]), Places(texts[1])), decimals);
            }
        }
    }

    [Fact]
    public void Any_change_to_one_byte_of_a_row_reads_the_same_with_and_without_its_shape()
    {
        // A trailing space on the first row gives the others another length, and so no shape.
        var lines = (HmdText.Header + HmdText.Rows(1900)).Split('\n');
        string original = lines[31];
        string Outcome(string ending) =>
            Read.Text(string.Join('\n', lines.Select((line, i) => i == 1 ? line + ending : line))) is var read
                ? string.Join(
                    '|',
                    read.Notices.Select(notice => $"{notice.Line}{notice.Message}")
                        .Concat(read.Tables.Select(named => $"{named.Table.Rows[30]}"))
                )
                : null;
        for (int at = 0; at < original.Length; at++)
        {
            foreach (char change in " 07.-+/:x\t")
            {
                lines[31] = original[..at] + change + original[(at + 1)..];
                Assert.Equal(Outcome(" "), Outcome(""));
            }
        }
    }

    [Fact]
    public void A_row_out_of_shape_at_any_age_leaves_runs_of_every_length_that_read_the_same()
    {
        var lines = HmdText.Rows(1900).Split('\n');
        var expected = Read.Text(HmdText.Header + string.Join('\n', lines)).Tables.Single().Table.Rows;
        for (int odd = 0; odd < 111; odd++)
        {
            var text = string.Join('\n', lines.Select((line, i) => i == odd ? line + " " : line));
            Assert.Equal(expected, Read.Text(HmdText.Header + text).Tables.Single().Table.Rows);
        }
    }

    [Fact]
    public void Every_number_in_the_archive_has_the_bits_that_the_general_routine_gives()
    {
        using var zip = ZipFile.OpenRead(Files.Archive);
        var context = new ReadContext(new() { Combining = new() }, default);
        long compared = 0;
        foreach (var entry in zip.Entries)
        {
            var text = new StreamReader(entry.Open()).ReadToEnd();
            var printed = text.Split('\n')
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .ToArray();
            var header = HmdHeader.Find(Encoding.UTF8.GetBytes(text), entry.FullName);
            if (header.Statistic == HmdStatistic.Other)
            {
                continue;
            }

            Measure[] measures =
            [
                .. Enum.GetValues<Measure>().Take(header.Statistic == HmdStatistic.LifeTable ? 8 : 3),
            ];
            using var lines = new LineReader(new MemoryStream(Encoding.UTF8.GetBytes(text)), context);
            var rows = new HmdRows(header, lines, measures, context);
            while (rows.Next())
            {
                for (int row = 0; row < rows.Draft.Count; row++)
                {
                    foreach (var measure in measures)
                    {
                        var field = printed[rows.Draft.Lines[row] - 1][^(measures.Length - (int)measure)];
                        double read = rows.Draft[measure].Span[row];
                        Assert.True(
                            field == "."
                                ? double.IsNaN(read)
                                : BitConverter.DoubleToInt64Bits(double.Parse(field, CultureInfo.InvariantCulture))
                                    == BitConverter.DoubleToInt64Bits(read),
                            field
                        );
                        compared++;
                    }
                }
            }
        }

        Assert.True(compared > 11_358 * 111 * 8);
    }

    [Theory]
    [InlineData("FRATNP.fltper_1x1.txt")]
    [InlineData("FRACNP-2017.fltper_1x1.txt")]
    [InlineData("USA-2015.fltper_5x1.txt")]
    public void The_general_reader_gives_the_same_tables(string file)
    {
        Read fast = Read.Of(LifeTableReader.Read(Files.Data($"hmd/{file}"))).Clean(),
            plain = Read.Of(LifeTableReader.Read(Files.Data($"hmd/{file}"), new() { PlainReader = true })).Clean();
        Assert.Equal(
            fast.Tables.Select(named => named.Id with { Keys = null }),
            plain.Tables.Select(named => named.Id with { Keys = null })
        );
        Assert.Equal(
            fast.Tables.SelectMany(named => named.Table.Rows),
            plain.Tables.SelectMany(named => named.Table.Rows)
        );
    }
}
