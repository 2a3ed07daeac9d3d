using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using UtfUnknown;

namespace LifeGrpc.Formats;

/// <summary>Decodes the lines of one file. The first that is not plain ASCII decides the encoding of them all.</summary>
/// <param name="named">The encoding, if the user or a byte order mark named it.</param>
internal sealed partial class TextDecoder(Encoding? named)
{
    private const int Western = 1252;
    private const int MostRepeats = 8;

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

    /// <summary>Whether a line has nothing to tell of the encoding, and can be cut at any ASCII byte.</summary>
    public bool IsSettledFor(ReadOnlySpan<byte> line, bool isAscii) =>
        isAscii || (_encoding is UTF8Encoding ? Utf8.IsValid(line) : _encoding is { IsSingleByte: true });

    /// <summary>Part of such a line.</summary>
    public string DecodeSettled(ReadOnlySpan<byte> bytes) => (_encoding ?? Encoding.UTF8).GetString(bytes);

    /// <exception cref="FileFault">The file began as UTF-8, and this line is not.</exception>
    public string Decode(LineReader lines)
    {
        if (_encoding is null && !Ascii.IsValid(lines.Line))
        {
            _encoding = Utf8.IsValid(lines.Line) ? Encoding.UTF8 : Detect(lines);
        }

        if (_encoding is UTF8Encoding && !Utf8.IsValid(lines.Line))
        {
            const string Message = "The line is not UTF-8, as the file was taken to be. Save it in one encoding.";
            throw new FileFault(Reasons.DamagedFile, Message, lines.Number, [new("encoding", "windows-1252")]);
        }

        return DecodeSettled(lines.Line);
    }

    [GeneratedRegex(@"[\x00-\x3F]+")]
    private static partial Regex NoLetters();

    private Encoding Detect(LineReader lines)
    {
        // Thousands of digits, or a unit after every age, would drown the other words.
        string[] words = NoLetters().Split(Encoding.Latin1.GetString([.. lines.Line, .. lines.Ahead]));
        string sample = string.Join(' ', words.GroupBy(word => word).SelectMany(alike => alike.Take(MostRepeats)));
        Encoding? detected = CharsetDetector.DetectFromBytes(Encoding.Latin1.GetBytes(sample)).Detected?.Encoding;

        // A few accents cannot tell the Latin pages of ISO, DOS and the old Mac apart, and spreadsheets write none of them.
        bool isPlainlyOther =
            detected is { WebName: not (['i', 's', 'o', ..] or "ibm852" or "x-mac-ce" or "us-ascii" or "utf-8") };
        Encoding encoding = isPlainlyOther ? detected! : Encoding.GetEncoding(Western);
        Assumed = (
            $"The text is not UTF-8, and was read as {encoding.WebName}. If names look wrong, give the encoding.",
            lines.Number
        );
        return encoding;
    }
}
