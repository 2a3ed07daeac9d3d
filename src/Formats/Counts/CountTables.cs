namespace LifeGrpc.Formats;

/// <summary>Groups stored counts as the options say, and builds a table from each sum.</summary>
internal sealed class CountTables
{
    private readonly CountStore _store;
    private readonly ReadOptions _options;
    private readonly Combining _combining;
    private readonly Partners _partners;
    private readonly CountSeries[] _deaths;
    private readonly HashSet<string> _causeKeys;
    private readonly HashSet<string> _summedKeys;

    public CountTables(CountStore store, ReadOptions options)
    {
        _store = store;
        _options = options;
        _combining = options.Combining;
        _partners = new(store.Series);
        _deaths = [.. store.Series.Where(series => series.HasDeaths)];
        _causeKeys = WithTheirCodes(_combining.Causes is { } causes ? [causes] : []);
        _summedKeys = WithTheirCodes(
            _combining.Sum.Where(name => !name.Equals("year", StringComparison.OrdinalIgnoreCase))
        );
    }

    public static bool IsTotal(string value) =>
        Vocabulary.Is(value, Meaning.Total)
        || Labels.Fold(value) is "all causes" or "all cause" or "all-cause" or "all deaths" or "all causes of death";

    /// <summary>Work that can be done side by side: the notices, and then the tables of each name.</summary>
    public IEnumerable<IEnumerable<Reading>> Build() =>
        _deaths.GroupBy(series => CountStore.NameOf(Summed(series))).Select(Tables).Prepend(Notices());

    private static TableId Without(TableId id, HashSet<string> keys) =>
        id with
        {
            Keys = [.. id.Keys.Where(key => !keys.Contains(key.Key))],
        };

    /// <summary>The names, with each key that only says the same in other words and so would keep the parts apart.</summary>
    private HashSet<string> WithTheirCodes(IEnumerable<string> names)
    {
        var all = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        string[] keys = [.. _store.Series.SelectMany(series => series.Id.Keys).Select(key => key.Key).Distinct()];
        foreach (string name in names)
        {
            if (_deaths.Length > 0 && _store.Series.All(series => series.ValueOf(name) is null))
            {
                throw new InputException(
                    Reasons.InvalidOptions,
                    $"The counts have no column {FileFault.Quote(name)}. There are: {string.Join(", ", ["year", "sex", "population", .. keys])}."
                );
            }

            int values = _deaths.DistinctBy(series => series.ValueOf(name)).Count();
            bool IsCode(string key) =>
                values > 1
                && _deaths.DistinctBy(series => series.ValueOf(key)).Count() == values
                && _deaths.DistinctBy(series => (series.ValueOf(name), series.ValueOf(key))).Count() == values;
            all.UnionWith([name, .. keys.Append("population").Where(IsCode)]);
        }

        return all;
    }

    private TableId Summed(CountSeries series)
    {
        TableId id = Without(Without(series.Id, _causeKeys), _summedKeys);
        return id with
        {
            Sex = _summedKeys.Contains("sex") ? Sex.Both : id.Sex,
            Population = _summedKeys.Contains("population") ? "all" : id.Population,
        };
    }

    private IEnumerable<Reading> Notices()
    {
        foreach (
            CountSeries series in _partners.PopulationsWithoutDeaths.Where(series =>
                series.Entries.Any(entry => _options.Selects(series.Id with { Years = entry.Years }))
            )
        )
        {
            yield return new Notice(
                Reasons.CountsUnpaired,
                "This population has no deaths of the same name and sex.",
                new(series.Id.Source),
                series.Id
            );
        }

        // HMD's exposures are person-years already.
        CountSeries? counted = _store.Series.FirstOrDefault(series =>
            !series.HasDeaths && series.Id.Kind == TableKind.Unspecified
        );
        if (counted is not null && _deaths.Length > 0 && _combining.PopulationDate == PopulationDate.Unspecified)
        {
            yield return new Notice(
                Reasons.ExposureAssumed,
                "The population was taken to be of mid-year. If it was counted on 1 January or 31 December, say so.",
                new(counted.Id.Source)
            )
            {
                Remedies =
                [
                    new("population_date", "start"),
                    new("population_date", "end"),
                    new("population_date", "middle"),
                ],
            };
        }
    }

    private IEnumerable<Reading> Tables(IEnumerable<CountSeries> group)
    {
        CountSeries[] all = [.. group];
        bool IsSubtotal(CountSeries series) =>
            _summedKeys.Any(key =>
                key.Equals("sex", StringComparison.OrdinalIgnoreCase)
                    ? series.Id.Sex == Sex.Both
                    : IsTotal(series.ValueOf(key) ?? "")
            );
        CountSeries[] parts = all.All(IsSubtotal) ? all : [.. all.Where(series => !IsSubtotal(series))];
        CountSeries[][] members =
        [
            .. parts
                .GroupBy(series => CountStore.NameOf(Without(series.Id, _causeKeys)))
                .Select(causes => causes.ToArray()),
        ];
        Years?[] periods =
        [
            .. parts
                .SelectMany(series => series.Entries)
                .Select(entry => entry.Years)
                .Distinct()
                .OrderBy(years => years?.First),
        ];
        TableId id = Summed(parts[0]);
        if (parts.Length < all.Length)
        {
            yield return new Notice(
                Reasons.SummaryAgeIgnored,
                "A total among the counts was left out of their sum.",
                new(id.Source),
                id
            );
        }

        Years?[][] windows = Windows(periods);
        if (windows.Length == 0)
        {
            yield return new Notice(
                Reasons.MissingCounts,
                $"The counts do not span {_combining.Window} years.",
                new(id.Source),
                id
            );
        }

        foreach (Reading reading in windows.SelectMany(window => Table(id, members, window)))
        {
            yield return reading;
        }
    }

