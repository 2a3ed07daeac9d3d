namespace LifeGrpc.Formats;

/// <summary>Watches the columns that have no role, for any whose values could change the answer if it had one.</summary>
internal sealed class UnusedLifespanColumns(HeadedGrid grid, LifespanColumns columns)
{
    private const int MostGroups = 20; // More values than this are names or measurements.

    private static readonly Meaning[] Times =
    [
        Meaning.Lifespan,
        Meaning.Time,
        Meaning.Entry,
        Meaning.LastSeen,
        Meaning.ExitDate,
        Meaning.BirthDate,
    ];

    private readonly Survey[] _unused =
    [
        .. grid.Columns.Where(column => columns.RoleOf(column) is null).Select(column => new Survey(column)),
    ];

    private int _rows;

    public static bool NamesTime(string header) => Array.Exists(Times, meaning => Headers.IsCalled(header, meaning));

    public void Add(Row row, double entry, double end)
    {
        _rows++;
        foreach (Survey survey in _unused)
        {
            Cell cell = row[survey.Column];
            survey.Marks += cell.IsEmpty ? 0 : 1;
            if (!Numbers.IsMissing(cell.Text))
            {
                bool isNumber = Numbers.TryParse(cell, grid.Style, out double value, out _);
                survey.Add(cell.Text, isNumber ? value : double.NaN, entry, end);
            }
        }
    }

    /// <summary>Stops the tables for a column that seems to have a role, and names the others in a note.</summary>
    public IEnumerable<Assumption> Assumed()
    {
        ILookup<string?, Survey> byRole = _unused.ToLookup(RoleOf);
        foreach (IGrouping<string?, Survey> alike in byRole.OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            string names = HeadedGrid.List(alike.Select(survey => NameOf(survey.Column)));
            if (alike.Key is not { } role)
            {
                yield return new(
                    Reasons.ColumnIgnored,
                    $"Not used: {names}. A key gives a table for each group.",
                    grid.Header.Line,
                    Remedy.Columns("key=HEADER")
                )
                {
                    Alternative = alike.Select(AsAgeAtEntry).FirstOrDefault(remedy => remedy is not null),
                };
                continue;
            }

            string advice =
                role == "event" ? " An event needs a value on every row, and the values that mean death named." : "";
            yield return new(
                Reasons.ColumnIgnored,
                $"{names} could be the {role}, which would change the result. Name its role, or give the role '-' for none.{advice}",
                grid.Header.Line,
                Remedy.Columns(MappingOf(role, alike))
            )
            {
                Gravity = Gravity.Blocking,
                Alternative = Remedy.Columns($"{role}=-"),
            };
        }
    }

    private string NameOf(int column) => grid[column] is [_, ..] header ? header : $"#{column + 1}";

    private string MappedName(int column) =>
        grid[column].AsSpan().ContainsAny(",+=") ? $"#{column + 1}" : NameOf(column);

    private string MappingOf(string role, IEnumerable<Survey> alike) =>
        role == "entry" && alike.FirstOrDefault(IsAge) is { } age
            ? $"entry={MappedName(age.Column)}"
            : $"{role}=HEADER";

    private bool IsAge(Survey survey) => survey.IsNumeric && Vocabulary.Mentions(grid[survey.Column], Meaning.Age);

    /// <summary>No life ends before it is entered, so a time that does is counted from the entry.</summary>
    private Remedy? AsAgeAtEntry(Survey survey)
    {
        if (
            !IsAge(survey)
            || survey.IsBeforeEnd
            || columns is not { Kind: LifespanRow.Life, EndRole: "lifespan", Ends: [var time] }
        )
        {
            return null;
        }

        return Remedy.Columns($"entry={MappedName(survey.Column)},followup={MappedName(time)}");
    }

    /// <summary>Those who were lost are often marked, and the dead left blank. The mark may be a sign for a missing number.</summary>
    private bool MayMarkCensoring(Survey survey)
    {
        bool IsSome(int count) => count > 0 && count < _rows;
        bool lacksEvent = columns is { Kind: LifespanRow.Life, Event: null } && !grid.Mapping.Names("event");
        return lacksEvent && (IsSome(survey.Count) || IsSome(survey.Marks));
    }

