namespace LifeGrpc.Engine;

/// <summary>Life expectancy at a human table's last age, by the model of human mortality.</summary>
internal sealed class ModelClosing(LifeTableColumns given, BuildOptions options, Basis basis, double[] probabilities)
{
    // So many years of life expectancy at the first age make a difference worth a warning.
    private const double MuchYears = 0.5;

    // From this age on, with enough deaths, the two closings differ by a tenth of a year; the fit is not worth its time.
    private const double LateAge = 85;
    private const double EnoughDeaths = 10;

    private readonly double _age = given.Ages.Span[^1];

    /// <summary>Null where the model does not apply: to other species, or at an age that it does not have.</summary>
    public double? Expectancy(bool isOpen)
    {
        if (!Humans.Are(given.Ages.Span, options) || !double.IsInteger(_age) || _age > AgeSplines.OpenAge)
        {
            return null;
        }

        try
        {
            Measurement[] known = [.. TableMeasurements.Mortality(given, basis, probabilities, isOpen)];
            double years = HumanModel
                .Fit(known, options.Sex, options.Year, options.Prior ?? MortalityPrior.Human)
                .Schedule.Expectancy((int)_age);
            return years < (options.MaxAge ?? double.PositiveInfinity) - _age ? years : null;
        }
        catch (InputException)
        {
            // Numbers that no human curve meets are closed without the model, and the notice says so.
            return null;
        }
    }

    /// <summary>A warning if one over an observed open rate is far from what the model finds.</summary>
    public Assumption? Check(double expectancy)
    {
        bool couldDiffer = basis == Basis.Counts && (_age < LateAge || given.Deaths.Span[^1] < EnoughDeaths);
        if (!couldDiffer || Expectancy(isOpen: true) is not { } modelled)
        {
            return null;
        }

        double reaching = probabilities[..^1].Aggregate(1.0, (alive, q) => alive * (1 - q));
        if (reaching * Math.Abs(expectancy - modelled) < MuchYears)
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
}
