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

        Time[] seen =
        [
            .. _deaths
                .SelectMany(series => series.Periods, (series, period) => new Time(series, period))
                .DistinctBy(time => (time.Code, time.Period)),
        ];
        Time[] times = [.. seen, .. seen.GroupBy(time => time.Period).SelectMany(year => UnseenParts([.. year]))];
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
            Time[] absent = Array.FindAll(times, time => !present.Contains((time.Code, time.Period)));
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

    /// <summary>The weeks or months that no counts have: between the others, and at the year's ends if chance could leave those.</summary>
    private IEnumerable<Time> UnseenParts(Time[] year)
    {
        const double MostExpectedAtEnd = 5;
        int[] numbers = [.. year.Select(time => time.Like.Stratum.PartOfYear?.Part?.Number).OfType<int>()];
        if (numbers.Length < year.Length)
        {
            return [];
        }

        YearPart part = year[0].Like.Stratum.PartOfYear!.Part!;
        double died = _deaths.Sum(series => Counts.TotalOf((series.Readable(year[0].Period)?.Deaths ?? default).Span));
        double inPart = died / (numbers.Max() - numbers.Min() + 1);
        int first = inPart * (numbers.Min() - 1) < MostExpectedAtEnd ? 1 : numbers.Min();
        int last = inPart * (part.InYear - numbers.Max()) < MostExpectedAtEnd ? part.InYear : numbers.Max();
        return Enumerable
            .Range(first, Math.Max(0, last - first + 1))
            .Except(numbers)
            .Select(number => year[0] with { Unseen = part with { Number = number } });
    }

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
    private IEnumerable<ObservedCounts> OfUnseenPlaces(HashSet<string> within, Time[] times)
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

    private IEnumerable<ObservedCounts> Zeros(TableId id, CountSeries[] people, Time[] times)
    {
        foreach (Time time in times)
        {
            (StoredCounts like, Period? period) = time;
            YearPart? part = time.Unseen ?? like.Stratum.PartOfYear?.Part;
            string ValueOf(KeyValuePair<string, string> key) =>
                like.Stratum[key.Key] is { Part: not null } own ? time.ValueOf(own) : key.Value;
            TableId name = id with
            {
                Years = YearsOf(period),
                Keys = [.. id.Keys.Select(key => KeyValuePair.Create(key.Key, ValueOf(key)))],
                Aliases = id.Aliases with
                {
                    Keys = [.. id.Aliases.Keys.Select(key => KeyValuePair.Create(key.Key, ValueOf(key)))],
                },
            };
            double expected = Rate * people.Sum(PeopleIn) * (part?.ShareOf(null) ?? 1);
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

    /// <summary>A year or a part of one, with some counts that have it or are named like it.</summary>
    private sealed record Time(StoredCounts Like, Period? Period)
    {
        /// <summary>A part that no counts have.</summary>
        public YearPart? Unseen { get; init; }

        public string? Code => Unseen is null ? Like.Stratum.PartOfYear?.Code : $"{Unseen}";

        public string ValueOf(Trait own) =>
            Unseen is null || own.Part!.Unit != Unseen.Unit ? own.Value
            : YearParts.YearIn(own.Value) is { } year ? $"{year}{$"{Unseen.Unit}"[0]}{Unseen.Number:00}"
            : $"{Unseen.Number}";
    }
}
