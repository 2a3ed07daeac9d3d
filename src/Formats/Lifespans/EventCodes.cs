using System.Globalization;

namespace LifeGrpc.Formats;

/// <summary>Reads the event of each life by the whole set of its values.</summary>
/// <param name="header">What stands over the values, which may say that they mark censoring.</param>
/// <param name="dead">The values that the user says mean death.</param>
internal sealed class EventCodes(string header, IReadOnlyList<string> dead)
{
    // A study of lifespans seldom ends before one in twenty has died, and fewer lives than that cannot show it.
    private const double MostCensored = 0.95;
    private const int FewestLives = 20;
    private const int MostListed = 1000;

    private readonly HashSet<string> _dead = [.. dead.Select(CodeOf)];
    private readonly bool _numbersReasons = Vocabulary.Is(header, Meaning.Censoring);
    private readonly Dictionary<string, Value> _values = [];
    private readonly Dictionary<string, bool?> _deaths = [];

    public bool MarksCensoring { get; } =
        dead.Count == 0 && (Vocabulary.Is(header, Meaning.Censoring) || SaysAlive(header));

    /// <summary>R's survival package takes 1 and 2 for censored and dead.</summary>
    public bool AreOneAndTwo => _dead.Count == 0 && !MarksCensoring && Codes.ToArray() is ["1", "2"];

    /// <summary>Whether 1 is a death and 0 censored, which goes without saying.</summary>
    public bool AreZeroAndOne => _dead.Count == 0 && !MarksCensoring && Codes.All(code => code is "0" or "1");

    /// <summary>The values that were said to mean death, and that no life has.</summary>
    public IEnumerable<string> Unmet => _dead.Except(Codes);

    /// <summary>Once all values are added, those that are read as deaths.</summary>
    public string[] DeadCodes => [.. Codes.Where(code => IsDeath(code) == true)];

    private IEnumerable<string> Codes =>
        _values.Values.Select(value => value.Code).Distinct().Order(StringComparer.Ordinal);

    public static bool IsUsual(string text) =>
        CodeOf(text) is "0" or "1" or "2" || (Fate(text) ?? Answer(text)) is not null;

    /// <summary>Whether it is a whole word such as "died" or "lost". A single letter may as well name a group.</summary>
    public static bool NamesFate(string text) => text.Length > 1 && Fate(text) is not null;

    /// <summary>Adds a value to the set, and gives the one copy of its code that all lives share.</summary>
    public string Add(string text, double lives)
    {
        if (!_values.TryGetValue(text, out Value? value))
        {
            value = new(CodeOf(text));
            _values.Add(text, value);
        }

        value.Lives += lives;
        return value.Code;
    }

    /// <summary>Once all values are added; null if the code cannot be told.</summary>
    public bool? IsDeath(string code)
    {
        if (!_deaths.TryGetValue(code, out bool? isDeath))
        {
            isDeath = Decide(code);
            _deaths.Add(code, isDeath);
        }

        return isDeath;
    }

    /// <summary>The code that censors nearly all the lives, if no word says that it should; else null.</summary>
    /// <param name="isCalledEvent">Whether the user called the column the event, which suggests that 1 is a death.</param>
    public string? MayBeReversed(bool isCalledEvent)
    {
        if (_dead.Count > 0 || Vocabulary.Is(header, Meaning.Dead))
        {
            return null;
        }

        Dictionary<string, double> weights = new(
            _values.Values.AggregateBy(value => value.Code, 0.0, (sum, value) => sum + value.Lives)
        );

        double all = weights.Values.Sum();
        if (all < FewestLives)
        {
            return null;
        }

        (string commonest, double most) = weights.MaxBy(one => one.Value);
        // Laboratories write 1 under "censor" for the dead as often as for the censored.
        bool isUsedBothWays = MarksCensoring && (isCalledEvent || Vocabulary.Is(header, Meaning.EitherFate));
        bool censorsNearlyAll = IsDeath(commonest) == false && most >= (isUsedBothWays ? 0.5 : MostCensored) * all;
        return censorsNearlyAll && Fate(commonest) is null ? commonest : null;
    }

    /// <summary>Each value as "dead" or "alive", or a question mark where that cannot be told.</summary>
    public Dictionary<string, string> Fates() =>
        _values
            .Take(MostListed)
            .ToDictionary(
                value => value.Key,
                value =>
                    IsDeath(value.Value.Code) switch
                    {
                        true => "dead",
                        false => "alive",
                        null => $"{RecipeRoles.Doubt}",
                    }
            );

    public string Describe()
    {
        string Of(bool isDeath) => HeadedGrid.List(Codes.Where(code => IsDeath(code) == isDeath));
        string meaning = (Of(true), Of(false)) switch
        {
            ("", "") => "no value is known as a death or as censored",
            (var dead, "") => $"{dead} was read as a death",
            ("", var alive) => $"{alive} was read as censored",
            var (dead, alive) => $"{dead} was read as a death and {alive} as censored",
        };
        return $"Under {FileFault.Quote(header)}, {meaning}.";
    }

    public FileFault Unknown(string code, long line) =>
        new(
            Reasons.BadNumber,
            $"The event is {FileFault.Quote(code)}, which is not known as a death or as censored. Its values are {HeadedGrid.List(Codes)}.",
            line,
            [new("dead", "VALUE")]
        );

    private static bool SaysAlive(string text) =>
        (Vocabulary.Mentions(text, Meaning.Living) || Vocabulary.Is(text, Meaning.Alive))
        && !Vocabulary.Mentions(text, Meaning.Dead);

    private static string CodeOf(string text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double number)
            ? number.ToString(CultureInfo.InvariantCulture)
            : text.Trim().ToLowerInvariant();

    private static bool? Fate(string text) =>
        text switch
        {
            [>= '0' and <= '9', ':', .. var word] => Fate(word),
            _ when text.Any(char.IsDigit) => null,
            _ when Vocabulary.Is(text, Meaning.Dead) || Vocabulary.Is(text, Meaning.DeadCode) => true,
            _ when Vocabulary.Is(text, Meaning.Alive) || Vocabulary.Is(text, Meaning.AliveCode) => false,
            _ => null,
        };

    private static bool? Answer(string text) =>
        text switch
        {
            "1" => true,
            "0" => false,
            _ when text.Any(char.IsDigit) => null,
            _ when Vocabulary.Is(text, Meaning.Yes) => true,
            _ when Vocabulary.Is(text, Meaning.No) => false,
            _ => null,
        };

    private bool? Decide(string code)
    {
        if (_dead.Count > 0)
        {
            return _dead.Contains(code);
        }

        if (AreOneAndTwo)
        {
            return code == "2";
        }

        if (!MarksCensoring)
        {
            return Fate(code) ?? Answer(code);
        }

        // CDISC's CNSR is 0 for the event, and numbers the reasons for censoring from 1.
        bool isReason = code != "0" && code.All(char.IsAsciiDigit) && _values.Values.Any(value => value.Code == "0");
        return isReason && _numbersReasons ? false : Fate(code) ?? !Answer(code);
    }

    private sealed record Value(string Code)
    {
        public double Lives { get; set; }
    }
}
