using System.Text.RegularExpressions;

namespace LifeGrpc.Cli;

/// <summary>Writes notices to standard error: each as it comes, or at the end with those of one kind folded into a line.</summary>
internal sealed partial class Notices(Terminal terminal, bool quiet, bool showsAll)
{
    private const int MostWordings = 3;
    private const int MostRejections = 5;

    private readonly OrderedDictionary<(Severity, string Reason), List<Fold>> _kinds = [];

    public void Add(Notice notice)
    {
        if (quiet && notice.Severity == Severity.Info)
        {
            return;
        }

        if (showsAll)
        {
            terminal.Say(LineOf(notice, count: 1));
            return;
        }

        _kinds.TryAdd((notice.Severity, notice.Reason), []);
        List<Fold> folds = _kinds[(notice.Severity, notice.Reason)];
        bool isRejection = notice.Severity == Severity.Rejected;
        string wording = WordingOf(notice);
        Fold? alike = isRejection ? null : folds.Find(fold => fold.Wording == wording);
        if (alike is null && folds.Count < (isRejection ? MostRejections : MostWordings))
        {
            folds.Add(new(notice, wording));
            return;
        }

        (alike ?? folds[^1]).Count++;
    }

    /// <summary>The gravest come last, where they stay in sight.</summary>
    public void Flush()
    {
        foreach (Fold fold in _kinds.Values.SelectMany(folds => folds).OrderBy(fold => fold.First.Severity))
        {
            terminal.Say(LineOf(fold.First, fold.Count));
        }

        _kinds.Clear();
    }

    private static string WordingOf(Notice notice) => Number().Replace(notice.Message, "#");

    private static string LineOf(Notice notice, long count)
    {
        string level = notice.Severity switch
        {
            Severity.Info => "note",
            Severity.Warning => "warning",
            _ => "rejected",
        };
        string table = notice.Table is not null && Words.Name(notice.Table) is { Length: > 0 } name ? $"{name}: " : "";
        string folded = count > 1 ? $" [{count:N0} like this; --all-notices shows each]" : "";
        return $"{PlaceOf(notice)}: {level}: {table}{notice.Message} ({notice.Reason}){folded}{Flags.Advice(notice.Remedies)}";
    }

    private static string PlaceOf(Notice notice)
    {
        string file = notice.File.Length > 0 ? notice.File : "lifegrpc";
        string sheet = notice.Sheet.Length > 0 ? $"[{notice.Sheet}]" : "";
        string line = notice.HasLine ? $":{notice.Line}" : "";
        return file + sheet + line;
    }

    [GeneratedRegex(@"\d[\d.,]*")]
    private static partial Regex Number();

    private sealed record Fold(Notice First, string Wording)
    {
        public long Count { get; set; } = 1;
    }
}
