namespace LifeGrpc.Engine;

/// <summary>Puts deaths and exposures together.</summary>
public static class Counts
{
    // With a larger share of unknown age, how they are spread over the ages moves life expectancy.
    private const double FewOfUnknownAge = 0.01;

    /// <summary>The sums by age, in the finest groups that all the parts share. A gap in one part is a gap in the sum.</summary>
    /// <exception cref="InputException">The parts do not cover the same ages.</exception>
    public static LifeTableColumns Sum(IReadOnlyList<LifeTableColumns> parts)
    {
        ArgumentNullException.ThrowIfNull(parts);
        ArgumentOutOfRangeException.ThrowIfZero(parts.Count);
        if (parts.Any(part => part is { Deaths.IsEmpty: true, Exposures.IsEmpty: true, DeathsByCause.Count: > 0 }))
        {
            throw new InputException(
                Reasons.MissingCounts,
                "Rates and life tables cannot be summed without their populations."
            );
        }
        double[] ages = SharedAges(parts);
        double[]? Total(Func<LifeTableColumns, ReadOnlyMemory<double>> column)
        {
            double[]? sums = null;
            for (int i = 0; i < parts.Count; i++)
            {
                if (column(parts[i]) is { IsEmpty: false } values)
                {
                    AddInto(sums ??= new double[ages.Length], ages, parts[i].Ages.Span, values.Span);
                }
            }

            return sums;
        }

        Dictionary<string, ReadOnlyMemory<double>> ByCause() =>
            parts
                .SelectMany(part => part.DeathsByCause.Keys)
                .Distinct()
                .ToDictionary(
                    cause => cause,
                    cause => (ReadOnlyMemory<double>)Total(part => part.DeathsByCause.GetValueOrDefault(cause))
                );

        var sum = new LifeTableColumns
        {
            Ages = ages,
            Deaths = Total(part => part.Deaths),
            Exposures = Total(part => part.Exposures),
            DeathsByCause = parts.Any(part => part.DeathsByCause.Count > 0) ? ByCause() : [],
            EndAge = parts[0].EndAge,
            LastIsUnmarked = parts.All(part => part.LastIsUnmarked && part.Ages.Span[^1] == ages[^1]),
        };
        return PooledPrevalence.AddTo(sum, parts);
    }

    /// <summary>Deaths of unknown age, shared out in proportion to those at each age.</summary>
    public static double[] ShareOut(ReadOnlySpan<double> deaths, double ofUnknownAge)
    {
        double[] known = deaths.ToArray();
        double total = known.Sum();
        if (ofUnknownAge > 0 && total == 0)
        {
            throw new InputException(
                Reasons.NoDeaths,
                "No death has a known age, so those of unknown age cannot be shared out."
            );
        }

        return ofUnknownAge > 0 && total > 0
            ? Array.ConvertAll(known, died => died * (1 + ofUnknownAge / total))
            : known;
    }

    /// <summary>The exposure of a population over some years: the mean of its counts, times the years.</summary>
    /// <param name="populations">Counts as exposures, such as those at the start and at the end.</param>
    /// <param name="years">The length of the period.</param>
    /// <exception cref="InputException">The counts do not cover the same ages.</exception>
    public static LifeTableColumns PersonYears(IReadOnlyList<LifeTableColumns> populations, double years)
    {
        return Times(Sum(populations), years / populations.Count);
    }

    internal static LifeTableColumns Times(LifeTableColumns people, double years) =>
        years == 1
            ? people
            : people with
            {
                Exposures = Array.ConvertAll(people.Exposures.ToArray(), count => count * years),
            };

