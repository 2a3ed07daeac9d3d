namespace LifeGrpc.Engine;

/// <summary>How death rates are carried into the future.</summary>
public enum ForecastMethod
{
    /// <summary>The default, which is <see cref="Converging"/>.</summary>
    Unspecified,

    /// <summary>The present pace of decline at each age goes over to a long-term rate.</summary>
    Converging,

    /// <summary>Lee and Carter's (1992) method without its second stage, from the last observed rates.</summary>
    LeeCarter,
}

/// <summary>The assumptions behind a forecast.</summary>
public sealed record ForecastOptions
{
    // No population has kept up a third of this for decades, and 1.5 for 1.5% must not pass.
    private const double MostLongTermRate = 0.1;

    /// <summary>By default the converging method.</summary>
    public ForecastMethod Method { get; init; }

    /// <summary>For the converging method: the yearly fall of log death rates at ages 30 to 80 in the long run. By default 0.015.</summary>
    public double? LongTermRate { get; init; }

    /// <summary>Keeps wars and pandemics in the trend. By default they stay out of it, and fade from the first years.</summary>
    public bool KeepsShocks { get; init; }

    /// <summary>Years that the trend is not to rest on, beside the shocks. A cohort still lives through them.</summary>
    public IReadOnlyCollection<int> SkipYears { get; init; } = [];

    /// <summary>The level of the intervals.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>Reasons, such as <c>LAST_YEAR_INCOMPLETE</c>, for which you have looked and the history is so.</summary>
    public IReadOnlyCollection<string> Accept { get; init; } = [];

    internal void Validate()
    {
        Chiang.RequireLevel(Level);
        if (LongTermRate is not { } rate)
        {
            return;
        }

        if (Method == ForecastMethod.LeeCarter)
        {
            throw new InputException(
                Reasons.InvalidOptions,
                "Lee-Carter takes its pace from the history, and has no long-term rate."
            );
        }

        if (!(Math.Abs(rate) <= MostLongTermRate))
        {
            throw InputException.Of(
                Reasons.InvalidOptions,
                $"The long-term rate is a share from -{MostLongTermRate} to {MostLongTermRate}, such as 0.015 for 1.5% a year, not {rate}."
            );
        }
    }
}
