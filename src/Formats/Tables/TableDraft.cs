using System.Runtime.CompilerServices;

namespace LifeGrpc.Formats;

/// <summary>
/// The rows of one table as they were read, before they are checked. It can be cleared and filled again.
/// </summary>
internal sealed class TableDraft
{
    // Counts in thousands are rounded to the left of the point.
    private const int MostWholeDigits = 6;

    private static readonly double[] HalfUnits =
    [
        .. Enumerable.Range(-MostWholeDigits, 48).Select(decimals => 0.5 / Math.Pow(10, decimals)),
    ];
    private readonly double[]?[] _columns = new double[Measures.Columns.Length][];
    private readonly (string? Header, double? Scale)[] _descriptions = new (string?, double?)[Measures.Columns.Length];
    private readonly int[] _decimals = new int[Measures.Columns.Length];
    private double[] _ages = new double[8];
    private double[] _ends = new double[8];
    private long[] _lines = new long[8];
    private int _used;
    private int _dropped;

    public int Count { get; private set; }

    public bool IsSorted { get; private set; } = true;

    /// <summary>The first thing that went wrong.</summary>
    public FileFault? Fault { get; private set; }

    /// <summary>Whether a skipped age is a fault even though survivors would bridge it.</summary>
    public bool EveryAgeExpected { get; set; }

    /// <summary>What has to be said of the table so far.</summary>
    public List<Assumption> Assumed { get; } = [];

    /// <summary>The columns that could tell repeated ages apart.</summary>
    public IEnumerable<Remedy> KeyRemedies { get; set; } = [];

    /// <summary>Days, weeks or months; null for years.</summary>
    public Meaning? AgeUnit { get; set; }

    /// <summary>Whether the ages are those reached in the calendar year.</summary>
    public bool AgeIsReached { get; set; }

    /// <summary>Whether the ages are shared with other tables, so that the first may be none of this one's.</summary>
    public bool MayStartLate { get; set; }

    public double DeathsOfUnknownAge { get; set; }

    /// <summary>Whether the user named the mx column, so that it is not doubted.</summary>
    public bool RateIsVouchedFor { get; set; }

    /// <summary>Where the last interval ends, if a row that was let go told.</summary>
    public double? KnownEnd { get; private set; }

    public ReadOnlySpan<double> Ages => _ages.AsSpan(0, Count);

    /// <summary>The end printed in each age label: NaN for none, infinity for an open group.</summary>
    public ReadOnlySpan<double> Ends => _ends.AsSpan(0, Count);

    public ReadOnlySpan<long> Lines => _lines.AsSpan(0, Count);

    public ReadOnlyMemory<double> AgeColumn => _ages.AsMemory(0, Count);

    public bool LastIsOpen => Count > 0 && double.IsPositiveInfinity(_ends[Count - 1]);

    /// <summary>Empty if the table does not have the measure.</summary>
    public Memory<double> this[Measure measure] =>
        (_used & ~_dropped & (1 << (int)measure)) != 0 ? _columns[(int)measure].AsMemory(0, Count) : default;

    public int Decimals(Measure measure) => _decimals[(int)measure];

    /// <summary>Half a unit in the last digit of the column's most precise value.</summary>
    public double Rounding(Measure measure) => HalfUnits[Decimals(measure) + MostWholeDigits];

    public void Use(Measure measure)
    {
        if (!HadColumn(measure))
        {
            _used |= 1 << (int)measure;
            _columns[(int)measure] ??= new double[_ages.Length];
            Array.Fill(_columns[(int)measure]!, double.NaN);
        }
    }

    public bool HadColumn(Measure measure) => (_used & (1 << (int)measure)) != 0;

    /// <summary>Starts a column afresh, to be worked out from others.</summary>
    public void Derive(Measure measure, int decimals)
    {
        Use(measure);
        _dropped &= ~(1 << (int)measure);
        _decimals[(int)measure] = decimals;
    }

    /// <summary>Notes what a mapping would call a column, and what it is said to be per.</summary>
    public void Describe(Measure measure, string header, double? scale) =>
        _descriptions[(int)measure] = (header, scale);

    public string HeaderOf(Measure measure) => _descriptions[(int)measure].Header ?? measure.Symbol();

    public double? StatedScale(Measure measure) => _descriptions[(int)measure].Scale;

    public void SetDecimals(Measure measure, int decimals) =>
        _decimals[(int)measure] = Math.Max(Decimals(measure), decimals);

    /// <summary>Empties the draft for a table with other columns.</summary>
    public void Reset()
    {
        Clear();
        _used = 0;
        RateIsVouchedFor = false;
        DeathsOfUnknownAge = 0;
        Array.Clear(_descriptions);
    }

    public void SetAges(double[] ages) => ages.CopyTo(_ages, 0);

    public void Fail(FileFault? fault) => Fault ??= fault;

    public void Drop(Measure measure) => _dropped |= 1 << (int)measure;

    public void Clear()
    {
        Count = 0;
        IsSorted = true;
        Fault = null;
        _dropped = 0;
        KnownEnd = null;
        Assumed.Clear();
        Array.Clear(_decimals);
    }

