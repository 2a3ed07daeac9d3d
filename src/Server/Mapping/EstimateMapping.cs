namespace LifeGrpc.Server;

internal static class EstimateMapping
{
    public static Wire.Estimate ToWire(this Estimate estimate, Wire.TableId? table, string[] ruleNames)
    {
        var sent = new Wire.Estimate
        {
            Table = table,
            FromAge = estimate.FromAge,
            ToAge = estimate.ToAge,
            Rules = { Capacity = ruleNames.Length },
        };
        estimate.Actual.IfPresent(sent, static (to, value) => to.Actual = value);
        estimate.Bounds.IfPresent(sent, static (to, value) => (to.Lower, to.Upper) = value);
        estimate.SafeBounds.IfPresent(sent, static (to, value) => (to.SafeLower, to.SafeUpper) = value);
        estimate.Xi.IfPresent(sent, static (to, value) => to.Xi = value);
        for (int i = 0; i < ruleNames.Length; i++)
        {
            var rule = new Wire.RuleEstimate { Rule = ruleNames[i] };
            estimate
                .Rules[i]
                .IfPresent(rule, static (to, value) => (to.Value, to.MaxError) = (value.Value, value.MaxError));
            (estimate.Rules[i]?.EmpiricalInterval).IfPresent(rule, static (to, value) =>
                (to.EmpiricalLow, to.EmpiricalHigh) = value
            );
            sent.Rules.Add(rule);
        }

        for (int rest = (int)estimate.Notes; rest != 0; rest &= rest - 1)
        {
            sent.Notes.Add(StableName.Of((EstimateNotes)(rest & -rest)));
        }

        return sent;
    }
}
