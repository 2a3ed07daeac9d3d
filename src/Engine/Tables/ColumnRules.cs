namespace LifeGrpc.Engine;

/// <summary>What each column must satisfy on its own.</summary>
internal static class ColumnRules
{
    // Far above any real age or count, and low enough that products and squares stay finite.
    public const double Largest = 1e30;

    // Wider than any radix in use, from 1 to a whole population.
    private const double LeastRadix = 1e-9;
    private const double MostRadix = 1e18;

    public static void RequireRadix(double radix)
    {
        if (radix is not (> LeastRadix and < MostRadix))
        {
            throw InputException.Of(Reasons.InvalidRadix, $"The radix must be a positive number, not {radix}.");
        }
    }

    public static void Validate(LifeTableColumns columns)
    {
        ReadOnlySpan<double> ages = columns.Ages.Span;
        if (ages.Length < 2)
        {
            throw InputException.Of(
                Reasons.TooFewRows,
                $"A life table needs at least two ages; this has {ages.Length}."
            );
        }

        RequireRising(ages);
        if (columns.EndAge is { } end && !(end > ages[^1] && end < Largest))
        {
            throw InputException.Of(
                Reasons.InvalidAge,
                $"The last interval starts at {ages[^1]} and cannot end at {end}.",
                ages.Length - 1
            );
        }

        columns.Rounding.Validate();
        InRange(ages, columns.Survivors.Span, "lx");
        InRange(ages, columns.Expectancies.Span, "ex");
        InRange(ages, columns.DeathProbabilities.Span, "qx", 1);
        InRange(ages, columns.DeathRates.Span, "mx");
        InRange(ages, columns.YearsLivedByDying.Span, "ax");
        InRange(ages, columns.TableDeaths.Span, "dx");
        InRange(ages, columns.PersonYears.Span, "Lx");
        InRange(ages, columns.PersonYearsAbove.Span, "Tx");
        InRange(ages, columns.Deaths.Span, "deaths");
        InRange(ages, columns.Exposures.Span, "exposure");
        InRange(ages, columns.Prevalences.Span, "prevalence");
        InRange(ages, columns.SampleSizes.Span, "sample");
    }

    public static void RequireRising(ReadOnlySpan<double> ages)
    {
        for (int i = 0; i < ages.Length; i++)
        {
            if (!(ages[i] >= 0 && ages[i] < Largest))
            {
                throw InputException.Of(Reasons.InvalidAge, $"An age must be zero or more, not {ages[i]}.", i);
            }

            if (i > 0 && !(ages[i] > ages[i - 1] + Tolerances.Arithmetic))
            {
                throw InputException.Of(
                    Reasons.AgesNotRising,
                    $"Ages must rise, but {ages[i]} follows {ages[i - 1]}.",
                    i
                );
            }
        }
    }

    public static void RequireMaxAge(double? maxAge)
    {
        if (maxAge is not (null or (> 0 and < Largest)))
        {
            throw InputException.Of(Reasons.InvalidAge, $"The greatest age must be above 0, not {maxAge}.");
        }
    }

    public static void RequireComplete(
        ReadOnlySpan<double> ages,
        ReadOnlySpan<double> values,
        string name,
        string advice = ""
    )
    {
        if (!ColumnScan.HasGap(values))
        {
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]))
            {
                throw InputException.Of(Reasons.MissingValue, $"{name} is missing at age {ages[i]}.{advice}", i);
            }
        }
    }

    public static void RequireFalling(ReadOnlySpan<double> ages, ReadOnlySpan<double> survivors)
    {
        RequireComplete(ages, survivors, "lx");
        if (!(survivors[0] > 1 / Largest))
        {
            throw InputException.Of(Reasons.NoSurvivors, $"Nobody is alive at the first age, {ages[0]}.", 0);
        }

        for (int i = 1; i < survivors.Length; i++)
        {
            if (survivors[i] > survivors[i - 1])
            {
                throw InputException.Of(
                    Reasons.SurvivorsRise,
                    $"Survivors rise from {survivors[i - 1]} at age {ages[i - 1]} to {survivors[i]} at age {ages[i]}.",
                    i
                );
            }
        }
    }

    private static void InRange(
        ReadOnlySpan<double> ages,
        ReadOnlySpan<double> values,
        string name,
        double most = Largest
    )
    {
        if (!values.IsEmpty && values.Length != ages.Length)
        {
            throw InputException.Of(
                Reasons.ColumnLengthsDiffer,
                $"{name} has {values.Length} values for {ages.Length} ages."
            );
        }

        if (!ColumnScan.HasOutside(values, most))
        {
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] < 0 || values[i] > most)
            {
                string tooLarge = most == 1 ? "above 1" : "too large";
                string fault = values[i] < 0 ? "negative" : tooLarge;
                throw InputException.Of(
                    Reasons.ValueOutOfRange,
                    $"{name} at age {ages[i]} is {fault}: {values[i]}.",
                    i
                );
            }
        }
    }
}
