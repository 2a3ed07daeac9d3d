using System.Text;

namespace LifeGrpc.Cli.Tests;

internal sealed record Run(int Code, string Output, string Error)
{
    public List<Dictionary<string, string>> Rows =>
        Code == 0 ? Csv.Parse(Output) : throw new InvalidOperationException(Error);

    public static Task<Run> Async(params string[] args) => WithInputAsync("", args);

    public static async Task<Run> WithInputAsync(string input, params string[] args)
    {
        using MemoryStream output = new(),
            error = new();
        int code = await Program.RunAsync(args, new(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error));
        return new(code, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }
}
