namespace LifeGrpc.Formats;

/// <summary>What is assumed of one table is usually assumed of all in its file, so a mere note is said once, of the file.</summary>
internal sealed class FileNotes
{
    private const int MostRemembered = 10_000;
    private readonly HashSet<(string File, string? Sheet, string Message)> _said = [];

    /// <summary>Notices must come in order.</summary>
    public bool IsNews(Notice notice)
    {
        if (!notice.IsOfFile)
        {
            return true;
        }

        (string, string?, string) key = (notice.File, notice.Sheet, notice.Message);
        return _said.Count < MostRemembered ? _said.Add(key) : !_said.Contains(key);
    }
}
