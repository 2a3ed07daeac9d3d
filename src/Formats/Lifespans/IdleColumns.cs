using static LifeGrpc.Formats.LifeColumns;

namespace LifeGrpc.Formats;

/// <summary>Looks among the columns that were given no role for any that could change the answer if it had one.</summary>
internal sealed class IdleColumns(HeadedGrid grid, LifeColumns columns)
{
    private const int MostGroups = 20; // More values than this are names or measurements.
    private const int RowsToSurvey = 20_000; // Where the rows are sorted, the first censored life may come late.
    private const double Rounding = 1e-6;

    private readonly Row[] _rows = [.. grid.RowsAhead().Take(RowsToSurvey)];

    private SampledColumn[] All => field ??= SampledColumn.Of(grid, _rows);

    private SampledColumn End => All[columns.Ends[0]];

    /// <summary>Stops the tables for a column that seems to have a role, and names the others in a note.</summary>
    public IEnumerable<Assumption> Doubts()
    {
        ILookup<string?, SampledColumn> byRole = All.Where(column => columns.RoleOf(column.Index) is null)
            .ToLookup(RoleOf);
        foreach (IGrouping<string?, SampledColumn> alike in byRole.OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            string names = HeadedGrid.List(
                alike.Select(column => column.Header is [_, ..] header ? header : column.Name)
            );
            yield return alike.Key is { } role ? Stop(role, names, alike) : Note(names, alike);
        }

        foreach (Assumption doubt in new RoleDoubts(grid, columns, All).All())
        {
            yield return doubt;
        }
    }

    /// <summary>A studbook has a row for each event of an animal, and gives its whole life in each.</summary>
    private bool RepeatsLives(SampledColumn id)
    {
        int[] ofLife = [.. grid.Columns.Where(column => columns.RoleOf(column) is not (null or Key))];
        string TextsOf(Row row, IEnumerable<int> some) =>
            string.Join('\u001F', some.Select(column => row[column].Text));
        IGrouping<string, Row>[] repeated =
        [
            .. _rows
                .Where(row => !Numbers.IsMissing(row[id.Index].Text))
                .GroupBy(row => TextsOf(row, [id.Index, .. columns.Keys]))
                .Where(rows => rows.Count() > 1),
        ];
        return repeated.Length > 0
            && _rows.DistinctBy(row => row[id.Index]).Count() > 1
            && repeated.All(rows => rows.DistinctBy(row => TextsOf(row, ofLife)).Count() == 1);
    }

    private static bool IsAge(SampledColumn column) => column.IsNumeric && column.Mentions(Meaning.Age);

    private Assumption Note(string names, IEnumerable<SampledColumn> idle)
    {
        // No life ends before it is entered, so a time that does is counted from the entry.
        bool mayBeFollowup = columns is { Kind: LifeRow.Life, EndRole: Lived, Ends.Length: 1 };
        SampledColumn? age = idle.FirstOrDefault(column =>
            mayBeFollowup && IsAge(column) && End.RowsBelow(column) > 0 && !column.IsShifted(End)
        );
        FormattableString message = $"Not used: {names}. A key gives a table for each group.";
        return new(Reasons.ColumnIgnored, message, grid.Header.Line, Remedy.Columns("key=HEADER"))
        {
            Alternative = age is null ? null : Remedy.Columns($"entry={age.Name},followup={End.Name}"),
        };
    }

    private Assumption Stop(string role, string names, IEnumerable<SampledColumn> idle)
    {
        string header = role switch
        {
            Entry => idle.FirstOrDefault(IsAge)?.Name,
            Id => idle.First().Name,
            _ => null,
        } ?? "HEADER";
        string advice = role switch
        {
            Event => " If only the dead have a value there, its role is death.",
            Deaths => " It explains only some falls of the living, so name the withdrawals too.",
            Id => " Its rows repeat one life, which would count once.",
            _ => "",
        };
        FormattableString message =
            $"{names} could be the {role}, which would change the result. Name its role, or give the role '-' for none.{advice}";
        return new(Reasons.ColumnIgnored, message, grid.Header.Line, Remedy.Columns($"{role}={header}"))
        {
            Gravity = Gravity.Blocking,
            Alternative = Remedy.Columns($"{role}=-"),
        };
    }

