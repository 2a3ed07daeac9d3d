namespace LifeGrpc.Formats;

/// <summary>A cell that spans several rows, by their lines from 1 and its column from 0.</summary>
internal readonly record struct Merge(long FirstLine, long LastLine, int Column);

/// <summary>A workbook holds a merged cell only in its first row, though it is seen in all of them.</summary>
internal static class MergedCells
{
    public static Sheet Sheet(string? name, IEnumerable<Row> rows, IEnumerable<Merge> merges, bool isHidden) =>
        new((name ?? "").Trim(), Fill(rows, StartingAt(merges))) { IsHidden = isHidden };

    /// <summary>The rows, with each merged label in all the rows of data that it spans.</summary>
    public static IEnumerable<Row> Fill(IEnumerable<Row> rows, Func<long, IEnumerable<Merge>> startingAt)
    {
        Dictionary<int, (Cell Cell, long LastLine)> open = [];
        foreach (Row row in rows)
        {
            yield return open.Count > 0 && row.Numbers > 0 ? Filled(row, open) : row;
            foreach (Merge merge in startingAt(row.Line))
            {
                open[merge.Column] = (row[merge.Column], merge.LastLine);
            }
        }
    }

    private static Func<long, IEnumerable<Merge>> StartingAt(IEnumerable<Merge> merges)
    {
        var byFirstLine = new Lazy<ILookup<long, Merge>>(() => merges.ToLookup(merge => merge.FirstLine));
        return line => byFirstLine.Value[line];
    }

    private static Row Filled(Row row, Dictionary<int, (Cell Cell, long LastLine)> open)
    {
        int firstFilled = Array.FindIndex(row.Cells, cell => !cell.IsEmpty);
        Cell[] cells = [.. row.Cells];
        foreach ((int column, (Cell cell, long lastLine)) in open)
        {
            // A number among the values is of those rows together, and must not be counted for each.
            bool isLabel = column < firstFilled || !cell.IsNumeric;
            if (row.Line > lastLine || cell.IsEmpty || !isLabel)
            {
                continue;
            }

            cells = [.. cells, .. Enumerable.Repeat(new Cell(""), Math.Max(0, column + 1 - cells.Length))];
            cells[column] = cell;
        }

        return new(row.Line, cells, row.Terminated);
    }
}
