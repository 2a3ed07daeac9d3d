namespace LifeGrpc.Formats;

/// <summary>Step 2: walks down a grid, section by section, and gives its data as strips.</summary>
/// <param name="sheet">The grid.</param>
/// <param name="titled">What the file calls its tables.</param>
/// <param name="context">The options and limits.</param>
internal sealed class Reshaper(Sheet sheet, Section titled, ReadContext context)
{
    public const int RowsToSearch = 220;

    private const int MostRowsOfText = 60;
    private const int MostCellsInTitle = 3; // Its subject, a sex and a year.
    private const int MostSettings = 2; // Lines such as "Ages:,0,110" hold numbers too; more of them are a table.

    private readonly Shelf _shelf = new(titled, context);
    private Layout? _layout;
    private Row? _header;

    /// <summary>Where the data were, once all is read.</summary>
    public List<DataRun> Runs { get; } = [];

    /// <summary>The first line of numbers that was passed over, whether as a header, a title or a stray.</summary>
    public long? UnreadLine { get; private set; }

    /// <summary>What the user said of this sheet's columns.</summary>
    public ColumnMapping Mapping { get; init; } = context.Mapping;

    /// <summary>Asked before a large sheet is first let go in parts; false if a table's rows may yet lie far apart.</summary>
    public Func<IReadOnlyList<Strip>, bool> CanLetGo { get; init; } = _ => true;

    /// <summary>The strips in batches, each with whether it is the last.</summary>
    public IEnumerable<(List<Strip> Strips, bool Last)> Read(Lookahead<Row> rows)
    {
        bool? letsGo = null;
        while (NextLayout(rows) is { } layout)
        {
            while (NextData(rows, layout))
            {
                long line = rows[0].Line;
                DataRun run = RunAt(layout, line);
                layout.Add(rows[0], _shelf);
                rows.Drop(1);

                // The lines can be read directly only while no row has been made of any that follow.
                DelimitedLines? lines = rows.IsCaughtUp && sheet.Lines?.LastTaken == line ? sheet.Lines : null;
                do
                {
                    if (_shelf.IsRipe && (letsGo ??= CanLetGo(_shelf.Held)))
                    {
                        yield return (_shelf.Release(all: false), false);
                    }
                } while (lines is not null && layout.AddBulk(lines, _shelf));
                run.LastLine = lines?.LastTaken ?? line;
            }
        }

        yield return (_shelf.Release(all: true), true);
    }

    private DataRun RunAt(Layout layout, long line)
    {
        if (Runs is [.., var last] && last.Section.Number == _shelf.Section.Number)
        {
            return last;
        }

        EndRun();
        Runs.Add(new(layout, _header, _shelf.Section, line));
        return Runs[^1];
    }

    private void EndRun()
    {
        if (Runs is [.., var last])
        {
            last.IsFollowed = true;
        }
    }

    private Layout? NextLayout(Lookahead<Row> rows)
    {
        while (rows.Has(0))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (Layout.Find(rows, RowsToSearch, sheet.Name is null, Mapping) is var (layout, start))
            {
                Layout? before = _layout;
                _layout = layout;
                _header = rows.From(0).Take(start).FirstOrDefault(row => row.Line == layout.Frames[0].Line);
                PassOver(rows, start, before);
                StartSection([.. CornerTexts(layout), .. layout.Band.Titles]);

                // A layout must take a row, or the search would find it again for ever.
                if (rows.Has(0) && rows[0].Filled > 0 && !layout.IsData(rows[0], afterText: false) && start == 0)
                {
                    PassOver(rows, 1);
                }

                return layout;
            }

            // What begins with hundreds of rows and no table is something else, however long.
            PassOver(rows, RowsToSearch);
            if (_shelf.Section.Number == 0)
            {
                break;
            }
        }

