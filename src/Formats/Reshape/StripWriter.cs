namespace LifeGrpc.Formats;

/// <summary>Follows the keys of one block down the grid, and finds each row's strip.</summary>
internal sealed class StripWriter(Frame frame)
{
    private int _section;
    private int _releases;

    public Strip? Last { get; private set; }

    private string[] Keys { get; set; } = [.. frame.Keys.Select(_ => "")];

    /// <param name="row">The row.</param>
    /// <param name="shelf">Where the strips are.</param>
    /// <param name="age">The index of the row's label.</param>
    public Strip StripOf(Row row, Shelf shelf, int age)
    {
        bool unnamed = Array.TrueForAll(frame.Keys, key => row[key.Index].IsEmpty);
        bool same = true;
        for (int i = 0; i < Keys.Length && !unnamed; i++)
        {
            same &= Keys[i] == KeyOf(row, i);
        }

        if (Last is not null && same && _section == shelf.Section.Number && _releases == shelf.Releases)
        {
            return Last;
        }

        if (!same)
        {
            Keys = [.. Keys.Select((_, i) => KeyOf(row, i))];
        }

        Last = shelf.StripFor(frame, Keys, age, row.Line);
        _section = shelf.Section.Number;
        _releases = shelf.Releases;
        return Last;
    }

    private string KeyOf(Row row, int key)
    {
        Cell cell = row[frame.Keys[key].Index];
        return cell.IsEmpty && frame.Keys[key].FillsDown ? Keys[key] : cell.Text;
    }
}
