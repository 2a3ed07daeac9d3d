namespace LifeGrpc.Formats;

/// <summary>Recognises a row for each individual, for each age of a tally, or for each step of a survival curve.</summary>
internal sealed class LifespanGrid(HeadedGrid grid, LifespanColumns columns)
{
    // What a life and a group cost to hold, counted in cells.
    private const int LifeWeight = 8;
    private const int GroupWeight = 64;
    private readonly OrderedDictionary<string, LifespanGroup> _groups = [];
    private readonly List<Assumption> _skipped = [];
    private readonly LifeDates _dates = new(grid, columns);
    private readonly UnusedLifespanColumns _unused = new(grid, columns);
    private readonly EventCodes _events = new(grid[columns.Event ?? -1], grid.Input.Context.Options.Dead);

    private readonly RunningTotals _totals = new();
    private readonly int? _people = grid.Called(Meaning.Living)
        ?? grid.Called(Meaning.AtRisk)
        ?? grid.Called(Meaning.Total);
    private Assumption[] _blocking = [];
    private LifespanGroup? _lastGroup;

    private ReadOptions Options => grid.Input.Context.Options;

    public static IEnumerable<Reading>? Read(SheetInput input)
    {
        HeadedGrid[] grids = HeadedGrid.AboveValues(input);
        foreach (HeadedGrid candidate in grids)
        {
            if (new LifespanFinder(candidate).Find() is { } found)
            {
                input.Context.HasLifespans = true;
                return new LifespanGrid(candidate, found).Read();
            }
        }

        if (grids is [.., var nearest] && new LifespanFinder(nearest).Unnamed() is { } fault)
        {
            return [nearest.Refused(fault, input.Id), .. input.Proposed(Proposals.Blank(input.Place, input.Head))];
        }

        return null;
    }

    public IEnumerable<Reading> Read()
    {
        AddRows();
        var account = new LifespanNotices(grid, columns, _dates, _events, _groups.Values);
        Assumption[] assumed =
        [
            .. account.Assumed(),
            .. _skipped,
            .. _unused.Assumed(),
            .. _totals.Doubt(grid.Header.Line),
        ];
        FileFault? refusal = Options.Strict && Options.Recipe is null ? account.Guess(assumed) : null;

        // What can stop a table goes with each table, and the rest is said once.
        _blocking = Array.FindAll(assumed, one => one.Gravity == Gravity.Blocking);
        IEnumerable<Reading> said = assumed
            .Except(_blocking)
            .Where(_ => refusal is null)
            .Select(one => one.At(grid.Place, null));
        IEnumerable<Reading> reports = grid.Reports(columns.RoleOf, "it is no part of a lifespan");
        if (Options.Proposes)
        {
            bool isDoubted = _blocking.Any(doubt => !Acceptance.Includes(Options.Build.Accept, doubt.Reason));
            reports = reports.Append(
                new ProposedBlock(grid.Place.File, Proposals.OfLives(grid, columns, _events.Fates(), isDoubted))
            );
        }
        foreach (
            Reading reading in said.Concat(reports).Concat(_groups.Values.Select(group => Observe(group, refusal)))
        )
        {
            yield return reading;
        }
    }

    private void AddRows()
    {
        if (grid.Units is { } units)
        {
            // Without a word under the lifespan, it may be a life whose numbers are missing.
            bool isSure = columns.Ends.Any(end => !Numbers.IsMissing(units[end].Text));
            Skip(units, "units", isSure ? Gravity.Aside : Gravity.Warning);
        }

        int most = grid.Input.Context.Limits.MaxUnsortedRows;
        Row? last = null;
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

            if (last is not null)
            {
                Add(last, isLast: false);
            }

            last = row;
        }

        if (last is not null)
        {
            Add(last, isLast: true);
        }

