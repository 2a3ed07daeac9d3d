namespace LifeGrpc.Engine;

/// <summary>The probability of dying between two exact ages, such as 45q15 from 15 to 60.</summary>
/// <param name="FromAge">The age at the start.</param>
/// <param name="ToAge">The age at the end.</param>
/// <param name="Probability">From 0 to below 1.</param>
public readonly record struct Dying(double FromAge, double ToAge, double Probability);

/// <summary>A few indicators of a human population's mortality, at whole ages up to 110.</summary>
public sealed record KnownMortality
{
    /// <summary>Probabilities of dying, which may overlap.</summary>
    public IReadOnlyList<Dying> Dying { get; init; } = [];

    /// <summary>The share of newborns who are alive, by age.</summary>
    public IReadOnlyDictionary<double, double> Survival { get; init; } = new Dictionary<double, double>();

    /// <summary>Remaining life expectancy in years, by age.</summary>
    public IReadOnlyDictionary<double, double> Expectancy { get; init; } = new Dictionary<double, double>();

    /// <summary>Half a unit in the last printed digit of a number, by the ages that it spans: (x, x) for e(x).</summary>
    internal IReadOnlyDictionary<(int From, int To), double> Rounding { get; init; } =
        new Dictionary<(int From, int To), double>();

    /// <summary>What is to be met, less the probabilities that the others imply within their rounding.</summary>
    internal Measurement[] ToMeasurements()
    {
        IEnumerable<Dying> fromBirth = Survival
            .Where(known => known is not { Key: 0, Value: 1 })
            .Select(known => new Dying(0, known.Key, 1 - known.Value));
        Measurement[] hazards = [.. Dying.Concat(fromBirth).Select(Observe).Select(WithRounding)];
        return
        [
            .. Redundancy.Remove(hazards),
            .. Expectancy.Select(known => WithYearsRounding(Observe(known.Key, known.Value))),
        ];
    }

    // The hazard is -ln(1 - q), whose slope is 1 / (1 - q).
    private Measurement WithRounding(Measurement hazard) =>
        hazard with
        {
            Rounding = Rounding.GetValueOrDefault((hazard.From, hazard.To)) * Math.Exp(hazard.Value),
        };

    private Measurement WithYearsRounding(Measurement expectancy) =>
        expectancy with
        {
            Rounding = Rounding.GetValueOrDefault((expectancy.From, expectancy.From)),
        };

    private static Measurement Observe(Dying dying)
    {
        if (WholeAge(dying.FromAge) >= WholeAge(dying.ToAge))
        {
            throw InputException.Of(Reasons.InvalidAge, $"The ages {dying.FromAge} to {dying.ToAge} do not rise.");
        }

        if (dying.Probability is not (>= 0 and < 1))
        {
            throw InputException.Of(
                Reasons.ValueOutOfRange,
                $"The probability of dying from {dying.FromAge} to {dying.ToAge} is {dying.Probability}; it must be a share from 0 to below 1, not per 100 or 1,000."
            );
        }

        return new(Quantity.Hazard, (int)dying.FromAge, (int)dying.ToAge, Math.Abs(Math.Log(1 - dying.Probability)));
    }

    private static Measurement Observe(double age, double expectancy)
    {
        if (expectancy is not (> 0 and < double.PositiveInfinity))
        {
            throw InputException.Of(Reasons.ValueOutOfRange, $"Life expectancy at age {age} cannot be {expectancy}.");
        }

        return new(Quantity.Expectancy, WholeAge(age), AgeSplines.Ages, expectancy);
    }

    private static int WholeAge(double age)
    {
        if (!double.IsInteger(age) || age is < 0 or > AgeSplines.OpenAge)
        {
            throw InputException.Of(Reasons.InvalidAge, $"The model takes whole ages from 0 to 110, not {age}.");
        }

        return (int)age;
    }
}
