using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LifeGrpc.Formats;

/// <summary>
/// HMD prints in fixed columns, so a row usually has the shape of the one before: the same year, and numbers that end
/// and have their points in the same places. Such rows are checked sixteen bytes at a time, and converted column by column.
/// Any other row is left for <see cref="HmdFields"/>.
/// </summary>
internal sealed class HmdRowShape
{
    private const int MostBytes = 128;
    private const int MostNumbers = 10;
    private const int Lane = 16;

    // For each byte of a row: what it must be, unless it is a digit where one is allowed.
    private readonly byte[] _expected = new byte[MostBytes];
    private readonly byte[] _digitAllowed = new byte[MostBytes];

    // For each number: the offset of its last eight bytes, which of those are digits before and after the point, and
    // its power of ten.
    private readonly int[] _words = new int[MostNumbers];
    private readonly ulong[] _whole = new ulong[MostNumbers];
    private readonly ulong[] _fraction = new ulong[MostNumbers];
    private readonly double[] _powers = new double[MostNumbers];

    /// <summary>Bytes in a row, with its line ending; 0 if there is no shape.</summary>
    public int Length { get; private set; }

    /// <summary>
    /// Takes the shape of the current line, whose fields from <paramref name="first"/> on are numbers.
    /// </summary>
    public void Learn(LineReader lines, HmdFields fields, int first)
    {
        ReadOnlySpan<byte> row = lines.LineWithEnding;
        Length = 0;
        int numbers = fields.Count - first;
        if (row is not [.., (byte)'\n'] || row.Length is < Lane or > MostBytes || numbers is < 1 or > MostNumbers)
        {
            return;
        }

        row.CopyTo(_expected);
        Array.Clear(_digitAllowed);
        for (int i = 0; i < numbers; i++)
        {
            ReadOnlySpan<byte> text = fields[first + i];
            int end = fields.End(first + i);
            int point = text.IndexOf((byte)'.');
            int decimals = point < 0 ? 0 : text.Length - point - 1;
            bool isPlain = !text.ContainsAnyExceptInRange((byte)'.', (byte)'9') && !text.Contains((byte)'/');
            if (end < 8 || text.Length > 8 || point == 0 || point == text.Length - 1 || !isPlain)
            {
                return;
            }

            _words[i] = end - 8;
            _whole[i] = 0;
            _fraction[i] = 0;
            _powers[i] = ShortDecimal.Powers[decimals];
            int pointAt = point < 0 ? end : end - decimals - 1;
            for (int at = Math.Max(end - 8, fields.End(first + i - 1) + 1); at < end; at++)
            {
                if (at != pointAt)
                {
                    // A digit is required from the units on; before that a space will do.
                    _expected[at] = at >= pointAt - 1 ? (byte)'0' : (byte)' ';
                    _digitAllowed[at] = byte.MaxValue;
                    (point >= 0 && at < pointAt ? _whole : _fraction)[i] |= 0xFFUL << (8 * (at - end + 8));
                }
            }
        }

        Length = row.Length;
    }

    /// <summary>How many rows at the start of <paramref name="bytes"/> have the shape, up to <paramref name="most"/>.</summary>
    public int CountRows(ReadOnlySpan<byte> bytes, int most)
    {
        int length = Length;
        int whole = length == 0 ? 0 : Math.Min(most, bytes.Length / length);

        // Every offset below lies within a whole row, so the loads need no further bounds checks.
        ref byte expected = ref MemoryMarshal.GetArrayDataReference(_expected);
        ref byte digitAllowed = ref MemoryMarshal.GetArrayDataReference(_digitAllowed);
        nuint lastLane = (nuint)(length - Lane);
        for (int rows = 0; rows < whole; rows++)
        {
            ref byte row = ref Unsafe.Add(ref MemoryMarshal.GetReference(bytes), rows * length);
            Vector128<byte> fits = Fits(ref row, ref expected, ref digitAllowed, lastLane);
            for (nuint at = 0; at < lastLane; at += Lane)
            {
                fits &= Fits(ref row, ref expected, ref digitAllowed, at);
            }

            if (fits != Vector128<byte>.AllBitsSet)
            {
                return rows;
            }
        }

        return whole;
    }

    /// <summary>Converts one number of each row. False if a number has a space within it, or if there is no pair of rows.</summary>
    /// <param name="bytes">Rows that <see cref="CountRows"/> has counted.</param>
    /// <param name="number">Which of a row's numbers, from 0.</param>
    /// <param name="column">Room for a value from each row.</param>
    public bool TryRead(ReadOnlySpan<byte> bytes, int number, Span<double> column)
    {
        int length = Length;
        if (column.Length < 2 || bytes.Length < column.Length * length)
        {
            return false;
        }

        ref byte first = ref Unsafe.Add(ref MemoryMarshal.GetReference(bytes), _words[number]);
        Vector128<ulong> whole = Vector128.Create(_whole[number]);
        Vector128<ulong> fraction = Vector128.Create(_fraction[number]);
        Vector128<double> power = Vector128.Create(_powers[number]);
        Vector128<ulong> gaps = Vector128<ulong>.Zero;
        for (int next = 0; next < column.Length; next += 2)
        {
            // A last row without a pair takes the one before it.
            int row = Math.Min(next, column.Length - 2);
            var text = Vector128.Create(Word(ref first, row * length), Word(ref first, (row + 1) * length));

            // Closing up the point; digits then have bit 4 set and spaces do not, so a space after a digit shows.
            Vector128<ulong> digits = ((text & whole) << 8) | (text & fraction);
            gaps |= Vector128.AndNot(digits << 8, digits);
            (ShortDecimal.ValuesOf(digits) / power).StoreUnsafe(ref MemoryMarshal.GetReference(column), (nuint)row);
        }

        return (gaps & Vector128.Create(0x1010101010101010UL)) == Vector128<ulong>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Word(ref byte row, int at) => Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref row, at));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Fits(ref byte row, ref byte expected, ref byte digitAllowed, nuint at)
    {
        Vector128<byte> text = Vector128.LoadUnsafe(ref row, at);
        Vector128<byte> digit = text - Vector128.Create((byte)'0');
        Vector128<byte> isDigit = Vector128.Equals(Vector128.Min(digit, Vector128.Create((byte)9)), digit);
        Vector128<byte> isExpected = Vector128.Equals(text, Vector128.LoadUnsafe(ref expected, at));
        return isExpected | (isDigit & Vector128.LoadUnsafe(ref digitAllowed, at));
    }
}
