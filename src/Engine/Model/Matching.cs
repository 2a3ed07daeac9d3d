using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>Moves a smooth curve's hazards, as little as it can, to meet what is known.</summary>
internal static class Matching
{
    private const int MostSteps = 60;
    private const double Exactly = 1e-12;

    // A rounded value is met as far as the chance in a cohort of this size can explain it.
    private const double Cohort = 1e4;

    // Meeting a value may push a hazard further than following a count, but it must keep a log and leave some alive.
    private const double LeastHazard = 1e-14;
    private const double MostHazard = 6;

    /// <summary>Returns what could not be met, if anything.</summary>
    public static Measurement? Apply(Schedule schedule, Measurement[] measurements)
    {
        Span<double> derivatives = stackalloc double[Ages];
        bool[] isFixed = new bool[Ages];
        List<Measurement> toMeet = [];
        foreach (Measurement observed in measurements)
        {
            if (observed.Exposure is { } exposure)
            {
                FollowCount(schedule, observed, exposure * Math.Exp(schedule.Predict(observed, derivatives)));
            }
            else if (observed.Value == 0 || (observed.Quantity == Quantity.Hazard && observed.To == observed.From + 1))
            {
                schedule.Hazards.AsSpan(observed.From..observed.To).Fill(observed.Value);
                isFixed.AsSpan(observed.From..observed.To).Fill(true);
            }
            else
            {
                toMeet.Add(observed);
            }
        }

        schedule.Update();
        return toMeet.Count == 0 ? null : Meet(schedule, [.. toMeet], isFixed);
    }

    /// <summary>Many deaths pull their group's rate all the way to their own, and few hardly at all.</summary>
    private static void FollowCount(Schedule schedule, Measurement observed, double expected)
    {
        double firmness = 1 / observed.Roughness;
        double factor = (observed.Value * observed.Exposure!.Value + firmness) / (expected + firmness);
        for (int age = observed.From; age < observed.To && !observed.IsOpen; age++)
        {
            schedule.Hazards[age] = Math.Min(Schedule.ExtremeHazard, schedule.Hazards[age] * factor);
        }
    }

    /// <summary>Newton's method with the least change, in a measure under which one probability scales its ages alike.</summary>
    private static Measurement? Meet(Schedule schedule, Measurement[] targets, bool[] isFixed)
    {
        int count = targets.Length;
        double[][] slopes = [.. targets.Select(_ => new double[Ages])];
        double[] slack = [.. targets.Select(target => Cohort * Math.Pow(target.Rounding / target.Value, 2) / 30)];
        double[] pulls = new double[count];
        double[] errors = new double[count];
        double[] step = new double[count];
        for (int steps = 0; steps < MostSteps; steps++)
        {
            double[] freedom = [.. schedule.Hazards.Select((hazard, age) => isFixed[age] ? 0 : 1 / Math.Sqrt(hazard))];
            for (int i = 0; i < count; i++)
            {
                errors[i] = Math.Log(targets[i].Value) - schedule.Predict(targets[i], slopes[i]);
                step[i] = errors[i] - slack[i] * pulls[i];
                for (int age = targets[i].From; age < targets[i].To; age++)
                {
                    slopes[i][age] *= freedom[age];
                }
            }

            if (step.Max(Math.Abs) < Exactly)
            {
                break;
            }

            Solve(slopes, slack, step);
            double taken = Move(schedule, slopes, freedom, step);
            for (int i = 0; i < count; i++)
            {
                pulls[i] += taken * step[i];
            }
        }

        double Excess(int i) =>
            double.IsNaN(errors[i])
                ? double.MaxValue
                : Math.Abs(errors[i]) - 2 * targets[i].Rounding / targets[i].Value;
        int worst = Enumerable.Range(0, count).MaxBy(Excess);
        return Excess(worst) < Tolerances.Negligible ? null : targets[worst];
    }

    private static void Solve(double[][] slopes, double[] slack, double[] errors)
    {
        int count = slopes.Length;
        double[] matrix = new double[count * count];
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[i * count + j] = Cholesky.Dot(slopes[i], slopes[j]);
            }

            matrix[i * count + i] += slack[i];
        }

        Cholesky.Factor(matrix, count);
        Cholesky.Forward(matrix, count, errors);
        Cholesky.Backward(matrix, count, errors);
    }

    /// <summary>Takes as much of a step as is safe, and returns that share.</summary>
    private static double Move(Schedule schedule, double[][] slopes, double[] freedom, double[] pulls)
    {
        double[] changes = new double[Ages];
        for (int i = 0; i < pulls.Length; i++)
        {
            for (int age = 0; age < Ages; age++)
            {
                changes[age] += pulls[i] * slopes[i][age] * freedom[age];
            }
        }

        double share = Math.Min(1, 1 / changes.Max(Math.Abs));
        for (int age = 0; age < Ages; age++)
        {
            if (freedom[age] > 0)
            {
                schedule.Hazards[age] = Math.Clamp(
                    schedule.Hazards[age] * Math.Exp(share * changes[age]),
                    LeastHazard,
                    MostHazard
                );
            }
        }

        schedule.Update();
        return share;
    }
}
