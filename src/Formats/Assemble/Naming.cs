namespace LifeGrpc.Formats;

/// <summary>Names the tables of one frame: by their keys first, then their headings, then the titles.</summary>
internal sealed class Naming
{
    private const int DigitsInYear = 4;
    private const int LongestCode = 7; // HMD's GBRTENW.
    private const char LastLatinLetter = '\u024F'; // Many later scripts have no lower case to tell a name by.

    private readonly KeyColumn[] _columns;
    private readonly int? _population;
    private readonly int? _sex;
    private readonly int? _year;
    private readonly int? _lastYear;
    private readonly int[] _all;
    private readonly int[] _shown;
    private readonly int[] _places;
    private readonly int[] _blank;
    private readonly SexKey _sexes;
    private readonly bool _byCohort;

    /// <param name="strips">Enough of the frame's strips to show what each key holds.</param>
    /// <param name="measureKeys">The keys that do not name a table.</param>
    /// <param name="whole">Whether the strips are all that the frame has.</param>
    public Naming(IReadOnlyList<Strip> strips, int[] measureKeys, bool whole)
    {
        _columns = strips[0].Frame.Keys;
        _all = [.. _columns.Indexes()];
        int[] flags = [.. _all.Where(key => strips.Any(strip => strip.IsFlag(key)))];
        int[] keys = [.. _all.Except(measureKeys).Except(flags)];
        PanelKeys = keys;
        IEnumerable<string> Texts(int key) => strips.Select(strip => strip.Keys[key]).Where(text => text.Length > 0);
        var values = keys.ToDictionary(key => key, key => Texts(key).Distinct().Take(Sampling.Keys).ToArray());
        int? Find(ColumnKind kind, Func<string, bool> isValue)
        {
            int?[] named = [.. keys.Where(key => _columns[key].Kind == kind).Cast<int?>()];
            bool Holds(int? key) => values[key!.Value] is [_, ..] texts && texts.All(isValue);
            return named.FirstOrDefault(Holds)
                ?? named.FirstOrDefault()
                ?? keys.Cast<int?>().FirstOrDefault(key => _columns[key!.Value].Kind is null && Holds(key));
        }

        // Under an unknown header, "all" or "M" alone could be anything.
        _sex = Find(ColumnKind.Sex, text =>
            Labels.SexOf(text) is not null || (text.Length < Labels.SentenceLength && Labels.NamedSex(text) is not null)
        );
        if (_sex is { } sex && _columns[sex].Kind is null && values[sex] is [var only] && Labels.NamedSex(only) is null)
        {
            _sex = null;
        }

        _sexes = new(_sex is { } sexKey ? _columns[sexKey].Name : "");
        _blank = [.. keys.Where(key => _columns[key].IsUnproven && values[key].Length == 0)];
        int? dated = Find(ColumnKind.Year, Labels.IsCalendarYear);

        // Under "month", 2010-11 is November. Under "cohort", 1 may be the first of a study's.
        bool IsOtherThanYear(int key) =>
            (_columns[key].Kind != ColumnKind.Year && YearParts.UnitOf(_columns[key].Name) is not null)
            || (
                Vocabulary.Mentions(_columns[key].Name, Meaning.Cohort)
                && values[key] is [_, ..]
                && values[key].All(text => text.Length < DigitsInYear)
            );
        _year = dated is { } found && IsOtherThanYear(found) ? null : dated;
        _lastYear = keys.Cast<int?>().FirstOrDefault(key => _columns[key!.Value].Kind == ColumnKind.LastYear);
        _population = PopulationKey(strips, keys, values);
        _byCohort = _year is { } year && Vocabulary.Mentions(_columns[year].Name, Meaning.Cohort);
        _places = Array.FindAll(keys, IsPlace);
        int[] others = [.. keys.Except(_blank).Except(NamingKeys)];
        _shown = ShownKeys(strips, others, whole);
    }

    /// <summary>The keys that all the strips of one panel share.</summary>
    public int[] PanelKeys { get; }

    private IEnumerable<int> NamingKeys => new[] { _population, _sex, _year, _lastYear }.OfType<int>();

