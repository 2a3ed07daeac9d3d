using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>What a column that is not a measure does.</summary>
internal enum Role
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

/// <summary>The names that publishers give their columns.</summary>
internal static partial class Vocabulary
{
    // The first match wins, so the more particular phrases come first.
    private static readonly (Measure? Measure, string[] Phrases)[] Phrases =
    [
        (
            null,
            [
                "probability of surviv",
                "survival probab",
                "survival ratio",
                "survivor ratio",
                "survival rate",
                "probsurv",
                "uberlebenswahr",
                "ueberlebenswahr",
                "probabilite de survie",
                "probabilita prospettiv",
                "fecund",
                "fertil",
                "infant death",
                "healthy",
            ]
        ),
        (
            Measure.Expectancy,
            [
                "expectan",
                "expectation",
                "lifexp",
                "life exp",
                "lebenserwartung",
                "esperance",
                "esperanza",
                "esperanca",
                "speranza",
                "levensverwachting",
                "平均余命",
            ]
        ),
        (
            Measure.PersonYearsAbove,
            [
                "above age",
                "totpylived",
                "insgesamt noch",
                "total number of person",
                "total person",
                "cumulative number of life",
                "tiempo por vivir",
            ]
        ),
        (Measure.YearsLivedByDying, ["average number of years lived", "promedio de anos vividos", "fraction of last"]),
        (
            Measure.PersonYears,
            [
                "years lived",
                "pylived",
                "durchlebte",
                "anni vissuti",
                "stationary population",
                "poblacion estacionaria",
                "annees vecues",
            ]
        ),
        (
            Measure.DeathProbability,
            [
                "probability of d",
                "probabilities of d",
                "death probab",
                "mortality probab",
                "probdeath",
                "prob of d",
                "proportion dying",
                "rate per alive",
                "sterbewahrsch",
                "quotient",
                "probabilite de deces",
                "riesgo de muerte",
                "probabilidad de m",
                "probabilita di morte",
                "probabilidade de m",
                "sterftekans",
                "死亡率",
            ]
        ),
        (
            Measure.DeathRate,
            [
                "death rate",
                "deathrate",
                "mortality rate",
                "central rate",
                "sterberate",
                "taux de mortalite",
                "tasa de mortalidad",
            ]
        ),
        (Measure.TableDeaths, ["number dying", "numberdying", "people dying", "gestorbene", "defunciones teoricas"]),
        (
            Measure.Survivors,
            [
                "surviv",
                "number of lives",
                "number alive",
                "left alive",
                "number living",
                "uberlebende",
                "ueberlebende",
                "superviv",
                "sopravviv",
                "sobreviv",
                "levenden",
                "生存数",
            ]
        ),
        (Measure.Exposure, ["exposure", "at risk"]),
        (Measure.Deaths, ["death", "deces", "sterbefalle"]),
    ];

    private static readonly string[] Uncertainty =
    [
        "margin",
        "error",
        "errors",
        "se",
        "sd",
        "ci",
        "lower",
        "upper",
        "variance",
        "flag",
        "flags",
        "status",
        "footnote",
        "footnotes",
        "note",
        "notes",
        "comments",
    ];

    /// <summary>The letter of a symbol such as lx, l(x), nqx, qxn or "Überlebende [l(x)]", in its own case.</summary>
    public static char? SymbolOf(string header) =>
        header is "l" or "L" or "q" or "e" or "d" ? header[0]
        : header is ['l' or 'q' or 'm' or 'e', '.' or '_', _, ..]
        && !Labels.SaysMore(header[2..])
        && header[2..].Any(char.IsLetterOrDigit)
            ? header[0]
        : header.Length < 200
        && Symbol().Match(Labels.Plain(header)) is { Success: true } match
        && !IsUncertainty(header)
            ? match.Groups[1].Value.Replace('I', 'l')[0]
        : null;

    /// <summary>What is left of a header without its symbol, such as the 1935 of lx_1935.</summary>
    public static string WithoutSymbol(string header) =>
        Symbol().Replace(Labels.Plain(header), " ").Trim(' ', '_', '.', '-', '[', ']', '(', ')');

