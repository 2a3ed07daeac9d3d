namespace LifeGrpc.Formats;

/// <summary>
/// Adds counts of 0 for the years, months and small places in which nobody died, and which so have no rows. Without
/// them a sum would lose their people.
/// </summary>
internal sealed class DeathlessGroups(CountStore store, ReadOptions options)
{
    // No chance gives no deaths where so many are expected, even in a young town.
    private const double MostExpected = 20;

    private readonly StoredCounts[] _deaths = [.. store.Series.Where(series => !series.HasExposures)];
    private readonly StoredCounts[] _people = [.. store.Series.Where(series => !series.HasDeaths && !series.IsOfRates)];
    private readonly Partners _partners = new([.. store.Series]);
    private double? _rate;

    /// <summary>The crude rate of those who have deaths.</summary>
    private double Rate =>
        _rate ??=
            _deaths.Sum(DeathsInYear) / _people.Except(_partners.PopulationsWithoutDeaths).Sum(one => PeopleIn(one));

    public void Add()
    {
        if (_deaths.Length == 0 || _people.Length == 0)
        {
            return;
        }

        (StoredCounts Like, Period? Period)[] times =
        [
            .. _deaths
                .SelectMany(series => series.Periods, (series, period) => (series, period))
                .DistinctBy(time => (time.series.Stratum.PartOfYear?.Code, time.period)),
        ];
        HashSet<string> within = new(
            _deaths.SelectMany(series => series.Stratum.Own).Where(IsWithinGroup).Select(trait => trait.Name),
            StringComparer.OrdinalIgnoreCase
        );
        List<ObservedCounts> zeros = [];
        foreach (IGrouping<string, StoredCounts> group in _deaths.GroupBy(series => series.Stratum.NameWithout(within)))
        {
            HashSet<(string?, Period?)> present =
            [
                .. group.SelectMany(
                    series => series.Periods,
                    (series, period) => (series.Stratum.PartOfYear?.Code, period)
                ),
            ];
            (StoredCounts, Period?)[] absent = Array.FindAll(times, time =>
                !present.Contains((time.Like.Stratum.PartOfYear?.Code, time.Period))
            );
            zeros.AddRange(
                absent.Length > 0 && PeopleOf(group.First()) is { } people
                    ? Zeros(group.First().Id, people, absent)
                    : []
            );
        }

        zeros.AddRange(OfUnseenPlaces(within, times));
        zeros.ForEach(store.Add);
    }

    private static double PeopleIn(CountSeries people) =>
        Counts.TotalOf((people.Readable(people.Periods.First())?.Exposures ?? default).Span);

    private bool IsWithinGroup(Trait trait) =>
        trait.IsCause || trait.Part is not null || trait.Is(options.Combining?.Causes ?? "");

    private double DeathsInYear(StoredCounts deaths) =>
        deaths.Periods.Sum(period => Counts.TotalOf((deaths.Readable(period)?.Deaths ?? default).Span).OrNull() ?? 0)
        / YearsOfDeaths;

    private int YearsOfDeaths =>
        field > 0
            ? field
            : field = _deaths
                .SelectMany(series => series.Periods)
                .Distinct()
                .Sum(period => period?.EachYear.Count() ?? 1);

    private CountSeries[]? PeopleOf(StoredCounts deaths)
    {
        try
        {
            return _partners.PopulationOf(deaths, options.Combining ?? new());
        }
        catch (InputException)
        {
            // Their own sum reports that.
            return null;
        }
    }

    /// <summary>Far more places without deaths than chance gives are places that the deaths do not cover.</summary>
    private IEnumerable<ObservedCounts> OfUnseenPlaces(
        HashSet<string> within,
        (StoredCounts Like, Period? Period)[] times
    )
    {
        // Deaths of one place alone have no key by which to name another.
        HashSet<TableId> named = new(_deaths.Select(series => series.Id), SameName);
        StoredCounts[] unseen =
        [
            .. _partners
                .PopulationsWithoutDeaths.Cast<StoredCounts>()
                .Where(one =>
                    !one.IsOfRates
                    && one.Stratum.Own.All(trait => !trait.IsTotal)
                    && !named.Contains(NameLike(one))
                    && options.Selects(NameLike(one) with { Years = YearsOf(times[0].Period) })
                ),
        ];
        bool IsLinked(Trait trait) =>
            trait.Is(Stratum.Sex) || _partners.Links.Any(link => link.Deaths == trait.SharedName);
        bool hasOwnKeys =
            _deaths
                .DistinctBy(series =>
                    string.Concat(
                        series
                            .Stratum.Own.Where(trait => !IsLinked(trait) && !within.Contains(trait.Name))
                            .Select(trait => trait.Code)
                    )
                )
                .Count() > 1;
        if (unseen.Length == 0 || hasOwnKeys)
        {
            return [];
        }

        // Some places are far younger than the rest, so half the rate is taken.
        double byChance = _people.Sum(one => Math.Exp(-Rate / 2 * YearsOfDeaths * PeopleIn(one)));
        const double Leeway = 3;
        return unseen.Length > Leeway * (byChance + 1)
            ? []
            : unseen
                .GroupBy(one => NameLike(one), SameName)
                .SelectMany(people => Zeros(people.Key, [.. people], times));
    }

