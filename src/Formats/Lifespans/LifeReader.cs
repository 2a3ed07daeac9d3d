using static LifeGrpc.Formats.LifeColumns;

namespace LifeGrpc.Formats;

/// <summary>Reads a row for each individual, for each age of a tally, or for each step of a survival curve.</summary>
/// <param name="grid">The rows.</param>
/// <param name="columns">Their roles.</param>
/// <param name="doubts">What has to be said of the roles.</param>
internal sealed class LifeReader(HeadedGrid grid, LifeColumns columns, List<Assumption> doubts)
{
    // What a life and a group cost to hold, counted in cells.
    private const int LifeWeight = 8;
    private const int GroupWeight = 64;

    private readonly OrderedDictionary<string, LifespanGroup> _groups = [];
    private readonly LifeDates _dates = new(grid, columns);
    private readonly EventCodes _events = new(grid[columns[Event] ?? -1], grid.Input.Context.Options.Dead);
    private readonly RunningTotals _totals = new();
    private readonly int? _people = grid.Called(Meaning.Living)
        ?? grid.Called(Meaning.AtRisk)
        ?? grid.Called(Meaning.Total);
    private readonly LifeRow _kind = columns.Kind;

    private ReadOptions Options => grid.Input.Context.Options;

    public IEnumerable<Reading> Read()
    {
        AddRows();
        var account = new LifeNotices(grid, columns, _dates, _events, _groups.Values);
        Assumption[] assumed = [.. account.Assumed(), .. doubts, .. _totals.Doubt(grid.Header.Line)];
        FileFault? refusal = Options.Strict && Options.Recipe is null ? account.Guess(assumed) : null;

        // What can stop a table goes with each table, and the rest is said once.
        Assumption[] blocking = Array.FindAll(assumed, one => one.Gravity == Gravity.Blocking);
        IEnumerable<Reading> said = refusal is null
            ? assumed.Except(blocking).Select(one => one.At(grid.Place, null))
            : [];
        bool isDoubted = blocking.Any(doubt => !Acceptance.Includes(Options.Build.Accept, doubt.Reason));
        return said.Concat(grid.Reports(columns.RoleOf, "it is no part of a lifespan"))
            .Concat(grid.Input.Proposed([Proposals.OfLives(grid, columns, _events.Fates(), isDoubted)]))
            .Concat(_groups.Values.Select(group => Observe(group, refusal, blocking)));
    }

    private void AddRows()
    {
        if (grid.Units is { } units)
        {
            // Without a word under the lifespan, it may be a life whose numbers are missing.
            bool isSure = columns.Ends.Any(end => !Numbers.IsMissing(units[end].Text));
            Skip(units, "units", isSure ? Gravity.Aside : Gravity.Warning);
        }

        LifespanGroup? group = null;
        foreach ((int count, Row row) in grid.Rows().Index())
        {
            if (LifeWeight * (long)count + GroupWeight * _groups.Count > Options.Limits.MaxUnsortedRows)
            {
                throw FileFault.Past(Options.Limits.MaxUnsortedRows, "The number of cells of lifespans", row.Line);
            }

            if (IsTotal(row))
            {
                Skip(row, "totals", Gravity.Aside);
                continue;
            }

            group = group is not null && HaveSameKeys(row, group.First) ? group : GroupOf(row);
            try
            {
                AddTo(group, row);
            }
            catch (FileFault fault)
            {
                group.Fault ??= fault;
            }
        }
    }

    private bool IsTotal(Row row)
    {
        Cell end = row[columns.Ends[0]];
        bool isLast = !grid.Input.Rows.From(1).Any(later => later.Filled > 0);
        return (isLast && grid.IsTotal(row)) || (!end.IsNumeric && Vocabulary.Is(end.Text, Meaning.Total));
    }

    private void Skip(Row row, string what, Gravity gravity)
    {
        FormattableString message = $"{FileFault.Quote(row.Text)} was taken for a row of {what}, and left out.";
        doubts.Add(new(Reasons.LineIgnored, message, row.Line) { Gravity = gravity });
    }

    private bool HaveSameKeys(Row row, Row other) =>
        Array.TrueForAll(columns.Keys, key => row[key].Text == other[key].Text);

    private LifespanGroup GroupOf(Row row)
    {
        string name = string.Join('\u001F', columns.Keys.Select(key => Shelf.Plain(row[key].Text)));
        if (_groups.TryAdd(name, new(row)))
        {
            grid.Meet(row, columns.Keys);
        }

        return _groups[name];
    }

