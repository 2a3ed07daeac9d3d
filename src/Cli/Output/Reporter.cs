namespace LifeGrpc.Cli;

/// <summary>Tells of notices, progress and the summary on standard error. The notices are told however the work ends.</summary>
internal sealed class Reporter(Terminal terminal, bool quiet, bool showsAll, ProgressBar? progress) : IDisposable
{
    private readonly Notices _notices = new(terminal, quiet, showsAll);

    public CallResults<T> Watch<T>(CallResults<T> results) => Follow(results).OnNotice(Tell);

    /// <summary>Shows a call's progress, and leaves its notices to the caller.</summary>
    public CallResults<T> Follow<T>(CallResults<T> results)
    {
        progress?.StartNextCall();
        return progress is null ? results : results.WithProgress(progress);
    }

    /// <summary>The input will be read so many times more.</summary>
    public void ExpectPasses(int passes) => progress?.ExpectPasses(passes);

    public void Tell(Notice notice) => _notices.Add(notice);

    /// <summary>Says what the call came to, and returns the exit code.</summary>
    public int Close(Summary summary)
    {
        Dispose();
        if (summary.MedianAssociation is { } link && !quiet)
        {
            terminal.Say(
                $"Median age against life expectancy there, over {link.Tables:N0} tables: correlation {link.Correlation:F3}, slope {link.Slope:F3}."
            );
        }

        bool failed =
            summary.TablesRejected + summary.FilesRejected + summary.PeopleNotValued > 0 || summary.Results == 0;
        if (failed || (!quiet && summary.FilesRead > 0))
        {
            terminal.Say(LineOf(summary));
        }

        return failed ? ExitCode.Failed : ExitCode.Success;
    }

    public void Dispose()
    {
        progress?.Dispose();
        _notices.Flush();
    }

    private static string LineOf(Summary summary)
    {
        (long Count, string Text)[] others =
        [
            (summary.TablesMissing, $"{summary.TablesMissing:N0} marked missing"),
            (summary.TablesSkipped, $"{summary.TablesSkipped:N0} not selected"),
            (summary.TablesRejected, $"{Words.Count(summary.TablesRejected, "table")} rejected"),
            (summary.PeopleNotValued, $"{summary.PeopleNotValued:N0} of the people not valued"),
            (summary.FilesSkipped, $"{Words.Count(summary.FilesSkipped, "file")} skipped"),
            (summary.FilesRejected, $"{Words.Count(summary.FilesRejected, "file")} rejected"),
        ];
        string read =
            summary.TablesRead == 0
                ? "Nothing was found to work on"
                : $"Read {Words.Count(summary.TablesRead, "table")} from {Words.Count(summary.FilesRead, "file")}";
        return $"{string.Join("; ", others.Where(other => other.Count > 0).Select(other => other.Text).Prepend(read))}.";
    }
}
