namespace LifeGrpc.Engine;

/// <summary>Life expectancy at birth from births, infant deaths and population counts (Rao and Carey).</summary>
public static class RaoCarey
{
    private const double PlausibleGap = 2;
    private const double NegligibleRise = 0.01;
    private const double OldestHuman = 123;

    // A gap in years would be no test of a short-lived species, which is allowed one part in so many.
    private const double PartsPerGap = 10;

    // At human old ages, one more year never holds half as many again as the one before.
    private const double OpenGroupRatio = 1.5;

    /// <summary>The full formula (8), with a diagnostic and, from two counts, the survival-ratio estimate.</summary>
    /// <exception cref="InputException">No births, more infant deaths than births, or a negative count.</exception>
    public static CensusEstimate Estimate(CensusCounts counts)
    {
        ArgumentNullException.ThrowIfNull(counts);
        double births = counts.Births;
        Validate(births, counts.InfantDeaths);
        double[] people = MeanPopulation(counts);
        RequireSingleYears(people, counts.LastIsOpen);
        int oldest = Array.FindLastIndex(people, count => count > 0);
        int omega = counts.Omega ?? oldest + 1;
        if (omega <= oldest || omega < 2)
        {
            throw InputException.Of(
                Reasons.InvalidOmega,
                $"Omega must be at least 2 and above the oldest age counted, {oldest}; it is {omega}."
            );
        }

        bool even = omega % 2 == 0;
        double sum = people.Where((_, age) => age > 0 && age % 2 == omega % 2).Sum();
        double estimate = Formula(2 * sum, births, counts.InfantDeaths, even);
        double rise = SurvivalRise(people, births);
        double? ratios = counts is { LaterPopulation: { } later, YearsApart: 1 }
            ? BySurvivalRatios(counts.Population, later, births)
            : null;

        return new(estimate, even)
        {
            Omega = omega,
            SurvivalRatio = ratios,
            SurvivalRise = rise,
            Stationarity = Verdict(estimate, omega, ratios, rise),
        };
    }

    /// <summary>The short form (15): for the given ω, or else for even and then odd ω.</summary>
    /// <exception cref="InputException">No births, more infant deaths than births, or a negative count.</exception>
    public static IReadOnlyList<CensusEstimate> FromTotal(
        double agedOneAndOver,
        double births,
        double infantDeaths,
        int? omega = null
    )
    {
        Validate(births, infantDeaths);
        RequireCount(agedOneAndOver, "The population aged one and over");
        if (omega < 2)
        {
            throw InputException.Of(Reasons.InvalidOmega, $"Omega must be at least 2; it is {omega}.");
        }

        CensusEstimate For(bool even)
        {
            double estimate = Formula(agedOneAndOver, births, infantDeaths, even);
            return new(estimate, even)
            {
                Omega = omega,
                Stationarity = estimate > (omega ?? OldestHuman) ? Stationarity.Violated : Stationarity.Untested,
            };
        }

        return omega is null ? [For(true), For(false)] : [For(omega % 2 == 0)];
    }

    /// <summary>The years owed to counts that exceed those at a younger age, which no one cohort could give.</summary>
    private static double SurvivalRise(double[] people, double births)
    {
        double rise = 0;
        double ceiling = 1;
        foreach (double count in people)
        {
            ceiling = Math.Min(ceiling, count / births);
            rise += count / births - ceiling;
        }

        return rise;
    }

    private static Stationarity Verdict(double estimate, int omega, double? byRatios, double rise)
    {
        if (estimate > omega)
        {
            return Stationarity.Violated;
        }

        if (byRatios is { } other)
        {
            bool agree = Math.Abs(estimate - other) <= Math.Min(PlausibleGap, other / PartsPerGap);
            return agree ? Stationarity.Plausible : Stationarity.Violated;
        }

        return rise > NegligibleRise * estimate ? Stationarity.Violated : Stationarity.Untested;
    }

    /// <summary>The formula counts every second age twice, so an open group would count twice or not at all.</summary>
    private static void RequireSingleYears(double[] people, bool lastIsOpen)
    {
        bool looksOpen = people.Length > Humans.LeastLastAge && people[^1] > OpenGroupRatio * people[^2];
        if ((lastIsOpen || looksOpen) && people[^1] > LifeTable.Trace * people.Sum())
        {
            int age = people.Length - 1;
            string message = FormattableString.Invariant(
                $"The count at age {age} is of all ages from there on, and the formula needs single years to the end. The short form takes a total."
            );
            throw new InputException(Reasons.OpenAgeGroup, message, age)
            {
                Remedies = [Remedy.Of("aged_one_and_over", $"{people.Skip(1).Sum()}")],
            };
        }
    }

    private static double Formula(double people, double births, double infantDeaths, bool even) =>
        (even ? 1.5 - infantDeaths / births : 0.5) + people / births;

    private static double BySurvivalRatios(IReadOnlyList<double> earlier, IReadOnlyList<double> later, double births)
    {
        double alive = 1;
        double lived = 0;
        for (int age = 0; age < later.Count; age++)
        {
            double cohort = age == 0 ? births : earlier[age - 1];
            alive *= cohort > 0 ? Math.Min(1, later[age] / cohort) : 0;
            lived += alive;
        }

        return lived;
    }

    private static double[] MeanPopulation(CensusCounts counts)
    {
        IReadOnlyList<double> earlier = counts.Population;
        IReadOnlyList<double> later = counts.LaterPopulation ?? earlier;
        if (later.Count != earlier.Count)
        {
            throw InputException.Of(
                Reasons.ColumnLengthsDiffer,
                $"The two counts have {earlier.Count} and {later.Count} ages."
            );
        }

        if (!(counts.LaterWeight is >= 0 and <= 1 && counts.YearsApart > 0))
        {
            throw InputException.Of(
                Reasons.ValueOutOfRange,
                $"The later weight ({counts.LaterWeight}) must be from 0 to 1, and the years apart ({counts.YearsApart}) above 0."
            );
        }

        double[] mean = new double[earlier.Count];
        for (int age = 0; age < mean.Length; age++)
        {
            RequireCount(earlier[age], "The population", age);
            RequireCount(later[age], "The later population", age);
            mean[age] = earlier[age] + counts.LaterWeight * (later[age] - earlier[age]);
        }

        if (!Array.Exists(mean, count => count > 0))
        {
            throw new InputException(Reasons.NoPopulation, "Nobody is counted at any age.");
        }

        return mean;
    }

    private static void Validate(double births, double infantDeaths)
    {
        RequireCount(births, "The number of births");
        RequireCount(infantDeaths, "The number of infant deaths");
        if (births < Tolerances.Arithmetic)
        {
            throw new InputException(Reasons.ZeroBirths, "There are zero births, and the formula divides by them.");
        }

        if (infantDeaths > births)
        {
            throw InputException.Of(
                Reasons.InfantDeathsExceedBirths,
                $"There are more infant deaths ({infantDeaths}) than births ({births})."
            );
        }
    }

    private static void RequireCount(double count, string what, int? age = null)
    {
        if (!(count is >= 0 and < ColumnRules.Largest))
        {
            string place = age is null ? "" : $" at age {age}";
            throw count < 0
                ? InputException.Of(Reasons.NegativeCount, $"{what}{place} is negative: {count}.", age)
                : InputException.Of(Reasons.MissingValue, $"{what}{place} is missing or too large.", age);
        }
    }
}
