namespace LifeGrpc.Formats;

/// <summary>The fast path for HMD's life tables. It shares every check with the general reader.</summary>
internal sealed class HmdTableReader(InputFile file, HmdHeader header, LineReader lines, ReadContext context)
{
    // More than any one population has, so only a pooled file takes a second core.
    private const int TablesAtFirst = 400;
    private const int TablesInBatch = 32;

    private static readonly Measure[] Columns = [.. Measures.Derivable, Measure.Expectancy];

    public IEnumerable<Reading> Read()
    {
        bool any = false;
        IEnumerable<List<Gathered>> batches = ReadAhead.Of(Batches(), batch => batch.Count == TablesInBatch, context);
        foreach (Gathered rows in batches.SelectMany(batch => batch))
        {
            TableDraft draft = rows.Draft;
            Years? years = Labels.YearsOf(rows.Year);
            if (years is null && draft.Count == 0 && any && rows.Terminated)
            {
                // A note below a table, or the title of a file joined on.
                if (rows.Year != "Year" && draft.Fault is { } note)
                {
                    const string Message = "The line is not part of any table, and was ignored.";
                    yield return new Notice(Reasons.LineIgnored, Message, new(file.Name, Line: note.Line));
                }

                continue;
            }

            if (years is null && draft.Count > 0)
            {
                draft.Fail(Reasons.BadRow, $"{FileFault.Quote(rows.Year)} is not a year.", draft.Lines[0]);
            }

            any = true;
            TableId id = header.Id with { Population = rows.Population, Years = years };
            yield return Observer.Tables.Observe(draft, id, header.GridYears(years), new(file.Name), context.Options);
        }

        if (!any)
        {
            const string Message = "The file is cut off after its header: it has no rows.";
            throw new FileFault(Reasons.FileCutOff, Message, header.Line);
        }
    }

    /// <summary>A draft is filled again only once the batch that held it is done with.</summary>
    private IEnumerable<List<Gathered>> Batches()
    {
        var rows = new HmdRows(header, lines, Columns, context);
        Gathered Current() => new(rows.Draft, rows.Population, rows.Year, lines.Terminated);
        for (int table = 0; table < TablesAtFirst && rows.Next(); table++)
        {
            yield return [Current()];
        }

        var drafts = new TableDraft?[ReadAhead.MostInHand * TablesInBatch];
        List<Gathered> batch = [];
        for (int turn = 0; rows.Next(); turn = (turn + 1) % drafts.Length)
        {
            batch.Add(Current());
            if (batch.Count == TablesInBatch)
            {
                yield return batch;
                batch = [];
            }

            rows.Draft = drafts[turn] ??= new();
        }

        yield return batch;
    }

    private sealed record Gathered(TableDraft Draft, string Population, string Year, bool Terminated);
}
