using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>What a header, a label or a title says of an indicator.</summary>
/// <param name="Text">The words, or <c>*</c> for a whole grid.</param>
/// <param name="Indicator">What they stand for.</param>
internal sealed partial record IndicatorName(string Text, Indicator Indicator)
{
    public const string WholeGrid = "*";

    private static readonly Meaning[] Sexes =
    [
        Meaning.Female,
        Meaning.Male,
        Meaning.Both,
        Meaning.Sexes,
        Meaning.Total,
    ];
    private static readonly Meaning[] Harmless = [.. Sexes, Meaning.IndicatorFiller, Meaning.Percent, Meaning.Central];

    // Each with the numbers that its name may have.
    private static readonly (Meaning Meaning, int From, int To)[] Usual =
    [
        (Meaning.InfantMortality, 0, 1),
        (Meaning.UnderFiveMortality, 0, 5),
        (Meaning.AdultMortality, 15, 60),
    ];

    public Sex? Sex { get; init; }

    public double? Scale { get; init; }

    /// <summary>Whether it is a symbol or the user's word, so that a share is its plain reading.</summary>
    public bool IsStated { get; init; }

    /// <summary>Whether the words could mean something else.</summary>
    public bool IsGuessed { get; init; }

    /// <summary>Whether it could as well head a column of a life table, as "life expectancy" could.</summary>
    public bool LacksAge { get; init; }

    /// <summary>The indicator that the whole text names.</summary>
    public static IndicatorName? Of(string text) => OfSymbol(text) ?? OfWords(text, mayHaveMore: false);

    /// <summary>The one indicator that a title mentions.</summary>
    public static IndicatorName? InTitle(string title) =>
        (Of(title) ?? OfWords(title, mayHaveMore: true)) is { } name ? name.OfGrid(title) : null;

    private IndicatorName OfGrid(string title) =>
        this with
        {
            Text = WholeGrid,
            Sex = Labels.SexIn(title),
            Scale = Headers.ScaleInTitle(title),
        };

    public static IndicatorName Named(string text, Indicator indicator, double? scale) =>
        new(text, indicator)
        {
            IsStated = true,
            Sex = Of(text)?.Sex ?? Labels.NamedSex(text),
            Scale = scale ?? Headers.ScaleOf(text),
        };

    private static bool MeansOther(string text) =>
        Vocabulary.Mentions(text, Meaning.Bound)
        || Vocabulary.Mentions(text, Meaning.Healthy)
        || Vocabulary.Mentions(text, Meaning.NotIndicator);

    private static IndicatorName? OfSymbol(string text)
    {
        if (Symbol().Match(text) is not { Success: true } match)
        {
            return null;
        }

        string rest = text.Remove(match.Index, match.Length);
        Sex? sex = Labels.NamedSex(rest) ?? Labels.SexOf(rest.Trim(' ', '_', '.', '(', ')'));
        bool hasRemark = match.Index == 0 && rest.StartsWith(' ');
        bool isSexLetter = sex is not null && rest.Count(char.IsLetterOrDigit) == 1;
        bool isAlone = Vocabulary.Without(rest, Harmless).Length == 0 && NumbersIn(rest).Length == 0;
        if (MeansOther(rest) || !(hasRemark || isSexLetter || isAlone))
        {
            return null;
        }

        (Indicator indicator, bool isGuessed) = Meant(match);
        return new(text, indicator)
        {
            Sex = sex,
            Scale = Headers.ScaleOf(rest),
            IsStated = true,
            IsGuessed = isGuessed,
        };
    }

    private static (Indicator Indicator, bool IsGuessed) Meant(Match symbol)
    {
        int Whole(string group) => int.Parse(symbol.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
        if (symbol.Groups["age"].Success)
        {
            string kind = symbol.Groups["kind"].Value.ToLowerInvariant();
            string role = symbol.Groups["years"].Value + kind[^1] + symbol.Groups["age"].Value;
            return (Indicator.OfRole(role)!.Value, false);
        }

        if (symbol.Groups["to"].Success)
        {
            return (Indicator.OfDying(Whole("from"), Whole("to")), false);
        }

        // The second number of q15_45 is a width, and that of q15_60 an age.
        (int start, int second) = (Whole("from"), Whole("second"));
        bool isWidth = second <= start || (start, second) is (1, 4) or (15, 35) or (15, 45);
        return (Indicator.OfDying(start, isWidth ? start + second : second), start > 0 && second > start);
    }

    private static IndicatorName? OfWords(string text, bool mayHaveMore)
    {
        if (MeansOther(text))
        {
            return null;
        }

        // The vocabulary has no digits.
        string spelt = Five().Replace(Joint().Replace(text, " "), " five ");
        int[] numbers = NumbersIn(text);
        var usual = Array.FindAll(Usual, one => Vocabulary.Mentions(spelt, one.Meaning));
        bool isExpectancy = Vocabulary.Mentions(spelt, Measure.Expectancy) || Vocabulary.Mentions(spelt, Meaning.Lex);
        if (usual.Length + (isExpectancy ? 1 : 0) != 1)
        {
            return null;
        }

        Indicator indicator = isExpectancy
            ? Indicator.OfExpectancy(numbers.FirstOrDefault())
            : Indicator.OfDying(usual[0].From, usual[0].To);
        string rest = Vocabulary.Without(spelt, [Meaning.Lex, .. usual.Select(one => one.Meaning)]);
        bool hasMore = Vocabulary.Without(Vocabulary.Without(rest, Measure.Expectancy), Harmless).Length > 0;
        bool hasOtherAges = numbers.Any(number => number != indicator.From && number != indicator.To);
        if (hasOtherAges || (hasMore && !mayHaveMore))
        {
            return null;
        }

        return new(text, indicator)
        {
            Sex = Labels.NamedSex(spelt),
            Scale = Headers.ScaleOf(text),
            IsGuessed = hasMore,
            LacksAge = isExpectancy && numbers.Length == 0 && !Vocabulary.Mentions(spelt, Meaning.AtBirth),
        };
    }

    /// <summary>Those that are neither a scale nor a calendar year.</summary>
    private static int[] NumbersIn(string text)
    {
        string rest = ScaleOrYear().Replace(Vocabulary.Replace(text, Meaning.Per, Headers.PerSign), " ");
        return [.. Age().Matches(rest).Select(match => Numbers.Whole(match.ValueSpan)!.Value)];
    }

    // 45q15, e60, l60, LE65, the UN's Q1560, and q0_5. R puts an X before a name that starts with a digit.
    [GeneratedRegex(
        @"(?<![\p{L}0-9])(?:(?:X?(?<years>[0-9]{1,3})_?(?<kind>q)|(?<kind>le|[el]))_?\(?(?<age>[0-9]{1,3})\)?|q(?<from>[0-9]{2})(?<to>[0-9]{2})|q_?(?<from>[0-9]{1,2})[_.-](?<second>[0-9]{1,3}))(?![0-9])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Symbol();

    // Between the words of LExMale and IMRMale.
    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu}{2})(?=\p{Lu}\p{Ll}{2})")]
    private static partial Regex Joint();

    [GeneratedRegex(@"(?<![0-9])5(?![0-9])")]
    private static partial Regex Five();

    [GeneratedRegex(@"10{0,2}[ ,.\u00A0]?000|(?<=" + Headers.PerSign + " )100|[0-9]{4}(?:[-/–][0-9]{2,4})?")]
    private static partial Regex ScaleOrYear();

    [GeneratedRegex("[0-9]{1,3}")]
    private static partial Regex Age();
}
