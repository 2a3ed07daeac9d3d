using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <param name="Start">The age at which the group starts.</param>
/// <param name="End">The end as printed: NaN for none, infinity for an open group.</param>
/// <param name="WasDate">Whether a spreadsheet had turned the label into a date.</param>
internal readonly partial record struct AgeLabel(double Start, double End = double.NaN, bool WasDate = false)
{
    public const double Ceiling = 1000; // From here on a number is likelier a year or a count than an age.
    public const int WidestUsualGroup = 10; // Abridged tables go by five or ten years.
    public const int WidestGroup = 20; // Broad groups, as 45-64, go by twenty.
    private const int Longest = 40; // More letters are a note that has a number in it.
    private const int LongestDate = 13; // "September-14" fits.
    private const double UnreachedAge = 199; // Some close their last group with an age that nobody reaches.
    private const double LowestBoundSlack = 0.0015; // pandas lowers its first bound by 0.001.
    private const double FirstSerialDate = 20_000; // 1954, as spreadsheets count days.
    private const double LastSerialDate = 60_000; // 2064.
    private const double DateLikeAges = 20; // Only the first groups, as 1-4 and 10-14, have a month's number in them.

    public static readonly Meaning[] Units = [Meaning.Day, Meaning.Week, Meaning.Month];
    private static readonly Meaning[] KnownWords = [Meaning.Filler, Meaning.Below, Meaning.Above, .. Units];

    /// <summary>Days, weeks or months, if the label says so.</summary>
    public Meaning? Unit { get; init; }

    /// <summary>The words that were not understood. Such a label is an age only if it fits among the others.</summary>
    public string? StrangeWords { get; init; }

    /// <summary>Written as (4,9], which starts at 4 for exact ages and at 5 for completed years.</summary>
    public bool ExcludesStart { get; init; }

    public bool IsOpen => double.IsPositiveInfinity(End);

    public static Meaning? UnitIn(string text) => Vocabulary.Best(text, Units);

    /// <summary>Days, weeks or months; null if the header names none, or names years too.</summary>
    public static Meaning? UnitOfHeader(string header) =>
        Vocabulary.Mentions(header, Meaning.Year) ? null : UnitIn(header);

    /// <summary>Reads 7, 0.5, 1-4, &lt;1, 85+, 100 and over, 1 Jahr, Y_GE85 and the like.</summary>
    /// <param name="text">The label.</param>
    /// <param name="previous">The label above, which tells what a date once was.</param>
    public static AgeLabel? Parse(string text, AgeLabel? previous) =>
        ParseLoosely(text, previous) is { StrangeWords: null } age ? age : null;

    /// <summary>Also reads a label in words that are not known, by its numbers alone.</summary>
    public static AgeLabel? ParseLoosely(string text, AgeLabel? previous)
    {
        if (text.Length is 0 or > Longest)
        {
            return null;
        }

        if (!text.Any(char.IsDigit))
        {
            return Vocabulary.Is(text, Meaning.Infant) ? new AgeLabel(0, 1) : null;
        }

        if (Interval().Match(text) is { Success: true } interval)
        {
            return OfInterval(interval);
        }

        if (Numbers.Unsigned(text) is { } plain)
        {
            return IsSerialDate(plain, previous)
                ? FromDate(DateTime.FromOADate(plain).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture), previous)
                : new(plain);
        }

        string label = Footnote().Replace(Labels.Fold(text), "").TrimEnd('.', '…', ' ', '*', '†');
        if (label.Length == 0)
        {
            return null;
        }
        if (IsDate(text))
        {
            return FromDate(label, previous);
        }

        bool bracketed = label is ['[' or '(', .., ')' or ']' or '['];
        MatchCollection written = Number().Matches(bracketed ? label.Replace(',', ' ') : label);
        double[] numbers = [.. written.Select(match => Numbers.Unsigned(match.Value.Replace(',', '.'))!.Value)];
        string[] words = Labels.Words(label);
        bool below = label.AsSpan().ContainsAny('<', '≤') || Vocabulary.Mentions(label, Meaning.Below);
        bool above =
            label.AsSpan().ContainsAny('+', '>', '≥')
            || Vocabulary.Mentions(label, Meaning.Above)
            || (label[^1] is '-' or '~' && numbers.Length == 1);

        // A lone letter joins two numbers or words, as in "1 a 4"; in "4O" it is a slip.
        bool slip = words is [[not ('y' or > 'z')]] && numbers.Length == 1 && char.IsLetter(label[^1]);
        bool hasOtherSigns = label.AsSpan().ContainsAny("#%/=:") && !label.Contains(">=", StringComparison.Ordinal);
        if (slip || hasOtherSigns || label is ['-' or '−', ..] || Of(numbers, below, above) is not { } age)
        {
            return null;
        }

        string strange = Vocabulary.Without(label, KnownWords);
        return age with { Unit = UnitIn(label), StrangeWords = strange.Length > 0 ? strange : null };
    }

    /// <summary>As R's and pandas' cut write a group. Both reach below the lowest age in order to include it.</summary>
    private static AgeLabel? OfInterval(Match interval)
    {
        double lower = BoundOf(interval.Groups[2].Value);
        double upper = BoundOf(interval.Groups[3].Value);
        double whole = Math.Ceiling(lower);
        double start = Math.Max(0, whole - lower < LowestBoundSlack ? whole : lower);
        bool isOpen = double.IsPositiveInfinity(upper);
        double[] bounds = isOpen ? [start] : [start, upper];
        bool excludesStart = interval.Groups[1].Value != "[" && start == lower;
        AgeLabel? group = double.IsFinite(start) ? Of(bounds, below: false, above: isOpen) : null;
        return group is { } age ? age with { ExcludesStart = excludesStart } : null;
    }

    private static double BoundOf(string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double bound))
        {
            return bound;
        }

        return text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
    }

    private static AgeLabel? Of(double[] numbers, bool below, bool above) =>
        numbers switch
        {
            [var end] when below => new(0, end),
            [var start] => new(start, above ? double.PositiveInfinity : double.NaN),
            [var start, var end] when end == start && !above => new(start),
            [>= Humans.LeastLastAge and var start, >= UnreachedAge] => new(start, double.PositiveInfinity),
            [var start, var end] when end > start && !above => new(start, end),
            _ => null,
        };

    public static bool IsDate(string text)
    {
        bool mayNameMonth = text.Length <= LongestDate && text.Any(char.IsAsciiDigit);
        return Date().IsMatch(text)
            || (mayNameMonth && Labels.Words(Labels.Fold(text)) is [var word] && MonthOf(word) > 0);
    }

    public static bool IsSerialDate(double value, AgeLabel? previous) =>
        value is > FirstSerialDate and < LastSerialDate && previous?.Start < DateLikeAges;

    [GeneratedRegex(@"(?<=\S)\s*(?:\([0-9a-z]\)|\[[0-9a-z]\]|[¹²³])$|(?<=\p{L})\s*[0-9]\)$")]
    private static partial Regex Footnote();

    // Round brackets at both ends hold a footnote or a number as often as a group.
    [GeneratedRegex(
        @"^(?!\(.*\)$)([\[\](])\s*(-?[0-9]+(?:\.[0-9]+)?(?:e\+?[0-9]+)?|-[Ii]nf)\s*[,;]\s*([0-9]+(?:\.[0-9]+)?(?:e\+?[0-9]+)?|\+?(?:[Ii]nf|∞))\s*[\[\])]$"
    )]
    private static partial Regex Interval();

    [GeneratedRegex("[0-9]+(?:[.,][0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"^[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}(?:[ T][0-9:]+)?$")]
    private static partial Regex Date();

    /// <summary>From 1; 0 for none. The Portuguese "mais" starts like a month, but opens a group.</summary>
    private static int MonthOf(string word) =>
        Vocabulary.Is([word], Meaning.Above)
            ? 0
            : Enumerable.Range(1, 12).FirstOrDefault(month => Vocabulary.Is([word], Meaning.January + (month - 1)));

    /// <summary>Two of a date's parts were the range. The right two continue from the group above.</summary>
    private static AgeLabel? FromDate(string label, AgeLabel? previous)
    {
        IEnumerable<int> numbers = label
            .Split(['-', '/', '.', ' ', 't'])
            .Select(part => Numbers.Whole(part))
            .OfType<int>();
        List<int> parts = [.. numbers.Select(number => number % 100).Take(3)];
        parts.AddRange(Labels.Words(label).Select(MonthOf).Where(month => month > 0));
        double? next = previous is { } above ? above.End.OrNull() ?? above.Start + 1 : null;
        IEnumerable<AgeLabel?> ranges =
            from start in parts.Order()
            from end in parts.Order()
            where end > start && end - start <= WidestUsualGroup && (parts.Count == 2 || start - next is 0 or 1)
            select (AgeLabel?)new AgeLabel(start, end, WasDate: true);
        return ranges.FirstOrDefault();
    }
}
