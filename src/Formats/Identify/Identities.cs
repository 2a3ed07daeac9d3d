namespace LifeGrpc.Formats;

/// <summary>A role that a series has beside some survivors, and how far it is from what they imply.</summary>
internal sealed record Agreement(Candidate Candidate, Measure Role, double Scale, double Error, string Identity);

/// <summary>Tests series against the identities that a life table's columns obey, given its survivors.</summary>
/// <param name="ages">The panel's ages.</param>
/// <param name="l">Survivors at each.</param>
/// <param name="rounding">Theirs.</param>
/// <param name="built">Whether they were built from another series, so that their radix means nothing.</param>
internal sealed class Identities(double[] ages, double[] l, double rounding, bool built)
{
    private const int LeastRows = 4;
    private const double Slack = 0.01;
    private const double ShareOfRows = 0.8;

    private static readonly double[] RateScales = [1, 100, 1000, 10_000, 100_000];
    private static readonly double[] Radixes = [1, 100, 1000, 10_000, 100_000, 1_000_000];

    private readonly int[] _rows = [.. Enumerable.Range(0, ages.Length - 1).Where(i => l[i] > 0 && l[i + 1] >= 0)];

    /// <summary>Survivors from 1, if a series is rates or probabilities on a scale; null if it cannot be.</summary>
    public static double[]? SurvivorsOf(Candidate candidate, Measure role, double scale)
    {
        double[] ages = candidate.Ages;
        double[] l = [.. ages.Select(_ => double.NaN)];
        int first = Array.FindIndex(candidate.Values, double.IsFinite);
        if (first < 0)
        {
            return null;
        }

        l[first] = 1;
        for (int i = first; i + 1 < ages.Length; i++)
        {
            double value = candidate.Values[i] / scale;
            double n = ages[i + 1] - ages[i];
            double q =
                role == Measure.DeathRate
                    ? Math.Min(n * value / (1 + n * value / 2), 1 - Math.Exp(-2 * n * value))
                    : value;
            if (q is < 0 or > 1)
            {
                return null;
            }

            l[i + 1] = l[i] * (1 - q);
        }

        return l;
    }

    /// <summary>The role that fits a series best, if any fits.</summary>
    public Agreement? Best(Candidate other)
    {
        double[] v = other.Values;
        double r = other.Rounding;
        List<Agreement?> matches = [Expectancy(other)];
        foreach (double scale in RateScales.Where(other.CouldBePer))
        {
            matches.Add(
                Test(other, Measure.DeathProbability, scale, "q = d/l", i =>
                    (v[i] / scale, Q(i), Q(i), QSlack(i) + r / scale)
                )
            );
            matches.Add(
                Test(other, Measure.SurvivalProbability, scale, "p = 1 − q", i =>
                    (1 - v[i] / scale, Q(i), Q(i), QSlack(i) + r / scale)
                )
            );
            matches.Add(
                Test(
                    other,
                    Measure.DeathRate,
                    scale,
                    "m = d/L",
                    i => (v[i] / scale * N(i), Q(i), Q(i) / (1 - Q(i)), QSlack(i) + N(i) * r / scale),
                    i => Q(i) / (1 - Q(i) / 2)
                )
            );
        }

        foreach (double radix in built ? Radixes : [1])
        {
            double slack = 2 * rounding + r / radix;
            matches.Add(Test(other, Measure.TableDeaths, 1, "d = Δl", i => (v[i] / radix, D(i), D(i), slack)));

            // Person-years are compared by what the dying lived, or any similar survivors would pass.
            matches.Add(
                Test(
                    other,
                    Measure.PersonYears,
                    1,
                    "L lies between the survivors",
                    i => (v[i] / radix / N(i) - l[i + 1], 0.15 * D(i), 0.8 * D(i), slack),
                    i => D(i) / 2
                )
            );
            matches.Add(
                Test(
                    other,
                    Measure.PersonYearsAbove,
                    1,
                    "T = ΣL",
                    i => ((v[i] - v[i + 1]) / radix / N(i), l[i + 1], l[i], 2 * slack),
                    i => (l[i] + l[i + 1]) / 2
                )
            );
        }

        // The range of a rate is wide enough to hold a qx with a slip in it, which is no reason to overrule its header.
        if (other.Hint == Measure.DeathProbability)
        {
            matches.RemoveAll(match => match is { Role: Measure.DeathRate, Error: > Slack });
        }

        // Rates and probabilities by single years differ by less than their rounding; then the words decide.
        return matches
            .OfType<Agreement>()
            .MinBy(match =>
                match.Error * (match.Role == other.Hint ? 0.25 : 1) - (match.Role == other.Hint ? 1e-9 : 0)
            );
    }

    /// <summary>Whether a series is these survivors on another radix.</summary>
    public bool IsCopy(Candidate other)
    {
        if (_rows.Length == 0 || !(other.Values[_rows[0]] > 0))
        {
            return false;
        }

        double ratio = other.Values[_rows[0]] / l[_rows[0]];
        return ratio != 1
            && _rows.All(i =>
                !(
                    Math.Abs(other.Values[i + 1] - ratio * l[i + 1])
                    > other.Rounding + ratio * rounding + 1e-9 * other.Values[_rows[0]]
                )
            );
    }

    private double N(int i) => ages[i + 1] - ages[i];

    private double D(int i) => l[i] - l[i + 1];

    private double Q(int i) => D(i) / l[i];

    private double QSlack(int i) => 2 * rounding / l[i];

    /// <summary>Only rows in which the expected value stands clear of the rounding count, for or against.</summary>
    private Agreement? Test(
        Candidate other,
        Measure role,
        double scale,
        string identity,
        Func<int, (double Value, double Least, double Most, double Slack)> at,
        Func<int, double>? usual = null
    )
    {
        int told = 0;
        int fitting = 0;
        double error = 0;
        foreach (int i in _rows)
        {
            (double value, double least, double most, double slack) = at(i);
            double expected = usual?.Invoke(i) ?? least;
            if (double.IsNaN(value) || !(expected > 2 * slack))
            {
                continue;
            }

            told++;
            fitting += value >= least * (1 - Slack) - slack && value <= most * (1 + Slack) + slack ? 1 : 0;
            error += Math.Min(1, Math.Abs(value - expected) / expected);
        }

        return told >= LeastRows - 1 && _rows.Length >= LeastRows - 1 && fitting >= ShareOfRows * told
            ? new(other, role, scale, error / told, identity)
            : null;
    }

    /// <summary>e = T/l, with T summed down from the series' own last value.</summary>
    private Agreement? Expectancy(Candidate other)
    {
        double[] e = other.Values;
        int last = Array.FindLastIndex(_rows, i => e[i + 1] >= 0);
        if (last < LeastRows - 2)
        {
            return null;
        }

        double least = l[_rows[last] + 1] * e[_rows[last] + 1];
        double most = least;
        int told = 0;
        int fitting = 0;
        double error = 0;
        foreach (int i in _rows.Take(last + 1).Reverse())
        {
            least += N(i) * l[i + 1];
            most += N(i) * l[i];
            if (e[i] >= 0)
            {
                double slack = 2 * other.Rounding + e[i] * (Slack / 2 + QSlack(i));
                told++;
                fitting += e[i] >= least / l[i] - slack && e[i] <= most / l[i] + slack ? 1 : 0;
                error += Math.Abs(e[i] * 2 * l[i] / (least + most) - 1);
            }
        }

        return told >= LeastRows - 1 && fitting >= 0.9 * told
            ? new(other, Measure.Expectancy, 1, error / told, "e = T/l")
            : null;
    }
}
