using System.Text.RegularExpressions;

namespace LifeGrpc.Formats.Tests;

public class ReasonTests
{
    [Fact]
    public void The_manual_lists_exactly_the_reasons_each_with_its_severity()
    {
        var page = File.ReadAllText(Path.Combine(Files.Repository, "docs/grpc-api.md"));
        var listed = page[
            page.IndexOf("## Errors", StringComparison.Ordinal)..page.IndexOf("## Notes", StringComparison.Ordinal)
        ]
            .Split('\n')
            .Where(line => line.StartsWith('|'))
            .Select(line => line.Split('|'))
            .SelectMany(cells =>
                Regex
                    .Matches(cells[2], "`([A-Z_]{4,})`")
                    .Select(name => (name.Groups[1].Value, SeverityOf(cells[1].Trim())))
            );

        Assert.Equal(
            Reasons.All.Select(reason => (reason.Name, Notice.SeverityOf(reason))).Order(),
            listed.Distinct().Order()
        );
    }

    [Fact]
    public void Every_reason_is_named_in_a_test()
    {
        string tests = Path.Combine(Files.Repository, "tests");
        var named = Directory
            .EnumerateFiles(tests, "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) is ".cs" or ".py")
            .Where(path => !Regex.IsMatch(path[tests.Length..], @"[\\/](bin|obj|node_modules)[\\/]"))
            .SelectMany(path => Regex.Matches(File.ReadAllText(path), @"\b[A-Z_]{4,}\b").Select(name => name.Value));

        Assert.Empty(Reasons.All.Select(reason => reason.Name).Except(named));
    }

    private static Severity SeverityOf(string row) =>
        row.Split(' ')[0] switch
        {
            "Warnings" => Severity.Warning,
            "Assumed" => Severity.Info,
            _ => Severity.Rejected,
        };
}
