namespace LifeGrpc.Engine;

/// <summary>A number that follows from a fitted law.</summary>
/// <param name="Name">A parameter's name, or <c>ex</c>.</param>
/// <param name="Value">Its estimate.</param>
/// <param name="StandardError">Null without counted deaths, or where the fit cannot tell it.</param>
/// <param name="Limits">Its confidence interval; on the log scale for what must be above zero.</param>
public sealed record LawEstimate(string Name, double Value, double? StandardError, Interval? Limits);

/// <summary>A law of mortality, fitted to a table by maximum likelihood.</summary>
public sealed class LawFit
{
    // A parameter whose information for each death is below this has no effect on the hazard at any age with deaths.
    private const double Faded = 1e-9;

    // Past this share of the years lived, life expectancy tells more of the law than of the data.
    private const double MostExtrapolated = 0.25;

    private readonly Maximum _maximum;
    private readonly double _standardErrors;
    private readonly double[]? _factor;

    internal LawFit(MortalityLaw law, Experience data, double level, double maxAge, bool isHuman, Assumption[] assumed)
    {
        _standardErrors = Chiang.StandardErrorsFor(level);
        RequireEnough(law, data);
        _maximum = Maximum.Of(law, data);
        Likelihood likelihood = _maximum.Likelihood;
        double[] factor = _maximum.Factor(likelihood.Curvature(_maximum.Best), IsHeld);
        if (!_maximum.HasConverged || !_maximum.IsRegular(factor, IsHeld))
        {
            throw InputException.Of(
                Reasons.LawNotConverged,
                $"The {law.Name} law has no single best fit. Try a simpler law, or other ages."
            );
        }

        _factor = data.IsCounted ? factor : null;

        Jet[] values = likelihood.ParametersAt(_maximum.Best.At);
        Law = law;
        Parameters = [.. law.Parameters.Select((parameter, i) => EstimateOf(parameter, values[i], IsHeld(i)))];
        LogLikelihood = likelihood.Whole(_maximum.Best);
        Expectancy = YearsOf(LawExpectancy.AtStart(_maximum, maxAge), maxAge - data.FromAge);
        Assumptions =
        [
            .. assumed,
            .. Warnings().Append(LawMisfit.Of(_maximum, isHuman, _factor is not null)).OfType<Assumption>(),
        ];
    }

    /// <summary>The law.</summary>
    public MortalityLaw Law { get; }

    /// <summary>Its parameters.</summary>
    public IReadOnlyList<LawEstimate> Parameters { get; }

    /// <summary>The youngest age fitted.</summary>
    public double FromAge => Data.FromAge;

    /// <summary>The start of the oldest group fitted, or the last age to which a life was followed.</summary>
    public double ToAge => Data.IsExact ? Data.ToAge : Data.Spans[^1].From;

    /// <summary>At the maximum. For a table without counts it depends on the radix.</summary>
    public double LogLikelihood { get; }

    /// <summary>Akaike's criterion. Among laws fitted to the same data, the lowest is the best.</summary>
    public double Aic => 2 * Parameters.Count - 2 * LogLikelihood;

    /// <summary>Life expectancy at <see cref="FromAge"/> if the law holds at all later ages. Null if some would never die.</summary>
    public LawEstimate? Expectancy { get; }

    /// <summary>What is wrong with the fit, if anything.</summary>
    public IReadOnlyList<Assumption> Assumptions { get; }

    private Experience Data => _maximum.Likelihood.Data;

    /// <summary>The fitted hazard at an age.</summary>
    public double HazardAt(double age) => Law.Hazard(_maximum.Likelihood.ParametersAt(_maximum.Best.At), age).Value;

    /// <summary>The death rate and the fitted hazard of each group, or of about so many parts of lifespans.</summary>
    internal IEnumerable<(double Age, double Observed, double Fitted)> Hazards(int parts) =>
        from run in Data.IsExact ? Data.InParts(parts) : Data.Spans.Chunk(1)
        let age = (run[0].From + run[^1].To) / 2
        select (age, new Experience(run).CrudeRate, HazardAt(age));

