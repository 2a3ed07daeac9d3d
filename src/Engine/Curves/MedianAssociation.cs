namespace LifeGrpc.Engine;

/// <summary>How E(1/2) goes with the median age across tables (Cohen 2010, section 4.4), in constant memory.</summary>
public sealed class MedianAssociation
{
    private double _meanAge;
    private double _meanExpectancy;
    private double _ageSquares;
    private double _expectancySquares;
    private double _products;

    /// <summary>Tables added so far.</summary>
    public long Tables { get; private set; }

    /// <summary>Pearson's correlation; null with fewer than three tables, or if either value never varies.</summary>
    public double? Correlation =>
        Tables < 3 ? null : Math.Clamp(_products / Math.Sqrt(_ageSquares * _expectancySquares), -1, 1).OrNull();

    /// <summary>
    /// Least-squares years of E(1/2) for each year of median age; null when <see cref="Correlation"/> is.
    /// </summary>
    public double? Slope => Correlation is null ? null : _products / _ageSquares;

    /// <summary>Adds one table's median age and life expectancy there.</summary>
    public void Add(double medianAge, double expectancy)
    {
        double age = medianAge - _meanAge;
        double years = expectancy - _meanExpectancy;
        Tables++;
        _meanAge += age / Tables;
        _meanExpectancy += years / Tables;
        _ageSquares += age * (medianAge - _meanAge);
        _expectancySquares += years * (expectancy - _meanExpectancy);
        _products += age * (expectancy - _meanExpectancy);
    }
}
