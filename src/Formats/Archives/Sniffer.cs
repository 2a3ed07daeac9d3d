using System.Text;

namespace LifeGrpc.Formats;

internal enum Content
{
    Empty,
    Zip,
    Gzip,
    Bzip2,
    Xz,
    RData,
    Xml,
    Json,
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
    private const int NearlyFullHead = 4000; // After so much blank space the file may go on.
    private const int StrayControls = 4; // Text may have these few, and one more in a hundred bytes.

    private static readonly string[] WebPageStarts = ["<!doctype html", "<head", "<body", "<!--", "<meta", "<script"];

    public static Content Of(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0x50, 0x4B, 3, 4, ..] or [0x50, 0x4B, 5, 6, ..] => Content.Zip,
            [0x1F, 0x8B, ..] => Content.Gzip,
            [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..] => Content.Bzip2,
            [0xFD, 0x37, 0x7A, 0x58, 0x5A, 0, ..] => Content.Xz,
            [0x52, 0x44, 0x58, _, 0x0A, ..] or [0x58, 0x0A, 0, 0, 0, 2 or 3, ..] => Content.RData,
            _ when OtherFormat(head) is not null => Content.Binary,
            [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x09, 0x00 or 0x02 or 0x04 or 0x08, <= 0x10, 0x00, ..] => Content.Workbook,

            [0xFF, 0xFE, ..] => Content.Utf16LittleEndian,
            [0xFE, 0xFF, ..] => Content.Utf16BigEndian,
            _ => OfText(head.StartsWith(Encoding.UTF8.Preamble) ? head[3..] : head),
        };

    /// <summary>The name of a format that is known and not read.</summary>
    public static string? OtherFormat(ReadOnlySpan<byte> head) =>
        head switch
        {
            _ when head.StartsWith("%PDF"u8) => "a PDF",
            _ when head.StartsWith("PAR1"u8) => "a Parquet file",
            _ when head.StartsWith("ARROW1"u8) => "an Arrow file",
            _ when head.StartsWith("$FL2"u8) || head.StartsWith("$FL3"u8) => "an SPSS file",
            _ when head.StartsWith("<stata_dta>"u8) || head is [>= 0x6E and <= 0x73, 1 or 2, 1, 0, ..] =>
                "a Stata file",
            _ when head.StartsWith("SQLite format"u8) => "an SQLite database",
            _ when head.StartsWith("Rar!"u8) => "a RAR archive",
            _ when head.StartsWith("RDA2\n"u8) || head.StartsWith("RDA3\n"u8) => "R data saved as text",
            [0x41, 0x0A, 0x32 or 0x33, 0x0A, >= 0x31 and <= 0x33, _, _, _, _, _, 0x0A, ..] => "R data saved as text",
            [0x42, 0x0A, 2 or 3, 0, 0, 0, ..] => "R data saved without XDR",
            _ when head.StartsWith("CHARSET=\""u8) || head.StartsWith("AXIS-VERSION="u8) => "a PC-Axis file",
            _ when head.StartsWith("{\\rtf"u8) => "an RTF document",
            _ when head.Length > 262 && head[257..].StartsWith("ustar"u8) => "a tar archive",
            _ when head.Length > 92 && head[84..].StartsWith("SAS FILE"u8) => "a SAS file",
            [0x37, 0x7A, 0xBC, 0xAF, ..] => "a 7z archive",
            [0x28, 0xB5, 0x2F, 0xFD, ..] => "a Zstandard archive",
            [0x89, 0x50, 0x4E, 0x47, ..] or [0xFF, 0xD8, 0xFF, ..] => "a picture",
            _ => null,
        };

    private static bool IsJson(ReadOnlySpan<byte> start)
    {
        if (start is not [(byte)'{' or (byte)'[', .. var rest])
        {
            return false;
        }

        ReadOnlySpan<byte> inside = rest.TrimStart(" \t\r\n"u8);

        // R prints [[1]] above a list's first table, and that is text.
        int mark = inside.IndexOfAny(",]"u8);
        bool isArrayOfRows = inside is [(byte)'[', ..] && mark >= 0 && inside[mark] == ',';
        return isArrayOfRows || inside is [(byte)'"' or (byte)'{', ..];
    }

    private static Content OfText(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> start = head[Ascii.Trim(head)];
        if (start.IsEmpty && head.Length < NearlyFullHead)
        {
            return Content.Empty;
        }

        string markup = start is [(byte)'<', ..] ? Encoding.Latin1.GetString(start) : "";
        bool startsAsPage = WebPageStarts.Any(tag => markup.StartsWith(tag, StringComparison.OrdinalIgnoreCase));
        if (startsAsPage || markup.Contains("<html", StringComparison.OrdinalIgnoreCase))
        {
            return Content.WebPage;
        }

        if (start.StartsWith("<?xml"u8) || start.StartsWith("<XTbML"u8))
        {
            return Content.Xml;
        }

        if (IsJson(start))
        {
            return Content.Json;
        }

        int controls = 0;
        foreach (byte value in head)
        {
            controls += value < '\t' ? 1 : 0;
        }

        return controls > StrayControls + head.Length / 100 ? Content.Binary : Content.Text;
    }
}
