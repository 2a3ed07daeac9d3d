using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>Looks for the words of <c>words.tsv</c> in text.</summary>
internal static partial class Vocabulary
{
    private const int LongestText = 400;

    private static readonly Term[][] Terms = Load();

    /// <summary>The words that are not plain Latin letters, by which an encoding can be known.</summary>
    public static IEnumerable<string> ForeignWords =>
        Terms
            .SelectMany(terms => terms)
            .Select(term => term.Word)
            .Where(word => word.Length > 1 && !System.Text.Ascii.IsValid(word));

    public static string[] WordsOf(string text) =>
        text.Length > LongestText
            ? []
            : Labels.Words(Labels.Fold(CamelHump().Replace(BrokenWord().Replace(text, ""), " ")));

    /// <summary>Whether the whole text is a word with the meaning.</summary>
    public static bool Is(string text, Meaning meaning) => Is(WordsOf(text), meaning);

    public static bool Is(ReadOnlySpan<string> words, Meaning meaning)
    {
        string whole = string.Join(' ', words);
        return Array.Exists(Terms[(int)meaning], term =>
            term.Word == whole
            || (
                term.IsStem
                && whole.StartsWith(term.Word, StringComparison.Ordinal)
                && !whole.AsSpan(term.Word.Length).Contains(' ')
            )
        );
    }

    public static bool Mentions(string text, Meaning meaning) => LongestMatch(Spaced(text), meaning) > 0;

    /// <summary>Of several meanings, the one with the longest word in the text, since that is the most particular.</summary>
    public static Meaning? Best(string text, IEnumerable<Meaning> meanings)
    {
        string spaced = Spaced(text);
        Meaning? best = null;
        int longest = 0;
        foreach (Meaning meaning in meanings)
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
    public static string Without(string text, params Meaning[] meanings)
    {
        string spaced = Spaced(text);
        foreach (
            Term term in meanings
                .SelectMany(meaning => Terms[(int)meaning])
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

    private static int LongestMatch(string spaced, Meaning meaning)
    {
        int longest = 0;
        foreach (Term term in Terms[(int)meaning])
        {
            if (term.Word.Length > longest && spaced.Contains(term.Pattern, StringComparison.Ordinal))
            {
                longest = term.Word.Length;
            }
        }

        return longest;
    }

    private static Term[][] Load()
    {
        List<Term>[] terms = [.. Enum.GetValues<Meaning>().Select(_ => new List<Term>())];
        using var table = new StreamReader(typeof(Vocabulary).Assembly.GetManifestResourceStream("words.tsv")!);
        while (table.ReadLine() is { } line)
        {
            if (line.Split('\t') is [[not '#', ..] meaning, _, var word])
            {
                terms[(int)Enum.Parse<Meaning>(meaning)].Add(new(Labels.Fold(word.TrimEnd('*')), word.EndsWith('*')));
            }
        }

        return [.. terms.Select(list => list.ToArray())];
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
