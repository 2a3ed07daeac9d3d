using System.Globalization;
using System.Text;

namespace LifeGrpc.Cli;

/// <summary>
/// Aligned columns for people. The layout is taken from the first rows, so that a whole archive can stream through it;
/// console libraries hold every row first, and read text as markup.
/// </summary>
internal sealed class TableWriter<T>(Stream output, Column<T>[] columns) : IRowWriter<T>
{
    private const int RowsForLayout = 1000;
    private readonly List<string[]> _rows = [];
    private (int Index, int Width)[]? _layout;

    public void Write(T row)
    {
        _rows.Add([
            .. columns.Select(column =>
                Terminal.Harmless(
                    column.Text?.Invoke(row)
                        ?? column
                            .Number!(row)
                            ?.ToString(
                                column.Decimals is { } decimals ? $"F{decimals}" : "0.####",
                                CultureInfo.InvariantCulture
                            )
                        ?? ""
                )
            ),
        ]);
        if (_rows.Count >= RowsForLayout)
        {
            Flush(last: false);
        }
    }

    public void Flush(bool last)
    {
        if (_rows.Count == 0)
        {
            return;
        }

        if (_layout is null)
        {
            // Only when every row has been seen is it safe to leave out a column that says nothing.
            bool Shown(int i) =>
                !last
                || (
                    _rows.Any(row => row[i].Length > 0)
                    && (!columns[i].IsDetail || _rows.Any(row => row[i] != _rows[0][i]))
                );
            int[] shown = [.. Enumerable.Range(0, columns.Length).Where(i => !columns[i].IsTooWide && Shown(i))];
            _rows.Insert(0, [.. columns.Select(column => Terminal.Harmless(column.Name))]);
            _layout = [.. shown.Select(i => (i, _rows.Max(row => row[i].Length)))];
        }

        output.Write(
            Encoding.UTF8.GetBytes(
                string.Concat(
                    _rows.Select(row =>
                        string.Join(
                                "  ",
                                _layout.Select(place =>
                                    columns[place.Index].Text is null
                                        ? row[place.Index].PadLeft(place.Width)
                                        : row[place.Index].PadRight(place.Width)
                                )
                            )
                            .TrimEnd() + "\n"
                    )
                )
            )
        );
        _rows.Clear();
    }
}
