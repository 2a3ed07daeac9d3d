namespace LifeGrpc.Cli;

/// <summary>A command that reads tables against survival.</summary>
internal abstract class SurvivalFunctionsCommand(string name, string description, Terminal terminal)
    : ReadingCommand(name, description, terminal)
{
    private readonly Option<string> _interpolation = Arg.One(
        "--interpolation",
        "linear|spline",
        "How to read between rows. Default: linear."
    );
    private readonly Option<string> _hazard = Arg.One(
        "--hazard",
        "mx|qx",
        "What stands for the hazard; Cohen's paper uses qx. Default: mx."
    );

    protected Option[] SurvivalOptions => [_interpolation, _hazard];

    protected Interpolation InterpolationOf(ParseResult call) =>
        call.Choice(_interpolation, ("linear", Interpolation.Linear), ("spline", Interpolation.Spline));

    protected Hazard HazardOf(ParseResult call) =>
        call.Choice(_hazard, ("mx", Hazard.DeathRate), ("qx", Hazard.DeathProbability));
}
