namespace LifeGrpc.Engine;

/// <summary>A table to fit on.</summary>
/// <param name="Table">The life table.</param>
/// <param name="Block">Tables of one block, such as a country, are left out together to measure held-out error.</param>
public readonly record struct ReferenceTable(LifeTable Table, string Block);

/// <summary>Which weights to fit.</summary>
public sealed record FitSettings
{
    /// <summary>Age a.</summary>
    public double FromAge { get; init; }

    /// <summary>Ages b, above a; each gets its own fit.</summary>
    public IReadOnlyList<double> ToAges { get; init; } = [20, 40, 60, 80];

    /// <summary>Other ages at which survival is known.</summary>
    public IReadOnlyList<double> ViaAges { get; init; } = [];

    /// <summary>Choose the best ages instead: this many, a and b included, from 2 to 12.</summary>
    public int? Nodes { get; init; }
}

/// <summary>The least-squares weights for one pair of ages.</summary>
public sealed record RuleFit
{
    internal RuleFit(double[] ages, double[] weights, double[] coefficients, FitErrors fitted)
    {
        Ages = ages;
        Weights = weights;
        Coefficients = coefficients;
        Fitted = fitted;
    }

    /// <summary>The known ages, from a to b.</summary>
    public IReadOnlyList<double> Ages { get; }

    /// <summary>The weight of each interval; <see cref="QuadratureRule.Fitted"/> makes a rule of them.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>The years by which survival at each age is multiplied: c₁ and c₂ of Fernandez's (24).</summary>
    public IReadOnlyList<double> Coefficients { get; }

    /// <summary>ξ*, the best single weight for all intervals, cut to [0, 1].</summary>
    public double Xi { get; internal init; }

    /// <summary>How many tables reach both ages, and so went into the fit.</summary>
    public int Tables { get; internal init; }

    /// <summary>Errors on the tables fitted.</summary>
    public FitErrors Fitted { get; }

    /// <summary>
    /// Errors on each block when the ages and weights come from the others; null with only one block.
    /// </summary>
    public FitErrors? HeldOut { get; internal init; }
}

/// <summary>How far estimates fall from the tables' own e(a).</summary>
/// <param name="Rmse">Root-mean-square error in years.</param>
/// <param name="MaxErrorPercent">The largest error as a percentage of e(a).</param>
/// <param name="WorstTable">The position in the input of the table with that error.</param>
/// <param name="ShareOfWidth">The root-mean-square error over the root-mean-square width of the bounds.</param>
public readonly record struct FitErrors(double Rmse, double MaxErrorPercent, int WorstTable, double ShareOfWidth);
