namespace LifeGrpc.Engine;

/// <summary>The prevalence in a sum of counts: the mean of the parts', weighted by their exposure.</summary>
internal static class PooledPrevalence
{
    // So that a group with nobody in it keeps its prevalence.
    private const double LeastWeight = 1e-9;

    /// <summary>The sum with its prevalence, unless some of its people have none.</summary>
    public static LifeTableColumns AddTo(LifeTableColumns sum, IReadOnlyList<LifeTableColumns> parts)
    {
        LifeTableColumns[] surveyed = Surveyed(sum, parts);
        if (surveyed.Length == 0)
        {
            return sum;
        }

        double[] Total(Func<LifeTableColumns, int, double> term)
        {
            double[] sums = new double[sum.Ages.Length];
            foreach (LifeTableColumns part in surveyed)
            {
                double[] terms = [.. Enumerable.Range(0, part.Ages.Length).Select(row => term(part, row))];
                Counts.AddInto(sums, sum.Ages.Span, part.Ages.Span, terms);
            }

            return sums;
        }

        double[] weights = Total(Weight);
        double[] ill = Total((part, row) => Weight(part, row) * part.Prevalences.Span[row]);
        double[] shares = [.. ill.Select((people, row) => people / weights[row])];
        if (surveyed.Any(part => part.SampleSizes.IsEmpty))
        {
            return sum with { Prevalences = shares };
        }

        // The size of one simple sample that is as exact as the weighted mean of independent ones.
        double[] variances = Total((part, row) => Math.Pow(Weight(part, row), 2) * Variance(part, row));
        double[] asked = Total((part, row) => part.SampleSizes.Span[row]);
        double Size(double share, int row) =>
            variances[row] == 0 ? asked[row] : share * (1 - share) * Math.Pow(weights[row], 2) / variances[row];
        return sum with { Prevalences = shares, SampleSizes = shares.Select(Size).ToArray() };
    }

    private static double Weight(LifeTableColumns part, int row) =>
        part.Exposures.IsEmpty ? 1 : Math.Max(LeastWeight, part.Exposures.Span[row]);

    private static double Variance(LifeTableColumns part, int row)
    {
        double share = part.Prevalences.Span[row];
        return share is 0 or 1 ? 0 : share * (1 - share) / part.SampleSizes.Span[row];
    }

    private static LifeTableColumns[] Surveyed(LifeTableColumns sum, IReadOnlyList<LifeTableColumns> parts)
    {
        if (parts.All(part => part.Prevalences.IsEmpty))
        {
            return [];
        }

        LifeTableColumns[] people = [.. parts.Where(part => !part.Exposures.IsEmpty)];
        if (people.Length > 0 && people.All(part => !part.Prevalences.IsEmpty))
        {
            return people;
        }

        // Beside deaths alone it has no weights of its own.
        LifeTableColumns[] withDeaths = [.. parts.Where(part => !part.Deaths.IsEmpty)];
        if (withDeaths is not [{ Prevalences.IsEmpty: false } deaths])
        {
            return [];
        }

        if (people is [var only] && only.Ages.Span.SequenceEqual(deaths.Ages.Span))
        {
            return [deaths with { Exposures = only.Exposures }];
        }

        return deaths.Ages.Length == sum.Ages.Length ? [deaths] : [];
    }
}
