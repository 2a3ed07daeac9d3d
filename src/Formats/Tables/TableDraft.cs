using System.Runtime.CompilerServices;

namespace LifeGrpc.Formats;

/// <summary>The rows of one table while they are checked. <see cref="Start"/> begins another in the same memory.</summary>
internal sealed partial class TableDraft
{
    /// <summary>As many as a double has, for a column that is worked out and not printed.</summary>
    public const int ExactDecimals = 15;

    /// <summary>More than a human table has, and few enough to work on without the heap.</summary>
    public const int RowsOnStack = 256;

    // Counts in thousands are rounded to the left of the point.
    private const int MostWholeDigits = 6;

    private static readonly double[] HalfUnits =
    [
        .. Enumerable.Range(-MostWholeDigits, 48).Select(decimals => 0.5 / Math.Pow(10, decimals)),
    ];
    private readonly double[]?[] _columns = new double[Measures.Columns.Length][];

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

    public DraftOrigin Origin { get; set; } = new(Habits.None);

    /// <summary>What has to be said of the table so far.</summary>
    public List<Assumption> Assumed { get; } = [];

    /// <summary>Days, weeks or months; null for years.</summary>
    public Meaning? AgeUnit { get; set; }

    public double DeathsOfUnknownAge { get; set; }

    /// <summary>Where the last interval ends, if a row that was let go told.</summary>
    public double? KnownEnd { get; set; }

    public ReadOnlySpan<double> Ages => _ages.AsSpan(0, Count);

    /// <summary>The end printed in each age label: NaN for none, infinity for an open group.</summary>
    public ReadOnlySpan<double> Ends => _ends.AsSpan(0, Count);

    public ReadOnlySpan<long> Lines => _lines.AsSpan(0, Count);

    public bool LastIsOpen => Count > 0 && double.IsPositiveInfinity(_ends[Count - 1]);

    /// <summary>Empty if the table does not have the measure.</summary>
    public Memory<double> this[Measure measure] => Has(measure) ? _columns[(int)measure].AsMemory(0, Count) : default;

    public bool Has(Measure measure) => Count > 0 && (_used & ~_dropped & (1 << (int)measure)) != 0;

    public bool HasAny(params Measure[] measures) => Array.Exists(measures, Has);

    public void Start(DraftOrigin origin, ReadOnlySpan<Measure> measures)
    {
        Origin = origin;
        AgeUnit = origin.AgeUnit;
        Count = 0;
        IsSorted = true;
        Fault = null;
        KnownEnd = null;
        DeathsOfUnknownAge = 0;
        Assumed.Clear();
        _used = 0;
        _dropped = 0;
        Array.Clear(_decimals);
        foreach (Measure measure in measures)
        {
            Use(measure);
        }
    }

    /// <summary>The columns as they stand, in the draft's own memory.</summary>
    public LifeTableColumns ToColumns(double? endAge = null)
    {
        double Of(Measure measure) => Has(measure) ? Rounding(measure) : 0;
        double ofTablesYears = Math.Max(Of(Measure.PersonYears), Of(Measure.PersonYearsAbove));
        return new()
        {
            Ages = _ages.AsMemory(0, Count),
            EndAge = endAge,
            LastIsUnmarked = !LastIsOpen,
            LastIsMarkedOpen = LastIsOpen,
            Survivors = this[Measure.Survivors],
            Expectancies = this[Measure.Expectancy],
            DeathRates = this[Measure.DeathRate],
            DeathProbabilities = this[Measure.DeathProbability],
            YearsLivedByDying = this[Measure.YearsLivedByDying],
            TableDeaths = this[Measure.TableDeaths],
            PersonYears = this[Measure.PersonYears],
            PersonYearsAbove = this[Measure.PersonYearsAbove],
            Deaths = this[Measure.Deaths],
            Exposures = this[Measure.Exposure],
            Prevalences = this[Measure.Prevalence],
            SampleSizes = this[Measure.SampleSize],
            Rounding = new(Rounding(Measure.Survivors), Of(Measure.Expectancy))
            {
                DeathProbability = Of(Measure.DeathProbability),
                DeathRate = Of(Measure.DeathRate),
                YearsLivedByDying = Of(Measure.YearsLivedByDying),
                Deaths = Math.Max(Of(Measure.TableDeaths), Of(Measure.Deaths)),
                PersonYears = Math.Max(ofTablesYears, Of(Measure.Exposure)),
            },
        };
    }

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
    public void Derive(Measure measure, int decimals, Func<int, double> ofRow)
    {
        Use(measure);
        _dropped &= ~(1 << (int)measure);
        _decimals[(int)measure] = decimals;
        Enumerable.Range(0, Count).Select(ofRow).ToArray().CopyTo(this[measure]);
    }

