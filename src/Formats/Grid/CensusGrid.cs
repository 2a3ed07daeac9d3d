using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>
/// Finds population counts in a grid: single years of age, one or two counts, and perhaps births and infant deaths.
/// </summary>
internal static partial class CensusGrid
{
    public static IEnumerable<Reading>? Read(InputFile file, Place place, Lookahead<Row> grid, ReadContext context)
    {
        ColumnMapping mapping = context.Mapping;
        int[] Mapped(Row row, string role) =>
            [.. mapping.Entries.Where(entry => entry.Role == role).SelectMany(entry => entry.Find([row]))];
        int AgeColumn(Row row) =>
            Mapped(row, "age") is [var mapped, ..]
                ? mapped
                : Array.FindIndex(row.Cells, cell => Headers.KindOf(cell.Text) == ColumnKind.Age);
        Row? header = grid.From(0).Take(50).FirstOrDefault(row => row.Filled > 1 && AgeColumn(row) >= 0);
        if (
            header is null
            || header.Cells.Any(cell =>
                Headers.NamesMeasure(cell.Text) && Headers.MeasureOf(cell.Text) != Measure.Deaths
            )
        )
        {
            return null;
        }

        int age = AgeColumn(header);
        Row[] rows =
        [
            .. grid.From(0)
                .Where(row =>
                    row.Line > header.Line && row.Filled > 1 && row.Numbers > 0 && Labels.Fold(row[age].Text) != "total"
                )
                .Take(context.Limits.MaxTableRows + 1),
        ];
        int[] With(params string[] words) =>
            [
                .. header
                    .Cells.Index()
                    .Where(cell => Vocabulary.WordsOf(cell.Item.Text).Any(words.Contains))
                    .Select(cell => cell.Index),
            ];
        int[] births = With("births"),
            deaths = With("deaths"),
            counts = [.. Mapped(header, ColumnMapping.Count), .. Mapped(header, ColumnMapping.LaterCount)];
        bool guessed = counts.Length == 0;
        counts = guessed
            ?
            [
                .. Enumerable
                    .Range(0, header.Cells.Length)
                    .Except([age, .. births, .. deaths])
                    .Where(column =>
                        !header[column].IsEmpty
                        && (
                            Headers.KindOf(header[column].Text) is null or ColumnKind.Population or ColumnKind.Value
                            || Labels.Fold(header[column].Text) == "end"
                        )
                        && rows.Any(row => row[column].IsNumeric)
                    ),
            ]
            : counts;
        TableId id = GridReader.NameOf(file) with { Grid = "1x1" };
        if (
            counts.Length is not (1 or 2)
            || (guessed && counts.Length == 2 && counts.Any(column => Labels.SexIn(header[column].Text) is not null))
        )
        {
            string headers = string.Join(", ", header.Cells.Take(30).Select(cell => FileFault.Quote(cell.Text)));
            string message = $"It is not clear which columns are the counts. Headers found: {headers}.";
            return file.InCollection
                ? null
                :
                [
                    new Notice(Reasons.ColumnsNotFound, message, place with { Line = header.Line })
                    {
                        Remedies = [Remedy.Columns("count=HEADER,later_count=HEADER")],
                    },
                ];
        }

        try
        {
            rows = ByAge(rows, age, context.Limits);
            NumberStyle style = Numbers.StyleOf(rows.SelectMany(row => counts.Select(column => row[column])))
                ?? NumberStyle.Point;
            double Number(Row row, int column) => NumberAt(row, column, style);
            int?[] years = [.. counts.Select(column => YearIn(header[column].Text))];
            if (guessed && counts.Length == 2 && (years[1] < years[0] || SaysEnd(header[counts[0]].Text)))
            {
                Array.Reverse(counts);
            }

            double? AtBirth(int[] columns) =>
                columns is [var column, ..] && Number(rows[0], column) is var value && !double.IsNaN(value)
                    ? value
                    : null;
            return
            [
                new NamedCensus(id)
                {
                    Births = AtBirth(births),
                    InfantDeaths = AtBirth(deaths),
                    Population = [.. rows.Select(row => Number(row, counts[0]))],
                    LaterPopulation = counts.Length == 2 ? [.. rows.Select(row => Number(row, counts[1]))] : null,
                    Lines = [.. rows.Select(row => row.Line)],
                    LastIsOpen = AgeLabel.Parse(rows[^1][age].Text, null)?.End == double.PositiveInfinity,
                    YearsApart = years is [{ } first, { } second] && first != second ? Math.Abs(second - first) : null,
                },
            ];
        }
        catch (FileFault fault)
        {
            return [new Notice(fault, place with { Line = fault.Line }, id)];
        }
    }

    private static double NumberAt(Row row, int column, NumberStyle style)
    {
        if (!Numbers.TryParse(row[column], style, out double value, out _))
        {
            throw FileFault.NotANumber(row[column].Text, column, row.Line);
        }

        return value;
    }

    private static double AgeAt(Row row, int column)
    {
        if (AgeLabel.Parse(row[column].Text, null) is not { } age)
        {
            throw new FileFault(Reasons.BadAge, $"{FileFault.Quote(row[column].Text)} is not an age.", row.Line);
        }

        return age.Start;
    }

    private static int? YearIn(string header) =>
        Year().Match(header) is { Success: true } year ? int.Parse(year.ValueSpan, CultureInfo.InvariantCulture) : null;

    private static bool SaysEnd(string header) =>
        Vocabulary.WordsOf(header).Any(word => word is "end" or "later" or "after");

    [GeneratedRegex("(?<![0-9])(?:1[5-9]|2[01])[0-9]{2}(?![0-9])")]
    private static partial Regex Year();

    private static Row[] ByAge(Row[] rows, int column, ReadLimits limits)
    {
        if (rows.Length > limits.MaxTableRows)
        {
            throw FileFault.Limit(nameof(limits.MaxTableRows), limits.MaxTableRows, "The table", rows[^1].Line);
        }

        if (rows.Length == 0)
        {
            throw new FileFault(Reasons.FileCutOff, "The file is cut off after its header: it has no rows.");
        }

        // Every age is read before any is judged, so that a bad one is named first.
        (Row Row, double Age)[] aged =
        [
            .. rows.Select(row => (Row: row, Age: AgeAt(row, column))).OrderBy(row => row.Age),
        ];
        foreach ((int expected, (Row row, double age)) in aged.Index())
        {
            if (age == expected - 1)
            {
                throw new FileFault(
                    Reasons.DuplicateAge,
                    $"Age {expected - 1} comes twice; give one population and year at a time.",
                    row.Line
                );
            }

            if (age != expected)
            {
                throw new FileFault(
                    Reasons.AgeGap,
                    $"There is a gap in the ages: age {expected} is missing. The formula needs every single year from 0.",
                    row.Line
                );
            }
        }

        return [.. aged.Select(row => row.Row)];
    }
}
