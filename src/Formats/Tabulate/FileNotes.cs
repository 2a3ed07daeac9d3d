namespace LifeGrpc.Formats;

/// <summary>What is assumed of one table is usually assumed of all in its file, so a mere note is said once, of the file.</summary>
internal sealed class FileNotes
{
    private const int MostRemembered = 10_000;
    private readonly HashSet<(string File, string? Sheet, string Message)> _said = [];

    /// <summary>The notice as it is to be given; null if it is no news. Notices must come in order.</summary>
    public Notice? Sift(Notice notice)
    {
        if (!notice.IsOfFile)
        {
            return notice;
        }

        (string, string?, string) key = (notice.File, notice.Sheet, notice.Message);
        bool isNews = _said.Count < MostRemembered ? _said.Add(key) : !_said.Contains(key);
        return isNews ? notice : null;
    }
}
