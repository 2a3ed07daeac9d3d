namespace LifeGrpc.Engine;

/// <summary>The years lived past the end of a table or an experiment, by Gompertz's or Weibull's law.</summary>
internal static class LawClosing
{
    // Humans are fitted on so many years before the last age, and others on the older half of their ages.
    private const double YearsOfOldAge = 20;
    private const int LeastIntervals = 3;

    public static MortalityLaw? LawOf(Closing closing) =>
        closing switch
        {
            Closing.Gompertz => MortalityLaw.Gompertz,
            Closing.Weibull => MortalityLaw.Weibull,
            _ => null,
        };

    /// <summary>A table's closed intervals from a row on. Without counts, its own stationary population weighs the ages.</summary>
    public static AgeSpan[] SpansOf(LifeTableColumns given, double[] rates, int first)
    {
        ReadOnlySpan<double> ages = given.Ages.Span;
        var spans = new AgeSpan[ages.Length - 1 - first];
        double alive = 1;
        for (int i = first; i + 1 < ages.Length; i++)
        {
            double n = ages[i + 1] - ages[i];
            double exposure = given.Exposures.At(i) ?? alive * n * Math.Exp(-n * rates[i] / 2);
            spans[i - first] = new(ages[i], ages[i + 1], rates[i] * exposure, exposure);
            alive *= Math.Exp(-n * rates[i]);
        }

        return Array.FindAll(spans, span => span.Exposure > 0);
    }

    /// <summary>The last closed intervals of a table.</summary>
    public static Experience OldAges(LifeTableColumns given, double[] rates, BuildOptions options)
    {
        ReadOnlySpan<double> ages = given.Ages.Span;
        double from = Humans.Are(ages, options) ? ages[^1] - YearsOfOldAge : (ages[0] + ages[^1]) / 2;
        int first = Math.Max(0, ages.Length - 1 - LeastIntervals);
        while (first > 0 && ages[first - 1] >= from)
        {
            first--;
        }

        return new(SpansOf(given, rates, first)) { IsCounted = !given.Exposures.IsEmpty };
    }

    /// <summary>What follows the longest life, if that is censored and a law is to close the table.</summary>
    public static (LawTail, LawEstimate)? OfLifespans(
        SurvivalSteps steps,
        BuildOptions options,
        List<Assumption> assumed
    )
    {
        if (!steps.IsRestricted || LawOf(options.Closing) is not { } law)
        {
            return null;
        }

        return Close(law, steps.Seen.Experience(), steps.End, Humans.MaxAge(steps.Ages, options), assumed);
    }

    /// <summary>Survival and life expectancy from the last age, with a note that it rests on the law. Null, with a warning, if the law gives none.</summary>
    /// <param name="law">The law.</param>
    /// <param name="data">What it is fitted to.</param>
    /// <param name="age">The last age.</param>
    /// <param name="maxAge">The age that nobody lives past; infinite if there is none.</param>
    /// <param name="assumed">Receives what is assumed.</param>
    public static (LawTail Tail, LawEstimate Years)? Close(
        MortalityLaw law,
        Experience data,
        double age,
        double maxAge,
        List<Assumption> assumed
    )
    {
        string fault;
        try
        {
            var fit = new LawFit(law, data, level: 0.95, maxAge, isHuman: false, []);
            if (fit.TailFrom(age, maxAge) is { } closed)
            {
                assumed.Add(
                    Assumption.OfClosing(
                        Reasons.ClosedByLaw,
                        $"The years lived from age {age} on rest on the {law.Name} law, fitted from age {fit.FromAge}."
                    )
                );
                assumed.AddRange(fit.Assumptions.Where(doubt => doubt.Is(Reasons.LawFitsBadly)));
                return closed;
            }

            fault = "Its hazard falls so fast that some would never die.";
        }
        catch (InputException refusal)
        {
            fault = refusal.Message;
        }

        assumed.Add(
            Assumption.Of(Reasons.LawFallback, $"The {law.Name} law cannot close the table, and was not used. {fault}")
        );
        return null;
    }
}
