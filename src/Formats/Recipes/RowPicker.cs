namespace LifeGrpc.Formats;

/// <summary>Keeps or skips rows by their text in one column. Rows must come in order.</summary>
internal sealed class RowPicker(PlacedColumn column)
{
    private readonly HashSet<string> _kept = [.. column.Stated.Keep];
    private readonly HashSet<string> _skipped = [.. column.Stated.Skip];
    private string _text = "";

    public int Column => column.Index;

    public bool Picks(Row row)
    {
        Cell cell = row[column.Index];
        _text = cell.IsEmpty && column.Stated.FillsDown ? _text : cell.Text;
        return (_kept.Count == 0 || _kept.Contains(_text)) && !_skipped.Contains(_text);
    }
}