        return null;
    }

    /// <summary>A sex or year over the ages speaks of the whole table.</summary>
    private static IEnumerable<string> CornerTexts(Layout layout) =>
        layout.Frames is [var only] ? layout.Band.Texts(only.AgeColumn).Where(text => !Labels.SaysMore(text)) : [];

    /// <summary>Moves to the layout's next row of data, past any titles. False if another header or nothing comes first.</summary>
    private bool NextData(Lookahead<Row> rows, Layout layout)
    {
        while (rows.Has(0) && rows[0].Cells.All(cell => cell.IsEmpty))
        {
            rows.Drop(1);
        }

        if (!rows.Has(0) || layout.IsData(rows[0], afterText: false))
        {
            return rows.Has(0);
        }

        List<string> titles = [];
        for (int i = 0; i < MostRowsOfText && rows.Has(i); i++)
        {
            Row row = rows[i];
            if (i > 0 && row.Filled > 0 && layout.IsData(row, afterText: true))
            {
                PassOver(rows, i);
                titles.Reverse();
                StartSection(titles);
                return true;
            }

            if (NamesColumns(row, layout))
            {
                return false;
            }

            if (row.Filled > 0)
            {
                titles.Add(row.Text);
            }
        }

        return false;
    }

    /// <summary>A title stands at the left, though its commas may carry a sex or a year further.</summary>
    private static bool NamesColumns(Row row, Layout layout)
    {
        if (row.Filled < 2 || row.IsMetadata())
        {
            return false;
        }

        bool repeatsAgeHeader = layout.Frames.Any(frame =>
            frame.AgeHeader.Length > 0
            && !row[frame.AgeColumn].IsEmpty
            && frame.AgeHeader.Contains(row[frame.AgeColumn].Text, StringComparison.Ordinal)
        );
        static bool IsHeader(Cell cell) =>
            Headers.KindOf(cell.Text) == ColumnKind.Age || Headers.SymbolOf(cell.Text) is not null;
        bool isLikeTitle = row.Filled <= MostCellsInTitle && !row[0].IsEmpty && !row.IsNumbering();
        return repeatsAgeHeader || !isLikeTitle || row.Cells.Any(IsHeader);
    }

    private void StartSection(IReadOnlyList<string> titles)
    {
        Section next = _shelf.Section.Next(titles);

        // A sheet's name is chosen with more care than a title that was copied from the sheet before.
        if (next.Number == 1 && sheet.Name is { } name && !next.IsFixed)
        {
            next = next with { Titled = Section.Retitle(next.Titled, [name]) };
        }

        _shelf.Section = next;
    }

    /// <summary>The one way in which a filled row is let go unread, so that none with data in it goes unsaid.</summary>
    private void PassOver(Lookahead<Row> rows, int count, Layout? before = null)
    {
        Row[] passed = [.. rows.From(0).Take(count)];
        Row? next = rows.Has(passed.Length) ? rows[passed.Length] : null;
        long? agesLine = _layout is AgesAcross ? _layout.Frames[0].Line : null;
        bool areTable = passed.Count(row => row.LooksLikeData() && row.Numbers > 1) > MostSettings;

        bool IsLost(Row row)
        {
            // A title's commas can leave the end of "per 1,000" in a cell of its own.
            bool isTitle = row.Numbers == 1 && row.Cells.Any(cell => cell.Text == "000");
            if (row.Line == agesLine || isTitle || (row[0].Text.EndsWith(':') && !areTable))
            {
                return false;
            }

            int numbers = areTable ? row.Numbers : row.Cells.Count(cell => cell.IsNumeric && !cell.IsYear);
            return (row.LooksLikeData() && numbers > 1)
                || _layout?.Resembles(row) == true
                || before?.Resembles(row) == true
                || (next is not null && _layout?.LeadsInto(row, next) == true);
        }

        if (passed.Any(row => row.Filled > 0))
        {
            EndRun();
        }

        UnreadLine ??= passed.FirstOrDefault(IsLost)?.Line;
        rows.Drop(passed.Length);
    }
}
