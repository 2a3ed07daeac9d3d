namespace LifeGrpc.Formats;

/// <summary>The roles of a frame's columns as a recipe has them, in place of all that is otherwise worked out.</summary>
/// <param name="numbers">The recipe's column for each of the frame's values.</param>
/// <param name="keys">That for each of its keys.</param>
/// <param name="block">Their block.</param>
internal sealed class StatedRoles(RecipeColumn[] numbers, RecipeColumn[] keys, RecipeBlock block)
{
    /// <summary>The position of the key that names each row's measure, if there is one.</summary>
    public int[] MeasureKeys { get; } = [.. keys.Indexes().Where(key => keys[key].Role == RecipeRoles.MeasureKey)];

    public DateOrder DateOrder => block.DateOrder;

    public PanelPlan Plan(IReadOnlyList<Series> panel)
    {
        Candidate[] candidates = Candidate.Of(panel);
        Sense[] senses = [.. candidates.Select(SenseOf).OfType<Sense>()];
        TablePlan[] tables = [.. senses.GroupBy(sense => numbers[sense.Series.Slot].Table).Select(TableOf)];
        IEnumerable<Candidate> idle = candidates.Except(senses.Select(sense => sense.Candidate));
        return new(candidates, tables, idle.ToDictionary(one => one, _ => "the recipe gives it no role"));
    }

    private Sense? SenseOf(Candidate candidate)
    {
        string role = MeasureKeys is [var key]
            ? keys[key].Values.GetValueOrDefault(candidate.Series.RowLabels[0], "")
            : numbers[candidate.Series.Slot].Role;
        return RecipeRoles.MeasureOf(role) is { } stated
            ? new(candidate, stated.Measure!.Value, stated.Scale ?? 1, Grounds.User) { Named = stated }
            : null;
    }

    private TablePlan TableOf(IGrouping<(Sex Sex, Years? Years, string Label), Sense> members)
    {
        var table = new TablePlan
        {
            Sex = members.Key.Sex == Sex.Unspecified ? null : members.Key.Sex,
            Years = members.Key.Years,
            Label = members.Key.Label.Length > 0 ? members.Key.Label : null,
            AgeShift = block.AddToAges,
            AddsRows = block.AddsRows,
        };
        foreach (Sense member in members)
        {
            if (!table.Has(member.Role))
            {
                table.Members.Add(member);
            }
            else if (
                member.Role is Measure.Deaths or Measure.Exposure
                && member.Series.Strip == table[member.Role]!.Series.Strip
            )
            {
                table.Added.Add(member);
            }
            else
            {
                string message =
                    $"The recipe gives a table a second {member.Role.Symbol()}, in {FileFault.Quote(member.Series.Name)}.";
                table.Refusal ??= new(Reasons.RecipeMismatch, message, member.Line);
            }
        }

        return table;
    }
}