    public void SetDecimals(Measure measure, int decimals) =>
        _decimals[(int)measure] = Math.Max(Decimals(measure), decimals);

    public void SetAges(double[] ages) => ages.CopyTo(_ages, 0);

    /// <summary>Says something of the table, as gravely as its reason usually is unless that is given.</summary>
    public void Assume(
        Reason reason,
        FormattableString message,
        long? line = null,
        Gravity? gravity = null,
        Remedy? remedy = null
    ) => Assumed.Add(new(reason, message, line, remedy) { Gravity = gravity ?? reason.Gravity });

    public void Fail(FileFault? fault) => Fault ??= fault;

    public void Drop(params ReadOnlySpan<Measure> measures)
    {
        foreach (Measure measure in measures)
        {
            _dropped |= 1 << (int)measure;
        }
    }

    public void Fail(Reason reason, FormattableString message, long? line, params IReadOnlyList<Remedy> remedies) =>
        Fault ??= new(reason, FormattableString.Invariant(message), line, remedies);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AddRow(AgeLabel age, long line, int mostRows)
    {
        if (Count >= mostRows)
        {
            Fail(FileFault.Limit(nameof(ReadLimits.MaxTableRows), mostRows, "The table", line));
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
            Grow(2 * Count);
        }

        IsSorted &= Count == 0 || start > _ages[Count - 1];
        _ages[Count] = start;
        _ends[Count] = end;
        _lines[Count] = line;
        Count++;
    }

    /// <summary>A column's place for rows that are about to be added, and are printed to no more decimals than are set.</summary>
    public Span<double> RoomAhead(Measure measure, int rows)
    {
        if (Count + rows > _ages.Length)
        {
            Grow(Math.Max(Count + rows + 1, 2 * Count));
        }

        return _columns[(int)measure].AsSpan(Count, rows);
    }

    /// <summary>Adds the rows whose values are in the <see cref="RoomAhead"/>. They have plain ages, on lines that follow each other.</summary>
    public void AddRows(ReadOnlySpan<double> ages, long firstLine)
    {
        ages.CopyTo(_ages.AsSpan(Count));
        _ends.AsSpan(Count, ages.Length).Fill(double.NaN);

        Span<long> lines = _lines.AsSpan(Count, ages.Length);
        double before = Count == 0 ? double.NegativeInfinity : _ages[Count - 1];
        bool rise = true;
        for (int i = 0; i < lines.Length; i++)
        {
            lines[i] = firstLine + i;
            rise &= ages[i] > before;
            before = ages[i];
        }

        IsSorted &= rise;
        Count += ages.Length;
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

        ShiftDecimals(measure, (int)Math.Round(Math.Log10(per)));
    }

    public void Multiply(Measure measure, double factor)
    {
        foreach (ref double value in this[measure].Span)
        {
            value *= factor;
        }

        ShiftDecimals(measure, -(int)Math.Ceiling(Math.Log10(factor)));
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
            if (!double.IsNaN(FirstOf(rest)[row]))
            {
                return false;
            }
        }

        return true;
    }

    private void ShiftDecimals(Measure measure, int places) =>
        _decimals[(int)measure] = Math.Clamp(Decimals(measure) + places, -MostWholeDigits, 40);

    /// <summary>The column of the lowest bit in a set of measures.</summary>
    private double[] FirstOf(int measures) => _columns[int.TrailingZeroCount(measures)]!;

    private void Grow(int size)
    {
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