    private Years?[][] Windows(Years?[] periods)
    {
        if (!_combining.Sums("year"))
        {
            return [.. periods.Select(period => new[] { period })];
        }

        int width = _combining.Window;
        if (width == 0 || periods[0] is not { } first)
        {
            return [periods];
        }

        int starts = Math.Max(0, periods[^1]!.Value.Last - first.First + 2 - width);
        return
        [
            .. Enumerable
                .Range(first.First, starts)
                .Select(start =>
                    Enumerable.Range(start, width).Select(year => (Years?)new Years(year, year)).ToArray()
                ),
        ];
    }

    private List<Reading> Table(TableId id, CountSeries[][] members, Years?[] window)
    {
        id = id with
        {
            Years = window[0] is { } first ? new(first.First, window.Max(years => years!.Value.Last)) : null,
        };
        var place = new Place(id.Source);
        List<Assumption> assumed = [];
        try
        {
            LifeTableColumns counts = Sum(members, window, assumed);
            id = id with
            {
                Grid = TableId.GridOf(counts.Ages.Span, id.Years is { } span ? span.Last - span.First + 1 : 1),
            };
            LifeTable table = LifeTable.Build(counts, TableAssembler.OptionsFor(id, _options.Build));
            table = _combining.Without.Count > 0 ? Causes.Without(table, _combining.Without) : table;
            if (OneCause.Of(id, table) is { } oneCause)
            {
                assumed.Add(oneCause);
            }

            string[] notes = Assumptions.NotesOf(assumed);
            Notice[] notices =
            [
                .. assumed
                    .Concat(table.Method.Assumptions)
                    .Select(assumption => assumption.At(place, assumption.IsMaterial ? id : null))
                    .DistinctBy(notice => notice.Message),
            ];
            return [.. notices, new NamedTable(id, table) { Notes = notes }];
        }
        catch (FileFault fault)
        {
            return
            [
                new Notice(Severity.Rejected, fault.Reason, fault.Message, place, id) { Remedies = fault.Remedies },
            ];
        }
        catch (InputException refusal)
        {
            return [new Notice(refusal, place, id)];
        }
    }

    private LifeTableColumns Sum(CountSeries[][] members, Years?[] window, List<Assumption> assumed)
    {
        CheckPeriods(window, assumed);
        var cell = new CountCell(_store, _partners, _combining, assumed);
        List<LifeTableColumns> parts = [];
        foreach (CountSeries[] member in members)
        {
            CheckSharing(member, members, assumed);
            foreach (Years? period in window)
            {
                if (!member.Any(series => series.Entries.Exists(entry => entry.Years == period)))
                {
                    string name = string.Join(
                        ' ',
                        [member[0].Id.Population, .. member[0].Id.Keys.Select(key => key.Value)]
                    );
                    throw new FileFault(
                        Reasons.MissingCounts,
                        $"{FileFault.Quote(name)} has no counts for {period?.First}, and they are not taken for zero."
                    );
                }

                parts.Add(cell.Read(member, period));
            }
        }

        LifeTableColumns sum = Counts.Sum(parts);
        CountCell.NoteRegrouping(parts, sum, assumed);
        return sum;
    }

    private static void CheckPeriods(Years?[] window, List<Assumption> assumed)
    {
        foreach ((Years? earlier, Years? later) in window.Zip(window.Skip(1)))
        {
            if (!(later?.First > earlier?.Last))
            {
                throw new FileFault(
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
                );
            }
        }
    }

    /// <summary>Deaths that a column splits, where the population is not split, are each over the whole population.</summary>
    private void CheckSharing(CountSeries[] member, CountSeries[][] members, List<Assumption> assumed)
    {
        if (member[0].HasExposures || _partners.Sharing(member[0]).Except(member).FirstOrDefault() is not { } other)
        {
            return;
        }

        string key = member[0].Id.Keys.Except(other.Id.Keys).Select(key => key.Key).FirstOrDefault("population");
        if (members.Any(causes => causes.Contains(other)))
        {
            throw new FileFault(
                Reasons.ContradictoryInput,
                $"{FileFault.Quote(key)} splits the deaths but not the population, which a sum would count more than once."
            )
            {
                Remedies = [new("causes", key)],
            };
        }

        assumed.Add(
            new(
                Reasons.ExposureAssumed,
                $"{FileFault.Quote(key)} splits the deaths but not the population, so each part is over the whole population.",
                null,
                new("causes", key)
            )
        );
    }
}
