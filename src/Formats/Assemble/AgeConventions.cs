namespace LifeGrpc.Formats;

/// <summary>The ways of writing ages other than as the exact start of each group in years.</summary>
internal static class AgeConventions
{
    private const double DaysInYear = 365.25;
    private const int LeastMidpoints = 6; // Fewer ages may fall on middles by chance.

    /// <summary>Infants may be told by months and everyone else by years.</summary>
    public static bool HasMixedUnits(Strip strip)
    {
        if (!strip.Labels.HasUnits)
        {
            return false;
        }

        IEnumerable<AgeLabel?> ages = Enumerable.Range(0, strip.Count).Select(row => strip.Labels[strip.AgeAt(row)]);
        return ages.OfType<AgeLabel>().DistinctBy(age => age.Unit).Count() > 1;
    }

    /// <summary>
    /// How many rows go through the first year by days, weeks or months before the years start from 0. Japan's tables
    /// open so, and name each unit only on its first row.
    /// </summary>
    public static int InfantDetailRows(Strip strip)
    {
        if (!strip.Labels.HasUnits || strip.Count == 0)
        {
            return 0;
        }

        Meaning? unit = null;
        for (int row = 0; row < strip.Count && strip.Labels.AsWritten(strip.AgeAt(row)) is { } age; row++)
        {
            if (age is { Start: 0, Unit: null })
            {
                return row;
            }

            unit = age.Unit ?? unit;
            if (unit is null || InYears(age with { Unit = unit }).Start > 1)
            {
                return 0;
            }
        }

        return 0;
    }

    /// <summary>Such a label's end is in its own unit and may be inclusive, so the next start stands in for it.</summary>
    public static AgeLabel InYears(AgeLabel age) =>
        age.Unit switch
        {
            Meaning.Day => new(age.Start / DaysInYear),
            Meaning.Week => new(age.Start * 7 / DaysInYear),
            Meaning.Month => new(age.Start / 12),
            _ => age,
        };

    /// <summary>
    /// Reads (4,9] as completed years 5 to 9 where the bounds show that, and as exact ages where some are fractions.
    /// Labels that could be either are left as exact ages, and still exclude their start.
    /// </summary>
    public static AgeLabel?[] SettleRightClosed(AgeLabel?[] labels)
    {
        AgeLabel[] all = [.. labels.OfType<AgeLabel>()];
        double[] bounds = [.. all.Where(age => age.ExcludesStart).Select(age => age.Start)];
        if (bounds.Length == 0)
        {
            return labels;
        }

        // Nobody's exact age lies in (-1,0], and groups of exact ages do not break at 4, 9 and 14.
        bool isExact = !bounds.All(double.IsInteger);
        bool hasZeroAlone = all.Any(age => age is { Start: 0, End: double.NaN });
        double[] later = [.. bounds.Where(bound => bound > 0)];
        bool breaksBeforeFives = later.Count(bound => bound % 5 == 4).IsMostOf(later.Length);
        if (!isExact && !hasZeroAlone && !breaksBeforeFives)
        {
            return labels;
        }

        AgeLabel Settled(AgeLabel age)
        {
            double start = isExact ? age.Start : age.Start + 1;
            return new(start, age.End == start ? double.NaN : age.End);
        }

        return [.. labels.Select(label => label is { ExcludesStart: true } age ? Settled(age) : label)];
    }

    /// <summary>The starts of a human table's groups, if its ages are their middles: 0.5, 1.5, 2.5; or 2, 7, 12.</summary>
    public static double[]? StartsOfMidpoints(ReadOnlySpan<double> ages)
    {
        if (ages.Length < LeastMidpoints || ages is [0, 1, ..] or [.., < Humans.LeastLastAge or > Humans.MostLastAge])
        {
            return null;
        }

        double[] all = ages.ToArray();

        // The open group has no middle, so it may be given by its start.
        double[] closed = all[..^1];
        bool areHalves = closed.Skip(1).All(age => age % 1 == 0.5) && closed[1..].Rises().All(rise => rise == 1);
        if (areHalves && all[0] > 0)
        {
            return Array.ConvertAll(all, Math.Floor);
        }

        double[] older = [.. closed.Where(age => age >= 5)];
        bool fives = older.All(age => age % 5 is 2 or 2.5) && older.Rises().All(rise => rise == 5);
        bool splitsOnlyInfants = closed.Length - older.Length <= 2;
        if (!fives || !splitsOnlyInfants || Math.Floor(all[^1] / 5) == Math.Floor(all[^2] / 5))
        {
            return null;
        }

        return [.. all.Select((age, i) => age < 5 ? i : 5 * Math.Floor(age / 5))];
    }

    /// <summary>Puts a sorted draft's ages right, and says what was done.</summary>
    public static void Settle(TableDraft draft)
    {
        bool restsOnProbabilities = draft.Has(Measure.DeathProbability) && !draft.Has(Measure.Survivors);
        if (draft.AgeUnit is { } unit)
        {
            string units = $"{unit.ToString().ToLowerInvariant()}s";
            FormattableString message =
                $"The ages are in {units}, so the results are too, and no rule for humans applies.";
            draft.Assume(Reasons.AgesNotInYears, message);
        }
        else if (draft.Origin.AgeIsReached && draft.Ages is [0, 1, ..] && restsOnProbabilities)
        {
            // Those who reach x in the year are x − ½ at its start on average; the newborn are followed for half a year.
            draft.SetAges([.. draft.Ages.ToArray().Select(age => Math.Max(0, age - 0.5))]);
            FormattableString message =
                $"The probabilities are by the age reached in the year, so each runs from x − ½ to x + ½.";
            draft.Assume(Reasons.AgeReachedInYear, message);
        }
        else if (
            draft.Origin.AgeIsReached
            && draft.Origin.Plan?.Members.TrueForAll(one => one.Role is Measure.Deaths or Measure.Exposure) == true
        )
        {
            ReachedAges.Settle(draft);
        }
        else if (
            draft.Ends.IndexOfAnyExcept(double.NaN, double.PositiveInfinity) < 0
            && StartsOfMidpoints(draft.Ages) is { } starts
        )
        {
            FormattableString message =
                $"The ages {draft.Ages[0]}, {draft.Ages[1]}, {draft.Ages[2]} and so on were read as the middles of groups that start at {starts[0]}, {starts[1]}, {starts[2]}.";
            draft.Assume(Reasons.MidpointsAssumed, message);
            draft.SetAges(starts);
        }
    }
}
