namespace LifeGrpc.Formats;

/// <summary>Tells whether a series says again what a table says, so that leaving it out loses nothing.</summary>
internal static class Derivation
{
    private static readonly Measure[] Rates =
    [
        Measure.DeathProbability,
        Measure.DeathRate,
        Measure.SurvivalProbability,
    ];

    public static bool Follows(Candidate candidate, IntervalHazards table, Judge judge) =>
        FormsOf(candidate, judge).Any(form => form?.AgreesWith(table) == true);

    /// <summary>Two columns of one measure may be alike and still be two populations', so they do not count.</summary>
    public static bool IsOtherForm(Candidate candidate, Sense sense, IntervalHazards table, Judge judge) =>
        sense.Hazards!.AgreesWith(table) != true && Follows(candidate, table, judge);

    private static IEnumerable<IntervalHazards?> FormsOf(Candidate candidate, Judge judge)
    {
        (double[] values, double rounding) = (candidate.Values, candidate.Rounding);
        yield return judge.HazardsOf(values, rounding, Measure.Survivors, 1);
        foreach (double scale in Judge.ScalesOf(values))
        {
            // The share who have died so far.
            double[] alive = Array.ConvertAll(values, value => scale - value);
            yield return judge.HazardsOf(alive, rounding, Measure.Survivors, 1);
            foreach (Measure role in Rates)
            {
                yield return judge.HazardsOf(values, rounding, role, scale);
            }
        }
    }
}
