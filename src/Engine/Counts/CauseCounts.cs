namespace LifeGrpc.Engine;

/// <summary>Puts the deaths of one population's causes together, over its exposure once.</summary>
internal sealed class CauseCounts(string column, Overlap? overlap, List<Assumption> assumed)
{
    private const string Remainder = "other causes";

    // Deaths that were shared out sum only to within the rounding of doubles.
    private const double NoDeaths = 1e-6;

    /// <exception cref="InputException">The causes are not those of one population.</exception>
    public LifeTableColumns Of(IReadOnlyList<CountSeries> causes, Period? period)
    {
        Part[] parts = [.. causes.Select(cause => PartOf(cause, period)).OfType<Part>()];
        double[] ages = [.. parts.SelectMany(part => part.Counts.Ages.ToArray()).Distinct().Order()];
        if (Array.Find(parts, part => !part.HasGap && part.Counts.Ages.Length == ages.Length) is not { } whole)
        {
            throw new InputException(
                Reasons.AgeGap,
                "No cause has a row for every age group, so the groups cannot be told. Add the absent rows, with 0 deaths if that is so."
            );
        }

        if (parts.Length < causes.Count || parts.Any(part => part.Counts.Ages.Length < ages.Length))
        {
            assumed.Add(
                new(
                    Reasons.AbsentCountsAreZero,
                    $"Some causes have no row at some ages; their deaths there were taken for 0."
                )
            );
        }

        OrderedDictionary<string, ReadOnlyMemory<double>> deaths = [];
        foreach (Part part in parts)
        {
            RequireSameExposure(Spread(part.Counts, part.Counts.Exposures, ages, double.NaN), whole.Counts.Exposures);
            deaths[part.Cause?.Value ?? ""] = Spread(part.Counts, part.Counts.Deaths, ages, 0);
        }

        if (parts.Length > 1 && Array.Find(parts, part => part.Cause?.IsTotal == true) is { Cause.Value: var total })
        {
            TakeOutTotal(deaths, total, ages);
        }

        if (parts.Length > 1 && overlap is not null)
        {
            Settle(overlap, parts, deaths, ages);
        }

        return whole.Counts with
        {
            Deaths = SumByAge(deaths.Values, ages),
            DeathsByCause = deaths,
        };
    }

    /// <summary>Values by the ages of all the causes, with a stand-in where one has no row.</summary>
    private static double[] Spread(
        LifeTableColumns part,
        ReadOnlyMemory<double> values,
        double[] ages,
        double absent
    ) =>
        Array.ConvertAll(ages, age =>
            part.Ages.Span.IndexOf(age) is >= 0 and var row && !values.IsEmpty ? values.Span[row] : absent
        );

    private static double[] SumByAge(IEnumerable<ReadOnlyMemory<double>> causes, double[] ages) =>
        [.. ages.Select((_, row) => causes.Sum(deaths => deaths.Span[row]))];

    /// <summary>A cause that is the total of all stands for what the others leave.</summary>
    private static void TakeOutTotal(
        OrderedDictionary<string, ReadOnlyMemory<double>> causes,
        string total,
        double[] ages
    )
    {
        causes.Remove(total, out ReadOnlyMemory<double> all);
        double[] rest = [.. SumByAge(causes.Values, ages).Select((named, row) => all.Span[row] - named)];
        if (Array.FindIndex(rest, died => died < -NoDeaths) is >= 0 and var over)
        {
            throw InputException.Of(
                Reasons.ContradictoryInput,
                $"At age {ages[over]} the causes add up to more than '{total}', so they overlap."
            );
        }

        if (!Array.TrueForAll(rest, died => died <= NoDeaths))
        {
            string name = causes.ContainsKey(Remainder) ? $"rest of {total}" : Remainder;
            causes[name] = Array.ConvertAll(rest, died => Math.Max(0, died));
        }
    }

    private void Settle(
        Overlap found,
        Part[] parts,
        OrderedDictionary<string, ReadOnlyMemory<double>> deaths,
        double[] ages
    )
    {
        if (Array.Find(parts, part => part.Cause?.Code == found.Whole.Code)?.Cause is not { } whole)
        {
            return;
        }

        assumed.Add(found.Said());
        if (found.Kind == OverlapKind.Total)
        {
            deaths.Remove(whole.Value);
        }
        else if (found.Kind == OverlapKind.WiderTotal)
        {
            TakeOutTotal(deaths, whole.Value, ages);
        }
    }

    private Part? PartOf(CountSeries cause, Period? period)
    {
        if (cause.In(period) is not { } counts)
        {
            return null;
        }

        // A rare cause has rows only where somebody died of it.
        bool hasGap = counts.Fault?.Reason == Reasons.AgeGap.Name;
        PeriodCounts usable = hasGap ? counts with { Fault = null } : counts;
        return new(cause.Stratum[column], usable.Whole(assumed), hasGap);
    }

    private void RequireSameExposure(double[] own, ReadOnlyMemory<double> usual)
    {
        if (own.Where((people, row) => people != usual.At(row) && !double.IsNaN(people)).Any())
        {
            throw new InputException(
                Reasons.ContradictoryInput,
                $"The exposure differs with '{column}', so that column splits people and not only deaths."
            )
            {
                Remedies = [new("sum", column)],
            };
        }
    }

    private sealed record Part(Trait? Cause, LifeTableColumns Counts, bool HasGap);
}
