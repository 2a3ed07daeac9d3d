using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Studies;

/// <summary>A table with its exposures, if they are known, and the smooth curve that fits it.</summary>
internal sealed record Reference(NamedTable Named, double[] Exposures)
{
    // HMD's own rates are already smooth here, however few are alive.
    private const int SmoothedAge = 95;

    public double[] Weights { get; init; } = [];

    public Sex Sex => Named.Id.Sex;

    public int Year => (Named.Id.Years!.Value.First + Named.Id.Years.Value.Last) / 2;

    public LifeTable Table => Named.Table;

    public static Reference[] Read(string data)
    {
        using var store = new CountStore(causes: null);
        InputFile file = InputFile.At(Path.Combine(data, "hmd/exposures.zip"), "exposures.zip").Single();
        foreach (
            ObservedCounts counts in FileReader
                .Read(file, new(new() { Combining = new() }, default))
                .OfType<ObservedCounts>()
        )
        {
            store.Add(counts);
        }

        Dictionary<string, HmdPopulation> populations = HmdPopulation
            .In(store)
            .ToDictionary(population => population.Name);
        Reference Of(NamedTable named)
        {
            HmdPopulation population = populations[named.Id.Population];
            return new(
                named,
                population.Values(new(HmdStatistic.Exposures), named.Id.Sex, named.Id.Years!.Value.First)!
            );
        }

        Reference[] tables = [.. Archive.PeriodTables(Path.Combine(data, "hmd/hmd_statistics.zip")).Select(Of)];

        // A vague first fit finds what curves there are. The second uses that to keep small countries' noise out.
        double[] vague = [.. Enumerable.Range(0, Size * Size).Select(i => i % (Size + 1) == 0 ? 0.1 : 0)];
        Reference[] rough = Smooth(tables, new(0, [.. Enumerable.Repeat(-4.0, Size)], vague));
        return Smooth(tables, PriorFitter.Overall([.. rough.Where(table => table.Exposures.Sum() > 1e6)]));
    }

    /// <summary>The deaths and exposures in groups that start at the given ages, the last of them open.</summary>
    public (double[] Deaths, double[] Exposures) Counts(double[] starts)
    {
        double[] Sums(Func<int, double> at) =>
            [
                .. starts.Select(
                    (start, i) =>
                        Enumerable
                            .Range((int)start, (int)(i + 1 < starts.Length ? starts[i + 1] : Ages) - (int)start)
                            .Sum(at)
                ),
            ];
        return (Sums(age => Exposures[age] * (Table.Rows[age].DeathRate ?? 0)), Sums(age => Exposures[age]));
    }

    private static Reference[] Smooth(Reference[] tables, Gaussian prior) =>
        [
            .. tables
                .AsParallel()
                .AsOrdered()
                .Select(table =>
                    table with
                    {
                        Weights = new CurveFit(prior).RunFromMean(table.Measurements(), new(table.Sex)).Weights,
                    }
                ),
        ];

    private Measurement[] Measurements() =>
        [
            .. Table.Rows.Select(
                (row, age) =>
                    new Measurement(Quantity.Rate, age, age + 1, row.DeathRate ?? 0)
                    {
                        Exposure = Math.Max(Exposures[age], age >= SmoothedAge ? 2000 : 1),
                    }
            ),
        ];
}
