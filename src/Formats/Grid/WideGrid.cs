namespace LifeGrpc.Formats;

/// <summary>
/// A grid with years, sexes or ages across the top, so that no header names a measure. It is rewritten as the rows
/// that the general reader knows.
/// </summary>
internal sealed class WideGrid
{
    private readonly Row _header;
    private readonly Across _across;
    private readonly Row[] _data;
    private readonly TitledMeasure? _titled;
    private readonly Measure? _measure;

    private WideGrid(Row[] head, int header, Across across, string? sheet, ColumnMapping mapping)
    {
        (_header, _across) = (head[header], across);
        _data = [.. head.Skip(header + 1).Where(IsData)];
        if (_data.Any(row => row.Cells.Take(across.First).Any(cell => Vocabulary.MeasureOf(cell.Text) is not null)))
        {
            // Each row names its own measure, whatever the titles say.
            KnowsMeasure = true;
            return;
        }

        Measure? mapped = mapping.Entries.FirstOrDefault(entry => entry.IsAll)?.Measure;
        TitledMeasure? titled = TitledMeasure.In([sheet ?? "", .. head.Take(header).Select(row => row.Text).Reverse()]);
        _measure = mapped ?? titled?.Measure;
        _titled = titled?.Measure == _measure ? titled : null;
        KnowsMeasure = _measure is not null;
    }

    public long Line => _header.Line;

    public bool KnowsMeasure { get; }

    /// <summary>Where another table starts, if the rewriting stopped at one.</summary>
    public long? NextTableLine { get; private set; }

    /// <summary>What was taken from the titles.</summary>
    public string? Assumption =>
        _titled is null ? null : $"The numbers were read as {_titled.Measure.Symbol()}, as the title says.";

    /// <summary>Numbers just before the ages may be an age whose header is damaged.</summary>
    private bool LeavesNumbersOut =>
        _across.OfAges
            ? _across.First > 1
                && AgeLabel.Parse(_header[_across.First].Text, null)?.Start > 0
                && Vocabulary.RoleOf(_header[_across.First - 1].Text) is null
                && _data[0][_across.First - 1].IsNumeric
            : _header
                .Cells.Index()
                .Skip(_across.End)
                .Any(cell => !cell.Item.IsEmpty && _data.Any(row => row[cell.Index].IsNumeric));

    public static WideGrid? Find(Row[] head, string? sheet, ColumnMapping mapping)
    {
        foreach ((int i, Row row) in head.Index())
        {
            if (AcrossOf(row) is { } across)
            {
                // A heading over only some of the columns may say that they hold something else.
                int left = Array.FindIndex(row.Cells, cell => !cell.IsEmpty);
                bool plain =
                    across.OfAges
                    || head.Take(i)
                        .All(above =>
                            above.Filled == 0
                            || IsHeading(above)
                            || above.Cells.Take(left + 1).Any(cell => !cell.IsEmpty)
                        );
                return
                    plain
                    && new WideGrid(head, i, across, sheet, mapping)
                        is { _data.Length: > 0, LeavesNumbersOut: false } grid
                    ? grid
                    : null;
            }

            if (row.Numbers > 1 && row.Numbers >= row.Filled - 1 && !IsHeading(row))
            {
                break;
            }
        }

        return null;
    }

    /// <param name="rows">The whole grid.</param>
    public IEnumerable<Row> Rewrite(IEnumerable<Row> rows)
    {
        bool retitled = false,
            started = false;
        foreach (Row row in rows)
        {
            bool data = row.Line > Line && IsData(row);
            if (started && (IsSecondHeader(row) || (data && retitled)))
            {
                NextTableLine = row.Line;
                yield break;
            }

            started |= data;
            retitled |= started && !data && TitledMeasure.Named([row.Text]).Length > 0;
            IEnumerable<Row> rewritten =
                row.Line == Line ? Header()
                : !_across.OfAges && (row.Line > Line || IsHeading(row)) ? [row]
                : data ? ByAge(row)
                : [new(row.Line, [new(row.Text)], row.Terminated)];
            foreach (Row next in rewritten)
            {
                yield return next;
            }
        }
    }

