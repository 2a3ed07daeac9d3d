namespace LifeGrpc.Formats;

/// <summary>Watches the columns that have no role, for any whose values could change the answer if it had one.</summary>
internal sealed class LifespanDoubts(HeadedGrid grid, LifespanColumns columns)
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

    public static bool NamesTime(string header) => Array.Exists(Times, meaning => Vocabulary.Is(header, meaning));

    public void Add(Row row, double entry, double end)
    {
        foreach (Survey survey in _unused)
        {
            Cell cell = row[survey.Column];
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
        ILookup<string, string> byRoles = _unused.ToLookup(
            survey => string.Join(" or ", RolesOf(survey)),
            survey => grid[survey.Column] is [_, ..] header ? header : $"#{survey.Column + 1}"
        );
        foreach (IGrouping<string, string> alike in byRoles.OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            string unused = $"Not used: {HeadedGrid.List(alike)}.";
            bool isDoubt = alike.Key.Length > 0;
            string message = isDoubt
                ? $"{unused} By its values, such a column could be the {alike.Key}, which would change the result. Name its role, or give the role '-' for none."
                : $"{unused} A key gives a table for each group.";
            string role = isDoubt ? alike.Key.Split(' ')[0] : "key";
            yield return new(isDoubt ? Severity.Warning : Severity.Info, Reasons.ColumnIgnored, message, grid.Place)
            {
                Remedies = [Remedy.Columns($"{role}=HEADER")],
            };
        }
    }

    private IEnumerable<string> RolesOf(Survey survey)
    {
        string header = grid[survey.Column];
        bool isSerial = survey.CountsUp && (survey.Count >= LifespanFinder.FewestToTell || header.Length == 0);
        if (survey.Count == 0 || (isSerial && !NamesTime(header)) || Vocabulary.Is(header, Meaning.Identifier))
        {
            return [];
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
        bool isEvent = lacksEvent ? isCoded || isFate : varies && (Is(Meaning.Event) || Is(Meaning.Censoring));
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
