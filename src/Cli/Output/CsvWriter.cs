using System.Buffers;
using System.Text;

namespace LifeGrpc.Cli;

/// <summary>RFC 4180 in UTF-8, with numbers that round-trip, and text that a spreadsheet will not run.</summary>
internal sealed class CsvWriter<T> : RowByRowWriter<T>
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n\t;");

    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789.");

    private readonly Stream _output;
    private readonly Column<T>[] _columns;
    private readonly (string Text, byte[] Bytes)[] _lastText;
    private byte[] _buffer = new byte[1 << 16];
    private int _length;
    private bool _started;

    public CsvWriter(Stream output, Column<T>[] columns)
    {
        _output = output;
        _columns = columns;
        _lastText = [.. columns.Select(_ => ("", Array.Empty<byte>()))];
    }

    /// <summary>Whether text is written as it is, for a program to read.</summary>
    public bool KeepsText { get; init; }

    public override void Write(T row)
    {
        Start();
        for (int i = 0; i < _columns.Length; i++)
        {
            if (_columns[i].Text?.Invoke(row) is { } text)
            {
                // A table's name repeats in row after row.
                if (text != _lastText[i].Text)
                {
                    _lastText[i] = (text, Encoding.UTF8.GetBytes(Escape(text)));
                }

                Append(_lastText[i].Bytes);
            }
            else if (_columns[i].Number!(row) is { } number)
            {
                Span<byte> room = Room(ShortestDecimal.Room);
                _length += ShortestDecimal.Write(number, room);
            }

            Room(1)[0] = (byte)(i + 1 < _columns.Length ? ',' : '\n');
            _length++;
        }
    }

    public override void Flush(bool last)
    {
        if (last)
        {
            Start();
        }

        _output.Write(_buffer, 0, _length);
        _length = 0;
    }

    private static string Defused(string text)
    {
        text = Terminal.Harmless(text, kept: "\n\t");
        bool isFormula = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t', ..];
        bool isNegativeNumber = text is ['-', >= '0' and <= '9', ..] && !text.AsSpan(1).ContainsAnyExcept(Digits);
        return isFormula && !isNegativeNumber ? "'" + text : text;
    }

    private string Escape(string text)
    {
        text = KeepsText ? text : Defused(text);
        return text.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    private void Start()
    {
        if (!_started)
        {
            _started = true;
            Append(Encoding.UTF8.GetBytes(string.Join(',', _columns.Select(column => Escape(column.Name))) + "\n"));
        }
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Room(bytes.Length));
        _length += bytes.Length;
    }

    private Span<byte> Room(int bytes)
    {
        if (_length + bytes > _buffer.Length)
        {
            Flush(last: false);
            if (bytes > _buffer.Length)
            {
                _buffer = new byte[bytes];
            }
        }

        return _buffer.AsSpan(_length);
    }
}
