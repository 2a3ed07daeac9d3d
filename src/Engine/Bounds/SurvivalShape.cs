namespace LifeGrpc.Engine;

/// <summary>What is known of a survival curve besides its numbers.</summary>
public sealed record SurvivalShape
{
    /// <summary>The age that nobody lives past; by default there is none.</summary>
    public double? MaxAge { get; init; }

    /// <summary>Ranges of age over which survival falls ever faster, so that it stays above its chords.</summary>
    public IReadOnlyList<Interval> Concave { get; init; } = [];

    /// <summary>Ranges of age over which survival falls ever more slowly, so that it stays below its chords.</summary>
    public IReadOnlyList<Interval> Convex { get; init; } = [];

    internal void Validate()
    {
        ColumnRules.RequireMaxAge(MaxAge);
        foreach (Interval ages in Concave.Concat(Convex))
        {
            ColumnRules.RequireRising([ages.Lower, ages.Upper]);
        }
    }

    /// <summary>The least and most of an interval that those who die in it live on average, as shares of its width.</summary>
    internal Interval ShareLivedByDying(double from, double to)
    {
        bool Spans(Interval ages) => ages.Lower <= from && to <= ages.Upper;
        return new(Concave.Any(Spans) ? 0.5 : 0, Convex.Any(Spans) ? 0.5 : 1);
    }
}
