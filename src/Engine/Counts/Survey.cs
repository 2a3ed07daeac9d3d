namespace LifeGrpc.Engine;

/// <summary>Lays the prevalences of a survey over a table that has other age groups.</summary>
internal static class Survey
{
    // Eurostat's rule for its healthy life years.
    private const double ShareInChildren = 0.5;

    // A survey that starts later leaves out adults too, of whom nothing can be assumed.
    private const double LatestStart = 25;

    /// <summary>The table, with each row's prevalence from the survey's groups that it lies in.</summary>
    public static LifeTable Over(LifeTable table, LifeTableColumns survey)
    {
        double[] ages = table.Curve.Ages;
        double[] groups = survey.Ages.ToArray();
        double[][] weights = [.. ages.Select((_, row) => Weights(ages, row, groups))];
        double[] shares = Array.ConvertAll(weights, ofRow => Mean(ofRow, survey.Prevalences));
        LifeTableColumns surveyed = table.Evidence.Columns with
        {
            Prevalences = shares,
            SampleSizes = survey.SampleSizes.IsEmpty ? null : SampleSizes(table, survey, weights, shares),
        };
        BuildMethod method = table.Method.Assuming([.. table.Method.Assumptions, .. Assumed(ages, survey)]);
        return new(table.Columns, method, table.Options, table.Evidence with { Columns = surveyed })
        {
            UnsurveyedBefore = groups[0] > LatestStart ? groups[0] : 0,
        };
    }

    /// <summary>What each group of the survey counts for in a row, by the years that they share.</summary>
    private static double[] Weights(double[] ages, int row, double[] groups)
    {
        // Most of an open group's years are lived in its first ten.
        const double OpenWidth = 10;
        double start = ages[row];
        double end = row + 1 < ages.Length ? ages[row + 1] : start + OpenWidth;
        double ShareWithin(double from, double to) =>
            Math.Max(0, Math.Min(end, to) - Math.Max(start, from)) / (end - start);

        double[] weights = [.. groups.Zip([.. groups[1..], double.PositiveInfinity], ShareWithin)];
        weights[0] += ShareInChildren * ShareWithin(0, groups[0]);
        return weights;
    }

    private static double Mean(double[] weights, ReadOnlyMemory<double> values) =>
        weights.Select((weight, group) => weight > 0 ? weight * values.Span[group] : 0).Sum();

    /// <summary>Rows of one group err together. These sizes give their sum the variance that it has.</summary>
    private static double[] SampleSizes(LifeTable table, LifeTableColumns survey, double[][] weights, double[] shares)
    {
        double LivedIn(int row) => table.YearsAbove(row) - (row + 1 < shares.Length ? table.YearsAbove(row + 1) : 0);
        double[] lived = [.. shares.Select((_, row) => LivedIn(row))];
        double VarianceByYears(double share, int group) =>
            share
            * (1 - share)
            / survey.SampleSizes.Span[group]
            * lived.Select((years, row) => years * weights[row][group]).Sum();
        double[] ofGroups = [.. survey.Prevalences.ToArray().Select(VarianceByYears)];
        double Size(double share, int row) =>
            Mean(weights[row], ofGroups) is var variance && variance * lived[row] == 0
                ? double.MaxValue
                : lived[row] * share * (1 - share) / variance;
        return [.. shares.Select(Size)];
    }

    private static IEnumerable<Assumption> Assumed(double[] ages, LifeTableColumns survey)
    {
        double first = survey.Ages.Span[0];
        if (ages[0] < first)
        {
            FormattableString message =
                first > LatestStart
                    ? $"The survey starts at age {first}, so there are no healthy years for younger ages."
                    : (FormattableString)
                        $"The survey starts at age {first}. Younger people are given half the prevalence of its youngest group.";
            yield return Assumption.Of(Reasons.PrevalenceAssumed, message);
        }

        if (survey.EndAge <= ages[^1])
        {
            yield return Assumption.Of(
                Reasons.PrevalenceAssumed,
                $"The survey ends before age {survey.EndAge}. Older people are given the prevalence of its oldest group, which is likely too low."
            ) with
            {
                Gravity = Gravity.Blocking,
            };
        }

        if (ages.Any(age => age > first && !survey.Ages.Span.Contains(age)))
        {
            yield return Assumption.Of(
                Reasons.PrevalenceAssumed,
                $"The survey's age groups are wider than the table's. Its prevalence is taken to be level within each."
            );
        }
    }
}
