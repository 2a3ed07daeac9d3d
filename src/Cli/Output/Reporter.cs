using System.Diagnostics;

namespace LifeGrpc.Cli;

/// <summary>Tells of notices, progress and the summary on standard error.</summary>
internal sealed class Reporter(Terminal terminal, bool quiet, bool showsProgress) : IProgress<CallProgress>
{
    private long _lastShown = Stopwatch.GetTimestamp();

    public CallResults<T> Watch<T>(CallResults<T> results) =>
        showsProgress ? results.OnNotice(Tell).WithProgress(this) : results.OnNotice(Tell);

    public void Report(CallProgress value)
    {
        if (Stopwatch.GetElapsedTime(_lastShown).TotalSeconds > 0.2)
        {
            _lastShown = Stopwatch.GetTimestamp();
            terminal.ShowProgress(
                $"{Count(value.Results, "result")}{(value.BytesSent > 0 ? $", {value.BytesSent / 1e6:N0} MB sent" : "")}"
            );
        }
    }

    /// <summary>Says what the call came to, and returns the exit code.</summary>
    public int Close(Summary summary)
    {
        (long Count, string Text)[] others =
        [
            (summary.TablesMissing, $"{summary.TablesMissing:N0} marked missing"),
            (summary.TablesSkipped, $"{summary.TablesSkipped:N0} not selected"),
            (summary.TablesRejected, $"{Count(summary.TablesRejected, "table")} rejected"),
            (summary.FilesSkipped, $"{Count(summary.FilesSkipped, "file")} skipped"),
            (summary.FilesRejected, $"{Count(summary.FilesRejected, "file")} rejected"),
        ];
        bool failed = summary.TablesRejected + summary.FilesRejected > 0 || summary.Results == 0;
        string read =
            summary.TablesRead == 0
                ? "Nothing was found to work on"
                : $"Read {Count(summary.TablesRead, "table")} from {Count(summary.FilesRead, "file")}";
        terminal.ShowProgress("");
        if (summary.MedianAssociation is { } link && !quiet)
        {
            terminal.Say(
                $"Median age against life expectancy there, over {link.Tables:N0} tables: correlation {link.Correlation:F3}, slope {link.Slope:F3}."
            );
        }

        if (failed || (!quiet && summary.FilesRead > 0))
        {
            terminal.Say(
                $"{string.Join("; ", others.Where(other => other.Count > 0).Select(other => other.Text).Prepend(read))}."
            );
        }

        return failed ? ExitCode.Failed : ExitCode.Success;
    }

    private static string Count(long count, string thing) => $"{count:N0} {thing}{(count == 1 ? "" : "s")}";

    private void Tell(Notice notice)
    {
        if (quiet && notice.Severity == Severity.Info)
        {
            return;
        }

        string level = notice.Severity switch
        {
            Severity.Info => "note",
            Severity.Warning => "warning",
            _ => "rejected",
        };
        string table = notice.Table is not null && Words.Name(notice.Table) is { Length: > 0 } name ? $"{name}: " : "";
        terminal.Say(
            $"{PlaceOf(notice)}: {level}: {table}{notice.Message} ({notice.Reason}){Flags.Advice(notice.Remedies)}"
        );
    }

    private static string PlaceOf(Notice notice)
    {
        string file = notice.File.Length > 0 ? notice.File : "lifegrpc";
        string sheet = notice.Sheet.Length > 0 ? $"[{notice.Sheet}]" : "";
        string line = notice.HasLine ? $":{notice.Line}" : "";
        return file + sheet + line;
    }
}
