namespace LifeGrpc.Engine;

/// <summary>One thing that tells counts from others, such as their area or cause.</summary>
/// <param name="Name">Its column.</param>
/// <param name="Value">As it was written.</param>
/// <param name="Code">The same for all spellings of the value.</param>
internal sealed record Trait(string Name, string Value, string Code)
{
    /// <summary>Whether the value stands for all the others together.</summary>
    public bool IsTotal { get; init; }

    /// <summary>Whether it starts with a word such as "all". So do "All cancers" and "All Saints", so the counts must agree.</summary>
    public bool StartsAsTotal { get; init; }

    /// <summary>The name under which another file would have it; null if it says nothing of whom the counts are.</summary>
    public string? SharedName { get; init; }

    /// <summary>Whether it says where the people live.</summary>
    public bool IsPlace { get; init; }

    /// <summary>Whether it says what they died of, and so cannot split the living.</summary>
    public bool IsCause { get; init; }

    /// <summary>Among causes, which deaths it holds.</summary>
    public CauseName Cause { get; init; } = CauseName.Unknown;

    /// <summary>The month, week or quarter that it names, if it does.</summary>
    public YearPart? Part { get; init; }

    /// <summary>Whether it only repeats another trait, and is no part of the counts' name.</summary>
    public bool IsAlias { get; init; }

    public bool Is(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Whom some counts are of.</summary>
internal sealed record Stratum(IReadOnlyList<Trait> Traits)
{
    public const string Year = "year";
    public const string Sex = "sex";
    public const string Population = "population";
    public const string Female = "female";
    public const string Male = "male";
    public const string Both = "both";

    /// <summary>Empty if the sex is not stated.</summary>
    public string SexCode => this[Sex] is { IsTotal: true } ? Both : CodeOf(Sex);

    public IEnumerable<Trait> Own => Traits.Where(trait => !trait.IsAlias);

    /// <summary>The shortest part of a year that the counts are of; null for whole years.</summary>
    public Trait? PartOfYear => Traits.Where(trait => trait.Part is not null).MaxBy(trait => trait.Part!.Unit);

    public Trait? this[string name] => Traits.FirstOrDefault(trait => trait.Is(name));

    public string CodeOf(string name) => this[name]?.Code ?? "";

    /// <summary>Equal for strata that differ only in the given traits.</summary>
    public string NameWithout(IReadOnlySet<string> names) =>
        string.Join('\u001F', Own.Where(trait => !names.Contains(trait.Name)).Select(trait => trait.Code));

    public override string ToString() => string.Join(' ', Own.Select(trait => trait.Value).Where(value => value != ""));
}
