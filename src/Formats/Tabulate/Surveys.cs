namespace LifeGrpc.Formats;

/// <summary>Prevalences that came without deaths, and the tables that they are of.</summary>
internal sealed class Surveys
{
    private readonly List<ObservedCounts> _all = [];
    private readonly Strata _strata = new(causes: null);
    private readonly Dictionary<string, List<(Trait[] Traits, ObservedCounts Survey)>> _byValue = [];

    public bool Any => _all.Count > 0;

    public bool AreIn(string file) => _all.Exists(survey => survey.Place.File == file);

    /// <summary>In the order of the input.</summary>
    public void Add(ObservedCounts survey)
    {
        Trait[] traits =
        [
            .. _strata
                .Of(survey.Id)
                .Own.Where(trait => trait.SharedName is not null && !trait.IsTotal && !trait.Is(Stratum.Sex)),
        ];
        string value = traits.FirstOrDefault()?.Code ?? "";
        _byValue.TryAdd(value, []);
        _byValue[value].Add((traits, survey));
        _all.Add(survey);
    }

    /// <summary>A table with the healthy years of its survey. Safe across threads once all are added.</summary>
    public IEnumerable<Reading> Join(Reading reading, BuildOptions options)
    {
        if (!Any || reading is not NamedTable { Table.Evidence.Columns.Prevalences.IsEmpty: true } named)
        {
            return [reading];
        }

        Place place = new(named.Id.Source);
        if (Of(named.Id) is not [_, ..] surveys)
        {
            const string Message =
                "The survey has no rows of this name, sex and years, so there are no healthy years. For both sexes together, it needs rows for both together.";
            return [new Notice(Severity.Warning, Reasons.CountsUnpaired, Message, place, named.Id), reading];
        }

        try
        {
            List<Assumption> assumed = [];
            LifeTableColumns survey = Pooled([.. surveys.Select(one => one.Counts.Whole(assumed))]);
            Acceptance.Settle(assumed, options.Accept);
            LifeTable table = Acceptance.Settle(Survey.Over(named.Table, survey));
            IEnumerable<Assumption> added = table.Method.Assumptions.Except(named.Table.Method.Assumptions);
            return [.. added.Select(one => one.At(place, named.Id)), named.With(table)];
        }
        catch (InputException refusal)
        {
            return [new Notice(refusal, place, named.Id)];
        }
    }

    /// <summary>The surveys of several years count alike.</summary>
    private static LifeTableColumns Pooled(LifeTableColumns[] years)
    {
        static LifeTableColumns AsOne(LifeTableColumns year) =>
            year with
            {
                Exposures = Array.ConvertAll(year.Ages.ToArray(), _ => 1.0),
            };
        return years is [var only] ? only : Counts.Sum(Array.ConvertAll(years, AsOne));
    }

    private ObservedCounts[] Of(TableId id)
    {
        ILookup<string, string> names = id
            .Keys.Concat(id.Aliases.Keys)
            .Append(new(Stratum.Population, id.Population))
            .ToLookup(key => Shelf.Plain(key.Value), key => key.Key);

        // Any two columns may be numbered 1, 2, 3.
        bool Has(Trait trait) => names[trait.Code].Any(name => trait.Is(name) || trait.Code.Any(char.IsLetter));
        bool IsOfItsYears(Years? years) =>
            years is null
            || id.Years is null
            || (years.Value.First <= id.Years.Value.Last && years.Value.Last >= id.Years.Value.First);
        bool IsOfItsSex(Sex sex) =>
            sex == id.Sex || sex == Sex.Unspecified || (sex == Sex.Both && id.Sex == Sex.Unspecified);
        (Trait[] Traits, ObservedCounts Survey)[] fitting =
        [
            .. names
                .Select(name => name.Key)
                .Append("")
                .Distinct()
                .SelectMany(value => _byValue.GetValueOrDefault(value) ?? [])
                .Where(one =>
                    one.Traits.All(Has) && IsOfItsSex(one.Survey.Id.Sex) && IsOfItsYears(one.Survey.Id.Years)
                ),
        ];
        int Detail((Trait[] Traits, ObservedCounts Survey) one) =>
            2 * one.Traits.Length + (one.Survey.Id.Sex == id.Sex ? 1 : 0);
        return [.. fitting.GroupBy(Detail).MaxBy(alike => alike.Key)?.Select(one => one.Survey) ?? []];
    }
}
