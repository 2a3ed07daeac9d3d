namespace LifeGrpc.Engine;

/// <summary>An immutable, valid life table on any grid of ages and any radix. The last interval is open.</summary>
public sealed class LifeTable
{
    private readonly double[] _expectancies;
    private LifeTableRow[]? _rows;

    /// <param name="columns">Valid columns, with survivors and expectancies, that nobody else holds.</param>
    /// <param name="method">How they came about.</param>
    /// <param name="options">The assumptions for any column still to be derived.</param>
    internal LifeTable(LifeTableColumns columns, BuildMethod method, BuildOptions options)
    {
        Columns = columns;
        Method = method;
        Options = options;
        Curve = new(ArrayOf(columns.Ages), ArrayOf(columns.Survivors), columns.Rounding.Survivors);
        _expectancies = WithoutGaps(ArrayOf(columns.Expectancies));
    }

    /// <summary>The start of each interval in years.</summary>
    public ReadOnlySpan<double> Ages => Curve.Ages;

    /// <summary>l(x).</summary>
    public ReadOnlySpan<double> Survivors => Curve.Survivors;

    /// <summary>Every column: as given where it was, derived where it was not.</summary>
    public IReadOnlyList<LifeTableRow> Rows => Array.AsReadOnly(CompleteRows);

    /// <summary>How survivors and expectancies were rounded.</summary>
    public Rounding Rounding => Columns.Rounding;

    /// <summary>What the table rests on, and what was assumed.</summary>
    public BuildMethod Method { get; }

    internal LifeTableColumns Columns { get; }

    internal BuildOptions Options { get; }

    internal SurvivalCurve Curve { get; }

    /// <summary>e(x); NaN only where nobody is alive.</summary>
    internal ReadOnlySpan<double> Expectancies => _expectancies;

    internal LifeTableRow[] CompleteRows => _rows ??= RowCompletion.Complete(this);

    /// <summary>Makes a table from published survivors and life expectancies.</summary>
    /// <exception cref="InputException">Ages do not rise, survivors rise, or a value is negative.</exception>
    public static LifeTable Create(
        double[] ages,
        double[] survivors,
        double[] expectancies,
        Rounding rounding = default
    )
    {
        ArgumentNullException.ThrowIfNull(ages);
        ArgumentNullException.ThrowIfNull(survivors);
        ArgumentNullException.ThrowIfNull(expectancies);
        return Build(
            new()
            {
                Ages = ages,
                Survivors = survivors,
                Expectancies = expectancies,
                Rounding = rounding,
            }
        );
    }

    /// <summary>
    /// Makes a table from deaths with exposures, or any of mx, qx, lx and dx, keeping what is published.
    /// </summary>
    /// <exception cref="InputException">The columns do not make a life table.</exception>
    public static LifeTable Build(LifeTableColumns columns, BuildOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(columns);
        return TableBuilder.Build(columns, options ?? BuildOptions.Default);
    }

    /// <summary>e(x), interpolated between table ages; null outside the table or where it is undefined.</summary>
    public double? ExpectancyAt(double age)
    {
        if (!(age >= Ages[0] && age <= Ages[^1]))
        {
            return null;
        }

        int row = Curve.RowOf(age);
        if (Ages[row] == age)
        {
            return _expectancies[row].OrNull();
        }

        double alive = Curve.At(age);
        double end = Ages[row + 1];
        if (alive == 0)
        {
            return null;
        }

        // The table's own person-years differ a little from the curve's area; share the difference out evenly.
        double excess = YearsAbove(row) - YearsAbove(row + 1) - Curve.Area(Ages[row], end);
        double lived = Curve.Area(age, end) + excess * (end - age) / (end - Ages[row]);
        return (Math.Clamp(lived, (end - age) * Survivors[row + 1], (end - age) * alive) + YearsAbove(row + 1)) / alive;
    }

    /// <summary>Regroups into intervals that start at the given table ages; by default 0, 1, 5, 10 and so on.</summary>
    /// <exception cref="InputException">An age is not one of the table's.</exception>
    public LifeTable Abridge(IReadOnlyList<double>? ages = null) => Abridging.Abridge(this, ages);

    /// <summary>T(x), from survivors and expectancy.</summary>
    internal double YearsAbove(int row) => Survivors[row] > 0 ? Survivors[row] * _expectancies[row] : 0;

    internal bool HasExpectancy(double age) => Curve.Has(age) && Columns.Expectancies.At(Curve.RowOf(age)) is not null;

    /// <summary>
    /// Every value that the true e(x) could have: its rounding, or else Cohen's bounds from the next age that has one.
    /// </summary>
    internal Interval ExpectancyRange(double age)
    {
        ReadOnlySpan<double> given = Columns.Expectancies.Span;
        int row = Curve.RowOf(age);
        for (int next = Ages[row] == age ? row : row + 1; next < given.Length; next++)
        {
            if (!double.IsNaN(given[next]))
            {
                Interval there = Interval.Around(given[next], Rounding.Expectancy);
                Interval ratio = Curve.RatioRange(age, Ages[next]);
                double span = Ages[next] - age;
                return new((span + there.Lower) * ratio.Lower, span + there.Upper * ratio.Upper);
            }

            if (Survivors[next] == 0)
            {
                return new(0, Ages[next] - age);
            }
        }

        // Past the last age, those whom rounding hides have no more years left in all than they had there.
        return new(0, (given[^1].OrNull() ?? 0) + Rounding.Expectancy);
    }

    private static double[] ArrayOf(ReadOnlyMemory<double> column) =>
        System.Runtime.InteropServices.MemoryMarshal.TryGetArray(column, out ArraySegment<double> part)
        && part.Count == part.Array!.Length
            ? part.Array
            : column.ToArray();

    /// <summary>Fills gaps from the next age by the trapezoid, leaving the given column as it is.</summary>
    private double[] WithoutGaps(double[] given)
    {
        double[] filled = given;
        double[] ages = Curve.Ages;
        double[] l = Curve.Survivors;
        for (int i = given.Length - 2; i >= 0; i--)
        {
            if (double.IsNaN(given[i]) && l[i] > 0)
            {
                if (filled == given)
                {
                    filled = [.. given];
                }

                double ratio = l[i + 1] / l[i];
                filled[i] = (ages[i + 1] - ages[i]) * (1 + ratio) / 2 + (ratio > 0 ? ratio * filled[i + 1] : 0);
            }
        }

        return filled;
    }
}
