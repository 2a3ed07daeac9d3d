using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>What a column that is not a measure does.</summary>
internal enum ColumnKind
{
    Age,
    Population,
    Sex,
    Year,
    LastYear,
    Key,
    Value,
    Ignored,
}

/// <summary>What the words and symbols of a header say, before any number is looked at.</summary>
internal static partial class Headers
{
    /// <summary>Stands in a pattern for "per" in any language.</summary>
    public const string PerSign = "÷";

    private const string InSign = "∈";
    private const int NoteLength = 200; // So long a text is a note, in which a symbol is only mentioned.
    private const int TitleLength = 80; // A measure may have so long a header, but an age or a key does not.

    private static readonly Meaning[] UnitsOfTime = [Meaning.Hours, .. AgeLabel.Units, Meaning.Years];
    private static readonly Measure[] MeasureMeanings = [.. Measures.Columns, Measure.People];

    /// <summary>The letter of a symbol such as lx, l(x), nqx, qy or "Überlebende [l(x)]", in its own case.</summary>
    public static char? SymbolOf(string header)
    {
        if (header is "l" or "L" or "q" or "e" or "d" or "p")
        {
            return header[0];
        }

        bool hasSuffix =
            header is ['l' or 'q' or 'm' or 'e', '.' or '_', _, ..] && header[2..].Any(char.IsLetterOrDigit);
        if (hasSuffix && !Labels.SaysMore(header[2..]))
        {
            return header[0];
        }

        if (header.Length >= NoteLength || Symbol().Match(Labels.Plain(header)) is not { Success: true } match)
        {
            return null;
        }

        return match.Groups[1].Value.Replace('I', 'l')[0];
    }

    /// <summary>What is left of a header without its symbol, such as the 1935 of lx_1935.</summary>
    public static string WithoutSymbol(string header)
    {
        string plain = Labels.Plain(header);
        if (!Symbol().IsMatch(plain))
        {
            return header;
        }

        // What is left may become a table's name, so it keeps its accents and its own brackets.
        char[] letters = (plain.Length == header.Length ? header : plain).ToCharArray();
        foreach (Match symbol in Symbol().Matches(plain))
        {
            Array.Fill(letters, ' ', symbol.Index, symbol.Length);
        }

        string rest = EmptyBrackets().Replace(new string(letters), " ").Trim(' ', '_', '.', '-');
        return Bracketed().Replace(rest, "$1").Trim();
    }

    [GeneratedRegex(@"\s*[(\[（]\s*[)\]）]\s*")]
    private static partial Regex EmptyBrackets();

    [GeneratedRegex(@"^[(\[（]([^()\[\]（）]*)[)\]）]$")]
    private static partial Regex Bracketed();

    /// <summary>A header's measure by its symbol, or else its words. The case of L, D and E is settled with the data.</summary>
    public static Measure? MeasureOf(string header)
    {
        bool namesPrevalence = Vocabulary.Best(header, [Measure.Prevalence, Measure.Other]) == Measure.Prevalence;
        if (namesPrevalence || Vocabulary.Is(header, Measure.Prevalence) || Vocabulary.Is(header, Meaning.Healthy))
        {
            return Measure.Prevalence;
        }

        if (Vocabulary.Mentions(header, Measure.Other))
        {
            return Measure.Other;
        }

        Measure? named = SymbolOf(header) switch
        {
            'm' or 'M' => Measure.DeathRate,
            'q' or 'Q' => Measure.DeathProbability,
            'a' or 'A' => Measure.YearsLivedByDying,
            'l' => Measure.Survivors,
            'L' => Measure.PersonYears,
            'd' or 'D' => Measure.TableDeaths,
            't' or 'T' => Measure.PersonYearsAbove,
            'e' or 'E' => Measure.Expectancy,
            _ => PhraseOf(header),
        };
        if (named is not (null or Measure.Prevalence) && Vocabulary.Mentions(header, Meaning.Healthy))
        {
            return Measure.Other;
        }

        if (!Vocabulary.Mentions(header, Meaning.Cumulative))
        {
            return named;
        }

        // Survival builds up into survivors, and years into T(x). The deaths so far are no column of a table.
        return named switch
        {
            Measure.Survivors or Measure.SurvivalProbability => Measure.Survivors,
            Measure.PersonYears or Measure.PersonYearsAbove => Measure.PersonYearsAbove,
            _ => Measure.Other,
        };
    }

