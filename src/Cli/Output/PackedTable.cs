using System.Buffers.Binary;
using System.Collections;
using Google.Protobuf.Collections;

namespace LifeGrpc.Cli;

/// <summary>Reads the packed columns of a complete table.</summary>
internal sealed class PackedTable(CompleteTable table) : IReadOnlyList<TableLine>
{
    private static string[] _lastNames = [];

    private readonly PackedColumns _packed = table.Packed;

    private readonly ReadOnlyMemory<byte> _values = table.Packed.Values.Memory;

    /// <summary>The columns that have values. Tables in a row that have the same ones share the array.</summary>
    public string[] Names { get; } = Shared(table.Packed.Names);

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

    /// <summary>The bytes of the column at a place among the <see cref="Names"/>; none for -1.</summary>
    public ReadOnlyMemory<byte> Column(int place)
    {
        int length = Count * sizeof(double);
        return place < 0 ? default : _values.Slice(place * length, length);
    }

    public string NotesAt(int row) => HasNotes ? _packed.Notes[row] : "";

    public IEnumerator<TableLine> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(row => this[row]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static string[] Shared(RepeatedField<string> names)
    {
        string[] last = _lastNames;
        bool areSame = last.Length == names.Count;
        for (int i = 0; areSame && i < last.Length; i++)
        {
            areSame = last[i] == names[i];
        }

        return areSame ? last : _lastNames = [.. names];
    }
}
