using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>A word of a line, and where it starts.</summary>
internal readonly record struct AlignedWord(int Start, string Text)
{
    public int End => Start + Text.Length;
}

/// <summary>Splits a line at its spaces. Ages such as "1 - 4", "85 +" and "100 and over" are one word, as is anything in quotes.</summary>
internal static partial class AlignedWords
{
    private static readonly (Meaning Meaning, char Sign)[] Signs =
    [
        (Meaning.Under, 'ⓤ'),
        (Meaning.YearsOfAge, 'ⓨ'),
        (Meaning.And, 'ⓐ'),
        (Meaning.Above, 'ⓞ'),
    ];

    public static AlignedWord[] Of(string line)
    {
        string signed = WordBesideNumber().IsMatch(line) ? Labels.ReplaceWords(line, AsSigns) : line;
        List<AlignedWord> words = [];
        foreach (ValueMatch word in Word().EnumerateMatches(signed))
        {
            words.Add(new(word.Index, line.Substring(word.Index, word.Length)));
        }

        return [.. words];
    }

    /// <summary>A sign for each letter, so that all words keep their places.</summary>
    private static string AsSigns(string word)
    {
        // In capitals it is a country's code.
        if (Vocabulary.Is([word], Meaning.To))
        {
            return new('ⓣ', word.Length);
        }

        string folded = Labels.Fold(word);
        int found = Array.FindIndex(Signs, sign => Vocabulary.Is([folded], sign.Meaning));
        return found < 0 ? word : new(Signs[found].Sign, word.Length);
    }

    [GeneratedRegex(@"[0-9] \p{L}|\p{L} [0-9]")]
    private static partial Regex WordBesideNumber();

    [GeneratedRegex(
        """
            "[^"]*"|(?:<[ ]?|ⓤ+[ ])?\d+(?:[ ](?:-|–|ⓣ+)[ ]\d+)?(?:[ ]ⓨ+)?(?:[ ]?\+|[ ]ⓐ+[ ]ⓞ+)?(?=[ \t]|$)|[^ \t]+
            """
    )]
    private static partial Regex Word();
}