    private void AddTo(LifespanGroup group, Row row)
    {
        (double entry, double end, bool wasLastSeen) = _dates.Of(row);
        var life = new Lifespan(end, wasLastSeen, entry) { Weight = Count(row, Weight) ?? 1 };
        switch (_kind)
        {
            case LifeRow.Point:
                group.Points.Add((end, _dates.Number(row, columns[Survival]!.Value), row.Line));
                break;
            case LifeRow.Step:
                double late = group.Steps.Count > 0 ? Count(row, Entrants) ?? 0 : 0;
                group.Steps.Add((new(end, Count(row, AtRisk)!.Value - late, Count(row, Deaths)!.Value), row.Line));
                break;
            case LifeRow.Tally:
                AddTally(group, row, life);
                break;
            default:
                group.Add(life, columns[Event] is { } fate ? Code(row, fate) : null, row.Line);
                break;
        }
    }

    private void AddTally(LifespanGroup group, Row row, Lifespan life)
    {
        // Whoever keeps a tally leaves a day blank when nothing happened.
        double? Tallied(string role) => row[columns[role] ?? -1].IsEmpty ? null : Count(row, role);
        double lost = Tallied(Withdrawals) ?? 0;
        double? died = columns[Deaths] is null ? null : Tallied(Deaths) ?? 0;
        if (Count(row, LeftAlive) is { } alive)
        {
            string cage = row[columns[RecipeRoles.Alias] ?? -1].Text;
            died = group.Follow(cage, life with { Censored = true, Weight = alive }, died, lost, row.Line);
        }
        else
        {
            bool hasPeople = Numbers.TryParse(row[_people ?? -1], grid.Style, out double people, out _) && people > 0;
            _totals.Add(life.Age, Tallied(Deaths) ?? double.NaN, hasPeople ? people : 0);
        }

        group.Add(life with { Censored = false, Weight = life.Weight * died!.Value }, null, row.Line);
        group.Add(life with { Censored = true, Weight = life.Weight * lost }, null, row.Line);
    }

    private string Code(Row row, int column) =>
        row[column] switch
        {
            { IsError: true } error => throw FileFault.NotANumber(error.Text, column, row.Line),
            var cell when Numbers.IsMissing(cell.Text) => throw new FileFault(
                Reasons.BadNumber,
                $"The event in column {column + 1} is missing.",
                row.Line
            ),
            var cell => _events.Add(cell.Text),
        };

    /// <summary>Null if no column has the role.</summary>
    private double? Count(Row row, string role)
    {
        double? count = columns[role] is { } column ? _dates.Number(row, column) : null;
        string Negative() => $"The count in column {columns[role] + 1} is negative.";
        return count < 0 ? throw new FileFault(Reasons.ValueOutOfRange, Negative(), row.Line) : count;
    }

    private Reading Observe(LifespanGroup group, FileFault? refusal, Assumption[] blocking)
    {
        TableId id = grid.Name(grid.Input.Id, group.First, columns.Keys);
        if (!Options.Selects(id))
        {
            return Tally.TableUnselected;
        }

        try
        {
            return (refusal ?? group.Fault) is { } known ? grid.Refused(known, id) : Observed(group, id, blocking);
        }
        catch (FileFault fault)
        {
            return grid.Refused(fault, id);
        }
    }

    private ObservedLifespans Observed(LifespanGroup group, TableId id, Assumption[] blocking)
    {
        bool IsInYears(int end) =>
            AgeLabel.UnitOfHeader(grid[end]) is null && !Vocabulary.Mentions(grid[end], Meaning.Hours);
        bool IsCensored(string code, long line) => !_events.IsDeath(code) ?? throw _events.Unknown(code, line);

        return new(id, grid.Input.Place)
        {
            AgesAreYears = columns.Ends.All(IsInYears),
            Assumed = blocking,
            HasCounts = _kind != LifeRow.Point,
            Steps = _kind switch
            {
                LifeRow.Point => SurvivalPoints.Steps(group.Points),
                LifeRow.Step => [.. group.Steps.Select(row => row.Step)],
                _ => null,
            },
            Lives =
            [
                .. group.Lives.Select(row =>
                    row.Code is null ? row.Life : row.Life with { Censored = IsCensored(row.Code, row.Line) }
                ),
            ],
            Lines = new([.. group.Steps.Select(row => row.Line), .. group.Lives.Select(row => row.Line)]),
        };
    }
}
