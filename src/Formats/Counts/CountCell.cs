namespace LifeGrpc.Formats;

/// <summary>The counts of one population in one period: its causes' deaths together, over its exposure once.</summary>
internal sealed class CountCell(CountStore store, Partners partners, Combining combining, List<Assumption> assumed)
{
    private const string Remainder = "other causes";

    /// <summary>Throws the fault that keeps the counts from being whole.</summary>
    public LifeTableColumns Read(CountSeries[] causes, Years? years)
    {
        (CountSeries Series, CountStore.Entry Entry)[] parts =
        [
            .. causes.SelectMany(series => EntryOf(series, years), (series, entry) => (series, entry)),
        ];
        LifeTableColumns counts = combining.Causes is null ? Single(parts) : ByCause(parts, causes.Length);
        if (!counts.Exposures.IsEmpty)
        {
            return counts;
        }

        LifeTableColumns population = Population(causes[0], years);
        LifeTableColumns paired = Counts.Sum([counts, population]);
        NoteRegrouping([counts, population], paired, assumed);
        return paired;
    }

    /// <summary>Warns if an unmarked last age, or a missing row, may have passed for a wider group.</summary>
    public static void NoteRegrouping(
        IReadOnlyList<LifeTableColumns> parts,
        LifeTableColumns sum,
        List<Assumption> assumed
    )
    {
        if (parts.All(part => part.Ages.Length == sum.Ages.Length))
        {
            return;
        }

        double last = sum.Ages.Span[^1];
        bool doubtful = parts.Any(part =>
            (part.LastIsUnmarked && part.Ages.Span[^1] == last && parts.Any(other => other.Ages.Span[^1] > last))
            || (!part.Deaths.IsEmpty && part.Ages.Span.IndexOf(last) + 1 > sum.Ages.Length)
        );
        assumed.Add(
            new(
                Reasons.AgesRegrouped,
                $"The counts have different age groups, and were summed in those that all share, up to {last}+."
            )
            {
                IsMaterial = doubtful,
            }
        );
    }

    private static CountStore.Entry[] EntryOf(CountSeries series, Years? years)
    {
        CountStore.Entry[] found = [.. series.Entries.Where(entry => entry.Years == years)];
        if (found is [var first, var second, ..])
        {
            throw new FileFault(
                Reasons.DuplicateTable,
                $"The same counts come twice, in {first.File} at line {first.Line} and in {second.File} at line {second.Line}."
            );
        }

        return found;
    }

    private static FileFault FaultOf(CountStore.Entry entry) =>
        new(entry.Fault!.Reason, $"In {entry.File}, line {entry.Fault.Line ?? entry.Line}: {entry.Fault.Message}")
        {
            Remedies = entry.Fault.Remedies,
        };

    private static LifeTableColumns Times(LifeTableColumns counts, double factor) =>
        counts with
        {
            Exposures = Array.ConvertAll(counts.Exposures.ToArray(), people => people * factor),
        };

    /// <summary>Values by the ages of all the causes, with a stand-in where one has no row.</summary>
    private static double[] Spread(
        LifeTableColumns part,
        ReadOnlyMemory<double> column,
        double[] ages,
        double absent
    ) =>
        Array.ConvertAll(ages, age =>
            part.Ages.Span.IndexOf(age) is >= 0 and var row && !column.IsEmpty ? column.Span[row] : absent
        );

    private LifeTableColumns Load(CountSeries series, CountStore.Entry entry, bool mayHaveGaps = false)
    {
        if (entry.Fault is not null && !(mayHaveGaps && entry.Fault.Reason == Reasons.AgeGap))
        {
            throw FaultOf(entry);
        }

        (LifeTableColumns counts, double unknown) = store.Read(series, entry);
        if (unknown == 0)
        {
            return counts;
        }

        assumed.Add(
            new(Reasons.UnknownAgesShared, $"Deaths of unknown age were shared out in proportion to the others.")
            {
                IsMaterial = unknown > 0.01 * counts.Deaths.ToArray().Sum(),
            }
        );
        return counts with { Deaths = Counts.ShareOut(counts.Deaths.Span, unknown) };
    }

    private LifeTableColumns Single((CountSeries Series, CountStore.Entry Entry)[] parts)
    {
        if (parts.Length != 1)
        {
            throw new FileFault(Reasons.DuplicateTable, "The same deaths come twice, with exposures and without.");
        }

        return Load(parts[0].Series, parts[0].Entry);
    }