    public void Fail(Reason reason, FormattableString message, long? line, params IReadOnlyList<Remedy> remedies) =>
        Fault ??= new(reason, FormattableString.Invariant(message), line) { Remedies = remedies };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AddRow(AgeLabel age, long line, int mostRows)
    {
        if (Count >= mostRows)
        {
            Fault ??= FileFault.Limit(nameof(ReadLimits.MaxTableRows), mostRows, "The table", line);
            return false;
        }

        AddRow(age.Start, age.End, line);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRow(double start, double end, long line)
    {
        if (Count == _ages.Length)
        {
            Grow();
        }

        IsSorted &= Count == 0 || start > _ages[Count - 1];
        _ages[Count] = start;
        _ends[Count] = end;
        _lines[Count] = line;
        Count++;
    }

    /// <summary>Adds a row of values that are printed to no more decimals than are set.</summary>
    public void AddRow(double age, long line, ReadOnlySpan<Measure> measures, ReadOnlySpan<double> values)
    {
        int row = Count;
        AddRow(age, double.NaN, line);
        double[]?[] columns = _columns;
        for (int i = 0; i < measures.Length; i++)
        {
            columns[(int)measures[i]]![row] = values[i];
        }
    }

    /// <summary>Sets a value of the newest row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(Measure measure, double value, int decimals)
    {
        _columns[(int)measure]![Count - 1] = value;
        ref int most = ref _decimals[(int)measure];
        most = Math.Max(most, decimals);
    }

    public void Rescale(Measure measure, double per)
    {
        foreach (ref double value in this[measure].Span)
        {
            // Through decimal, 153.3 per 1,000 becomes the same double as 0.1533.
            value = Math.Abs(value) is < 1e15 and > 1e-12 ? (double)((decimal)value / (decimal)per) : value / per;
        }

        _decimals[(int)measure] = Math.Clamp(
            Decimals(measure) + (int)Math.Round(Math.Log10(per)),
            -MostWholeDigits,
            40
        );
    }

    /// <summary>Programs write whole counts as 946.0, which does not make them ten times as precise.</summary>
    public void ForgetIdleDecimals(Measure measure)
    {
        if (Decimals(measure) <= 0)
        {
            return;
        }

        foreach (double value in this[measure].Span)
        {
            if (!double.IsNaN(value) && !double.IsInteger(value))
            {
                return;
            }
        }

        _decimals[(int)measure] = 0;
    }

    public double At(Measure measure, int row) =>
        this[measure] is { IsEmpty: false } column ? column.Span[row] : double.NaN;

    /// <summary>Lets go of the rows from one on, whose age then ends the last interval.</summary>
    public void EndBefore(int row)
    {
        KnownEnd = _ages[row];
        Count = row;
    }

    public bool IsBlank(int row)
    {
        for (int rest = _used; rest != 0; rest &= rest - 1)
        {
            if (!double.IsNaN(_columns[int.TrailingZeroCount(rest)]![row]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Keeps the given rows, in that order.</summary>
    public void Keep(IReadOnlyList<int> rows)
    {
        int[] order = [.. rows];
        void Reorder<T>(T[] values) => Array.ConvertAll(order, row => values[row]).CopyTo(values, 0);
        Reorder(_ages);
        Reorder(_ends);
        Reorder(_lines);
        foreach (double[] column in Columns())
        {
            Reorder(column);
        }

        Count = rows.Count;
    }

    /// <summary>Orders the rows by age, and merges those that hold different measures of one age, or the same values.</summary>
    public void Sort()
    {
        List<int> kept = [];
        foreach (int row in Enumerable.Range(0, Count).OrderBy(row => _ages[row]))
        {
            if (kept.Count == 0 || _ages[row] != _ages[kept[^1]])
            {
                kept.Add(row);
            }
            else if (!IsBlank(row))
            {
                Merge(row, kept[^1]);
            }
        }

        Keep(kept);
        IsSorted = true;
    }

    private IEnumerable<double[]> Columns() =>
        Measures.Columns.Where(HadColumn).Select(measure => _columns[(int)measure]!);

    private void Merge(int row, int into)
    {
        bool sameGroup = _ends[row].Equals(_ends[into]);
        if (IsBlank(into))
        {
            _ends[into] = _ends[row];
            _lines[into] = _lines[row];
        }

        foreach (double[] column in Columns().Where(column => !double.IsNaN(column[row])))
        {
            if (!double.IsNaN(column[into]) && (column[into] != column[row] || !sameGroup))
            {
                Fail(
                    Reasons.DuplicateAge,
                    $"Age {_ages[row]} comes twice, here and on line {_lines[into]}. If a column tells the tables apart, name it as a key.",
                    _lines[row],
                    [.. KeyRemedies]
                );
            }

            column[into] = column[row];
        }
    }

    private void Grow()
    {
        int size = 2 * Count;
        Array.Resize(ref _ages, size);
        Array.Resize(ref _ends, size);
        Array.Resize(ref _lines, size);
        foreach (ref double[]? column in _columns.AsSpan())
        {
            if (column is not null)
            {
                Array.Resize(ref column, size);
                column.AsSpan(Count).Fill(double.NaN);
            }
        }
    }
}
