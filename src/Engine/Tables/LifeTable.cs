namespace LifeGrpc.Engine;

/// <summary>An immutable, valid life table on any grid of ages and any radix. The last interval is open.</summary>
public sealed class LifeTable
{
    /// <summary>The share of a result that an assumption may supply without being in its notes.</summary>
    internal const double Trace = 0.0025;

    private readonly double[] _expectancies;
    private Envelope? _envelope;
    private LifeTableRow[]? _rows;

    /// <param name="columns">Valid columns, with survivors and expectancies, that nobody else holds.</param>
    /// <param name="method">How they came about.</param>
    /// <param name="options">The assumptions for any column still to be derived.</param>
    /// <param name="evidence">The numbers that were given, as against those worked out from them.</param>
    internal LifeTable(LifeTableColumns columns, BuildMethod method, BuildOptions options, Evidence evidence)
    {
        Evidence = evidence;
        Columns = columns;
        Method = method;
        Options = options;
        Curve = new(ArrayOf(columns.Ages), ArrayOf(columns.Survivors)) { Steps = evidence.Steps };
        _expectancies = WithoutGaps(ArrayOf(columns.Expectancies));
    }

    /// <summary>The start of each interval in years.</summary>
    public ReadOnlySpan<double> Ages => Curve.Ages;

    /// <summary>l(x).</summary>
    public ReadOnlySpan<double> Survivors => Curve.Survivors;

    /// <summary>Every column: as given where it was, derived where it was not.</summary>
    public IReadOnlyList<LifeTableRow> Rows => Array.AsReadOnly(KnownRows);

    /// <summary>
    /// The age at which the data end, if some outlive it and nothing closes the table. Where they are over 2% of those
    /// alive at an age, there is no life expectancy, but only <see cref="PartialExpectancy.Temporary"/> up to here.
    /// </summary>
    public double? RestrictedTo => Method.Horizon?.Age;

    /// <summary>How survivors and expectancies were rounded.</summary>
    public Rounding Rounding => new(Columns.Rounding.Survivors, Columns.Rounding.Expectancy);

    /// <summary>What the table rests on, and what was assumed.</summary>
    public BuildMethod Method { get; }

    /// <summary>Whether it is taken for humans aged in years, so that their rules and checks apply.</summary>
    public bool IsHuman => Humans.Are(Evidence.Columns.Ages.Span, Options);

    internal LifeTableColumns Columns { get; }

    internal BuildOptions Options { get; }

    internal SurvivalCurve Curve { get; }

    internal Evidence Evidence { get; }

    /// <summary>The table that this one regroups, if it does.</summary>
    internal LifeTable? Unabridged { get; init; }

    /// <summary>Whether it rests on observed deaths and their person-years.</summary>
    internal bool IsCounted =>
        Evidence is { Basis: Basis.Counts, Columns: { Deaths.IsEmpty: false, Exposures.IsEmpty: false } };

    /// <summary>The age before which a survey of health says nothing.</summary>
    internal double UnsurveyedBefore { get; init; }

    internal Envelope Envelope => _envelope ??= new(Evidence, Options);

    /// <summary>e(x); NaN only where nobody is alive.</summary>
    internal ReadOnlySpan<double> Expectancies => _expectancies;

    internal LifeTableRow[] CompleteRows => _rows ??= RowCompletion.Complete(this);

    /// <summary>Without what rests on the years past the data, where too many outlive them.</summary>
    internal LifeTableRow[] KnownRows =>
        Method.Horizon is null ? CompleteRows : Array.ConvertAll(CompleteRows, AsFarAsKnown);

    /// <summary>
    /// Makes a table from deaths with exposures, or any of mx, qx, lx and dx, keeping what is published.
    /// </summary>
    /// <exception cref="InputException">The columns do not make a life table.</exception>
    public static LifeTable Build(LifeTableColumns columns, BuildOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(columns);
        options ??= BuildOptions.Default;
        return options.HazardRatios.Count > 0
            ? HazardRatio.Build(columns, options)
            : TableBuilder.Build(columns, options);
    }

    /// <summary>e(x), interpolated between table ages; null outside the table, or where it is undefined or restricted.</summary>
    public double? ExpectancyAt(double age) => YearsLeftAt(age) is { } years && !IsRestrictedAt(age) ? years : null;

    /// <summary>Whether so many of those alive at one of its ages outlive the data that e(x) is unknown.</summary>
    internal bool IsRestrictedAt(double age) => Method.Horizon?.Restricts(Curve.At(age)) == true;

