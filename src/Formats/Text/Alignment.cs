namespace LifeGrpc.Formats;

/// <summary>
/// Columns set apart by spaces. A line with the usual number of words has one in each; others go by position.
/// </summary>
internal sealed class Alignment : Separator
{
    private const int LongestField = 11; // Symbols and numbers are short; a longer word belongs to a title.

    private readonly (int Start, int End)[] _columns;

    public Alignment(IReadOnlyList<TextLine> head)
    {
        static bool IsValue(AlignedWord word) => char.IsAsciiDigit(word.Text[0]) || word.Text == ".";
        static bool IsOfData(AlignedWord[] words) =>
            words.Length is > 1 and <= Row.MostCells && words.Count(IsValue).IsAtLeastHalfOf(words.Length);
        AlignedWord[][] rows = [.. head.Select(line => AlignedWords.Of(line.Text)).Where(IsOfData).DefaultIfEmpty([])];
        AlignedWord[][] usual = [.. rows.GroupBy(words => words.Length).MaxBy(group => group.Count())!];
        _columns =
        [
            .. usual[0].Select((_, i) => (usual.Min(words => words[i].Start), usual.Max(words => words[i].End))),
        ];
    }

    public override string EmptyCell => "\"\" ";

    public override IEnumerable<Row> Split(IEnumerable<TextLine> lines) =>
        lines.Select(line => new Row(line.Number, Array.ConvertAll(Cells(line.Text), Cell.OfText), line.Terminated));

    /// <summary>A row whose spare words are its age, as in "Less than 1" or "85 y mas"; null for any other line.</summary>
    private string[]? WithAgeJoined(string text, AlignedWord[] words)
    {
        int spare = words.Length - _columns.Length;
        for (int first = 0; spare > 0 && first < _columns.Length - 1; first++)
        {
            string label = text[words[first].Start..words[first + spare].End];
            string[] after = [.. words[(first + spare + 1)..].Select(word => word.Text)];
            bool isAge = label.Any(char.IsLetter) && AgeLabel.Parse(label, null) is { Start: < AgeLabel.Ceiling };
            if (isAge && after.All(word => new Cell(word).HoldsValue))
            {
                return [.. words[..first].Select(word => word.Text.Trim('"')), label, .. after];
            }
        }

        return null;
    }

    private string[] Cells(string text)
    {
        AlignedWord[] words = AlignedWords.Of(text);
        if (words.Length > Row.MostCells)
        {
            return [text];
        }

        bool spaced = text.Trim().Contains("  ", StringComparison.Ordinal) || text.Contains('\t');
        if (!spaced && WithAgeJoined(text, words) is { } joined)
        {
            return joined;
        }

        static bool IsField(AlignedWord word) => Headers.SymbolOf(word.Text) is not null || word.Text.Contains('.');
        bool areShort = words.Length > 1 && words.All(word => word.Text.Length <= LongestField);
        if (words.Length == _columns.Length || (!spaced && areShort && words.Any(IsField)))
        {
            return [.. words.Select(word => word.Text.Trim('"'))];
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
            while (last + 1 < words.Length && text[words[last].End..words[last + 1].Start] == " ")
            {
                last++;
            }

            int start = words[first].Start;
            int end = words[last].End;
            int column = cells
                .Indexes()
                .MaxBy(i => Math.Min(end, _columns[i].End) - Math.Max(start, _columns[i].Start));
            cells[column] += " " + text[start..end];
        }

        return cells;
    }
}
