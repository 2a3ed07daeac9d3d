namespace LifeGrpc.Formats;

/// <summary>The rows that name a table's columns, and the titles around them.</summary>
/// <param name="Rows">The header rows: the one that names most columns first, then the others from the nearest.</param>
/// <param name="Titles">The other text above the data, nearest first.</param>
/// <param name="DataStart">The offset of the first row of data.</param>
/// <param name="Recognised">How many columns are known to hold ages or measures.</param>
internal sealed record HeaderBand(IReadOnlyList<Row> Rows, IReadOnlyList<string> Titles, int DataStart, int Recognised)
{
    private const int MostRowsToData = 10,
        MostRowsAbove = 4;

    /// <summary>In a long table, the column whose cells name the measure of each row.</summary>
    public int? MeasureColumn { get; private init; }

    public static HeaderBand? Find(IReadOnlyList<Row> rows, ColumnMapping mapping)
    {
        int[] numbered =
        [
            .. mapping.Entries.Where(entry => entry.Measure is not null).Select(entry => entry.Column).OfType<int>(),
        ];
        for (int i = 0; i < rows.Count; i++)
        {
            if (numbered.Length > 0 && IsData(rows[i], numbered))
            {
                return Around(rows, i, mapping);
            }

            if (rows[i].Filled < 2 || rows[i].Numbers == rows[i].Filled)
            {
                continue;
            }

            int[] measures = MeasureColumns(rows[i], mapping);
            for (
                int next = i + 1, seen = 0;
                measures.Length > 0 && next < rows.Count && seen < MostRowsToData;
                seen += rows[next++].Filled > 0 ? 1 : 0
            )
            {
                if (IsData(rows[next], measures))
                {
                    // A first row whose numbers are missing or damaged is still data, and must not pass for a row of
                    // units.
                    int[] ages = AgeCells(rows[next], measures);
                    return Around(
                        rows,
                        Enumerable
                            .Range(i + 1, next - i)
                            .First(row =>
                                AgeCells(rows[row], measures).Intersect(ages).Any() && !IsNumbering(rows[row])
                            ),
                        mapping
                    );
                }
            }

            if (
                measures.Length == 0
                && TypedColumns.Rename(rows, i) is var named
                && LongMeasureColumn(named, i) is { } column
            )
            {
                // A row of units under the header has neither a measure nor a number.
                int start = Enumerable
                    .Range(i + 1, named.Count - i - 1)
                    .First(row => !named[row][column].IsEmpty || named[row].Numbers > 0);
                HeaderBand band = Around(named, start, mapping, i);
                return band with { MeasureColumn = column, Recognised = band.Recognised + 1 };
            }
        }

        return null;
    }

    /// <summary>Whether a row among data starts another table.</summary>
    public static bool IsHeader(Row row, ColumnMapping mapping) =>
        row.Filled >= 2 && MeasureColumns(row, mapping).Length > 0;

    public IEnumerable<string> Texts(int column) => Rows.Select(row => row[column].Text).Where(text => text.Length > 0);

    public string Name(int column) => Texts(column).FirstOrDefault() ?? "";

    /// <summary>A column's headers read downward, for a name that is broken over rows.</summary>
    public string Joined(int column) => string.Join(' ', Rows.OrderBy(row => row.Line).Select(row => row[column].Text));

    /// <summary>
    /// Whether two columns have one name, with no heading or age column between that starts another table.
    /// </summary>
    public bool HaveOneHeading(int left, int right) =>
        Name(left) == Name(right)
        && Enumerable
            .Range(left + 1, right - left)
            .All(column =>
                Vocabulary.RoleOf(Name(column)) != Role.Age
                && Rows.Where(row => row.Line < Rows[0].Line)
                    .All(row =>
                        row[column].IsEmpty
                        || row[column] == row[left]
                        || Vocabulary.PhraseOf(row[column].Text) is not null
                    )
            );

