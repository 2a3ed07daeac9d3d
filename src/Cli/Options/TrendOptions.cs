namespace LifeGrpc.Cli;

/// <summary>How a forecast is made, for <c>forecast</c> and <c>report</c>.</summary>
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

    public Option[] All => [_method, _longTermRate, _skipYears];

    public ForecastOptions Read(ParseResult call)
    {
        var options = new ForecastOptions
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
        return options;
    }
}
