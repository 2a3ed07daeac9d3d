using LifeGrpc.Server;

namespace LifeGrpc.Cli;

internal sealed class ServeCommand : DescribedCommand
{
    public ServeCommand()
        : base("serve", "Run the gRPC server, with health and reflection.")
    {
        Option<string>[] switches =
        [
            Arg.One("--port", "PORT", "Default: 50051; 0 picks a free one."),
            Arg.One("--http-port", "PORT", "Also answer the unary calls as JSON over HTTP/1.1, on this port."),
            Arg.One("--host", "ADDRESS", "The IP address to listen on. Default: loopback."),
            Arg.One("--data", "DIR", "Offer each file and folder in DIR as a read-only dataset."),
        ];
        Option<string[]> settings = Arg.Many(
            "--set",
            "KEY=VALUE",
            "Any other setting, such as LifeGrpc:Limits:MaxCalls=16."
        );
        var anonymous = new Option<bool>("--allow-anonymous")
        {
            Description = "Offer the datasets beyond loopback although no token is needed.",
        };
        AddGroup("Options", [.. switches, anonymous, settings]);
        SetAction(
            (call, _) =>
                ServerHost.RunAsync([
                    .. switches
                        .Where(option => call.GetValue(option) is not null)
                        .Select(option => $"{option.Name}={call.GetValue(option)}"),
                    .. call.GetValue(anonymous) ? [anonymous.Name] : Array.Empty<string>(),
                    .. (call.GetValue(settings) ?? [])
                        .Select(text => Arg.Pair(text, settings))
                        .Select(pair => $"--{pair.Name}={pair.Value}"),
                ])
        );
    }

    public override (string Purpose, string Arguments)[] Examples =>
        [("On port 50051 of this machine, offering a folder's files", "--data samples")];
}
