using System.Runtime.CompilerServices;

namespace LifeGrpc.Formats;

/// <summary>
/// The rows of one table as they were read, before they are checked. It can be cleared and filled again.
/// </summary>
internal sealed class TableDraft
{
    private static readonly double[] HalfUnits =
    [
        .. Enumerable.Range(0, 48).Select(decimals => 0.5 / Math.Pow(10, decimals)),
    ];
    private readonly double[]?[] _columns = new double[Measures.Count][];
    private readonly int[] _decimals = new int[Measures.Count];
    private double[] _ages = new double[8];
    private double[] _ends = new double[8];
    private long[] _lines = new long[8];
    private int _dropped;

    public int Count { get; private set; }

    public bool IsSorted { get; private set; } = true;

    /// <summary>The first thing that went wrong.</summary>
    public FileFault? Fault { get; private set; }

    /// <summary>Whether a skipped age is a fault even though survivors would bridge it.</summary>
    public bool EveryAgeExpected { get; set; }

    /// <summary>What the header or the user says qx and mx are per, in that order.</summary>
    public (double? Probability, double? Rate) Scales { get; set; }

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
        _columns[(int)measure] is { } column && (_dropped & (1 << (int)measure)) == 0
            ? column.AsMemory(0, Count)
            : default;

    public int Decimals(Measure measure) => _decimals[(int)measure];

    /// <summary>Half a unit in the last digit of the column's most precise value.</summary>
    public double Rounding(Measure measure) => HalfUnits[Decimals(measure)];

    public void Use(Measure measure)
    {
        if (_columns[(int)measure] is null)
        {
            Array.Fill(_columns[(int)measure] = new double[_ages.Length], double.NaN);
        }
    }

    public bool HadColumn(Measure measure) => _columns[(int)measure] is not null;

    public void Drop(Measure measure) => _dropped |= 1 << (int)measure;

    public void Clear()
    {
        Count = 0;
        IsSorted = true;
        Fault = null;
        _dropped = 0;
        KnownEnd = null;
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

        if (Count == _ages.Length)
        {
            Grow();
        }

        IsSorted &= Count == 0 || age.Start > _ages[Count - 1];
        _ages[Count] = age.Start;
        _ends[Count] = age.End;
        _lines[Count] = line;
        Count++;
        return true;
    }

    /// <summary>Adds a row with a plain age, and values printed to no more decimals than those before.</summary>
    public void AddRow(double age, long line, ReadOnlySpan<Measure> measures, ReadOnlySpan<double> values)
    {
        int row = Count;
        AddRow(new(age), line, int.MaxValue);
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

        _decimals[(int)measure] += (int)Math.Round(Math.Log10(per));
    }

    /// <summary>Programs write whole counts as 946.0, which does not make them ten times as precise.</summary>
    public void ForgetIdleDecimals(Measure measure)
    {
        if (
            Decimals(measure) > 0
            && this[measure].ToArray().All(value => double.IsNaN(value) || double.IsInteger(value))
        )
        {
            _decimals[(int)measure] = 0;
        }
    }

    public double At(Measure measure, int row) =>
        this[measure] is { IsEmpty: false } column ? column.Span[row] : double.NaN;

    /// <summary>Lets go of the rows from one on, whose age then ends the last interval.</summary>
    public void EndBefore(int row)
    {
        KnownEnd = _ages[row];
        Count = row;
    }

    public bool IsBlank(int row) => Array.TrueForAll(_columns, column => column is null || double.IsNaN(column[row]));

    public void Blank(int row)
    {
        foreach (double[] column in _columns.OfType<double[]>())
        {
            column[row] = double.NaN;
        }
    }

    /// <summary>Orders the rows by age, and merges those that hold different measures of one age.</summary>
    public void Sort()
    {
        int[] order = [.. Enumerable.Range(0, Count).OrderBy(row => _ages[row])];
        T[] Reordered<T>(T[] values) => [.. order.Select(row => values[row]), .. values[Count..]];
        _ages = Reordered(_ages);
        _ends = Reordered(_ends);
        _lines = Reordered(_lines);
        for (int m = 0; m < _columns.Length; m++)
        {
            _columns[m] = _columns[m] is { } column ? Reordered(column) : null;
        }

        int kept = 0;
        for (int row = 1; row < Count; row++)
        {
            bool repeat = _ages[row] == _ages[kept];
            if (repeat && IsBlank(row))
            {
                continue;
            }

            kept += repeat ? 0 : 1;
            foreach (double[] column in _columns.OfType<double[]>())
            {
                if (repeat && !double.IsNaN(column[kept]) && !double.IsNaN(column[row]))
                {
                    Fail(
                        Reasons.DuplicateAge,
                        $"Age {_ages[row]} comes twice, here and on line {_lines[kept]}. If a column tells the tables apart, name it as a key.",
                        _lines[row],
                        Remedy.Columns("key=HEADER")
                    );
                }

                if (!(repeat && double.IsNaN(column[row])))
                {
                    column[kept] = column[row];
                }
            }

            _ages[kept] = _ages[row];
            _ends[kept] = _ends[row];
            _lines[kept] = _lines[row];
        }

        Count = Math.Min(Count, kept + 1);
        IsSorted = true;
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
