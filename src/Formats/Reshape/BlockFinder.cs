namespace LifeGrpc.Formats;

/// <summary>Shares the columns of a grid out among its columns of ages, and describes each.</summary>
internal sealed class BlockFinder(HeaderBand band, IReadOnlyList<Row> sample, ColumnMapping mapping)
{
    private const int RowsForStyle = 100; // Fewer than a usual sample, since every column has a vote.
    private const int MostFormsOfAge = 6; // A start, an end, a middle, a label, a code and a wider group.

    private readonly RestatedAges _restated = new(band, sample);

    public Frame[] Find(int[] ages, int width, bool whole)
    {
        int[] others = [.. Enumerable.Range(0, width).Except(ages)];
        int[] finest = [.. ages.Where(age => !IsCoarserThanNeighbour(age, ages))];
        int plainest = AgeColumns.Plainest(finest, band, sample);
        KeyColumn[] keys = new KeyColumns(band, sample, plainest, mapping).Find(others, whole);
        bool HoldsValues(int column) => HoldsNumbers(column) && !RestatesAge(column, plainest);
        int[] values = [.. others.Except(keys.Select(key => key.Index)).Where(HoldsValues)];
        IEnumerable<Cell> cells = sample.Take(RowsForStyle).SelectMany(row => values.Select(column => row[column]));
        NumberStyle? usual = Numbers.StyleOf(cells);

        int[][] groups = FormsOfEachAge(finest, values);
        List<Frame> frames = [];
        for (int i = 0; i < groups.Length; i++)
        {
            int from = i == 0 ? 0 : groups[i][0];
            int to = i + 1 < groups.Length ? groups[i + 1][0] : width;
            int age = AgeColumns.Plainest(groups[i], band, sample);
            IEnumerable<int> own = values.Where(column => column >= from && column < to);
            Column[] columns = [.. own.Select(column => Describe(column, from, usual))];
            if (columns.Length > 0)
            {
                frames.Add(new(age, string.Join(' ', band.Texts(age)), keys, columns) { Number = frames.Count + 1 });
            }
        }

        return frames is [var only] ? [only with { Number = 0 }] : [.. frames];
    }

    private bool IsCoarserThanNeighbour(int age, int[] ages) =>
        ages.OrderBy(other => Math.Abs(other - age)).Take(MostFormsOfAge).Any(other => _restated.IsCoarser(age, other));

    /// <summary>Columns of ages are forms of one if no numbers stand between them, or if they name the same groups.</summary>
    private int[][] FormsOfEachAge(int[] ages, int[] values)
    {
        int[][] groups =
        [
            .. ages.GroupBy(age => values.Count(column => column < age)).Select(group => group.ToArray()),
        ];
        bool areOne =
            groups.Length > 1
            && !RepeatsMeasure(groups, values)
            && groups.Skip(1).All(group => _restated.AreSameGroups(groups[0][0], group[0]));
        return areOne ? [ages] : groups;
    }

    /// <summary>Blocks side by side hold the same measures.</summary>
    private bool RepeatsMeasure(int[][] groups, int[] values) =>
        values
            .GroupBy(
                column => Headers.MeasureOf(band.Name(column))?.ToString() ?? Labels.Rest(band.Name(column)),
                column => groups.Skip(1).Count(group => group[0] < column)
            )
            .Any(blocks => blocks.Distinct().Count() > 1);

    private bool RestatesAge(int column, int age) =>
        band.KindOf(column, mapping) != ColumnKind.Value
        && Headers.MeasureOf(band.Name(column)) is null
        && Labels.SaysMore(band.Name(column))
        && _restated.Follows(column, age);

    private bool HoldsNumbers(int column)
    {
        Cell[] cells = [.. sample.Select(row => row[column]).Where(cell => !cell.IsEmpty).Take(Sampling.Cells)];
        ColumnKind? kind = band.KindOf(column, mapping);
        string name = band.Name(column);
        bool mayBeMeasure = Headers.NamesMeasure(name) || name is "n" or "N" || name.Length >= Labels.SentenceLength;
        if (kind is ColumnKind.Ignored or ColumnKind.Age && !mayBeMeasure)
        {
            return false;
        }

        // A column that is named for a measure or a year is one, even if it starts empty or damaged.
        bool expected =
            kind == ColumnKind.Value
            || Headers.NamesMeasure(band.Name(column))
            || Labels.YearsOf(band.Name(column)) is not null;
        int numbers = cells.Count(cell => cell.HoldsValue || cell.IsWithheld);
        return expected
            ? numbers > 0 || cells.All(cell => cell.Text.StartsWith('#'))
            : cells.Any(cell => cell.IsNumeric) && numbers.IsAtLeastHalfOf(cells.Length);
    }

