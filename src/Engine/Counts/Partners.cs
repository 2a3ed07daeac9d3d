namespace LifeGrpc.Engine;

/// <summary>Finds the population that goes with deaths from another file, by the traits that both files have.</summary>
internal sealed class Partners
{
    private readonly List<(string Deaths, string People)> _links;
    private readonly ILookup<string, CountSeries> _populations;
    private readonly ILookup<string, CountSeries> _deaths;

    public Partners(IReadOnlyList<CountSeries> all)
    {
        CountSeries[] populations = [.. all.Where(series => !series.HasDeaths)];
        CountSeries[] deaths = [.. all.Where(series => !series.HasExposures)];
        _links = ColumnLinks.Between(deaths, populations);
        _populations = populations.ToLookup(series => KeyOf(series, _links.Select(link => link.People)));
        _deaths = deaths.ToLookup(KeyOfDeaths);
    }

    /// <summary>Which trait of the deaths is which of the populations, by their shared names.</summary>
    public IReadOnlyList<(string Deaths, string People)> Links => _links;

    public IEnumerable<CountSeries> PopulationsWithoutDeaths =>
        _populations.SelectMany(group =>
            group.Where(people => !_deaths[group.Key].Any(deaths => Covers(deaths, people)))
        );

    /// <summary>The parts of the population behind some deaths.</summary>
    /// <exception cref="InputException">There is none, or it is split in a way that the deaths are not.</exception>
    public CountSeries[] PopulationOf(CountSeries deaths, Combining combining)
    {
        string key = KeyOfDeaths(deaths);
        CountSeries[] OfSex(string code) =>
            Unsplit([.. _populations[key].Where(people => people.Stratum.SexCode == code)], combining);

        CountSeries[] found = OfSex(deaths.Stratum.SexCode);
        if (found.Length > 0)
        {
            return found;
        }

        if (IsOfEverybody(deaths))
        {
            CountSeries[] total = OfSex(deaths.Stratum.SexCode == Stratum.Both ? "" : Stratum.Both);
            if (total.Length > 0)
            {
                return total;
            }

            CountSeries[] females = OfSex(Stratum.Female);
            CountSeries[] males = OfSex(Stratum.Male);
            if (females.Length > 0 && females.Length == males.Length)
            {
                return [.. females, .. males];
            }
        }

        throw new InputException(
            Reasons.MissingCounts,
            _populations.Count == 0
                ? "These deaths have no population. Give a column or a file with the people or the exposures."
                : $"The deaths of '{deaths.Stratum}' have no population of the same name and sex. Give them one, or select the others."
        );
    }

    /// <summary>The populations of any sex that have the same name as some deaths.</summary>
    public IEnumerable<CountSeries> Beside(CountSeries deaths) => _populations[KeyOfDeaths(deaths)];

    /// <summary>All the deaths that have the same population as these.</summary>
    public IEnumerable<CountSeries> Sharing(CountSeries deaths) =>
        _deaths[KeyOfDeaths(deaths)].Where(other => other.Stratum.SexCode == deaths.Stratum.SexCode);

    /// <summary>Where a trait splits the people and not the deaths: its total, or else the parts that are to be summed.</summary>
    private static CountSeries[] Unsplit(CountSeries[] found, Combining combining)
    {
        if (found.Length < 2)
        {
            return found;
        }

        string[] names = [.. found.SelectMany(series => series.Stratum.Own).Select(trait => trait.Name).Distinct()];
        foreach (string name in names)
        {
            CountSeries[] totals = Array.FindAll(found, series => series.Stratum[name]?.IsTotal == true);
            found = totals.Length > 0 ? totals : found;
        }

        bool Splits(string name) => found.DistinctBy(series => series.Stratum.CodeOf(name)).Skip(1).Any();
        if (Array.Find(names, name => Splits(name) && !combining.Sums(name)) is { } splitBy)
        {
            // A workbook's sheets are as often other counts, or the same people on another date, as they are parts.
            bool isColumn = found.Any(series => series.Stratum[splitBy]?.SharedName is not null);
            string advice = isColumn
                ? "If they have it under another header, give both one name in a recipe."
                : "Say in a recipe which holds the population. Sum over them only if they are its parts.";
            throw new InputException(
                Reasons.MissingCounts,
                $"The population is split by '{splitBy}', and the deaths are not. {advice}"
            )
            {
                Remedies = isColumn ? [new("sum", splitBy)] : [],
            };
        }

        return found;
    }

    private static string KeyOf(CountSeries series, IEnumerable<string> names)
    {
        string? CodeOf(string name) =>
            series.Stratum.Traits.FirstOrDefault(trait => trait.SharedName == name) is { IsTotal: false } part
                ? part.Code
                : null;
        return string.Join('\u001F', names.Select(CodeOf));
    }

    private string KeyOfDeaths(CountSeries deaths) => KeyOf(deaths, _links.Select(link => link.Deaths));

    private bool Covers(CountSeries deaths, CountSeries people) =>
        deaths.Stratum.SexCode == people.Stratum.SexCode || IsOfEverybody(deaths);

    /// <summary>Beside deaths that have a sex, those with none are only the few whose sex is unknown.</summary>
    private bool IsOfEverybody(CountSeries deaths) =>
        deaths.Stratum.SexCode == Stratum.Both
        || _deaths[KeyOfDeaths(deaths)].All(other => other.Stratum.SexCode.Length == 0);
}
