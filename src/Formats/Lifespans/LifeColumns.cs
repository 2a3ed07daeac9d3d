namespace LifeGrpc.Formats;

/// <summary>What one row of a grid of lifespans is.</summary>
internal enum LifeRow
{
    Life,

    /// <summary>How many died, were censored or were left at one age.</summary>
    Tally,

    /// <summary>How many were at risk, and how many died, at one age.</summary>
    Step,

    /// <summary>The share alive at one age.</summary>
    Point,
}

/// <summary>Where a grid of lifespans has what, by the roles of a recipe.</summary>
internal sealed class LifeColumns((string Role, int Column)[] roles)
{
    public const string Lived = "lifespan";
    public const string Exit = "exit";
    public const string Followup = "followup";

    /// <summary>A date or an age that only the dead have.</summary>
    public const string Death = "death";

    /// <summary>When it was last seen alive.</summary>
    public const string AliveAt = "alive_at";
    public const string Event = "event";
    public const string Entry = "entry";

    /// <summary>The age on the date of entry.</summary>
    public const string EntryAge = "entry_age";
    public const string Birth = "birth";
    public const string Weight = "weight";
    public const string Amount = "amount";

    /// <summary>What tells that several rows are of one life.</summary>
    public const string Id = "id";
    public const string Key = "key";
    public const string Deaths = "deaths";
    public const string Withdrawals = "withdrawals";
    public const string AtRisk = "at_risk";
    public const string Survival = "lx";

    /// <summary>In a tally, those alive before each row's deaths and losses.</summary>
    public const string AliveBefore = "alive_before";

    /// <summary>In a tally, those still alive after each row's deaths and losses.</summary>
    public const string LeftAlive = "left_alive";

    /// <summary>In a tally, those whom a cage started with.</summary>
    public const string Initial = "initial";

    /// <summary>In a tally of fresh samples, how many were looked at. Its dead died at any time before.</summary>
    public const string Sample = "sample";

    /// <summary>Those who join at a step, whom lifelines counts as at risk though they cannot die at it.</summary>
    public const string Entrants = "entrants";

    /// <summary>Those that can say when a life ended, in the order in which they are preferred.</summary>
    public static readonly string[] EndRoles = [Lived, Exit, Followup, Death, AliveAt];
    public static readonly string[] Roles = [.. EndRoles, Event, Entry, EntryAge, Weight, Amount, Birth, Id];
    public static readonly string[] Counts =
    [
        Deaths,
        Withdrawals,
        LeftAlive,
        AliveBefore,
        Initial,
        Sample,
        AtRisk,
        Entrants,
        Survival,
    ];

    // With no date of entry beside it, an age at entry is the entry.
    private readonly Dictionary<string, int?> _first = roles
        .DistinctBy(one => one.Role)
        .ToDictionary(
            one => one.Role == EntryAge && roles.All(other => other.Role != Entry) ? Entry : one.Role,
            one => (int?)one.Column
        );

    public string EndRole { get; } = EndRoles.First(role => roles.Any(one => one.Role == role));

    /// <summary>The columns that say when a life ended; a row fills any of them.</summary>
    public int[] Ends => field ??= All(EndRole);
    public int[] Keys => field ??= All(Key);

    /// <summary>Whether nothing says how old a life is on a date, so that dates can only count from its entry.</summary>
    public bool CountsFromEntry => (this[Birth] ?? this[EntryAge]) is null;

    public LifeRow Kind =>
        (this[Survival], this[AtRisk], this[Deaths] ?? this[LeftAlive]) switch
        {
            (not null, _, _) => LifeRow.Point,
            (_, not null, _) => LifeRow.Step,
            (_, _, not null) => LifeRow.Tally,
            _ => LifeRow.Life,
        };

    public int? this[string role] => _first.GetValueOrDefault(role);

    /// <summary>Leaves out the roles that no column has.</summary>
    public static LifeColumns Of(params IEnumerable<(string Role, SampledColumn? Column)> roles) =>
        new([.. roles.Where(one => one.Column is not null).Select(one => (one.Role, one.Column!.Index))]);

    public LifeColumns With(string role, IEnumerable<SampledColumn> columns) =>
        new([.. roles, .. columns.Select(column => (role, column.Index))]);

    public string? RoleOf(int column) => Array.Find(roles, one => one.Column == column).Role;

    public int[] All(string role) => [.. roles.Where(one => one.Role == role).Select(one => one.Column)];
}
