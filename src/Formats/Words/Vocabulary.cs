namespace LifeGrpc.Formats;

/// <summary>Looks in text for the words of <c>words.tsv</c>, each of a <see cref="Meaning"/> or a <see cref="Measure"/>.</summary>
internal static class Vocabulary
{
    private static readonly Dictionary<string, Term[]> Terms = Load();

    /// <summary>The words with a meaning, for a search that does not go word by word.</summary>
    public static IEnumerable<string> Spellings(Meaning meaning) => TermsOf(meaning).Select(term => term.Word);

    /// <summary>The same in any letter case, for a question that is asked of every cell.</summary>
    public static HashSet<string> SetOf(Meaning meaning) => new(Spellings(meaning), StringComparer.OrdinalIgnoreCase);

    /// <summary>The text with a sign in place of each word that has the meaning, so that a pattern need know no language.</summary>
    public static string Replace(string text, Meaning meaning, string sign) =>
        Labels.ReplaceWords(text, word => Is([Labels.Fold(word)], meaning) ? sign : word);

    /// <summary>The rows of one of the tables that are compiled in, without its comments.</summary>
    public static IEnumerable<string[]> Table(string name)
    {
        using var table = new StreamReader(typeof(Vocabulary).Assembly.GetManifestResourceStream(name)!);
        return table
            .ReadToEnd()
            .Split(['\r', '\n'])
            .Where(line => line is [not '#', ..])
            .Select(line => line.Split('\t'));
    }

    public static string[] WordsOf(string text) => [.. Phrase.Of(text).Words];

    /// <summary>Whether the whole text is a word with the meaning.</summary>
    public static bool Is<T>(string text, T meaning)
        where T : struct, Enum => IsAny(Phrase.Of(text).Joined, TermsOf(meaning));

    public static bool Is<T>(ReadOnlySpan<string> words, T meaning)
        where T : struct, Enum => IsAny(string.Join(' ', words), TermsOf(meaning));

    public static bool Mentions<T>(string text, T meaning)
        where T : struct, Enum => LongestMatch(Phrase.Of(text), TermsOf(meaning)) > 0;

    /// <summary>Of several meanings, the one with the longest word in the text, since that is the most particular.</summary>
    public static T? Best<T>(string text, IEnumerable<T> meanings)
        where T : struct, Enum
    {
        Phrase phrase = Phrase.Of(text);
        T? best = null;
        int longest = 0;
        foreach (T meaning in meanings)
        {
            int length = LongestMatch(phrase, TermsOf(meaning));
            if (length > longest)
            {
                best = meaning;
                longest = length;
            }
        }

        return best;
    }

    /// <summary>The text's words, less those that have any of the meanings.</summary>
    public static string Without<T>(string text, params T[] meanings)
        where T : struct, Enum
    {
        Phrase phrase = Phrase.Of(text);
        List<Term> found = [];
        foreach (T meaning in meanings)
        {
            found.AddRange(Array.FindAll(TermsOf(meaning), term => term.IsIn(phrase)));
        }

        string spaced = phrase.Spaced;
        foreach (Term term in found.OrderByDescending(term => term.Word.Length))
        {
            spaced = term.IsStem
                ? string.Join(' ', spaced.Split(' ').Where(word => !word.Contains(term.Word, StringComparison.Ordinal)))
                : spaced.Replace(term.Pattern, " ", StringComparison.Ordinal);
        }

        return string.Join(' ', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    private static Term[] TermsOf<T>(T meaning)
        where T : struct, Enum => Index<T>.ByMeaning[meaning];

    private static bool IsAny(string whole, Term[] terms)
    {
        foreach (Term term in terms)
        {
            if (term.Is(whole))
            {
                return true;
            }
        }

        return false;
    }

    private static int LongestMatch(Phrase phrase, Term[] terms)
    {
        int longest = 0;
        foreach (Term term in terms)
        {
            if (term.IsIn(phrase) && term.Word.Length > longest)
            {
                longest = term.Word.Length;
            }
        }

        return longest;
    }

    private static Dictionary<string, Term[]> Load()
    {
        static Term TermOf(string word) => new(Labels.Fold(word.TrimEnd('*')), word.EndsWith('*'));
        return Table("words.tsv")
            .GroupBy(row => row[0], row => TermOf(row[2]))
            .ToDictionary(terms => terms.Key, terms => terms.ToArray());
    }

    private static class Index<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, Term[]> ByMeaning = Enum.GetValues<T>()
            .ToDictionary(meaning => meaning, meaning => Terms.GetValueOrDefault(meaning.ToString(), []));
    }

    private sealed record Term(string Word, bool IsStem)
    {
        private readonly ulong _letters = Phrase.LettersOf(Word);

        // Chinese, Japanese, Korean and Thai do not set their words apart.
        public string Pattern { get; } =
            IsStem || Word[0] is >= '\u2E80' or (>= '\u0E00' and <= '\u0E7F') ? Word : $" {Word} ";

        public bool IsIn(Phrase phrase) =>
            (_letters & ~phrase.Letters) == 0 && phrase.Spaced.Contains(Pattern, StringComparison.Ordinal);

        public bool Is(string whole) =>
            IsStem
                ? whole.StartsWith(Word, StringComparison.Ordinal) && !whole.AsSpan(Word.Length).Contains(' ')
                : whole == Word;
    }
}
