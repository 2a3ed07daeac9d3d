namespace LifeGrpc.Formats;

/// <summary>Counts a register's deaths in the ages and keys of the population.</summary>
internal sealed class RegisterGrouping
{
    // With more causes, as where each code of ICD-10 is one, a table lists only those that it has.
    private const int MostCausesListed = 200;
    private const string UnknownCause = "unknown";

    private readonly DeathRegister _register;
    private readonly StoredCounts[] _people;
    private readonly ReadOptions _options;
    private readonly (string Trait, CodedColumn Column)[] _links;
    private readonly CodedColumn? _sex;
    private readonly CodedColumn? _cause;
    private readonly CodedColumn[] _named;
    private readonly ILookup<string, StoredCounts> _byKey;

    public RegisterGrouping(DeathRegister register, StoredCounts[] people, ReadOptions options)
    {
        _register = register;
        _people = people;
        _options = options;
        _cause = Headed(options.Combining?.Causes);
        // Counted together from the start, the sexes keep the deaths whose sex is unknown.
        bool poolsSexes = options.Combining?.Sums(Stratum.Sex) == true && !options.SelectedBy.Contains(Stratum.Sex);
        _sex =
            !poolsSexes && people.Any(one => one.Id.Sex is Sex.Female or Sex.Male)
                ? register.Keys.FirstOrDefault(key => register.Grid.KindOf(key.Index) == ColumnKind.Sex)
                : null;
        _links = [.. Links()];
        bool IsKnown(string name) => people.Any(one => one.Stratum[name] is not null);
        _named =
        [
            .. options
                .NamedKeys.Where(name => !IsKnown(name))
                .Select(Headed)
                .OfType<CodedColumn>()
                .Except([_cause, _sex, .. _links.Select(link => link.Column)])
                .OfType<CodedColumn>(),
        ];
        _byKey = people.ToLookup(one => string.Join('\u001F', _links.Select(link => one.Stratum.CodeOf(link.Trait))));
    }

    /// <summary>The counts, after a note of how they were grouped.</summary>
    public IEnumerable<Reading> Counts()
    {
        HeadedGrid grid = _register.Grid;
        if (_register.Fault is { } fault)
        {
            return [grid.Refused(fault, null), Tally.FileUnread, Tally.FileRejected];
        }

        CodedColumn[] keys =
        [
            .. _links.Select(link => link.Column).Append(_sex).Concat(_named).OfType<CodedColumn>().Distinct(),
        ];
        string by = string.Concat(
            keys.Append(_cause).OfType<CodedColumn>().Select(key => $", {FileFault.Quote(key.Header)}")
        );
        var said = new Notice(
            Severity.Info,
            Reasons.MeasureAssumed,
            $"Each row was read as one death, and counted by the population's ages{by}.",
            grid.Place
        );

        short[] years = [.. _register.Years.Distinct().Order()];
        string[] causes = _cause is null ? [] : CauseNames(_cause);
        string[][] codes = Array.ConvertAll(keys, key => key.Values.Select(value => CodeOf(key, value)).ToArray());
        string KeyOf(int row) => string.Join('\u001F', keys.Select((key, at) => codes[at][key.Codes[row]]));
        Dictionary<StoredCounts, int> places = _people.Index().ToDictionary(one => one.Item, one => one.Index);
        int PlaceOf(int row) => PeopleOf(row) is [var first, ..] ? places[first] : int.MaxValue;
        IEnumerable<IGrouping<string, int>> groups = Enumerable.Range(0, _register.Ages.Count).GroupBy(KeyOf);
        return groups
            .OrderBy(rows => PlaceOf(rows.First()))
            .ThenBy(rows => rows.Key, StringComparer.Ordinal)
            .SelectMany(rows => Counts(rows, years, causes))
            .Prepend(said);
    }

    /// <summary>Each value's first spelling.</summary>
    private static string[] CauseNames(CodedColumn cause)
    {
        Dictionary<string, string> spellings = [];
        return
        [
            .. cause.Values.Select(value =>
                Numbers.IsMissing(value) ? UnknownCause
                : spellings.TryAdd(Shelf.Plain(value), value) ? value
                : spellings[Shelf.Plain(value)]
            ),
        ];
    }

    private CodedColumn? Headed(string? name) =>
        _register.Keys.FirstOrDefault(key => key.Header.Equals(name, StringComparison.OrdinalIgnoreCase));

    private string CodeOf(CodedColumn key, string value) =>
        key == _sex && _register.Grid.SexOf(key.Index, value) is { } sex ? $"{sex}" : Shelf.Plain(value);

    /// <summary>Each of the population's keys that the register has, under its name or with its values.</summary>
    private IEnumerable<(string, CodedColumn)> Links()
    {
        IEnumerable<IGrouping<string, Trait>> traits = _people
            .SelectMany(one => one.Stratum.Traits)
            .Where(trait =>
                !trait.Is(Stratum.Sex)
                && (trait.SharedName is not null || trait.IsAlias)
                && Headers.KindOf(trait.Name) is not (ColumnKind.Sex or ColumnKind.Year)
            )
            .GroupBy(trait => trait.Name);
        HashSet<CodedColumn> taken = [];
        foreach (IGrouping<string, Trait> trait in traits)
        {
            HashSet<string> codes = [.. trait.Select(one => one.Code)];
            int Shared(CodedColumn key) => key.Values.Count(value => codes.Contains(Shelf.Plain(value)));

            // Any two columns may be numbered 1, 2, 3.
            bool SharesWords(CodedColumn key) =>
                Shared(key).IsMostOf(Math.Min(key.Values.Count, codes.Count))
                && codes.Any(code => code.Any(char.IsLetter));
            bool IsPlaceToo(CodedColumn key) =>
                trait.First().IsPlace && _register.Grid.KindOf(key.Index) == ColumnKind.Population;
            IEnumerable<CodedColumn> free = _register.Keys.Where(key =>
                key != _sex && key != _cause && !taken.Contains(key)
            );
            CodedColumn? column = free.FirstOrDefault(key => Shelf.Plain(key.Header) == Shelf.Plain(trait.Key))
                ?? free.Where(key => SharesWords(key) || IsPlaceToo(key)).MaxBy(Shared);
            if (column is not null && taken.Add(column))
            {
                yield return (trait.Key, column);
            }
        }
    }