    public static Measure? PhraseOf(string header) =>
        Vocabulary.Best(WithoutDenominator(header), MeasureMeanings) ?? Vocabulary.Best(header, MeasureMeanings);

    /// <summary>Whether a whole header has the meaning. A span of time may have its unit after it, as in "lifespan (hours)".</summary>
    public static bool IsCalled(string header, Meaning meaning) => Vocabulary.Is(AsCalled(header, meaning), meaning);

    /// <summary>The part of a header that could have the meaning.</summary>
    public static string AsCalled(string header, Meaning meaning)
    {
        bool mayHaveUnit = meaning is Meaning.Lifespan or Meaning.Time or Meaning.Followup or Meaning.Entry;
        if (!mayHaveUnit || Vocabulary.Is(header, meaning) || Vocabulary.WordsOf(header) is not [_, .., var last] words)
        {
            return header;
        }

        bool endsInUnit = Array.Exists(UnitsOfTime, unit => Vocabulary.Is([last], unit));
        int length = words.Length - (Vocabulary.Is([words[^2]], Meaning.In) ? 2 : 1);
        return endsInUnit ? string.Join(' ', words[..length]) : header;
    }

    /// <summary>Whether a header names a column of a life table, or counts.</summary>
    public static bool NamesMeasure(string header) =>
        MeasureOf(header) is not (null or Measure.Other or Measure.People);

    public static ColumnKind? KindOf(string header)
    {
        string[] words = header.Length < TitleLength ? Vocabulary.WordsOf(header) : [];
        if (words.Length == 0)
        {
            return null;
        }

        if (Vocabulary.Mentions(header, Meaning.Age))
        {
            // The width, end or number of an age group is not its age.
            bool isDetail = Vocabulary.Is([words[^1]], Meaning.To) || Vocabulary.Mentions(header, Meaning.AgeDetail);
            return isDetail ? ColumnKind.Ignored : ColumnKind.Age;
        }

        if (Vocabulary.Is(words, Meaning.AgeSymbol))
        {
            return ColumnKind.Age;
        }

        if (Vocabulary.Is(words, Meaning.Width) || (Vocabulary.Mentions(header, Measure.Other) && words.Length == 1))
        {
            return ColumnKind.Ignored;
        }

        string[] bare = [.. words.Where(word => !Vocabulary.Is([word], Meaning.Affix))];

        // Databases mark a column's type with a letter, as in C_SEX.
        string[] unmarked = bare is [[>= 'a' and <= 'z'], _] ? bare[1..] : bare;
        return bare switch
        {
            _ when header.EndsWith('2') && Vocabulary.Is(bare, Meaning.NumberedYear) => ColumnKind.LastYear,
            _ when Vocabulary.Is(bare, Meaning.Species) => ColumnKind.Key,
            _ when Vocabulary.Is(bare, Meaning.Year) && Labels.YearsIn(header) is null => ColumnKind.Year,
            _ when Vocabulary.Is(unmarked, Meaning.Sex) => ColumnKind.Sex,
            _ when Vocabulary.Is(bare, Meaning.Place) => ColumnKind.Population,
            _ when Vocabulary.Is(words, Meaning.Value) => ColumnKind.Value,
            _ => null,
        };
    }

    /// <summary>The 1,000 of "per 1,000", "1000qx" or "‰".</summary>
    public static double? ScaleOf(string header)
    {
        string text = InDigits(header);
        if (Scale().Match(text) is { Success: true } match)
        {
            return double.Parse(
                string.Concat(match.Groups[1].Value.Where(char.IsAsciiDigit)),
                CultureInfo.InvariantCulture
            );
        }

        if (text.Contains('‰') || Vocabulary.Mentions(header, Meaning.PerThousand))
        {
            return 1000;
        }

        bool percent = Vocabulary.Spellings(Meaning.Percent).Any(word => text.Contains(word, StringComparison.Ordinal));
        return percent || text.Contains('%') ? 100 : null;
    }

