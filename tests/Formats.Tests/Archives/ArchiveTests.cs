using System.IO.Compression;
using System.Text;

namespace LifeGrpc.Formats.Tests;

public class ArchiveTests
{
    private static readonly (string, string)[] Entries =
    [
        ("ATL/STATS/fltper_1x1.txt", HmdText.File()),
        (
            "ATL/STATS/Mx_1x1.txt",
            "Atlantis, Death rates (period 1x1), \tLast modified: 23 May 2024;  Methods Protocol: v6 (2017)\n\n  Year Age Female Male Total\n  1751 0 0.2 0.2 0.2\n"
        ),
        ("ATL/DOCS/notes.pdf", "%PDF-1.4"),
        ("ATL/index.html", "<html></html>"),
        ("README.md", "Tables, from 1900 on.\n"),
        ("__MACOSX/._x.txt", ""),
    ];

    [Fact]
    public void A_folder_a_zip_a_zip_in_a_zip_and_a_gzip_give_the_same_tables_whatever_they_are_called()
    {
        using var folder = new TempFolder();
        Array.ForEach(Entries[..^1], entry => folder.Write(entry.Item1, entry.Item2));
        Read[] reads =
        [
            Read.Of(LifeTableReader.Read(folder.Path)),
            Read.Bytes(HmdText.Zip(Entries), "a.txt"),
            Read.Bytes(HmdText.Zip([("inner.dat", HmdText.Zip(Entries))])),
            Read.Bytes(HmdText.Gzip(HmdText.File()), "ATL.fltper_1x1.txt.gz"),
        ];
        Check.All(reads, read => Assert.Empty(read.Notices));
        Check.All(reads, read =>
            Assert.Equal(
                [("ATL", 1900), ("ATL", 1901), ("ATL", 1902)],
                read.Tables.Select(named => (named.Id.Population, named.Id.Years.Value.First))
            )
        );
    }

    [Fact]
    public void A_cut_off_or_altered_archive_is_never_taken_for_whole()
    {
        Read.Bytes(HmdText.Zip(Entries)[..^100]).Rejection("DAMAGED_ARCHIVE");
        Read.Bytes(
                HmdText.Gzip("age,qx\n" + string.Concat(Enumerable.Range(0, 99).Select(age => $"{age},0.0{age}\n")))[
                    ..^9
                ]
            )
            .Rejection("DAMAGED_ARCHIVE");
        var stored = HmdText.Zip([("t.csv", "age,qx\n0,0.25\n1,0.5\n"u8.ToArray())], CompressionLevel.NoCompression);
        stored[stored.AsSpan().IndexOf("0.25"u8) + 2] = (byte)'3';
        Read.Bytes(stored).Rejection("DAMAGED_ARCHIVE");
    }

    [Fact]
    public void A_gzip_of_several_members_is_whole_and_one_cut_anywhere_is_not()
    {
        byte[] first = HmdText.Gzip("age,lx\n0,100\n"),
            second = HmdText.Gzip("1,50\n2,0\n");
        Assert.Equal(3, Read.Bytes([.. first, .. second]).Table.Ages.Length);
        Check.All(Enumerable.Range(2, second.Length - 2), length =>
            Read.Bytes([.. first, .. second[..length]]).Rejection("DAMAGED_ARCHIVE")
        );
    }

    [Fact]
    public void A_failed_download_in_a_folder_is_still_named() =>
        Assert.EndsWith(
            "b.txt",
            Read.Bytes(HmdText.Zip(("a.txt", HmdText.File()), ("b.txt", "<html>"))).Rejection("WEB_PAGE").File
        );

    [Fact]
    public void Tables_come_before_a_long_input_has_been_read()
    {
        var csv =
            "population,year,age,qx\n"
            + string.Concat(Enumerable.Range(0, 250_000).Select(row => $"A,{row / 100},{row % 100},0.1\n"));
        foreach (
            var input in new[] { csv, HmdText.File(100) }.Select(text => new MemoryStream(Encoding.UTF8.GetBytes(text)))
        )
        {
            Assert.NotNull(LifeTableReader.ReadStream(input, "long").OfType<NamedTable>().First());
            Assert.InRange(input.Position, 1, input.Length / 2);
        }

        Assert.Equal(2500, Read.Text(csv).Clean().Tables.Length);
        Read.Text(csv + "A,3,100,0.01\n").Rejection("ROWS_SCATTERED");
    }
}
