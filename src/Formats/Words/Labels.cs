using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>Finds sexes and years in cells, titles and sheet names.</summary>
internal static partial class Labels
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöøùúûü\u00AD–—‑〜ₓₙℓąăāćčďđęěēėğıīįľłńňőổřśšşșťţțůűūýźżžё";
    private const string Unaccented = "aaaaaaceeeeiiiinoooooouuuu-----xnlaaaccddeeeegiiillnnoorsssstttuuuyzzzе";
    public const int SentenceLength = 30; // A shorter text names a thing; a longer one only mentions it.
    public const int PhraseLength = 16; // A shorter text is a word or two, as "Age (years)" or "FY 2019/20".

    private const string FirstYear = "(?<![0-9]|[0-9][.,/-])((?:1[5-9]|2[01])[0-9]{2})";
    private const string LastYear = "([0-9]{4}|[0-9]{2})";
    private const string EndOfNumber = "(?![0-9]|[.,/-][0-9])";

    private static readonly Meaning[] SexWords = [Meaning.Female, Meaning.Male, Meaning.Both];

    /// <summary>Lower case without accents, and with plain dashes and digits.</summary>
    public static string Fold(string text) => Plain(text.ToLowerInvariant());

    /// <summary>As <see cref="Fold"/>, but with one mark for any accent, however it is stored. Håbo is not Habo.</summary>
    public static string FoldKeepingAccents(string text)
    {
        const string Accent = "\u0301";
        static string Marked(char letter) =>
            letter switch
            {
                >= '\u0300' and <= '\u036F' => Accent,
                _ when char.IsLower(letter) && Accented.Contains(letter) => Plain(letter) + Accent,
                _ => $"{Plain(letter)}",
            };

        string lower = text.ToLowerInvariant();
        return Ascii.IsValid(lower) ? lower : string.Concat(lower.Select(Marked));
    }

    /// <summary>As <see cref="Fold"/>, but keeping case.</summary>
    public static string Plain(string text) =>
        Ascii.IsValid(text)
            ? text
            : string.Concat(text.Where(letter => letter is < '\u0300' or > '\u036F').Select(Plain));

    public static string[] Words(string text)
    {
        List<string> words = [];
        foreach (ValueMatch word in Word().EnumerateMatches(text))
        {
            words.Add(text.Substring(word.Index, word.Length));
        }

        return [.. words];
    }

    public static string ReplaceWords(string text, Func<string, string> replacement) =>
        Word().Replace(text, word => replacement(word.Value));

    /// <summary>The sex that a whole cell names.</summary>
    public static Sex? SexOf(string text) =>
        Fold(text) switch
        {
            "f" or "w" => Sex.Female,
            "m" => Sex.Male,
            "b" or "t" => Sex.Both,
            _ when Vocabulary.Is(text, Meaning.Total) => Sex.Both,
            _ when HasOnlySexWords(text) => NamedSex(text),
            _ => null,
        };

    /// <summary>The one sex that a title mentions. One that mentions two may be over a table for each.</summary>
    public static Sex? SexIn(string text)
    {
        Sex? named = NamedSex(text);
        if (named != Sex.Both)
        {
            return named ?? (text.Length is > 1 and < SentenceLength ? SexOf(text) : null);
        }

        bool single = Vocabulary.Mentions(text, Meaning.Male) || Vocabulary.Mentions(text, Meaning.Female);
        bool onlyPersons = Vocabulary.Mentions(text, Meaning.Persons) && text.Length >= SentenceLength;
        return single || onlyPersons ? null : Sex.Both;
    }

    /// <summary>The sex that some word of a text names; both, if they name two.</summary>
    public static Sex? NamedSex(string text) =>
        (Vocabulary.Mentions(text, Meaning.Female), Vocabulary.Mentions(text, Meaning.Male)) switch
        {
            (true, false) => Sex.Female,
            (false, true) => Sex.Male,
            (true, true) => Sex.Both,
            _ => Vocabulary.Mentions(text, Meaning.Both) ? Sex.Both : null,
        };

    /// <summary>What a label says besides a sex and years.</summary>
    public static string Rest(string text)
    {
        string undated = Period().Replace(Dashed(text), " ");
        return Vocabulary.Without(undated, [.. SexWords, Meaning.Total]) + string.Concat(undated.Where(char.IsDigit));
    }

    /// <summary>The year or period that a whole cell names.</summary>
    public static Years? YearsOf(string text)
    {
        if (Numbers.Whole(text is [.. var whole, '.', '0'] ? whole : text) is { } year)
        {
            return new(year, year);
        }

        string dashed = Dashed(text);
        return Period().Match(dashed) is { Success: true } match && match.Length == dashed.Length
            ? YearsOf(match)
            : null;
    }

    /// <summary>Whether a whole cell is a year from the first parish registers to the furthest projections.</summary>
    public static bool IsCalendarYear(string text) => YearsOf(text) is { First: >= 1500 and < 2200 };

    /// <summary>The one year or period that a title mentions, other than in a date of publication.</summary>
    public static Years? YearsIn(string text) =>
        Period().Matches(Dashed(text)).Select(YearsOf).Distinct().ToArray() is [var only] && !IsOfPublication(text)
            ? only
            : null;

    /// <summary>Whether a label says more than a sex and years.</summary>
    public static bool SaysMore(string text) =>
        SexOf(text) is null && Rest(text) is { Length: > 0 } rest && !Vocabulary.Is(rest, Meaning.Year);

    /// <summary>The plain text, with "2010 to 2014" as 2010-2014.</summary>
    private static string Dashed(string text) =>
        BetweenYears()
            .Replace(Plain(text), gap => Vocabulary.Is([gap.Value.Trim()], Meaning.Through) ? "-" : gap.Value);

    private static bool HasOnlySexWords(string text) =>
        Vocabulary.Without(text, SexWords) is var rest && (rest.Length == 0 || Vocabulary.Is(rest, Meaning.Sexes));

    private static bool IsOfPublication(string text) =>
        text.Contains('©')
        || Vocabulary.Mentions(text, Meaning.StandardPopulation)
        || Token().Matches(text).Any(token => Vocabulary.Is([token.Value.ToLowerInvariant()], Meaning.Publication));

    private static char Plain(char letter)
    {
        if (letter is >= '！' and <= '～')
        {
            return (char)(letter - '！' + '!');
        }

        int at = Accented.IndexOf(letter);
        return at >= 0 ? Unaccented[at] : letter;
    }

    private static Years? YearsOf(Match match)
    {
        int first = int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        int last = match.Groups[2].Success ? int.Parse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture) : first;
        if (last < 100)
        {
            // 2014-01 is a month, and no period that runs to 2101.
            const int LongestShortened = 50;
            int years = (last - first % 100 + 100) % 100;
            return years <= LongestShortened || last > 12 ? new(first, first + years) : null;
        }

        return last >= first ? new(first, last) : null;
    }

    [GeneratedRegex(@"[\p{L}\p{M}]+")]
    private static partial Regex Word();

    [GeneratedRegex($@"{FirstYear}(?:\s?[-/_]\s?{LastYear})?{EndOfNumber}")]
    private static partial Regex Period();

    [GeneratedRegex($@"(?<={FirstYear})\s\p{{L}}+\s(?={LastYear}{EndOfNumber})")]
    private static partial Regex BetweenYears();

    // A name such as report_2020 is one token, and no date of publication.
    [GeneratedRegex(@"\w+")]
    private static partial Regex Token();
}
