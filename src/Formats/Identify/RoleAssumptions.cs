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
            string symbol = member.Role!.Value.Symbol();
            if (member.Grounds == Grounds.Title)
            {
                table.Assumed.Add(
                    new(Reasons.MeasureAssumed, $"The numbers were read as {symbol}, as the title says.")
                );
            }
            else if (member.Grounds == Grounds.Shape)
            {
                // Nothing else falls from a radix or ends in a certain death, but rates and probabilities look alike.
                bool sure =
                    member.Role == Measure.Survivors
                    || (member.Role == Measure.DeathProbability && member.Present.LastOrDefault() == member.Scale);
                table.Assumed.Add(
                    new(
                        Reasons.MeasureAssumed,
                        $"Nothing names the numbers, so they were read as {symbol}: {member.Reason}.",
                        null,
                        sure ? null : OtherReading(member)
                    )
                    {
                        IsMaterial = !sure,
                    }
                );
            }
        }
    }

    private static Remedy? OtherReading(Candidate member)
    {
        string? other = member.Role switch
        {
            Measure.DeathProbability => "mx",
            Measure.DeathRate => "qx",
            _ => null,
        };
        string header =
            member.Stem.Length == 0
            || member.Series.Strip.Frame.Values.Length > 1 && member.Series.RowLabels.Length == 0
                ? "*"
                : member.Series.MappedName;
        return other is null
            ? null
            : Remedy.Of("columns", $"{other}={header}{(member.Scale > 1 ? $"/{member.Scale}" : "")}");
    }
}
