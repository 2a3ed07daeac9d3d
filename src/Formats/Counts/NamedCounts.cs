namespace LifeGrpc.Formats;

/// <summary>When in the year a population was counted.</summary>
internal enum PopulationDate
{
    Unspecified,
    Start,
    Middle,
    End,
}

/// <summary>How counts are put together before tables are built from them.</summary>
internal sealed record Combining
{
    /// <summary>What to sum over: year, sex, population, or a key.</summary>
    public IReadOnlyList<string> Sum { get; init; } = [];

    /// <summary>The years in each rolling sum, or 0 for all.</summary>
    public int Window { get; init; }

    public string? Causes { get; init; }

    public IReadOnlyList<string> Without { get; init; } = [];

    public PopulationDate PopulationDate { get; init; }

    public bool Sums(string name) => Sum.Contains(name, StringComparer.OrdinalIgnoreCase);
}

/// <summary>Deaths, exposures or both, by age, that wait to be paired and summed.</summary>
internal sealed class NamedCounts(TableId id, LifeTableColumns columns, Place place) : Reading
{
    public TableId Id { get; } = id;

    public LifeTableColumns Columns { get; } = columns;

    public Place Place { get; } = place;

    public double DeathsOfUnknownAge { get; init; }

    /// <summary>What is wrong with them, which is then wrong with any sum that they are in.</summary>
    public FileFault? Fault { get; init; }

    internal override TableId Name => Id;

    public static NamedCounts Of(TableDraft draft, TableId id, Place place)
    {
        double? endAge = AgeGrid.Check(draft);
        double[]? Column(Measure measure) =>
            draft.HadColumn(measure)
                ? [.. Enumerable.Range(0, draft.Count).Select(row => draft.At(measure, row))]
                : null;
        if (draft.Count == 0)
        {
            draft.Fail(Reasons.TooFewRows, $"There are no counts by age.", null);
        }

        var columns = new LifeTableColumns
        {
            Ages = draft.Ages.ToArray(),
            Deaths = Column(Measure.Deaths),
            Exposures = Column(Measure.Exposure),
            EndAge = endAge,
            LastIsUnmarked = !draft.LastIsOpen,
        };
        return new(id, columns, place with { Line = draft.Count > 0 ? draft.Lines[0] : null })
        {
            DeathsOfUnknownAge = draft.DeathsOfUnknownAge,
            Fault = draft.Fault,
        };
    }

    /// <summary>One year of an HMD file, a sex at a time.</summary>
    public static IEnumerable<NamedCounts> Of(HmdCounts counts) =>
        PopulationCounts.Sexes.Select(
            (sex, i) =>
            {
                ReadOnlyMemory<double> values = counts.Values.AsMemory(i * AgeSplines.Ages, AgeSplines.Ages);
                var columns = new LifeTableColumns
                {
                    Ages = Enumerable.Range(0, AgeSplines.Ages).Select(age => (double)age).ToArray(),
                };
                var id = new TableId
                {
                    Population = counts.Population,
                    Sex = sex,
                    Years = new(counts.Year, counts.Year),
                    Kind = TableKind.Period,
                    Source = counts.Place.File,
                };
                return new NamedCounts(
                    id,
                    counts.Statistic == HmdStatistic.Deaths
                        ? columns with
                        {
                            Deaths = values,
                        }
                        : columns with
                        {
                            Exposures = values,
                        },
                    counts.Place
                );
            }
        );
}
