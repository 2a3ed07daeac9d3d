namespace LifeGrpc.Engine;

/// <summary>Judges whether a table's deaths from age 5 to 20 are smooth enough to place their minimum.</summary>
internal static class ChildhoodNoise
{
    private const double MostYears = 1;

    // The usual test of about 95%.
    private const double SureErrors = 2;

    public static bool HidesMinimum(LifeTable table)
    {
        SurvivalCurve curve = table.Curve;
        if (!(curve.Has(5) && curve.Has(10) && curve.Has(15) && curve.Has(20)))
        {
            return false;
        }

        double Died(double age) => curve.At(age) - curve.At(age + 5);
        double first = Died(10) - Died(5);
        double second = Died(15) - Died(10) - first;

        // The delta method on the vertex 10 − 5Δ/Δ², with the same independent error in each of the three groups.
        double slopes = double.Hypot(double.Hypot(second + first, second + 2 * first), first);
        double error = Math.Max(Math.Max(table.Rounding.Survivors, Roughness(curve)), SamplingError(table));
        bool bendIsSure = Math.Abs(second) > SureErrors * Math.Sqrt(6) * error;
        return !(bendIsSure && 5 * slopes * error < MostYears * second * second);
    }

    /// <summary>The error of five years' deaths, from third differences, which a smooth curve hardly has.</summary>
    private static double Roughness(SurvivalCurve curve)
    {
        const int First = 4;
        const int Count = 9;
        if (!HasEveryAge(curve, First, First + Count + 3))
        {
            return 0;
        }

        double Died(int age) => curve.At(age) - curve.At(age + 1);
        double Difference(int age) => Died(age + 3) - 3 * Died(age + 2) + 3 * Died(age + 1) - Died(age);
        double meanSquare = Enumerable.Range(First, Count).Select(Difference).Average(third => third * third);

        // A third difference has 20 times one value's variance.
        return Math.Sqrt(5 * meanSquare / 20);
    }

    /// <summary>The Poisson error of five years' deaths, where they were counted.</summary>
    private static double SamplingError(LifeTable table)
    {
        SurvivalCurve curve = table.Curve;
        if (table.Columns.Deaths.IsEmpty)
        {
            return ErrorOfSingleDeaths(curve);
        }

        double counted = 0;
        for (int row = curve.RowOf(5); row < curve.RowOf(20); row++)
        {
            counted += table.Columns.Deaths.At(row) ?? 0;
        }

        return (curve.At(5) - curve.At(20)) / Math.Sqrt(3 * counted);
    }

    /// <summary>Where some young age has no deaths at all, the smallest step in survival is about one death.</summary>
    private static double ErrorOfSingleDeaths(SurvivalCurve curve)
    {
        const int Last = 40;
        if (!HasEveryAge(curve, 1, Last + 1))
        {
            return 0;
        }

        bool hasLevelYear = false;
        double oneDeath = 0;
        double alive = curve.At(1);
        for (int age = 1; age <= Last; age++)
        {
            double next = curve.At(age + 1);
            double step = alive - next;
            hasLevelYear |= step == 0;
            oneDeath = step > 0 && (oneDeath == 0 || step < oneDeath) ? step : oneDeath;
            alive = next;
        }

        if (!hasLevelYear)
        {
            return 0;
        }

        double inFiveYears = Math.Max((curve.At(5) - curve.At(20)) / 3, oneDeath);
        return Math.Sqrt(oneDeath * inFiveYears);
    }

    private static bool HasEveryAge(SurvivalCurve curve, int first, int last)
    {
        for (int age = first; age <= last; age++)
        {
            if (!curve.Has(age))
            {
                return false;
            }
        }

        return true;
    }
}
