using System.Text.RegularExpressions;

namespace LifeGrpc.Formats.Tests;

public class ReasonTests
{
    [Fact]
    public void The_manual_lists_exactly_the_reasons_each_with_its_severity_meaning_and_remedy()
    {
        var page = File.ReadAllText(Path.Combine(Files.Repository, "docs/reasons.md"));
        var listed = Regex
            .Matches(
                page,
                @"^\| `([A-Z_]+)` \| (rejected|warning|note)(?: unless accepted)? \| .+\. \| .+\. \|",
                RegexOptions.Multiline
            )
            .Select(row => (row.Groups[1].Value, SeverityOf(row.Groups[2].Value)));

        Assert.Equal(Reasons.All.Select(reason => (reason.Name, Notice.SeverityOf(reason))).Order(), listed.Order());
    }

    [Fact]
    public void Every_reason_is_named_in_a_test()
    {
        string tests = Path.Combine(Files.Repository, "tests");
        var named = Directory
            .EnumerateFiles(tests, "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) is ".cs" or ".py")
            .Where(path => !Regex.IsMatch(path[tests.Length..], @"[\\/](bin|obj|node_modules)[\\/]"))
            .SelectMany(File.ReadLines)
            .Select(line => Regex.Replace(line, @"(^|\s)(//|# ).*", ""))
            .SelectMany(code => Regex.Matches(code, @"\b[A-Z_]{4,}\b").Select(name => name.Value));

        Assert.Empty(Reasons.All.Select(reason => reason.Name).Except(named));
    }

    private static Severity SeverityOf(string word) =>
        word switch
        {
            "warning" => Severity.Warning,
            "note" => Severity.Info,
            _ => Severity.Rejected,
        };
}
