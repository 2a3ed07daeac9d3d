namespace LifeGrpc.Engine;

/// <summary>Deaths over exposure at each age, pooled with younger ages where either is lacking.</summary>
internal sealed class CountedRates
{
    // Any rate will do to close a table of which only the counts are used.
    private const double StandInRate = 1;

    private readonly LifeTableColumns _given;
    private readonly BuildOptions _options;
    private readonly List<Assumption> _assumed;

    /// <exception cref="InputException">An exposure is missing, or nobody died at all.</exception>
    public CountedRates(LifeTableColumns given, BuildOptions options, List<Assumption> assumed)
    {
        _given = given;
        _options = options;
        _assumed = assumed;
        Rates = new double[given.Ages.Length];

        ColumnRules.RequireComplete(Ages, Exposures, "exposure");
        int lastAtRisk = Exposures.LastIndexOfAnyExcept(0.0);
        for (int i = 0; i <= lastAtRisk; i++)
        {
            Rates[i] = Exposures[i] > 0 ? Deaths[i] / Exposures[i] : RateWithoutExposure(i);
        }

        if (lastAtRisk < Last || Deaths[Last] == 0)
        {
            PoolLastAges(lastAtRisk);
        }
    }

    public double[] Rates { get; }

    /// <summary>What is to be said if the last rate is that of younger ages too; null if it is the last group's own.</summary>
    public Assumption? Pooling { get; private set; }

    private ReadOnlySpan<double> Ages => _given.Ages.Span;

    private ReadOnlySpan<double> Deaths => _given.Deaths.Span;

    private ReadOnlySpan<double> Exposures => _given.Exposures.Span;

    private int Last => Rates.Length - 1;

    private void PoolLastAges(int lastAtRisk)
    {
        if (_options.IsForModel && lastAtRisk >= 0 && !Deaths.ContainsAnyExcept(0.0))
        {
            Rates[Last] = StandInRate;
            return;
        }

        // Deaths where nobody was counted say nothing of a rate, unless the model is to weigh them.
        bool hasRates = _options.IsForModel || Rates.AsSpan().ContainsAnyExcept(0.0);
        if (!hasRates || PoolBackFrom(Last) is not var (from, rate))
        {
            throw new InputException(
                Reasons.NoDeaths,
                "There are no deaths, or no exposure, at any age, so life expectancy is unknown."
            );
        }

        int firstPooled = Math.Min(lastAtRisk + 1, Last);
        Rates.AsSpan(firstPooled).Fill(rate);
        Pooling = Assumption.FromAge(
            Ages[firstPooled],
            Reasons.OpenIntervalPooled,
            $"The open interval has no deaths or no exposure, so its rate is pooled from age {Ages[from]} on."
        );
    }

    private double RateWithoutExposure(int row)
    {
        double age = Ages[row];
        if (Deaths[row] == 0)
        {
            _assumed.Add(
                Assumption.AtAge(age, Reasons.NoExposure, $"Nobody was at risk at age {age}, so qx is 0 there.")
            );
            return 0;
        }

        bool fewAreLeft = OldAgeNoise.IsAt(Ages, row, _options) || ShareReaching(row) <= Weighing.CrudeShare;
        bool isNoise = fewAreLeft && OldAgeNoise.CouldGoUncounted(Deaths[row]);
        if (!isNoise || PoolBackFrom(row) is not var (from, rate))
        {
            throw InputException.Of(
                Reasons.DeathsWithoutExposure,
                $"There are {Deaths[row]} deaths but no exposure at age {age}.",
                row
            );
        }

        _assumed.Add(
            Assumption.AtAge(
                age,
                Reasons.NoExposure,
                $"Age {age} has deaths but no exposure, so its rate is that of ages {Ages[from]} to {age} together."
            )
        );
        return rate;
    }

    /// <summary>The share alive at a row, by the rates before it.</summary>
    private double ShareReaching(int row) =>
        Math.Exp(-Enumerable.Range(0, row).Sum(i => Rates[i] * (Ages[i + 1] - Ages[i])));

    /// <summary>The rate of the fewest rows, ending at this one, that have both deaths and exposure; null if none do.</summary>
    private (int From, double Rate)? PoolBackFrom(int row)
    {
        double deaths = 0;
        double exposure = 0;
        for (int from = row; from >= 0; from--)
        {
            deaths += Deaths[from];
            exposure += Exposures[from];
            if (deaths > 0 && exposure > 0)
            {
                return (from, deaths / exposure);
            }
        }

        return null;
    }
}
