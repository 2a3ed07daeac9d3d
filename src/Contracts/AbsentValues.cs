// In protobuf an absent number reads as 0. These twins read it as null.

namespace LifeGrpc.Contracts;

public partial class Estimate
{
    /// <summary><see cref="Actual"/>, or null where it is absent.</summary>
    public double? ActualOrNull => HasActual ? Actual : null;

    /// <summary><see cref="Lower"/>, or null where it is absent.</summary>
    public double? LowerOrNull => HasLower ? Lower : null;

    /// <summary><see cref="Upper"/>, or null where it is absent.</summary>
    public double? UpperOrNull => HasUpper ? Upper : null;

    /// <summary><see cref="SafeLower"/>, or null where it is absent.</summary>
    public double? SafeLowerOrNull => HasSafeLower ? SafeLower : null;

    /// <summary><see cref="SafeUpper"/>, or null where it is absent.</summary>
    public double? SafeUpperOrNull => HasSafeUpper ? SafeUpper : null;

    /// <summary><see cref="Xi"/>, or null where it is absent.</summary>
    public double? XiOrNull => HasXi ? Xi : null;
}

public partial class RuleEstimate
{
    /// <summary><see cref="Value"/>, or null where it is absent.</summary>
    public double? ValueOrNull => HasValue ? Value : null;

    /// <summary><see cref="MaxError"/>, or null where it is absent.</summary>
    public double? MaxErrorOrNull => HasMaxError ? MaxError : null;

    /// <summary><see cref="EmpiricalLow"/>, or null where it is absent.</summary>
    public double? EmpiricalLowOrNull => HasEmpiricalLow ? EmpiricalLow : null;

    /// <summary><see cref="EmpiricalHigh"/>, or null where it is absent.</summary>
    public double? EmpiricalHighOrNull => HasEmpiricalHigh ? EmpiricalHigh : null;
}

public partial class Profile
{
    /// <summary><see cref="MedianAge"/>, or null where it is absent.</summary>
    public double? MedianAgeOrNull => HasMedianAge ? MedianAge : null;

    /// <summary><see cref="ExpectancyAtMedian"/>, or null where it is absent.</summary>
    public double? ExpectancyAtMedianOrNull => HasExpectancyAtMedian ? ExpectancyAtMedian : null;

    /// <summary><see cref="JensenLower"/>, or null where it is absent.</summary>
    public double? JensenLowerOrNull => HasJensenLower ? JensenLower : null;

    /// <summary><see cref="IdentityResidual"/>, or null where it is absent.</summary>
    public double? IdentityResidualOrNull => HasIdentityResidual ? IdentityResidual : null;

    /// <summary><see cref="AgeMaxExpectancy"/>, or null where it is absent.</summary>
    public double? AgeMaxExpectancyOrNull => HasAgeMaxExpectancy ? AgeMaxExpectancy : null;

    /// <summary><see cref="MaxExpectancy"/>, or null where it is absent.</summary>
    public double? MaxExpectancyOrNull => HasMaxExpectancy ? MaxExpectancy : null;

    /// <summary><see cref="AgeMinHazard"/>, or null where it is absent.</summary>
    public double? AgeMinHazardOrNull => HasAgeMinHazard ? AgeMinHazard : null;

    /// <summary><see cref="AgeFlattestSurvival"/>, or null where it is absent.</summary>
    public double? AgeFlattestSurvivalOrNull => HasAgeFlattestSurvival ? AgeFlattestSurvival : null;

    /// <summary><see cref="AgesInOrder"/>, or null where it is absent.</summary>
    public bool? AgesInOrderOrNull => HasAgesInOrder ? AgesInOrder : null;

    /// <summary><see cref="StandardDeviation"/>, or null where it is absent.</summary>
    public double? StandardDeviationOrNull => HasStandardDeviation ? StandardDeviation : null;

    /// <summary><see cref="EDagger"/>, or null where it is absent.</summary>
    public double? EDaggerOrNull => HasEDagger ? EDagger : null;

    /// <summary><see cref="Entropy"/>, or null where it is absent.</summary>
    public double? EntropyOrNull => HasEntropy ? Entropy : null;

    /// <summary><see cref="Gini"/>, or null where it is absent.</summary>
    public double? GiniOrNull => HasGini ? Gini : null;
}

public partial class CurvePoint
{
    /// <summary><see cref="Age"/>, or null where it is absent.</summary>
    public double? AgeOrNull => HasAge ? Age : null;

