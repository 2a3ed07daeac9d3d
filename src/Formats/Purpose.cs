namespace LifeGrpc.Formats;

/// <summary>What a read gives, beside its notices.</summary>
public enum Purpose
{
    /// <summary>A <see cref="NamedTable"/> for each table, set of counts or group of lifespans.</summary>
    Tables,

    /// <summary>The tables, a <see cref="ColumnReport"/> for each column, and a <see cref="ProposedBlock"/> for each block of a recipe.</summary>
    Inspection,

    /// <summary>An <see cref="Observation"/> for what each table would be built from, and for each row of indicators.</summary>
    Observations,

    /// <summary>A <see cref="NamedModel"/> for each table, set of counts or row of indicators.</summary>
    Models,

    /// <summary>An <see cref="ObservedCensus"/> for each count of a population.</summary>
    Census,

    /// <summary>An <see cref="ObservedMatrix"/> for each stage matrix.</summary>
    Matrices,

    /// <summary>An <see cref="ObservedScale"/> for each scale of mortality improvement.</summary>
    Scales,
}
