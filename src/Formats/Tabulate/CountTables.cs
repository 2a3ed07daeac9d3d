namespace LifeGrpc.Formats;

/// <summary>Names the engine's sums of counts, and has a table built from each.</summary>
internal sealed class CountTables(CountStore store, ReadOptions options)
{
    private readonly CountSums _sums = new([.. store.Series], options.Combining!, options.Build.Accept);

    /// <summary>Work that can be done side by side: the notices, and then the tables of each name.</summary>
    public IEnumerable<IEnumerable<Reading>> Build() => _sums.Groups().Select(Tables).Prepend(Notices());

    private static Years? YearsOf(params Period?[] window) =>
        window[0] is { } first ? new(first.First, window.Max(period => period!.Value.Last)) : null;

    private IEnumerable<Reading> Notices()
    {
        foreach (StoredCounts people in _sums.Partners.PopulationsWithoutDeaths.Cast<StoredCounts>())
        {
            if (people.Periods.Any(period => options.Selects(people.Id with { Years = YearsOf(period) })))
            {
                const string Message = "This population has no deaths of the same name and sex.";
                Place place = new(people.Id.Source);
                yield return new Notice(Severity.Warning, Reasons.CountsUnpaired, Message, place, people.Id);
            }
        }

        if (store.Series.FirstOrDefault(series => series.HasDeaths) is { } deaths)
        {
            foreach (string unused in _sums.UnusedOptions(options.SelectedBy))
            {
                yield return new Notice(Reasons.OptionUnused, unused, new(deaths.Id.Source));
            }
        }

        // HMD's exposures are person-years already.
        StoredCounts? counted = store.Series.FirstOrDefault(series =>
            !series.HasDeaths && series.Id.Kind == TableKind.Unspecified
        );
        bool isUndated = _sums.Combining.PopulationDate == PopulationDate.Unspecified;
        if (counted is not null && isUndated && store.Series.Any(series => series.HasDeaths))
        {
            const string MidYear =
                "The population was taken to be of mid-year. If it was counted on 1 January or 31 December, say so.";
            string[] dates = ["start", "end", "middle"];
            yield return new Notice(Severity.Warning, Reasons.ExposureAssumed, MidYear, new(counted.Id.Source))
            {
                Remedies = [.. dates.Select(date => new Remedy("population_date", date))],
            };
        }
    }

    private IEnumerable<Reading> Tables(CountGroup group)
    {
        var name = new SumName(group, _sums, options.SelectedBy);
        TableId id = name.Id();
        Assumption[] warnings = [.. name.Warnings()];
        Period?[][] windows = group.Windows();
        if (windows.Length == 0)
        {
            string message = $"The counts do not span {_sums.Combining.Window} years.";
            yield return new Notice(Reasons.MissingCounts, message, new(id.Source), id);
        }

        Reading[] TableOf(Period?[] window) => Table(id with { Years = YearsOf(window) }, group, window, warnings);
        foreach (Reading reading in windows.SelectMany(TableOf))
        {
            yield return reading;
        }
    }

    private Reading[] Table(TableId id, CountGroup group, Period?[] window, Assumption[] warnings)
    {
        List<Assumption> assumed = [.. warnings];
        try
        {
            LifeTableColumns counts = group.Sum(window, assumed);
            counts = options.Tally ? LexisTally.Watched(counts) : counts;
            id = id.WithGridOf(counts.Ages.Span);
            bool areYears = group.First is not StoredCounts { AgesAreYears: false };
            BuildOptions build = Tabulator.InUnit(Tabulator.OptionsFor(id, options.Build), areYears);

            // A selection of causes is known not to be all of them.
            assumed.RemoveAll(one =>
                one.Is(Reasons.CausesAssumedComplete) && warnings.Any(said => said.Is(Reasons.OneCause))
            );
            assumed.AddRange(_sums.Causes is null ? OneCause.Of(id) : []);
            IReadOnlyList<Assumption> settled = Acceptance.Settle(assumed, build.Accept);
            LifeTable table = Tabulator.Build(counts, build, "HEADER");
            IReadOnlyList<string> removed = _sums.Combining.Without;
            table = removed.Count > 0 ? Causes.Without(table, removed) : table;
            return Tabulator.Table(id, new(id.Source), table, settled);
        }
        catch (InputException refusal)
        {
            return [new Notice(refusal, new(id.Source), id)];
        }
    }
}