    private LifeTableColumns ByCause((CountSeries Series, CountStore.Entry Entry)[] parts, int causesInAll)
    {
        LifeTableColumns[] each = [.. parts.Select(part => Load(part.Series, part.Entry, mayHaveGaps: true))];
        double[] ages = [.. each.SelectMany(part => part.Ages.ToArray()).Distinct().Order()];
        int whole = Enumerable
            .Range(0, each.Length)
            .FirstOrDefault(i => each[i].Ages.Length == ages.Length && parts[i].Entry.Fault is null, -1);
        if (whole < 0)
        {
            throw new FileFault(
                Reasons.AgeGap,
                "No cause has a row for every age group, so the groups cannot be told. Add the absent rows, with 0 deaths if that is so."
            );
        }

        if (parts.Length < causesInAll || each.Any(part => part.Ages.Length < ages.Length))
        {
            assumed.Add(
                new(
                    Reasons.AbsentCountsAreZero,
                    $"Some causes have no row at some ages; their deaths there were taken for 0."
                )
            );
        }

        OrderedDictionary<string, ReadOnlyMemory<double>> causes = [];
        foreach ((int i, LifeTableColumns part) in each.Index())
        {
            RequireSameExposure(Spread(part, part.Exposures, ages, double.NaN), each[whole].Exposures);
            causes[parts[i].Series.ValueOf(combining.Causes!) ?? ""] = Spread(part, part.Deaths, ages, 0);
        }

        TakeOutTotal(causes, ages);
        return each[whole] with
        {
            Deaths = ages.Select((_, row) => causes.Values.Sum(deaths => deaths.Span[row])).ToArray(),
            DeathsByCause = causes,
        };
    }

    private void RequireSameExposure(double[] own, ReadOnlyMemory<double> usual)
    {
        if (own.Where((people, row) => people != usual.At(row) && !double.IsNaN(people)).Any())
        {
            throw new FileFault(
                Reasons.ContradictoryInput,
                $"The exposure differs with {FileFault.Quote(combining.Causes!)}, so that column splits people and not only deaths."
            )
            {
                Remedies = [new("sum", combining.Causes!)],
            };
        }
    }

    /// <summary>A cause that is the total of all stands for what the others leave.</summary>
    private static void TakeOutTotal(OrderedDictionary<string, ReadOnlyMemory<double>> causes, double[] ages)
    {
        if (causes.Count < 2 || causes.Keys.FirstOrDefault(CountTables.IsTotal) is not { } total)
        {
            return;
        }

        causes.Remove(total, out ReadOnlyMemory<double> all);
        double[] rest = [.. ages.Select((_, row) => all.Span[row] - causes.Values.Sum(deaths => deaths.Span[row]))];
        if (Array.FindIndex(rest, died => died < -1e-6) is >= 0 and var over)
        {
            throw new FileFault(
                Reasons.ContradictoryInput,
                FormattableString.Invariant(
                    $"At age {ages[over]} the causes add up to more than {FileFault.Quote(total)}, so they overlap."
                )
            );
        }

        if (!rest.All(died => died <= 1e-6))
        {
            causes[causes.ContainsKey(Remainder) ? $"rest of {total}" : Remainder] = Array.ConvertAll(rest, died =>
                Math.Max(0, died)
            );
        }
    }

    private LifeTableColumns Population(CountSeries deaths, Years? years)
    {
        CountSeries[] found = partners.PopulationsOf(deaths);
        string? splitBy = found
            .SelectMany(series => series.Id.Keys)
            .GroupBy(key => key.Key)
            .FirstOrDefault(key => key.Distinct().Count() > 1 && !combining.Sums(key.Key))
            ?.Key;
        if (splitBy is not null || found.DistinctBy(series => series.Id.Population).Count() > 1)
        {
            throw new FileFault(
                Reasons.MissingCounts,
                $"The population is split by {FileFault.Quote(splitBy ?? "population")}, and the deaths are not."
            )
            {
                Remedies = splitBy is null ? [] : [new("sum", splitBy)],
            };
        }

        if (found.Length == 0)
        {
            throw new FileFault(Reasons.MissingCounts, "These deaths have no population of the same name and sex.");
        }

        CountSeries[] parts =
        [
            .. found.Where(series => found.Length == 1 || !series.Id.Keys.Any(key => CountTables.IsTotal(key.Value))),
        ];
        return Counts.Sum([.. parts.Select(series => PersonYears(series, years))]);
    }

    private LifeTableColumns PersonYears(CountSeries population, Years? years)
    {
        LifeTableColumns? In(Years? period) =>
            EntryOf(population, period) is [var entry] ? Load(population, entry) : null;
        LifeTableColumns? InYear(int year)
        {
            // A count at a year's start or end is also one at the end or start of its neighbour.
            int other = combining.PopulationDate switch
            {
                PopulationDate.Start => year + 1,
                PopulationDate.End => year - 1,
                _ => year,
            };
            return In(new(year, year)) is { } own && In(new(other, other)) is { } next
                ? Times(Counts.Sum([own, next]), 0.5)
                : null;
        }

        if (years is not { } span)
        {
            return In(null)
                ?? throw new FileFault(Reasons.MissingCounts, "The deaths have no year, and the population has.");
        }

        LifeTableColumns?[] yearly = [.. Enumerable.Range(span.First, span.Last - span.First + 1).Select(InYear)];
        if (yearly.All(counts => counts is not null))
        {
            return Counts.Sum(yearly!);
        }

        if (yearly.Length > 1 && In(span) is { } pooled)
        {
            return pooled;
        }

        LifeTableColumns[] some = [.. yearly.Append(In(null)).OfType<LifeTableColumns>()];
        if (some.Length == 0)
        {
            throw new FileFault(Reasons.MissingCounts, "These deaths have no population for their years.");
        }

        assumed.Add(
            new(
                Reasons.ExposureAssumed,
                $"The deaths are of {yearly.Length} years and the population is of {some.Length}, or undated; it was taken to hold for each year."
            )
        );
        return Times(Counts.Sum(some), (double)yearly.Length / some.Length);
    }
}
