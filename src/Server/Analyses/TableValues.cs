namespace LifeGrpc.Server;

/// <summary>What can be said of each row of one table. Nothing is worked out until a column asks for it.</summary>
internal sealed class TableValues(NamedTable named)
{
    private Func<int, Interval?>? _confidenceLimits;
    private IReadOnlyList<ExpectedYears?>? _temporary;
    private IReadOnlyList<ExpectedYears?>? _healthy;
    private IReadOnlyList<double?>? _annuities;

    private Func<int, Interval?>? _annuityLimits;

    public NamedTable Named => named;

    public LifeTable Table => named.Table;

    public LifeTableRow[] Rows => field ??= Table.KnownRows;

    /// <summary>Gives the 95% interval of a model, by row.</summary>
    public Func<int, Interval?>? Empirical { get; init; }

    /// <summary>Gives the safe bounds, by row.</summary>
    public Func<int, Interval?>? Safe { get; init; }

    /// <summary>The forecast that the table is.</summary>
    public ForecastTable? Forecast { get; init; }

    /// <summary>For a cohort, the age at which its forecast begins.</summary>
    public int? ObservedToAge => Forecast?.ObservedToAge;

    public int? Path { get; init; }

    /// <summary>Gives the life expectancy that came, by row.</summary>
    public Func<int, double?>? Actual { get; init; }

    public Figure?[]? Excess { get; init; }

    /// <summary>Whether the table's own deaths give it confidence limits.</summary>
    public bool IsObserved { get; init; }

    public Func<int, Interval?>? ConfidenceLimits(double level) =>
        IsObserved ? _confidenceLimits ??= ByRow(Chiang.ConfidenceIntervals(Table, level)) : null;

    public double? Expectancy(int row) =>
        Table.IsRestrictedAt(Table.Ages[row]) ? null : Table.Expectancies[row].OrNull();

    public IReadOnlyList<ExpectedYears?>? Temporary(double? until, double level) =>
        _temporary ??= (until ?? Table.RestrictedTo) is { } age ? PartialExpectancy.Temporary(Table, age, level) : null;

    public IReadOnlyList<double?> Annuities(double interest) => _annuities ??= Annuity.DueByRow(Table, interest);

    public Func<int, Interval?>? AnnuityLimits(double interest) =>
        _annuityLimits ??= ByRow(Forecast?.AnnuityIntervals(interest));

    public IReadOnlyList<ExpectedYears?>? Healthy(double level) => _healthy ??= PartialExpectancy.Healthy(Table, level);

    private static Func<int, Interval?>? ByRow(IReadOnlyList<Interval?>? intervals) =>
        intervals is null ? null : row => intervals[row];
}
