namespace LifeGrpc.Engine;

/// <summary>Finds which counts go into which sum.</summary>
internal sealed class CountSums
{
    public const int MostListed = 5;
    private readonly Dictionary<string, ExpectedValues> _expected;
    private readonly IReadOnlyList<CountSeries> _all;
    private readonly CountSeries[] _deaths;
    private readonly HashSet<(string, string, Period?)> _partsOfYears;

    /// <exception cref="InputException">An option names a column that the counts do not have.</exception>
    public CountSums(IReadOnlyList<CountSeries> all, Combining combining, IReadOnlyCollection<string> accepted)
    {
        _all = all;
        _deaths = [.. all.Where(series => series.HasDeaths)];
        _partsOfYears =
        [
            .. from series in _deaths
            from trait in series.Stratum.Traits
            where trait.Part is not null
            from period in series.Periods
            select (trait.Name, trait.Code, period),
        ];
        Combining = combining;
        Partners = new(all);
        // A register's counts hold their own causes.
        bool holdCauses =
            _deaths.Length > 0
            && _deaths.All(series =>
                series.IsOfRegister && series.Readable(series.Periods.First())?.DeathsByCause.Count > 0
            );
        string? column = holdCauses ? null : combining.Causes;
        CauseTraits = WithTheirCodes(column is null ? [] : [column]);
        SummedTraits = WithTheirCodes(combining.Sum.Except([Stratum.Year], StringComparer.OrdinalIgnoreCase));
        SummedTraits.ExceptWith(CauseTraits);
        Causes = column is null ? null : new(_deaths, column, CauseTraits, accepted);

        // The sexes come last, so that each place may have its own total of them.
        bool sumsSexes = SummedTraits.Contains(Stratum.Sex);
        bool IsLevel(string name) =>
            SummedTraits.Contains(name)
            && !name.Equals(Stratum.Sex, StringComparison.OrdinalIgnoreCase)
            && !(sumsSexes && IsCodeOf(Stratum.Sex, name));
        List<string> levels = [.. combining.Sum.Distinct(StringComparer.OrdinalIgnoreCase).Where(IsLevel)];
        _expected = levels.ToDictionary(name => name, name => new ExpectedValues(_deaths, name));
        if (sumsSexes)
        {
            levels.Add(Stratum.Sex);
        }

        Levels = levels;
    }

    /// <summary>The traits that a sum runs over, outermost first.</summary>
    public IReadOnlyList<string> Levels { get; }

    /// <summary>Null unless the deaths are by cause.</summary>
    public CauseList? Causes { get; }

    public Combining Combining { get; }

    public Partners Partners { get; }

    /// <summary>The names of the traits that tell causes apart.</summary>
    public HashSet<string> CauseTraits { get; }

    /// <summary>The names of the traits that are summed over.</summary>
    public HashSet<string> SummedTraits { get; }

    public InputException CountedTwice(string name)
    {
        string message = $"'{name}' splits the deaths but not the population, which a sum would count more than once.";
        return Combining.Causes is null
            ? new(Reasons.ContradictoryInput, message) { Remedies = [new("causes", name)] }
            : new(
                Reasons.ContradictoryInput,
                $"{message} To add up its deaths, use a recipe that gives it no role and has adds_rows."
            );
    }

    public static string Listed(Trait[] values)
    {
        string first = string.Join(", ", values.Take(MostListed).Select(trait => $"'{trait.Value}'"));
        return values.Length > MostListed ? $"{first} and {values.Length - MostListed} more" : first;
    }

    /// <summary>The values of a summed trait that these counts lack, and that others like them have.</summary>
    public Trait[] AbsentFrom(CountSeries[] counts, string name) => _expected[name].AbsentFrom(counts);

    /// <summary>Whether any deaths at all are of this month or week of a year.</summary>
    public bool HasDeathsIn(Trait part, Period? period) => _partsOfYears.Contains((part.Name, part.Code, period));