    /// <summary>As <see cref="ExpectancyAt"/>, with whatever stands in for the years past the data.</summary>
    internal double? YearsLeftAt(double age)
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

        if (Curve.Steps is { } steps)
        {
            return steps.ExpectancyAt(age);
        }

        // The table's own person-years differ a little from the curve's area; share the difference out evenly.
        double excess = YearsAbove(row) - YearsAbove(row + 1) - Curve.Area(Ages[row], end);
        double lived = Curve.Area(age, end) + excess * (end - age) / (end - Ages[row]);
        return (Math.Clamp(lived, (end - age) * Survivors[row + 1], (end - age) * alive) + YearsAbove(row + 1)) / alive;
    }

    /// <summary>Regroups into intervals that start at the given table ages; by default 0, 1, 5, 10 and so on.</summary>
    /// <exception cref="InputException">An age is not one of the table's, or is past the end of its lifespans.</exception>
    public LifeTable Abridge(IReadOnlyList<double>? ages = null) => Abridging.Abridge(this, ages);

    /// <summary>The reasons of the assumptions on which a result for those alive at an age materially depends.</summary>
    public IReadOnlyList<string> NotesAt(double age)
    {
        if (Method.Assumptions.Count == 0)
        {
            return [];
        }

        List<string> notes = IsRestrictedAt(Math.Max(age, Ages[0])) ? [Reasons.RestrictedMean.Name] : [];
        foreach (Assumption assumption in Method.Assumptions)
        {
            bool matters = assumption.Gravity > Gravity.Aside || Weighing.Share(this, assumption, age) > Trace;
            if (matters && !notes.Contains(assumption.Reason))
            {
                notes.Add(assumption.Reason);
            }
        }

        return [.. notes];
    }

    internal LifeTable With(BuildMethod method) =>
        new(Columns, method, Options, Evidence) { Unabridged = Unabridged, UnsurveyedBefore = UnsurveyedBefore };

    internal LifeTable Under(BuildOptions options) =>
        new(Columns, Method, options, Evidence) { Unabridged = Unabridged };

    /// <summary>Lets the next table have this one's memory. Only for its sole holder, who must not use it again.</summary>
    internal void Recycle() => SpareArrays.GiveBack(Evidence.Columns.OwnArrays);

    /// <summary>T(x), from survivors and expectancy.</summary>
    internal double YearsAbove(int row) => Survivors[row] > 0 ? Survivors[row] * _expectancies[row] : 0;

    /// <summary>p(x) of a closed interval: from q or from survivors, whichever is printed more finely.</summary>
    internal double SurvivingAt(int row)
    {
        bool survivorsAreFiner = Columns.Rounding.DeathProbability * Survivors[row] > 2 * Columns.Rounding.Survivors;
        return survivorsAreFiner ? Survivors[row + 1] / Survivors[row] : 1 - (CompleteRows[row].DeathProbability ?? 1);
    }

    internal bool HasExpectancy(double age) => Curve.Has(age) && Columns.Expectancies.At(Curve.RowOf(age)) is not null;

    private LifeTableRow AsFarAsKnown(LifeTableRow row)
    {
        if (!IsRestrictedAt(row.Age))
        {
            return row;
        }

        LifeTableRow known = row with { Expectancy = null, PersonYearsAbove = double.NaN };
        bool isPastData = row.Age == Ages[^1] && !(row.DeathProbability < 1);
        return isPastData ? known with { DeathRate = null, YearsLivedByDying = null, PersonYears = double.NaN } : known;
    }

    private static double[] ArrayOf(ReadOnlyMemory<double> column) =>
        System.Runtime.InteropServices.MemoryMarshal.TryGetArray(column, out ArraySegment<double> part)
        && part.Count == part.Array!.Length
            ? part.Array
            : column.ToArray();

    /// <summary>Fills gaps from the next age by the trapezoid, leaving the given column as it is.</summary>
    private double[] WithoutGaps(double[] given)
    {
        if (!ColumnScan.HasGap(given))
        {
            return given;
        }

        double[] filled = [.. given];
        double[] ages = Curve.Ages;
        double[] l = Curve.Survivors;
        for (int i = given.Length - 2; i >= 0; i--)
        {
            if (double.IsNaN(given[i]) && l[i] > 0)
            {
                double ratio = l[i + 1] / l[i];
                filled[i] = (ages[i + 1] - ages[i]) * (1 + ratio) / 2 + (ratio > 0 ? ratio * filled[i + 1] : 0);
            }
        }

        return filled;
    }
}
