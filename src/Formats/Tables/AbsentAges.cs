namespace LifeGrpc.Formats;

/// <summary>Gives deaths that have no people beside them a row of 0 for each stretch of ages that they skip.</summary>
internal static class AbsentAges
{
    private const double UsualWidth = 5;

    // So many rows show their own spacing. Fewer go by that of the whole sheet.
    private const int EnoughRows = 10;

    // Counts are withheld below about ten, and next to twice that chance leaves no group empty.
    private const double ManyDeaths = 20;

    public static void Fill(TableDraft draft)
    {
        double[] ages = draft.Ages.ToArray();
        int[] pooled = PooledYouth(ages, draft.Origin.AgesOfSheet);
        double[] ends = EndsOf(draft, pooled is [.., var lastPooled] ? ages[lastPooled + 1] : 0);

        // Rows that are absent for want of deaths leave a wide group's count right, but withheld ones do not.
        bool IsSparse(int row) =>
            Math.Min(draft.At(Measure.Deaths, row), draft.At(Measure.Deaths, row + 1)) < ManyDeaths;
        foreach (int row in pooled.Where(row => double.IsNaN(draft.Ends[row]) && IsSparse(row)).Take(1))
        {
            draft.Assumed.Add(
                AbsentDeaths.Doubt($"between ages {ages[row]} and {ages[row + 1]}") with
                {
                    Line = draft.Lines[row + 1],
                }
            );
        }
        int[] gaps =
        [
            .. Enumerable.Range(0, ages.Length - 1).Where(row => ends[row] < ages[row + 1] - Tolerances.Accumulated),
        ];
        if (gaps is not [var first, ..] && ages.Length >= EnoughRows)
        {
            return;
        }

        // The last row of sparse counts is the oldest that anybody died at, and no open group.
        if (double.IsFinite(ends[^1]))
        {
            draft.KnownEnd = ends[^1];
        }

        if (gaps.Length == 0)
        {
            return;
        }

        draft.Assumed.Add(AbsentDeaths.Doubt($"for age {ends[gaps[0]]}") with { Line = draft.Lines[gaps[0] + 1] });
        foreach (int row in gaps)
        {
            draft.AddRow(ends[row], double.NaN, draft.Lines[row]);
            draft.Set(Measure.Deaths, 0, 0);
        }

        draft.Sort();
    }

    /// <summary>The rows of the young, whom publishers pool since they seldom die, as in 0, 1, 20, 30, 35.</summary>
    private static int[] PooledYouth(double[] ages, IEnumerable<double> ofSheet)
    {
        bool IsWideInSheet(int row) =>
            ages[row + 1] - ages[row] > UsualWidth && !ofSheet.Any(age => age > ages[row] && age < ages[row + 1]);
        int first = ages is [0, 1, ..] ? 1 : 0;
        int[] rows = [.. ages.Indexes().SkipLast(1).Skip(first).TakeWhile(IsWideInSheet)];
        return ages is [0, ..] && rows.Length > 1 && ages.Rises().Contains(UsualWidth) ? rows : [];
    }

    /// <summary>Where each row's group stops; NaN if that is simply where the next starts.</summary>
    private static double[] EndsOf(TableDraft draft, double pooledTo)
    {
        double[] ages = draft.Ages.ToArray();
        double[] labelled = draft.Ends.ToArray();
        double[] ofSheet = [.. draft.Origin.AgesOfSheet.Order().Distinct()];
        double[] spacing = ages.Length >= EnoughRows || ofSheet.Length == 0 ? ages : ofSheet;
        bool areSingle =
            spacing.All(double.IsInteger)
            && !spacing.Count(age => age % UsualWidth == 0 || age == 1).IsMostOf(spacing.Length);
        bool hasLabels = labelled.Any(double.IsFinite);
        double EndOf(double age, int row)
        {
            double next = row + 1 < ages.Length ? ages[row + 1] : double.NaN;
            if (!double.IsNaN(labelled[row]))
            {
                // "1-4" stops before 5, and "1-5" at 5.
                bool isExclusive =
                    labelled[row] == next || (labelled[row] % UsualWidth == 0 && labelled[row] + 1 != next);
                return isExclusive ? labelled[row] : labelled[row] + 1;
            }

            if ((areSingle && !hasLabels) || (hasLabels && age == 0 && ofSheet.Contains(1)))
            {
                return age == ofSheet.LastOrDefault() ? double.NaN : age + 1;
            }

            // Groups widen with age, so a wide step is a gap only before a narrower one.
            double usual = age is > 0 and < UsualWidth ? UsualWidth : age + UsualWidth;
            bool narrowsAgain =
                spacing.Where(later => later > age).ToArray().Rises().Contains(UsualWidth)
                && spacing.Rises().Count(rise => rise == UsualWidth).IsMostOf(spacing.Length - 1);
            double inSheet = ofSheet.FirstOrDefault(
                later => later > age && (later % UsualWidth == 0 || later == 1),
                double.NaN
            );
            return narrowsAgain && age > 0 && age >= pooledTo ? usual
                : ages.Length < EnoughRows || age == 0 && inSheet != 1 ? inSheet
                : double.NaN;
        }

        return [.. ages.Select(EndOf)];
    }
}