    /// <summary>What a recipe would call a key; empty for one that names no table.</summary>
    public string RoleOf(int key) =>
        key switch
        {
            _ when key == _population => "population",
            _ when key == _sex => "sex",
            _ when key == _year => "year",
            _ when key == _lastYear => "last_year",
            _ when _shown.Contains(key) => "key",
            _ => PanelKeys.Contains(key) ? RecipeRoles.Alias : "",
        };

    /// <summary>Takes in a batch of the frame's strips, before any of them is named.</summary>
    public void Learn(IEnumerable<Strip> strips)
    {
        if (_sex is { } sex)
        {
            _sexes.Learn(strips.Select(strip => strip.Keys[sex]));
        }
    }

    /// <summary>Adds what was assumed in naming a strip's table.</summary>
    public void Explain(Strip strip, List<Assumption> assumed)
    {
        _sexes.Explain(assumed);
        foreach (int key in _all)
        {
            if (strip.IsFlag(key))
            {
                assumed.Add(FlagIgnored(_columns[key].Name));
            }
        }
    }

    public TableId Name(Strip strip, TablePlan table)
    {
        TableId titled = strip.Section.Titled;
        string Cell(int? key) => key is { } known ? strip.Keys[known] : "";
        Sex? sex = _sexes.Of(Cell(_sex));
        Years? years = YearsOf(Cell(_year), Cell(_lastYear)) ?? YearOfStatedDate(strip, Cell(_year));
        List<KeyValuePair<string, string>> keys = [.. titled.Keys];
        AddKeys(keys, strip, _shown, evenEmpty: true);
        AddKeys(keys, strip, _blank, evenEmpty: false);

        // A sex or a year that was not understood stays among the keys.
        AddKeys(keys, strip, sex is null && _sex is { } sexKey ? [sexKey] : [], evenEmpty: false);
        AddKeys(keys, strip, years is null && _year is { } yearKey ? [yearKey] : [], evenEmpty: false);
        List<KeyValuePair<string, string>> aliases = new(_all.Length);
        AddKeys(aliases, strip, _all, evenEmpty: true);
        if (table.Label is { } label)
        {
            keys.Add(new("label", label));
        }

        if (table.Cause is { } cause)
        {
            keys.Add(cause);
        }

        if (strip.Part > 0)
        {
            keys.Add(PartKey(strip, table));
        }

        // Columns without names may be the single years of a title's period.
        bool mayBeOneYear = table.IsOnlyNumbered && titled.YearCount > 1;
        return titled with
        {
            Population = Cell(_population) is { Length: > 0 } population ? population : titled.Population,
            Sex = sex ?? table.Sex ?? (_sex is null ? titled.Sex : Sex.Unspecified),
            Years = years ?? table.Years ?? (_year is null && !mayBeOneYear ? titled.Years : null),
            Kind = _byCohort ? TableKind.Cohort : titled.Kind,
            Keys = keys,
            Aliases = new(Array.ConvertAll(_places, key => strip.Keys[key]), aliases),
        };
    }

    /// <summary>Under a sex, what starts late is no flag but the numbers of another table.</summary>
    private static Assumption FlagIgnored(string header)
    {
        FormattableString message =
            $"Not used: {FileFault.Quote(header)}, which changes within a table only far down the file.";
        Gravity gravity = Labels.SexIn(header) is null ? Gravity.Aside : Gravity.Warning;
        return new(Reasons.ColumnIgnored, message) { Gravity = gravity };
    }

    public static KeyValuePair<string, string> PartKey(Strip strip, TablePlan table)
    {
        if (strip.Frame.Number == 0)
        {
            return new("section", strip.Section.Title.Length > 0 ? strip.Section.Title : $"{strip.Part}");
        }

        Column first = table.Members[0].Series.Column;
        string? heading = first
            .Labels.Skip(1)
            .Concat(first.Headings)
            .FirstOrDefault(text => Labels.SaysMore(text) && !Headers.NamesMeasure(text));
        return new(table.Label is null ? "label" : "section", heading ?? $"{strip.Part}");
    }

