namespace LifeGrpc.Formats;

/// <summary>The general reader: finds what each grid of cells holds, or says why it cannot.</summary>
internal sealed class GridReader(InputFile file, HmdHeader? hmd, ReadContext context)
{
    private const int RowsToSearch = 220;

    public IEnumerable<Reading> Read(IEnumerable<Sheet> sheets)
    {
        Wanted wanted = context.Options.Wanted;
        Notice? refusal = null;
        bool found = false;
        foreach (Sheet sheet in sheets)
        {
            using var rows = new Lookahead<Row>(sheet.Rows);
            Row[] head = HeadOf(rows);
            var place = new Place(file.Name, sheet.Name);
            IEnumerable<Reading>? readings = wanted.HasFlag(Wanted.Census)
                ? CensusGrid.Read(file, place, rows, context)
                : null;
            Layout? layout = null;
            if (readings is null && wanted.HasFlag(Wanted.Tables))
            {
                (readings, layout) = ReadTables(sheet, head, rows);
            }

            readings ??= head.Length < RowsToSearch ? StageGrid.Read(file, place, head, context.Options) : null;
            if (
                readings is null
                && wanted.HasFlag(Wanted.Tables)
                && WideGrid.Find(head, sheet.Name, context.Mapping) is { } wide
            )
            {
                if (wide.KnowsMeasure)
                {
                    readings = ReadWide(sheet, wide, head, rows);
                }
                else
                {
                    refusal ??= UnknownMeasure(place with { Line = wide.Line });
                }
            }

            refusal ??= readings is null ? Refusal(place, head, layout) : null;
            foreach (Reading reading in readings ?? [])
            {
                found = true;
                yield return reading;
            }
        }

        foreach (
            Reading reading in found ? []
            : refusal is not null ? [refusal]
            : FileReader.Skip(file, "The file holds no table of numbers.")
        )
        {
            yield return reading;
        }
    }

    private static Row[] HeadOf(Lookahead<Row> rows) => [.. rows.From(0).Take(RowsToSearch)];

    /// <summary>Consumes no row unless it finds tables, so that the grid can be tried as something else.</summary>
    private (IEnumerable<Reading>?, Layout?) ReadTables(Sheet sheet, Row[] head, Lookahead<Row> rows)
    {
        if (HeaderBand.Find(head, context.Mapping) is not { } band)
        {
            return (null, null);
        }

        Layout layout = SheetReader.LayoutOf(band, rows.From(band.DataStart), context.Mapping);
        if (layout is not { Blocks.Length: > 0, Unmatched: null })
        {
            return (null, layout);
        }

        rows.Drop(band.DataStart);
        return (new SheetReader(file, sheet, hmd, band, layout, context).Read(rows), layout);
    }

    private IEnumerable<Reading> ReadWide(Sheet sheet, WideGrid wide, Row[] head, Lookahead<Row> grid)
    {
        var place = new Place(file.Name, sheet.Name, wide.Line);
        using var rows = new Lookahead<Row>(wide.Rewrite(grid.Drain()));
        (IEnumerable<Reading>? readings, Layout? layout) = ReadTables(sheet, HeadOf(rows), rows);
        if (readings is not null && wide.Assumption is { } assumption)
        {
            yield return new Notice(Reasons.MeasureAssumed, assumption, place);
        }

        foreach (Reading reading in readings ?? [Refusal(place, head, layout) ?? UnknownMeasure(place)])
        {
            yield return reading;
        }

        if (wide.NextTableLine is { } line)
        {
            yield return new Notice(
                Reasons.ColumnsNotFound,
                "Another table starts here, and was not read. Put it in a file or sheet of its own.",
                place with
                {
                    Line = line,
                }
            );
        }
    }

    private Notice UnknownMeasure(Place place) =>
        new(
            file.InCollection ? Severity.Info : Severity.Rejected,
            Reasons.ColumnsNotFound,
            "The headers are years, sexes or ages, and no title says that the numbers are lx, qx or mx. Say which.",
            place
        )
        {
            Remedies = [Remedy.Columns("qx=*")],
        };

    /// <summary>The first row that looks like data, or -1.</summary>
    private static int FirstDataRow(Row[] head)
    {
        int numeric = Array.FindIndex(head, row => row.Numbers > 0 && row.Filled > 1 && 3 * row.Numbers >= row.Filled);
        if (numeric >= 0)
        {
            return numeric;
        }

        // A database's export is mostly text, but every row is as wide as the header.
        bool isExport =
            head is [{ Numbers: 0, Filled: > 3 }, { Numbers: > 0 }, { Numbers: > 0 }, ..]
            && head.Take(3).DistinctBy(row => row.Cells.Length).Count() == 1;
        return isExport ? 1 : -1;
    }

    /// <summary>For a grid that looks like data, the headers found and the option to type.</summary>
    private Notice? Refusal(Place place, Row[] head, Layout? layout)
    {
        int data = FirstDataRow(head);
        Row? header = head.Take(data + 1)
            .LastOrDefault(row => row.Filled > 1 && row.Cells.Any(cell => Vocabulary.RoleOf(cell.Text) == Role.Age))
            ?? head.Take(data < 0 ? head.Length : data).LastOrDefault(row => row.Filled > 1);
        if (data < 0)
        {
            return
                header is not null
                && header == head.LastOrDefault(row => row.Filled > 0)
                && header.Cells.Any(cell => Vocabulary.SymbolOf(cell.Text) is not null && cell.Text.Length < 6)
                ? new(
                    Reasons.FileCutOff,
                    "The file is cut off after its header: it has no rows.",
                    place with
                    {
                        Line = header.Line,
                    }
                )
                : null;
        }

        string? age = header
            ?.Cells.Select(cell => cell.Text)
            .FirstOrDefault(text => Vocabulary.RoleOf(text) == Role.Age);
        if (file.InCollection && (age is null || !context.Options.Wanted.HasFlag(Wanted.Tables)))
        {
            return null;
        }

        string problem =
            !context.Options.Wanted.HasFlag(Wanted.Tables) ? "There is no square stage matrix here."
            : layout?.Unmatched is { } absent ? $"There is no column {FileFault.Quote(absent)}."
            : (layout?.HasAges ?? age is not null)
                ? "No column is known to hold lx, qx, mx, dx, or deaths with exposure."
            : "No column is known to hold the ages.";
        string headers = header is null
            ? "There is no header row."
            : $"Headers found: {string.Join(", ", header.Cells.Where(cell => !cell.IsEmpty).Take(30).Select(cell => FileFault.Quote(cell.Text)))}.";
        string mapping = header is null
            ? "age=#1,lx=#2"
            : $"age={(age is { Length: < 20 } ? age : "HEADER")},lx=HEADER";
        return new(
            file.InCollection ? Severity.Info : Severity.Rejected,
            Reasons.ColumnsNotFound,
            $"{problem} {headers}",
            place with
            {
                Line = (header ?? head[data]).Line,
            }
        )
        {
            Remedies = context.Options.Wanted.HasFlag(Wanted.Tables) ? [Remedy.Columns(mapping)] : [],
        };
    }
}