    private StoredCounts[] PeopleOf(int row) =>
        [
            .. _byKey[
                string.Join('\u001F', _links.Select(link => Shelf.Plain(link.Column.Values[link.Column.Codes[row]])))
            ],
        ];

    private IEnumerable<Reading> Counts(IEnumerable<int> rows, short[] years, string[] causes)
    {
        int first = rows.First();
        string TextOf(CodedColumn key) => key.Values[key.Codes[first]];
        StoredCounts[] people = PeopleOf(first);
        TableId id = people.Length > 0 ? NameOf(people) : Unmatched(TextOf);
        Sex? sex = _sex is null ? null : _register.Grid.SexOf(_sex.Index, TextOf(_sex));
        CodedColumn[] own = _sex is not null && sex is null ? [_sex, .. _named] : _named;
        id = id with
        {
            Sex = sex ?? Sex.Unspecified,
            Keys = [.. id.Keys, .. own.Select(key => KeyValuePair.Create(key.Header, TextOf(key)))],
        };

        ILookup<short, int> byYear = rows.ToLookup(row => years.Length > 0 ? _register.Years[row] : default);
        foreach (short year in years.DefaultIfEmpty())
        {
            TableId dated = id with { Years = years.Length > 0 ? new(year, year) : null };
            if (!_options.Selects(dated))
            {
                yield return Tally.TableUnselected;
                continue;
            }

            PeriodCounts counts = Count(byYear[year], AgesOf(people.Length > 0 ? people : _people, year), causes);
            yield return new ObservedCounts(
                dated,
                _register.Grid.Place,
                counts with
                {
                    ShareOfYear = years.Length > 0 ? _register.ShareOf(year) : 1,
                }
            )
            {
                IsOfRegister = true,
            };
        }
    }

    /// <summary>What some parts of the population have in common.</summary>
    private TableId NameOf(StoredCounts[] people)
    {
        bool IsShared(KeyValuePair<string, string> key) =>
            people.All(one => one.Stratum.CodeOf(key.Key) == Shelf.Plain(key.Value))
            && Headers.KindOf(key.Key) is not (ColumnKind.Sex or ColumnKind.Year);
        TableId first = people[0].Id;
        bool hasPlace =
            people[0].Stratum[Stratum.Population]!.IsPlace && people.All(one => one.Id.Population == first.Population);
        return _register.Grid.Input.Id with
        {
            Population = hasPlace ? first.Population : _register.Grid.Input.Id.Population,
            Keys = [.. first.Keys.Where(key => IsShared(key) && key.Key is not (TableId.SheetKey or TableId.TitleKey))],
            Aliases = new(
                hasPlace || _links.Length > 0 ? first.Aliases.Places : [],
                [.. first.Aliases.Keys.Where(IsShared)]
            ),
        };
    }

    /// <summary>Deaths in a place that the population lacks are named by it, so that their rejection says which.</summary>
    private TableId Unmatched(Func<CodedColumn, string> textOf)
    {
        TableId id = _register.Grid.Input.Id with { Keys = [] };
        foreach ((string trait, CodedColumn column) in _links)
        {
            id =
                trait == Stratum.Population
                    ? id with
                    {
                        Population = textOf(column),
                    }
                    : id with
                    {
                        Keys = [.. id.Keys, new(trait, textOf(column))],
                    };
        }

        return id;
    }

    private double[] AgesOf(StoredCounts[] people, int year)
    {
        StoredCounts some = people[0];
        Period? period = some.Has(Period.Of(year)) ? Period.Of(year) : some.Periods.First();
        double[] ages = some.Readable(period)?.Ages.ToArray() ?? [0];
        return
        [
            .. ages.Where(age =>
                !_register.Groups.Any(group =>
                    age > group.Start && age <= group.End && age != group.End + (group.End % 5 == 0 ? 0 : 1)
                )
            ),
        ];
    }

    private PeriodCounts Count(IEnumerable<int> rows, double[] ages, string[] causes)
    {
        double[] deaths = new double[ages.Length];
        double unknown = 0;
        IEnumerable<string> listed =
            causes.Length <= MostCausesListed
                ? causes
                : causes.Intersect(_options.Combining!.MayRemove, StringComparer.OrdinalIgnoreCase);
        Dictionary<string, double[]> byCause = listed
            .Distinct()
            .ToDictionary(cause => cause, _ => new double[ages.Length]);
        foreach (int row in rows)
        {
            double age = _register.Ages[row];
            int group = Array.FindLastIndex(ages, start => start <= age);
            unknown += double.IsNaN(age) ? 1 : 0;

            // The population may be of the older ages only.
            if (group < 0)
            {
                continue;
            }

            deaths[group]++;
            if (_cause is not null)
            {
                string cause = causes[_cause.Codes[row]];
                byCause.TryAdd(cause, new double[ages.Length]);
                byCause[cause][group]++;
            }
        }

        var columns = new LifeTableColumns
        {
            Ages = ages,
            Deaths = deaths,
            DeathsByCause = byCause.ToDictionary(cause => cause.Key, cause => (ReadOnlyMemory<double>)cause.Value),
        };
        return new(columns, unknown, null);
    }
}
