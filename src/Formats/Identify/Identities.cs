namespace LifeGrpc.Formats;

/// <summary>Tests series against the identities that a life table's columns obey, given its survivors.</summary>
/// <param name="ages">The panel's ages.</param>
/// <param name="l">Survivors at each.</param>
/// <param name="rounding">Theirs; 0 if they were built from other series, so that their radix means nothing.</param>
internal sealed class Identities(double[] ages, double[] l, double rounding)
{
    public static readonly Measure[] Roles =
    [
        Measure.Expectancy,
        .. Measures.Rates,
        .. Measures.FromSurvivors,
        Measure.Survivors,
    ];

    // Fewer rows may agree by chance, unless a header has said what to expect.
    private const int LeastRows = 3;
    private const double Slack = 0.01;
    private const double ShareOfRows = 0.8;
    private const double ShareOfExpectancies = 0.9;

    // Those who die in an interval live this share of it, from infants to the oldest.
    private const double LeastShareLived = 0.15;
    private const double MostShareLived = 0.8;

    private static readonly double[] Radixes = [1, 100, 1000, 10_000, 100_000, 1_000_000];

    private readonly int[] _rows =
    [
        .. Enumerable.Range(0, Math.Max(0, ages.Length - 1)).Where(i => l[i] > 0 && l[i + 1] >= 0),
    ];

    /// <summary>Those of the table that is built from a series, or from deaths and exposure; null if there is none.</summary>
    public static Identities? Of(params Sense[] basis)
    {
        Candidate lead = basis[0].Candidate;
        if (basis is [var deaths, var people, ..])
        {
            double[] rates = [.. deaths.Counts.Zip(people.Counts, (died, exposed) => died / exposed)];
            return OfShares(lead.Ages, rates, areRates: true);
        }

        double[] shares = Array.ConvertAll(lead.Values, value => value / basis[0].Scale);
        return basis[0].Role switch
        {
            Measure.Survivors => new(lead.Ages, lead.Values, lead.Rounding),
            Measure.DeathRate or Measure.DeathProbability => OfShares(
                lead.Ages,
                shares,
                basis[0].Role == Measure.DeathRate
            ),
            _ => null,
        };
    }

    public static string Of(Measure role) =>
        role switch
        {
            Measure.DeathProbability => "q = d/l",
            Measure.SurvivalProbability => "p = 1 − q",
            Measure.DeathRate => "m = d/L",
            Measure.TableDeaths => "d = Δl",
            Measure.PersonYears => "L lies between the survivors",
            Measure.PersonYearsAbove => "T = ΣL",
            Measure.Expectancy => "e = T/l",
            _ => "other columns follow from it",
        };

    /// <summary>How far a series is from what the survivors imply for its role; null if the identity does not hold.</summary>
    public double? Residual(Sense sense, Sense lead)
    {
        if (sense.Role == Measure.Survivors)
        {
            return rounding > 0 && IsCopy(sense.Candidate) ? Slack : null;
        }

        double[] units = rounding == 0 && sense.Role.IsCount() ? Radixes : [sense.Scale];
        return units.Min(unit => Residual(sense, unit, isExpected: sense.IsAsSaid && lead.IsAsSaid));
    }

    private static Identities? OfShares(double[] ages, double[] shares, bool areRates)
    {
        double[] l = Array.ConvertAll(ages, _ => double.NaN);
        int first = Array.FindIndex(shares, double.IsFinite);
        for (int i = Math.Max(first, 0); i + 1 < ages.Length; i++)
        {
            double hazard = (ages[i + 1] - ages[i]) * shares[i];
            double q = areRates ? Math.Min(hazard / (1 + hazard / 2), 1 - Math.Exp(-2 * hazard)) : shares[i];
            if (q is < 0 or > 1)
            {
                return null;
            }

            l[i] = i == first ? 1 : l[i];
            l[i + 1] = l[i] * (1 - q);
        }

        return new(ages, l, 0);
    }

    /// <summary>Whether a series is these survivors on another radix.</summary>
    private bool IsCopy(Candidate other)
    {
        if (_rows.Length < LeastRows || !(other.Values[_rows[0]] > 0))
        {
            return false;
        }

        double ratio = other.Values[_rows[0]] / l[_rows[0]];
        double slack = other.Rounding + ratio * rounding + 1e-9 * other.Values[_rows[0]];
        return ratio != 1 && !_rows.Any(i => Math.Abs(other.Values[i + 1] - ratio * l[i + 1]) > slack);
    }

