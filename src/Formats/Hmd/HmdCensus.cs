using System.Diagnostics.CodeAnalysis;

namespace LifeGrpc.Formats;

/// <summary>Pairs each year's births and infant deaths with the populations at its start and end.</summary>
internal sealed class HmdCensus(ReadOptions options)
{
    private readonly Dictionary<(string Population, Sex Sex, int Year), double> _expectancies = [];

    /// <summary>In a census, life tables only put their e(0) beside the estimates, and are not counted or reported on.</summary>
    public IEnumerable<Reading> KeepExpectancy(Reading reading)
    {
        bool isMissingTable = reading is Notice notice && notice.Is(Reasons.TableMissing);
        if (reading is not NamedTable named)
        {
            return isMissingTable || reading == Tally.TableUnselected ? [] : [reading];
        }

        Years? single = named.Id is { Kind: TableKind.Period, Grid: "1x1" } ? named.Id.Years : null;
        if (single is not { } years || named.Table.ExpectancyAt(0) is not { } actual)
        {
            return [];
        }

        named.Table.Recycle();
        return [new Deferred(() => _expectancies.TryAdd((named.Id.Population, named.Id.Sex, years.First), actual))];
    }

    public IEnumerable<Reading> Read(HmdPopulation counts)
    {
        if (counts.Lacks(options, HmdStatistic.Population, HmdStatistic.Births, HmdStatistic.Deaths) is { } lack)
        {
            yield return lack;
            yield break;
        }

        string source = counts.FileOf(HmdStatistic.Population) ?? "";
        foreach (int year in counts.YearsOf(HmdStatistic.Deaths))
        {
            foreach (Sex sex in HmdPopulation.Sexes)
            {
                TableId id = counts.NameOf(sex, new(year, year), "1x1", source);
                yield return options.Selects(id) ? CensusOrRejection(counts, id, year) : Tally.TableUnselected;
            }
        }
    }

    private static bool IsKnown([NotNullWhen(true)] double[]? values) => values is not null && !double.IsNaN(values[0]);

    private Reading CensusOrRejection(HmdPopulation counts, TableId id, int year)
    {
        try
        {
            return Census(counts, id, year);
        }
        catch (InputException refusal)
        {
            return new Notice(refusal, new(id.Source), id);
        }
    }

    private Reading Census(HmdPopulation counts, TableId id, int year)
    {
        double[]? People(int onNewYearOf, char territory) =>
            counts.Values(new(HmdStatistic.Population, territory), id.Sex, onNewYearOf)
            ?? counts.Values(new(HmdStatistic.Population), id.Sex, onNewYearOf);

        // A year is lived on the territory after a change at its start, and before a change at its end.
        double[]? start = People(year, '+');
        double[]? end = People(year + 1, '-');
        double[]? births = counts.Values(new(HmdStatistic.Births), id.Sex, year);
        double[]? deaths = counts.Values(new(HmdStatistic.Deaths), id.Sex, year);
        if (!(IsKnown(start) && IsKnown(end) && IsKnown(births) && IsKnown(deaths)))
        {
            const string Missing = "The population, births or deaths of this year are missing.";
            return new Notice(Reasons.TableMissing, Missing, new(id.Source), id);
        }

        return new ObservedCensus(id, new(id.Source))
        {
            Births = births[0],
            InfantDeaths = deaths[0],
            Population = start,
            LaterPopulation = end,
            Actual = _expectancies.TryGetValue((id.Population, id.Sex, year), out double actual) ? actual : null,
        };
    }
}
