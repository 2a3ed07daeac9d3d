using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>
/// A grid whose first column packs several keys with commas, under a header such as Eurostat's "sex,age,geo\time".
/// </summary>
internal sealed partial class SeriesKeys(Separator columns) : Separator
{
    public override string EmptyCell => columns.EmptyCell;

    /// <summary>The separator itself, unless the first row below the titles starts with such a header.</summary>
    public static Separator Over(Separator columns, IReadOnlyList<TextLine> head) =>
        head.Any(line => line.Text.Contains(','))
        && columns.Split(Shortened(head)).FirstOrDefault(row => row.Filled > 1) is { } first
        && Header().IsMatch(first[0].Text)
            ? new SeriesKeys(columns)
            : columns;

    public override IEnumerable<Row> Split(IEnumerable<TextLine> lines) =>
        columns
            .Split(lines)
            .Select(row => new Row(row.Line, [.. Unpacked(row[0]), .. row.Cells.Skip(1)], row.Terminated));

    private static IEnumerable<Cell> Unpacked(Cell keys) =>
        Header().Replace(keys.Text, "$1").Split(',').Select(Cell.OfText);

    // What follows the slash names the columns across the top.
    [GeneratedRegex(@"^(\w+(?:,\w+)+)[\\/]\w+$")]
    private static partial Regex Header();
}
