namespace LifeGrpc.Engine;

/// <summary>A factor on the force of mortality: a scenario, or one over the share of deaths that are registered.</summary>
/// <param name="Ratio">The factor, above 0.</param>
/// <param name="FromAge">The first age that it applies to.</param>
/// <param name="ToAge">The last whole age that it applies to.</param>
public readonly record struct HazardRatio(double Ratio, double FromAge = 0, double ToAge = double.PositiveInfinity)
{
    /// <exception cref="InputException">A ratio is not above 0, or two apply to one age.</exception>
    internal static void Validate(IReadOnlyList<HazardRatio> ratios)
    {
        if (ratios.Any(one => !(one.Ratio > 0 && double.IsFinite(one.Ratio) && one.FromAge <= one.ToAge)))
        {
            throw new InputException(
                Reasons.InvalidOptions,
                "A hazard ratio is a number above 0, over ages that rise."
            );
        }

        HazardRatio[] byAge = [.. ratios.OrderBy(one => one.FromAge)];
        if (byAge.Zip(byAge.Skip(1)).Any(pair => pair.Second.FromAge <= pair.First.ToAge))
        {
            throw new InputException(
                Reasons.InvalidOptions,
                "Two hazard ratios apply to one age. Give ranges such as 0-64 and 65-110."
            );
        }
    }

    /// <summary>Builds a table under the options' ratios.</summary>
    internal static LifeTable Build(LifeTableColumns columns, BuildOptions options)
    {
        BuildOptions plain = options with { HazardRatios = [] };
        if (!TableBuilder.RestsOnCounts(columns, options))
        {
            return Scale(TableBuilder.Build(columns, plain), options.HazardRatios);
        }

        // Fewer people give the higher rate, and leave the deaths that say how sure it is.
        ColumnRules.Validate(new() { Ages = columns.Ages });
        double[] factors = ByRow(columns.Ages.ToArray(), options.HazardRatios);
        double[] exposures = [.. columns.Exposures.ToArray().Zip(factors, (people, factor) => people / factor)];
        LifeTable table = TableBuilder.Build(columns with { Exposures = exposures }, plain);

        double[] counted = new double[table.Ages.Length];
        Counts.AddInto(counted, table.Ages, columns.Ages.Span, columns.Exposures.Span);
        return new(table.Columns with { Exposures = counted }, table.Method.With(Note), table.Options, table.Evidence);
    }

    /// <summary>A whole table under some ratios, unless it is so already.</summary>
    /// <exception cref="InputException">It is of lifespans or stages, or a range splits one of its groups.</exception>
    internal static LifeTable Scale(LifeTable table, IReadOnlyList<HazardRatio> ratios)
    {
        if (table.Method.Assumptions.Contains(Note))
        {
            return table;
        }

        if (table.Method.Basis is Basis.Lifespans or Basis.StageMatrix)
        {
            throw new InputException(
                Reasons.UnusableInput,
                "A hazard ratio needs rates by age. Tally lifespans into counts first."
            );
        }

        LifeTable scaled = Scaling.Of(table, ByRow(table.Curve.Ages, ratios), table.Evidence.Columns.DeathsByCause);
        return scaled.With(scaled.Method.With(Note));
    }

    private static Assumption Note { get; } =
        Assumption.Of(Reasons.HazardScaled, $"The death rates were multiplied by the hazard ratio that you gave.");

    private static double[] ByRow(double[] ages, IReadOnlyList<HazardRatio> ratios)
    {
        Validate(ratios);
        double[] factors = Array.ConvertAll(ages, _ => 1.0);
        foreach (HazardRatio one in ratios)
        {
            // A range to 100 or more is meant to run to the end of life.
            const double Lifelong = 100;
            bool startsWithin = one.FromAge > ages[0] && !ages.Contains(one.FromAge);
            bool endsWithin =
                one.ToAge < Math.Max(ages[^1], Lifelong) && one.ToAge >= ages[0] && !ages.Contains(one.ToAge + 1);
            if (startsWithin || endsWithin)
            {
                throw InputException.Of(
                    Reasons.AgeNotInTable,
                    $"A hazard ratio would change at age {(startsWithin ? one.FromAge : one.ToAge + 1)}, where no age group of the table starts."
                );
            }

            for (int row = 0; row < ages.Length; row++)
            {
                factors[row] = ages[row] >= one.FromAge && ages[row] <= one.ToAge ? one.Ratio : factors[row];
            }
        }

        return factors;
    }
}
