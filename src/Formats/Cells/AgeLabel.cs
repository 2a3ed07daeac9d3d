using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <param name="Start">The age at which the group starts.</param>
/// <param name="End">The end as printed: NaN for none, infinity for an open group.</param>
/// <param name="WasDate">Whether a spreadsheet had turned the label into a date.</param>
internal readonly partial record struct AgeLabel(double Start, double End = double.NaN, bool WasDate = false)
{
    private static readonly string[] Fillers =
    [
        "y",
        "yr",
        "yrs",
        "year",
        "years",
        "old",
        "age",
        "aged",
        "ages",
        "jahr",
        "jahre",
        "jahren",
        "an",
        "ans",
        "ano",
        "anos",
        "anni",
        "anno",
        "jaar",
        "ar",
        "歳",
        "年",
        "and",
        "or",
        "und",
        "oder",
        "et",
        "ou",
        "e",
        "o",
        "of",
        "de",
        "von",
        "than",
        "to",
        "bis",
        "a",
        "tot",
        "from",
    ];

    private static readonly string[] Below = ["under", "less", "below", "lt", "unter", "moins", "menos", "menor"];
    private static readonly string[] Above =
    [
        "over",
        "older",
        "above",
        "more",
        "plus",
        "ge",
        "up",
        "mehr",
        "alter",
        "mas",
        "mais",
        "oltre",
        "piu",
        "ouder",
        "歳以上",
    ];
    private static readonly string[] Months =
    [
        "jan ene gen",
        "feb fev",
        "mar mrz maer",
        "apr avr abr",
        "may mai mag",
        "jun juin giu",
        "jul juil lug",
        "aug ago aout",
        "sep set",
        "oct okt ott out",
        "nov",
        "dec dez dic",
    ];

    /// <summary>Reads 7, 0.5, 1-4, &lt;1, 85+, 100 and over, 1 Jahr, Y_GE85 and the like.</summary>
    /// <param name="text">The label.</param>
    /// <param name="previous">The label above, which tells what a date once was.</param>
    public static AgeLabel? Parse(string text, AgeLabel? previous)
    {
        if (text.Length is 0 or > 40)
        {
            return null;
        }

        if (
            double.TryParse(
                text,
                NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
                CultureInfo.InvariantCulture,
                out double plain
            ) && double.IsFinite(plain)
        )
        {
            return IsSerialDate(plain, previous)
                ? FromDate(DateTime.FromOADate(plain).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture), previous)
                : new(plain);
        }

        string label = Labels.Fold(text).TrimEnd('.', '…', ' ', '*', '†');
        if (IsDate(text))
        {
            return FromDate(label, previous);
        }

        bool bracketed = label is ['[' or '(', .., ')' or ']' or '['];
        double[] numbers =
        [
            .. Number()
                .Matches(bracketed ? label.Replace(',', ' ') : label)
                .Select(match => double.Parse(match.Value.Replace(',', '.'), CultureInfo.InvariantCulture)),
        ];
        string[] words = Labels.Words(label);
        bool below = label.Contains('<') || words.Any(Below.Contains);
        bool above =
            label.AsSpan().ContainsAny('+', '>', '≥')
            || words.Any(Above.Contains)
            || (label.EndsWith('-') && numbers.Length == 1)
            || (bracketed && words is ["inf"]);

        // A lone letter joins two numbers or words, as in "1 a 4"; in "4O" it is a slip.
        bool slip = words is [[not ('y' or > 'z')]] && numbers.Length == 1;
        if (
            slip
            || label is ['-' or '−', ..]
            || (label.AsSpan().ContainsAny("#%/=:") && !label.Contains(">=", StringComparison.Ordinal))
            || !words.All(word =>
                Fillers.Contains(word) || Below.Contains(word) || Above.Contains(word) || word == "inf"
            )
        )
        {
            return null;
        }

        return numbers switch
        {
            [var end] when below => new(0, end),
            [var start] => new(start, above ? double.PositiveInfinity : double.NaN),
            [var start, var end] when end >= start && !above => end == start ? new(start) : new(start, end),
            _ => null,
        };
    }

    public static bool IsDate(string text) =>
        Date().IsMatch(text)
        || (
            text.Length < 14
            && text.Any(char.IsAsciiDigit)
            && Labels.Words(Labels.Fold(text)) is [var word]
            && MonthOf(word) > 0
        );

    public static bool IsSerialDate(double value, AgeLabel? previous) =>
        value is > 20_000 and < 60_000 && previous?.Start < 20;

    [GeneratedRegex("[0-9]+(?:[.,][0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"^[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}(?:[ T][0-9:]+)?$")]
    private static partial Regex Date();

    private static int MonthOf(string word) =>
        1
        + Array.FindIndex(Months, names =>
            names.Split(' ').Any(name => word.StartsWith(name, StringComparison.Ordinal)) && word != "mais"
        );

    /// <summary>Two of a date's parts were the range. The right two continue from the group above.</summary>
    private static AgeLabel? FromDate(string label, AgeLabel? previous)
    {
        List<int> parts =
        [
            .. label
                .Split(['-', '/', '.', ' ', 't'])
                .Select(part => int.TryParse(part, out int value) ? value % 100 : -1)
                .Where(part => part >= 0)
                .Take(3),
        ];
        parts.AddRange(Labels.Words(label).Select(MonthOf).Where(month => month > 0));
        double? next = previous is { } above ? (double.IsFinite(above.End) ? above.End : above.Start + 1) : null;
        return parts
            .SelectMany(start =>
                parts
                    .Where(end => end > start && end - start <= 10)
                    .Select(end => (AgeLabel?)new AgeLabel(start, end, WasDate: true))
            )
            .Where(range => parts.Count == 2 || range!.Value.Start == next || range.Value.Start == next + 1)
            .MinBy(range => (range!.Value.Start, range.Value.End));
    }
}
