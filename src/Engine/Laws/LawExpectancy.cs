using MathNet.Numerics.Integration;

namespace LifeGrpc.Engine;

/// <summary>The area under a law's survival curve.</summary>
internal sealed class LawExpectancy
{
    // Survival falls by at most this cumulative hazard within a panel, and is nothing past the second.
    private const double MostInPanel = 3;
    private const double DiedOut = 40;

    // Panels start at this share of the ages fitted, as a hazard may be infinite at birth, and then double.
    private const double FirstPanel = 1e-5;
    private const int MostPanels = 200;

    // A year's middle stands for it while the hazard there is within this share of the mean.
    private const double MostCurvature = 0.05;

    private static readonly GaussLegendreRule Rule = new(0, 1, 16);
    private static readonly (double Node, double Weight)[] Nodes = [.. Rule.Abscissas.Zip(Rule.Weights)];

    private readonly MortalityLaw _law;
    private readonly Jet[] _parameters;
    private double _age;
    private double _width;
    private Jet _lived;
    private Jet _cumulative;

    private LawExpectancy(Maximum fit, double age)
    {
        _law = fit.Likelihood.Law;
        _parameters = fit.Likelihood.ParametersAt(fit.Best.At);
        _age = age;
        _width = FirstPanel * (fit.Likelihood.Data.ToAge - fit.Likelihood.Data.FromAge);
    }

    /// <summary>Life expectancy at the first age fitted, counting no years past a greatest one. Null if some would live for ever.</summary>
    public static Jet? AtStart(Maximum fit, double maxAge)
    {
        var area = new LawExpectancy(fit, fit.Likelihood.Data.FromAge);
        bool hasEnd = SteepYears(fit).All(year => area.TryReach(year.To, year.Factor));
        return hasEnd ? area.Until(maxAge, factor: 1) : null;
    }

    /// <summary>The same at an age past those fitted, with the hazard times a factor.</summary>
    public static Jet? After(Maximum fit, double age, double maxAge = double.PositiveInfinity, double factor = 1) =>
        new LawExpectancy(fit, age).Until(maxAge, factor);

    /// <summary>
    /// The first groups, where the hazard falls so fast that its mean is far above the middle value that was fitted. Left
    /// as it is, an infant hazard that fits could kill half of those born. The factor takes the mean to the fitted rate.
    /// </summary>
    public static IEnumerable<(double To, Jet Factor)> SteepYears(Maximum fit)
    {
        Likelihood likelihood = fit.Likelihood;
        Jet[] parameters = likelihood.ParametersAt(fit.Best.At);
        return likelihood
            .Data.Spans.TakeWhile(span => span.To > span.From && likelihood.IsPoint(span))
            .Select(span =>
                (
                    span.To,
                    Factor: likelihood.RateIn(span, parameters)
                        / likelihood.Law.MeanHazard(parameters, span.From, span.To)
                )
            )
            .TakeWhile(year => Math.Abs(year.Factor.Value - 1) > MostCurvature);
    }

    private Jet? Until(double end, double factor) =>
        TryReach(end, factor) && double.IsFinite(_lived.Value) ? _lived : (Jet?)null;

    /// <summary>Adds the years lived up to an age, with the hazard times a factor. False if they have no end.</summary>
    private bool TryReach(double end, Jet factor)
    {
        Jet Cumulative(double years) => _law.MeanHazard(_parameters, _age, _age + years) * factor * years;

        for (int panel = 0; panel < MostPanels; panel++)
        {
            if (_cumulative.Value > DiedOut || _age >= end)
            {
                return true;
            }

            bool isLast = _width >= end - _age;
            double width = isLast ? end - _age : _width;
            Jet within = Cumulative(width);
            if (!(within.Value <= MostInPanel))
            {
                _width = width / 2;
                continue;
            }

            foreach ((double node, double weight) in Nodes)
            {
                _lived += Jet.Exp(-_cumulative - Cumulative(node * width)) * (weight * width);
            }

            _cumulative += within;
            _age = isLast ? end : _age + width;
            _width *= within.Value < MostInPanel / 2 ? 2 : 1;
        }

        return false;
    }
}
