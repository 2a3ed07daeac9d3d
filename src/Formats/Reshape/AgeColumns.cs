namespace LifeGrpc.Formats;

/// <summary>Finds the columns of ages: by the user's word, by their headers, or by how their labels run.</summary>
internal static class AgeColumns
{
    private const int LeastUnnamedAges = 5;
    private const int OldestFirstAge = 100; // Tables of the very old start here at the latest.
    private const int RowsToCompare = 5; // Two columns seldom agree so far by chance.
    private const int GroupsWithoutAge = 2; // A total and an unknown age may have codes too.
    private const int LongestSymbol = 7; // "l(x, n)"
    private const int PartsOfYear = 20; // Ages fall on halves, quarters or tenths.
    private const int StepDecimals = 6; // Equal steps differ past these by rounding alone.
    private const double LeastShareOfAges = 0.8; // The other texts may be totals and notes.
    private const double LeastShareOfSteps = 0.6; // Infancy and old age may have steps of their own.

    /// <summary>The columns that hold ages, each of which may start a block, and whether they were named.</summary>
    public static (int[] Columns, bool Named) Find(HeaderBand band, List<Row> sample, int width, ColumnMapping mapping)
    {
        if (mapping.Entries.FirstOrDefault(entry => entry.Role == "age") is { } mapped)
        {
            return ([.. mapped.Find(band.Rows).Where(column => column < width)], true);
        }

        bool IsNamedSo(int column) => IsNamed(band, column) && HoldsAges(sample, column);
        int[] named = [.. Enumerable.Range(0, width).Where(IsNamedSo)];
        if (named.Length > 0)
        {
            return (named, true);
        }

        bool Fits(int column) => CouldBeAges(band, column) && Likeness(band, sample, column) > 0;
        int[] fitting = [.. Enumerable.Range(0, width).Where(Fits)];
        if (fitting.Length == 0)
        {
            return ([], false);
        }

        // The same header, or the same labels, again further right starts another block.
        int best = fitting.MaxBy(column => Likeness(band, sample, column));
        bool Repeats(int column) =>
            (band.Name(best).Length > 0 && band.Name(column) == band.Name(best))
            || sample.DistinctBy(row => row[best]).Take(RowsToCompare).All(row => row[column] == row[best]);
        return ([.. fitting.Where(Repeats)], false);
    }

    /// <summary>Of several forms of the age side by side, the starts of the groups serve best.</summary>
    public static int Plainest(int[] columns, HeaderBand band, IReadOnlyList<Row> sample)
    {
        int mostLabels = columns.Max(column => LabelsOf(sample, column).Length);
        return columns.MaxBy(column =>
        {
            AgeLabel[] ages = LabelsOf(sample, column);
            double[] starts = [.. ages.Select(age => age.Start).Distinct().Order()];

            // Where one form goes up by ones and another of as many groups by more, the first only numbers them.
            int wideSteps = starts.Zip(starts.Skip(1)).Count(step => step.Second - step.First > 1);
            bool hasEveryGroup = ages.Length >= mostLabels - GroupsWithoutAge;
            bool isInYears = AgeLabel.UnitIn(band.Name(column)) is null;
            return (
                ages.All(age => double.IsInteger(age.Start)),
                hasEveryGroup && isInYears && wideSteps.IsMostOf(starts.Length - 1),
                ages.Any(age => age.Start == 0),
                ages.Any(age => age.IsOpen),
                -starts.FirstOrDefault()
            );
        });
    }

    private static bool IsNamed(HeaderBand band, int column)
    {
        string[] texts = band.Texts(column);
        bool hasSymbol = texts.Any(text => Headers.SymbolOf(text) is not null && text.Length <= LongestSymbol);
        if (hasSymbol || Headers.KindOf(band.Name(column)) is not (null or ColumnKind.Age))
        {
            return false;
        }

        bool NamesAge(string text) => Headers.KindOf(text) == ColumnKind.Age && !Headers.NamesMeasure(text);
        IEnumerable<string> names = texts.Where(text => text == texts[0] || text.Length < Labels.SentenceLength);
        return !Headers.NamesMeasure(band.Name(column)) && names.Any(NamesAge);
    }