    private static int[] MeasureColumns(Row row, ColumnMapping mapping) =>
        [
            .. row
                .Cells.Index()
                .Where(cell =>
                    !cell.Item.IsEmpty
                    && (
                        Vocabulary.MeasureOf(cell.Item.Text) is not null
                        || Vocabulary.SymbolOf(cell.Item.Text) is 'S' or 'n' or 'N'
                    )
                )
                .Select(cell => cell.Index),
            .. mapping
                .Entries.Where(entry => entry is { Measure: not null, Column: null, IsNone: false })
                .SelectMany(entry => entry.Find([row])),
        ];

    private static bool IsData(Row row, int[] measures) =>
        measures.Any(column => row[column].IsNumeric || row[column].Text is "." or "NA")
        && AgeCells(row, measures).Length > 0
        && !IsNumbering(row);

    private static int[] AgeCells(Row row, int[] measures) =>
        [
            .. row
                .Cells.Index()
                .Where(cell =>
                    !measures.Contains(cell.Index) && AgeLabel.Parse(cell.Item.Text, null) is { Start: < 1000 }
                )
                .Select(cell => cell.Index),
        ];

    /// <summary>Printed tables often number their columns under the header.</summary>
    private static bool IsNumbering(Row row) =>
        row.Filled > 3
        && row.Cells.Where(cell => !cell.IsEmpty)
            .Index()
            .All(cell => cell.Item.Text.Trim('(', ')') == $"{cell.Index + 1}");

    private static int? LongMeasureColumn(IReadOnlyList<Row> rows, int header)
    {
        Row[] data = [.. rows.Skip(header + 1).Take(40).Where(row => row.Numbers > 0)];
        return data.Length >= 2 && rows[header].Cells.Any(cell => Vocabulary.RoleOf(cell.Text) == Role.Age)
            ? Enumerable
                .Range(0, rows[header].Cells.Length)
                .Cast<int?>()
                .FirstOrDefault(column =>
                    data.All(row => !row[column!.Value].IsNumeric)
                    && data.Any(row => Vocabulary.MeasureOf(row[column!.Value].Text) is not (null or Measure.Deaths))
                )
            : null;
    }

    private static HeaderBand Around(IReadOnlyList<Row> rows, int dataStart, ColumnMapping mapping, int? mainRow = null)
    {
        // A title has one cell, at the left of the table.
        int left = Math.Max(0, Array.FindIndex(rows[dataStart].Cells, cell => !cell.IsEmpty));
        bool IsTitle(Row row) => row.Cells.Skip(left + 1).All(cell => cell.IsEmpty);
        int Score(Row row) =>
            IsTitle(row)
                ? 0
                : MeasureColumns(row, mapping).Length
                    + row.Cells.Count(cell =>
                        Vocabulary.RoleOf(cell.Text) == Role.Age && Vocabulary.MeasureOf(cell.Text) is null
                    );

        int[] above = [.. Enumerable.Range(0, dataStart).Reverse().Where(i => rows[i].Filled > 0)];
        int main = mainRow ?? above.Take(MostRowsToData + 1).DefaultIfEmpty(-1).MaxBy(i => i < 0 ? 0 : Score(rows[i]));
        int top = main;
        while (
            top > 0
            && main - top < MostRowsAbove
            && rows[top - 1].Filled > 0
            && (
                !IsTitle(rows[top - 1])
                || Vocabulary.RoleOf(rows[top - 1].Text) == Role.Age && rows[top - 1].Text.Length < 16
            )
        )
        {
            top--;
        }

        // A row of nothing but sexes or years heads the columns even from above a gap.
        bool IsHeading(Row row) => row.Filled > 1 && row.Cells.All(cell => cell.IsEmpty || !Labels.SaysMore(cell.Text));
        bool InBand(int i) =>
            i > main ? !IsTitle(rows[i]) : i >= top || (main - i <= MostRowsToData && IsHeading(rows[i]));
        int[] band = [.. above.Where(InBand).OrderBy(i => Math.Abs(i - main))];
        return new(
            [.. band.Select(i => rows[i])],
            [.. above.Except(band).Select(i => rows[i].Text)],
            dataStart,
            main < 0 ? 1 : Math.Max(1, Score(rows[main]))
        );
    }
}
