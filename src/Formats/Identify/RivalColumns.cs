namespace LifeGrpc.Formats;

/// <summary>Where two columns of a table give different tables, the user's own wins, or else the sound one.</summary>
/// <param name="table">The table.</param>
/// <param name="judge">Tries each.</param>
/// <param name="idle">Takes the losers, each with the reason.</param>
internal sealed class RivalColumns(TablePlan table, Judge judge, Dictionary<Candidate, string> idle)
{
    public void Settle()
    {
        if (table.Refusal is not null)
        {
            return;
        }
        while (
            table.Bases.ToArray() is [var lead, .. var others]
            && Array.Find(others, other => Differ(lead, other)) is { } rival
        )
        {
            if (LoserOf(lead, rival) is not { } loser)
            {
                WarnUnlessChecked(lead, rival);
                return;
            }

            LeaveOut(loser, loser == lead ? rival : lead);
        }
    }

    private static string NameOf(Sense basis) =>
        basis.Candidate.Quoted + (basis.Role == Measure.Deaths ? " over the exposure" : "");

    private bool IsNamed(Sense basis) =>
        basis.IsNamed || (basis.Role == Measure.Deaths && table[Measure.Exposure]!.IsNamed);

    private bool Differ(Sense lead, Sense other)
    {
        if (table.HazardsOf(lead) is not { } one || table.HazardsOf(other) is not { } another)
        {
            return false;
        }

        // A published table is often smoothed, so it need only be near its counts.
        bool hasCounts = lead.Role == Measure.Deaths || other.Role == Measure.Deaths;
        bool isOverruled = IsNamed(other) && !IsNamed(lead) && !hasCounts;
        return one.IsFarFrom(another) || (isOverruled && one.AgreesWith(another) == false);
    }

    private Sense? LoserOf(Sense lead, Sense rival)
    {
        if (IsNamed(lead) || IsNamed(rival))
        {
            return IsNamed(lead) ? null : lead;
        }

        return (judge.Of(table.HazardsOf(lead)), judge.Of(table.HazardsOf(rival))) switch
        {
            ({ IsImpossible: true }, { IsSound: true }) => lead,
            ({ IsSound: true }, { IsImpossible: true }) => rival,
            _ => null,
        };
    }

    private void LeaveOut(Sense loser, Sense winner)
    {
        FormattableString message = $"{NameOf(loser)} gives another table than {NameOf(winner)}, and was left out.";
        table.Assumed.Add(new(Reasons.ColumnsDisagree, message, loser.Line));

        // What is worked out from survivors is as doubtful as they are. No printed ex may stand in for the user's own column.
        Measure[] along = loser.Role switch
        {
            Measure.Survivors => Measures.FromSurvivors,
            Measure.Deaths => [Measure.Exposure],
            _ => [],
        };
        bool GoesToo(Sense member) =>
            along.Contains(member.Role) || (member.Role == Measure.Expectancy && IsNamed(winner));
        foreach (
            Sense member in table.Members.FindAll(member => member == loser || (GoesToo(member) && !member.IsNamed))
        )
        {
            table.Members.Remove(member);
            idle[member.Candidate] = $"it disagrees with {NameOf(winner)}";
        }
    }

    /// <summary>Each table's qx and mx are checked row by row against its lx, and its mx against its qx.</summary>
    private void WarnUnlessChecked(Sense lead, Sense rival)
    {
        if (lead.Role is not Measure.Deaths && rival.Role is Measure.DeathProbability or Measure.DeathRate)
        {
            return;
        }

        FormattableString message =
            $"{NameOf(rival)} gives another table than {NameOf(lead)}. Name the one to use, or accept this to use the second.";
        Gravity gravity = table.Has(Measure.Expectancy) || IsNamed(lead) ? Gravity.Warning : Gravity.Blocking;
        var doubt = new Assumption(Reasons.ColumnsDisagree, message, rival.Line, rival.Remedy);
        table.Assumed.Add(doubt with { Alternative = lead.Remedy, Gravity = gravity });
    }
}