    /// <summary>The role that a column seems to have, of those that no column has and the user has not ruled out.</summary>
    private string? RoleOf(Survey survey)
    {
        (string Role, Func<Survey, bool> Fits)[] roles =
        [
            ("key", IsOtherCurve),
            ("event", IsEvent),
            ("entry", IsEntry),
            ("weight", IsWeight),
        ];
        return roles
            .Where(one => !grid.Mapping.Names(one.Role) && one.Fits(survey))
            .Select(one => one.Role)
            .FirstOrDefault();
    }

    private bool IsCalled(Survey survey, params Meaning[] meanings) =>
        meanings.Any(meaning => Headers.IsCalled(grid[survey.Column], meaning));

    /// <summary>What else a curve lists follows from it, unless it tells the curves of several groups apart.</summary>
    private bool IsOtherCurve(Survey survey) =>
        columns.Kind is LifespanRow.Step or LifespanRow.Point && survey.IsCoded && !survey.IsNumeric;

    private bool IsEvent(Survey survey)
    {
        if (columns is not { Kind: LifespanRow.Life, Event: null })
        {
            return false;
        }

        bool isCalledEvent = IsCalled(survey, Meaning.Event, Meaning.Censoring, Meaning.Living);
        bool hasFates = survey.Values.All(EventCodes.IsUsual) || survey.Values.Any(EventCodes.NamesFate);
        return MayMarkCensoring(survey) || (survey.Values.Count > 1 && (isCalledEvent || hasFates));
    }

    /// <summary>Any body mass may lie below the lifespan, so its header must speak of an age or an entry.</summary>
    private bool IsEntry(Survey survey)
    {
        if (columns is not { Kind: LifespanRow.Life, Entry: null } || !survey.IsNumeric || survey.Greatest <= 0)
        {
            return false;
        }

        bool namesAge = Vocabulary.Mentions(grid[survey.Column], Meaning.Age);
        bool endNamesAge = Vocabulary.Mentions(grid[columns.Ends[0]], Meaning.Age);
        bool isEarlierAge = namesAge && endNamesAge && survey.IsBeforeEnd && !survey.IsFollowup;
        return IsCalled(survey, Meaning.Entry) || (isEarlierAge && !grid.Mapping.Names(columns.EndRole));
    }

    private bool IsWeight(Survey survey) =>
        columns is { Kind: LifespanRow.Life, Weight: null }
        && survey is { IsWhole: true, Least: >= 0, Values.Count: > 1 }
        && Vocabulary.Mentions(grid[survey.Column], Meaning.Frequency)
        && !survey.CountsUp
        && !grid.Mapping.Names(columns.EndRole);

    /// <summary>What holds for every value of a column so far. Text counts as NaN, which fails each test.</summary>
    private sealed class Survey(int column)
    {
        private const double Rounding = 1e-6;
        private double _last;
        private int _runs;
        private int _followups;

        public int Column { get; } = column;

        public HashSet<string> Values { get; } = [];

        public int Count { get; private set; }

        /// <summary>The cells that are not blank, even if they hold no value.</summary>
        public int Marks { get; set; }

        public double Least { get; private set; } = double.PositiveInfinity;

        public double Greatest { get; private set; } = double.NegativeInfinity;

        public bool IsCoded => Values.Count is > 1 and <= MostGroups && Values.Count < Count;

        public bool IsNumeric => !double.IsNaN(Least);

        public bool IsWhole { get; private set; } = true;

        public bool IsBeforeEnd { get; private set; } = true;

        public bool CountsUp => _runs == Count - 1;

        /// <summary>Whether it is mostly the time from entry to the end, and so says nothing new.</summary>
        public bool IsFollowup => _followups > Count / 2;

        public void Add(string text, double value, double entry, double end)
        {
            if (Values.Count <= MostGroups)
            {
                Values.Add(text);
            }

            _runs += Count > 0 && value == _last + 1 ? 1 : 0;
            _followups += Math.Abs(end - entry - value) < Rounding ? 1 : 0;
            _last = value;
            Count++;
            Least = Math.Min(Least, value);
            Greatest = Math.Max(Greatest, value);
            IsWhole &= double.IsInteger(value);
            IsBeforeEnd &= value >= 0 && value <= end;
        }
    }
}