    private double? Residual(Sense sense, double unit, bool isExpected)
    {
        double[] values = Array.ConvertAll(sense.Candidate.Values, value => value / unit);
        double? Test(double[] tried, int leastRows = LeastRows) =>
            Residual(tried, sense.Candidate.Rounding / unit, sense.Role, leastRows);
        if (sense.IsAsSaid)
        {
            return Test(values, leastRows: isExpected && sense.Role.HasScale() ? 1 : LeastRows);
        }

        // The few of a small cohort fall by exactly their deaths, though each step is within the rounding.
        bool isCalledDeaths = sense is { Role: Measure.TableDeaths, Wording: Wording.Loose };
        if (isCalledDeaths && _rows.Length > 1 && _rows.All(i => values[i] == D(i)))
        {
            return 0;
        }

        // The range of a rate is wide enough to hold a qx with a slip in it, which is no reason to overrule its header.
        double? residual = Test(values);
        bool overrulesQx = sense is { Role: Measure.DeathRate, Candidate.Words.Names: Measure.DeathProbability };
        if (residual is null || (overrulesQx && residual > Slack))
        {
            return null;
        }

        // An identity is evidence only if it would not hold for the column doubled, or shifted by a row.
        double[] doubled = Array.ConvertAll(values, value =>
            2 * value - (sense.Role == Measure.SurvivalProbability ? 1 : 0)
        );
        return Test(doubled) is null && Test([.. values.Skip(1), double.NaN]) is null ? residual : null;
    }

    /// <param name="v">Values by age, per person or on the survivors' radix.</param>
    /// <param name="r">Half a unit in their last digit.</param>
    /// <param name="role">What they are taken for.</param>
    /// <param name="leastRows">How many must stand clear of the rounding.</param>
    private double? Residual(double[] v, double r, Measure role, int leastRows)
    {
        double slack = 2 * rounding + r;
        Step StepAt(int i) =>
            role switch
            {
                Measure.DeathProbability => new(v[i], Q(i), Q(i), Q(i), QSlack(i) + r),
                Measure.SurvivalProbability => new(1 - v[i], Q(i), Q(i), Q(i), QSlack(i) + r),
                Measure.DeathRate => new(
                    v[i] * N(i),
                    Q(i),
                    Q(i) / (1 - Q(i) / 2),
                    Q(i) / (1 - Q(i)),
                    QSlack(i) + N(i) * r
                ),
                Measure.TableDeaths => new(v[i], D(i), D(i), D(i), slack),

                // Person-years are compared by what the dying lived, or any similar survivors would pass.
                Measure.PersonYears => new(
                    v[i] / N(i) - l[i + 1],
                    LeastShareLived * D(i),
                    D(i) / 2,
                    MostShareLived * D(i),
                    slack
                ),
                _ => new((v[i] - v[i + 1]) / N(i), l[i + 1], (l[i] + l[i + 1]) / 2, l[i], 2 * slack),
            };

        bool isExpectancy = role == Measure.Expectancy;
        Step[] steps = isExpectancy ? [.. Expectancies(v, r)] : [.. _rows.Select(StepAt).Where(step => step.Tells)];
        int fitting = steps.Count(step => step.Fits(isExpectancy ? 0 : Slack));
        bool holds =
            steps.Length >= leastRows && fitting >= (isExpectancy ? ShareOfExpectancies : ShareOfRows) * steps.Length;
        return holds ? steps.Average(step => step.Residual) : null;
    }

    /// <summary>e = T/l, with T summed down from the series' own last value.</summary>
    private IEnumerable<Step> Expectancies(double[] e, double theirRounding)
    {
        int last = Array.FindLastIndex(_rows, i => e[i + 1] >= 0);
        double least = last < 0 ? 0 : l[_rows[last] + 1] * e[_rows[last] + 1];
        double most = least;
        foreach (int i in _rows.Take(last + 1).Reverse())
        {
            least += N(i) * l[i + 1];
            most += N(i) * l[i];
            if (e[i] >= 0)
            {
                double slack = 2 * theirRounding + e[i] * (Slack / 2 + QSlack(i));
                yield return new(e[i], least / l[i], (least + most) / 2 / l[i], most / l[i], slack);
            }
        }
    }

    private double N(int i) => ages[i + 1] - ages[i];

    private double D(int i) => l[i] - l[i + 1];

    private double Q(int i) => D(i) / l[i];

    private double QSlack(int i) => 2 * rounding / l[i];

    /// <summary>One row's value, beside the range that the survivors allow it and what rounding may add.</summary>
    private readonly record struct Step(double Value, double Least, double Usual, double Most, double Slack)
    {
        /// <summary>Only a row that stands clear of the rounding counts, for or against.</summary>
        public bool Tells => !double.IsNaN(Value) && Usual > 2 * Slack;
        public double Residual => Math.Min(1, Math.Abs(Value - Usual) / Usual);

        public bool Fits(double share) => Value >= Least * (1 - share) - Slack && Value <= Most * (1 + share) + Slack;
    }
}