        foreach (LifespanGroup group in _groups.Values)
        {
            if (group.Left is var (lives, line))
            {
                group.Add(lives, null, line);
            }
        }
    }

    private void Skip(Row row, string what, Gravity gravity) =>
        _skipped.Add(
            new(
                Reasons.LineIgnored,
                $"{FileFault.Quote(row.Text)} was taken for a row of {what}, and left out.",
                row.Line
            )
            {
                Gravity = gravity,
            }
        );

    private void Add(Row row, bool isLast)
    {
        Cell end = row[columns.Ends[0]];
        if ((isLast && grid.IsTotal(row)) || (!end.IsNumeric && Vocabulary.Is(end.Text, Meaning.Total)))
        {
            Skip(row, "totals", Gravity.Aside);
            return;
        }

        LifespanGroup group = _lastGroup is { } last && HaveSameKeys(row, last.First) ? last : GroupOf(row);
        _lastGroup = group;

        try
        {
            AddTo(group, row);
        }
        catch (FileFault fault)
        {
            group.Fault ??= fault;
        }
    }

    private bool HaveSameKeys(Row row, Row other)
    {
        foreach (int key in columns.Keys)
        {
            if (row[key].Text != other[key].Text)
            {
                return false;
            }
        }

        return true;
    }

    private LifespanGroup GroupOf(Row row)
    {
        string name = string.Join('\u001F', columns.Keys.Select(key => Shelf.Plain(row[key].Text)));
        if (!_groups.TryGetValue(name, out LifespanGroup? group))
        {
            group = new(row);
            _groups.Add(name, group);
            grid.Meet(row, columns.Keys);
        }

        return group;
    }

    private void AddTo(LifespanGroup group, Row row)
    {
        (double entry, double end, bool wasLastSeen) = _dates.Of(row);
        _unused.Add(row, entry, end);
        double weight = columns.Weight is { } weights ? Count(row, weights) : 1;
        var life = new Lifespan(end, wasLastSeen, entry) { Weight = weight };
        switch (columns)
        {
            case { Survival: { } alive }:
                group.Points.Add((end, _dates.Number(row, alive), row.Line));
                break;
            case { AtRisk: { } atRisk, Deaths: { } events }:
                double late = columns.Entrants is { } entrants && group.Steps.Count > 0 ? Count(row, entrants) : 0;
                group.Steps.Add((new(end, Count(row, atRisk) - late, Count(row, events)), row.Line));
                break;
            case { Deaths: { } deaths }:
                // Whoever keeps a tally leaves a day blank when nothing happened.
                double died = row[deaths].IsEmpty ? 0 : Count(row, deaths);
                double left = columns.Withdrawals is { } lost && !row[lost].IsEmpty ? Count(row, lost) : 0;
                _totals.Add(end, row[deaths].IsEmpty ? double.NaN : died, PeopleIn(row));
                group.Add(life with { Censored = false, Weight = weight * died }, null, row.Line);
                group.Add(life with { Censored = true, Weight = weight * left }, null, row.Line);
                FollowThoseLeft(group, row, life, gone: died + left);
                break;
            default:
                group.Add(life, columns.Event is { } fate ? Code(row, fate) : null, row.Line);
                break;
        }
    }

    private double PeopleIn(Row row) =>
        Numbers.TryParse(row[_people ?? -1], grid.Style, out double people, out _) && people > 0 ? people : 0;

    private void FollowThoseLeft(LifespanGroup group, Row row, Lifespan life, double gone)
    {
        if (columns.Left is not { } column)
        {
            return;
        }

        double alive = Count(row, column);
        if (group.Left is var (before, _) && before.Weight - gone != alive)
        {
            FormattableString message =
                $"{before.Weight} were alive and {gone} died or were censored, which does not leave {alive}.";
            throw new FileFault(Reasons.ContradictoryInput, FormattableString.Invariant(message), row.Line);
        }

        group.Left = (life with { Censored = true, Weight = alive }, row.Line);
    }

    private string Code(Row row, int column)
    {
        if (row[column].IsError)
        {
            throw FileFault.NotANumber(row[column].Text, column, row.Line);
        }
        if (Numbers.IsMissing(row[column].Text))
        {
            throw new FileFault(Reasons.BadNumber, $"The event in column {column + 1} is missing.", row.Line);
        }

        return _events.Add(row[column].Text);
    }

    private double Count(Row row, int column)
    {
        double count = _dates.Number(row, column);
        if (count < 0)
        {
            throw new FileFault(Reasons.ValueOutOfRange, $"The count in column {column + 1} is negative.", row.Line);
        }

        return count;
    }

    private Reading Observe(LifespanGroup group, FileFault? refusal)
    {
        TableId id = grid.Name(grid.Input.Id, group.First, columns.Keys);
        if (!Options.Selects(id))
        {
            return Tally.TableUnselected;
        }

        if ((refusal ?? group.Fault) is { } known)
        {
            return grid.Refused(known, id);
        }

        try
        {
            return Observed(group, id);
        }
        catch (FileFault fault)
        {
            return grid.Refused(fault, id);
        }
    }

    private ObservedLifespans Observed(LifespanGroup group, TableId id)
    {
        Place place = grid.Input.Place;
        bool areYears = columns.Ends.All(column =>
            AgeLabel.UnitOfHeader(grid[column]) is null && !Vocabulary.Mentions(grid[column], Meaning.Hours)
        );
        return columns.Kind switch
        {
            LifespanRow.Point => new(id, place)
            {
                Steps = SurvivalPoints.Steps(group.Points),
                HasCounts = false,
                AgesAreYears = areYears,
                Assumed = _blocking,
            },
            LifespanRow.Step => new(id, place)
            {
                AgesAreYears = areYears,
                Assumed = _blocking,
                Steps = [.. group.Steps.Select(row => row.Step)],
                Lines = new([.. group.Steps.Select(row => row.Line)]),
            },
            _ => new(id, place)
            {
                AgesAreYears = areYears,
                Assumed = _blocking,
                Lives = [.. group.Lives.Select(row => Decoded(row.Life, row.Code, row.Line))],
                Lines = new([.. group.Lives.Select(row => row.Line)]),
            },
        };
    }

    private Lifespan Decoded(Lifespan life, string? code, long line)
    {
        if (code is null)
        {
            return life;
        }

        if (_events.IsDeath(code) is not { } died)
        {
            throw _events.Unknown(code, line);
        }

        return life with
        {
            Censored = !died,
        };
    }
}
