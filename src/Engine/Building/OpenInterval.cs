namespace LifeGrpc.Engine;

/// <summary>Finds life expectancy at a table's last age.</summary>
internal static class OpenInterval
{
    /// <param name="given">The table's own columns.</param>
    /// <param name="options">The closing asked for.</param>
    /// <param name="rates">m(x) of the closed intervals.</param>
    /// <param name="ownRate">The last interval's own death rate, if it has one.</param>
    /// <param name="assumed">Receives what is assumed.</param>
    public static (double Expectancy, Closing Closing) Close(
        LifeTableColumns given,
        BuildOptions options,
        double[] rates,
        double? ownRate,
        List<Assumption> assumed
    )
    {
        ReadOnlySpan<double> ages = given.Ages.Span;
        int last = ages.Length - 1;
        if (options.Closing == Closing.Kannisto)
        {
            if (ByKannisto(given, options, rates, out string fault) is { } expectancy)
            {
                return (expectancy, Closing.Kannisto);
            }

            assumed.Add(
                Assumption.Of(
                    Reasons.KannistoFallback,
                    $"The Kannisto model does not fit, as {fault}; a constant hazard closes the table instead."
                )
            );
        }

        double n = (given.EndAge ?? 2 * ages[last] - ages[last - 1]) - ages[last];
        double? q = given.DeathProbabilities.At(last);
        double? a = given.YearsLivedByDying.At(last);
        if (ownRate > 1e-12)
        {
            return (1 / ownRate.Value, Closing.ConstantHazard);
        }

        if (!(q < 1) && a > 0)
        {
            return (a.Value, Closing.Unspecified);
        }

        if (
            given.EndAge is not null
            && (q == 1 || (q is null && given.Survivors.IsEmpty && !given.TableDeaths.IsEmpty))
        )
        {
            return (n / 2, Closing.Unspecified);
        }

        double rate = q is > 0 and < 1 ? q.Value / (n - (n - Math.Min(a ?? n / 2, n)) * q.Value) : 0;
        for (int i = last - 1; i >= 0 && !(rate > 1e-12 && double.IsFinite(rate)); i--)
        {
            rate = rates[i];
        }

        assumed.Add(
            Assumption.Of(
                Reasons.ClosedAtLastHazard,
                $"The table stops at age {ages[last]} and gives no ex, so its last hazard is taken to go on."
            )
        );
        if (!(rate > 1e-12 && double.IsFinite(rate)))
        {
            throw new InputException(Reasons.NoDeaths, "Nobody dies at any age, so life expectancy is unknown.");
        }

        return (1 / rate, Closing.ConstantHazard);
    }

    private static double? ByKannisto(LifeTableColumns given, BuildOptions options, double[] rates, out string fault)
    {
        ReadOnlySpan<double> ages = given.Ages.Span;
        int last = ages.Length - 1;
        int first = Math.Max(0, last - 3);
        while (first > 0 && ages[first - 1] >= Kannisto.FirstAge)
        {
            first--;
        }

        fault = "it needs three closed intervals of human old age, from 60 on";
        if (options.Species == Species.Other || last - first < 3 || ages[first] < 60)
        {
            return null;
        }

        // Without counts, the table's own stationary population weights the ages.
        double[] middles = new double[last - first];
        double[] deaths = new double[last - first];
        double[] exposures = new double[last - first];
        double alive = 1;
        for (int i = first, j = 0; i < last; i++, j++)
        {
            double n = ages[i + 1] - ages[i];
            middles[j] = ages[i] + n / 2;
            exposures[j] = given.Exposures.At(i) ?? alive * n * Math.Exp(-n * rates[i] / 2);
            deaths[j] = rates[i] * exposures[j];
            alive *= Math.Exp(-n * rates[i]);
        }

        fault = "the old-age death rates are 1 or more, which it cannot reach";
        if (!(deaths.Sum() < exposures.Sum()))
        {
            return null;
        }

        fault = "the old-age death rates do not rise";
        return Kannisto.Fit(middles, deaths, exposures) is { Beta: > 1e-6 } model
            ? model.ExpectancyAt(ages[last])
            : null;
    }
}
