namespace LifeGrpc.Formats;

/// <summary>Gives roles to series that nothing names, by the tables that they would make.</summary>
/// <param name="judge">Tries the readings.</param>
/// <param name="mapping">The user's own word.</param>
/// <param name="sensesOf">The readings that a series' shape suggests.</param>
internal sealed class ShapeRoles(Judge judge, ColumnMapping mapping, Func<Candidate, Judge, Sense[]> sensesOf)
{
    private readonly List<Sense> _taken = [];

    /// <summary>Columns that differ only in sex or year are one measure, so the fullest speaks for all.</summary>
    public void Apply(IEnumerable<Candidate> unnamed)
    {
        Candidate[] all = [.. unnamed];
        Apply(all, sensesOf);

        // An insurer's grid has a column for each kind of member, and some kinds die less than any nation.
        if (_taken.Exists(sense => sense.Role.HasScale()))
        {
            Apply(all.Where(candidate => candidate is { IsOpen: true, IsOneOfGrid: true }), LikeThoseTaken);
        }
    }

    private static (string Stem, int Position) MeasureOf(Candidate candidate) =>
        (candidate.Stem, candidate.IsOneOfGrid ? -1 : candidate.Position);

    /// <summary>Survivors come first, since nothing else falls from a round number as they do.</summary>
    private static double Rank(Sense sense) => sense.Role == Measure.Survivors ? -1 : sense.Misfit!.Value;

    private static void Take(Candidate candidate, Sense[] senses)
    {
        Sense best = senses[0];
        bool falls = best.Role == Measure.Survivors;
        candidate.Take(
            best.Role,
            Grounds.Shape,
            Shapes.LookLikeSurvivors(candidate.Values)
                ? "it falls from a round number"
                : "it changes with age as human mortality does"
        );
        candidate.Scale = best.Scale;

        if (!Shapes.IsLikely(candidate, best))
        {
            string name = FileFault.Quote(candidate.Series.Name);
            FormattableString message =
                $"Nothing names {name}. It was read as {best}, though that gives unusual mortality for humans.";
            candidate.Warning = new(Reasons.MeasureAssumed, message) { Gravity = Gravity.Warning };
        }

        if (!falls && Judge.Contenders(senses) is [_, _, ..] close)
        {
            string readings = string.Join(" or ", close.Select(sense => $"{sense}"));
            candidate.Refusal = new(
                Reasons.AmbiguousColumns,
                $"Nothing names {FileFault.Quote(candidate.Series.Name)}, and it may be {readings}.",
                candidate.Line
            )
            {
                Remedies = candidate.RemediesFor(close),
            };
        }
    }

    private void Apply(IEnumerable<Candidate> unnamed, Func<Candidate, Judge, Sense[]> suggest)
    {
        Guess[] guesses =
        [
            .. unnamed
                .GroupBy(MeasureOf)
                .Select(alike => GuessOf(alike, suggest))
                .Where(guess => guess.Senses.Length > 0)
                .OrderBy(guess => Rank(guess.Senses[0])),
        ];
        foreach ((Candidate fullest, Sense[] senses, Candidate[] alike) in guesses)
        {
            if (_taken.Exists(table => Derivation.IsOtherForm(fullest, senses[0], table.Hazards!, judge)))
            {
                Array.ForEach(alike, one => one.SetAside("it follows from another column"));
                continue;
            }

            Take(fullest, senses);
            _taken.Add(senses[0]);
            Array.ForEach(alike, one => one.ReadLike(fullest));
        }
    }

    private Sense[] LikeThoseTaken(Candidate candidate, Judge of) =>
        Array.FindAll(Shapes.SensesOf(candidate, of), sense =>
            sense.Role.HasScale() && _taken.Exists(other => (other.Role, other.Scale) == (sense.Role, sense.Scale))
        );

    private Guess GuessOf(IEnumerable<Candidate> alike, Func<Candidate, Judge, Sense[]> suggest)
    {
        Candidate fullest = alike.MaxBy(one => one.Present.Count(value => value > 0))!;
        bool IsAllowed(Sense sense) => !mapping.Names(sense.Role);
        bool HasStatedScale(Sense sense) => sense.Scale == fullest.Scale;

        Sense[] senses = Array.FindAll(suggest(fullest, judge), IsAllowed);
        return new(fullest, senses.Any(HasStatedScale) ? Array.FindAll(senses, HasStatedScale) : senses, [.. alike]);
    }

    private sealed record Guess(Candidate Fullest, Sense[] Senses, Candidate[] Alike);
}
