namespace LifeGrpc.Engine;

/// <summary>The present value of a life annuity.</summary>
public static class Annuity
{
    // Wider than any basis of valuation, while 1 or 3, meant as per cent, does not pass.
    private const double LeastInterest = -0.1;
    private const double MostInterest = 0.5;

    // Greater ages are days or hours. The limit also bounds the payments that one row has to add up.
    private const double MostYears = 1000;

    /// <summary>
    /// The value at an age of 1 a year for life, paid yearly in advance: Σ vᵏ·l(x + k)/l(x), with v = 1/(1 + interest).
    /// The open interval follows the law that closed it. Otherwise its hazard rises for humans, and is constant for others.
    /// Null where nobody is alive, where the table is restricted, and where a negative rate leaves the sum without a limit.
    /// </summary>
    /// <exception cref="InputException">
    /// The table has no row at that age, its ages are not years, or the rate is out of range.
    /// </exception>
    public static double? Due(LifeTable table, double age, double interest)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (!table.Curve.Has(age))
        {
            throw InputException.Of(Reasons.AgeOutsideTable, $"The table has no row at age {age}.");
        }

        return DueByRow(table, interest)[table.Curve.RowOf(age)];
    }

    internal static double?[] DueByRow(LifeTable table, double interest)
    {
        RequireInterest(interest);
        LifeTable whole = table.Unabridged ?? table;
        RequireYears(whole);
        if (whole.Method.Tail is { } tail)
        {
            return Array.ConvertAll(table.Curve.Ages, age => WithTail(whole.Curve, tail, age, interest));
        }

        double?[] values = YearlyPayments.ValuesOf(whole, interest);
        return Array.ConvertAll(table.Curve.Ages, age =>
            whole.IsRestrictedAt(age) ? null : values[whole.Curve.RowOf(age)]
        );
    }

    internal static void RequireInterest(double interest)
    {
        if (interest is not (> LeastInterest and <= MostInterest))
        {
            throw InputException.Of(
                Reasons.InvalidOptions,
                $"The rate of interest is a share above {LeastInterest} and up to {MostInterest}, such as 0.03 for 3% a year, not {interest}."
            );
        }
    }

    private static double? WithTail(SurvivalCurve curve, LawTail tail, double age, double interest)
    {
        double value = 0;
        for (int year = 0; year <= 2 * MostYears; year++)
        {
            double past = age + year - tail.Age;
            double alive = past <= 0 ? curve.At(age + year) : curve.Survivors[^1] * tail.Survival(past);
            double payment = alive / curve.At(age) * Math.Pow(1 + interest, -year);
            value += payment;
            if (payment < Tolerances.Arithmetic * value)
            {
                return value;
            }
        }

        return null;
    }

    internal static void RequireYears(LifeTable table)
    {
        if (table.Method.Basis == Basis.StageMatrix)
        {
            throw NotYearly("a stage matrix does not say how long its step is");
        }

        if (!table.Options.AgesAreYears)
        {
            throw NotYearly("these ages are in another unit");
        }

        if ((table.Evidence.Columns.EndAge ?? table.Ages[^1]) > MostYears)
        {
            throw NotYearly("these ages are too great to be years");
        }
    }

    private static InputException NotYearly(string why) =>
        InputException.Of(Reasons.AnnuityNeedsYears, $"An annuity is paid by the year, and {why}.");
}
