using System.Globalization;
using System.Text;

namespace LifeGrpc.Cli;

/// <summary>Text by the cells that it takes on a screen: none for an accent, and two for an East Asian letter.</summary>
internal static class ScreenText
{
    public static int Width(string text) => Ascii.IsValid(text) ? text.Length : text.EnumerateRunes().Sum(Width);

    public static string Pad(string text, int width, bool alignsRight = false)
    {
        var padding = new string(' ', Math.Max(0, width - Width(text)));
        return alignsRight ? padding + text : text + padding;
    }

    /// <summary>Breaks after a space or the given mark, and within a word only if that is too long for any line.</summary>
    public static List<string> Wrap(string text, int width, char mark = ' ')
    {
        List<string> lines = [""];
        foreach (string word in WordsOf(text, mark).SelectMany(word => Pieces(word, width)))
        {
            if (lines[^1].Length > 0 && Width((lines[^1] + word).TrimEnd()) > width)
            {
                lines.Add("");
            }

            lines[^1] += word;
        }

        return lines.ConvertAll(line => line.TrimEnd());
    }

    /// <summary>Names down the left, each beside its text.</summary>
    public static IEnumerable<string> TwoColumns(IEnumerable<(string Name, string Text)> rows, int left, int width)
    {
        foreach ((string name, string text) in rows)
        {
            List<string> lines = Wrap(text, Math.Max(10, width - left));
            bool nameFits = Width(name) + 2 <= left;
            if (!nameFits)
            {
                yield return name;
            }

            foreach ((int i, string line) in lines.Index())
            {
                yield return (Pad(i == 0 && nameFits ? name : "", left) + line).TrimEnd();
            }
        }
    }

    /// <summary>Each keeps the space or mark that ends it.</summary>
    public static IEnumerable<string> WordsOf(string text, char mark)
    {
        int start = 0;
        while (start < text.Length)
        {
            int found = text.IndexOfAny([' ', mark], start);
            int end = found < 0 ? text.Length : found + 1;
            yield return text[start..end];
            start = end;
        }
    }

    private static IEnumerable<string> Pieces(string word, int width)
    {
        var piece = new StringBuilder();
        int taken = 0;
        foreach (Rune letter in word.EnumerateRunes())
        {
            if (taken > 0 && taken + Width(letter) > width && letter.Value != ' ')
            {
                yield return piece.ToString();
                piece.Clear();
                taken = 0;
            }

            piece.Append(letter.ToString());
            taken += Width(letter);
        }

        yield return piece.ToString();
    }

    private static int Width(Rune letter)
    {
        if (Rune.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format)
        {
            return 0;
        }

        bool isWide =
            letter.Value
            is (>= 0x1100 and <= 0x115F)
                or (>= 0x2E80 and <= 0xA4CF)
                or (>= 0xAC00 and <= 0xD7A3)
                or (>= 0xF900 and <= 0xFAFF)
                or (>= 0xFF00 and <= 0xFF60)
                or (>= 0x1F300 and <= 0x3FFFD);
        return isWide ? 2 : 1;
    }
}
