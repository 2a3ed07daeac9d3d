using System.Text;
using System.Text.Json;

namespace LifeGrpc.Formats;

/// <summary>The tokens of a stream of JSON values, of which only a buffer's worth is held.</summary>
internal sealed class JsonTokens(Stream stream, ReadContext context)
{
    public const int MostDepth = 32;
    private const int FirstBufferBytes = 1 << 16;
    public const int MostTokenBytes = 8 << 20; // Room for the longest cell with every character escaped.

    private byte[] _buffer = new byte[FirstBufferBytes];
    private JsonReaderState _state = new(new JsonReaderOptions { AllowMultipleValues = true });
    private int _taken;
    private int _filled;
    private bool _hasBegun;
    private bool _hasEnded;
    private int _tokenStart;
    private int _valueLength;
    private int _depth;

    public JsonTokenType Type { get; private set; }

    /// <summary>Whether the token opens an object or an array.</summary>
    public bool IsNested => Type is JsonTokenType.StartObject or JsonTokenType.StartArray;

    /// <summary>Moves to the next token; false after the last whole value.</summary>
    public bool TryNext()
    {
        while (!TryTake())
        {
            if (_hasEnded)
            {
                return false;
            }

            Fill();
        }

        if (IsNested && _depth >= MostDepth)
        {
            throw FileFault.Limit("MaxNesting", MostDepth, "The nesting of the JSON");
        }

        return true;
    }

    public JsonTokenType Next() => TryNext() ? Type : throw Damaged();

    /// <summary>Within an array, moves to the start of its next item.</summary>
    public bool NextItem() => Next() != JsonTokenType.EndArray;

    /// <summary>Within an object, moves to the start of its next value and gives its key; null at the end.</summary>
    public string? NextKey()
    {
        if (Next() == JsonTokenType.EndObject)
        {
            return null;
        }

        string key = Text();
        Next();
        return key;
    }

    /// <summary>Moves to the last token of the value that starts here, and says how many numbers it holds.</summary>
    public long Skip()
    {
        if (!IsNested)
        {
            return Type == JsonTokenType.Number ? 1 : 0;
        }

        int outside = _depth;
        long numbers = 0;
        do
        {
            numbers += Next() == JsonTokenType.Number ? 1 : 0;
        } while (_depth > outside);
        return numbers;
    }

    /// <summary>A value that is not nested. A number keeps its digits, which tell how it was rounded.</summary>
    public Cell ToCell() =>
        Type switch
        {
            JsonTokenType.Null => new Cell(""),
            JsonTokenType.String => Cell.OfText(Text()),
            _ => new Cell(Encoding.UTF8.GetString(_buffer, _tokenStart, _valueLength), Type == JsonTokenType.Number),
        };

    /// <summary>A key or a string.</summary>
    public string Text()
    {
        const int Quotes = 2;
        var reader = new Utf8JsonReader(_buffer.AsSpan(_tokenStart, _valueLength + Quotes));
        try
        {
            reader.Read();
            return reader.GetString() ?? "";
        }
        catch (InvalidOperationException)
        {
            throw new FileFault(Reasons.DamagedFile, "The JSON has text that is not UTF-8. Save it as UTF-8.");
        }
    }

    public static FileFault Damaged() => new(Reasons.DamagedFile, "The JSON is damaged or cut off.");

    private bool TryTake()
    {
        var reader = new Utf8JsonReader(_buffer.AsSpan(_taken, _filled - _taken), _hasEnded, _state);
        try
        {
            if (!reader.Read())
            {
                return false;
            }
        }
        catch (JsonException error)
        {
            throw new FileFault(
                Reasons.DamagedFile,
                $"The JSON is damaged or cut off at line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}."
            );
        }

        Type = reader.TokenType;
        _depth = reader.CurrentDepth;
        _tokenStart = _taken + (int)reader.TokenStartIndex;
        _valueLength = reader.ValueSpan.Length;
        _taken += (int)reader.BytesConsumed;
        _state = reader.CurrentState;
        return true;
    }

    private void Fill()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        _buffer.AsSpan(_taken, _filled - _taken).CopyTo(_buffer);
        _filled -= _taken;
        _taken = 0;
        if (_filled == _buffer.Length)
        {
            Grow();
        }

        Span<byte> room = _buffer.AsSpan(_filled);
        int count = stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        _filled += count;
        _hasEnded = count < room.Length;
        if (!_hasBegun && _buffer.AsSpan(0, _filled).StartsWith(Encoding.UTF8.Preamble))
        {
            _taken = Encoding.UTF8.Preamble.Length;
        }

        _hasBegun = true;
    }

    private void Grow()
    {
        if (_buffer.Length >= MostTokenBytes)
        {
            throw FileFault.Limit("MaxJsonValueBytes", MostTokenBytes, "A value in the JSON");
        }

        context.RequireMemory(2L * _buffer.Length);
        Array.Resize(ref _buffer, 2 * _buffer.Length);
    }
}
