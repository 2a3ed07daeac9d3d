using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace LifeGrpc.Formats;

/// <summary>Decodes the lines of one file. The first that is not plain ASCII decides the encoding of them all.</summary>
/// <param name="named">The encoding, if the user named it.</param>
internal sealed class TextDecoder(Encoding? named)
{
    private const int Western = 1252;
    private const int MostSampleBytes = 1 << 14;
    private const int CentralEuropean = 1250;
    private const int LastAscii = 127;
    private const int SoundPerBroken = 2; // Other encodings seldom form valid UTF-8 by chance.
    private const int HighPerRun = 3; // Latin scripts have high bytes one at a time; others have whole words.

    // Western and Central European, Cyrillic, Japanese, Chinese and Korean.
    private static readonly int[] CodePages =
    [
        Western,
        CentralEuropean,
        1251,
        20866,
        866,
        932,
        51932,
        54936,
        950,
        949,
        1253,
        1254,
        1257,
    ];

    private readonly bool _isNamed = named is not null;
    private Encoding? _encoding = named;

    static TextDecoder() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>What was assumed, and the line that called for it.</summary>
    public (string Message, long Line)? Assumed { get; private set; }

    /// <exception cref="InputException">There is no such encoding.</exception>
    public static Encoding Named(string name)
    {
        string digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return int.TryParse(digits, out int codePage) && codePage > 0
                ? Encoding.GetEncoding(codePage)
                : Encoding.GetEncoding(name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                Reasons.InvalidOptions,
                $"There is no encoding {FileFault.Quote(name)}. Names are like utf-8, windows-1251, shift_jis, gbk or euc-kr."
            )
            {
                Field = "read.encoding",
            };
        }
    }

    /// <summary>UTF-8, with any stray byte read as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        var text = new StringBuilder();
        while (!bytes.IsEmpty)
        {
            bool valid = Rune.DecodeFromUtf8(bytes, out Rune letter, out int length) == OperationStatus.Done;
            text.Append(valid ? letter.ToString() : Encoding.GetEncoding(Western).GetString(bytes[..length]));
            bytes = bytes[length..];
        }

        return text.ToString();
    }

    /// <summary>Whether a line has nothing to tell of the encoding, and can be cut at any ASCII byte.</summary>
    public bool IsSettledFor(ReadOnlySpan<byte> line, bool isAscii)
    {
        if (isAscii && !_isNamed)
        {
            return true;
        }

        return _encoding is UTF8Encoding ? isAscii || Utf8.IsValid(line) : _encoding is { IsSingleByte: true };
    }

    /// <summary>Part of such a line.</summary>
    public string DecodeSettled(ReadOnlySpan<byte> bytes) =>
        (_encoding is { IsSingleByte: true } ? _encoding : Encoding.UTF8).GetString(bytes);

    public string Decode(LineReader lines)
    {
        ReadOnlySpan<byte> line = lines.Line;
        if (Ascii.IsValid(line) && !_isNamed)
        {
            return Encoding.ASCII.GetString(line);
        }

        if (_encoding is null)
        {
            _encoding = Detect(Sample(line, lines.Ahead));
            Assumed =
                _encoding == Encoding.UTF8
                    ? null
                    : (
                        $"The text is not UTF-8, and was read as {_encoding.WebName}. If names look wrong, give the encoding.",
                        lines.Number
                    );
        }

        if (_encoding.CodePage != Encoding.UTF8.CodePage)
        {
            return _encoding.GetString(line);
        }

        if (!Utf8.IsValid(line))
        {
            Assumed ??= ("The text is UTF-8 but for a stray byte, which was read as windows-1252.", lines.Number);
        }

        return Decode(line);
    }

    /// <summary>The distinct lines at hand that are not ASCII; thousands of digits would only drown them.</summary>
    private static byte[] Sample(ReadOnlySpan<byte> line, ReadOnlySpan<byte> ahead)
    {
        List<byte> sample = [.. line, (byte)'\n'];
        ahead = ahead[..(ahead.LastIndexOfAny((byte)'\n', (byte)'\r') + 1)];
        foreach (Range next in ahead.SplitAny("\r\n"u8))
        {
            if (!Ascii.IsValid(ahead[next]) && sample.Count < MostSampleBytes)
            {
                sample.AddRange([.. ahead[next], (byte)'\n']);
            }
        }

        return [.. sample];
    }

    private static Encoding Detect(byte[] sample)
    {
        string asUtf8 = Encoding.UTF8.GetString(sample);
        int broken = asUtf8.Count(letter => letter == '\uFFFD');
        int sound = asUtf8.Count(letter => letter > LastAscii) - broken;
        if (sound >= SoundPerBroken * broken || Utf8.IsValid(sample) || (broken == 1 && sound > 0))
        {
            return Encoding.UTF8;
        }

        // A header is too short for statistics, but a known word in it settles the matter.
        (Encoding Encoding, int Words) byWords = CodePages
            .Select(page => Encoding.GetEncoding(page))
            .Select(encoding => (encoding, KnownWords(encoding.GetString(sample))))
            .MaxBy(tried => tried.Item2);
        if (byWords.Words > 0)
        {
            return byWords.Encoding;
        }

        return ByStatistics(sample) ?? Encoding.GetEncoding(Western);
    }

    private static int KnownWords(string text)
    {
        if (text.Contains('\uFFFD'))
        {
            return 0;
        }

        string folded = Labels.Fold(text);
        return Vocabulary
            .ForeignWords.Where(word => folded.Contains(word, StringComparison.Ordinal))
            .Sum(word => word.Length);
    }

    private static Encoding? ByStatistics(byte[] sample)
    {
        int high = sample.Count(value => value > LastAscii);
        int inRuns = sample
            .Zip(sample.Skip(1), sample.Skip(2))
            .Count(bytes => bytes.First > LastAscii && bytes.Third > LastAscii && bytes.Second >= '@');
        if (HighPerRun * inRuns < high)
        {
            return LooksCentralEuropean(sample) ? Encoding.GetEncoding(CentralEuropean) : null;
        }

        byte[] words = [.. sample.Select(value => value < '@' ? (byte)' ' : value)];
        return UtfUnknown
            .CharsetDetector.DetectFromBytes(words)
            .Details.Select(detail => detail.Encoding)
            .FirstOrDefault(encoding =>
                encoding is not null
                && !encoding.GetString(sample).Any(letter => letter is '\uFFFD' or (>= '\u00C0' and <= '\u024F'))
            );
    }

    /// <summary>Read as Western, Central European letters become signs and Nordic letters inside words.</summary>
    private static bool LooksCentralEuropean(byte[] sample)
    {
        string western = Encoding.GetEncoding(Western).GetString(sample);
        int Within(string letters) =>
            Enumerable
                .Range(0, western.Length - 1)
                .Count(i =>
                    letters.Contains(western[i])
                    && (
                        char.IsLetter(western[i + 1])
                        || (i > 0 && char.IsLetter(western[i - 1]) && western[i] is not ('³' or '¹'))
                    )
                );
        bool czech = Within("øìùèÈØ") > 0 && Within("ýíášžŠŽ") > 0 && Within("ãõñçåæ") == 0;
        return Within("³£¹¿¯Ÿ\u009D\u008F\u008DŒ¾¼") > 0 || czech;
    }
}
