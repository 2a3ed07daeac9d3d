namespace LifeGrpc.Formats;

/// <summary>Says what a table's roles rest on, where that is less than a header or an identity.</summary>
internal static class RoleAssumptions
{
    public static void Note(TablePlan table, (Candidate Ultimate, int Shift)? select)
    {
        if (select is var (ultimate, shift) && table.Members.Contains(ultimate))
        {
            table.AgeShift = shift;
            table.Assumed.Add(
                new(
                    Reasons.UltimateRatesUsed,
                    $"Of this select table only the ultimate column, {FileFault.Quote(ultimate.Series.Name)}, was read."
                )
            );
        }

        foreach (Candidate member in table.Members)
        {
            table.Refusal ??= IsRedundant(member, table) ? null : member.Refusal;
            if ((member.Warning ?? OfCount(member, table) ?? Of(member)) is { } assumption)
            {
                bool isHarmless = assumption.Gravity == Gravity.Blocking && IsRedundant(member, table);
                table.Assumed.Add(isHarmless ? assumption with { Gravity = Gravity.Warning } : assumption);
            }
        }
    }

    /// <summary>Other columns make the table, and will show this one's scale.</summary>
    private static bool IsRedundant(Candidate member, TablePlan table)
    {
        bool hasCounts = table.Has(Measure.Deaths) && table.Has(Measure.Exposure);
        return member.Role switch
        {
            Measure.DeathRate => table.Has(Measure.Survivors) || table.Has(Measure.DeathProbability) || hasCounts,
            Measure.DeathProbability or Measure.SurvivalProbability => table.Has(Measure.Survivors),
            _ => false,
        };
    }

    /// <summary>Any two columns of whole numbers may have a ratio that rises with age.</summary>
    private static Assumption? OfCount(Candidate member, TablePlan table)
    {
        if (member is not { Grounds: Grounds.Shape, Role: Measure.Deaths or Measure.Exposure })
        {
            return null;
        }

        IEnumerable<string> mapping = table.Members.Select(count => $"{count.Role!.Value.Symbol()}={count.MappedName}");
        FormattableString message =
            $"{FileFault.Quote(member.Series.Name)} could be the {member.Role.Value.Symbol()}, but only its numbers suggest it.";
        return new(Reasons.MeasureAssumed, message, member.Line, Remedy.Columns(string.Join(',', mapping)))
        {
            Gravity = Gravity.Blocking,
        };
    }

    private static Assumption? Of(Candidate member)
    {
        string symbol = member.Role!.Value.Symbol();
        if (member.Grounds == Grounds.Title)
        {
            return new(Reasons.MeasureAssumed, $"The numbers were read as {symbol}, as the title says.");
        }

        if (member.Grounds != Grounds.Shape)
        {
            return null;
        }

        // Nothing else falls from a radix or ends in a certain death, but rates and probabilities look alike.
        bool endsInCertainty =
            member.Role == Measure.DeathProbability && member.Present.LastOrDefault() == member.Scale;
        bool fallsFromRadix = member.Role == Measure.Survivors && Shapes.LookLikeSurvivors(member.Values);
        bool isSure = fallsFromRadix || endsInCertainty;
        return new(
            Reasons.MeasureAssumed,
            $"Nothing names the numbers, so they were read as {symbol}: {member.Reason}.",
            null,
            isSure ? null : member.RemedyFor(new(member.Role.Value, member.Scale ?? 1, null, null))
        )
        {
            Gravity = isSure ? Gravity.Aside : Gravity.Warning,
        };
    }
}
