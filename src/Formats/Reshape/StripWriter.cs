namespace LifeGrpc.Formats;

/// <summary>Follows the keys of one block down the grid, and finds each row's strip.</summary>
internal sealed class StripWriter(Frame frame)
{
    private readonly string[] _cells = new string[frame.Keys.Length];
    private readonly string[] _keys = Array.ConvertAll(frame.Keys, _ => "");
    private int _section;
    private int _releases;

    public Strip? Last { get; private set; }

    /// <summary>Whether a note before the row calls it a total, as in CDC WONDER's exports.</summary>
    public bool IsTotal(Row row) =>
        frame.StartsWithNotes && !row[0].IsEmpty && Vocabulary.Is(row[0].Text, Meaning.Total);

    /// <param name="row">The row.</param>
    /// <param name="shelf">Where the strips are.</param>
    /// <param name="age">The index of the row's label.</param>
    public Strip StripOf(Row row, Shelf shelf, int age)
    {
        for (int key = 0; key < _cells.Length; key++)
        {
            // A total leaves blank the keys that it sums over.
            Cell cell = row[frame.Keys[key].Index];
            bool isInUse = !frame.Keys[key].IsUnproven || _keys[key].Length > 0;
            bool isSummed = cell.IsEmpty && isInUse && IsTotal(row);
            _cells[key] = isSummed ? row[0].Text : cell.Text;
        }

        return StripOf(_cells, row.Line, shelf, age);
    }

    /// <summary>The same, from the row's text in each key column.</summary>
    public Strip StripOf(string[] cells, long line, Shelf shelf, int age)
    {
        bool unnamed = Array.TrueForAll(cells, text => text.Length == 0);
        bool same = true;
        for (int key = 0; key < cells.Length && !unnamed; key++)
        {
            string text = cells[key].Length == 0 && frame.Keys[key].FillsDown ? _keys[key] : cells[key];
            same &= _keys[key] == text;
            _keys[key] = text;
        }

        if (Last is not null && same && _section == shelf.Section.Number && _releases == shelf.Releases)
        {
            return Last;
        }

        Last = shelf.StripFor(frame, _keys, age, line);
        _section = shelf.Section.Number;
        _releases = shelf.Releases;
        return Last;
    }
}