    /// <summary><see cref="Hazard"/>, or null where it is absent.</summary>
    public double? HazardOrNull => HasHazard ? Hazard : null;

    /// <summary><see cref="Expectancy"/>, or null where it is absent.</summary>
    public double? ExpectancyOrNull => HasExpectancy ? Expectancy : null;

    /// <summary><see cref="Identity"/>, or null where it is absent.</summary>
    public double? IdentityOrNull => HasIdentity ? Identity : null;

    /// <summary><see cref="IdentityResidual"/>, or null where it is absent.</summary>
    public double? IdentityResidualOrNull => HasIdentityResidual ? IdentityResidual : null;

    /// <summary><see cref="JensenLower"/>, or null where it is absent.</summary>
    public double? JensenLowerOrNull => HasJensenLower ? JensenLower : null;
}

public partial class CensusEstimate
{
    /// <summary><see cref="SurvivalRatio"/>, or null where it is absent.</summary>
    public double? SurvivalRatioOrNull => HasSurvivalRatio ? SurvivalRatio : null;

    /// <summary><see cref="Actual"/>, or null where it is absent.</summary>
    public double? ActualOrNull => HasActual ? Actual : null;

    /// <summary><see cref="Gap"/>, or null where it is absent.</summary>
    public double? GapOrNull => HasGap ? Gap : null;

    /// <summary><see cref="SurvivalRise"/>, or null where it is absent.</summary>
    public double? SurvivalRiseOrNull => HasSurvivalRise ? SurvivalRise : null;

    /// <summary><see cref="Omega"/>, or null where it is absent.</summary>
    public int? OmegaOrNull => HasOmega ? Omega : null;
}

public partial class TableRow
{
    /// <summary><see cref="DeathRate"/>, or null where it is absent.</summary>
    public double? DeathRateOrNull => HasDeathRate ? DeathRate : null;

    /// <summary><see cref="DeathProbability"/>, or null where it is absent.</summary>
    public double? DeathProbabilityOrNull => HasDeathProbability ? DeathProbability : null;

    /// <summary><see cref="YearsLivedByDying"/>, or null where it is absent.</summary>
    public double? YearsLivedByDyingOrNull => HasYearsLivedByDying ? YearsLivedByDying : null;

    /// <summary><see cref="Expectancy"/>, or null where it is absent.</summary>
    public double? ExpectancyOrNull => HasExpectancy ? Expectancy : null;

    /// <summary><see cref="ExpectancyLow"/>, or null where it is absent.</summary>
    public double? ExpectancyLowOrNull => HasExpectancyLow ? ExpectancyLow : null;

    /// <summary><see cref="ExpectancyHigh"/>, or null where it is absent.</summary>
    public double? ExpectancyHighOrNull => HasExpectancyHigh ? ExpectancyHigh : null;

    /// <summary><see cref="EmpiricalLow"/>, or null where it is absent.</summary>
    public double? EmpiricalLowOrNull => HasEmpiricalLow ? EmpiricalLow : null;

    /// <summary><see cref="EmpiricalHigh"/>, or null where it is absent.</summary>
    public double? EmpiricalHighOrNull => HasEmpiricalHigh ? EmpiricalHigh : null;

    /// <summary><see cref="SafeLower"/>, or null where it is absent.</summary>
    public double? SafeLowerOrNull => HasSafeLower ? SafeLower : null;

    /// <summary><see cref="SafeUpper"/>, or null where it is absent.</summary>
    public double? SafeUpperOrNull => HasSafeUpper ? SafeUpper : null;

    /// <summary><see cref="ObservedDeaths"/>, or null where it is absent.</summary>
    public double? ObservedDeathsOrNull => HasObservedDeaths ? ObservedDeaths : null;

    /// <summary><see cref="Exposure"/>, or null where it is absent.</summary>
    public double? ExposureOrNull => HasExposure ? Exposure : null;
}

public partial class ExpectedYears
{
    /// <summary><see cref="Low"/>, or null where it is absent.</summary>
    public double? LowOrNull => HasLow ? Low : null;

    /// <summary><see cref="High"/>, or null where it is absent.</summary>
    public double? HighOrNull => HasHigh ? High : null;
}

public partial class TableId
{
    /// <summary><see cref="FirstYear"/>, or null where it is absent.</summary>
    public int? FirstYearOrNull => HasFirstYear ? FirstYear : null;

    /// <summary><see cref="LastYear"/>, or null where it is absent.</summary>
    public int? LastYearOrNull => HasLastYear ? LastYear : null;
}
