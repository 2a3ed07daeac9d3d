namespace LifeGrpc.Engine;

/// <summary>Life expectancy at a human table's last age, by the model of human mortality.</summary>
internal sealed class ModelClosing(LifeTableColumns given, BuildOptions options, Basis basis, double[] probabilities)
{
    // So many years of life expectancy at the first age make a difference worth a warning.
    private const double MuchYears = 0.3;
    private const double StandardErrors = 2;

    private readonly double _age = given.Ages.Span[^1];
    private (Schedule Schedule, Posterior Posterior)? _fit;

    private bool Applies =>
        Humans.Are(given.Ages.Span, options) && double.IsInteger(_age) && _age <= AgeSplines.OpenAge;

    /// <summary>Null where the model does not apply: to other species, or at an age that it does not have.</summary>
    /// <param name="isOpen">Whether the last row stands for all later ages.</param>
    /// <param name="kept">The share of the hazards that is left once some causes are removed.</param>
    public double? Expectancy(bool isOpen, double kept = 1)
    {
        if (!Applies)
        {
            return null;
        }

        try
        {
            _fit = HumanModel.Fit(Known(isOpen), options.Sex, options.Year, options.Prior ?? MortalityPrior.Human);
            double years = _fit.Value.Schedule.Times(kept).Expectancy((int)_age);
            return years < (options.MaxAge ?? double.PositiveInfinity) - _age ? years : null;
        }
        catch (InputException)
        {
            // Numbers that no human curve meets are closed without the model, and the notice says so.
            return null;
        }
    }

    /// <summary>The variance of the error in what <see cref="Expectancy"/> found.</summary>
    public double? Variance() =>
        _fit is { } fit
            ? HumanModel.ErrorVariance(
                fit.Posterior.Variances((int)_age)[(int)_age],
                fit.Schedule.Expectancy((int)_age),
                (int)_age
            )
            : null;

    /// <summary>A warning if one over an observed open rate is far from what the model finds.</summary>
    public Assumption? Check(double expectancy, double kept = 1)
    {
        // A published rate is often a life table's own, so only a wide group's is checked.
        bool isChecked = basis == Basis.Counts || (basis == Basis.DeathRates && _age < OpenInterval.UsualOpenAge);
        if (!isChecked || !Applies)
        {
            return null;
        }

        // The fit takes time, so it is spared where no human answer, or none near the sketch's, would matter.
        double reaching = ShareReaching();
        bool IsNear(Interval? range) =>
            range is var (least, most) && reaching * Math.Max(expectancy - least, most - expectancy) < MuchYears;
        bool isSurelyNear =
            IsNear(new Interval(0, Humans.Expectancies(_age).Upper))
            || (kept == 1 && IsNear(OldAgeSketch.Expectancy(Known(isOpen: true), options.Sex)));
        if (isSurelyNear || Expectancy(isOpen: true, kept) is not { } modelled)
        {
            return null;
        }

        // The model has not seen the open group's own rate, and may be the one that is off.
        double doubt = basis == Basis.Counts ? 0 : StandardErrors * Math.Sqrt(Variance()!.Value);
        if (reaching * (Math.Abs(expectancy - modelled) - doubt) < MuchYears)
        {
            return null;
        }

        return Assumption.Of(
            Reasons.OpenRateDoubtful,
            $"One over the open group's rate gives e({_age}) = {expectancy:0.#}, and the model of human mortality {modelled:0.#}. That moves e({given.Ages.Span[0]}) by {reaching * (modelled - expectancy):0.#} years."
        ) with
        {
            Remedy = new("closing", "model"),
        };
    }

    private double ShareReaching()
    {
        double alive = 1;
        foreach (double q in probabilities.AsSpan(..^1))
        {
            alive *= 1 - q;
        }

        return alive;
    }

    private Measurement[] Known(bool isOpen) => [.. TableMeasurements.Mortality(given, basis, probabilities, isOpen)];
}
