using MathNet.Numerics.Interpolation;

namespace LifeGrpc.Engine;

/// <summary>How to read between a table's rows.</summary>
public enum Interpolation
{
    /// <summary>Straight lines.</summary>
    Linear,

    /// <summary>A natural cubic spline, kept between the neighbouring rows.</summary>
    Spline,
}

/// <summary>What stands for the force of mortality.</summary>
public enum Hazard
{
    /// <summary>The death rates of the intervals on either side of an age.</summary>
    DeathRate,

    /// <summary>q(x) for each year of the interval, as in Cohen 2010.</summary>
    DeathProbability,
}

/// <summary>The survival-specific functions at one survival fraction.</summary>
/// <param name="Age">a(s), the first age at which survival has fallen to s.</param>
/// <param name="Hazard">λ(s), per year.</param>
/// <param name="Expectancy">E(s), in years.</param>
/// <param name="Identity">E(s) from the hazards alone, by Cohen's (8).</param>
/// <param name="JensenLower">Cohen's lower bound (14) on E(s).</param>
public readonly record struct SurvivalPoint(
    double Age,
    double Hazard,
    double Expectancy,
    double Identity,
    double JensenLower
)
{
    /// <summary>Whether more than a trace of E(s) is lived where nobody dies, which the identity cannot see.</summary>
    public bool HasFlatStretch { get; internal init; }
}

/// <summary>Age, hazard and life expectancy as functions of the share that survives (Cohen 2010).</summary>
public sealed class SurvivalFunctions
{
    private readonly double[] _survival;
    private readonly double[] _intervalHazard;
    private readonly double[] _ages;
    private readonly SurvivalSteps? _steps;
    private readonly Column _age;
    private readonly Column _hazard;
    private readonly Column _expectancy;

    /// <summary>Reads a table against its survivors, as a share of those at its first age. Lifespans are read as steps.</summary>
    public SurvivalFunctions(
        LifeTable table,
        Interpolation interpolation = Interpolation.Linear,
        Hazard hazard = Hazard.DeathRate
    )
    {
        ArgumentNullException.ThrowIfNull(table);
        // The first row with nobody left still tells the age by which all have died.
        int extinct = table.Survivors.IndexOf(0.0);
        int count = extinct < 0 ? table.Ages.Length : extinct + 1;
        LifeTableRow[] rows = table.CompleteRows;
        double[] ages = table.Ages[..count].ToArray();
        double[] atAge = new double[count];
        double[] expectancies = new double[count];
        _ages = ages;
        _steps = table.Curve.Steps;
        _survival = new double[count];
        _intervalHazard = new double[count];
        for (int i = 0; i < count; i++)
        {
            _survival[i] = rows[i].Survivors / rows[0].Survivors;
            expectancies[i] = rows[i].Expectancy ?? 0;
            bool open = i == count - 1;
            _intervalHazard[i] = open ? OpenHazard(expectancies[i]) : ClosedHazard(rows[i], rows[i + 1], hazard);
            atAge[i] = _intervalHazard[i];
            if (i > 0 && hazard == Hazard.DeathRate)
            {
                // Each rate belongs to the middle of its interval; the open one's to where its people die on average.
                double before = (ages[i] - ages[i - 1]) / 2;
                double after = open ? Math.Max(before, expectancies[i]) : (ages[i + 1] - ages[i]) / 2;
                atAge[i] = (_intervalHazard[i - 1] * after + _intervalHazard[i] * before) / (before + after);
            }
        }

        _age = new(_survival, ages, interpolation);
        _hazard = new(_survival, atAge, interpolation);
        _expectancy = new(_survival, expectancies, interpolation);
    }

    /// <summary>The functions at a survival fraction; null at 0, or below the last tabulated survival.</summary>
    /// <exception cref="InputException">The fraction is not from 0 to 1.</exception>
    public SurvivalPoint? At(double survival)
    {
        if (!(survival is >= 0 and <= 1))
        {
            throw InputException.Of(Reasons.ValueOutOfRange, $"Survival is a share from 0 to 1, not {survival}.");
        }

        if (survival == 0)
        {
            return null;
        }

        return _steps is null ? Interpolated(survival) : OnSteps(_steps, survival);
    }

