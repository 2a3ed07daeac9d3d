namespace LifeGrpc.Formats;

/// <summary>The fast path for HMD's life tables. It shares every check with the general reader.</summary>
internal sealed class HmdTableReader(InputFile file, HmdHeader header, LineReader lines, ReadContext context)
{
    private static readonly Measure[] Columns =
    [
        Measure.DeathRate,
        Measure.DeathProbability,
        Measure.YearsLivedByDying,
        Measure.Survivors,
        Measure.TableDeaths,
        Measure.PersonYears,
        Measure.PersonYearsAbove,
        Measure.Expectancy,
    ];

    public IEnumerable<Reading> Read()
    {
        bool any = false;
        var rows = new HmdRows(header, lines, Columns, context);
        while (rows.Next())
        {
            TableDraft draft = rows.Draft;
            Years? years = Labels.YearsOf(rows.Year);
            if (years is null && draft.Count == 0 && any && lines.Terminated)
            {
                // A note below a table, or the title of a file joined on.
                if (rows.Year != "Year" && draft.Fault is { } note)
                {
                    yield return new Notice(
                        Reasons.LineIgnored,
                        "The line is not part of any table, and was ignored.",
                        new(file.Name, Line: note.Line)
                    );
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
            throw new FileFault(
                Reasons.FileCutOff,
                "The file is cut off after its header: it has no rows.",
                header.Line
            );
        }
    }
}