    private static Across? AcrossOf(Row row)
    {
        int end = Array.FindLastIndex(row.Cells, cell => !cell.IsEmpty) + 1,
            age = Array.FindIndex(row.Cells, cell => Vocabulary.RoleOf(cell.Text) == Role.Age);
        if (age >= 0)
        {
            // The population, sex or year may stand between the ages and the numbers.
            int start = age + 1 + row.Cells[(age + 1)..end].TakeWhile(cell => IsKey(cell.Text)).Count();
            Cell[] labels = [.. row.Cells[start..end].TakeWhile(cell => cell.IsEmpty || IsLabel(cell.Text))];
            if (labels.Any(cell => !cell.IsEmpty))
            {
                return new(start, start + labels.Length, OfAges: false);
            }
        }

        if (end == 0 || row[0].IsNumeric)
        {
            return null;
        }

        int first = Array.FindIndex(row.Cells, 1, cell => AgeLabel.Parse(cell.Text, null) is not null);
        double[] ages =
            first < 0 ? [] : [.. row.Cells[first..end].Select(cell => AgeLabel.Parse(cell.Text, null)?.Start ?? -1)];
        return
            ages is [_, _, _, .., < 1000]
            && ages.All(double.IsInteger)
            && ages.Zip(ages.Skip(1)).All(pair => pair.First < pair.Second)
            ? new(first, end, OfAges: true)
            : null;
    }

    /// <summary>A sex or years, perhaps as "Year 1981" or "Year of birth 1981".</summary>
    private static bool IsLabel(string text) =>
        !Labels.SaysMore(text)
            ? Labels.SexOf(text) is not null || Labels.SexIn(text) is not null || Labels.YearsIn(text) is not null
            : Labels.YearsIn(text) is not null && Vocabulary.RoleOf(text) == Role.Year;

    private static bool IsKey(string text) =>
        !IsLabel(text) && Vocabulary.RoleOf(text) is Role.Population or Role.Sex or Role.Year;

    private static bool IsHeading(Row row) =>
        row.Cells.Skip(1).Any(cell => !cell.IsEmpty)
        && (row[0].IsEmpty || Vocabulary.RoleOf(row[0].Text) is Role.Sex or Role.Year)
        && row.Cells.Skip(1).All(cell => cell.IsEmpty || IsLabel(cell.Text));

    /// <summary>Rates per 100,000 may rise like ages, so a header of ages must also start as the first did.</summary>
    private bool IsSecondHeader(Row row) =>
        _across.OfAges
            ? row[0].Text == _header[0].Text && AcrossOf(row) is not null
            : AcrossOf(row) is { OfAges: false };

    private bool IsData(Row row) =>
        row.Cells.Skip(_across.First).Count(cell => cell.IsNumeric || (!cell.IsEmpty && Numbers.IsMissing(cell.Text)))
            >= Math.Min(2, _across.End - _across.First)
        || (row[0].IsNumeric && row.Filled > 1);

    private IEnumerable<Row> Header()
    {
        string name = _measure?.Symbol() ?? "value";
        Cell[] keys = _header.Cells[.._across.First];
        Cell[] cells = _across.OfAges
            ? [.. keys.Select(KeyName), new("age"), new(name)]
            :
            [
                .. keys,
                .. _header
                    .Cells[_across.First.._across.End]
                    .Select(cell => cell.IsEmpty ? cell : new($"{name} {cell.Text}")),
            ];
        yield return new(Line, cells, true);
        if (_titled?.Scale is { } scale)
        {
            int first = _across.First + (_across.OfAges ? 1 : 0);
            yield return new(
                Line,
                [.. cells.Select((cell, i) => new Cell(i < first || cell.IsEmpty ? "" : $"per {(int)scale}"))],
                true
            );
        }
    }

    /// <summary>The corner cell is often empty, or names the ages instead of its own column.</summary>
    private Cell KeyName(Cell header, int column) =>
        !header.IsEmpty && Vocabulary.RoleOf(header.Text) != Role.Age && Vocabulary.MeasureOf(header.Text) is null
            ? header
        : Labels.YearsIn(_data[0][column].Text) is not null ? new("year")
        : Labels.SexOf(_data[0][column].Text) is not null ? new("sex")
        : new("row");

    private IEnumerable<Row> ByAge(Row row)
    {
        Cell[] keys = [.. Enumerable.Range(0, _across.First).Select(column => row[column])];
        for (int column = _across.First; column < _across.End; column++)
        {
            if (column >= row.Cells.Length && !row.Terminated)
            {
                yield return new(row.Line, [.. keys, _header[column]], Terminated: false);
                yield break;
            }

            // Cells beyond the last age go with it, to be refused.
            Cell[] beyond = column == _across.End - 1 ? [.. row.Cells.Skip(_across.End)] : [];
            yield return new(row.Line, [.. keys, _header[column], row[column], .. beyond], true)
            {
                ColumnShift = column - _across.First - 1,
            };
        }
    }

    /// <summary>The columns of numbers, up to but without <paramref name="End"/>.</summary>
    private sealed record Across(int First, int End, bool OfAges);
}