    private SurvivalPoint? OnSteps(SurvivalSteps steps, double survival)
    {
        if (steps.Quantile(survival) is not { } age)
        {
            return null;
        }

        // The hazard is that of the interval which ends in the step, or else holds the age.
        int row = Array.FindLastIndex(_ages, start => start <= age);
        double hazard = _intervalHazard[row > 0 && _ages[row] == age ? row - 1 : row];
        double left = _survival[row];
        if (left == 0)
        {
            return new SurvivalPoint(age, hazard, 0, 0, 0);
        }

        (double years, double hazards) = SumsBelow(left, row);
        double expectancy = steps.ExpectancyAt(age);
        double identity = years / left - (age - _ages[row]);
        double jensen = Math.Min((left / hazards).OrNull() ?? 0, expectancy);
        return new SurvivalPoint(age, hazard, expectancy, identity, jensen)
        {
            HasFlatStretch = FlatYears(row) > LifeTable.Trace * left * expectancy,
        };
    }

    /// <summary>The integrals of 1/λ and of λ over the shares below one that lies at or just before a row.</summary>
    private (double Years, double Hazards) SumsBelow(double survival, int row)
    {
        double years = 0;
        double hazards = 0;
        for (int i = Math.Max(0, row - 1); i < _survival.Length; i++)
        {
            double deaths = Math.Min(survival, _survival[i]) - (i + 1 < _survival.Length ? _survival[i + 1] : 0);
            if (deaths > 0 && _intervalHazard[i] > 0)
            {
                years += deaths / _intervalHazard[i];
                hazards += deaths * _intervalHazard[i];
            }
        }

        return (years, hazards);
    }

    private SurvivalPoint? Interpolated(double survival)
    {
        int row = Array.FindIndex(_survival, share => share <= survival);
        if (row < 0)
        {
            return null;
        }

        (double years, double hazards) = SumsBelow(survival, row);

        // The hazards are interval means, and E(s) is interpolated, so near an interval's end the two can cross.
        double expectancy = _expectancy.At(survival, row);
        double jensen = Math.Min((survival / hazards).OrNull() ?? 0, expectancy);
        return new(_age.At(survival, row), _hazard.At(survival, row), expectancy, years / survival, jensen)
        {
            HasFlatStretch = FlatYears(row) > LifeTable.Trace * survival * expectancy,
        };
    }

    private static double ClosedHazard(LifeTableRow row, LifeTableRow next, Hazard hazard)
    {
        double width = next.Age - row.Age;
        double? rate = hazard == Hazard.DeathRate ? row.DeathRate : row.DeathProbability / width;

        // A rate printed as 0 or missing beside falling survivors would make the identity infinite.
        return rate?.OrNull() is > 0 and { } known ? known : (1 - next.Survivors / row.Survivors) / width;
    }

    /// <summary>The years lived from a row on in intervals without a death, for each one alive at the first age.</summary>
    private double FlatYears(int row)
    {
        double years = 0;
        for (int i = row; i + 1 < _survival.Length; i++)
        {
            if (_survival[i] == _survival[i + 1])
            {
                years += _survival[i] * (_ages[i + 1] - _ages[i]);
            }
        }

        return years;
    }

    private double OpenHazard(double expectancy) => (1 / expectancy).OrNull() ?? _intervalHazard[^2];

    private sealed class Column(double[] survival, double[] values, Interpolation interpolation)
    {
        private CubicSpline? _spline;

        /// <summary>
        /// The value at a share that lies from <paramref name="row"/>'s survival up to the row before.
        /// </summary>
        public double At(double share, int row)
        {
            if (survival[row] == share)
            {
                return values[row];
            }

            double before = values[row - 1];
            double after = values[row];
            double linear =
                before + (after - before) * (survival[row - 1] - share) / (survival[row - 1] - survival[row]);

            // Rounded survivors make steps that a spline overshoots.
            return interpolation == Interpolation.Spline
                ? Math.Clamp(
                    (_spline ??= Spline()).Interpolate(share).OrNull() ?? linear,
                    Math.Min(before, after),
                    Math.Max(before, after)
                )
                : linear;
        }

        // A flat stretch has many values for one survival; its first stands for it.
        private CubicSpline Spline()
        {
            int[] rows =
            [
                .. Enumerable.Range(0, survival.Length).Where(i => i == 0 || survival[i] < survival[i - 1]).Reverse(),
            ];
            return CubicSpline.InterpolateNaturalSorted(
                [.. rows.Select(i => survival[i])],
                [.. rows.Select(i => values[i])]
            );
        }
    }
}