    /// <summary>Survival from an age on, with its life expectancy; null if some would never die.</summary>
    internal (LawTail Tail, LawEstimate Years)? TailFrom(double age, double maxAge) =>
        YearsOf(LawExpectancy.After(_maximum, age, maxAge), maxAge - age) is { } years
            ? (new(_maximum, age, maxAge), years)
            : null;

    private static void RequireEnough(MortalityLaw law, Experience data)
    {
        int informative = data.Spans.Count(span => span.Deaths > 0);
        if (informative < law.Parameters.Length || !double.IsFinite(data.CrudeRate))
        {
            throw InputException.Of(
                Reasons.LawNotFitted,
                $"The {law.Name} law needs deaths at {law.Parameters.Length} or more ages, and those chosen have them at {informative}. An open group does not count."
            );
        }
    }

    private bool IsHeld(int place) =>
        _maximum.IsAtLimit(place) || _maximum.Best.Information[place * (_maximum.Likelihood.Size + 1)] < Faded;

    private LawEstimate? YearsOf(Jet? years, double most)
    {
        LawEstimate? estimate = years is { } known
            ? EstimateOf(new("ex", ParameterKind.Positive), known, isHeld: false)
            : null;
        return estimate is null
            ? null
            : estimate with
            {
                Limits = estimate.Limits?.AtMost(Math.Max(most, estimate.Value)),
            };
    }

    /// <summary>By the delta method.</summary>
    private LawEstimate EstimateOf(Parameter parameter, Jet estimate, bool isHeld)
    {
        if (_factor is null || isHeld)
        {
            return new(parameter.Name, estimate.Value, null, null);
        }

        Span<double> slopes = stackalloc double[Jet.MostParameters];
        estimate.CopyDerivatives(slopes);
        slopes = slopes[.._maximum.Likelihood.Size];
        Cholesky.Forward(_factor, slopes.Length, slopes);
        double error = Math.Sqrt(Cholesky.Dot(slopes, slopes) / Data.Deaths);
        double value = estimate.Value;
        double margin = _standardErrors * error;
        Interval limits =
            parameter.Kind == ParameterKind.Positive
                ? new(value * Math.Exp(-margin / value), value * Math.Exp(margin / value))
                : new(Math.Max(parameter.Least, value - margin), value + margin);
        return new(parameter.Name, value, error, double.IsFinite(limits.Width) ? limits : null);
    }

    private IEnumerable<Assumption?> Warnings()
    {
        string[] held = [.. Law.Parameters.Where((_, i) => IsHeld(i)).Select(parameter => parameter.Name)];
        if (held.Length > 0)
        {
            yield return Assumption.Of(
                Reasons.LawAtLimit,
                $"The {Law.Name} law fits best with {string.Join(", ", held)} at a limit, as if it were a simpler law."
            );
        }

        if (Expectancy is null)
        {
            yield return new(
                Reasons.LawHasNoMean,
                $"The fitted {Law.Name} hazard falls so fast that some would never die, so it implies no life expectancy.",
                remedy: new("max_age", "AGE")
            );
        }

        if (
            1 - LawExpectancy.AtStart(_maximum, Data.ToAge)?.Value / Expectancy?.Value
            is > MostExtrapolated
                and { } beyond
        )
        {
            yield return Assumption.Of(
                Reasons.LawExtrapolated,
                $"By the {Law.Name} law, {beyond * 100:0}% of ex is lived after age {Data.ToAge}, where the data end."
            );
        }

        if (LawExpectancy.SteepYears(_maximum).Any())
        {
            yield return Assumption.Of(
                Reasons.LawTooSteep,
                $"The {Law.Name} hazard changes too fast within the first age for its middle to stand for it. The law holds there only at the middle, and ex uses that rate."
            );
        }

        if (!Data.IsCounted)
        {
            yield return Assumption.Of(
                Reasons.LawWithoutCounts,
                $"A table without counts is weighed by its own deaths. It gives no standard errors, and its likelihood and AIC depend on its radix."
            );
        }
    }
}
