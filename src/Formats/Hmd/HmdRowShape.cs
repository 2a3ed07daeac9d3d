using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LifeGrpc.Formats;

/// <summary>
/// HMD prints in fixed columns, so a row usually has the shape of the one before: the same year, and numbers that end
/// and have their points in the same places. Such a row is checked and converted sixteen bytes at a time.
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
    private int _numbers;

    /// <summary>Bytes in a row, with its line ending; 0 if there is no shape.</summary>
    public int Length { get; private set; }

    /// <summary>
    /// Takes the shape of the current line, whose fields from <paramref name="first"/> on are numbers.
    /// </summary>
    public void Learn(LineReader lines, HmdFields fields, int first)
    {
        ReadOnlySpan<byte> row = lines.LineWithEnding;
        Length = 0;
        _numbers = fields.Count - first;
        if (row is not [.., (byte)'\n'] || row.Length is < Lane or > MostBytes || _numbers is < 1 or > MostNumbers)
        {
            return;
        }

        row.CopyTo(_expected);
        Array.Clear(_digitAllowed);
        for (int i = 0; i < _numbers; i++)
        {
            ReadOnlySpan<byte> text = fields[first + i];
            int end = fields.End(first + i);
            int point = text.IndexOf((byte)'.');
            int decimals = point < 0 ? 0 : text.Length - point - 1;
            if (
                end < 8
                || text.Length > 8
                || point == 0
                || point == text.Length - 1
                || text.ContainsAnyExceptInRange((byte)'.', (byte)'9')
                || text.Contains((byte)'/')
            )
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

    /// <summary>Converts the row at the start of <paramref name="bytes"/>, if it has the shape.</summary>
    /// <param name="bytes">What is left to read.</param>
    /// <param name="numbers">Room for ten.</param>
    public bool TryRead(ReadOnlySpan<byte> bytes, Span<double> numbers)
    {
        if (Length == 0 || bytes.Length < Length || numbers.Length < MostNumbers)
        {
            return false;
        }

        // Every offset below is under Length, or is a number's, so the loads need no further bounds checks.
        ref byte row = ref MemoryMarshal.GetReference(bytes);
        Vector128<byte> fits = Fits(ref row, Length - Lane);
        for (int at = 0; at < Length - Lane; at += Lane)
        {
            fits &= Fits(ref row, at);
        }

        Vector128<ulong> gaps = Vector128<ulong>.Zero;
        for (int i = 0; i < _numbers; i += 2)
        {
            var text = Vector128.Create(Word(ref row, _words[i]), Word(ref row, _words[Math.Min(i + 1, _numbers - 1)]));
            Vector128<ulong> whole = Load(_whole, i);
            Vector128<ulong> fraction = Load(_fraction, i);

            // Closing up the point; digits then have bit 4 set and spaces do not, so a space after a digit shows.
            Vector128<ulong> digits = ((text & whole) << 8) | (text & fraction);
            gaps |= Vector128.AndNot(digits << 8, digits) & Vector128.Create(0x1010101010101010UL);
            Vector128<ushort> ones = (digits & Vector128.Create(0x0F0F0F0F0F0F0F0FUL)).AsUInt16();
            Vector128<uint> hundreds = ((ones * (10 * 256 + 1)) >> 8).AsUInt32();
            Vector128<uint> myriads = (hundreds * (100 * 65536 + 1)) >> 16;
            Vector128<ulong> value =
                (myriads * Vector128.Create(10_000UL).AsUInt32()).AsUInt64() + (myriads.AsUInt64() >> 32);

            // Setting the exponent of 2^52 turns a small integer into a double.
            Vector128<double> twoTo52 = Vector128.Create(4503599627370496.0);
            (((value | twoTo52.AsUInt64()).AsDouble() - twoTo52) / Load(_powers, i)).StoreUnsafe(ref numbers[i]);
        }

        return fits == Vector128<byte>.AllBitsSet && gaps == Vector128<ulong>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Word(ref byte row, int at) => Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref row, at));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> Load<T>(T[] values, int at) =>
        Vector128.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<byte> Fits(ref byte row, int at)
    {
        Vector128<byte> text = Vector128.LoadUnsafe(ref row, (nuint)at);
        Vector128<byte> digit = text - Vector128.Create((byte)'0');
        return Vector128.Equals(text, Load(_expected, at))
            | (Vector128.Equals(Vector128.Min(digit, Vector128.Create((byte)9)), digit) & Load(_digitAllowed, at));
    }
}
