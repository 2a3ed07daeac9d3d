namespace LifeGrpc.Formats;

/// <summary>A file cannot be read any further. It becomes a notice, and other files go on.</summary>
internal sealed class FileFault(string reason, string message, long? line = null) : Exception(message)
{
    public string Reason { get; } = reason;

    public long? Line { get; } = line;

    public static FileFault Limit(string limit, long value, string what, long? line = null) =>
        new("LIMIT_EXCEEDED", new LimitExceededException(limit, value, what).Message, line);

    /// <summary>A short piece of the user's text for a message.</summary>
    public static string Quote(string text) =>
        text.Length <= 40 ? $"'{text}'" : $"'{text[..(char.IsHighSurrogate(text[39]) ? 39 : 40)]}...'";
}