    /// <summary>The role that a column seems to have, of those that no column has and the user has not ruled out.</summary>
    private string? RoleOf(SampledColumn column)
    {
        bool IsVacant(string role) =>
            columns.Kind == LifeRow.Life && columns[role] is null && !grid.Mapping.Names(role);

        // What else a curve lists follows from it, unless it tells the curves of several groups apart.
        bool isCurve = columns.Kind is LifeRow.Step or LifeRow.Point && !grid.Mapping.Names(Key);
        return column switch
        {
            { IsNumeric: false, Codes.Length: > 1 and <= MostGroups }
                when isCurve && column.Codes.Length < column.Texts.Length => Key,
            _ when MayTellFalls(column) => Deaths,
            _ when IsVacant(Id) && column.Is(Meaning.Identifier) && RepeatsLives(column) => Id,
            _ when IsVacant(Event) && (columns[Death] is null || column.IsCalledEvent) && MayBeEvent(column) => Event,
            _ when IsVacant(Entry) && MayBeEntry(column) => Entry,
            _ when IsVacant(Weight) && columns[Amount] is null && MayBeWeight(column) => Weight,
            _ => null,
        };
    }

    /// <summary>Where only the living are read, every fall is a death. A column of the dead would show if some were lost.</summary>
    private bool MayTellFalls(SampledColumn column)
    {
        if (columns[LeftAlive] is not { } living || columns[Deaths] is not null || grid.Mapping.Names(Deaths))
        {
            return false;
        }

        double[] alive = All[living].ByRow;
        int[] falls = [.. alive.Indexes().Skip(1).Where(row => alive[row] < alive[row - 1])];
        int explained = falls.Count(row => alive[row - 1] - alive[row] == column.ByRow[row]);
        return column.Values.Contains(0) && explained.IsMostOf(falls.Length) && explained < falls.Length;
    }

    /// <summary>Those who were lost are often marked, and the dead left blank. The mark may come only far down.</summary>
    private bool MayBeEvent(SampledColumn column)
    {
        // What is missing just where the lifespan is says no more than that does.
        if (
            End.IsPartlyFilled
            && _rows.All(row => Numbers.IsMissing(row[column.Index].Text) == Numbers.IsMissing(row[End.Index].Text))
            && !column.HoldsFates
        )
        {
            return false;
        }
        bool hasFates = column.HoldsFates || column.Codes.Any(EventCodes.NamesFate);
        bool mayChangeLater = column.ByRow.Length == RowsToSurvey && hasFates;
        return column.IsPartlyFilled
            || mayChangeLater
            || (column.Codes.Length > 1 && (column.IsCalledEvent || hasFates));
    }

    /// <summary>Any body mass may lie below the lifespan, so its header must speak of an age or an entry.</summary>
    private bool MayBeEntry(SampledColumn column)
    {
        bool areBothAges = IsAge(column) && End.Mentions(Meaning.Age);
        bool isEarlierAge = areBothAges && End.RowsBelow(column) == 0 && !grid.Mapping.Names(columns.EndRole);
        bool isEndAgain = column
            .ByRow.Zip(End.ByRow)
            .Count(pair => Math.Abs(pair.First - pair.Second) < Rounding)
            .IsMostOf(column.Values.Length);
        return column.IsNumeric
            && column.Values.Max() > 0
            && (column.Is(Meaning.Entry) || (isEarlierAge && !isEndAgain));
    }

    private bool MayBeWeight(SampledColumn column) =>
        column is { IsWhole: true, Codes.Length: > 1 }
        && (column.Mentions(Meaning.Frequency) || (column.Is(Meaning.Weight) && column.MayCountLives))
        && column.Values.Min() >= 0
        && !column.IsSerial
        && column.Rises.Any(rise => rise != 1)
        && !grid.Mapping.Names(columns.EndRole);
}
