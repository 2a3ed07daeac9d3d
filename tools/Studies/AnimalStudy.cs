namespace LifeGrpc.Studies;

internal static class AnimalStudy
{
    public static void Write(Page page, string folder, double humanWeight)
    {
        page.Say("## Other species");
        page.Say(
            $"Age 20 is about a fifth of the longest human life, so b is the table age nearest a fifth of the table's last. The human weight is that of French females, {humanWeight:F4}. "
                + "Where a table gives only survivors, its e(0) is itself a trapezoid over all its ages, which favours that rule when few of them lie below b. "
                + "The sheep are Deevey's (1947), as adapted by OpenStax; the others are teaching tables from K. Shoemaker's course NRES 470."
        );
        QuadratureRule[] rules =
        [
            QuadratureRule.Weight(humanWeight),
            QuadratureRule.Trapezoid,
            QuadratureRule.Exponential,
        ];
        page.Table(
            ["Table", "b", "e(0)", "Bounds", "Exact ξ", "Human weight", "Trapezoid", "Constant hazard"],
            LifeTableReader
                .Read(folder)
                .OfType<NamedTable>()
                .Select(named =>
                {
                    double[] ages = named.Table.Ages.ToArray();
                    Estimate estimate = LifeExpectancy.Estimate(
                        named.Table,
                        ages[0],
                        ages[1..].MinBy(age => Math.Abs(age - ages[^1] / 5)),
                        rules: rules
                    );
                    return (string[])
                        [
                            string.Join(", ", named.Id.Keys.Select(key => key.Value).Prepend(named.Id.Population)),
                            $"{estimate.ToAge}",
                            $"{estimate.Actual:F2}",
                            $"{estimate.Bounds?.Lower:F2} to {estimate.Bounds?.Upper:F2}",
                            $"{estimate.Xi:F2}",
                            .. estimate.Rules.Select(rule =>
                                $"{100 * (rule?.Value / estimate.Actual - 1):+0.0;-0.0;0.0}%"
                            ),
                        ];
                })
        );
    }
}
