using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>A text as its words, in lower case and without accents.</summary>
internal sealed partial class Phrase
{
    private const int LongestText = 400;

    // The same headers and keys are asked about for every table of a file. Threads may overwrite each other's entries.
    private static readonly Phrase?[] Recent = new Phrase?[1024];

    private readonly string _text;
    private readonly string[] _words;

    private Phrase(string text)
    {
        _text = text;
        _words = Labels.Words(Labels.Fold(CamelHump().Replace(BrokenWord().Replace(text, ""), " ")));
        Joined = string.Join(' ', _words);
        Spaced = $" {Joined} ";
        Letters = LettersOf(Spaced);
    }

    public IReadOnlyList<string> Words => _words;

    public string Joined { get; }

    /// <summary>With a space on both sides of every word.</summary>
    public string Spaced { get; }

    /// <summary>The <see cref="LettersOf"/> all its words.</summary>
    public ulong Letters { get; }

    /// <summary>A text too long to be a label has no words.</summary>
    public static Phrase Of(string text)
    {
        string label = text.Length > LongestText ? "" : text;
        ref Phrase? slot = ref Recent[(uint)label.GetHashCode() % Recent.Length];
        Phrase? recent = slot;
        if (recent?._text == label)
        {
            return recent;
        }

        var phrase = new Phrase(label);
        slot = phrase;
        return phrase;
    }

    /// <summary>A bit for each letter, which some share. A text cannot hold a word that has a bit which it lacks.</summary>
    public static ulong LettersOf(string text)
    {
        ulong letters = 0;
        foreach (char letter in text)
        {
            letters |= 1UL << (letter % 64);
        }

        return letters;
    }

    [GeneratedRegex(@"(?<=\p{Ll}{2})(?=\p{Lu})")]
    private static partial Regex CamelHump();

    // Narrow columns break their headers with hyphens.
    [GeneratedRegex(@"(?<=\p{L})-\s*\n\s*(?=\p{Ll})|\u00AD")]
    private static partial Regex BrokenWord();
}
