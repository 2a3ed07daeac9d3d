using System.Diagnostics;
using System.Text.RegularExpressions;

namespace LifeGrpc.Cli.Tests;

public partial class DocsTests
{
    public static TheoryData<string> PagesWithCommands =>
        [.. Pages.Where(page => Blocks(page, "sh|console").Length > 0)];

    private static string[] Pages =>
        [
            "README.md",
            "examples/README.md",
            .. Directory.GetFiles(At("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}"),
        ];

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public async Task Each_command_runs_and_prints_what_the_page_shows(string page)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The commands are for a POSIX shell.");
        using var folder = new TempFolder();
        await RunAsync(Blocks(page, "sh|console"), folder);
    }

    [Fact]
    public async Task Each_example_in_the_help_runs()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The commands are for a POSIX shell.");
        List<string> examples = [];
        foreach (string command in (await Run.CommandsAsync()).Except(["serve"]))
        {
            string[] lines = (await Run.Async(command, "--help")).Output.Split("Examples:")[1].Split('\n');
            examples.AddRange(lines.Where(line => line.StartsWith("  lifegrpc", StringComparison.Ordinal)));
        }

        using var folder = new TempFolder();
        await RunAsync(examples.OrderBy(example => example.Contains("hmd.zip")), folder);
    }

    private static async Task RunAsync(IEnumerable<string> blocks, TempFolder folder)
    {
        Directory.CreateSymbolicLink(folder["samples"], At("samples"));
        Directory.CreateSymbolicLink(folder["examples"], At("examples"));
        await using var server = await TestServer.StartAsync($"data={At("samples")}");
        foreach (string block in blocks)
        {
            await RunAsync(block, folder, server);
        }
    }

    private static async Task RunAsync(string block, TempFolder folder, TestServer server)
    {
        var (script, expected) = block.StartsWith("$ ", StringComparison.Ordinal)
            ? (block[2..block.IndexOf('\n')], block[(block.IndexOf('\n') + 1)..])
            : (block, null);
        if (script.Contains("hmd.zip") && !File.Exists(folder["hmd.zip"]))
        {
            File.CreateSymbolicLink(folder["hmd.zip"], Files.Archive);
        }

        string program = Path.Combine(AppContext.BaseDirectory, "lifegrpc.dll");
        script =
            (expected is null ? Checked(program) : AsOnScreen(program))
            + script
                .Replace("dotnet run --project src/Cli --", "lifegrpc")
                .Replace("http://localhost:50051", server.Address);

        using var shell = Process.Start(
            new ProcessStartInfo("sh", ["-ec", script])
            {
                WorkingDirectory = folder.Path,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        var printed = await Task.WhenAll(shell.StandardOutput.ReadToEndAsync(), shell.StandardError.ReadToEndAsync());
        await shell.WaitForExitAsync();
        Assert.True(shell.ExitCode == 0, printed[1]);
        Assert.DoesNotContain("NaN", printed[0]);
        if (expected is not null)
        {
            Assert.Equal(expected, printed[0]);
        }
    }

    [Fact]
    public void Each_CSharp_block_stands_in_a_test()
    {
        static string Squeezed(string code) =>
            string.Concat(code.Where(letter => !char.IsWhiteSpace(letter))).Replace(",}", "}");
        var tests = Squeezed(
            string.Concat(
                Directory
                    .GetFiles(At("tests"), "*SnippetTests.cs", SearchOption.AllDirectories)
                    .Select(File.ReadAllText)
            )
        );
        var blocks = Pages.SelectMany(page => Blocks(page, "csharp")).ToArray();
        Assert.NotEmpty(blocks);
        Check.All(blocks, block => Assert.Contains(Squeezed(block), tests));
    }

    [Fact]
    public void Each_link_leads_to_a_file() =>
        Check.All(
            Pages.SelectMany(page =>
                Link()
                    .Matches(File.ReadAllText(At(page)))
                    .Select(link => Path.Combine(Path.GetDirectoryName(At(page)), link.Groups[1].Value))
            ),
            target => Assert.True(Path.Exists(target), target)
        );

    /// <summary>A shell function for the command, which prints all that a terminal of 110 columns would show.</summary>
    private static string AsOnScreen(string program) =>
        $$"""
            lifegrpc() {
              case "$*" in *--format*) ;; *) set -- "$@" --format table ;; esac
              COLUMNS=110 dotnet '{{program}}' "$@" 2>&1
            }

            """;

    /// <summary>A shell function for the command, which fails unless it gives a header and a row, or fills its file.</summary>
    private static string Checked(string program) =>
        $$"""
            lifegrpc() {
              target=.printed
              previous=
              for word in "$@"; do
                if [ "$previous" = -o ]; then target=$word; fi
                previous=$word
              done
              dotnet '{{program}}' "$@" > .printed
              cat .printed
              [ "$(wc -l < "$target")" -ge 2 ] || { echo "No results from: $*" >&2; return 1; }
            }

            """;

    private static string At(string path) => Path.Combine(Files.Repository, path);

    private static string[] Blocks(string page, string languages) =>
        [
            .. Regex
                .Matches(
                    File.ReadAllText(At(page)),
                    $"^```(?:{languages})\n(.*?)^```",
                    RegexOptions.Multiline | RegexOptions.Singleline
                )
                .Select(match => match.Groups[1].Value),
        ];

    [GeneratedRegex(@"\]\((?!http)([^)#]+)")]
    private static partial Regex Link();
}