    /// <summary>A sentence for each option that changes nothing in these counts.</summary>
    /// <param name="selectedBy">The columns that a selection narrowed.</param>
    public IEnumerable<string> UnusedOptions(IReadOnlySet<string> selectedBy)
    {
        bool Varies(string name) => _all.Select(series => series.Stratum.CodeOf(name)).Distinct().Skip(1).Any();
        foreach (string name in Levels.Where(name => !Varies(name)))
        {
            yield return $"The sum over '{name}' has no effect: the counts do not differ in it.";
        }

        if (Causes is not null && Combining.Causes is { } column && !Varies(column) && !selectedBy.Contains(column))
        {
            yield return $"Naming '{column}' as the causes has no effect: the deaths do not differ in it.";
        }

        Period?[] periods = [.. _deaths.SelectMany(series => series.Periods).Distinct()];
        if (Combining.Sums(Stratum.Year) && periods.Length == 1)
        {
            yield return "The sum over years has no effect: the deaths are all of one period.";
        }

        bool hasDatedPeople = _all.Any(series =>
            series.Periods.Any(period =>
                series.HasDeaths ? series.HasExposures && Combining.Redates(period) : IsDated(period)
            )
        );
        bool movesPeople = Combining.PopulationDate is PopulationDate.Start or PopulationDate.End;
        if (movesPeople && !hasDatedPeople)
        {
            yield return "The population's date has no effect: no population is given for single years.";
        }
    }

    /// <summary>The deaths of each name that the results have. They can be worked on side by side.</summary>
    public IEnumerable<CountGroup> Groups()
    {
        var gone = new HashSet<string>([.. CauseTraits, .. SummedTraits], StringComparer.OrdinalIgnoreCase);
        return _deaths
            .GroupBy(series => series.Stratum.NameWithout(gone))
            .Select(group => new CountGroup([.. group], this));
    }

    private static bool IsDated(Period? period) => period is { } years && years.First == years.Last;

    private IEnumerable<Trait> ValuesOf(string name) =>
        _deaths.Select(series => series.Stratum[name]).OfType<Trait>().DistinctBy(trait => trait.Code);

    /// <summary>One place's women and another's men are not one population, though each place has just one sex.</summary>
    private bool IsCodeOf(string name, string other)
    {
        bool isSex = name.Equals(Stratum.Sex, StringComparison.OrdinalIgnoreCase);
        return !(isSex && ValuesOf(other).Any(trait => trait.IsPlace)) && AreOneToOne(name, other);
    }

    /// <summary>The names, with each trait that only says the same in other words and so would keep the parts apart.</summary>
    private HashSet<string> WithTheirCodes(IEnumerable<string> names)
    {
        var found = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        string[] known = [.. _all.SelectMany(series => series.Stratum.Own).Select(trait => trait.Name).Distinct()];
        foreach (string name in names)
        {
            if (_deaths.Length > 0 && _all.All(series => series.Stratum[name] is null))
            {
                throw new InputException(
                    Reasons.InvalidOptions,
                    $"The counts have no column '{name}'. There are: {string.Join(", ", [Stratum.Year, .. known])}."
                )
                {
                    Field = name == Combining.Causes ? "read.causes" : "read.sum",
                };
            }

            found.Add(name);
            found.UnionWith(known.Where(other => other != Stratum.Sex && IsCodeOf(name, other)));

            // A column such as 2019Q1 says the quarter again, with its year.
            YearUnit? UnitOf(string trait) =>
                ValuesOf(trait).FirstOrDefault(value => value.Part is not null)?.Part!.Unit;
            found.UnionWith(UnitOf(name) is { } unit ? known.Where(other => UnitOf(other) == unit) : []);
        }

        return found;
    }

    private bool AreOneToOne(string name, string other)
    {
        (string? Own, string? Other)[] pairs =
        [
            .. _deaths.Select(series => (series.Stratum[name]?.Value, series.Stratum[other]?.Value)).Distinct(),
        ];
        return pairs.Length > 1
            && pairs.DistinctBy(pair => pair.Own).Count() == pairs.Length
            && pairs.DistinctBy(pair => pair.Other).Count() == pairs.Length;
    }
}
