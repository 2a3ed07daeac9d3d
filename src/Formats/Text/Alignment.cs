using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>
/// Columns set apart by spaces. A line with the usual number of words has one in each; others go by position.
/// </summary>
internal sealed partial class Alignment : Separator
{
    private const int LongestField = 11; // Symbols and numbers are short; a longer word belongs to a title.

    private readonly (int Start, int End)[] _columns;

    public Alignment(IReadOnlyList<TextLine> head)
    {
        static bool IsValue(Match word) => char.IsAsciiDigit(word.Value[0]) || word.Value == ".";
        Match[][] usual = head.Select(line => Words(line.Text))
            .Where(words =>
                words.Length is > 1 and <= Row.MostCells && words.Count(IsValue).IsAtLeastHalfOf(words.Length)
            )
            .GroupBy(words => words.Length)
            .MaxBy(group => group.Count())
            ?.ToArray()
            ??
            [
                [],
            ];
        _columns =
        [
            .. usual[0]
                .Select(
                    (_, i) => (usual.Min(words => words[i].Index), usual.Max(words => words[i].Index + words[i].Length))
                ),
        ];
    }

    public override IEnumerable<Row> Split(IEnumerable<TextLine> lines) =>
        lines.Select(line => new Row(line.Number, Array.ConvertAll(Cells(line.Text), Cell.OfText), line.Terminated));

    // Ages such as "1 - 4", "85 +", "< 1" and "100 and over" are one word, and so is anything in quotes.
    [GeneratedRegex(
        """
            "[^"]*"|(?:<[ ]?|(?i:under)[ ])?\d+(?:[ ](?:-|–|to)[ ]\d+)?(?:[ ](?i:years?|jahre?|ans?))?(?:[ ]?\+|[ ](?i:and|or|und|et)[ ](?i:over|older|above|more|mehr|älter|plus))?(?=[ \t]|$)|[^ \t]+
            """
    )]
    private static partial Regex Word();

    private static Match[] Words(string text) => Word().Matches(text).ToArray<Match>();

    private string[] Cells(string text)
    {
        Match[] words = Words(text);
        if (words.Length > Row.MostCells)
        {
            return [text];
        }

        bool spaced = text.Trim().Contains("  ", StringComparison.Ordinal) || text.Contains('\t');
        if (
            words.Length == _columns.Length
            || (
                !spaced
                && words.Length > 1
                && words.All(word => word.Length <= LongestField)
                && words.Any(word => Headers.SymbolOf(word.Value) is not null || word.Value.Contains('.'))
            )
        )
        {
            return [.. words.Select(word => word.Value.Trim('"'))];
        }

        if (_columns.Length == 0 || (!spaced && !text.StartsWith("      ", StringComparison.Ordinal)))
        {
            return [text];
        }

        // Words one space apart belong together, as in "Number surviving".
        string[] cells = new string[_columns.Length];
        Array.Fill(cells, "");
        for (int first = 0, last = 0; first < words.Length; first = ++last)
        {
            while (
                last + 1 < words.Length
                && words[last + 1].Index == words[last].Index + words[last].Length + 1
                && text[words[last + 1].Index - 1] == ' '
            )
            {
                last++;
            }

            int start = words[first].Index;
            int end = words[last].Index + words[last].Length;
            int column = Enumerable
                .Range(0, cells.Length)
                .MaxBy(i => Math.Min(end, _columns[i].End) - Math.Max(start, _columns[i].Start));
            cells[column] += " " + text[start..end];
        }

        return cells;
    }
}
