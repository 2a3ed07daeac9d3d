namespace LifeGrpc.Engine;

/// <summary>Survival past a table's last age.</summary>
internal abstract record Tail
{
    // Its spread is summed in so many steps for each life expectancy, until hardly anyone is left.
    private const int StepsInMean = 200;
    private const int MostSteps = 100_000;

    /// <summary>The share who live so many more years.</summary>
    public abstract double Survival(double years);

    /// <summary>The variance of the years left, half the mean gap between two of them, and the years lost at death.</summary>
    public (double Variance, double HalfGap, double Lost) Spread(double expectancy)
    {
        double step = expectancy / StepsInMean;
        double square = 0;
        double halfGap = 0;
        double lost = 0;
        for (int i = 0; i < MostSteps && Survival((i + 0.5) * step) is > Tolerances.Arithmetic and var alive; i++)
        {
            square += 2 * (i + 0.5) * step * alive * step;
            halfGap += alive * (1 - alive) * step;
            lost -= alive * Math.Log(alive) * step;
        }

        return (Math.Max(0, square - expectancy * expectancy), halfGap, lost);
    }
}
