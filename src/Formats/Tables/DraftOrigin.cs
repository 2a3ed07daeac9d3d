namespace LifeGrpc.Formats;

/// <summary>What a format promises of its files, so that the reader need not guess it.</summary>
internal sealed record Habits
{
    public static Habits None { get; } = new();

    public static Habits OfHmdTables { get; } = new() { HasEveryAge = true, HasProperUnits = true };

    /// <summary>Whether every age has a row, with gaps only where a cohort has died out or its record is broken.</summary>
    public bool HasEveryAge { get; init; }

    /// <summary>Whether ages are the starts of groups in years, rates are per person, and e(x) is complete.</summary>
    public bool HasProperUnits { get; init; }

    /// <summary>What every column of numbers holds, where the format says so.</summary>
    public Measure? Measure { get; init; }

    /// <summary>The select part that goes with the table, where the format has it apart.</summary>
    public SelectRates? Select { get; init; }

    /// <summary>What the format's own title calls its tables.</summary>
    public TableId? Id { get; init; }

    /// <summary>The years that a table's grid is said to span, where that is not just their number.</summary>
    public Func<Years?, int>? GridYears { get; init; }
}

/// <summary>What is known of a table before its rows are.</summary>
internal sealed record DraftOrigin(Habits Habits)
{
    /// <summary>Its columns' roles, unless the format fixes them.</summary>
    public TablePlan? Plan { get; init; }

    /// <summary>The select part that stands beside it.</summary>
    public SelectRates? Select { get; init; }

    /// <summary>Days, weeks or months, if the header of the ages says so.</summary>
    public Meaning? AgeUnit { get; init; }

    /// <summary>Whether the ages are those reached in the calendar year.</summary>
    public bool AgeIsReached { get; init; }

    /// <summary>Whether the ages are shared with other tables, so that the first may be none of this one's.</summary>
    public bool MayStartLate { get; init; }

    /// <summary>The columns that could tell repeated ages apart.</summary>
    public IEnumerable<Remedy> KeyRemedies { get; init; } = [];

    /// <summary>The starts of the age groups in all the sheet's tables so far.</summary>
    public IEnumerable<double> AgesOfSheet { get; init; } = [];

    /// <summary>Whether the table is named by the column of causes.</summary>
    public bool IsOfOneCause { get; init; }

    /// <summary>Whether the header calls the exposure person-years, and not people.</summary>
    public bool HasPersonYears =>
        Plan?[Measure.Exposure]?.Candidate.Words.Names is Measure.Exposure or Measure.PersonYears;

    /// <summary>What a mapping would call a column.</summary>
    public string HeaderOf(Measure measure) => Plan?[measure]?.Candidate.MappedName ?? measure.Symbol();
}
