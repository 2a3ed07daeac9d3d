namespace LifeGrpc.Formats;

/// <summary>Pairs each year's births and infant deaths with the populations at its start and end.</summary>
internal static class HmdCensus
{
    private const int Ages = 111;

    public static IEnumerable<Reading> Read(PopulationCounts counts, ReadOptions options)
    {
        if (counts.Lacks(options, HmdStatistic.Population, HmdStatistic.Births, HmdStatistic.Deaths) is { } lack)
        {
            yield return lack;
            yield break;
        }

        foreach (int year in counts.YearsOf(HmdStatistic.Deaths))
        {
            // A year is lived on the territory after a change at its start, and before a change at its end.
            double[]? start = counts.Values(HmdStatistic.Population, year, '+')
                ?? counts.Values(HmdStatistic.Population, year);
            double[]? end = counts.Values(HmdStatistic.Population, year + 1, '-')
                ?? counts.Values(HmdStatistic.Population, year + 1);
            double[]? births = counts.Values(HmdStatistic.Births, year);
            double[]? deaths = counts.Values(HmdStatistic.Deaths, year);
            foreach ((int column, Sex sex) in PopulationCounts.Sexes.Index())
            {
                var id = new TableId
                {
                    Population = counts.Name,
                    Sex = sex,
                    Years = new(year, year),
                    Kind = TableKind.Period,
                    Grid = "1x1",
                    Source = counts.Files.GetValueOrDefault(HmdStatistic.Population, ""),
                };
                int first = column * Ages;
                bool Has(double[]? values, int at) => values is not null && !double.IsNaN(values[at]);
                yield return !options.Selects(id) ? Tally.TableUnselected
                : !(Has(start, first) && Has(end, first) && Has(births, column) && Has(deaths, first))
                    ? new Notice(
                        Reasons.TableMissing,
                        "The population, births or deaths of this year are missing.",
                        new(id.Source),
                        id
                    )
                : new ObservedCensus(id, new(id.Source))
                {
                    Births = births![column],
                    InfantDeaths = deaths![first],
                    Population = start![first..(first + Ages)],
                    LaterPopulation = end![first..(first + Ages)],
                    Actual = counts.Expectancies.TryGetValue((sex, year), out double actual) ? actual : null,
                };
            }
        }
    }
}
