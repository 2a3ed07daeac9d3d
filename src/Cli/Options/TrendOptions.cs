namespace LifeGrpc.Cli;

/// <summary>How a forecast is made, for <c>forecast</c>, <c>quote</c> and <c>report</c>.</summary>
internal sealed class TrendOptions
{
    private readonly Option<string> _method = Arg.One(
        "--method",
        "converging|lee-carter",
        "How to forecast. Default: converging, in which the present pace goes over to a long-term rate."
    );
    private readonly Option<string> _longTermRate = Arg.One(
        "--long-term-rate",
        "RATE",
        "The yearly fall of death rates at ages 30 to 80 in the long run. Default: 0.015."
    );
    private readonly Option<string[]> _skipYears = Arg.Many(
        "--skip-years",
        "YEARS",
        "Years that the trend is not to rest on, beside the wars and pandemics that are found; none keeps those too."
    );

    private readonly Option<string> _paths = Arg.One(
        "--paths",
        "N",
        "So many simulated futures in place of the forecast, with a row for each."
    );
    private readonly Option<string> _seed = Arg.One(
        "--seed",
        "N",
        "Picks the paths. The same seed gives the same ones. Default: 0."
    );

    public Option[] All => [_method, _longTermRate, _skipYears];

    public Option[] OfPaths => [_paths, _seed];

    public T Read<T>(ParseResult call)
        where T : ITrendOptions, new()
    {
        var options = new T
        {
            Method = call.Choice(
                _method,
                ("converging", ForecastMethod.Converging),
                ("lee-carter", ForecastMethod.LeeCarter)
            ),
            KeepShocks = call.List(_skipYears) is [var word] && word.Equals("none", StringComparison.OrdinalIgnoreCase),
        };
        options.SkipYears.AddRange(options.KeepShocks ? [] : call.Years(_skipYears));
        call.Number(_longTermRate, rate => options.LongTermRate = rate);
        call.Whole(_paths, paths => options.Paths = paths);
        call.Whole(_seed, seed => options.Seed = seed);
        return options;
    }
}
