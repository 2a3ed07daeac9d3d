using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>Finds sexes and years in cells, titles and sheet names.</summary>
internal static partial class Labels
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöøùúûü–—‑ₓₙℓ";
    private const string Unaccented = "aaaaaaceeeeiiiinoooooouuuu---xnl";

    /// <summary>Lower case without accents, and with plain dashes and digits.</summary>
    public static string Fold(string text) => Plain(text.ToLowerInvariant());

    /// <summary>As <see cref="Fold"/>, but keeping case.</summary>
    public static string Plain(string text) =>
        Ascii.IsValid(text)
            ? text
            : string.Concat(
                text.Where(letter => letter is < '\u0300' or > '\u036F')
                    .Select(letter =>
                        Accented.IndexOf(letter) is >= 0 and var at ? Unaccented[at]
                        : letter is >= '！' and <= '～' ? (char)(letter - '！' + '!')
                        : letter
                    )
            );

    public static string[] Words(string text) => [.. Word().Matches(text).Select(match => match.Value)];

    /// <summary>The sex that a whole cell names.</summary>
    public static Sex? SexOf(string text) =>
        Fold(text) switch
        {
            "f" or "w" or "fmle" => Sex.Female,
            "m" or "mle" => Sex.Male,
            "b"
            or "t"
            or "btsx"
            or "all"
            or "total"
            or "totale"
            or "gesamt"
            or "insgesamt"
            or "both sexes"
            or "both sexes combined" => Sex.Both,
            var word => SexOfWord(word),
        };

    /// <summary>The one sex that a title mentions.</summary>
    public static Sex? SexIn(string text)
    {
        string folded = Fold(text);
        Sex[] named = [.. Words(folded).Select(SexOfWord).OfType<Sex>().Distinct()];
        return named.Except([Sex.Both]).ToArray() switch
        {
            [var only] => only,
            []
                when folded.Contains("total population", StringComparison.Ordinal)
                    || folded.Contains("both sexes", StringComparison.Ordinal) => Sex.Both,
            [] when folded.Length < 30 => SexOf(folded) is var whole && folded.Length > 1 ? whole : null,
            _ => null,
        };
    }

    /// <summary>The year or period that a whole cell names.</summary>
    public static Years? YearsOf(string text)
    {
        if (
            int.TryParse(
                text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text,
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out int year
            )
        )
        {
            return new(year, year);
        }

        return Period().Match(Plain(text)) is { Success: true } match && match.Length == text.Length
            ? YearsOf(match)
            : null;
    }

    /// <summary>The one year or period that a title mentions, other than in a date of publication.</summary>
    public static Years? YearsIn(string text) =>
        !Publication().IsMatch(text) && Period().Matches(Plain(text)).Select(YearsOf).Distinct().ToArray() is [var only]
            ? only
            : null;

    /// <summary>Whether a label says more than a sex and years.</summary>
    public static bool SaysMore(string text) =>
        SexOf(text) is null
        && Period().Replace(Fold(text), "") is var rest
        && (rest.Any(char.IsDigit) || Words(rest).Any(word => SexOfWord(word) is null));

    private static Sex? SexOfWord(string word) =>
        word switch
        {
            "female"
            or "females"
            or "women"
            or "woman"
            or "weiblich"
            or "frauen"
            or "femmes"
            or "femme"
            or "feminin"
            or "mujeres"
            or "femmine"
            or "mulheres"
            or "vrouwen"
            or "kvinnor"
            or "kvinner"
            or "女" => Sex.Female,
            "male"
            or "males"
            or "men"
            or "man"
            or "mannlich"
            or "maennlich"
            or "manner"
            or "hommes"
            or "homme"
            or "masculin"
            or "hombres"
            or "varones"
            or "maschi"
            or "homens"
            or "mannen"
            or "menn"
            or "男" => Sex.Male,
            "both" or "persons" or "ensemble" or "ambos" => Sex.Both,
            _ => null,
        };

    private static Years? YearsOf(Match match)
    {
        int first = int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        int last = match.Groups[2].Success ? int.Parse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture) : first;
        if (!(last >= 100))
        {
            last = first + (last - first % 100 + 100) % 100;
        }

        return last >= first ? new(first, last) : null;
    }

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();

    [GeneratedRegex(
        @"(?<![0-9]|[0-9][.,/-]|per[ _])((?:1[5-9]|2[01])[0-9]{2})(?:(?:\s?[-/_]\s?|\s(?:to|bis|a)\s)([0-9]{4}|[0-9]{2}))?(?![0-9]|[.,/-][0-9])"
    )]
    private static partial Regex Period();

    [GeneratedRegex(
        @"\b(?:modified|updated|exported|generated|created|downloaded|accessed|released?|published|report|revision|source|stand|copyright)\b|©",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Publication();
}
