using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>Recognises population counts: single years of age, one or two counts, and perhaps births and infant deaths.</summary>
internal sealed partial class CensusGrid(HeadedGrid grid)
{
    private readonly int _age = grid.Columns.First(column => grid.KindOf(column) == ColumnKind.Age);
    private readonly int[] _births =
    [
        .. grid.Columns.Where(column => Vocabulary.Mentions(grid[column], Meaning.Births)),
    ];
    private readonly int[] _deaths =
    [
        .. grid.Columns.Where(column => Vocabulary.Mentions(grid[column], Measure.Deaths)),
    ];

    public static IEnumerable<Reading>? Read(SheetInput input)
    {
        static bool HasAges(HeadedGrid grid) => grid.Columns.Any(column => grid.KindOf(column) == ColumnKind.Age);
        if (HeadedGrid.All(input).FirstOrDefault(HasAges) is not { } grid || grid.Header.Cells.Any(IsOfLifeTable))
        {
            return null;
        }

        var census = new CensusGrid(grid);
        if (census.CountColumns() is { } counts)
        {
            return [census.Observe(counts)];
        }

        return input.File.InCollection ? null : [census.Unclear()];
    }

    private static bool IsOfLifeTable(Cell header) =>
        Headers.NamesMeasure(header.Text) && Headers.MeasureOf(header.Text) != Measure.Deaths;

    [GeneratedRegex("(?<![0-9])(?:1[5-9]|2[01])[0-9]{2}(?![0-9])")]
    private static partial Regex Year();

    private int? YearOf(int column) =>
        Year().Match(grid[column]) is { Success: true } year
            ? int.Parse(year.ValueSpan, CultureInfo.InvariantCulture)
            : null;

    /// <summary>One count, or the earlier and the later of two; null if that is not clear.</summary>
    private int[]? CountColumns()
    {
        int[] named = [.. grid.Named(ColumnMapping.Count), .. grid.Named(ColumnMapping.LaterCount)];
        if (named.Length > 0)
        {
            return named.Length <= 2 ? named : null;
        }

        int[] found = [.. grid.Columns.Except([_age, .. _births, .. _deaths]).Where(CouldBeCount)];
        if (found is not [var first, var second])
        {
            return found.Length == 1 ? found : null;
        }

        if (found.Any(column => Labels.SexIn(grid[column]) is not null))
        {
            return null;
        }

        bool laterComesFirst = YearOf(second) < YearOf(first) || Vocabulary.Mentions(grid[first], Meaning.Later);
        return laterComesFirst ? [second, first] : found;
    }

    private bool CouldBeCount(int column)
    {
        bool isKey = Headers.KindOf(grid[column]) is not (null or ColumnKind.Population or ColumnKind.Value);
        bool mayBeCalledSo = grid[column].Length > 0 && (!isKey || Vocabulary.Is(grid[column], Meaning.Later));
        return mayBeCalledSo && grid.Sample.Any(row => row[column].IsNumeric);
    }

    private Notice Unclear()
    {
        string message = $"It is not clear which columns are the counts. {Refusals.Found(grid.Header)}";
        return new(Reasons.ColumnsNotFound, message, grid.Place)
        {
            Remedies = [Remedy.Columns("count=HEADER,later_count=HEADER")],
        };
    }

    private Reading Observe(int[] counts)
    {
        TableId id = TableId.OfFile(grid.Place.File) with { Grid = "1x1" };
        try
        {
            Row[] rows = RowsByAge();
            double[] Counts(int column) => [.. rows.Select(row => grid.Number(row, column))];
            double? AtBirth(int[] columns) =>
                columns is [var column, ..] ? grid.Number(rows[0], column).OrNull() : null;
            return new ObservedCensus(id, new(grid.Place.File))
            {
                Births = AtBirth(_births),
                InfantDeaths = AtBirth(_deaths),
                Population = Counts(counts[0]),
                LaterPopulation = counts is [_, var later] ? Counts(later) : null,
                Lines = new([.. rows.Select(row => row.Line)]),
                LastIsOpen = AgeOf(rows[^1]).IsOpen,
                YearsApart = YearOf(counts[^1]) - YearOf(counts[0]) is { } years and not 0 ? Math.Abs(years) : null,
            };
        }
        catch (FileFault fault)
        {
            return grid.Refused(fault, id);
        }
    }

    private AgeLabel AgeOf(Row row) =>
        AgeLabel.Parse(row[_age].Text, null)
        ?? throw new FileFault(Reasons.BadAge, $"{FileFault.Quote(row[_age].Text)} is not an age.", row.Line);

    private Row[] RowsByAge()
    {
        int most = grid.Input.Context.Limits.MaxTableRows;
        bool HoldsCounts(Row row) => row.Filled > 1 && row.Numbers > 0 && !Vocabulary.Is(row[_age].Text, Meaning.Total);
        Row[] rows = [.. grid.Rows().Where(HoldsCounts).Take(most + 1)];
        if (rows.Length > most)
        {
            throw FileFault.Limit(nameof(ReadLimits.MaxTableRows), most, "The table", rows[^1].Line);
        }

        if (rows.Length == 0)
        {
            throw new FileFault(Reasons.FileCutOff, "The file is cut off after its header: it has no rows.");
        }

        rows = [.. rows.OrderBy(row => AgeOf(row).Start)];
        foreach ((int expected, Row row) in rows.Index())
        {
            RequireAge(row, expected);
        }

        return rows;
    }

    private void RequireAge(Row row, int expected)
    {
        double age = AgeOf(row).Start;
        if (age == expected - 1)
        {
            string message = $"Age {age} comes twice; give one population and year at a time.";
            throw new FileFault(Reasons.DuplicateAge, message, row.Line);
        }

        if (age != expected)
        {
            string message =
                $"There is a gap in the ages: age {expected} is missing. The formula needs every single year from 0.";
            throw new FileFault(Reasons.AgeGap, message, row.Line);
        }
    }
}
