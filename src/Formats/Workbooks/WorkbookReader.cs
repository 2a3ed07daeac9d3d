using System.IO.Compression;
using System.Text;

namespace LifeGrpc.Formats;

/// <summary>Feeds the sheets of a workbook, or anything else with named grids, to the general reader.</summary>
internal static class WorkbookReader
{
    private const int RowsToJudgeBy = 120;
    private const int MostSheetsListed = 50; // More would bury the message.
    private const int SheetsToCompare = 4; // One more than there can be grids by sex.
    private const int MostRowsOfNotes = 5; // A sheet of contents or notes has a few rows of numbers too.

    public static IEnumerable<Reading> Read(InputFile file, Stream stream, ReadContext context)
    {
        byte[] bytes = ReadAll(stream, context);
        using ZipArchive? zip = bytes is [(byte)'P', (byte)'K', ..] ? new(new MemoryStream(bytes)) : null;
        IReadOnlyList<Sheet> sheets = zip switch
        {
            not null when zip.GetEntry("xl/workbook.xml") is not null => new XlsxBook(zip, context).Sheets(),
            not null when zip.GetEntry("content.xml") is { } content => OdsBook.Sheets(content, context),
            _ => XlsBook.Sheets(bytes, context),
        };
        foreach (Reading reading in Read(file, sheets, context))
        {
            yield return reading;
        }
    }

    /// <param name="file">The file.</param>
    /// <param name="sheets">Its grids, whose rows can be gone through more than once.</param>
    /// <param name="context">The options and limits.</param>
    public static IEnumerable<Reading> Read(InputFile file, IReadOnlyList<Sheet> sheets, ReadContext context)
    {
        string[] names = [.. sheets.Select(sheet => sheet.Name!)];
        string[] wanted =
        [
            .. context.Options.Sheets.SelectMany(name =>
                names.Contains(name.Trim(), StringComparer.OrdinalIgnoreCase)
                    ? [name.Trim()]
                    : name.Split(',', StringSplitOptions.TrimEntries)
            ),
        ];
        if (wanted.FirstOrDefault(name => !names.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } absent)
        {
            string message =
                $"There is no sheet {FileFault.Quote(absent)}. The sheets are: {string.Join(", ", names.Take(MostSheetsListed).Select(FileFault.Quote))}.";
            Remedy[] first = [.. names.Take(1).Select(name => new Remedy("sheets", name))];
            return [new Notice(file.Severity, Reasons.SheetNotFound, message, new(file.Name)) { Remedies = first }];
        }

        // A sheet's name tells its tables apart only if other sheets hold tables too.
        IEnumerable<Layout> tables = sheets.Select(sheet => TableIn(sheet, context)).OfType<Layout>();
        Layout[] layouts = sheets.Count > 1 ? [.. tables.Take(SheetsToCompare)] : [];
        bool several = layouts.Length > 1 && !AreGridsBySex(layouts);
        IEnumerable<Sheet> chosen = sheets.Where(sheet =>
            wanted.Length == 0 || wanted.Contains(sheet.Name, StringComparer.OrdinalIgnoreCase)
        );
        return new GridReader(file, Habits.None, context).Read(
            chosen.Select(sheet => sheet with { NameIsKey = several })
        );
    }

    /// <summary>Goes by the bytes, less the zeros of UTF-16, since such files often declare an encoding that they lack.</summary>
    public static bool IsExcelXml(ReadOnlySpan<byte> head) =>
        Encoding
            .Latin1.GetString(head)
            .Replace("\0", "", StringComparison.Ordinal)
            .Contains("urn:schemas-microsoft-com:office:spreadsheet", StringComparison.Ordinal);

    public static void RequireWithinLimit(double bytes, ReadContext context)
    {
        if (bytes > Math.Min(context.Limits.MaxWorkbookBytes, Array.MaxLength / 2))
        {
            throw FileFault.Past(context.Limits.MaxWorkbookBytes, "A file that must be held whole");
        }
    }

    public static byte[] ReadAll(Stream stream, ReadContext context)
    {
        using var bytes = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        while (stream.Read(buffer) is > 0 and var count)
        {
            RequireWithinLimit(bytes.Length + count, context);

            // Growing doubles the buffer, and the copy at the end is as large again.
            context.RequireMemory(bytes.Length + count > bytes.Capacity ? 2L * bytes.Capacity : bytes.Length);
            bytes.Write(buffer, 0, count);
        }

        return bytes.ToArray();
    }

    public static FileFault Damaged() =>
        new(Reasons.DamagedWorkbook, "The workbook is damaged, cut off or protected by a password.");

    private static bool AreGridsBySex(Layout[] layouts)
    {
        IEnumerable<Sex> sexes = layouts
            .OfType<AgesAcross>()
            .Select(grid => Section.Retitle(new(), grid.Band.Titles).Sex);
        return sexes.Except([Sex.Unspecified]).Count() == layouts.Length;
    }

    private static Layout? TableIn(Sheet sheet, ReadContext context)
    {
        using var rows = new Lookahead<Row>(sheet.Rows.Take(RowsToJudgeBy));
        Layout? layout = Layout.Find(rows, RowsToJudgeBy, isText: false, context.Mapping)?.Layout;
        bool HasManyNumbers() => rows.From(0).Count(row => row.Numbers > 1 && row.LooksLikeData()) > MostRowsOfNotes;
        return layout?.Frames is [var frame, ..] && (frame.AgesAreNamed || HasManyNumbers()) ? layout : null;
    }
}
