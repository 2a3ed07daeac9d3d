using static LifeGrpc.Formats.LifeColumns;

namespace LifeGrpc.Formats;

/// <summary>Reads a row for each individual, for each age of a tally, or for each step of a survival curve.</summary>
/// <param name="grid">The rows.</param>
/// <param name="columns">Their roles.</param>
/// <param name="doubts">What has to be said of the roles.</param>
internal sealed class LifeReader(HeadedGrid grid, LifeColumns columns, List<Assumption> doubts)
{
    // What a group costs to hold, counted in lives.
    private const int GroupWeight = 32;

    private readonly OrderedDictionary<string, LifespanGroup> _groups = [];
    private readonly Dictionary<string[], LifespanGroup> _byTexts = new(SameTexts.Instance);
    private readonly string[] _texts = new string[columns.Keys.Length];
    private readonly LifeClock _clock = new(grid, columns);
    private readonly EventCodes _events = new(grid[columns[Event] ?? -1], grid.Input.Context.Options.Dead);
    private readonly SummaryRows _summaries = new(grid, columns);
    private readonly LifeRow _kind = columns.Kind;
    private readonly int? _event = columns[Event];
    private readonly int? _weight = columns[Weight];
    private readonly int? _amount = columns[Amount];
    private readonly bool _countsFromEntry = columns.CountsFromEntry;
    private readonly int[] _ids = columns.All(Id);

    private ReadOptions Options { get; } = grid.Input.Context.Options;

    /// <summary>Lives that all ended may be a register of deaths, whose population is in another file.</summary>
    public static IEnumerable<Reading> Read(HeadedGrid grid, LifeColumns columns, List<Assumption> doubts)
    {
        var reader = new LifeReader(grid, columns, doubts);
        bool allDied =
            columns is { Kind: LifeRow.Life }
            && new[] { Event, Entry, AliveAt, Weight, Amount }.All(role => columns[role] is null);
        return allDied ? DeathRegister.Beside(grid, reader.Read) : reader.Read(null);
    }

    private IEnumerable<Reading> Read(Action<Row>? onRow)
    {
        AddRows(onRow);
        foreach (LifespanGroup group in _groups.Values)
        {
            group.Finish(_events);
        }

        var account = new LifeNotices(grid, columns, _clock, _events, _groups.Values);
        Assumption[] assumed = [.. account.Assumed(), .. doubts, .. _summaries.Doubts(_groups.Values)];
        FileFault? refusal = Options.Strict && Options.Recipe is null ? account.Guess(assumed) : null;

        // What can stop a table goes with each table, and the rest is said once.
        Assumption[] blocking = Array.FindAll(assumed, one => one.Gravity == Gravity.Blocking);
        IEnumerable<Reading> said = refusal is null
            ? assumed.Except(blocking).Select(one => one.At(grid.Place, null))
            : [];
        bool isDoubted = blocking.Any(doubt => !Acceptance.Includes(Options.Build.Accept, doubt.Reason));
        Reading[] groups = [.. _groups.Values.Select(group => Observe(group, refusal, blocking, account))];
        return said.Concat(grid.Reports(columns.RoleOf, "it is no part of a lifespan"))
            .Concat(grid.Input.Proposed([Proposals.OfLives(grid, columns, _events.Fates(), isDoubted)]))
            .Concat(groups);
    }

