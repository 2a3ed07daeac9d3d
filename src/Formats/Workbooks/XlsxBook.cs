using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>
/// Office Open XML workbooks, Transitional or Strict. The libraries at hand turn an error or a formula without a value
/// into a blank, which would pass for a table that ends early.
/// </summary>
internal sealed partial class XlsxBook(ZipArchive zip, ReadContext context)
{
    private const int LongestMergeTag = 64;
    private const int BytesInString = 16;

    private readonly List<string> _strings = [];
    private readonly List<Shown> _styles = [];
    private bool _countsFrom1904;

    public List<Sheet> Sheets()
    {
        Dictionary<string, string> paths = ReadPaths();
        ReadStrings();
        ReadStyles();
        List<Sheet> sheets = [];
        using XmlScanner xml = Open("xl/workbook.xml")!;
        while (xml.Next())
        {
            if (xml.Name == "workbookPr")
            {
                _countsFrom1904 |= xml.Attribute("date1904") is "1" or "true";
            }
            else if (xml.Name == "sheet" && paths.TryGetValue(xml.Attribute("id") ?? "", out string? path))
            {
                bool isHidden = xml.Attribute("state") is "hidden" or "veryHidden";
                sheets.Add(MergedCells.Sheet(xml.Attribute("name"), Rows(path), Merges(path), isHidden));
            }
        }

        if (sheets.Count == 0)
        {
            throw WorkbookReader.Damaged();
        }

        return sheets;
    }

    private static int Number(string? text, int otherwise) => Numbers.Whole(text) ?? otherwise;

    /// <summary>The 27 of AB3.</summary>
    private static int ColumnOf(string reference)
    {
        int column = 0;
        for (int i = 0; i < Math.Min(reference.Length, 3) && char.IsAsciiLetterUpper(reference[i]); i++)
        {
            column = 26 * column + reference[i] - 'A' + 1;
        }

        return column - 1;
    }

    [GeneratedRegex("""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+)([0-9]+):[A-Z]+([0-9]+)""")]
    private static partial Regex MergeElement();

    private ZipArchiveEntry? Find(string path) =>
        zip.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase)
        );

    private XmlScanner? Open(string path) =>
        Find(path) is { } found ? new(found.Open(), context, Reasons.DamagedWorkbook) : null;

    private Stream OpenSheet(string path)
    {
        if (Find(path) is not { } sheet)
        {
            throw WorkbookReader.Damaged();
        }

        return sheet.Open();
    }

    /// <summary>They follow all the rows. A search of the text reaches them in a tenth of the time that parsing would.</summary>
    private IEnumerable<Merge> Merges(string path)
    {
        using var xml = new StreamReader(OpenSheet(path));
        char[] block = new char[1 << 14];
        string text = "";
        while (xml.ReadBlock(block) is > 0 and var count)
        {
            context.RequireMemory();

            // The last tag of a block may be cut in two, so it is searched again with the next.
            text = string.Concat(text.AsSpan(Math.Max(0, text.Length - LongestMergeTag)), block.AsSpan(0, count));
            if (!text.Contains("mergeCell", StringComparison.Ordinal))
            {
                continue;
            }

            foreach (Match merge in MergeElement().Matches(text))
            {
                GroupCollection parts = merge.Groups;
                yield return new(Number(parts[2].Value, 0), Number(parts[3].Value, 0), ColumnOf(parts[1].Value));
            }
        }
    }

    private Dictionary<string, string> ReadPaths()
    {
        Dictionary<string, string> paths = [];
        using XmlScanner? xml = Open("xl/_rels/workbook.xml.rels");
        while (xml?.Next() == true)
        {
            if (xml.Attribute("Id") is { } id && xml.Attribute("Target") is { } target)
            {
                paths[id] = target.StartsWith('/') ? target[1..] : $"xl/{target}";
            }
        }

        return paths;
    }

    private void ReadStrings()
    {
        long held = 0;
        using XmlScanner? xml = Open("xl/sharedStrings.xml");
        while (xml?.Next() == true)
        {
            if (xml.Name == "si")
            {
                context.RequireMemory();
                _strings.Add(Cell.OfText(xml.Text().Replace("_x000D_", "", StringComparison.Ordinal)).Text);
                held += BytesInString + _strings[^1].Length;
                WorkbookReader.RequireWithinLimit(held, context);
            }
        }
    }

    private void ReadStyles()
    {
        Dictionary<int, string?> codes = [];
        bool ofCells = false;
        using XmlScanner? xml = Open("xl/styles.xml");
        while (xml?.Next() == true)
        {
            if (xml.Depth == 1)
            {
                ofCells = xml.Name == "cellXfs";
            }

            int format = Number(xml.Attribute("numFmtId"), 0);
            if (xml.Name == "numFmt")
            {
                codes.TryAdd(format, xml.Attribute("formatCode"));
            }
            else if (xml.Name == "xf" && ofCells)
            {
                _styles.Add(NumberFormats.Of(format, codes.GetValueOrDefault(format)));
            }
        }
    }

    /// <summary>Only rows that hold something come out, so a range that is merely formatted costs nothing.</summary>
    private IEnumerable<Row> Rows(string path)
    {
        using var xml = new XmlScanner(OpenSheet(path), context, Reasons.DamagedWorkbook);
        List<Cell> cells = [];
        long line = 0;
        long spread = 0;
        while (xml.Next())
        {
            if (xml.Name != "row")
            {
                continue;
            }

            context.Cancellation.ThrowIfCancellationRequested();
            line = Number(xml.Attribute("r"), (int)line + 1);
            ReadCells(xml, cells, line);
            spread += cells.Count;
            WorkbookReader.RequireWithinLimit(spread, context);
            if (cells.Count > 0)
            {
                yield return new(line, [.. cells], true);
            }
        }
    }

    private void ReadCells(XmlScanner xml, List<Cell> cells, long line)
    {
        cells.Clear();
        int depth = xml.Depth;
        int column = -1;
        bool hasContent = !xml.IsEmpty;
        while (hasContent && xml.Next(depth))
        {
            column = Math.Max(column + 1, ColumnOf(xml.Attribute("r") ?? ""));
            Cell cell = xml.IsEmpty ? new("") : ReadCell(xml);
            if (cell.IsEmpty)
            {
                continue;
            }

            if (column >= Row.MostCells)
            {
                throw FileFault.Limit("MaxColumns", Row.MostCells, "The row", line);
            }

            while (cells.Count < column)
            {
                cells.Add(new(""));
            }

            cells.Add(cell);
        }
    }

    private Cell ReadCell(XmlScanner xml)
    {
        string? type = xml.Attribute("t");
        Shown shown = _styles.ElementAtOrDefault(Number(xml.Attribute("s"), 0));
        string value = "";
        bool formula = false;
        int depth = xml.Depth;
        while (xml.Next(depth))
        {
            formula |= xml.Name == "f";
            if (xml.Name is "v" or "is")
            {
                value = xml.Text();
            }
        }

        return type switch
        {
            "s" => new(_strings.ElementAtOrDefault(Number(value, -1)) ?? ""),
            "b" => new(value == "1" ? "TRUE" : "FALSE"),
            "d" => NumberFormats.CellOf(value),
            null or "n" when double.TryParse(value, CultureInfo.InvariantCulture, out double number) =>
                NumberFormats.CellOf(number, shown, _countsFrom1904),
            null or "n" when formula && value.Length == 0 => new(Cell.NoValue),
            _ => Cell.OfText(value),
        };
    }
}
