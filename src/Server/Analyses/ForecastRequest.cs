namespace LifeGrpc.Server;

/// <summary>What a call to Forecast asks for, checked.</summary>
internal sealed class ForecastRequest
{
    public ForecastRequest(Wire.ForecastOptions options, ServerLimits limits)
    {
        ToYear = options.HasToYear ? options.ToYear : null;
        Born = TrendMapping.YearsOf(options.Born, "born", limits);
        if (ToYear is not null && Born.Length > 0)
        {
            throw Failure.Invalid(
                Reasons.InvalidOptions,
                "born",
                $"Ask for periods up to a year, or for cohorts, but not both."
            );
        }

        Trend = TrendMapping.Of(options, limits) with
        {
            Level = RequestAges.Level(options.HasConfidence ? options.Confidence : null),
        };
        Paths = TrendMapping.CountOfPaths(options, limits);
        Seed = options.Seed;
        Rows = new(options, limits);
    }

    public int? ToYear { get; }

    public int[] Born { get; }

    public ForecastOptions Trend { get; }

    /// <summary>0 for the forecast itself.</summary>
    public int Paths { get; }

    public long Seed { get; }

    public TableRows Rows { get; }
}
