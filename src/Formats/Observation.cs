namespace LifeGrpc.Formats;

/// <summary>What some input says, before anything is built from it. The kinds in this file are all that there are.</summary>
internal abstract class Observation(TableId id, Place place) : Reading
{
    public TableId Id { get; } = id;

    public Place Place { get; } = place;

    /// <summary>What was assumed in reading it.</summary>
    public IReadOnlyList<Assumption> Assumed { get; init; } = [];

    /// <summary>The line of each row, where it came from a file.</summary>
    public RowLines Lines { get; init; }

    /// <summary>False where the input states another unit.</summary>
    public bool AgesAreYears { get; init; } = true;

    internal override TableId Name => Id;

    public Notice Refused(InputException refusal) =>
        new(refusal, Place with { Line = Lines[refusal.Row] ?? refusal.Line ?? Place.Line }, Id);
}

/// <summary>Columns of a life table, or the counts behind one.</summary>
internal sealed class ObservedColumns(TableId id, Place place, LifeTableColumns columns) : Observation(id, place)
{
    public LifeTableColumns Columns { get; } = columns;

    public double DeathsOfUnknownAge { get; init; }

    /// <summary>What a mapping would call the exposure.</summary>
    public string ExposureHeader { get; init; } = "HEADER";
}

/// <summary>Deaths, exposures or both, which are to be paired and summed.</summary>
internal sealed class ObservedCounts(TableId id, Place place, PeriodCounts counts) : Observation(id, place)
{
    public PeriodCounts Counts { get; } = counts;
}

/// <summary>One year of one of HMD's counts, for females, males and both, which its protocol takes together.</summary>
internal sealed class ObservedHmdCounts(TableId id, Place place, HmdStatistic statistic, double[] values)
    : Observation(id, place)
{
    public HmdStatistic Statistic { get; } = statistic;

    /// <summary>By sex, and then by single years of age. Births have one value for each sex.</summary>
    public double[] Values { get; } = values;

    /// <summary>'-' for a population before a change of territory, '+' after it, else a space.</summary>
    public char Territory { get; init; } = ' ';

    public int Year => Id.Years!.Value.First;
}

/// <summary>Individuals' lives, or else the steps of a curve that was worked out from them.</summary>
internal sealed class ObservedLifespans(TableId id, Place place) : Observation(id, place)
{
    public IReadOnlyList<Lifespan> Lives { get; init; } = [];

    public IReadOnlyList<RiskSet>? Steps { get; init; }

    /// <summary>False where the steps are shares of an unknown number of lives, which give no confidence limits.</summary>
    public bool HasCounts { get; init; } = true;
}

/// <summary>A few indicators of one population's mortality, for the model.</summary>
internal sealed class ObservedIndicators(TableId id, Place place, KnownMortality known) : Observation(id, place)
{
    public KnownMortality Known { get; } = known;
}

internal sealed class ObservedMatrix(TableId id, Place place, StageMatrix matrix) : Observation(id, place)
{
    public StageMatrix Matrix { get; } = matrix;
}

/// <summary>Population counts, which may still lack the year's births and infant deaths.</summary>
internal sealed class ObservedCensus(TableId id, Place place) : Observation(id, place)
{
    public double? Births { get; init; }

    public double? InfantDeaths { get; init; }

    public double[] Population { get; init; } = [];

    public double[]? LaterPopulation { get; init; }

    public double? AgedOneAndOver { get; init; }

    /// <summary>The life table's own life expectancy, to put beside the estimates.</summary>
    public double? Actual { get; init; }

    public bool LastIsOpen { get; init; }

    /// <summary>The time between the two counts, if their headers tell.</summary>
    public double? YearsApart { get; init; }
}

/// <summary>The lines of some rows. Most rows follow each other, and then only the first line is kept.</summary>
internal readonly struct RowLines
{
    private readonly long _first;
    private readonly int _count;
    private readonly long[]? _scattered;

    public RowLines(ReadOnlySpan<long> lines)
    {
        _count = lines.Length;
        _first = lines.IsEmpty ? 0 : lines[0];
        for (int row = 0; row < lines.Length; row++)
        {
            if (lines[row] != _first + row)
            {
                _scattered = lines.ToArray();
                break;
            }
        }
    }

    public long? this[int? row] => row < _count ? _scattered?[row.Value] ?? _first + row : null;
}