    private void AddRows(Action<Row>? onRow)
    {
        if (grid.Units is { } units)
        {
            // Without a word under the lifespan, it may be a life whose numbers are missing.
            bool isSure = columns.Ends.Any(end => !Numbers.IsMissing(units[end].Text));
            Skip(units, "units", isSure ? Gravity.Aside : Gravity.Warning);
        }

        grid.Input.Rows.ReadAhead(grid.Input.Context);
        long count = 0;
        foreach (Row row in grid.Rows(withUnknown: _kind == LifeRow.Life))
        {
            if (++count + GroupWeight * _byTexts.Count > Options.Limits.MaxLives)
            {
                throw FileFault.Past(Options.Limits.MaxLives, "The number of lives", row.Line);
            }

            if (IsTotal(row))
            {
                Skip(row, "totals", Gravity.Aside);
                continue;
            }

            onRow?.Invoke(row);
            LifespanGroup group = GroupOf(row);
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
        string end = row[columns.Ends[0]].Text;
        bool isCalledSo =
            end is [var first, ..]
            && char.IsLetter(first)
            && !Numbers.IsMissing(end)
            && Vocabulary.Is(end, Meaning.Total);
        return isCalledSo || (!grid.HasMoreData() && grid.IsTotal(row));
    }

    private void Skip(Row row, string what, Gravity gravity)
    {
        FormattableString message = $"{FileFault.Quote(row.Text)} was taken for a row of {what}, and left out.";
        doubts.Add(new(Reasons.LineIgnored, message, row.Line) { Gravity = gravity });
    }

    private LifespanGroup GroupOf(Row row)
    {
        for (int key = 0; key < _texts.Length; key++)
        {
            _texts[key] = row[columns.Keys[key]].Text;
        }

        if (!_byTexts.TryGetValue(_texts, out LifespanGroup? group))
        {
            string name = string.Join('\u001F', _texts.Select(Shelf.Plain));
            if (_groups.TryAdd(name, new(row, _clock.HasVisits)))
            {
                grid.Meet(row, columns.Keys);
            }

            group = _groups[name];
            _byTexts.Add([.. _texts], group);
        }

        return group;
    }

    private void AddTo(LifespanGroup group, Row row)
    {
        grid.RequireWithinHeader(row);
        LifeTimes times = _clock.Of(row);
        double? clockStart = _countsFromEntry ? times.Born.OrNull() : null;
        times = Options.Tally ? times : times with { Born = double.NaN };
        if (_kind != LifeRow.Life)
        {
            _summaries.Add(group, row, times);
            return;
        }

        if (times.Ending == Ending.Unborn)
        {
            return;
        }

        double weight = _weight is { } counted ? grid.Count(row, counted) : 1;
        double amount = _amount is { } worth ? grid.Count(row, worth) : 1;
        string? code = _event is { } fate ? CodeIn(row, fate, weight) : null;
        var life = new LifeRecord(times, code, weight, amount, row.Line)
        {
            IsWhole = times.AreKnown && !double.IsNaN(weight + amount) && (_event is null || code is not null),
            ClockStart = clockStart,
        };
        if (_ids.Length > 0 && IdOf(row) is { } id)
        {
            group.Individuals.Add(id, life);
        }
        else
        {
            group.Add(life);
        }
    }

    /// <summary>Null if any part of it is missing.</summary>
    private string? IdOf(Row row)
    {
        string[] parts = Array.ConvertAll(_ids, column => row[column].Text);
        return parts.Any(Numbers.IsMissing) ? null : string.Join(", ", parts);
    }

    /// <summary>Null if the event is missing.</summary>
    private string? CodeIn(Row row, int column, double weight)
    {
        Cell cell = row[column];
        if (cell.IsError)
        {
            throw FileFault.NotANumber(cell.Text, column, row.Line);
        }

        return Numbers.IsMissing(cell.Text) ? null : _events.Add(cell.Text, weight.OrNull() ?? 0);
    }

    private Reading Observe(LifespanGroup group, FileFault? refusal, Assumption[] blocking, LifeNotices account)
    {
        TableId id = grid.Name(grid.Input.Id, group.First, columns.Keys);

        // A tally has years of its own, by which it is selected.
        if (!Options.Tally && !Options.Selects(id))
        {
            return Tally.TableUnselected;
        }

        Assumption[] leftOut = account.LeftOut(group);
        bool isNameless = columns.Keys.Length > 0 && columns.Keys.All(key => Numbers.IsMissing(group.First[key].Text));
        if (
            group.Lives.Count == 0
            && leftOut is [var all]
            && (isNameless || Acceptance.Includes(Options.Build.Accept, all.Reason))
        )
        {
            return (all with { Gravity = Gravity.Warning }).At(grid.Place, isNameless ? null : id);
        }

        try
        {
            return (refusal ?? group.Fault) is { } known
                ? grid.Refused(known, id)
                : Observed(
                    group,
                    id,
                    [.. blocking, .. group.Individuals.Doubts, .. group.DoubtOfBackward(), .. leftOut]
                );
        }
        catch (FileFault fault)
        {
            return grid.Refused(fault, id);
        }
    }

    private ObservedLifespans Observed(LifespanGroup group, TableId id, Assumption[] assumed)
    {
        bool IsInYears(int end) =>
            AgeLabel.UnitOfHeader(grid[end]) is null && !Vocabulary.Mentions(grid[end], Meaning.Hours);

        StoredLives lives = group.Lives;
        return new(id, grid.Input.Place)
        {
            AgesAreYears = _clock.UsedDates || _clock.Followup?.IsInYears == true || columns.Ends.All(IsInYears),
            Assumed = assumed,
            HasCounts = _kind != LifeRow.Point,
            Steps = _kind switch
            {
                LifeRow.Point => SurvivalPoints.Steps(group.Points),
                LifeRow.Step => [.. group.Steps.Select(row => row.Step)],
                _ => null,
            },
            Lives = lives,
            LaterStretches = group.Individuals.LaterStretches,
            TimeScale = _clock.TimeScale,
            BornAt = lives.BornAt,
            Lines =
                _kind == LifeRow.Step ? new([.. group.Steps.Select(row => row.Line)]) : new(lives.Count, lives.LineOf),
        };
    }

    private sealed class SameTexts : IEqualityComparer<string[]>
    {
        public static SameTexts Instance { get; } = new();

        public bool Equals(string[]? one, string[]? other) => one.AsSpan().SequenceEqual(other);

        public int GetHashCode(string[] texts)
        {
            var hash = new HashCode();
            foreach (string text in texts)
            {
                hash.Add(text);
            }

            return hash.ToHashCode();
        }
    }
}
