namespace LifeGrpc.Formats;

/// <summary>Recognises a row for each individual, or for each step of a Kaplan-Meier curve.</summary>
internal sealed class LifespanGrid(HeadedGrid grid, LifespanColumns columns)
{
    // What a life and a group cost to hold, counted in cells.
    private const int LifeWeight = 8;
    private const int GroupWeight = 64;
    private readonly OrderedDictionary<string, Group> _groups = [];

    public static IEnumerable<Reading>? Read(SheetInput input) =>
        HeadedGrid.AboveNumbers(input) is { } grid && LifespanColumns.Find(grid) is { } columns
            ? new LifespanGrid(grid, columns).Read()
            : null;

    private IEnumerable<Reading> Read()
    {
        int most = grid.Input.Context.Limits.MaxUnsortedRows;
        foreach ((int count, Row row) in grid.Rows().Index())
        {
            if (LifeWeight * (long)count + GroupWeight * _groups.Count > most)
            {
                throw FileFault.Limit(
                    nameof(ReadLimits.MaxUnsortedRows),
                    most,
                    "The number of cells of lifespans",
                    row.Line
                );
            }

            Add(row);
        }

        // R's survival package takes 1 and 2 for censored and dead.
        double[] events =
        [
            .. _groups.Values.SelectMany(group => group.Rows).Select(row => row.Event).Distinct().Order(),
        ];
        bool oneAndTwo = columns.AtRisk is null && events is [1, 2];
        foreach (
            Reading reading in Notices(oneAndTwo).Concat(_groups.Values.Select(group => Observe(group, oneAndTwo)))
        )
        {
            yield return reading;
        }
    }

    private IEnumerable<Reading> Notices(bool oneAndTwo)
    {
        List<Reading> notices = [];
        if (oneAndTwo)
        {
            notices.Add(
                new Notice(
                    Severity.Warning,
                    Reasons.MeasureAssumed,
                    "The events are 1 and 2; 2 was read as a death and 1 as censored.",
                    grid.Place
                )
            );
        }

        string life = columns.Event is null ? "one life that ended in death" : "one life";
        string what = columns.AtRisk is null ? life : "a step of a Kaplan-Meier curve";
        notices.Add(
            new Notice(
                Reasons.MeasureAssumed,
                $"Each row was read as {what}, at the age in {FileFault.Quote(grid[columns.Age])}.",
                grid.Place
            )
        );
        string unused = HeadedGrid.List(
            grid.Columns.Where(column => columns.RoleOf(column) is null).Select(column => grid[column])
        );
        if (unused.Length > 0)
        {
            notices.Add(
                new Notice(
                    Reasons.ColumnIgnored,
                    $"Not used: {unused}. A key gives a table for each group.",
                    grid.Place
                )
                {
                    Remedies = [Remedy.Columns("key=HEADER")],
                }
            );
        }

        return notices.Concat(grid.Reports(columns.RoleOf, "it is no part of a lifespan"));
    }

    private void Add(Row row)
    {
        string name = string.Join('\u001F', columns.Keys.Select(key => Shelf.Plain(row[key].Text)));
        if (!_groups.TryGetValue(name, out Group? group))
        {
            group = new(grid.Name(grid.Input.Id, row, columns.Keys));
            _groups.Add(name, group);
        }

        try
        {
            double fate = columns.Event is { } column
                ? LifespanColumns.EventOf(row[column].Text) ?? Number(row, column)
                : 1;
            double other = (columns.AtRisk ?? columns.Entry) is { } given ? Number(row, given) : 0;
            group.Rows.Add((Number(row, columns.Age), fate, other, row.Line));
        }
        catch (FileFault fault)
        {
            group.Fault ??= fault;
        }
    }

    private double Number(Row row, int column) =>
        grid.Number(row, column).OrNull() ?? throw FileFault.NotANumber(row[column].Text, column, row.Line);

    private Reading Observe(Group group, bool oneAndTwo)
    {
        if (!grid.Input.Context.Options.Selects(group.Id))
        {
            return Tally.TableUnselected;
        }

        bool isCurve = columns.AtRisk is not null;
        if (!isCurve && !oneAndTwo && group.Rows.FindIndex(row => row.Event is not (0 or 1)) is >= 0 and var odd)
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
            return grid.Refused(fault, group.Id);
        }

        double death = (oneAndTwo ? 2 : 1) - (columns.MarksCensoring ? 1 : 0);
        return new ObservedLifespans(group.Id, grid.Input.Place)
        {
            Lives = isCurve ? [] : [.. group.Rows.Select(row => new Lifespan(row.Age, row.Event != death, row.Other))],
            Steps = isCurve ? [.. group.Rows.Select(row => new RiskSet(row.Age, row.Other, row.Event))] : null,
            Lines = new([.. group.Rows.Select(row => row.Line)]),
        };
    }

    private sealed record Group(TableId Id)
    {
        /// <summary>The other number is the age at entry, or on a curve the number at risk.</summary>
        public List<(double Age, double Event, double Other, long Line)> Rows { get; } = [];

        public FileFault? Fault { get; set; }
    }
}