    private static EqualityComparer<TableId> SameName { get; } =
        EqualityComparer<TableId>.Create(
            (one, other) =>
                (one!.Population, one.Sex) == (other!.Population, other.Sex) && one.Keys.SequenceEqual(other.Keys),
            id =>
                id.Population.GetHashCode(StringComparison.Ordinal)
                ^ string.Concat(id.Keys).GetHashCode(StringComparison.Ordinal)
        );

    private static Years? YearsOf(Period? period) => period is { } years ? new(years.First, years.Last) : null;

    /// <summary>What the deaths of some people would be called.</summary>
    private TableId NameLike(StoredCounts people)
    {
        StoredCounts like = _deaths[0];
        string ValueOf(string name, string own)
        {
            string? shared = like.Stratum[name]?.SharedName;
            string? link = _partners.Links.FirstOrDefault(one => one.Deaths == shared).People;
            return link is null
                ? own
                : people.Stratum.Traits.FirstOrDefault(trait => trait.SharedName == link)?.Value ?? own;
        }

        return like.Id with
        {
            Population = ValueOf(Stratum.Population, like.Id.Population),
            Sex = like.Id.Sex is Sex.Female or Sex.Male ? people.Id.Sex : like.Id.Sex,
            Keys = [.. like.Id.Keys.Select(key => KeyValuePair.Create(key.Key, ValueOf(key.Key, key.Value)))],
            Aliases = people.Id.Aliases with
            {
                Keys =
                [
                    .. people.Id.Aliases.Keys.Where(key =>
                        Headers.KindOf(key.Key) is not (ColumnKind.Sex or ColumnKind.Year)
                    ),
                ],
            },
        };
    }

    private IEnumerable<ObservedCounts> Zeros(
        TableId id,
        CountSeries[] people,
        (StoredCounts Like, Period? Period)[] times
    )
    {
        foreach ((StoredCounts like, Period? period) in times)
        {
            Trait? part = like.Stratum.PartOfYear;
            string ValueOf(KeyValuePair<string, string> key) =>
                like.Stratum[key.Key] is { Part: not null } own ? own.Value : key.Value;
            TableId name = id with
            {
                Years = YearsOf(period),
                Keys = [.. id.Keys.Select(key => KeyValuePair.Create(key.Key, ValueOf(key)))],
                Aliases = id.Aliases with
                {
                    Keys = [.. id.Aliases.Keys.Select(key => KeyValuePair.Create(key.Key, ValueOf(key)))],
                },
            };
            double expected = Rate * people.Sum(PeopleIn) * (part?.Part!.ShareOf(null) ?? 1);
            LifeTableColumns? alive = people[0].Readable(period) ?? people[0].Readable(null);
            if (
                alive is null
                || !(expected < MostExpected)
                || !options.Selects(name)
                || like.Readable(period) is not { } others
            )
            {
                continue;
            }

            ReadOnlyMemory<double> none = new double[alive.Ages.Length];
            var counts = new LifeTableColumns
            {
                Ages = alive.Ages,
                EndAge = alive.EndAge,
                Deaths = none,
                DeathsByCause = others.DeathsByCause.ToDictionary(cause => cause.Key, _ => none),
            };
            Assumption[] doubts = like.IsOfRegister ? [] : [AbsentDeaths.Doubt($"at all for some places or times")];
            yield return new(
                name,
                new(id.Source),
                new(counts, 0, null) { Assumed = doubts, ShareOfYear = like.In(period)!.ShareOfYear }
            )
            {
                IsOfRegister = like.IsOfRegister,
            };
        }
    }
}
