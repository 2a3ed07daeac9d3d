using System.Runtime.CompilerServices;

namespace LifeGrpc.Formats;

/// <summary>A file cannot be read any further. It becomes a notice, and other files go on.</summary>
internal sealed class FileFault(Reason reason, string message, long? line = null, params IReadOnlyList<Remedy> remedies)
    : Exception(message)
{
    public Reason Reason { get; } = reason;

    public IReadOnlyList<Remedy> Remedies { get; } = remedies;

    public long? Line { get; } = line;

    public static FileFault Limit(string limit, long value, string what, long? line = null) =>
        new(Reasons.LimitExceeded, new LimitExceededException(limit, value, what).Message, line);

    /// <summary>For one of the <see cref="ReadLimits"/>, which is named as the caller wrote it.</summary>
    public static FileFault Past(
        long limit,
        string what,
        long? line = null,
        [CallerArgumentExpression(nameof(limit))] string name = ""
    ) => Limit(name[(name.LastIndexOf('.') + 1)..], limit, what, line);

    /// <param name="text">The cell.</param>
    /// <param name="column">Its index, from 0.</param>
    /// <param name="line">Its line.</param>
    public static FileFault NotANumber(string text, int column, long line) =>
        new(
            Reasons.BadNumber,
            text == Cell.NoValue
                ? $"The formula in column {column + 1} was saved without its value. Open the workbook and save it again."
                : $"{Quote(text)} in column {column + 1} is not a number.",
            line
        );

    /// <summary>Whether other files can still be read after an error.</summary>
    public static bool SpoilsOnlyItsFile(Exception error) =>
        error
            is (FileFault or InvalidDataException or IOException or UnauthorizedAccessException)
                and not StorageException;

    /// <summary>A short piece of the user's text for a message.</summary>
    public static string Quote(string text)
    {
        const int Longest = 40;
        if (text.Length <= Longest)
        {
            return $"'{text}'";
        }

        int end = char.IsHighSurrogate(text[Longest - 1]) ? Longest - 1 : Longest;
        return $"'{text[..end]}...'";
    }
}
