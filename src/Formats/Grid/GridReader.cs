namespace LifeGrpc.Formats;

/// <summary>The general reader: takes each grid of cells through the steps, and accounts for whatever is left.</summary>
internal sealed class GridReader(InputFile file, HmdHeader? hmd, ReadContext context)
{
    private readonly List<Notice> _leftOver = [];
    private Notice? _refusal;

    public static TableId NameOf(InputFile file)
    {
        string name = file.Name[(file.Name.AsSpan().LastIndexOfAny('/', '\\') + 1)..];
        return new() { Population = Path.GetFileNameWithoutExtension(name), Source = file.Name };
    }

    public IEnumerable<Reading> Read(IEnumerable<Sheet> sheets)
    {
        bool found = false;
        foreach (Sheet sheet in sheets)
        {
            using var rows = new Lookahead<Row>(sheet.Rows);
            foreach (Reading reading in Read(sheet, rows))
            {
                found |= reading is not (Notice { Table: null } or ColumnReport);
                yield return reading;
            }
        }

        IEnumerable<Reading> last = _leftOver;
        if (!found)
        {
            last = _refusal is null ? FileReader.Skip(file, "The file holds no table of numbers.") : [_refusal];
        }

        foreach (Reading reading in last)
        {
            yield return reading;
        }
    }

    private IEnumerable<Reading> Read(Sheet sheet, Lookahead<Row> rows)
    {
        Wanted wanted = context.Options.Wanted;
        var place = new Place(file.Name, sheet.Name);
        Row[] head = [.. rows.From(0).Take(Reshaper.RowsToSearch)];
        IEnumerable<Reading>? special = wanted.HasFlag(Wanted.Census)
            ? CensusGrid.Read(file, place, rows, context)
            : null;
        special ??= wanted == Wanted.Tables && hmd is null ? LifespanGrid.Read(file, place, head, rows, context) : null;
        special ??= context.Options.ReadsIndicators ? IndicatorGrid.Read(file, place, head, rows, context) : null;
        special ??= head.Length < Reshaper.RowsToSearch ? MatrixGrid.Read(file, place, head, context.Options) : null;
        if (special is not null)
        {
            return special;
        }

        if (!wanted.HasFlag(Wanted.Tables) && wanted != Wanted.DeathsAndExposures)
        {
            _refusal ??= Refusals.OfOtherGrid(file, place, head);
            return [];
        }

        return ReadTables(sheet, head, rows);
    }

    private IEnumerable<Reading> ReadTables(Sheet sheet, Row[] head, Lookahead<Row> rows)
    {
        var place = new Place(file.Name, sheet.Name);
        var tables = new SheetTables(place, hmd, context);
        var reshaper = new Reshaper(sheet, FirstSection(sheet, head), context) { CanLetGo = tables.CanLetGo };
        IEnumerable<(List<Strip> Strips, bool Last)> batches = ReadAhead.Of(reshaper.Read(rows), atFirst: 2, context);
        foreach (Reading reading in batches.SelectMany(batch => tables.Read(batch.Strips, batch.Last)))
        {
            yield return reading;
        }

        bool any = tables.Plans.Exists(found => found.Plan.Tables.Count > 0);
        if (!any)
        {
            Notice? refusal = Refusals.Of(file, place, head, tables.Plans);
            _refusal = _refusal is { Remedies.Count: > 0 } ? _refusal : refusal ?? _refusal;
        }

        _leftOver.AddRange(
            LeftOver
                .Of(place, tables.Plans, reshaper.UnreadLine)
                .Where(notice => !_leftOver.Exists(said => said.Message == notice.Message))
                .ToArray()
        );
        if (any && sheet.IsHidden)
        {
            _leftOver.Add(
                new(Reasons.HiddenSheet, "The sheet is hidden in the workbook; it was read all the same.", place)
            );
        }

        foreach (
            ColumnReport report in context.Options.ReportsColumns
                ? tables.Plans.SelectMany(found => ColumnReport.Of(place, found.Frame, found.Plan))
                : []
        )
        {
            yield return report;
        }
    }

    private Section FirstSection(Sheet sheet, Row[] head)
    {
        TableId id = hmd?.Id ?? NameOf(file);
        if (sheet is { NameIsKey: true, Name: { } name } && Labels.SaysMore(name))
        {
            id = id with { Keys = [new("sheet", name), .. TitleKey(name, head)] };
        }

        return new(0, id, []) { IsFixed = hmd is not null };
    }

    /// <summary>Where a sheet has only a number for a name, what it holds is in the last title above its header.</summary>
    private static KeyValuePair<string, string>[] TitleKey(string sheet, Row[] head)
    {
        string[] titles =
        [
            .. head.Where(row => row.Filled > 0)
                .TakeWhile(row => row.Filled == 1)
                .Select(row => row.Text)
                .Where(Labels.SaysMore),
        ];
        bool numbered = Vocabulary.Without(sheet, Meaning.Sheet).Length <= 1;
        return numbered && titles is [.., var title] ? [new("title", title[..Math.Min(title.Length, 200)])] : [];
    }
}
