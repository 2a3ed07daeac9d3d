namespace LifeGrpc.Formats;

/// <summary>Ends a file that has only deaths, people or prevalences. What is said of it depends on the other files.</summary>
/// <param name="file">Its name.</param>
/// <param name="ifAlone">Why it gives no table.</param>
/// <param name="ifPaired">What is to be said of its columns.</param>
internal sealed class AwaitingPartner(string file, IEnumerable<Reading> ifAlone, IEnumerable<Notice> ifPaired) : Reading
{
    public string File { get; } = file;

    public Reading[] IfAlone { get; } = [.. ifAlone];

    public Notice[] IfPaired { get; } = [.. ifPaired];
}

/// <summary>
/// Counts that were read though nobody asked to combine any. They are paired if there are both deaths and people, and
/// no tables beside them that they might only repeat.
/// </summary>
internal sealed class LoneCounts(CountStore store, Surveys surveys, ReadOptions options)
{
    private readonly List<AwaitingPartner> _files = [];
    private readonly List<Notice> _assumed = [];
    private readonly FileNotes _said = new();

    /// <summary>Set by whichever thread finds one.</summary>
    public bool AreBesideTables { get; set; }

    public void Add(AwaitingPartner file) => _files.Add(file);

    public void Add(ObservedCounts counts)
    {
        if (counts.IsSurvey)
        {
            surveys.Add(counts);
        }
        else
        {
            store.Add(counts);
        }

        _assumed.AddRange(counts.Assumed.Select(one => one.At(counts.Place, counts.Id)).Where(_said.IsNews));
    }

    /// <summary>Once all input is read: the tables, or else each file's refusal.</summary>
    public IEnumerable<IEnumerable<Reading>> Joined()
    {
        if (_files.Count == 0)
        {
            return [];
        }

        bool hasBoth = store.Series.Any(one => one.HasDeaths) && store.Series.Any(one => one.HasExposures);
        bool arePaired = hasBoth && (!AreBesideTables || store.Series.Any(one => one.IsOfRegister));
        bool IsUsed(string file) => arePaired || (surveys.AreIn(file) && AreBesideTables && options.JoinsFiles);
        IEnumerable<Reading> said = _assumed
            .Where(notice => IsUsed(notice.File))
            .Concat(_files.SelectMany(file => IsUsed(file.File) ? file.IfPaired : Refusal(file, hasBoth)));
        return arePaired ? new CountTables(store, options with { Combining = new() }).Build().Prepend(said) : [said];
    }

    private static IEnumerable<Reading> Refusal(AwaitingPartner file, bool hasPartner)
    {
        // Asking for the files to be paired is no help while one of them is not understood.
        Reading Helpful(Reading said) =>
            said is Notice notice && !hasPartner ? notice.Without(Refusals.Pairing, notice.Message) : said;
        bool isRejected = file.IfAlone.Any(reading => reading is Notice { Severity: Severity.Rejected });
        return [.. file.IfAlone.Select(Helpful), Tally.FileUnread, isRejected ? Tally.FileRejected : Tally.FileSkipped];
    }
}
