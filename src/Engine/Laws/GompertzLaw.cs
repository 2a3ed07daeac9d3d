namespace LifeGrpc.Engine;

/// <summary>Gompertz (1825): a·exp(bx).</summary>
internal sealed class GompertzLaw : MortalityLaw
{
    public override string Name => "gompertz";

    internal override Parameter[] Parameters { get; } =
    [new("a", ParameterKind.Positive), new("b", ParameterKind.Slope)];

    private protected override bool IsOfAdults => true;

    public static Jet At(Jet a, Jet b, double age) => a * Jet.Exp(b * age);

    public static Jet Mean(Jet a, Jet b, double from, double to) => At(a, b, from) * Jet.MeanExp(b * (to - from));

    /// <summary>The line through the log death rates of the younger and the older half of the deaths, or else a level one.</summary>
    public static (double A, double B) Rough(Experience data)
    {
        if (data.Halves() is not var (young, old))
        {
            return (data.CrudeRate, 0);
        }

        double b = Math.Log(old.CrudeRate / young.CrudeRate) / (old.MeanAgeAtRisk - young.MeanAgeAtRisk);
        return (old.CrudeRate * Math.Exp(-b * old.MeanAgeAtRisk), b);
    }

    internal override Jet Hazard(ReadOnlySpan<Jet> parameters, double age) => At(parameters[0], parameters[1], age);

    internal override Jet MeanHazard(ReadOnlySpan<Jet> parameters, double from, double to) =>
        Mean(parameters[0], parameters[1], from, to);

    // The likelihood is concave, so one start is enough.
    internal override IEnumerable<double[]> Starts(Experience data)
    {
        (double a, double b) = Rough(data);
        return
        [
            [a, b],
        ];
    }
}
