namespace LifeGrpc.Formats;

/// <summary>Makes steps of points that were read off a drawn survival curve.</summary>
internal static class SurvivalPoints
{
    private const double Jitter = 0.02; // The thickness of a printed line, as a share of the axis.
    private const double Half = 0.5;

    /// <summary>1 for shares and 100 for percentages, by the highest point; null if it is neither.</summary>
    public static double? ScaleOf(double highest) =>
        highest switch
        {
            > Half and <= 1 + Jitter => 1,
            > 100 * Half and <= 100 * (1 + Jitter) => 100,
            _ => null,
        };

    /// <summary>The numbers at risk are shares, not counts. A rise within the jitter is level.</summary>
    /// <exception cref="FileFault">The points are not of a survival curve.</exception>
    public static RiskSet[] Steps(IReadOnlyList<(double Age, double Alive, long Line)> points)
    {
        double scale = ScaleOf(points.Max(point => point.Alive))
            ?? throw new FileFault(Reasons.ScaleUnknown, "A survival curve must start near 1 or 100.", points[0].Line);
        List<RiskSet> steps = [];
        double alive = 1;
        foreach (var corner in points.GroupBy(point => point.Age).OrderBy(group => group.Key))
        {
            (_, double lowest, long line) = corner.MinBy(point => point.Alive);
            double share = lowest / scale;
            if (share > alive + Jitter || share < -Jitter)
            {
                throw new FileFault(Reasons.ValueOutOfRange, "Survival rises here, or is below zero.", line);
            }

            double next = Math.Clamp(share, 0, alive);
            steps.Add(new(corner.Key, alive, alive - next));
            alive = next;
        }

        return [.. steps];
    }
}