    /// <summary>The sum, with a warning if an unmarked last age, or a missing row, may have passed for a wider group.</summary>
    internal static LifeTableColumns Sum(IReadOnlyList<LifeTableColumns> parts, List<Assumption> assumed)
    {
        if (parts is [{ Deaths.IsEmpty: true, Exposures.IsEmpty: true } rates])
        {
            return rates;
        }

        LifeTableColumns sum = Sum(parts);
        if (sum.Prevalences.IsEmpty && parts.Any(part => !part.Prevalences.IsEmpty))
        {
            assumed.Add(
                new(
                    Reasons.CountsUnpaired,
                    $"The prevalence was left out: some counts have none, or no exposure to weight it by."
                )
                {
                    Gravity = Gravity.Warning,
                }
            );
        }

        if (parts.All(part => part.Ages.Length == sum.Ages.Length))
        {
            return sum;
        }

        double last = sum.Ages.Span[^1];
        bool someGoOn = parts.Any(part => part.Ages.Span[^1] > last);
        bool MayNotBeOpen(LifeTableColumns part) => someGoOn && part.LastIsUnmarked && part.Ages.Span[^1] == last;
        bool LosesDetail(LifeTableColumns part) =>
            !part.Deaths.IsEmpty && part.Ages.Span.IndexOf(last) >= sum.Ages.Length;
        if (parts.Where(MayNotBeOpen).Any(StopsShort))
        {
            FormattableString message =
                $"The people of age {last} are too few to be all those of that age and over, and the deaths go on. Accept this if the population is not cut short.";
            assumed.Add(new(Reasons.AgesRegrouped, message) { Gravity = Gravity.Blocking });
            return sum;
        }

        assumed.Add(
            new(
                Reasons.AgesRegrouped,
                $"The counts have different age groups, and were summed in those that all share, up to {last}+."
            )
            {
                Gravity = (parts.Any(MayNotBeOpen), parts.Any(LosesDetail)) switch
                {
                    (true, _) => Gravity.Warning,
                    (_, true) => Gravity.Note,
                    _ => Gravity.Aside,
                },
            }
        );
        return sum;
    }

    /// <summary>Below 95, an open group holds more people than the one year of age before it.</summary>
    private static bool StopsShort(LifeTableColumns people)
    {
        const double OldestTelling = 95;
        const double FewestTelling = 30;
        return people.Ages.Span is [.., var before, < OldestTelling and var last]
            && last - before == 1
            && people.Exposures.Span is [.., >= FewestTelling and var younger, var oldest]
            && oldest < younger;
    }

    internal static LifeTableColumns ShareOut(LifeTableColumns counts, double ofUnknownAge, List<Assumption> assumed)
    {
        if (ofUnknownAge == 0)
        {
            return counts;
        }

        double known = TotalOf(counts.Deaths.Span);
        assumed.Add(
            ofUnknownAge > FewOfUnknownAge * known
                ? new(
                    Reasons.UnknownAgesShared,
                    $"{ofUnknownAge} deaths of unknown age were shared out in proportion to the {known} others."
                )
                {
                    Gravity = ofUnknownAge > known ? Gravity.Blocking : Gravity.Warning,
                }
                : new(Reasons.UnknownAgesShared, $"Deaths of unknown age were shared out in proportion to the others.")
        );
        ReadOnlyMemory<double> Raised(ReadOnlyMemory<double> deaths) =>
            Array.ConvertAll(deaths.ToArray(), died => died * (1 + ofUnknownAge / known));
        return counts with
        {
            Deaths = ShareOut(counts.Deaths.Span, ofUnknownAge),
            DeathsByCause = counts.DeathsByCause.ToDictionary(cause => cause.Key, cause => Raised(cause.Value)),
        };
    }

    internal static double TotalOf(ReadOnlySpan<double> counts)
    {
        double total = 0;
        foreach (double count in counts)
        {
            total += count;
        }

        return total;
    }

    internal static void AddInto(
        double[] sums,
        ReadOnlySpan<double> groups,
        ReadOnlySpan<double> ages,
        ReadOnlySpan<double> values
    )
    {
        for (int row = 0, group = 0; row < ages.Length; row++)
        {
            while (group + 1 < groups.Length && groups[group + 1] <= ages[row])
            {
                group++;
            }

            sums[group] += ages[row] >= groups[0] ? values[row] : 0;
        }
    }

    private static double[] SharedAges(IReadOnlyList<LifeTableColumns> parts)
    {
        double[] ages = parts[0].Ages.ToArray();
        foreach (LifeTableColumns part in parts)
        {
            if (part.Ages.Span[0] != ages[0] || part.EndAge != parts[0].EndAge)
            {
                throw InputException.Of(
                    Reasons.NoSharedAges,
                    $"Counts for the ages {Range(parts[0])} cannot be put with those for the ages {Range(part)}. An absent group is not taken for zero."
                );
            }

            ages = part.Ages.Span.SequenceEqual(ages) ? ages : [.. ages.Intersect(part.Ages.ToArray())];
        }

        return ages;
    }

    private static string Range(LifeTableColumns part) =>
        FormattableString.Invariant($"from {part.Ages.Span[0]}{(part.EndAge is { } end ? $" to {end}" : " on")}");
}
