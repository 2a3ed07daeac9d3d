using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>Looks in text for the words of <c>words.tsv</c>, each of a <see cref="Meaning"/> or a <see cref="Measure"/>.</summary>
internal static partial class Vocabulary
{
    private const int LongestText = 400;

    private static readonly Dictionary<string, Term[]> Terms = Load();

    /// <summary>The words that are not plain Latin letters, by which an encoding can be known.</summary>
    public static IEnumerable<string> ForeignWords =>
        Terms
            .Values.SelectMany(terms => terms)
            .Select(term => term.Word)
            .Where(word => word.Length > 1 && !System.Text.Ascii.IsValid(word));

    /// <summary>The words with a meaning, for a search that does not go word by word.</summary>
    public static IEnumerable<string> Spellings(Meaning meaning) => TermsOf(meaning).Select(term => term.Word);

    public static string[] WordsOf(string text) =>
        text.Length > LongestText
            ? []
            : Labels.Words(Labels.Fold(CamelHump().Replace(BrokenWord().Replace(text, ""), " ")));

    /// <summary>Whether the whole text is a word with the meaning.</summary>
    public static bool Is<T>(string text, T meaning)
        where T : struct, Enum => Is(WordsOf(text), meaning);

    public static bool Is<T>(ReadOnlySpan<string> words, T meaning)
        where T : struct, Enum
    {
        string whole = string.Join(' ', words);
        return Array.Exists(TermsOf(meaning), term =>
            term.Word == whole
            || (
                term.IsStem
                && whole.StartsWith(term.Word, StringComparison.Ordinal)
                && !whole.AsSpan(term.Word.Length).Contains(' ')
            )
        );
    }

    public static bool Mentions<T>(string text, T meaning)
        where T : struct, Enum => LongestMatch(Spaced(text), meaning) > 0;

    /// <summary>Of several meanings, the one with the longest word in the text, since that is the most particular.</summary>
    public static T? Best<T>(string text, IEnumerable<T> meanings)
        where T : struct, Enum
    {
        string spaced = Spaced(text);
        T? best = null;
        int longest = 0;
        foreach (T meaning in meanings)
        {
            int length = LongestMatch(spaced, meaning);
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
        string spaced = Spaced(text);
        foreach (
            Term term in meanings
                .SelectMany(meaning => TermsOf(meaning))
                .Where(term => spaced.Contains(term.Pattern, StringComparison.Ordinal))
                .OrderByDescending(term => term.Word.Length)
                .ToArray()
        )
        {
            spaced = term.IsStem
                ? string.Join(' ', spaced.Split(' ').Where(word => !word.Contains(term.Word, StringComparison.Ordinal)))
                : spaced.Replace(term.Pattern, " ", StringComparison.Ordinal);
        }

        return string.Join(' ', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    private static string Spaced(string text) => $" {string.Join(' ', WordsOf(text))} ";

    private static Term[] TermsOf<T>(T meaning)
        where T : struct, Enum => Terms.GetValueOrDefault(meaning.ToString(), []);

    private static int LongestMatch<T>(string spaced, T meaning)
        where T : struct, Enum
    {
        int longest = 0;
        foreach (Term term in TermsOf(meaning))
        {
            if (term.Word.Length > longest && spaced.Contains(term.Pattern, StringComparison.Ordinal))
            {
                longest = term.Word.Length;
            }
        }

        return longest;
    }

    private static Dictionary<string, Term[]> Load()
    {
        List<(string Meaning, Term Term)> terms = [];
        using var table = new StreamReader(typeof(Vocabulary).Assembly.GetManifestResourceStream("words.tsv")!);
        while (table.ReadLine() is { } line)
        {
            if (line.Split('\t') is [[not '#', ..] meaning, _, var word])
            {
                terms.Add((meaning, new(Labels.Fold(word.TrimEnd('*')), word.EndsWith('*'))));
            }
        }

        return terms
            .GroupBy(one => one.Meaning, one => one.Term)
            .ToDictionary(group => group.Key, group => group.ToArray());
    }

    [GeneratedRegex(@"(?<=\p{Ll}{2})(?=\p{Lu})")]
    private static partial Regex CamelHump();

    // Narrow columns break their headers with hyphens.
    [GeneratedRegex(@"(?<=\p{L})-\s*\n\s*(?=\p{Ll})|\u00AD")]
    private static partial Regex BrokenWord();

    private sealed record Term(string Word, bool IsStem)
    {
        // Chinese, Japanese, Korean and Thai do not set their words apart.
        public string Pattern { get; } =
            IsStem || Word[0] is >= '\u2E80' or (>= '\u0E00' and <= '\u0E7F') ? Word : $" {Word} ";
    }
}
