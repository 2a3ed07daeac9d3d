namespace LifeGrpc.Formats;

/// <summary>Turns the dates and ages in a row into the ages at which a life was entered and left.</summary>
internal sealed class LifeDates(HeadedGrid grid, LifeColumns columns)
{
    public const double DaysInYear = 365.25;

    private readonly DateReader _reader = new(grid.Input.DateOrder, () => DatesAhead(grid, columns));

    private readonly int[] _lastSeen = [.. columns.Ends.Where(end => Vocabulary.Is(grid[end], Meaning.LastSeen))];

    private readonly int[] _deaths = [.. columns.Ends.Where(end => !Vocabulary.Is(grid[end], Meaning.LastSeen))];

    private readonly bool _birthsAreYears =
        columns[LifeColumns.Birth] is { } born
        && grid.Sample.Select(row => row[born]).Where(cell => cell.IsNumeric).All(IsCalendarYear);

    private readonly int? _birth = columns[LifeColumns.Birth];
    private readonly int? _entry = columns[LifeColumns.Entry];
    private double _firstExit = double.PositiveInfinity;
    private double _lastExit = double.NegativeInfinity;

    /// <summary>The years from the first end of a life to the last; null unless they are dated.</summary>
    public double? YearsOfExits => (_lastExit - _firstExit).OrNull();

    /// <summary>Null unless a life ends a time after its entry.</summary>
    public FollowupTime? Followup { get; } =
        columns.EndRole == LifeColumns.Followup && columns[LifeColumns.Entry] is { } entered
            ? new(grid[entered], grid[columns.Ends[0]])
            : null;

    /// <summary>Whether any age came from dates, and so is in years.</summary>
    public bool UsedDates { get; private set; }

    public bool UsedDayNumbers { get; private set; }

    /// <summary>Whether the column that a row fills tells a death from a life that was last seen.</summary>
    public bool TellsFate => _lastSeen.Length > 0;

    /// <exception cref="FileFault">A cell is missing, or is neither a number nor a date.</exception>
    public (double Entry, double End, bool WasLastSeen) Of(Row row)
    {
        bool hasDied = FillsAny(row, _deaths);
        if (!hasDied && !FillsAny(row, _lastSeen))
        {
            throw NoEnd(row);
        }

        double entry = _entry is { } column ? Age(row, column, isMoment: true) : 0;
        double end = LatestAge(row, hasDied ? _deaths : _lastSeen);
        if (Followup is not null)
        {
            (entry, end) = Followup.Add(entry, end, UsedDates);
        }

        return (entry, end, !hasDied);
    }

    public double Number(Row row, int column) =>
        grid.Number(row, column).OrNull() ?? throw FileFault.NotANumber(row[column].Text, column, row.Line);

    private static bool IsCalendarYear(Cell cell) => Labels.IsCalendarYear(cell.Text.Split('.')[0]);

    private static bool FillsAny(Row row, int[] ends)
    {
        foreach (int end in ends)
        {
            if (!Numbers.IsMissing(row[end].Text))
            {
                return true;
            }
        }

        return false;
    }

    private static IEnumerable<Cell> DatesAhead(HeadedGrid grid, LifeColumns columns)
    {
        int[] dated = [.. columns.Ends, columns[LifeColumns.Birth] ?? -1, columns[LifeColumns.Entry] ?? -1];
        return grid.Sample.Concat(grid.RowsAhead()).SelectMany(_ => dated, (row, column) => row[column]);
    }

    /// <summary>A workbook's small number under a date format is a date only where a moment is expected.</summary>
    private bool IsDate(Cell cell, bool isMoment) =>
        cell.IsNumeric
            ? isMoment && cell.ShownDate is not null && _birth is not null
            : DateReader.LooksLikeDate(cell.Text);

    private double LatestAge(Row row, int[] ends)
    {
        double latest = double.NegativeInfinity;
        foreach (int end in ends)
        {
            if (!Numbers.IsMissing(row[end].Text))
            {
                latest = Math.Max(latest, Age(row, end, isMoment: columns.EndRole == "exit"));
            }
        }

        return latest;
    }

    /// <param name="row">The life.</param>
    /// <param name="column">A date or a number.</param>
    /// <param name="isMoment">Whether a number there is on the birth's calendar, if that is a number too.</param>
    private double Age(Row row, int column, bool isMoment)
    {
        if (IsDate(row[column], isMoment))
        {
            int origin = _birth ?? _entry ?? throw NoOrigin(row, column);
            UsedDates = true;
            NoteExit(column, (_reader.Moment(row, column) - DateTimeOffset.UnixEpoch).TotalDays / DaysInYear);
            return _reader.DaysBetween(row, origin, column) / DaysInYear;
        }

        double number = Number(row, column);
        if (!isMoment || _birth is not { } birth || IsDate(row[birth], isMoment))
        {
            return number;
        }

        UsedDates = true;
        UsedDayNumbers |= !_birthsAreYears;
        double inYear = _birthsAreYears ? 1 : DaysInYear;
        NoteExit(column, number / inYear);
        return (number - Number(row, birth)) / inYear;
    }

    private void NoteExit(int column, double year)
    {
        if (column != _entry)
        {
            _firstExit = Math.Min(_firstExit, year);
            _lastExit = Math.Max(_lastExit, year);
        }
    }

    private FileFault NoEnd(Row row) =>
        new(
            Reasons.BadNumber,
            $"Nothing under {HeadedGrid.List(columns.Ends.Select(one => grid[one]))} says when this life ended. One still alive needs the time when it was last seen; a second column may hold that. If nothing is known of it, take its row out, or list it under a recipe's skip_rows.",
            row.Line,
            Remedy.Columns($"{(columns.EndRole == "exit" ? "exit" : "lifespan")}=HEADER+HEADER")
        );

    private FileFault NoOrigin(Row row, int column) =>
        new(
            Reasons.ColumnsNotFound,
            $"{FileFault.Quote(grid[column])} holds dates, which need one to count from.",
            row.Line,
            Remedy.Columns("birth=HEADER,exit=HEADER")
        );
}
