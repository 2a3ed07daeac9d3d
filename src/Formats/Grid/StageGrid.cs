namespace LifeGrpc.Formats;

/// <summary>
/// Finds a stage matrix in a grid: rows and columns named by the same stages, or, if one is expected, bare numbers.
/// </summary>
internal static class StageGrid
{
    public static IEnumerable<Reading>? Read(InputFile file, Place place, IReadOnlyList<Row> grid, ReadOptions options)
    {
        bool expected = options.Wanted.HasFlag(Wanted.StageMatrices);
        Row[] filled = [.. grid.Where(row => row.Filled > 1 || row.Numbers > 0)];
        if (filled.Length == 0)
        {
            return null;
        }

        bool hasHeader =
            filled[0].Numbers < filled[0].Cells.Length - 1
            || !filled[0][0].IsNumeric && filled.Length == filled[0].Cells.Length;
        Row[] rows = hasHeader ? filled[1..] : filled;
        string[] headers = hasHeader ? [.. filled[0].Cells.Select(cell => Stage(cell.Text))] : [],
            stages = [.. rows.Select(row => row[0].Text)];
        int[] columns = [.. stages.Select(stage => Array.LastIndexOf(headers, Stage(stage)))];
        if (rows.Length == 0 || columns.Any(column => column < 1) || columns.Distinct().Count() < columns.Length)
        {
            int labels = rows.Length > 0 && rows[0].Filled == rows.Length + 1 && !rows[0][0].IsNumeric ? 1 : 0;
            if (!expected || rows.Length == 0 || rows.Any(row => row.Filled != rows.Length + labels))
            {
                return null;
            }

            columns = [.. Enumerable.Range(labels, rows.Length)];
            stages =
                labels == 1 ? stages
                : hasHeader ? [.. columns.Select(column => filled[0][column].Text)]
                : [.. columns.Select(column => $"{column + 1}")];
        }

        TableId id = SheetReader.NameOf(file) with
        {
            Grid = "1x1",
            Keys = place.Sheet is null ? [] : [new("sheet", place.Sheet)],
        };
        NumberStyle style = Numbers.StyleOf(rows.SelectMany(row => row.Cells)) ?? NumberStyle.Point;
        try
        {
            double[] transitions =
            [
                .. rows.SelectMany(
                    (row, index) =>
                        columns.Select(column =>
                            Numbers.TryParse(row[column], style, out double share, out _) && !double.IsNaN(share)
                                ? share
                                : throw new InputException(
                                    Reasons.BadNumber,
                                    $"{FileFault.Quote(row[column].Text)} in column {column + 1} is not a number.",
                                    index
                                )
                        )
                ),
            ];
            var matrix = new NamedStageMatrix(id, new(transitions, stages));
            return expected ? [matrix] : matrix.Tables(options);
        }
        catch (InputException refusal)
        {
            return [new Notice(refusal, place with { Line = refusal.Row is { } row ? rows[row].Line : null }, id)];
        }
    }

    private static string Stage(string label) =>
        Labels.Fold(label) switch
        {
            ['f', 'r', 'o', 'm', '_' or ' ' or '.', .. var rest] => rest,
            ['t', 'o', '_' or ' ' or '.', .. var rest] => rest,
            var plain => plain,
        };
}
