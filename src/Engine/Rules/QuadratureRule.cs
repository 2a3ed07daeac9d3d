using System.Globalization;

namespace LifeGrpc.Engine;

/// <summary>
/// A way to estimate the years lived between two ages (Fernandez 2023). Every estimate is kept within the bounds.
/// The factories throw <see cref="InputException"/> for a rule that could leave them.
/// </summary>
public abstract class QuadratureRule
{
    // More nodes than this gain nothing on a table of about a hundred ages.
    private const int MostLobattoNodes = 64;

    private protected QuadratureRule() { }

    /// <summary>The middle of the bounds (14); its worst error is half their width.</summary>
    public static QuadratureRule Trapezoid { get; } = new WeightRule(0.5);

    /// <summary>Constant hazard between the known ages.</summary>
    public static QuadratureRule Exponential { get; } = new ExponentialRule();

    /// <summary>Weon and Je's stretched exponential, fitted to the known ages and rescaled to meet them.</summary>
    public static QuadratureRule Stretched { get; } = new StretchedRule();

    /// <summary>Weights learned from human life tables, with an empirical 95% interval.</summary>
    public static QuadratureRule Calibrated { get; } = new CalibratedRule(new(ReferenceMoments.Human));

    /// <summary>The upper bound less a share, from 0 to 1, of the width (8).</summary>
    public static QuadratureRule Weight(double share)
    {
        if (share is not (>= 0 and <= 1))
        {
            throw InputException.Of(Reasons.InvalidRule, $"A weight must lie from 0 to 1, not {share}.");
        }

        return new WeightRule(share);
    }

    /// <summary>The curve of equation 22, which is the weight 1 / (exponent + 1).</summary>
    public static QuadratureRule Power(double exponent)
    {
        if (!(exponent > 0 && double.IsFinite(exponent)))
        {
            throw InputException.Of(Reasons.InvalidRule, $"A power must be above 0, not {exponent}.");
        }

        return new WeightRule(1 / (exponent + 1));
    }

    /// <summary>
    /// Gauss-Lobatto with 2 to 64 nodes, exact to degree 2·nodes − 3. Three nodes are Simpson's rule.
    /// </summary>
    public static QuadratureRule Lobatto(int nodes)
    {
        if (nodes is not (>= 2 and <= MostLobattoNodes))
        {
            throw InputException.Of(
                Reasons.InvalidRule,
                $"Gauss-Lobatto takes 2 to {MostLobattoNodes} nodes, not {nodes}."
            );
        }

        return new LobattoRule(nodes);
    }

    /// <summary>Nodes from a to b, with weights in years that are not negative and sum to b − a (21).</summary>
    public static QuadratureRule Nodes(IReadOnlyList<double> ages, IReadOnlyList<double> weights)
    {
        ArgumentNullException.ThrowIfNull(ages);
        ArgumentNullException.ThrowIfNull(weights);
        return new NodeRule([.. ages], [.. weights]);
    }

    /// <summary>A weight for each interval between the given ages, as <see cref="RuleFitter"/> finds them.</summary>
    public static QuadratureRule Fitted(IReadOnlyList<double> ages, IReadOnlyList<double> weights)
    {
        ArgumentNullException.ThrowIfNull(ages);
        ArgumentNullException.ThrowIfNull(weights);
        return new FittedRule([.. ages], [.. weights]);
    }

    /// <summary>
    /// Reads <c>trapezoid</c>, <c>weight:T</c>, <c>power:N</c>, <c>exponential</c>, <c>simpson</c>, <c>lobatto:N</c>,
    /// <c>stretched</c>, <c>calibrated</c> or <c>nodes:AGE=WEIGHT/AGE=WEIGHT/...</c>.
    /// </summary>
    public static QuadratureRule Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        InputException Unknown() =>
            new(
                Reasons.InvalidRule,
                $"'{text}' is not a rule. Use trapezoid, weight:T, power:N, exponential, simpson, lobatto:N, stretched, calibrated or nodes:AGE=WEIGHT/..."
            );
        double Number(string part)
        {
            if (!double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            {
                throw Unknown();
            }

            return value;
        }
        QuadratureRule NodesOf(string list)
        {
            string[][] pairs = [.. list.Split('/', ',', ';').Select(pair => pair.Split('='))];
            if (pairs.Any(pair => pair.Length != 2))
            {
                throw Unknown();
            }
            return Nodes([.. pairs.Select(pair => Number(pair[0]))], [.. pairs.Select(pair => Number(pair[1]))]);
        }

        return text.Trim().ToLowerInvariant().Split(':') switch
        {
            ["trapezoid"] => Trapezoid,
            ["exponential"] => Exponential,
            ["stretched"] => Stretched,
            ["calibrated"] => Calibrated,
            ["simpson"] => Lobatto(3),
            ["weight", var share] => Weight(Number(share)),
            ["power", var exponent] => Power(Number(exponent)),
            ["lobatto", var nodes] when double.IsInteger(Number(nodes)) => Lobatto((int)Number(nodes)),
            ["nodes", var list] => NodesOf(list),
            _ => throw Unknown(),
        };
    }

    /// <summary>False if the rule has ages of its own that do not run from a to b.</summary>
    public virtual bool Spans(double fromAge, double toAge) => true;

    /// <summary>The estimate of e(a) before it is cut to the bounds; null if the rule does not apply.</summary>
    internal abstract RuleResult? Apply(Partition known);
}

internal readonly record struct RuleResult(
    double Expectancy,
    EstimateNotes Notes = EstimateNotes.None,
    double? Margin = null
);
