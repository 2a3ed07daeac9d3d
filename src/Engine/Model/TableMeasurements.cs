using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>What a table's own columns tell the model: nothing that was assumed in building it.</summary>
internal static class TableMeasurements
{
    // The exposure of so many years before an open group tells how fast the old are growing in number.
    private const int YearsOfGrowth = 15;

    // At four decimals or fewer, the mortality of children rounds to nothing.
    private const double CoarseRounding = 4e-5;

    public static Measurement[] Of(LifeTable table)
    {
        table = table.Unabridged ?? table;
        LifeTableColumns given = table.Evidence.Columns;
        LifeTableRow[] rows = table.CompleteRows;
        double[] probabilities = [.. rows.Select(row => row.DeathProbability ?? double.NaN)];
        bool closedByGuess = table.Method.Assumptions.Any(assumption =>
            assumption is { IsClosing: true, IsCustomary: false }
        );
        bool isOpen = given.EndAge is null && (given.IsSurelyOpen || !closedByGuess);
        List<Measurement> known = Mortality(given, table.Evidence.Basis, probabilities, isOpen);
        if (table.Evidence.Basis == Basis.Counts)
        {
            return [.. known];
        }

        // Within single years there is no shape left for a life expectancy to tell.
        int last = Array.FindLastIndex(rows, row =>
            IsWhole(row.Age) && row.Expectancy > 0 && (row.Survivors > 0 || given.DeathProbabilities.Length > 0)
        );
        int sound = SoundRows(given, table.Evidence.Basis);
        for (int i = 0; i <= last && i < sound; i++)
        {
            bool published = given.Expectancies.At(i) is not null;

            // Where the last survivor dies, half a year is only what rounding left.
            bool isOpenRow = i == rows.Length - 1 && !given.EndsAllLives;
            bool tells =
                i == last
                    ? published || (isOpenRow && !closedByGuess && rows[i].Age > Humans.LeastLastAge)
                    : published && rows[i + 1].Age - rows[i].Age > 1;
            if (tells && IsWhole(rows[i].Age) && rows[i].Expectancy is > 0 and { } years)
            {
                known.Add(
                    new(Quantity.Expectancy, (int)rows[i].Age, Ages, years)
                    {
                        Rounding = published ? given.Rounding.Expectancy : 0,
                    }
                );
            }
        }

        return [.. known];
    }

    /// <summary>The counts, rates or probabilities of each group. Of an open group, only its counts.</summary>
    public static List<Measurement> Mortality(LifeTableColumns given, Basis basis, double[] probabilities, bool isOpen)
    {
        double[] ages = [.. given.Ages.Span[..probabilities.Length], given.Ages.Span[^1] + given.LastWidth];
        int last = probabilities.Length - 1;
        List<Measurement> known = new(probabilities.Length);
        int sound = Math.Min(SoundRows(given, basis), probabilities.Length);
        for (int i = 0, end = 1; i < sound; i = end++)
        {
            // Groups that end between birthdays are joined to the next.
            while (end <= last && !double.IsInteger(ages[end]))
            {
                end++;
            }

            bool open = end > last && isOpen;
            if (
                IsWhole(ages[i])
                && (open || IsWhole(ages[end]))
                && Group(given, basis, probabilities, i..end, open ? Ages : (int)ages[end]) is { } observed
            )
            {
                known.Add(observed);
            }
        }

        return known;
    }

    /// <summary>The rows before the noise that raw rates have among the oldest.</summary>
    public static int SoundRows(LifeTableColumns given, Basis basis) =>
        basis == Basis.DeathRates ? OldAgeNoise.FirstNoisyRate(given) : given.Ages.Length;

    private static bool IsWhole(double age) => double.IsInteger(age) && age <= OpenAge;

    private static Measurement? Group(LifeTableColumns given, Basis basis, double[] probabilities, Range rows, int to)
    {
        int first = rows.Start.Value;
        int from = (int)given.Ages.Span[first];
        if (basis == Basis.Counts)
        {
            double exposure = Counts.TotalOf(given.Exposures.Span[rows]);
            double rate = Counts.TotalOf(given.Deaths.Span[rows]) / exposure;
            return exposure > 0
                ? new(Quantity.Rate, from, to, rate)
                {
                    Exposure = exposure,
                    Growth = to == Ages ? GrowthOf(given, first) : null,
                }
                : null;
        }

        if (to == Ages)
        {
            return null;
        }

        bool isLast = rows.End.Value == probabilities.Length;
        if (basis == Basis.DeathRates && rows.End.Value == first + 1 && (to - from > 1 || isLast))
        {
            return AsPrinted(new(Quantity.Rate, from, to, given.DeathRates.Span[first]), given.Rounding.DeathRate);
        }

        // A built table's last q is 1 whatever was given.
        double[] dying = isLast ? [given.DeathProbabilities.At(first) ?? double.NaN] : probabilities[rows];
        double hazard = -dying.Sum(q => double.LogP1(-q));
        double rounding = basis switch
        {
            Basis.DeathRates => given.Rounding.DeathRate,
            Basis.DeathProbabilities => given.Rounding.DeathProbability,
            _ => 0,
        };
        return hazard is >= 0 and < double.PositiveInfinity && hazard < Schedule.ExtremeHazard * (to - from)
            ? AsPrinted(new(Quantity.Hazard, from, to, Math.Abs(hazard)), rounding)
            : null;
    }

    /// <summary>Among few decimals, a zero stands for anything that rounds to it.</summary>
    private static Measurement AsPrinted(Measurement printed, double rounding) =>
        printed.Value == 0 && rounding >= CoarseRounding
            ? printed with
            {
                Value = rounding / 2,
                Rounding = rounding / 2,
            }
            : printed;

    private static (int, double)? GrowthOf(LifeTableColumns given, int open)
    {
        ReadOnlySpan<double> ages = given.Ages.Span;
        int first = open;
        while (first > 0 && ages[first] > ages[open] - YearsOfGrowth)
        {
            first--;
        }

        double before = Counts.TotalOf(given.Exposures.Span[first..open]);
        return before > 0 ? ((int)ages[first], given.Exposures.Span[open] / before) : null;
    }
}