    private static Years? YearsOf(string first, string last)
    {
        Years? years = Labels.YearsOf(first) ?? (first.Length < Labels.PhraseLength ? Labels.YearsIn(first) : null);
        // 2017/18 is one financial or school year, where 2017-18 may be two.
        if (years is var (from, to) && to == from + 1 && first.Contains('/'))
        {
            return new(from, from);
        }

        return years is { } start && last.Length > 0 && Labels.YearsOf(last) is { } end && end.Last >= start.First
            ? new(start.First, end.Last)
            : years;
    }

    /// <summary>A recipe may give the role of the year to the dates on which people were counted.</summary>
    private static Years? YearOfStatedDate(Strip strip, string text) =>
        strip.Frame.Stated is null ? null : YearParts.YearOfDate(text);

    private static bool IsCode(string text) =>
        !text.Any(letter => char.IsLower(letter) || letter > LastLatinLetter)
        && (text.Length <= LongestCode || text.Any(char.IsDigit));

    private static bool AreOneToOne(IReadOnlyList<Strip> strips, int code, int name) =>
        strips.DistinctBy(strip => (strip.Keys[code], strip.Keys[name])).Count()
        == strips.DistinctBy(strip => strip.Keys[code]).Count();

    private void AddKeys(List<KeyValuePair<string, string>> pairs, Strip strip, ReadOnlySpan<int> keys, bool evenEmpty)
    {
        foreach (int key in keys)
        {
            if (!strip.IsFlag(key) && (evenEmpty || strip.Keys[key].Length > 0))
            {
                pairs.Add(new(_columns[key].Name, strip.Keys[key]));
            }
        }
    }

    private bool IsPlace(int key) =>
        _columns[key].Kind == ColumnKind.Population || Vocabulary.Mentions(_columns[key].Name, Meaning.Area);

    /// <summary>A name is preferred to the code beside it.</summary>
    private int? PopulationKey(IReadOnlyList<Strip> strips, int[] keys, Dictionary<int, string[]> values)
    {
        int[] places = [.. keys.Where(key => _columns[key].Kind == ColumnKind.Population)];
        if (places.Length == 0)
        {
            return null;
        }

        int first = places[0];
        bool IsCalledName(int key) => IsPlace(key) || Vocabulary.Is(_columns[key].Name, Meaning.Affix);
        bool IsItsName(int key) => IsCalledName(key) && !values[key].All(IsCode) && AreOneToOne(strips, first, key);

        return values[first].All(IsCode) ? keys.FirstOrDefault(IsItsName, first) : first;
    }

    /// <summary>A key that only describes the table is left out of its name, unless two tables would then share one.</summary>
    private int[] ShownKeys(IReadOnlyList<Strip> strips, int[] keys, bool whole)
    {
        // Until the last row is read, any key may yet be needed.
        int[] named = [.. _columns.Indexes().Where(key => _columns[key].Kind is not null)];
        bool namedSuffice = whole && strips[0].Frame.HasUnprovenKeys && Names(named) == strips.Count;
        bool IsShown(KeyColumn column) =>
            column.IsShown
            && !(column.IsUnproven && namedSuffice)
            && !(column.Kind == ColumnKind.Sex && _sex is not null);
        List<int> shown = [.. keys.Where(key => IsShown(_columns[key]))];
        int[] naming = [.. NamingKeys];
        int Names(int[] by) =>
            strips.DistinctBy(strip => string.Join('\u001F', by.Select(key => strip.Keys[key]))).Count();
        // What the sample saw only one value of may still group the others, as a decile does wards.
        bool GroupsOthers(int key) =>
            _columns[key].IsUnproven
            && !namedSuffice
            && (!whole || Names([key]) > 1)
            && !shown.Exists(other => AreOneToOne(strips, key, other));

        foreach (int key in keys.Except(shown).ToArray())
        {
            if (GroupsOthers(key) || Names([.. naming, .. shown, key]) > Names([.. naming, .. shown]))
            {
                shown.Add(key);
            }
        }

        return [.. shown.Order()];
    }
}
