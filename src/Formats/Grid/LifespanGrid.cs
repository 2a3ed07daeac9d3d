namespace LifeGrpc.Formats;

/// <summary>Recognises a row for each individual, for each age of a tally, or for each step of a survival curve.</summary>
internal sealed class LifespanGrid(HeadedGrid grid, LifespanColumns columns)
{
    // What a life and a group cost to hold, counted in cells.
    private const int LifeWeight = 8;
    private const int GroupWeight = 64;
    private readonly OrderedDictionary<string, Group> _groups = [];
    private readonly List<Notice> _skipped = [];
    private readonly LifeDates _dates = new(grid, columns);
    private readonly LifespanDoubts _doubts = new(grid, columns);
    private readonly EventCodes _events = new(grid[columns.Event ?? -1], grid.Input.Context.Options.Dead);

    private Group? _lastGroup;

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
            return [nearest.Refused(fault, input.Id)];
        }

        return null;
    }

    private IEnumerable<Reading> Read()
    {
        AddRows();
        Notice[] notices = [.. Notices()];
        FileFault? refusal = Options.Strict ? Guess(notices) : null;
        IEnumerable<Reading> said = notices.Where(_ => refusal is null);
        IEnumerable<Reading> reports = grid.Reports(columns.RoleOf, "it is no part of a lifespan");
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
            Skip(units, "units", isSure ? Severity.Info : Severity.Warning);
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
    }

    private void Skip(Row row, string what, Severity severity) =>
        _skipped.Add(
            new(
                severity,
                Reasons.LineIgnored,
                $"{FileFault.Quote(row.Text)} was taken for a row of {what}, and left out.",
                grid.Place with
                {
                    Line = row.Line,
                }
            )
        );

    private void Add(Row row, bool isLast)
    {
        Cell end = row[columns.Ends[0]];
        if ((isLast && grid.IsTotal(row)) || (!end.IsNumeric && Vocabulary.Is(end.Text, Meaning.Total)))
        {
            Skip(row, "totals", Severity.Info);
            return;
        }

        Group group = _lastGroup is { } last && HaveSameKeys(row, last.First) ? last : GroupOf(row);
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

    private Group GroupOf(Row row)
    {
        string name = string.Join('\u001F', columns.Keys.Select(key => Shelf.Plain(row[key].Text)));
        if (!_groups.TryGetValue(name, out Group? group))
        {
            group = new(row);
            _groups.Add(name, group);
            grid.Meet(row, columns.Keys);
        }

        return group;
    }

    private void AddTo(Group group, Row row)
    {
        (double entry, double end, bool wasLastSeen) = _dates.Of(row);
        _doubts.Add(row, entry, end);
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
            case { Deaths: { } deaths, Withdrawals: { } lost }:
                // Whoever keeps a tally leaves a day blank when nothing happened.
                double died = row[deaths].IsEmpty ? 0 : Count(row, deaths);
                double left = row[lost].IsEmpty ? 0 : Count(row, lost);
                group.Add(life with { Censored = false, Weight = weight * died }, null, row.Line);
                group.Add(life with { Censored = true, Weight = weight * left }, null, row.Line);
                break;
            default:
                group.Add(life, columns.Event is { } fate ? Code(row, fate) : null, row.Line);
                break;
        }
    }

    private string Code(Row row, int column) =>
        Numbers.IsMissing(row[column].Text)
            ? throw new FileFault(Reasons.BadNumber, $"The event in column {column + 1} is missing.", row.Line)
            : _events.Add(row[column].Text);

    private double Count(Row row, int column) =>
        _dates.Number(row, column) is >= 0 and var count
            ? count
            : throw new FileFault(Reasons.ValueOutOfRange, $"The count in column {column + 1} is negative.", row.Line);

    private IEnumerable<Notice> Notices()
    {
        Notice Assumed(bool isDoubt, string message) =>
            new(isDoubt ? Severity.Warning : Severity.Info, Reasons.MeasureAssumed, message, grid.Place);

        yield return Assumed(false, Description());
        if (columns.Event is not null)
        {
            // Naming a column the event suggests that 1 is a death, which its header denies.
            bool isReversed = _events.MarksCensoring && grid.Mapping.Names("event");
            if (Reversal() is { } reversal)
            {
                yield return reversal;
            }
            else if (!_events.AreZeroAndOne)
            {
                yield return Assumed(_events.AreOneAndTwo || isReversed, _events.Describe());
            }
        }
        else if (columns.Ends.Length > 1 && !_dates.TellsFate && !grid.Mapping.Names("event"))
        {
            yield return Assumed(true, "No column is the event, so all died, whichever column holds their time.");
        }

        if (HeadedGrid.List(_events.Unmet) is [_, ..] unmet)
        {
            yield return Assumed(true, $"{unmet} was said to mean death, but no life has that event.");
        }

        if (columns is { Entry: null, EndRole: not "followup" } && grid.Named("entry") is [var unused, ..])
        {
            yield return Assumed(true, $"{FileFault.Quote(grid[unused])} gives no age at entry, and was not used.");
        }

        if (_dates.Followup is { Conversion: { } conversion } followup)
        {
            yield return Assumed(followup.IsDoubtful, conversion);
        }

        if (_dates.UsedDayNumbers)
        {
            yield return Assumed(
                false,
                "The dates are numbers, and were read as counting days, as R's and Excel's do."
            );
        }

        if (
            columns.Keys.Any(key => grid.KindOf(key) == ColumnKind.Sex && _groups.Values.Any(one => IsIsoSex(one, key)))
        )
        {
            yield return new(
                Reasons.SexCodesAssumed,
                "Sex 1 was read as male and 2 as female, as in ISO 5218.",
                grid.Place
            )
            {
                Remedies = [Remedy.Columns("key=HEADER")],
            };
        }

        foreach (Notice notice in _skipped.Concat(_doubts.Notices()))
        {
            yield return notice;
        }
    }

    private Notice? Reversal()
    {
        // A strict read has the event stated, and 1 for a death is then no guess.
        if (Options.Strict && _events.AreZeroAndOne)
        {
            return null;
        }

        IEnumerable<(string Code, double Weight)> lives = _groups
            .Values.SelectMany(group => group.Lives)
            .Where(row => row.Code is not null)
            .Select(row => (row.Code!, row.Life.Weight));
        if (_events.MayBeReversed(lives) is not { } code)
        {
            return null;
        }

        string message = $"{_events.Describe()} That leaves nearly all censored, so it may be the other way round.";
        return new(Severity.Warning, Reasons.MeasureAssumed, message, grid.Place) { Remedies = [new("dead", code)] };
    }

    private bool IsIsoSex(Group group, int key) =>
        group.First[key].IsNumeric && grid.SexOf(key, group.First[key].Text) is not null;

    private string Description()
    {
        string what = columns.Kind switch
        {
            LifespanRow.Step => "a step of a Kaplan-Meier curve",
            LifespanRow.Point => "a point of a survival curve that is level between them",
            LifespanRow.Tally => "a tally of those who died and those who were censored",
            _ when columns.Event is null && !_dates.TellsFate => "one life that ended in death",
            _ => "one life",
        };
        string With(string words, int? column) => column is { } at ? $", {words} {FileFault.Quote(grid[at])}" : "";
        string ends = HeadedGrid.List(columns.Ends.Select(end => grid[end]));
        string when = columns.EndRole == "followup" ? $"followed for the time in {ends}" : $"at the age in {ends}";
        string rest =
            With("born at", columns.Birth) + With("entering at", columns.Entry) + With("weighted by", columns.Weight);
        return $"Each row was read as {what}, {when}{rest}.{(_dates.UsedDates ? " Ages are in years." : "")}";
    }

    /// <summary>What a read that may make no guess refuses; null if there is none.</summary>
    private FileFault? Guess(Notice[] notices)
    {
        IGrouping<string, int>[] roles =
        [
            .. grid
                .Columns.GroupBy(column => columns.RoleOf(column) ?? "")
                .Where(role => role.Key is not ("" or "key")),
        ];
        bool IsStated(IGrouping<string, int> role) =>
            grid.Mapping.Names(role.Key)
            || role.All(at => grid[at].Equals(role.Key, StringComparison.OrdinalIgnoreCase));

        // The headers of a curve's steps are those of the program that wrote them.
        if (columns.Kind != LifespanRow.Step && !roles.All(IsStated))
        {
            IEnumerable<string> named = roles.Select(MappingOf);
            return Strictness.Refusal(string.Join(',', named), grid.Header.Line);
        }

        if (
            Array.Find(notices, one => one.Severity == Severity.Warning || one.Is(Reasons.SexCodesAssumed))
            is not { } guess
        )
        {
            return null;
        }

        return new(Reasons.GuessRefused, $"No guess is allowed, and this would be one: {guess.Message}", guess.Line)
        {
            Remedies = guess.Remedies,
        };
    }

    private string MappingOf(IGrouping<string, int> role) =>
        $"{role.Key}={string.Join('+', role.Select(column => grid[column]))}";

    private Reading Observe(Group group, FileFault? refusal)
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

    private ObservedLifespans Observed(Group group, TableId id)
    {
        Place place = grid.Input.Place;
        bool areYears = columns.Ends.All(column => AgeLabel.UnitOfHeader(grid[column]) is null);
        return columns.Kind switch
        {
            LifespanRow.Point => new(id, place)
            {
                Steps = SurvivalPoints.Steps(group.Points),
                HasCounts = false,
                AgesAreYears = areYears,
            },
            LifespanRow.Step => new(id, place)
            {
                AgesAreYears = areYears,
                Steps = [.. group.Steps.Select(row => row.Step)],
                Lines = new([.. group.Steps.Select(row => row.Line)]),
            },
            _ => new(id, place)
            {
                AgesAreYears = areYears,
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

        bool died = _events.IsDeath(code) ?? throw _events.Unknown(code, line);
        return life with { Censored = !died };
    }

    /// <summary>It is named by its first row once all are read, since a later code may change what a sex's means.</summary>
    private sealed record Group(Row First)
    {
        public List<(Lifespan Life, string? Code, long Line)> Lives { get; } = [];

        public List<(RiskSet Step, long Line)> Steps { get; } = [];

        public List<(double Age, double Alive, long Line)> Points { get; } = [];

        public FileFault? Fault { get; set; }

        public void Add(Lifespan life, string? code, long line)
        {
            if (life.Weight > 0)
            {
                Lives.Add((life, code, line));
            }
        }
    }
}
