namespace LifeGrpc.Formats;

/// <summary>A row for each individual, or for each step of a Kaplan-Meier curve.</summary>
internal sealed class LifespanGrid(
    InputFile file,
    Place place,
    Row header,
    LifespanColumns columns,
    NumberStyle style,
    ReadContext context
)
{
    private readonly OrderedDictionary<string, Group> _groups = [];

    /// <summary>Null if the sheet is not such a grid.</summary>
    public static IEnumerable<Reading>? Read(
        InputFile file,
        Place place,
        Row[] head,
        Lookahead<Row> rows,
        ReadContext context
    )
    {
        int fullest = head.Select(row => row.Filled).DefaultIfEmpty().Max();
        int first = Array.FindIndex(head, row => row.Numbers > 0 && row.Filled >= fullest / 2);
        if (first < 1 || LifespanColumns.Find(head[first - 1], head[first..], context.Mapping) is not { } columns)
        {
            return null;
        }

        rows.Drop(first);
        NumberStyle style = Numbers.StyleOf(head[first..].Select(row => row[columns.Age])) ?? NumberStyle.Point;
        return new LifespanGrid(file, place, head[first - 1], columns, style, context).Read(rows);
    }

    private IEnumerable<Reading> Read(Lookahead<Row> rows)
    {
        for (long count = 0; rows.Has(0); rows.Drop(1), count++)
        {
            context.RequireMemory();
            if (8 * count + 64 * _groups.Count > context.Limits.MaxUnsortedRows)
            {
                throw FileFault.Limit(
                    nameof(ReadLimits.MaxUnsortedRows),
                    context.Limits.MaxUnsortedRows,
                    "The number of cells of lifespans",
                    rows[0].Line
                );
            }

            if (rows[0].Filled > 0)
            {
                Add(rows[0]);
            }
        }

        // R's survival package takes 1 and 2 for censored and dead.
        bool oneAndTwo =
            !columns.IsCurve
            && _groups.Values.SelectMany(group => group.Rows).Select(row => row.Event).Distinct().Order().ToArray()
                is [1, 2];
        foreach (
            Reading reading in Remarks(oneAndTwo).Concat(_groups.Values.SelectMany(group => Table(group, oneAndTwo)))
        )
        {
            yield return reading;
        }
    }

    private IEnumerable<Reading> Remarks(bool oneAndTwo)
    {
        Place top = place with { Line = header.Line };
        if (oneAndTwo)
        {
            yield return new Notice(
                Severity.Warning,
                Reasons.MeasureAssumed,
                "The events are 1 and 2; 2 was read as a death and 1 as censored.",
                top
            );
        }

        string[] unused =
        [
            .. header
                .Cells.Where((cell, column) => !cell.IsEmpty && columns.KindOf(column) is null)
                .Select(cell => FileFault.Quote(cell.Text)),
        ];
        string what = columns.IsCurve
            ? "a step of a Kaplan-Meier curve"
            : $"one life{(columns.Event < 0 ? " that ended in death" : "")}";
        yield return new Notice(
            Reasons.MeasureAssumed,
            $"Each row was read as {what}, at the age in {FileFault.Quote(header[columns.Age].Text)}.",
            top
        );
        if (unused.Length > 0)
        {
            yield return new Notice(
                Severity.Info,
                Reasons.ColumnIgnored,
                $"Not used: {string.Join(", ", unused.Take(12))}. A key gives a table for each group.",
                top
            )
            {
                Remedies = [Remedy.Columns("key=HEADER")],
            };
        }

        foreach ((int column, Cell name) in header.Cells.Index().Where(_ => context.Options.ReportsColumns))
        {
            yield return new ColumnReport(
                top,
                column,
                name.Text,
                columns.KindOf(column) ?? "",
                columns.KindOf(column) is null ? "it is no part of a lifespan" : "its header says so"
            );
        }
    }

    private void Add(Row row)
    {
        string name = string.Join('\u001F', columns.Keys.Select(key => Shelf.Plain(row[key.Column].Text)));
        if (!_groups.TryGetValue(name, out Group? group))
        {
            _groups[name] = group = new(Name(row));
        }

        double Number(int column, double absent)
        {
            if (column < 0)
            {
                return absent;
            }

            double? word = column == columns.Event ? LifespanColumns.EventOf(row[column].Text) : null;
            if (!Numbers.TryParse(row[column], style, out double value, out _) || double.IsNaN(value))
            {
                group.Fault ??= word is null
                    ? new(
                        Reasons.BadNumber,
                        $"{FileFault.Quote(row[column].Text)} in column {column + 1} is not a number. Mend or remove the row.",
                        row.Line
                    )
                    : null;
            }

            return word ?? value;
        }

        if (row.Cells.Skip(header.Cells.Length).Any(cell => !cell.IsEmpty))
        {
            group.Fault ??= new(
                Reasons.BadRow,
                "The row has more cells than the header; a separator inside a value needs quotes.",
                row.Line
            );
        }

        group.Rows.Add(
            (
                Number(columns.Age, 0),
                Number(columns.Event, 1),
                Number(columns.IsCurve ? columns.AtRisk : columns.Entry, 0),
                row.Line
            )
        );
    }

    private TableId Name(Row row)
    {
        TableId id = GridReader.NameOf(file) with { Keys = place.Sheet is { } sheet ? [new("sheet", sheet)] : [] };
        foreach ((int column, ColumnKind role) in columns.Keys)
        {
            string text = row[column].Text;
            id = role switch
            {
                ColumnKind.Population => id with { Population = text },
                ColumnKind.Sex when Labels.SexOf(text) is { } sex => id with { Sex = sex },
                ColumnKind.Year when Labels.YearsOf(text) is { } years => id with { Years = years },
                _ => id with { Keys = [.. id.Keys, new(header[column].Text, text)] },
            };
        }

        return id;
    }

    private IEnumerable<Reading> Table(Group group, bool oneAndTwo)
    {
        if (!context.Options.Selects(group.Id))
        {
            return [Tally.TableUnselected];
        }

        if (
            !columns.IsCurve
            && !oneAndTwo
            && group.Rows.FindIndex(row => row.Event is not (0 or 1)) is >= 0 and var odd
        )
        {
            group.Fault ??= new(
                Reasons.BadNumber,
                FormattableString.Invariant(
                    $"The event is {group.Rows[odd].Event}; it must be 1 for a death or 0 for a life that is censored."
                ),
                group.Rows[odd].Line
            );
        }

        if (group.Fault is { } fault)
        {
            return [new Notice(fault, place with { Line = fault.Line }, group.Id)];
        }

        try
        {
            double death = (oneAndTwo ? 2 : 1) - (columns.MarksCensoring ? 1 : 0);
            LifeTable table = columns.IsCurve
                ? KaplanMeier.FromSteps(
                    [.. group.Rows.Select(row => new RiskSet(row.Age, row.Other, row.Event))],
                    context.Options.Build
                )
                : KaplanMeier.FromLifespans(
                    [.. group.Rows.Select(row => new Lifespan(row.Age, row.Event != death, row.Other))],
                    context.Options.Build
                );
            if (table.Ages.Length > context.Limits.MaxTableRows)
            {
                return
                [
                    new Notice(
                        FileFault.Limit(
                            nameof(ReadLimits.MaxTableRows),
                            context.Limits.MaxTableRows,
                            "The number of different ages at death"
                        ),
                        place,
                        group.Id
                    ),
                ];
            }

            return
            [
                .. table.Method.Assumptions.Select(assumed => assumed.At(place, group.Id)),
                new NamedTable(group.Id, table),
            ];
        }
        catch (InputException refusal)
        {
            return
            [
                new Notice(
                    refusal,
                    place with
                    {
                        Line = refusal.Row is { } row ? group.Rows[row].Line : null,
                    },
                    group.Id
                ),
            ];
        }
    }

    private sealed record Group(TableId Id)
    {
        /// <summary>The other number is the age at entry, or on a curve the number at risk.</summary>
        public List<(double Age, double Event, double Other, long Line)> Rows { get; } = [];

        public FileFault? Fault { get; set; }
    }
}
