namespace LifeGrpc.Engine;

/// <summary>Whom a table describes.</summary>
public enum Sex
{
    /// <summary>Not stated.</summary>
    Unspecified,

    /// <summary>Females.</summary>
    Female,

    /// <summary>Males.</summary>
    Male,

    /// <summary>Both sexes together.</summary>
    Both,
}
