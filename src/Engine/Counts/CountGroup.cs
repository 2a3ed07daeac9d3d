namespace LifeGrpc.Engine;

/// <summary>The deaths that have one name once they are summed, through the years.</summary>
internal sealed class CountGroup(CountSeries[] all, CountSums sums)
{
    // Neither war nor famine moves a crude death rate by this factor, nor chance a count by so many standard errors.
    private const double OddFactor = 5;
    private const double OddErrors = 5;

    private readonly CountBranch _root = new(all, 0, sums, HasSeveralSexes(all));

    public CountSeries First => all[0];

    private Combining Combining => sums.Combining;

    /// <summary>The different values that a trait has here.</summary>
    public Trait[] ValuesOf(string name) =>
        [.. all.Select(series => series.Stratum[name]).OfType<Trait>().DistinctBy(trait => trait.Code)];

    /// <summary>The periods in each sum.</summary>
    public Period?[][] Windows()
    {
        Period?[] periods = [.. all.SelectMany(series => series.Periods).Distinct().OrderBy(period => period?.First)];
        if (!Combining.Sums(Stratum.Year))
        {
            return [.. periods.Select(period => new[] { period })];
        }

        int length = Combining.Window;
        if (length == 0 || periods[0] is not { } first)
        {
            return [periods];
        }

        // Only windows that hold some counts, as a stray year may lie any distance from the rest.
        int lastStart = periods[^1]!.Value.Last - length + 1;
        IEnumerable<int> starts = periods
            .SelectMany(period => Enumerable.Range(period!.Value.First - length + 1, length))
            .Where(start => start >= first.First && start <= lastStart)
            .Distinct();
        Period?[] From(int start) => [.. new Period(start, start + length - 1).EachYear];
        return [.. starts.Select(From)];
    }

    /// <exception cref="InputException">Some of the counts are missing or at fault.</exception>
    public LifeTableColumns Sum(Period?[] window, List<Assumption> assumed)
    {
        CheckPeriods(window, assumed);
        LifeTableColumns[] periods = [.. window.Select(period => _root.In(period, assumed))];
        WarnOfOddPeriod(window, Combining.AreTallied ? [] : periods, assumed);
        return Counts.Sum(periods, assumed);
    }

    private static bool HasSeveralSexes(CountSeries[] counts) =>
        counts.Any(series => series.Stratum.SexCode != counts[0].Stratum.SexCode);

    /// <summary>A year whose deaths were never entered would be refused alone, but in a sum only lowers the rates.</summary>
    private static void WarnOfOddPeriod(Period?[] window, LifeTableColumns[] periods, List<Assumption> assumed)
    {
        if (periods.Length < 2)
        {
            return;
        }

        double[] deaths = Array.ConvertAll(periods, counts => Counts.TotalOf(counts.Deaths.Span));
        double[] exposures = Array.ConvertAll(periods, counts => Counts.TotalOf(counts.Exposures.Span));
        double allDeaths = deaths.Sum();
        double allExposure = exposures.Sum();
        for (int i = 0; i < periods.Length; i++)
        {
            double expected = exposures[i] * (allDeaths - deaths[i]) / (allExposure - exposures[i]);
            if (deaths[i] * OddFactor < expected && expected - deaths[i] > OddErrors * Math.Sqrt(expected))
            {
                assumed.Add(
                    new(
                        Reasons.PeriodsDiffer,
                        $"{window[i]?.First} has {deaths[i]:0.#} deaths, where the other years' rate would give {expected:0}."
                    )
                );
            }
        }
    }

    private static void CheckPeriods(Period?[] window, List<Assumption> assumed)
    {
        foreach ((Period? earlier, Period? later) in window.Zip(window.Skip(1)))
        {
            if (!(later?.First > earlier?.Last))
            {
                throw new InputException(
                    Reasons.DuplicateTable,
                    "The periods overlap, or one has no year, so their sum would count some deaths twice."
                );
            }

            if (later.Value.First > earlier.Value.Last + 1)
            {
                assumed.Add(
                    new(
                        Reasons.CountsUnpaired,
                        $"The sum has no counts between {earlier.Value.Last} and {later.Value.First}."
                    )
                    {
                        Gravity = Gravity.Warning,
                    }
                );
            }
        }
    }
}