    private Column Describe(int column, int from, NumberStyle? usual)
    {
        string[] texts = band.Texts(column);
        return new(column, texts, band.Headings(column, from))
        {
            Joined = band.Joined(column),
            Sex = band.Rows.FirstOf(row => SexAt(row, column)),
            HeadingSex = band.Rows.FirstOf(row => SexOfHeading(row, column, from)),
            Years = texts.FirstOf(text => Labels.YearsIn(Headers.WithoutSymbol(text)))
                ?? band.Rows.FirstOf(row => YearOfDate(row, column)),
            Style = ColumnStyle.Of(sample.Select(row => row[column]), usual, band.Joined(column), Deaths),
        };
    }

    /// <summary>Dates across the top stand for years if all are the same day of the year, as for a population.</summary>
    private static Years? YearOfDate(Row header, int column)
    {
        if (YearParts.DateIn(header[column].Text) is not { } own)
        {
            return null;
        }

        DateOnly[] dates = [.. header.Cells.Select(cell => YearParts.DateIn(cell.Text)).OfType<DateOnly>().Distinct()];
        bool areYearly = dates.Length > 1 && dates.All(date => (date.Month, date.Day) == (own.Month, own.Day));
        return areYearly ? new(own.Year, own.Year) : null;
    }

    /// <summary>The total of the largest column that is named as deaths.</summary>
    private double Deaths() =>
        sample[0]
            .Cells.Indexes()
            .Where(column => Headers.MeasureOf(band.Name(column)) == Measure.Deaths)
            .Select(column => ColumnStyle.TotalOf(sample.Select(row => row[column])))
            .DefaultIfEmpty()
            .Max();

    private static Sex? SexOfHeading(Row row, int column, int from)
    {
        int start = Array.FindLastIndex(row.Cells, Math.Min(column, row.Cells.Length - 1), cell => !cell.IsEmpty);
        return start >= from && !Headers.NamesMeasure(row[start].Text) ? SexAt(row, start) : null;
    }

    /// <summary>"Total" or "m" names a sex only beside a header that differs from it just by naming another.</summary>
    private static Sex? SexAt(Row row, int column)
    {
        if (row[column].IsEmpty)
        {
            return null;
        }

        string text = row[column].Text;
        if (Labels.NamedSex(text) is { } named && (named != Sex.Both || !Vocabulary.Mentions(text, Meaning.Persons)))
        {
            return named;
        }

        if (Headers.SymbolOf(text) is not null && text.Length > 1 && text[1] == 'y')
        {
            // Actuaries write y for a woman's age.
            return Sex.Female;
        }

        if (Shorthand(text) is not var (sex, rest))
        {
            return null;
        }

        bool IsOtherSex(Cell other) =>
            Shorthand(other.Text) is var (theirs, theirRest)
                ? theirs != sex && theirs != Sex.Both && theirRest == rest
                : Labels.NamedSex(other.Text) is Sex.Female or Sex.Male
                    && (rest.Length == 0 || Labels.Rest(other.Text) == rest);
        return row.Cells.Any(IsOtherSex) ? sex : null;
    }

    /// <summary>The sex that a letter or "total" in a header could stand for, and the header's other words.</summary>
    private static (Sex Sex, string Others)? Shorthand(string text)
    {
        if (Vocabulary.Mentions(text, Meaning.Total) || Vocabulary.Mentions(text, Meaning.Both))
        {
            return (Sex.Both, Labels.Rest(text));
        }

        // The T of T(x) is no total, and the M of M(x) no man.
        string[] words = Labels.Words(Labels.Fold(Headers.WithoutSymbol(text)));
        int at = Array.FindLastIndex(words, word => word is "m" or "f" or "w" or "t");
        string others = Headers.SymbolOf(text) + string.Join(' ', words.Where((_, i) => i != at));
        return at < 0 ? null : (Labels.SexOf(words[at])!.Value, others);
    }
}
