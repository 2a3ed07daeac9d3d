namespace LifeGrpc.Formats;

/// <summary>How believable the table is that some reading gives.</summary>
internal enum Soundness
{
    /// <summary>The numbers make no table of any species.</summary>
    Invalid,

    /// <summary>No people have had such mortality.</summary>
    Inhuman,

    /// <summary>Far from any nation's mortality, as that of an insurer's clients may be.</summary>
    Doubtful,

    /// <summary>A table of animals, or of too few ages to tell.</summary>
    Unjudged,

    Sound,
}

/// <summary>One way to read some numbers, with the verdict on the table that it gives.</summary>
/// <param name="Role">What the numbers are taken for.</param>
/// <param name="Scale">What they are taken to be per.</param>
/// <param name="Hazards">What follows; null if nothing can.</param>
/// <param name="Misfit">How far that is from human mortality, if it can be judged.</param>
internal sealed record Sense(Measure Role, double Scale, IntervalHazards? Hazards, double? Misfit)
{
    // National tables of any time stay under the first misfit, but for a few famines. Annuitants' tables, at half the
    // best nation's mortality, and textbooks' Gompertz curves stay under the second.
    private const double MostSound = 15;
    private const double MostDoubtful = 40;

    public Soundness Soundness =>
        (Hazards, Misfit) switch
        {
            (null, _) => Soundness.Invalid,
            (_, null) => Soundness.Unjudged,
            (_, <= MostSound) => Soundness.Sound,
            (_, <= MostDoubtful) => Soundness.Doubtful,
            _ => Soundness.Inhuman,
        };

    public bool IsSound => Soundness == Soundness.Sound;

    /// <summary>Whether nothing speaks against it.</summary>
    public bool IsBelievable => Soundness >= Soundness.Unjudged;

    public bool IsImpossible => Soundness <= Soundness.Inhuman;

    /// <summary>The column mapping that asks for it.</summary>
    public string Mapping(string header) =>
        FormattableString.Invariant($"{Role.Symbol()}={header}{(Scale > 1 ? $"/{Scale}" : "")}");

    public override string ToString() =>
        Scale > 1 ? FormattableString.Invariant($"{Role.Symbol()} per {Scale:N0}") : Role.Symbol();
}
