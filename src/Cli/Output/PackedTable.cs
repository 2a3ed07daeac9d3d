using System.Buffers.Binary;
using System.Collections;

namespace LifeGrpc.Cli;

/// <summary>Reads the packed columns of a complete table.</summary>
internal sealed class PackedTable(CompleteTable table) : IReadOnlyList<TableLine>
{
    private readonly PackedColumns _packed = table.Packed
        ?? throw new UsageException("The server is older than this command, and cannot send its tables.");

    // Searching the message's own list for every column takes longer than writing a short table.
    private readonly string[] _names = [.. table.Packed.Names];

    public CompleteTable Table => table;

    public int Count => _packed.Rows;

    public bool HasNotes => _packed.Notes.Count > 0;

    public TableLine this[int row] => new(this, row);

    /// <summary>A value of a column that <see cref="Column"/> gave.</summary>
    public static double? At(ReadOnlyMemory<byte> column, int row)
    {
        if (column.IsEmpty)
        {
            return null;
        }

        double value = BinaryPrimitives.ReadDoubleLittleEndian(column.Span[(row * sizeof(double))..]);
        return double.IsNaN(value) ? null : value;
    }

    /// <summary>A column's bytes; none if the table has no value in it.</summary>
    public ReadOnlyMemory<byte> Column(string name)
    {
        int place = _names.AsSpan().IndexOf(name);
        int length = Count * sizeof(double);
        return place < 0 ? default : _packed.Values.Memory.Slice(place * length, length);
    }

    public string NotesAt(int row) => HasNotes ? _packed.Notes[row] : "";

    public IEnumerator<TableLine> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(row => this[row]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