    private static bool CouldBeAges(HeaderBand band, int column) =>
        Headers.SymbolOf(band.Name(column)) is null
        && Headers.KindOf(band.Name(column)) is null or ColumnKind.Age or ColumnKind.Year or ColumnKind.Ignored;

    private static bool HoldsAges(IReadOnlyList<Row> sample, int column)
    {
        IEnumerable<string> filled = sample.Select(row => row[column].Text).Where(text => text.Length > 0);
        string[] texts = [.. filled.Distinct().Take(Sampling.Rows)];
        IEnumerable<double> starts = texts.Select(text => AgeLabel.ParseLoosely(text, null)?.Start ?? -1);
        double[] ages = [.. starts.Where(age => age is >= 0 and < AgeLabel.Ceiling)];

        // A long header can mention age and still be over a measure, whose values are seldom round.
        bool leadsRows = column == 0 && texts.Length == ages.Length && ages.Rises().All(rise => rise > 0);
        int onGrid = ages.Count(age => double.IsInteger(age * PartsOfYear));
        bool round = ages.Length < LeastUnnamedAges || onGrid.IsMostOf(ages.Length) || leadsRows;
        return ages.Length > 0 && ages.Length.IsAtLeastHalfOf(texts.Length) && round;
    }

    private static IEnumerable<string> TextsOf(IReadOnlyList<Row> sample, int column) =>
        sample.Select(row => row[column].Text).Distinct().Take(Sampling.Cells);

    private static AgeLabel[] LabelsOf(IReadOnlyList<Row> sample, int column) =>
        [.. TextsOf(sample, column).Select(text => AgeLabel.ParseLoosely(text, null)).OfType<AgeLabel>()];

    /// <summary>How much a column's labels are like a grid of ages; 0 if they are not.</summary>
    private static int Likeness(HeaderBand band, IReadOnlyList<Row> sample, int column)
    {
        AgeLabel[] labels = LabelsOf(sample, column);
        double[] starts = [.. labels.Select(age => age.Start).Distinct().Order()];
        int texts = TextsOf(sample, column).Count(text => text.Length > 0);
        bool marked = labels.Any(age => !double.IsNaN(age.End));
        bool bare = band.Name(column).Length == 0 && starts is [0, ..];
        bool tooFew = starts.Length < (marked || bare ? 2 : LeastUnnamedAges);
        bool areDates = labels.Count(age => age.WasDate).IsMostOf(labels.Length);
        if (tooFew || areDates || starts[0] > OldestFirstAge || labels.Length < LeastShareOfAges * texts)
        {
            return 0;
        }

        double[] steps = [.. starts.Zip(starts.Skip(1), (age, next) => Math.Round(next - age, StepDecimals))];
        KeyValuePair<double, int> usual = steps.CountBy(step => step).MaxBy(step => step.Value);
        bool isRoundStep = usual.Key is 0.25 or 0.5 or 1 or 2 or 5 or 10;
        bool regular = isRoundStep && usual.Value >= LeastShareOfSteps * steps.Length;
        if (!regular && !marked)
        {
            return 0;
        }

        // Counting from 1 under no name, or under "id", only numbers the rows.
        bool isUnnamed = band.Name(column).Length == 0 || Headers.KindOf(band.Name(column)) == ColumnKind.Ignored;
        bool countsFromOne = !marked && starts[0] == 1 && usual.Key == 1;
        bool numbersRows = countsFromOne && (isUnnamed || starts.Length > Humans.MostLastAge);
        bool endsLikeHumans = starts[^1] is >= Humans.LeastLastAge and <= Humans.MostLastAge;
        bool namesTime =
            Vocabulary.WordsOf(band.Name(column)).Length == 1 && AgeLabel.UnitIn(band.Name(column)) is not null;
        return numbersRows
            ? 0
            : 1 + (namesTime ? 1 : 0) + (starts[0] == 0 ? 2 : 0) + (marked ? 3 : 0) + (endsLikeHumans ? 2 : 0);
    }
}