    /// <summary>A title has other numbers too, as in "ages 0 to 100" and "at 2.3 percent interest".</summary>
    public static double? ScaleInTitle(string title)
    {
        string text = Vocabulary.Replace(InDigits(title), Meaning.Thousand, "1000");
        return ScaleOf(Unit().Match(Vocabulary.Replace(text, Meaning.Per, PerSign)).Value);
    }

    /// <summary>The years that a header says its values are over: the 5 of "5qx" or "5-year", or the 1 of "annual".</summary>
    public static int? YearsSpanned(string header)
    {
        static bool IsSpan(Match match) =>
            match.Groups[2] is not { Success: true } word || Vocabulary.Is([word.Value], Meaning.YearsLong);

        if (Span().Matches(Labels.Fold(header)).FirstOrDefault(IsSpan) is not { } match)
        {
            return Vocabulary.Mentions(header, Meaning.Annual) ? 1 : null;
        }

        return int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
    }

    /// <summary>The 7 of "person-weeks"; null for person-years, or for people.</summary>
    public static double? DaysInUnitOfExposure(string header) =>
        Vocabulary.Best(header, [Meaning.PersonDays, Meaning.PersonWeeks, Meaning.PersonMonths]) switch
        {
            Meaning.PersonDays => 1,
            Meaning.PersonWeeks => 7,
            Meaning.PersonMonths => TimeScale.DaysInYear / 12,
            _ => null,
        };

    /// <summary>Whether a header says that its counts are in thousands, and not that a rate is per thousand.</summary>
    public static bool CountsInThousands(string header) => IsInThousands(header) && ScaleInTitle(header) is null;

    /// <summary>Whether a header speaks of thousands as its unit.</summary>
    public static bool IsInThousands(string header) =>
        Vocabulary.Mentions(header, Meaning.Thousands)
        || Thousands().IsMatch(Vocabulary.Replace(header, Meaning.In, InSign));

    /// <summary>The folded text, with "100k" and "lakh" as 100000, even inside a word.</summary>
    private static string InDigits(string text) =>
        Vocabulary
            .Spellings(Meaning.Lakh)
            .Aggregate(ShortThousands().Replace(Labels.Fold(text), "${1}000"), (digits, lakh) =>
                digits.Replace(lakh, "100000", StringComparison.Ordinal)
            );

    /// <summary>In "deaths per 1,000 survivors" the survivors are not what is counted.</summary>
    private static string WithoutDenominator(string header) =>
        Denominator().Replace(header, match => Vocabulary.Is(match.Groups[1].Value, Meaning.Per) ? " " : match.Value);

    [GeneratedRegex(
        @"(?<![\p{L}])[nN]?_?([mMqQaAlLIdDtTeEsSnNpP]|[ql](?=y))[°o0]?(?:_?[xX][nN]?|(?<=[ql])y|\[[xX]\]|\s?\(\s?[xX]\s?(?:,\s?(?:[nN]|x\s?\+\s?[1n]))?\s?\))(?:(?!\p{L})|(?<=x)(?=\p{Lu}(?!\p{L})))"
    )]
    private static partial Regex Symbol();

    [GeneratedRegex(@"(?<![0-9])(10{0,2}[ ,.\u00A0]?000|100)(?![0-9])")]
    private static partial Regex Scale();

    [GeneratedRegex(@"(?<![0-9])(10{0,2})\s?k(?!\p{L})")]
    private static partial Regex ShortThousands();

    [GeneratedRegex(@"(?<![0-9.,])([1-9]|10)(?:_?[qp]_?\(?x|[ _-]?(\p{L}+))")]
    private static partial Regex Span();

    [GeneratedRegex($@"(?:{PerSign}\s|\bx\s?|×\s?)1[0 ,.\u00A0]*0|‰|\b10+\s?[qm]x")]
    private static partial Regex Unit();

    [GeneratedRegex(@"\b(\p{L}+)\s1[0 ,.\u00A0]*0\s+\p{L}+")]
    private static partial Regex Denominator();

    [GeneratedRegex($@"(?:{InSign} |\bx ?|\()1[ ,.]?000s?(?![0-9,.])|['’(]000s?\b")]
    private static partial Regex Thousands();
}
