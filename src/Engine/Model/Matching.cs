using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>Moves a smooth curve's hazards, as little as it can, to meet what is known.</summary>
internal static class Matching
{
    private const int MostSteps = 60;
    private const double Exactly = 1e-12;

    // Up to so many rounded life expectancies leave a table's curve free enough to meet each at its middle.
    private const int FewInTable = 2;

    // Indicators, which are all rounded, fix less of the curve between their ages than a table's rows do.
    private const int FewIndicators = 6;

    // Each round takes up or lets go one value, and a table has some twenty.
    private const int MostRounds = 80;

    // A value is met a hair inside its edge, so that it prints as it was given.
    private const double WithinEdge = 0.98;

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
        double[] smooth = [.. schedule.Hazards];
        int rounded = toMeet.Count(target => target.Rounding > 0);
        int few = measurements.All(observed => observed.Rounding > 0) ? FewIndicators : FewInTable;
        if (toMeet.Count(target => target is { Quantity: Quantity.Expectancy, Rounding: > 0 }) > few)
        {
            return MeetWithinRounding(schedule, smooth, toMeet, isFixed);
        }

        Measurement? unmet = Meet(schedule, [.. toMeet], isFixed).Unmet;
        return unmet is null || rounded == 0 ? unmet : MeetWithinRounding(schedule, smooth, toMeet, isFixed);
    }

    /// <summary>
    /// A rounded value counts only where the curve would leave its interval, and is then held at the edge. This is the
    /// active-set method for the least change under such limits.
    /// </summary>
    private static Measurement? MeetWithinRounding(
        Schedule schedule,
        double[] smooth,
        List<Measurement> targets,
        bool[] isFixed
    )
    {
        double[] derivatives = new double[Ages];
        double Miss(Measurement target) =>
            (Math.Exp(schedule.Predict(target, derivatives)) - target.Value) / target.Rounding;
        static Measurement AtEdge((Measurement Target, int Side) held) =>
            held.Target with
            {
                Value = held.Target.Value + held.Side * WithinEdge * held.Target.Rounding,
            };

        List<(Measurement Target, int Side)> held =
        [
            .. targets.Where(target => target.Rounding == 0).Select(target => (target, 0)),
        ];
        Measurement[] rounded = [.. targets.Where(target => target.Rounding > 0)];
        for (int round = 0; round < MostRounds; round++)
        {
            smooth.CopyTo(schedule.Hazards, 0);
            schedule.Update();
            (Measurement? unmet, double[] pulls) = Meet(schedule, [.. held.Select(AtEdge)], isFixed);
            if (unmet is not null)
            {
                return unmet;
            }

            // A value that has to be pulled out to its edge would lie inside without help.
            int needless = Enumerable.Range(0, held.Count).FirstOrDefault(i => pulls[i] * held[i].Side > 0, -1);
            if (needless >= 0)
            {
                held.RemoveAt(needless);
            }
            else if (rounded.LastOrDefault(target => Math.Abs(Miss(target)) > 1) is { } outside)
            {
                held.Add((outside, Math.Sign(Miss(outside))));
            }
            else
            {
                return null;
            }
        }

        return rounded.FirstOrDefault(target => Math.Abs(Miss(target)) > 1);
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
    private static (Measurement? Unmet, double[] Pulls) Meet(Schedule schedule, Measurement[] targets, bool[] isFixed)
    {
        int count = targets.Length;
        if (count == 0)
        {
            return (null, []);
        }

        double[][] slopes = [.. targets.Select(_ => new double[Ages])];

        double[] freedom = new double[Ages];
        double[] pulls = new double[count];
        double[] errors = new double[count];
        double[] step = new double[count];
        for (int steps = 0; steps < MostSteps; steps++)
        {
            for (int age = 0; age < Ages; age++)
            {
                freedom[age] = isFixed[age] ? 0 : 1 / Math.Sqrt(schedule.Hazards[age]);
            }

            for (int i = 0; i < count; i++)
            {
                errors[i] = Math.Log(targets[i].Value) - schedule.Predict(targets[i], slopes[i]);
                step[i] = errors[i];
                for (int age = targets[i].From; age < targets[i].To; age++)
                {
                    slopes[i][age] *= freedom[age];
                }
            }

            if (step.Max(Math.Abs) < Exactly)
            {
                break;
            }

            Solve(targets, slopes, step);
            double taken = Move(schedule, Changes(targets, slopes, freedom, step), freedom);
            for (int i = 0; i < count; i++)
            {
                pulls[i] += taken * step[i];
            }
        }

        double Excess(int i) => double.IsNaN(errors[i]) ? double.MaxValue : Math.Abs(errors[i]);
        int worst = Enumerable.Range(0, count).MaxBy(Excess);
        return (Excess(worst) < Tolerances.Negligible ? null : targets[worst], pulls);
    }

    private static void Solve(Measurement[] targets, double[][] slopes, double[] errors)
    {
        int count = slopes.Length;
        double[] matrix = new double[count * count];
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                // A target has slopes only at its own ages, and most pairs share none.
                int from = Math.Max(targets[i].From, targets[j].From);
                int to = Math.Max(from, Math.Min(targets[i].To, targets[j].To));
                matrix[i * count + j] = Cholesky.Dot(slopes[i].AsSpan(from..to), slopes[j].AsSpan(from..to));
            }
        }

        Cholesky.Factor(matrix, count);
        Cholesky.Forward(matrix, count, errors);
        Cholesky.Backward(matrix, count, errors);
    }

    /// <summary>What the pulls do to each log hazard.</summary>
    private static double[] Changes(Measurement[] targets, double[][] slopes, double[] freedom, double[] pulls)
    {
        double[] changes = new double[Ages];
        for (int i = 0; i < pulls.Length; i++)
        {
            for (int age = targets[i].From; age < targets[i].To; age++)
            {
                changes[age] += pulls[i] * slopes[i][age] * freedom[age];
            }
        }

        return changes;
    }

    /// <summary>Takes as much of a step as is safe, and returns that share.</summary>
    private static double Move(Schedule schedule, double[] changes, double[] freedom)
    {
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
