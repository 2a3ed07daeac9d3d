using MathNet.Numerics.Integration;

namespace LifeGrpc.Engine;

/// <summary>The log-likelihood at some coordinates, for each death and less a constant.</summary>
/// <param name="At">The coordinates.</param>
/// <param name="Value">Not finite where the law cannot have given the data.</param>
/// <param name="Score">Its derivatives.</param>
/// <param name="Information">Fisher's, row after row. For lifespans, the score's outer product stands in.</param>
internal sealed record Evaluation(double[] At, double Value, double[] Score, double[] Information);

/// <summary>Poisson's likelihood for groups of ages, and the exact one for lifespans.</summary>
internal sealed class Likelihood(MortalityLaw law, Experience data)
{
    private const double DifferenceStep = 1e-6;

    // Survival is smooth within a group, but in one from birth the hazard may fall steeply at first.
    private static readonly GaussLegendreRule Rule = new(0, 1, 12);
    private static readonly (double Node, double Weight)[] Nodes = [.. Rule.Abscissas.Zip(Rule.Weights)];

    public MortalityLaw Law => law;

    public Experience Data => data;

    public int Size => law.Parameters.Length;

    public Jet[] ParametersAt(double[] at)
    {
        var parameters = new Jet[Size];
        for (int i = 0; i < Size; i++)
        {
            parameters[i] = law.Parameters[i].FromCoordinate(Jet.Variable(at[i], i), data);
        }

        return parameters;
    }

    /// <summary>Whether a span's rate is the hazard at its middle, as that of a single year is taken to be.</summary>
    public bool IsPoint(AgeSpan span) =>
        span.To - span.From <= (data.IsExact || data.HasMeanHazards ? 0 : 1 + Tolerances.Accumulated);

    /// <summary>What a span's exposure is multiplied by to give its deaths.</summary>
    public Jet RateIn(AgeSpan span, Jet[] parameters)
    {
        if (IsPoint(span))
        {
            return law.Hazard(parameters, span.Middle);
        }

        return data.IsExact || data.HasMeanHazards
            ? law.MeanHazard(parameters, span.From, span.To)
            : CentralRate(span, parameters);
    }

    public Evaluation Evaluate(double[] at)
    {
        Jet[] parameters = ParametersAt(at);
        int size = Size;
        double[] information = new double[size * size];
        Span<double> slopes = stackalloc double[Jet.MostParameters];
        Jet sum = 0;
        foreach (AgeSpan visits in data.Visited?.Between ?? [])
        {
            Jet log = Jet.Log(
                Dying(law.MeanHazard(parameters, visits.From, visits.To) * (visits.To - visits.From))
                    * (1 / data.CrudeRate)
            );
            sum += log * (visits.Deaths / data.Deaths);
            log.CopyDerivatives(slopes);
            AddOuterProduct(information, slopes[..size], visits.Deaths / data.Deaths);
        }

        foreach (AgeSpan span in data.Visited?.Known ?? data.Spans)
        {
            Jet rate = RateIn(span, parameters);
            Jet expected = rate * (span.Exposure / data.Deaths);
            double share = span.Deaths / data.Deaths;
            sum -= expected;
            if (share == 0 && (data.IsExact || expected.Value == 0))
            {
                continue;
            }

            Jet hazard = data.IsExact ? law.Hazard(parameters, span.To) : rate;
            Jet log = Jet.Log(hazard * (1 / data.CrudeRate));
            sum += log * share;
            log.CopyDerivatives(slopes);
            AddOuterProduct(information, slopes[..size], data.IsExact ? share : expected.Value);
        }

        sum.CopyDerivatives(slopes);
        return new(at, sum.Value, slopes[..size].ToArray(), information);
    }

    /// <summary>The observed information, from differences of the score.</summary>
    public double[] Curvature(Evaluation here)
    {
        double[] curvature = new double[Size * Size];
        for (int i = 0; i < Size; i++)
        {
            double[] below = Evaluate(Moved(here.At, i, -DifferenceStep)).Score;
            double[] above = Evaluate(Moved(here.At, i, DifferenceStep)).Score;
            for (int j = 0; j < Size; j++)
            {
                double half = (below[j] - above[j]) / (4 * DifferenceStep);
                curvature[i * Size + j] += half;
                curvature[j * Size + i] += half;
            }
        }

        return curvature;
    }

    /// <summary>With its constants, as R's glm and survreg give it.</summary>
    public double Whole(Evaluation here)
    {
        double whole = data.Deaths * (here.Value + Math.Log(data.CrudeRate));
        return data.IsExact
            ? whole
            : whole
                + data.Spans.Sum(span =>
                    span.Deaths * Math.Log(span.Exposure) - MathNet.Numerics.SpecialFunctions.GammaLn(span.Deaths + 1)
                );
    }

    private static double[] Moved(double[] at, int place, double step)
    {
        double[] moved = [.. at];
        moved[place] += step;
        return moved;
    }

    /// <summary>The law's deaths over its person-years. Fewer live to the end of a group, so this is below the mean hazard.</summary>
    private Jet CentralRate(AgeSpan group, Jet[] parameters)
    {
        Jet Cumulative(double years) => law.MeanHazard(parameters, group.From, group.From + years) * years;

        double width = group.To - group.From;
        Jet lived = 0;
        foreach ((double node, double weight) in Nodes)
        {
            lived += Jet.Exp(-Cumulative(node * width)) * (weight * width);
        }

        return Dying(Cumulative(width)) / lived;
    }

    /// <summary>1 − exp(−H), in a form that keeps the digits of a tiny hazard.</summary>
    private static Jet Dying(Jet cumulativeHazard) => cumulativeHazard * Jet.MeanExp(-cumulativeHazard);

    private static void AddOuterProduct(Span<double> matrix, ReadOnlySpan<double> vector, double weight)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            for (int j = 0; j < vector.Length; j++)
            {
                matrix[i * vector.Length + j] += weight * vector[i] * vector[j];
            }
        }
    }
}
