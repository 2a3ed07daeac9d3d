namespace LifeGrpc.Formats;

/// <summary>What one row of a grid of lifespans is.</summary>
internal enum LifespanRow
{
    Life,

    /// <summary>How many died, and how many were censored, at one age.</summary>
    Tally,

    /// <summary>How many were at risk, and how many died, at one age.</summary>
    Step,

    /// <summary>The share alive at one age.</summary>
    Point,
}

/// <summary>Where a grid of lifespans has what.</summary>
/// <param name="Kind">What a row is.</param>
/// <param name="Ends">The columns that say when a life ended; a row fills any of them.</param>
internal sealed record LifespanColumns(LifespanRow Kind, int[] Ends)
{
    public static readonly string[] Roles = ["lifespan", "event", "entry", "weight", "followup", "birth", "exit"];

    /// <summary>Lifespan, followup or exit; or age, in a tally.</summary>
    public string EndRole { get; init; } = "lifespan";

    public int? Event { get; init; }

    public int? Entry { get; init; }

    public int? Birth { get; init; }

    public int? Weight { get; init; }

    public int? Deaths { get; init; }

    public int? Withdrawals { get; init; }

    public int? AtRisk { get; init; }

    /// <summary>In a tally, those still alive after each row's deaths and losses.</summary>
    public int? Left { get; init; }

    /// <summary>Those who join at a step, whom lifelines counts as at risk though they cannot die at it.</summary>
    public int? Entrants { get; init; }

    public int? Survival { get; init; }

    public int[] Keys { get; init; } = [];

    public string? RoleOf(int column) =>
        column switch
        {
            _ when Ends.Contains(column) => EndRole,
            _ when column == Event => "event",
            _ when column == Entry => "entry",
            _ when column == Birth => "birth",
            _ when column == Weight => "weight",
            _ when column == Deaths => "deaths",
            _ when column == Withdrawals => "withdrawals",
            _ when column == AtRisk => "at risk",
            _ when column == Left => "left alive",
            _ when column == Entrants => "entrants",
            _ when column == Survival => "lx",
            _ => Keys.Contains(column) ? "key" : null,
        };
}
