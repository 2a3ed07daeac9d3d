namespace LifeGrpc.Formats;

/// <summary>Why a series has its role, from the weakest reason to the strongest.</summary>
internal enum Grounds
{
    /// <summary>It could be so, which is enough to offer it and not to read it.</summary>
    None,
    Shape,
    Title,
    Header,
    Identity,
    User,
}

/// <summary>One way to read one series.</summary>
/// <param name="Candidate">The series.</param>
/// <param name="Role">What its numbers are taken for.</param>
/// <param name="Scale">What they are taken to be per.</param>
/// <param name="Grounds">What speaks for it.</param>
internal sealed record Sense(Candidate Candidate, Measure Role, double Scale = 1, Grounds Grounds = Grounds.None)
{
    /// <summary>How far the words bear it out.</summary>
    public Wording Wording { get; init; }

    /// <summary>How far it is from what its table implies, if an identity holds.</summary>
    public double? Residual { get; init; }

    /// <summary>The user's own word for it.</summary>
    public ColumnMapping.Entry? Named { get; init; }

    /// <summary>Whether its header says that it counts in thousands.</summary>
    public bool IsInThousands { get; init; }

    public int Position => Candidate.Position;
    public Series Series => Candidate.Series;

    /// <summary>The line of its header.</summary>
    public long Line => Series.Strip.Frame.Line;
    public bool IsNamed => Grounds == Grounds.User;

    /// <summary>Whether its role is the one that the words give.</summary>
    public bool IsAsSaid => Wording is Wording.Plain or Wording.OtherScale;

    /// <summary>Whether only its own numbers show its scale.</summary>
    public bool ScaleIsGuessed => Wording == Wording.OtherScale && Residual is null;

    /// <summary>A confidence limit may be called like its measure.</summary>
    public bool IsLikeLimit => Vocabulary.Mentions(Series.Name, Meaning.Bound);

    /// <summary>The people whom each unit stands for, if the user or the header says so.</summary>
    public double? PeoplePerUnit => Named?.Factor ?? (IsInThousands ? 1000 : null);

    /// <summary>The values as numbers of people.</summary>
    public double[] Counts => Array.ConvertAll(Candidate.Values, value => (PeoplePerUnit ?? 1) * value);

    /// <summary>The column mapping that asks for it.</summary>
    public string Mapping =>
        $"{Role.Symbol()}={(Candidate.IsOneOfGrid ? "*" : Candidate.MappedName)}{(Scale > 1 ? $"/{(long)Scale}" : "")}";
    public Remedy Remedy => Remedy.Columns(Mapping);

    public string Reason =>
        Grounds switch
        {
            Grounds.User => "you named it",
            Grounds.Identity => Identities.Of(Role),
            Grounds.Header => "its header says so",
            Grounds.Title => "the title says so",
            _ when Role == Measure.Survivors => "it falls from a round number, or near one",
            _ => "it changes with age as human mortality does",
        };

    public override string ToString() =>
        Scale > 1 ? FormattableString.Invariant($"{Role.Symbol()} per {Scale:N0}") : Role.Symbol();
}

/// <summary>A table that some series could make.</summary>
/// <param name="Basis">What it would be built from: one series, or deaths and exposure.</param>
/// <param name="Members">The other series that identities tie to it, the best first.</param>
internal sealed record Proposal(Sense[] Basis, Sense[] Members)
{
    public Sense Lead => Basis[0];
    public Remedy Remedy => Remedy.Columns(string.Join(',', Basis.Select(sense => sense.Mapping)));
}
