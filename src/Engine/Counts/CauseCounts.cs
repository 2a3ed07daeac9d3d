namespace LifeGrpc.Engine;

/// <summary>Puts the deaths of one population's causes together, each death once, over its exposure once.</summary>
internal sealed class CauseCounts(Combining combining, CauseList list, List<Assumption> assumed)
{
    private const string Remainder = "other causes";

    // Deaths that were shared out sum only to within the rounding of doubles.
    private const double NoDeaths = 1e-6;

    // Rates are printed to three digits or so, and the causes' then miss their total by this share.
    private const double RoundingOfRates = 0.005;

    public bool AreRates { get; init; }

    private string Column => combining.Causes!;

    /// <exception cref="InputException">The causes are not those of one population.</exception>
    public LifeTableColumns Of(IReadOnlyList<CountSeries> causes, Period? period)
    {
        Part[] parts = [.. causes.Select(cause => PartOf(cause, period)).OfType<Part>()];
        LifeTableColumns whole = parts[0].Counts.Exposures.IsEmpty ? AgesOfAll(parts) : WithEveryAge(parts);
        double[] ages = whole.Ages.ToArray();
        Part? total = Array.Find(parts, IsTotal);
        assumed.AddRange(list.Assumed(hasTotal: total is not null));
        NoteAbsentRows(parts, total, ages);

        OrderedDictionary<string, ReadOnlyMemory<double>> deaths = Distinct(
            Array.FindAll(parts, part => !IsTotal(part)),
            ages
        );
        double[] all = total is null ? SumByAge(deaths.Values, ages) : DeathsOf(total, ages);
        if (total is not null)
        {
            AddRemainder(deaths, total.Name, all, ages);
        }

        return whole with
        {
            Deaths = all,
            DeathsByCause = deaths,
        };
    }

    /// <summary>The groups of deaths that have no people beside them. Where one cause's last group ends, another starts.</summary>
    private static LifeTableColumns AgesOfAll(Part[] parts)
    {
        LifeTableColumns longest = parts
            .MaxBy(part => (part.Counts.EndAge ?? double.PositiveInfinity, part.Counts.Ages.Length))!
            .Counts;
        IEnumerable<double> ends = parts
            .Select(part => part.Counts.EndAge)
            .OfType<double>()
            .Where(end => end != longest.EndAge);
        double[] ages = [.. parts.SelectMany(part => part.Counts.Ages.ToArray()).Union(ends).Order()];
        return ages.Length == longest.Ages.Length
            ? longest
            : new()
            {
                Ages = ages,
                EndAge = longest.EndAge,
                LastIsUnmarked = longest.LastIsUnmarked,
            };
    }

