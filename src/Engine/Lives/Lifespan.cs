namespace LifeGrpc.Engine;

/// <summary>One individual, followed until death or until lost from view.</summary>
/// <param name="Age">The age at the end.</param>
/// <param name="Censored">Whether it was still alive then.</param>
/// <param name="Entry">The age from which it was followed.</param>
public readonly record struct Lifespan(double Age, bool Censored = false, double Entry = 0)
{
    // Null stands for 1, so that the default value is one life too.
    private readonly double? _weight;
    private readonly double? _amount;

    /// <summary>How many such lives it stands for; 1 unless it is set.</summary>
    public double Weight
    {
        get => _weight ?? 1;
        init => _weight = value == 1 ? null : value;
    }

    /// <summary>What each of them counts for, such as a pension; 1 unless it is set. It makes no result surer.</summary>
    public double Amount
    {
        get => _amount ?? 1;
        init => _amount = value == 1 ? null : value;
    }

    /// <summary>For a death that was only found at <see cref="Age"/>, the age when it was last seen alive.</summary>
    public double? AliveAt { get; init; }

    /// <summary>The youngest age at which it can have ended.</summary>
    internal double Earliest => Censored ? Age : AliveAt ?? Age;
}

/// <summary>One step of a Kaplan-Meier curve.</summary>
/// <param name="Age">When it happens.</param>
/// <param name="AtRisk">How many were followed just before.</param>
/// <param name="Deaths">How many of them died.</param>
public readonly record struct RiskSet(double Age, double AtRisk, double Deaths);
