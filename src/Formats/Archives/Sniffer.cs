using System.Text;

namespace LifeGrpc.Formats;

internal enum Content
{
    Empty,
    Zip,
    Gzip,
    Workbook,
    WebPage,
    Binary,
    Text,
    Utf16LittleEndian,
    Utf16BigEndian,
}

/// <summary>Tells what a file is from its first bytes.</summary>
internal static class Sniffer
{
    private static readonly string[] WebPageStarts =
    [
        "<!doctype html",
        "<html",
        "<head",
        "<body",
        "<!--",
        "<meta",
        "<script",
    ];

    public static Content Of(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0x50, 0x4B, 3, 4, ..] or [0x50, 0x4B, 5, 6, ..] => Content.Zip,
            [0x1F, 0x8B, ..] => Content.Gzip,
            [0xD0, 0xCF, 0x11, 0xE0, ..]
            or [0x09, 0x00 or 0x02 or 0x04 or 0x08, <= 0x10, 0x00, ..] when !IsUtf16(head, 1) => Content.Workbook,
            [0x25, 0x50, 0x44, 0x46, ..] => Content.Binary,
            [0xFF, 0xFE, ..] => Content.Utf16LittleEndian,
            [0xFE, 0xFF, ..] => Content.Utf16BigEndian,
            _ when IsUtf16(head, 1) => Content.Utf16LittleEndian,
            _ when IsUtf16(head, 0) => Content.Utf16BigEndian,
            _ => OfText(head.StartsWith(Encoding.UTF8.Preamble) ? head[3..] : head),
        };

    // Digits and Latin letters in UTF-16 have a zero on one side only.
    private static bool IsUtf16(ReadOnlySpan<byte> head, int zeroSide)
    {
        int matching = 0;
        int pairs = Math.Min(head.Length / 2, 256);
        for (int i = 0; i < pairs; i++)
        {
            matching += head[2 * i + zeroSide] == 0 && head[2 * i + 1 - zeroSide] >= '\t' ? 1 : 0;
        }

        return matching > 0.6 * pairs;
    }

    private static Content OfText(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> start = head[Ascii.Trim(head)];
        if (start.IsEmpty && head.Length < 4000)
        {
            return Content.Empty;
        }

        if (
            start is [(byte)'<', ..]
            && Encoding.Latin1.GetString(start) is var text
            && (
                WebPageStarts.Any(tag => text.StartsWith(tag, StringComparison.OrdinalIgnoreCase))
                || text.Contains("<html", StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            return Content.WebPage;
        }

        int controls = 0;
        foreach (byte value in head)
        {
            controls += value < '\t' ? 1 : 0;
        }

        return controls > 4 + head.Length / 100 ? Content.Binary : Content.Text;
    }
}
