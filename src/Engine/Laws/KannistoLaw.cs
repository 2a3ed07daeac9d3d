namespace LifeGrpc.Engine;

/// <summary>Kannisto's logistic (Thatcher, Kannisto and Vaupel 1998): a·exp(bx) / (1 + a·exp(bx)).</summary>
internal sealed class KannistoLaw : MortalityLaw
{
    // Over a shorter rise of the logit, the hazard in the middle is a better mean than the integral's lost digits.
    private const double ShortRise = 1e-4;

    // The hazard cannot reach 1, so a start must lie below it.
    private const double HighRate = 0.5;

    public KannistoLaw()
        : this(new("a", ParameterKind.Positive), new("b", ParameterKind.Slope)) { }

    /// <summary>With limits on its parameters.</summary>
    public KannistoLaw(Parameter a, Parameter b) => Parameters = [a, b];

    public override string Name => "kannisto";

    internal override Parameter[] Parameters { get; }

    private protected override bool IsOfAdults => true;

    internal override Jet Hazard(ReadOnlySpan<Jet> parameters, double age)
    {
        Jet odds = GompertzLaw.At(parameters[0], parameters[1], age);
        return odds / (1 + odds);
    }

    internal override Jet MeanHazard(ReadOnlySpan<Jet> parameters, double from, double to)
    {
        Jet rise = parameters[1] * (to - from);
        if (Math.Abs(rise.Value) < ShortRise)
        {
            return Hazard(parameters, (from + to) / 2);
        }

        // The integral is log(1 + added)/b, and its series keeps the digits of a tiny hazard.
        Jet added = Hazard(parameters, from) * (Jet.Exp(rise) - 1);
        return (Math.Abs(added.Value) < Tolerances.Negligible ? added - added * added * 0.5 : Jet.Log(1 + added))
            / rise;
    }

    internal override IEnumerable<double[]> Starts(Experience data)
    {
        (double a, double b) = GompertzLaw.Rough(data);
        return
        [
            [a * Math.Min(1, HighRate / data.CrudeRate), b],
        ];
    }
}
