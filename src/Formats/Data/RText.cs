using System.Text;
using System.Text.Unicode;

namespace LifeGrpc.Formats;

/// <summary>Decodes R's strings, each by its own mark or else by the encoding of the session that saved it.</summary>
/// <param name="native">The session's encoding, which files name since R 3.5.</param>
/// <param name="named">The encoding, if the user named it.</param>
internal sealed class RText(string? native, Encoding? named)
{
    private const int IsLatin1 = 1 << 14;
    private const int IsUtf8 = 1 << 15;

    // R too reads what is marked Latin-1 as Windows-1252.
    private static readonly Encoding Western = TextDecoder.Named("cp1252");

    private Encoding? _unmarked = named;

    public string Decode(ReadOnlySpan<byte> bytes, int flags)
    {
        if (Ascii.IsValid(bytes))
        {
            return Encoding.ASCII.GetString(bytes);
        }

        if ((flags & IsLatin1) != 0)
        {
            return Western.GetString(bytes);
        }

        if ((flags & IsUtf8) != 0 && Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        _unmarked ??= Native();
        if (_unmarked.CodePage == Encoding.UTF8.CodePage && !Utf8.IsValid(bytes))
        {
            throw Unread("that is not UTF-8, and do not say what it is");
        }

        return _unmarked.GetString(bytes);
    }

    private static FileFault Unread(string what) =>
        new(Reasons.UnsupportedFormat, $"The R data hold text {what}. Give the encoding.");

    private Encoding Native()
    {
        try
        {
            // A session in ASCII says nothing of other bytes.
            Encoding encoding = TextDecoder.Named(native ?? "utf-8");
            return encoding.CodePage == Encoding.ASCII.CodePage ? Encoding.UTF8 : encoding;
        }
        catch (InputException)
        {
            throw Unread($"in {FileFault.Quote(native ?? "")}, which is not known");
        }
    }
}
