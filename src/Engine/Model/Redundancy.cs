namespace LifeGrpc.Engine;

/// <summary>Rounded probabilities such as 1q0, 4q1 and 5q0 cannot all be met, though they agree.</summary>
internal static class Redundancy
{
    /// <summary>The hazards, less each that finer ones imply to within the rounding of them all.</summary>
    public static IEnumerable<Measurement> Remove(Measurement[] hazards)
    {
        List<Measurement> kept = [];
        foreach (Measurement hazard in hazards.OrderBy(one => one.Rounding))
        {
            if (hazard.Rounding == 0 || !IsImplied(hazard, kept))
            {
                kept.Add(hazard);
            }
        }

        return kept;
    }

    private static bool IsImplied(Measurement hazard, List<Measurement> others)
    {
        // The cumulative hazard from the first age to each that the others link it with.
        Dictionary<int, (double Value, double Rounding)> reached = new() { [hazard.From] = (0, hazard.Rounding) };
        while (others.Find(other => reached.ContainsKey(other.From) != reached.ContainsKey(other.To)) is { } link)
        {
            (int known, int next, int sign) = reached.ContainsKey(link.From)
                ? (link.From, link.To, 1)
                : (link.To, link.From, -1);
            reached[next] = (reached[known].Value + sign * link.Value, reached[known].Rounding + link.Rounding);
        }

        return reached.TryGetValue(hazard.To, out var implied)
            && Math.Abs(implied.Value - hazard.Value) <= implied.Rounding;
    }
}
