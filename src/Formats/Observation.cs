namespace LifeGrpc.Formats;

/// <summary>What some input says, before anything is built from it.</summary>
public abstract class Observation : Reading
{
    private protected Observation(TableId id, Place place)
    {
        Id = id;
        Place = place;
    }

    /// <summary>Population, sex, years and source.</summary>
    public TableId Id { get; }

    /// <summary>False where the input states another unit.</summary>
    public bool AgesAreYears { get; internal init; } = true;

    internal Place Place { get; }

    /// <summary>What was assumed in reading it.</summary>
    internal IReadOnlyList<Assumption> Assumed { get; init; } = [];

    /// <summary>The line of each row, where it came from a file.</summary>
    internal RowLines Lines { get; init; }

    internal override TableId Name => Id;

    internal Notice Refused(InputException refusal) =>
        new(refusal, Place.At(Lines[refusal.Row] ?? refusal.Line ?? Place.Line), Id);
}

/// <summary>Columns of a life table, or the counts behind one.</summary>
public sealed class ObservedColumns : Observation
{
    internal ObservedColumns(TableId id, Place place, LifeTableColumns columns)
        : base(id, place) => Columns = columns;

    /// <summary>The columns, as <see cref="LifeTable.Build"/> takes them.</summary>
    public LifeTableColumns Columns { get; private set; }

    internal SelectRates? Select { get; init; }

    /// <summary>Deaths that are in no row of the columns.</summary>
    public double DeathsOfUnknownAge { get; internal init; }

    /// <summary>What a mapping would call the exposure.</summary>
    internal string ExposureHeader { get; init; } = "HEADER";

    /// <summary>Lets any number of tables be built from it, each on a copy of its own.</summary>
    internal void Share() => Columns = Columns.Shared();
}

/// <summary>Deaths, exposures or both, which are to be paired and summed.</summary>
internal sealed class ObservedCounts(TableId id, Place place, PeriodCounts counts) : Observation(id, place)
{
    public PeriodCounts Counts { get; } = counts;

    /// <summary>Set for counts that go by HMD's protocol, and so into no sum.</summary>
    public HmdSeries? Hmd { get; init; }

    /// <summary>Whether it is read whatever the selection, as other tables may rest on it.</summary>
    public bool IsAlwaysNeeded { get; init; }

    /// <inheritdoc cref="CountSeries.IsOfPersonYears"/>
    public bool IsOfPersonYears { get; init; }

    /// <inheritdoc cref="CountSeries.IsOfRates"/>
    public bool IsOfRates { get; init; }

    /// <inheritdoc cref="CountSeries.IsOfRegister"/>
    public bool IsOfRegister { get; init; }

    public bool IsSurvey =>
        Counts.Columns is { Prevalences.IsEmpty: false, Deaths.IsEmpty: true, Exposures.IsEmpty: true } && !IsOfRates;

    public bool IsLifeTable => IsOfRates && Counts.Columns.Deaths.IsEmpty;
}

/// <summary>Individuals' lives, or else the steps of a curve that was worked out from them.</summary>
public sealed class ObservedLifespans : Observation
{
    internal ObservedLifespans(TableId id, Place place)
        : base(id, place) { }

    /// <summary>The lives; none if the input has only steps.</summary>
    public IReadOnlyList<Lifespan> Lives { get; internal init; } = [];

    /// <summary>The steps; null if the input has the lives.</summary>
    public IReadOnlyList<RiskSet>? Steps { get; internal init; }

    /// <summary>False where the steps are shares of an unknown number of lives, which give no confidence limits.</summary>
    public bool HasCounts { get; internal init; } = true;

    /// <summary>How many of the lives only go on with another, and are no further individuals.</summary>
    internal double LaterStretches { get; init; }

    /// <summary>Null if the lives have no dates.</summary>
    internal TimeScale? TimeScale { get; init; }

    /// <summary>When each life was born, on that calendar. It is kept only for a tally.</summary>
    internal Func<int, double> BornAt { get; init; } = _ => double.NaN;

    /// <summary>The lives of several parts as one group.</summary>
    /// <exception cref="InputException">Some are curves.</exception>
    internal static ObservedLifespans Together(TableId id, IReadOnlyList<ObservedLifespans> parts)
    {
        if (parts.Count > 1 && parts.Any(part => part.Steps is not null))
        {
            const string Message =
                "Several curves have this name, and curves cannot be joined. Tell them apart by their keys.";
            throw new InputException(Reasons.DuplicateTable, Message);
        }

        IEnumerable<T> OfAll<T>(Func<ObservedLifespans, int, T> value) =>
            parts.SelectMany(part => Enumerable.Range(0, part.Lives.Count), value);
        bool isDated = parts.All(part => part.TimeScale is not null && part.TimeScale == parts[0].TimeScale);
        double[] births = isDated ? [.. OfAll((part, row) => part.BornAt(row))] : [];
        return new(id, parts[0].Place)
        {
            Lives = [.. parts.SelectMany(part => part.Lives)],
            LaterStretches = parts.Sum(part => part.LaterStretches),
            Steps = parts[0].Steps,
            HasCounts = parts[0].HasCounts,
            Lines = new([.. OfAll((part, row) => part.Lines[row] ?? 0)]),
            Assumed = [.. parts.SelectMany(part => part.Assumed).Distinct()],
            AgesAreYears = parts.All(part => part.AgesAreYears),
            TimeScale = isDated ? parts[0].TimeScale : null,
            BornAt = births.ElementAtOrDefault,
        };
    }
}

/// <summary>A few indicators of one population's mortality, for the model.</summary>
public sealed class ObservedIndicators : Observation
{
    internal ObservedIndicators(TableId id, Place place, KnownMortality known)
        : base(id, place) => Known = known;

    /// <summary>The indicators, as shares and years.</summary>
    public KnownMortality Known { get; }
}

/// <summary>The chances of moving between stages of life.</summary>
public sealed class ObservedMatrix : Observation
{
    internal ObservedMatrix(TableId id, Place place, StageMatrix matrix)
        : base(id, place) => Matrix = matrix;

    /// <summary>The matrix, with the life expectancy from each stage.</summary>
    public StageMatrix Matrix { get; }
}
