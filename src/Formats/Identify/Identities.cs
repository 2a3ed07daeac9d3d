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

    private const double ShareOfExpectancies = 0.9;

    // Those who die in an interval live this share of it, from infants to the oldest.
    private const double LeastShareLived = 0.15;
    private const double MostShareLived = 0.8;

    private static readonly Measure[] Rates =
    [
        Measure.DeathProbability,
        Measure.SurvivalProbability,
        Measure.DeathRate,
    ];
    private static readonly Measure[] Counts = [Measure.TableDeaths, Measure.PersonYears, Measure.PersonYearsAbove];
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

    /// <summary>The role that fits a series: its own if that does, or else the best that is not there by chance.</summary>
    public Agreement? Best(Candidate other)
    {
        double[] scales = other.ScaleIsNamed
            ? [other.Scale!.Value]
            : [.. Judge.ScalesOf(other.Values).Append(other.Scale ?? 1).Distinct()];
        (Measure Role, double Unit)[] readings =
        [
            (Measure.Expectancy, 1),
            .. Rates.SelectMany(_ => scales, (role, scale) => (role, scale)),
            .. Counts.SelectMany(_ => built ? Radixes : [1], (role, radix) => (role, radix)),
        ];
        List<Agreement> matches = [];
        foreach ((Measure role, double unit) in readings)
        {
            if (
                Error(other.Values, other.Rounding, role, unit) is { } error
                && (role == other.Role || CanFail(other, role, unit))
            )
            {
                matches.Add(new(other, role, role.HasScale() ? unit : 1, error, IdentityOf(role)));
            }
        }

        // The range of a rate is wide enough to hold a qx with a slip in it, which is no reason to overrule its header.
        if (other.Hint == Measure.DeathProbability)
        {
            matches.RemoveAll(match => match is { Role: Measure.DeathRate, Error: > Slack });
        }

        // Publishers call both qx and mx a mortality rate, so between those two only a symbol or the user decides.
        bool isLoose = other is { Symbol: null, Grounds: Grounds.Words, Role: Measure.DeathRate };
        double Weighed(Agreement match) => match.Role == other.Role ? (isLoose ? match.Error / 4 : -1) : match.Error;
        return matches
            .OrderBy(Weighed)
            .ThenBy(match => match.Role != other.Role)
            .ThenBy(match => match.Error)
            .FirstOrDefault();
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

    private static string IdentityOf(Measure role) =>
        role switch
        {
            Measure.DeathProbability => "q = d/l",
            Measure.SurvivalProbability => "p = 1 − q",
            Measure.DeathRate => "m = d/L",
            Measure.TableDeaths => "d = Δl",
            Measure.PersonYears => "L lies between the survivors",
            Measure.PersonYearsAbove => "T = ΣL",
            _ => "e = T/l",
        };

    /// <summary>An identity is evidence only if it would not hold for the column doubled, or shifted by a row.</summary>
    private bool CanFail(Candidate other, Measure role, double unit)
    {
        double Doubled(double value) => role == Measure.SurvivalProbability ? unit - 2 * (unit - value) : 2 * value;

        double[] doubled = Array.ConvertAll(other.Values, Doubled);
        double[] shifted = [.. other.Values.Skip(1), double.NaN];
        return Error(doubled, other.Rounding, role, unit) is null && Error(shifted, other.Rounding, role, unit) is null;
    }

    /// <summary>How far values are from what the survivors imply for a role; null if they do not fit.</summary>
    /// <param name="values">By age.</param>
    /// <param name="theirRounding">Half a unit in their last digit.</param>
    /// <param name="role">What they are taken for.</param>
    /// <param name="unit">The scale of a rate, or the radix of a count.</param>
    private double? Error(double[] values, double theirRounding, Measure role, double unit)
    {
        double[] v = Array.ConvertAll(values, value => value / unit);
        double r = theirRounding / unit;
        double slack = 2 * rounding + r;
        return role switch
        {
            Measure.DeathProbability => Test(i => (v[i], Q(i), Q(i), QSlack(i) + r)),
            Measure.SurvivalProbability => Test(i => (1 - v[i], Q(i), Q(i), QSlack(i) + r)),
            Measure.DeathRate => Test(
                i => (v[i] * N(i), Q(i), Q(i) / (1 - Q(i)), QSlack(i) + N(i) * r),
                i => Q(i) / (1 - Q(i) / 2)
            ),
            Measure.TableDeaths => Test(i => (v[i], D(i), D(i), slack)),
            // Person-years are compared by what the dying lived, or any similar survivors would pass.
            Measure.PersonYears => Test(
                i => (v[i] / N(i) - l[i + 1], LeastShareLived * D(i), MostShareLived * D(i), slack),
                i => D(i) / 2
            ),
            Measure.PersonYearsAbove => Test(
                i => ((v[i] - v[i + 1]) / N(i), l[i + 1], l[i], 2 * slack),
                i => (l[i] + l[i + 1]) / 2
            ),
            _ => Expectancy(v, r),
        };
    }

    private double N(int i) => ages[i + 1] - ages[i];

    private double D(int i) => l[i] - l[i + 1];

    private double Q(int i) => D(i) / l[i];

    private double QSlack(int i) => 2 * rounding / l[i];

    /// <summary>Only rows in which the expected value stands clear of the rounding count, for or against.</summary>
    private double? Test(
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
            ? error / told
            : null;
    }

    /// <summary>e = T/l, with T summed down from the series' own last value.</summary>
    private double? Expectancy(double[] e, double theirRounding)
    {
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
                double slack = 2 * theirRounding + e[i] * (Slack / 2 + QSlack(i));
                told++;
                fitting += e[i] >= least / l[i] - slack && e[i] <= most / l[i] + slack ? 1 : 0;
                error += Math.Abs(e[i] * 2 * l[i] / (least + most) - 1);
            }
        }

        return told >= LeastRows - 1 && fitting >= ShareOfExpectancies * told ? error / told : null;
    }
}
