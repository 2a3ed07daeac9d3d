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
        estimate.Xi.IfPresent(sent, static (to, value) => to.Xi = value);
        if (estimate.Bounds is { } bounds)
        {
            sent.Lower = bounds.Lower;
            bounds.Upper.OrNull().IfPresent(sent, static (to, value) => to.Upper = value);
        }

        if (estimate.SafeBounds is { } safe)
        {
            sent.SafeLower = safe.Lower;
            safe.Upper.OrNull().IfPresent(sent, static (to, value) => to.SafeUpper = value);
        }

        for (int i = 0; i < ruleNames.Length; i++)
        {
            sent.Rules.Add(ToWire(estimate.Rules[i], ruleNames[i]));
        }

        // Each round takes the lowest flag that is left.
        for (int rest = (int)estimate.Notes; rest != 0; rest &= rest - 1)
        {
            sent.Notes.Add(StableName.Of((EstimateNotes)(rest & -rest)));
        }

        return sent;
    }

    private static Wire.RuleEstimate ToWire(RuleEstimate? estimate, string name)
    {
        var sent = new Wire.RuleEstimate { Rule = name };
        if (estimate is not { } known)
        {
            return sent;
        }

        sent.Value = known.Value;
        known.MaxError.OrNull().IfPresent(sent, static (to, value) => to.MaxError = value);
        if (known.EmpiricalInterval is { } empirical)
        {
            sent.EmpiricalLow = empirical.Lower;
            sent.EmpiricalHigh = empirical.Upper;
        }

        return sent;
    }
}
