using System.Text;
using System.Text.RegularExpressions;

namespace LifeGrpc.Cli.Tests;

internal sealed record Run(int Code, string Output, string Error)
{
    public List<Dictionary<string, string>> Rows =>
        Code == 0 ? Csv.Parse(Output) : throw new InvalidOperationException(Error);

    public static Task<Run> Async(params string[] args) => WithInputAsync("", args);

    public static Task<Run> WithInputAsync(string input, params string[] args) => WithAsync(input, null, args);

    public static Task<Run> OnScreenAsync(int width, params string[] args) => WithAsync("", width, args);

    public static async Task<string[]> CommandsAsync() =>
        [.. Regex.Matches((await Async("--help")).Output, "(?m)^  ([a-z]+)  ").Select(match => match.Groups[1].Value)];

    private static async Task<Run> WithAsync(string input, int? width, string[] args)
    {
        using MemoryStream output = new(),
            error = new();
        var terminal = new Terminal(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error)
        {
            OutputIsScreen = width is not null,
            Width = width,
        };
        int code = await Program.RunAsync(args, terminal);
        return new(code, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }
}
