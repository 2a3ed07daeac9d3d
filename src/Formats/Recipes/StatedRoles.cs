namespace LifeGrpc.Formats;

/// <summary>The roles of a frame's columns as a recipe has them, in place of all that is otherwise worked out.</summary>
/// <param name="numbers">The recipe's column for each of the frame's values.</param>
/// <param name="keys">That for each of its keys.</param>
/// <param name="addToAges">Years to add to every age.</param>
internal sealed class StatedRoles(RecipeColumn[] numbers, RecipeColumn[] keys, int addToAges)
{
    /// <summary>The position of the key that names each row's measure, if there is one.</summary>
    public int[] MeasureKeys { get; } =
    [.. Enumerable.Range(0, keys.Length).Where(key => keys[key].Role == RecipeRoles.MeasureKey)];

    public PanelPlan Plan(IReadOnlyList<Series> panel)
    {
        Candidate[] candidates = Candidate.Of(panel);
        Array.ForEach(candidates, GiveRole);
        TablePlan[] tables =
        [
            .. candidates
                .Where(candidate => candidate.Role is not null)
                .GroupBy(candidate => numbers[candidate.Series.Slot].Table)
                .Select(TableOf),
        ];
        return new(
            candidates,
            Array.FindAll(tables, table => table.MakesTable),
            new(candidates[0].Ages, mayBeHuman: false)
        )
        {
            LoneCounts = Array.FindAll(tables, table =>
                !table.MakesTable && (table.Has(Measure.Deaths) || table.Has(Measure.Exposure))
            ),
        };
    }

    private void GiveRole(Candidate candidate)
    {
        string role = MeasureKeys is [var key]
            ? keys[key].Values.GetValueOrDefault(candidate.Series.RowLabels[0], "")
            : numbers[candidate.Series.Slot].Role;
        if (RecipeRoles.MeasureOf(role) is not { } stated)
        {
            candidate.SetAside("the recipe gives it no role");
            return;
        }

        candidate.TakeAsNamed(stated, stated.Scale);
    }

    private TablePlan TableOf(IGrouping<(Sex Sex, Years? Years, string Label), Candidate> members)
    {
        var table = new TablePlan
        {
            Sex = members.Key.Sex == Sex.Unspecified ? null : members.Key.Sex,
            Years = members.Key.Years,
            Label = members.Key.Label.Length > 0 ? members.Key.Label : null,
            AgeShift = addToAges,
        };
        foreach (Candidate member in members)
        {
            if (!table.Has(member.Role!.Value))
            {
                table.Members.Add(member);
            }
            else if (member.Role == Measure.Exposure && member.Series.Strip == table[Measure.Exposure]!.Series.Strip)
            {
                table.MoreExposure = member;
            }
            else
            {
                string message =
                    $"The recipe gives a table a second {member.Role.Value.Symbol()}, in {FileFault.Quote(member.Series.Name)}.";
                table.Refusal ??= new(Reasons.RecipeMismatch, message, member.Line);
            }
        }

        return table;
    }
}
