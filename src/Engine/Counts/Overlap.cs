namespace LifeGrpc.Engine;

/// <summary>How one part of a sum holds others.</summary>
internal enum OverlapKind
{
    /// <summary>It equals all the others together.</summary>
    Total,

    /// <summary>Its name says that it is the total, and it has more than the others. It stands for them.</summary>
    WiderTotal,

    /// <summary>It has somewhat more than all the others, and may be their total or only large.</summary>
    PossibleTotal,

    /// <summary>It equals some of the others together.</summary>
    Subtotal,
}

/// <summary>A value of a column whose counts hold, or may hold, those of other values.</summary>
internal sealed record Overlap(OverlapKind Kind, Trait Whole, Trait[] Held)
{
    public Assumption Said()
    {
        string whole = $"'{Whole.Value}'";
        string held = CountSums.Listed(Held);
        Remedy alone = Whole.Is(Stratum.Population)
            ? new(Stratum.Population, Whole.Value)
            : new("where", $"{Whole.Name}={Whole.Value}");
        return Kind switch
        {
            OverlapKind.Total => new(
                Reasons.SummaryAgeIgnored,
                $"{whole} equals the sum of the other values of '{Whole.Name}', so it was taken for their total and not added to them."
            ),
            OverlapKind.WiderTotal => new(
                Reasons.SummaryAgeIgnored,
                $"{whole} was taken by its name for the total by '{Whole.Name}', which the other values do not make up."
            ),
            OverlapKind.PossibleTotal => new(
                Reasons.CountsUnpaired,
                $"{whole} has at every age at least as many as {held} together. If it is their total, a sum would count them twice: select it alone.",
                remedy: alone
            ),
            _ => new(
                Reasons.SummaryAgeIgnored,
                $"{whole} equals the sum of {held}, so it was taken for their subtotal and not added to them."
            ),
        };
    }
}
