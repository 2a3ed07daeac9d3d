namespace LifeGrpc.Formats;

/// <summary>Names the engine's sums of counts, and has a table built from each.</summary>
internal sealed class CountTables(CountStore store, ReadOptions options)
{
    private readonly CountSums _sums = SumsOf(store, options);

    /// <summary>Work that can be done side by side: the notices, and then the tables of each name.</summary>
    public IEnumerable<IEnumerable<Reading>> Build() => _sums.Groups().Select(Tables).Prepend(Notices());

    private static CountSums SumsOf(CountStore store, ReadOptions options)
    {
        new DeathlessGroups(store, options).Add();
        ShowGroups(store, options);
        return new([.. store.Series], options.Combining!, options.Build.Accept);
    }

    /// <summary>A key such as the decile of a ward may only describe the counts, or stand only beside the people.</summary>
    private static void ShowGroups(CountStore store, ReadOptions options)
    {
        var partners = new Lazy<Partners>(() => new([.. store.Series]));
        Trait? Of(StoredCounts deaths, string name) =>
            deaths.Stratum[name]
            ?? (
                deaths.HasExposures ? null
                : partners.Value.Beside(deaths).Select(people => people.Stratum[name]).Distinct().ToArray()
                    is [var only]
                    ? only
                : null
            );
        (StoredCounts Series, Trait? Key)[] hidden =
        [
            .. from name in options.GroupedBy
            where Headers.KindOf(name) is null or ColumnKind.Key
            from series in store.Series
            where series.HasDeaths && !series.Stratum.Own.Any(trait => trait.Is(name))
            select (series, Of(series, name)),
        ];
        foreach ((StoredCounts series, Trait? key) in hidden.Where(one => one.Key is not null))
        {
            store.Show(series, key!);
        }
    }

    private static Years? YearsOf(params Period?[] window) =>
        window[0] is { } first ? new(first.First, window.Max(period => period!.Value.Last)) : null;

    private IEnumerable<Reading> Notices()
    {
        foreach (
            StoredCounts people in _sums
                .Partners.PopulationsWithoutDeaths.Where(one => !one.IsOfRates)
                .Cast<StoredCounts>()
        )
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
            series is { HasDeaths: false, IsOfRates: false, Id.Kind: TableKind.Unspecified }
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
            if (removed.Count == 0)
            {
                return Tabulator.Table(id, new(id.Source), table, settled);
            }

            Reading[] readings = Tabulator.Table(id, new(id.Source), Causes.Without(table, removed), settled);
            var named = (NamedTable)readings[^1];
            return
            [
                .. readings[..^1],
                new NamedTable(named.Id, named.Table) { Notes = named.Notes, WithAllCauses = table },
            ];
        }
        catch (InputException refusal)
        {
            return [new Notice(refusal, new(id.Source), id)];
        }
    }
}
