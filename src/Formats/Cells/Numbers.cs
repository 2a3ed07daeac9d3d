using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

internal enum NumberStyle
{
    /// <summary>A decimal point and no thousands separators.</summary>
    Plain,

    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}

/// <summary>Numbers as people write them.</summary>
internal static partial class Numbers
{
    private const int Longest = 64;
    private const int LongestMissingMark = 6; // ": bdep"
    private const int MostDecimals = 30; // Far past what a double holds of any rate, and within a byte.

    private static HashSet<string> MissingWords => field ??= Vocabulary.SetOf(Meaning.Missing);

    /// <summary>Null unless the text is only digits.</summary>
    public static int? Whole(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

    /// <summary>Null unless it is a number as a program writes it, with no sign.</summary>
    public static double? Unsigned(ReadOnlySpan<char> text)
    {
        const NumberStyles Styles = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        bool isNumber = double.TryParse(text, Styles, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    public static bool IsMissing(string text)
    {
        if (text is { Length: > LongestMissingMark } or [>= '0' and <= '9', ..])
        {
            return false;
        }

        ReadOnlySpan<char> mark = text is [':', ..] ? WithoutFlags(text) : text;
        return mark is "." or ".." or "..." or "…" or ":"
            || !mark.ContainsAnyExcept("-–—")
            || MissingWords.Contains(text);
    }

    public static bool IsNumeric(string text)
    {
        if (text.Length is 0 or > Longest || char.IsLetter(text[0]))
        {
            return false;
        }

        bool IsIn(NumberStyle style) => TryParse(text, style, out _, out _);
        return Plain().IsMatch(text) || (!IsMissing(text) && (IsIn(NumberStyle.Point) || IsIn(NumberStyle.Comma)));
    }

    public static bool TryParse(Cell cell, NumberStyle style, out double value, out int decimals) =>
        TryParse(cell.Text, cell.IsNumber ? NumberStyle.Plain : style, out value, out decimals);

    /// <summary>A missing mark gives NaN. <paramref name="decimals"/> is the place of the last printed digit.</summary>
    public static bool TryParse(string text, NumberStyle style, out double value, out int decimals)
    {
        value = double.NaN;
        decimals = 0;
        if (text.Length == 0 || text.Length > Longest || IsMissing(text))
        {
            return text.Length <= Longest;
        }

        if (style != NumberStyle.Comma && text.Length <= 8 && System.Text.Ascii.IsValid(text))
        {
            ulong word = 0;
            foreach (char letter in text)
            {
                word = (word >> 8) | ((ulong)letter << 56);
            }

            if (ShortDecimal.TryParse(word, text.Length, out value, out decimals))
            {
                return true;
            }
        }

        ReadOnlySpan<char> number = WithoutFlags(text);
        bool percent = number is [.., '%'];
        Span<char> plain = stackalloc char[Longest];
        int length = Normalise(percent ? number[..^1].TrimEnd() : number, style, plain);
        if (
            length <= 0
            || !double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed)
            || !double.IsFinite(parsed)
        )
        {
            return false;
        }

        int exponentAt = plain[..length].IndexOfAny('e', 'E') is >= 0 and var found ? found : length;
        int point = plain[..exponentAt].IndexOf('.');
        int exponent =
            exponentAt < length
            && short.TryParse(plain[(exponentAt + 1)..length], CultureInfo.InvariantCulture, out short power)
                ? power
                : 0;
        int places = PlacesMeant(parsed, length, (point < 0 ? 0 : exponentAt - point - 1) - exponent);

        value = percent ? parsed / 100 : parsed;
        decimals = Math.Clamp(places + (percent ? 2 : 0), 0, MostDecimals);
        return true;
    }

    /// <summary>79.370000000000005 is 79.37, printed by a program that shows every bit.</summary>
    public static int PlacesMeant(double value, int length, int places)
    {
        // A double holds 15 digits, so noise shows only past them, and after a run of zeros or nines.
        const int SureLength = 16;
        const int SurePlaces = 12;
        const int MostPlacesMeant = 8;
        const double LastDigit = 1e-15;
        if (length <= SureLength || places <= SurePlaces)
        {
            return places;
        }

        double shorter = Math.Round(value, MostPlacesMeant);
        if (Math.Abs(shorter - value) > LastDigit * Math.Abs(value))
        {
            return places;
        }

        int meant = 0;
        while (Math.Round(value, meant) != shorter)
        {
            meant++;
        }

        return meant;
    }

    /// <summary>The style that most of the telling cells have; null if none can be read only one way.</summary>
    public static NumberStyle? StyleOf(IEnumerable<Cell> cells)
    {
        static bool HasMark(Cell cell) => !cell.IsNumber && cell.Text.AsSpan().ContainsAny('.', ',');
        Cell[] marked = [.. cells.Where(HasMark).Take(Sampling.Cells)];
        int OnlyIn(NumberStyle style, NumberStyle other) =>
            marked.Count(cell => TryParse(cell.Text, style, out _, out _) && !TryParse(cell.Text, other, out _, out _));
        return (OnlyIn(NumberStyle.Point, NumberStyle.Comma), OnlyIn(NumberStyle.Comma, NumberStyle.Point)) switch
        {
            (0, 0) => null,
            var (points, commas) => points >= commas ? NumberStyle.Point : NumberStyle.Comma,
        };
    }

    /// <summary>Digits, with at most one point after the first. Nearly every number is, and need not be converted to tell.</summary>
    [GeneratedRegex(@"^[0-9]+(?:\.[0-9]*)?\z")]
    private static partial Regex Plain();

    /// <summary>
    /// Drops footnote marks, and flags such as Eurostat's "78.3 e" and "78.3 bep". Several letters must be its own, in its
    /// order, since others may be a unit.
    /// </summary>
    private static ReadOnlySpan<char> WithoutFlags(string text)
    {
        ReadOnlySpan<char> cell = text.AsSpan().TrimEnd("*†");
        int space = cell.LastIndexOf(' ');
        return space > 0 && Flags().IsMatch(cell[(space + 1)..]) ? cell[..space] : cell;
    }

    [GeneratedRegex("^(?:[a-z]|(?=..)b?c?d?e?f?n?p?r?s?u?z?)$")]
    private static partial Regex Flags();

    /// <summary>
    /// Copies the number in invariant form; -1 if a thousands separator does not stand between groups of three, or
    /// between pairs before the last three, as in India's 1,00,000.
    /// </summary>
    private static int Normalise(ReadOnlySpan<char> text, NumberStyle style, Span<char> plain)
    {
        (char decimalMark, char groupMark) = style == NumberStyle.Comma ? (',', '.') : ('.', ',');
        int length = 0;
        int run = 0;
        int lastRun = 0;
        bool inPairs = false;
        bool grouped = false;
        bool whole = true;
        foreach (char original in text)
        {
            char next = original switch
            {
                >= '０' and <= '９' => (char)(original - '０' + '0'),
                '．' => '.',
                '，' => ',',
                '−' => '-',
                _ => original,
            };
            if (char.IsAsciiDigit(next))
            {
                plain[length++] = next;
                run++;
            }
            else if (next == groupMark || next is ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’')
            {
                bool isFirst = !grouped && run is > 0 and <= 3 && plain[length - run] != '0';
                bool isTriple = grouped && run == 3 && !inPairs;
                bool isPair = grouped && run == 2 && lastRun <= 2 && next == ',';
                if (style == NumberStyle.Plain || !whole || !(isFirst || isTriple || isPair))
                {
                    return -1;
                }

                grouped = true;
                inPairs = isPair;
                lastRun = run;
                run = 0;
            }
            else if ((whole && grouped && run != 3) || !(next == decimalMark || next is 'e' or 'E' or '+' or '-'))
            {
                return -1;
            }
            else
            {
                whole &= length == 0 && next is '+' or '-';
                plain[length++] = next == decimalMark ? '.' : next;
            }
        }

        return whole && grouped && run != 3 ? -1 : length;
    }
}
