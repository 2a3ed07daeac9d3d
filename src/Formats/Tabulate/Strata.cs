namespace LifeGrpc.Formats;

/// <summary>Tells the engine what the words in the names of counts mean.</summary>
/// <param name="causes">The column of causes, if one is named.</param>
internal sealed class Strata(string? causes)
{
    // One file may call "region" what the other calls "area".
    private const string AnyPlace = "\u001Fplace";
    private readonly Dictionary<(string Name, string Value, bool IsAlias), Trait> _traits = [];

    private readonly HashSet<string> _codes = [];
    private readonly Dictionary<string, (string Code, string Source)> _byLetters = [];

    public static IReadOnlySet<string> None { get; } = new HashSet<string>();

    public static bool IsTotal(string value) =>
        Vocabulary.Is(value, Meaning.Total) || Vocabulary.Is(value, Meaning.AllCauses);

    public Stratum Of(TableId id)
    {
        Trait TraitOf(KeyValuePair<string, string> key, bool isAlias) => this.TraitOf(key, isAlias, id.Source);

        bool isUnnamed = id.Population.Length == 0 || id.Population == TableId.OfFile(id.Source).Population;
        Trait population = TraitOf(new(Stratum.Population, id.Population), isAlias: false);
        Trait sex = TraitOf(
            new(Stratum.Sex, id.Sex == Sex.Unspecified ? "" : id.Sex.ToString().ToLowerInvariant()),
            isAlias: false
        );

        // Only one trait can be "the place"; a second goes by its own name.
        bool hasPlace = !isUnnamed;
        Trait Beside(Trait trait)
        {
            bool isSecond = trait.SharedName == AnyPlace && hasPlace;
            hasPlace |= trait.SharedName == AnyPlace;
            return isSecond ? trait with { SharedName = Letters(trait.Name) } : trait;
        }

        // A sex that was not understood is among the keys.
        Trait[] known = id.Keys.Any(key => sex.Is(key.Key)) ? [] : [sex with { IsTotal = id.Sex == Sex.Both }];
        Trait named = population with { SharedName = isUnnamed ? null : AnyPlace, IsPlace = !isUnnamed };
        IEnumerable<Trait> keys = id.Keys.Select(key => Beside(TraitOf(key, isAlias: false)));
        return new([named, .. known, .. keys, .. id.Aliases.Keys.Select(key => TraitOf(key, isAlias: true))]);
    }

    /// <summary>"All areas" does; "All other areas" is only what the rest leave.</summary>
    private static bool StartsAsTotal(string value)
    {
        string[] words = Vocabulary.WordsOf(value);
        bool IsOpening(int length) =>
            IsTotal(string.Join(' ', words.Take(length))) || Vocabulary.Is(words[0], Meaning.Every);
        return Enumerable.Range(1, words.Length).Any(IsOpening) && !Vocabulary.Mentions(value, Meaning.TheRest);
    }

    private static string? SharedNameOf(string name, bool isAlias)
    {
        if (Vocabulary.Mentions(name, Meaning.Area))
        {
            return isAlias ? Letters(name) : AnyPlace;
        }

        return isAlias || name is TableId.SheetKey or TableId.TitleKey ? null : Letters(name);
    }

    private static string Letters(string name) => Labels.Plain(Shelf.Plain(name));

    private bool HoldsCauses(string column) =>
        causes is not null
        && (
            column.StartsWith(causes, StringComparison.OrdinalIgnoreCase) || Vocabulary.Mentions(column, Meaning.Cause)
        );

    /// <summary>Within a file, accents tell names apart. Another file may well spell the same name without them.</summary>
    private string CodeOf(string value, string source)
    {
        string code = Shelf.Plain(value);
        string letters = Letters(value);
        _byLetters.TryAdd(letters, (code, source));
        if (!_codes.Contains(code) && _byLetters[letters].Source != source)
        {
            return _byLetters[letters].Code;
        }

        _codes.Add(code);
        return code;
    }

    private Trait TraitOf(KeyValuePair<string, string> key, bool isAlias, string source)
    {
        if (!_traits.TryGetValue((key.Key, key.Value, isAlias), out Trait? trait))
        {
            trait = new(key.Key, key.Value, CodeOf(key.Value, source))
            {
                IsTotal = IsTotal(key.Value),
                StartsAsTotal = StartsAsTotal(key.Value),
                SharedName = SharedNameOf(key.Key, isAlias),
                IsPlace = Vocabulary.Mentions(key.Key, Meaning.Area),
                IsCause = Vocabulary.Mentions(key.Key, Meaning.Cause),
                Cause = HoldsCauses(key.Key) ? CauseNames.Of(key.Value) : CauseName.Unknown,
                Part = YearParts.Of(key.Key, key.Value),
                IsAlias = isAlias,
            };
            _traits.Add((key.Key, key.Value, isAlias), trait);
        }

        return trait;
    }
}
