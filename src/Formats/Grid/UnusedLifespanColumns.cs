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

    public static bool NamesTime(string header) => Array.Exists(Times, meaning => Vocabulary.Is(header, meaning));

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

    /// <summary>A warning for the columns that could have a role, and a note for the rest.</summary>
    public IEnumerable<Notice> Notices()
    {
        ILookup<string, Survey> byRoles = _unused.ToLookup(survey => string.Join(" or ", RolesOf(survey)));
        foreach (IGrouping<string, Survey> alike in byRoles.OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            string unused = $"Not used: {HeadedGrid.List(alike.Select(survey => NameOf(survey.Column)))}.";
            string blanks = alike.Any(MayMarkCensoring) ? " An event needs a value on every row." : "";
            bool isDoubt = alike.Key.Length > 0;
            string message = isDoubt
                ? $"{unused} By its values, such a column could be the {alike.Key}, which would change the result. Name its role, or give the role '-' for none.{blanks}"
                : $"{unused} A key gives a table for each group.";
            yield return new(isDoubt ? Severity.Warning : Severity.Info, Reasons.ColumnIgnored, message, grid.Place)
            {
                Remedies = [Remedy.Columns(isDoubt ? MappingOf(alike) : "key=HEADER")],
            };
        }
    }

    private string NameOf(int column) => grid[column] is [_, ..] header ? header : $"#{column + 1}";

    private string MappedName(int column) =>
        grid[column].AsSpan().ContainsAny(",+=") ? $"#{column + 1}" : NameOf(column);

    private string MappingOf(IGrouping<string, Survey> alike)
    {
        string[] roles = alike.Key.Split(" or ");
        Survey? age = alike.FirstOrDefault(one => one.IsNumeric && Vocabulary.Mentions(grid[one.Column], Meaning.Age));
        if (age is null || !roles.Contains("entry"))
        {
            return $"{roles[0]}=HEADER";
        }

        // No life ends before it is entered, so a time that does is counted from the entry.
        string entry = $"entry={MappedName(age.Column)}";
        return !age.IsBeforeEnd && columns is { Kind: LifespanRow.Life, EndRole: "lifespan", Ends: [var time] }
            ? $"{entry},followup={MappedName(time)}"
            : entry;
    }

    /// <summary>Those who were lost are often marked, and the dead left blank. The mark may be a sign for a missing number.</summary>
    private bool MayMarkCensoring(Survey survey)
    {
        bool IsSome(int count) => count > 0 && count < _rows;
        bool lacksEvent = columns is { Kind: LifespanRow.Life, Event: null } && !grid.Mapping.Names("event");
        return lacksEvent && (IsSome(survey.Count) || IsSome(survey.Marks));
    }

    private IEnumerable<string> RolesOf(Survey survey)
    {
        string header = grid[survey.Column];
        bool isSerial = survey.CountsUp && (survey.Count >= LifespanFinder.FewestToTell || header.Length == 0);
        if (survey.Count == 0 || (isSerial && !NamesTime(header)) || Vocabulary.Is(header, Meaning.Identifier))
        {
            return MayMarkCensoring(survey) ? ["event"] : [];
        }

        bool Is(Meaning meaning) => Vocabulary.Is(header, meaning);
        bool varies = survey.Values.Count > 1;
        bool isCoded = varies && survey.Values.Count <= MostGroups && survey.Values.Count < survey.Count;
        bool isFate = varies && survey.Values.All(EventCodes.IsUsual);
        if (columns.Kind is LifespanRow.Step or LifespanRow.Point)
        {
            // What else a curve lists follows from it, unless it is the curve of another group.
            bool isOther = columns.Kind == LifespanRow.Point ? varies : isCoded && !survey.IsNumeric;
            return isOther && !grid.Mapping.Names("key") ? ["key"] : [];
        }

        bool isDates = survey.Values.All(LifeDates.LooksLikeDate);
        bool isRival = NamesTime(header) && !Is(Meaning.BirthDate) && !survey.IsFollowup;
        bool lacksEvent = columns is { Kind: LifespanRow.Life, Event: null };
        bool isCalledEvent = Is(Meaning.Event) || Is(Meaning.Censoring) || Is(Meaning.Living);
        bool isEvent = lacksEvent ? isCoded || isFate || MayMarkCensoring(survey) : varies && isCalledEvent;
        bool isEntry = isDates || isRival || (survey.IsBeforeEnd && survey.Greatest > 0 && !survey.IsFollowup);
        bool isWeight = varies && survey.IsNumeric && (survey.IsWhole || survey.Least <= 1) && survey.Least >= 0;
        bool isCalledWeight = Is(Meaning.Weight) || Is(Meaning.Frequency);
        (string Role, bool Fits)[] roles =
        [
            ("event", isEvent),
            ("key", isCoded),
            ("entry", isEntry && columns.Entry is null),
            ("weight", (isCalledWeight || (isWeight && !survey.IsFollowup)) && columns.Weight is null),
            ("lifespan", isRival && !grid.Mapping.Names(columns.EndRole)),
        ];
        return roles.Where(one => one.Fits && !grid.Mapping.Names(one.Role)).Select(one => one.Role);
    }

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
