using System.Globalization;
using System.IO.Compression;

namespace LifeGrpc.Formats;

/// <summary>OpenDocument spreadsheets. All the sheets are in one part, so the small ones are read at once, and a large one again when it is wanted.</summary>
internal static class OdsBook
{
    // What a cell costs in memory, against the limit on a workbook's bytes.
    private const int BytesInCell = 16;
    private const int MostRowsHeld = 50_000;

    public static List<Sheet> Sheets(ZipArchiveEntry content, ReadContext context)
    {
        List<Sheet> sheets = [];
        double cellsHeld = 0;
        foreach (Table table in Tables(content, context))
        {
            int place = sheets.Count;
            List<Row> first = [.. table.Rows.Take(MostRowsHeld)];
            bool isLarge = first.Count == MostRowsHeld;
            cellsHeld += isLarge ? 0 : first.Sum(row => row.Cells.Length);
            WorkbookReader.RequireWithinLimit(cellsHeld * BytesInCell, context);
            IEnumerable<Row> rows = isLarge
                ? Tables(content, context)
                    .Skip(place)
                    .Take(1)
                    .SelectMany(again => MergedCells.Fill(again.Rows, again.Merges))
                : MergedCells.Fill(first, table.Merges);
            sheets.Add(new((table.Name ?? "").Trim(), rows) { IsHidden = table.IsHidden });
        }

        return sheets;
    }

    /// <summary>A table's rows can be read only until the next is asked for.</summary>
    private static IEnumerable<Table> Tables(ZipArchiveEntry content, ReadContext context)
    {
        HashSet<string?> hiddenStyles = [];
        string? style = null;
        using var xml = new XmlScanner(content.Open(), context, Reasons.DamagedWorkbook);
        while (xml.Next())
        {
            switch (xml.Name)
            {
                case "style":
                    style = xml.Attribute("name");
                    break;
                case "table-properties" when xml.Attribute("display") == "false":
                    hiddenStyles.Add(style);
                    break;
                case "text-properties"
                    when xml.Attribute("text-position") is ['s', 'u', 'p', ..] or [>= '1' and <= '9', ..]:
                    xml.RaisedStyles.Add(style);
                    break;
                case "table":
                    Dictionary<long, List<Merge>> merges = [];
                    bool isHidden = hiddenStyles.Contains(xml.Attribute("style-name"));
                    yield return new(
                        xml.Attribute("name"),
                        isHidden,
                        xml.IsEmpty ? [] : Rows(xml, merges, context),
                        line => merges.GetValueOrDefault(line, [])
                    );
                    break;
            }
        }
    }

    private static IEnumerable<Row> Rows(XmlScanner xml, Dictionary<long, List<Merge>> merges, ReadContext context)
    {
        int depth = xml.Depth;
        long line = 0;
        double cells = 0;
        while (xml.Next(depth))
        {
            if (xml.Name != "table-row")
            {
                continue;
            }

            context.RequireMemory();
            int repeats = Repeats(xml, "number-rows-repeated");
            List<Merge> own = [];
            Cell[] row = ReadCells(xml, line + 1, own);
            if (own.Count > 0)
            {
                merges[line + 1] = own;
            }

            // A few bytes can repeat a row billions of times.
            cells += (repeats - 1.0) * row.Length * BytesInCell + row.Length;
            WorkbookReader.RequireWithinLimit(cells, context);
            for (int i = 1; i <= repeats && row.Length > 0; i++)
            {
                yield return new(line + i, row, true);
            }

            line += repeats;
        }
    }

    private static int Repeats(XmlScanner xml, string attribute) => Numbers.Whole(xml.Attribute(attribute)) ?? 1;

    private static Cell[] ReadCells(XmlScanner xml, long line, List<Merge> merges)
    {
        List<Cell> cells = [];
        long column = 0;
        int depth = xml.Depth;
        bool hasContent = !xml.IsEmpty;
        while (hasContent && xml.Next(depth))
        {
            int repeats = Repeats(xml, "number-columns-repeated");
            if (Repeats(xml, "number-rows-spanned") is > 1 and var spanned && column < Row.MostCells)
            {
                merges.Add(new(line, line + spanned - 1, (int)column));
            }

            Cell cell = ReadCell(xml);
            if (!cell.IsEmpty && column + repeats > Row.MostCells)
            {
                throw FileFault.Limit("MaxColumns", Row.MostCells, "The row", line);
            }

            if (!cell.IsEmpty)
            {
                cells.AddRange(Enumerable.Repeat(new Cell(""), (int)column - cells.Count));
                cells.AddRange(Enumerable.Repeat(cell, repeats));
            }

            column += repeats;
        }

        return [.. cells];
    }

    private static Cell ReadCell(XmlScanner xml)
    {
        string? type = xml.Attribute("value-type");
        string? value = xml.Attribute("value");
        string? date = xml.Attribute("date-value");
        string? truth = xml.Attribute("boolean-value");
        bool formula = xml.Attribute("formula") is not null;
        Cell shown = Cell.OfText(xml.Text());

        // A formula that fails keeps a value of 0 beside the error that it shows.
        bool failed = shown.Text.StartsWith('#') || shown.Text.StartsWith("Err:", StringComparison.Ordinal);

        // What a boolean shows is in the language of whoever saved it.
        if (!failed && truth is "true" or "false" or "1" or "0")
        {
            return new(truth is "true" or "1" ? "TRUE" : "FALSE");
        }

        if (!failed && double.TryParse(value, CultureInfo.InvariantCulture, out double number))
        {
            return Cell.OfNumber(number) with { IsPercent = type == "percentage" };
        }

        if (date is not null)
        {
            return NumberFormats.CellOf(date);
        }

        return formula && type is null && shown.IsEmpty ? new(Cell.NoValue) : shown;
    }

    private sealed record Table(
        string? Name,
        bool IsHidden,
        IEnumerable<Row> Rows,
        Func<long, IEnumerable<Merge>> Merges
    );
}
