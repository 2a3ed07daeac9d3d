namespace LifeGrpc.Engine;

/// <summary>
/// Among the oldest a handful of lives make each number, so chance and rounding give values that would be blunders at
/// any other age. They are mended and declared, so that they do not cost the whole table.
/// </summary>
internal static class OldAgeNoise
{
    private const double Nonagenarian = 90;
    private const double Centenarian = 100;

    // Smoothed rates level off below 1, and even an insurer's stay under this until its last row.
    private const double MostSmoothRate = 1.5;

    // Each who dies has an even chance to be alive on the day of the count: it misses ten once in a thousand times.
    private const double MostUncountedDeaths = 10;

    // Publishers' q = m / (1 + m/2) passes 1 where m passes 2, but never reaches this.
    private const double MostFormulaProbability = 2;

    public static bool IsAt(ReadOnlySpan<double> ages, int row, BuildOptions options) =>
        ages[row] >= Centenarian && Humans.Are(ages, options);

    /// <summary>The first of the last rows that are of centenarians, never row 0; the number of rows if there is none.</summary>
    public static int FirstRow(ReadOnlySpan<double> ages, BuildOptions options)
    {
        int first = ages.Length;
        while (first > 1 && ages[first - 1] >= Centenarian)
        {
            first--;
        }

        return first < ages.Length && Humans.Are(ages, options) ? first : ages.Length;
    }

    /// <summary>The first row from which raw death rates are mostly chance; the number of rows if there is none.</summary>
    public static int FirstNoisyRate(LifeTableColumns columns)
    {
        ReadOnlySpan<double> ages = columns.Ages.Span;
        ReadOnlySpan<double> rates = columns.DeathRates.Span;
        for (int row = 1; row < rates.Length; row++)
        {
            bool isWild = ages[row] >= Nonagenarian && rates[row] > MostSmoothRate;
            if (isWild || (ages[row] >= Centenarian && !(rates[row] >= rates[row - 1])))
            {
                return ages[row] < Centenarian ? row : FirstRow(ages, BuildOptions.Default);
            }
        }

        return ages.Length;
    }

    /// <summary>Whether so few can have died at an age that a count of the living missed them all.</summary>
    public static bool CouldGoUncounted(double deaths) => deaths <= MostUncountedDeaths;

    /// <summary>Whether survivors rise into a row by noise. More than a trace of the first is a total or a slip.</summary>
    public static bool IsSlightRise(LifeTableColumns columns, int row, BuildOptions options)
    {
        ReadOnlySpan<double> l = columns.Survivors.Span;
        return l[row] > l[row - 1] && l[row] <= LifeTable.Trace * l[0] && IsAt(columns.Ages.Span, row, options);
    }

    /// <summary>Whether a probability is above 1 by no more than a publisher's formula can make it.</summary>
    public static bool IsSlightExcess(double probability) => probability is > 1 and < MostFormulaProbability;

    /// <summary>Keeps centenarians' qx to 1, and their survivors from rising. The given columns are not written to.</summary>
    public static LifeTableColumns Mend(LifeTableColumns columns, BuildOptions options, List<Assumption> assumed)
    {
        for (int row = FirstRow(columns.Ages.Span, options); row < columns.Ages.Length; row++)
        {
            columns = CapProbability(columns, row, assumed);
            columns = LevelSurvivors(columns, row, options, assumed);
        }

        return columns;
    }

    private static LifeTableColumns CapProbability(LifeTableColumns columns, int row, List<Assumption> assumed)
    {
        ReadOnlySpan<double> q = columns.DeathProbabilities.Span;
        if (row >= q.Length || !IsSlightExcess(q[row]))
        {
            return columns;
        }

        double age = columns.Ages.Span[row];
        assumed.Add(Assumption.AtAge(age, Reasons.ColumnDamaged, $"qx at age {age} is {q[row]}; it was taken for 1."));
        return columns with { DeathProbabilities = Replaced(q, row, 1) };
    }

    private static LifeTableColumns LevelSurvivors(
        LifeTableColumns columns,
        int row,
        BuildOptions options,
        List<Assumption> assumed
    )
    {
        ReadOnlySpan<double> l = columns.Survivors.Span;
        if (row >= l.Length || !IsSlightRise(columns, row, options))
        {
            return columns;
        }

        double age = columns.Ages.Span[row];
        assumed.Add(
            Assumption.AtAge(
                age,
                Reasons.ColumnDamaged,
                $"Survivors rise from {l[row - 1]} to {l[row]} at age {age}; they were taken to stay level."
            )
        );
        return columns with { Survivors = Replaced(l, row, l[row - 1]) };
    }

    private static double[] Replaced(ReadOnlySpan<double> values, int row, double value)
    {
        double[] copy = values.ToArray();
        copy[row] = value;
        return copy;
    }
}
