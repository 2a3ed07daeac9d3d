namespace LifeGrpc.Engine;

/// <summary>The old-age hazard α·exp(βt) / (1 + α·exp(βt)), with t the years past age 80.</summary>
internal readonly record struct Kannisto(double LogAlpha, double Beta)
{
    public const double FirstAge = 80;

    // HMD's Methods Protocol keeps α and β in [0, 5].
    private const double MostBeta = 5;
    private const double LeastLogAlpha = -200;

    // The fit stops once a round moves the parameters by less than Settled; the limit is for a flat likelihood.
    private const double Settled = 1e-8;
    private const int MostRounds = 500;

    // Far from the maximum a full step overshoots to where the hazard is flat. A step in β counts by its effect over
    // a decade.
    private const double LongestStep = 2;
    private const double Decade = 10;

    // A hazard that leaves anyone alive for so many years is not of old age.
    private const double MostYears = 200;
    private static readonly double MostLogAlpha = Math.Log(5);

    /// <summary>Maximises the Poisson likelihood; null if there are no deaths to fit.</summary>
    public static Kannisto? Fit(ReadOnlySpan<double> ages, ReadOnlySpan<double> deaths, ReadOnlySpan<double> exposures)
    {
        double died = 0;
        double exposed = 0;
        for (int i = 0; i < ages.Length; i++)
        {
            died += deaths[i];
            exposed += exposures[i];
        }

        if (!(died > 0 && exposed > 0))
        {
            return null;
        }

        // Fisher scoring with step halving: two parameters do not warrant a general optimiser, which is far slower.
        Kannisto model = Within(Math.Log(died / exposed) - 0.5, 0.1);
        double best = model.LogLikelihood(ages, deaths, exposures);
        for (int round = 0; round < MostRounds; round++)
        {
            (Kannisto next, best) = model.Improve(best, ages, deaths, exposures);
            if (Math.Abs(next.LogAlpha - model.LogAlpha) + Math.Abs(next.Beta - model.Beta) < Settled)
            {
                return next;
            }

            model = next;
        }

        return model;
    }

    public double HazardAt(double age) => 1 / (1 + Math.Exp(-LogAlpha - Beta * (age - FirstAge)));

    /// <summary>The integral of the model's survival; null if it does not die out within 200 years.</summary>
    public double? ExpectancyAt(double age)
    {
        const double Step = 0.05;
        double alive = 1;
        double lived = 0;
        for (int i = 0; i < MostYears / Step && alive > Tolerances.Arithmetic; i++)
        {
            double hazard = HazardAt(age + (i + 0.5) * Step);
            double dying = alive * (1 - Math.Exp(-hazard * Step));
            lived += dying / hazard;
            alive = alive - dying;
        }

        return alive < Tolerances.Negligible ? lived.OrNull() : null;
    }

    private static Kannisto Within(double logAlpha, double beta) =>
        new(Math.Clamp(logAlpha, LeastLogAlpha, MostLogAlpha), Math.Clamp(beta, 0, MostBeta));

    /// <summary>The first point along the scoring step that beats the best likelihood, or else this one.</summary>
    private (Kannisto Model, double Likelihood) Improve(
        double best,
        ReadOnlySpan<double> ages,
        ReadOnlySpan<double> deaths,
        ReadOnlySpan<double> exposures
    )
    {
        (double stepAlpha, double stepBeta) = Step(ages, deaths, exposures);
        double longest = Math.Min(1, LongestStep / Math.Max(Math.Abs(stepAlpha), Decade * Math.Abs(stepBeta)));
        for (double size = longest; size > Tolerances.Accumulated; size /= 2)
        {
            Kannisto trial = Within(LogAlpha + size * stepAlpha, Beta + size * stepBeta);
            double likelihood = trial.LogLikelihood(ages, deaths, exposures);
            if (likelihood > best)
            {
                return (trial, likelihood);
            }
        }

        return (this, best);
    }

    private double LogLikelihood(ReadOnlySpan<double> ages, ReadOnlySpan<double> deaths, ReadOnlySpan<double> exposures)
    {
        double sum = 0;
        for (int i = 0; i < ages.Length; i++)
        {
            double hazard = HazardAt(ages[i]);
            sum += (deaths[i] > 0 ? deaths[i] * Math.Log(hazard) : 0) - exposures[i] * hazard;
        }

        return sum;
    }

    private (double LogAlpha, double Beta) Step(
        ReadOnlySpan<double> ages,
        ReadOnlySpan<double> deaths,
        ReadOnlySpan<double> exposures
    )
    {
        double ga = 0;
        double gb = 0;
        double haa = Tolerances.Arithmetic;
        double hab = 0;
        double hbb = Tolerances.Arithmetic;
        for (int i = 0; i < ages.Length; i++)
        {
            double t = ages[i] - FirstAge;
            double hazard = HazardAt(ages[i]);
            double score = (deaths[i] - exposures[i] * hazard) * (1 - hazard);
            double information = exposures[i] * hazard * (1 - hazard) * (1 - hazard);
            ga += score;
            gb += score * t;
            haa += information;
            hab += information * t;
            hbb += information * t * t;
        }

        double determinant = haa * hbb - hab * hab;
        if (!(determinant > 0))
        {
            return (ga / haa, 0);
        }

        double alpha = (hbb * ga - hab * gb) / determinant;
        double beta = (haa * gb - hab * ga) / determinant;

        // A parameter that is pressed against its limit stays there while the other moves.
        if ((Beta == 0 && beta < 0) || (Beta == MostBeta && beta > 0))
        {
            return (ga / haa, 0);
        }

        return LogAlpha == MostLogAlpha && alpha > 0 ? (0, gb / hbb) : (alpha, beta);
    }
}
