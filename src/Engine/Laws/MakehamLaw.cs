namespace LifeGrpc.Engine;

/// <summary>Makeham (1860): c + a·exp(bx).</summary>
internal sealed class MakehamLaw : MortalityLaw
{
    // In the second start, ageing multiplies the hazard by e to this power over the ages, and ends at so many crude rates.
    private const double SteepRise = 8;
    private const double LastRate = 10;

    public override string Name => "makeham";

    internal override Parameter[] Parameters { get; } =
    [new("a", ParameterKind.Positive), new("b", ParameterKind.Slope), new("c", ParameterKind.Rate)];

    private protected override bool IsOfAdults => true;

    internal override Jet Hazard(ReadOnlySpan<Jet> parameters, double age) =>
        parameters[2] + GompertzLaw.At(parameters[0], parameters[1], age);

    internal override Jet MeanHazard(ReadOnlySpan<Jet> parameters, double from, double to) =>
        parameters[2] + GompertzLaw.Mean(parameters[0], parameters[1], from, to);

    // Starting from Gompertz's best fit, it can only do better. Where the young die much, a steeper rise may be better still.
    internal override IEnumerable<double[]> Starts(Experience data)
    {
        double b = SteepRise / (data.ToAge - data.FromAge);
        double a = LastRate * data.CrudeRate * Math.Exp(-b * data.ToAge);
        return
        [
            [.. Maximum.Of(Gompertz, data).Values, 0],
            [a, b, data.CrudeRate / LastRate],
        ];
    }
}