    /// <summary>
    /// A header's measure by its symbol, or else its words. The case of L, D and E is settled later, with the data.
    /// </summary>
    public static Measure? MeasureOf(string header) =>
        SymbolOf(header) switch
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

    public static Measure? PhraseOf(string header)
    {
        string words = header.Length < 200 ? string.Join(' ', WordsOf(header)) : "";
        return words.Length == 0 || IsUncertainty(header)
            ? null
            : Phrases
                .FirstOrDefault(entry => entry.Phrases.Any(phrase => words.Contains(phrase, StringComparison.Ordinal)))
                .Measure;
    }

    public static Role? RoleOf(string header)
    {
        string[] words = header.Length < 80 ? WordsOf(header) : [];
        bool age = words.Any(word =>
            word
                is "age"
                    or "ages"
                    or "agegroup"
                    or "agegrp"
                    or "alter"
                    or "altersjahr"
                    or "altersjahre"
                    or "edad"
                    or "eta"
                    or "idade"
                    or "leeftijd"
                    or "alder"
                    or "wiek"
                    or "年齢"
        );
        return string.Join(' ', words) switch
        {
            _ when IsUncertainty(header) => Role.Ignored,
            "ageint" or "n" or "width" or "interval" or "open interval" or "rownames" => Role.Ignored,
            _ when age => words.Any(word => word is "int" or "span" or "width" or "end" or "length" or "id" or "max")
            || words[^1] == "to"
                ? Role.Ignored
                : Role.Age,
            "x" or "x to x n" or "x to x" or "x years" => Role.Age,
            "year" when header.EndsWith('2') => Role.LastYear,
            "year"
            or "years"
            or "period"
            or "time"
            or "time period"
            or "ref date"
            or "cohort"
            or "birth year"
            or "year of birth"
            or "calendar year"
            or "jahr"
            or "annee"
            or "ano"
            or "anno"
            or "periodo" => Role.Year,
            "sex" or "gender" or "geschlecht" or "sexe" or "sexo" or "sesso" => Role.Sex,
            "population"
            or "pop"
            or "pop name"
            or "popname"
            or "country"
            or "country name"
            or "country code"
            or "location"
            or "geo"
            or "entity"
            or "land"
            or "pays" => Role.Population,
            "value" or "obs value" or "fact value numeric" or "factvaluenumeric" or "numeric" or "valeur" or "wert" =>
                Role.Value,
            "species" => Role.Key,
            _ => null,
        };
    }

    /// <summary>The 1,000 of "per 1,000", "1000qx" or "‰".</summary>
    public static double? ScaleOf(string header)
    {
        string text = Labels.Fold(header);
        return Scale().Match(text) is { Success: true } match
                ? double.Parse(
                    string.Concat(match.Groups[1].Value.Where(char.IsAsciiDigit)),
                    CultureInfo.InvariantCulture
                )
            : text.Contains('‰')
            || text.Contains("mille", StringComparison.Ordinal)
            || text.Contains("thousand", StringComparison.Ordinal)
                ? 1000
            : text.Contains('%') || text.Contains("percent", StringComparison.Ordinal) ? 100
            : null;
    }

    public static string[] WordsOf(string header) => Labels.Words(Labels.Fold(CamelHump().Replace(header, " ")));

    private static bool IsUncertainty(string header) =>
        header.Contains("m.e.", StringComparison.OrdinalIgnoreCase)
        || Labels.Words(Labels.Fold(header)).Any(Uncertainty.Contains);

    [GeneratedRegex(
        @"(?<![\p{L}])[nN]?_?([mMqQaAlLIdDtTeEsSnNpP])[°o0]?(?:_?[xX][nN]?|\s?\(\s?[xX](?:\s?,\s?(?:n|x\s?\+\s?[1n]))?\s?\))(?![\p{L}])"
    )]
    private static partial Regex Symbol();

    [GeneratedRegex(@"(?<![0-9])(10{0,2}[ ,.\u00A0]?000|100)(?![0-9])")]
    private static partial Regex Scale();

    [GeneratedRegex(@"(?<=\p{Ll}{2})(?=\p{Lu})")]
    private static partial Regex CamelHump();
}