    /// <summary>The counts of a cause that has the exposure of every age group.</summary>
    private LifeTableColumns WithEveryAge(Part[] parts)
    {
        double[] ages = [.. parts.SelectMany(part => part.Counts.Ages.ToArray()).Distinct().Order()];
        if (Array.Find(parts, part => !part.HasGap && part.Counts.Ages.Length == ages.Length) is not { } whole)
        {
            throw new InputException(
                Reasons.AgeGap,
                "No cause has a row for every age group, so the groups cannot be told. Add the absent rows, with 0 deaths if that is so."
            );
        }

        foreach (Part part in parts)
        {
            RequireSameExposure(Spread(part.Counts, part.Counts.Exposures, ages, double.NaN), whole.Counts.Exposures);
        }

        return whole.Counts;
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

    private static double[] DeathsOf(Part part, double[] ages) => Spread(part.Counts, part.Counts.Deaths, ages, 0);

    private static double[] SumByAge(IEnumerable<ReadOnlyMemory<double>> causes, double[] ages) =>
        [.. ages.Select((_, row) => causes.Sum(deaths => deaths.Span[row]))];

    private bool IsTotal(Part part) => part.Cause is { } cause && list.IsTotal(cause);

    private bool IsRemoved(string cause) => combining.MayRemove.Contains(cause, StringComparer.OrdinalIgnoreCase);

    /// <summary>The outermost causes. One within them that is to be removed is taken out, and stands beside them.</summary>
    private OrderedDictionary<string, ReadOnlyMemory<double>> Distinct(Part[] parts, double[] ages)
    {
        Part[] Holding(Part part) =>
            part.Cause is null
                ? []
                :
                [
                    .. list.Holding(part.Cause)
                        .SelectMany(outer => parts.Where(other => other.Cause?.Code == outer.Code)),
                ];

        OrderedDictionary<string, ReadOnlyMemory<double>> deaths = [];
        foreach (Part part in parts.Where(part => Holding(part).Length == 0))
        {
            deaths[part.Name] = DeathsOf(part, ages);
        }

        foreach (Part inner in parts.Where(part => IsRemoved(part.Name) && !deaths.ContainsKey(part.Name)).ToArray())
        {
            Part[] holding = Holding(inner);
            double[] own = holding.Any(outer => IsRemoved(outer.Name))
                ? new double[ages.Length]
                : DeathsOf(inner, ages);
            ReadOnlyMemory<double> ofOuter = deaths[holding[^1].Name];
            deaths[holding[^1].Name] = own.Select((died, row) => Math.Max(0, ofOuter.Span[row] - died)).ToArray();
            deaths[inner.Name] = own;
        }

        return deaths;
    }

    /// <summary>What the causes leave of their total. If they pass it, only those that are to be removed are told apart.</summary>
    private void AddRemainder(
        OrderedDictionary<string, ReadOnlyMemory<double>> causes,
        string total,
        double[] all,
        double[] ages
    )
    {
        double[] Rest() => [.. SumByAge(causes.Values, ages).Select((named, row) => all[row] - named)];

        double Slack(int row) => AreRates ? RoundingOfRates * all[row] + causes.Count : NoDeaths;
        bool PassTotal() => Rest().Where((died, row) => died < -Slack(row)).Any();
        if (PassTotal())
        {
            Array.ForEach([.. causes.Keys.Where(cause => !IsRemoved(cause))], cause => causes.Remove(cause));
            if (PassTotal())
            {
                throw InputException.Of(
                    Reasons.ContradictoryInput,
                    $"The causes to remove add up to more than '{total}', so they overlap."
                );
            }

            assumed.Add(
                new(
                    Reasons.SummaryAgeIgnored,
                    $"The causes add up to more than '{total}', so they overlap, and only that was used."
                )
            );
            if (causes.Count == 0)
            {
                return;
            }
        }

        double[] rest = Rest();
        if (causes.Count == 0 || rest.Where((died, row) => died > Slack(row)).Any())
        {
            string name = causes.ContainsKey(Remainder) ? $"rest of {total}" : Remainder;
            causes[causes.Count == 0 ? total : name] = Array.ConvertAll(rest, died => Math.Max(0, died));
        }
    }

    /// <summary>An absent row may be a withheld count, which a whole total holds all the same.</summary>
    private void NoteAbsentRows(Part[] parts, Part? total, double[] ages)
    {
        Trait[] absent = [.. list.Outermost.ExceptBy(parts.Select(part => part.Cause?.Code), cause => cause.Code)];
        if (absent.Length == 0 && parts.All(part => !part.HasGap && part.Counts.Ages.Length == ages.Length))
        {
            return;
        }

        FormattableString message =
            absent.Length > 0
                ? $"Some of these counts have no rows for {CountSums.Listed(absent)}, which others have. That means no deaths only if none were withheld."
                : (FormattableString)
                    $"Some causes have no row at some ages. That means no deaths only if none were withheld.";
        bool restsOnTotal = total is { HasGap: false } && total.Counts.Ages.Length == ages.Length;
        Gravity withTotal = combining.Without.Count > 0 ? Gravity.Warning : Gravity.Aside;
        assumed.Add(
            new(Reasons.AbsentCountsAreZero, message) { Gravity = restsOnTotal ? withTotal : Gravity.Blocking }
        );
    }

    private Part? PartOf(CountSeries cause, Period? period)
    {
        if (cause.In(period) is not { } counts)
        {
            return null;
        }

        // A rare cause has rows only where somebody died of it.
        Assumption[] others = [.. counts.Assumed.Where(one => !one.Is(Reasons.AbsentCountsAreZero))];
        bool isRefused = counts.Fault?.Reason == Reasons.AgeGap.Name;
        bool hasGap = isRefused || others.Length < counts.Assumed.Count;
        PeriodCounts usable = counts with { Fault = isRefused ? null : counts.Fault, Assumed = others };
        return new(cause.Stratum[Column], usable.Whole(assumed), hasGap);
    }

    private void RequireSameExposure(double[] own, ReadOnlyMemory<double> usual)
    {
        if (own.Where((people, row) => people != usual.At(row) && !double.IsNaN(people)).Any())
        {
            throw new InputException(
                Reasons.ContradictoryInput,
                $"The exposure differs with '{Column}', so that column splits people and not only deaths."
            )
            {
                Remedies = [new("sum", Column)],
            };
        }
    }

    private sealed record Part(Trait? Cause, LifeTableColumns Counts, bool HasGap)
    {
        public string Name => Cause?.Value ?? "";
    }
}
