using System.Text;
using LifeGrpc.Server;

namespace LifeGrpc.Cli;

/// <summary>A table for a screen of known width. A long one streams through in parts, each laid out for itself.</summary>
internal sealed class ScreenWriter<T>(Stream output, Column<T>[] columns, int width) : RowByRowWriter<T>
{
    private const int RowsInPart = 1000;

    private readonly List<T> _rows = [];
    private bool _isInParts;
    private bool _hasWritten;

    public override void Write(T row)
    {
        if (_rows.Count == RowsInPart)
        {
            Flush(last: false);
        }

        _rows.Add(row);
    }

    public override void Flush(bool last)
    {
        if (_rows.Count == 0)
        {
            return;
        }

        // A detail that one part shares may be what tells it from another.
        bool isWhole = last && !_isInParts;
        if (columns.Any(column => column.IsSummary))
        {
            IEnumerable<Column<T>> ofResult = columns.Where(column =>
                column.IsSummary || (column.NamesRow && !column.NamesPart)
            );
            WriteTable(WithoutRepeats(Shown(ofResult, isWhole)));
        }

        WriteTable(Shown(columns.Where(column => !column.IsSummary), isWhole));
        _rows.Clear();
        _isInParts = true;
    }

    private static ScreenColumn[] WithoutRepeats(ScreenColumn[] shown)
    {
        if (shown.Length == 0)
        {
            return shown;
        }

        bool IsNew(int row) => row == 0 || shown.Any(column => column.Cells[row] != column.Cells[row - 1]);
        int[] rows = [.. Enumerable.Range(0, shown[0].Cells.Length).Where(IsNew)];
        return Array.ConvertAll(shown, column => column.WithRows(rows));
    }

    private ScreenColumn[] Shown(IEnumerable<Column<T>> chosen, bool isWhole) =>
        [
            .. from column in chosen
            where !column.IsTooWide
            let text = TextOf(column)
            where !text.IsConstant || (text.Cells[0].Length > 0 && !(column.IsDetail && isWhole))
            select text,
        ];

    private ScreenColumn TextOf(Column<T> column) =>
        new(Terminal.Harmless(column.Name), [.. _rows.Select(column.Shown)], column.Text is null, column.NamesRow)
        {
            IsAnswer = column.Prominence == Prominence.Answer,
        };

    private void WriteTable(ScreenColumn[] shown)
    {
        if (shown.Length == 0)
        {
            return;
        }

        IEnumerable<string> lines = FittedTable.Lines(shown, width);
        string before = _hasWritten ? "\n" : "";
        output.Write(Encoding.UTF8.GetBytes(before + string.Concat(lines.Select(line => line + "\n"))));
        _hasWritten = true;
    }
}
