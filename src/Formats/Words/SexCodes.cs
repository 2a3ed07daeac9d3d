namespace LifeGrpc.Formats;

/// <summary>Reads letters and numbers for the sexes by the whole set of them: M is a man beside F, and a woman beside H.</summary>
/// <param name="header">What stands over the codes, which may show their language.</param>
internal sealed class SexCodes(string header)
{
    private const string Iso = "Sex 1 was read as male and 2 as female, as in ISO 5218.";
    private const int LongestCode = 3; // As M+F or 1.0.

    private static readonly Pair[] AllPairs =
    [
        .. Vocabulary.Spellings(Meaning.SexLetters).Select(entry => PairOf(entry.Split(' '))),
    ];

    private readonly Pair[] _pairs = PairsUnder(Vocabulary.WordsOf(header));
    private readonly HashSet<string> _codes = [];

    /// <summary>Whether a folded word is one of a pair of letters, or both of them.</summary>
    public static bool IsLetters(string word) => Array.Exists(AllPairs, pair => pair.Header is null && pair.Has(word));

    public static Assumption AsIso(string header) =>
        new(Reasons.SexCodesAssumed, $"{Iso}", null, Remedy.Columns($"key={header}"));

    /// <summary>Adds a value to the set; false if that tells nothing new.</summary>
    public bool Add(string text) => text.Length <= LongestCode && _codes.Add(CodeOf(text));

    public Sex? Of(string text)
    {
        string code = CodeOf(text);
        if (code is "1" or "2")
        {
            // Of 0 and 1, either may be the men.
            bool countsFromZero = _codes.Contains("0") && !_codes.Contains("2");
            Sex iso = code == "1" ? Sex.Male : Sex.Female;
            return countsFromZero ? null : iso;
        }

        Pair[] possible = Array.FindAll(_pairs, pair => pair.Has(code));
        if (possible.Length == 0)
        {
            return Labels.SexOf(text) ?? Labels.NamedSex(text);
        }

        if (Array.Exists(possible, IsWhole))
        {
            return ByPair(text);
        }

        // Alone, M is a man, unless the header's own language says otherwise.
        bool isUsual = Array.TrueForAll(possible, pair => pair.Header is null);
        return Agreed(possible, code) ?? (isUsual ? Labels.SexOf(text) : null);
    }

    /// <summary>The sex of a letter whose partner is in the set too.</summary>
    public Sex? ByPair(string text)
    {
        string code = CodeOf(text);
        Pair[] whole = Array.FindAll(_pairs, pair => pair.Has(code) && IsWhole(pair));
        Pair[] ofHeader = Array.FindAll(whole, pair => pair.Header is not null);
        return Agreed(ofHeader.Length > 0 ? ofHeader : whole, code);
    }

    private static Pair PairOf(string[] words) => new(words[0], words[1], words.ElementAtOrDefault(2));

    private static Pair[] PairsUnder(string[] words) =>
        Array.FindAll(AllPairs, pair => pair.Header is null || words.Contains(pair.Header));

    private static string CodeOf(string text) =>
        text switch
        {
            [var digit, '.', '0'] => $"{digit}",
            _ when text.Any(char.IsDigit) => text,
            _ => string.Concat(Labels.Fold(text).Where(char.IsLetter)),
        };

    private static Sex? Agreed(Pair[] pairs, string code) =>
        pairs.Select(pair => pair.SexOf(code)).Distinct().ToArray() is [var only] ? only : null;

    private bool IsWhole(Pair pair) =>
        (_codes.Contains(pair.Male) && _codes.Contains(pair.Female))
        || _codes.Any(code => pair.SexOf(code) == Sex.Both);

    private sealed record Pair(string Male, string Female, string? Header)
    {
        public bool Has(string code) => SexOf(code) is not null;

        public Sex? SexOf(string code) =>
            code switch
            {
                _ when code == Male => Sex.Male,
                _ when code == Female => Sex.Female,
                _ when code == Male + Female || code == Female + Male => Sex.Both,
                _ => null,
            };
    }
}
