namespace LifeGrpc.Formats;

/// <summary>The column mappings that would make a believable table of what was not read, the best first.</summary>
internal sealed class Offers(Propose propose, Judge judge)
{
    public const int Most = 4;

    // Each try fits the model, and a refusal should come at once.
    private const int MostTried = 12;

    /// <summary>For a panel that gave no table.</summary>
    public Remedy[] For(PanelPlan plan)
    {
        IEnumerable<Candidate> unnamed = plan.Candidates.Where(one =>
            one.Words.Names is null && plan.IsOpen(one) && one.Present.Length > 1 && !Shapes.AreFlags(one.Present)
        );
        IEnumerable<Sense> lone = Best(
            unnamed.DistinctBy(one => one.Fullest).Take(MostTried).SelectMany(propose.Bases)
        );
        IEnumerable<Remedy> pairs = propose.UnnamedCounts().Select(pair => pair.Remedy);
        return [.. pairs.Concat(lone.Select(sense => sense.Remedy)).Distinct().Take(Most)];
    }

    /// <summary>For a series beside tables; none if it only says again what one of them says.</summary>
    public Remedy[] For(Candidate unused, PanelPlan plan)
    {
        bool Repeats(TablePlan table) =>
            table.CouldTake(unused)
            && table.HazardsOf(table.Bases.FirstOrDefault()) is { } hazards
            && Shapes.Follows(unused, hazards);

        bool mayMatter =
            plan.IsOpen(unused) && unused.Present.Length > 0 && !Vocabulary.Mentions(unused.Series.Name, Meaning.Bound);
        Sense[] senses = !mayMatter
            ? []
            : [.. Best(propose.ByShape(unused).Where(sense => sense.Grounds == Grounds.Shape))];
        return senses.Length == 0 || plan.Tables.Any(Repeats)
            ? []
            : [.. senses.Take(Most).Select(sense => sense.Remedy)];
    }

    private IEnumerable<Sense> Best(IEnumerable<Sense> senses) =>
        senses.Where(IsBelievable).OrderByDescending(sense => Score.Numbers(sense, judge));

    /// <summary>With no pattern to go by, it must end as a table does: with nobody alive, or in a certain death.</summary>
    private bool IsBelievable(Sense sense)
    {
        double[] values = sense.Candidate.Present;
        bool endsLife = sense.Role == Measure.Survivors ? values[^1] == 0 : Shapes.EndsInCertainty(values, sense.Scale);
        return judge.Of(sense).IsSound || (judge.Of(sense).IsBelievable && endsLife && sense.Role != Measure.DeathRate);
    }
}
