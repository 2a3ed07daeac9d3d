using System.Text;

namespace LifeGrpc.Studies;

/// <summary>A page of Markdown.</summary>
internal sealed class Page
{
    private readonly StringBuilder _text = new();

    public void Say(string paragraph) => _text.Append(paragraph).Append("\n\n");

    public void Table(string[] head, IEnumerable<string[]> rows) =>
        Say(
            string.Join(
                '\n',
                rows.Prepend([.. head.Select(_ => "---")]).Prepend(head).Select(row => $"| {string.Join(" | ", row)} |")
            )
        );

    public static string List(IEnumerable<string> names) => string.Join(", ", names.DefaultIfEmpty("none"));

    public override string ToString() => _text.ToString().TrimEnd() + "\n";
}
