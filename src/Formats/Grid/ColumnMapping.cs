namespace LifeGrpc.Formats;

/// <summary>The user's own word on which column is which.</summary>
internal sealed class ColumnMapping
{
    public const string Count = "count",
        LaterCount = "later_count";

    /// <summary>A prevalence the other way round.</summary>
    public const string Healthy = "healthy";

    private static readonly string[] Keys = ["population", "sex", "year", .. YearParts.Roles, "key"];
    private static readonly string[] Roles =
    [
        "age",
        .. Keys,
        Healthy,
        Count,
        LaterCount,
        .. LifeColumns.Roles,
        LifeColumns.LeftAlive,
        LifeColumns.Initial,
    ];

    private readonly Lock _lock = new();
    private (Place Place, Row? Header)? _example;

    /// <exception cref="InputException">A role is unknown.</exception>
    public ColumnMapping(IReadOnlyDictionary<string, string> columns) =>
        Entries = [
            .. columns
                .OrderBy(pair => pair.Key, StringComparer.Ordinal)
                .SelectMany(pair => Parse(pair.Key.Trim(), pair.Value.Trim())),
        ];

    public ColumnMapping(Entry[] entries) => Entries = entries;

    public IReadOnlyList<Entry> Entries { get; }

    public bool IsEmpty => Entries.Count == 0;

    public ColumnMapping Where(Func<Entry, bool> applies) => new([.. Entries.Where(applies)]);

    /// <summary>
    /// What applies to a sheet: a header that it lacks is another file's. A measure may be named far down, on a row
    /// of its own, so it is looked for later.
    /// </summary>
    public ColumnMapping For(SheetInput sheet)
    {
        Remember(sheet);

        static bool IsHeader(Entry entry) =>
            entry is { Measure: null, IsNone: false, IsIndicator: false, IsAll: false };

        ColumnMapping own = Where(entry => !IsHeader(entry) || entry.Find(sheet.Head).Length > 0);
        foreach (Entry entry in own.Entries.Where(IsHeader))
        {
            entry.MarkFound();
        }

        return own;
    }

    /// <summary>Once all input is read, a rejection for each header that none of it had.</summary>
    public Notice[] NotFound(IReadOnlyCollection<string> optional) =>
        [
            .. Entries
                .Where(entry => !entry.IsNone && !entry.WasFound && !optional.Contains(entry.Role))
                .Select(NotFound)
                .OfType<Notice>(),
        ];

    public bool Names(string role) => Entries.Any(entry => entry.Role == role);

    public bool Names(Measure measure) => Entries.Any(entry => entry.Measure == measure);

    /// <summary>The role, such as month, if the user named a header as a part of the year.</summary>
    public string? PartOfYearUnder(string header) =>
        Entries
            .FirstOrDefault(entry =>
                YearParts.Roles.Contains(entry.Role) && entry.Header.Equals(header, StringComparison.OrdinalIgnoreCase)
            )
            ?.Role;

    /// <summary>What the user, or else its header, says a column is.</summary>
    public ColumnKind? KindOf(IReadOnlyList<Row> headers, int column, string header)
    {
        if (Entries.FirstOrDefault(entry => entry.Find(headers).Contains(column)) is { } named)
        {
            string role = YearParts.Roles.Contains(named.Role) ? "key" : named.Role;
            return named.Measure is null && Enum.TryParse(role, ignoreCase: true, out ColumnKind mapped)
                ? mapped
                : ColumnKind.Value;
        }

        ColumnKind? kind = Headers.KindOf(header);
        bool isReplaced =
            kind is not (null or ColumnKind.Key or ColumnKind.Value) && Names(kind.Value.ToString().ToLowerInvariant());
        return isReplaced ? null : kind;
    }

    /// <summary>Files are read side by side, so the example is the first by name, which is the same in every run.</summary>
    private void Remember(SheetInput sheet)
    {
        lock (_lock)
        {
            if (!IsEmpty && (_example is null || string.CompareOrdinal(sheet.File.Name, _example.Value.Place.File) < 0))
            {
                _example = (sheet.Place, sheet.Header);
            }
        }
    }

    /// <summary>Null if no file was read, as when all input is typed.</summary>
    private Notice? NotFound(Entry entry) =>
        _example is var (place, header)
            ? new(
                Reasons.ColumnsNotFound,
                $"There is no column {FileFault.Quote(entry.Header)}, here or in any other file. {Refusals.Found(header)}",
                place.At(header?.Line)
            )
            : null;

    public static IEnumerable<Entry> Parse(string role, string header)
    {
        Measure? measure = role == Healthy ? Measure.Prevalence : Measures.Named(role);
        bool isIndicator = Indicator.OfRole(role) is not null;
        if ((measure is null && !isIndicator && !Roles.Contains(role)) || header.Length == 0)
        {
            throw new InputException(
                Reasons.InvalidColumns,
                $"{FileFault.Quote(role)} needs to be one of {string.Join(", ", [.. Roles, .. Measures.Columns.Select(Measures.Symbol)])}, or an indicator such as 5q0, with a header after '='."
            )
            {
                Field = "read.columns",
            };
        }

        int slash = isIndicator || measure?.HasScale() == true ? header.LastIndexOf('/') : -1;
        if (slash > 0 && Numbers.Whole(header.AsSpan(slash + 1)) is > 0 and int scale)
        {
            string[] scaled = isIndicator ? header[..slash].Split('+') : [header[..slash]];
            return scaled.Select(name => new Entry(role, name, measure, scale));
        }

        int star = measure is Measure.Deaths or Measure.Exposure ? header.LastIndexOf('*') : -1;
        if (star > 0 && Numbers.Unsigned(header.AsSpan(star + 1)) is > 0 and double factor)
        {
            return [new Entry(role, header[..star], measure, null) { Factor = factor }];
        }

        bool takesSeveral =
            isIndicator || role is "key" or "lifespan" or "exit" or LifeColumns.Id or LifeColumns.LeftAlive;
        return (takesSeveral ? header.Split('+') : [header]).Select(name => new Entry(role, name, measure, null));
    }

    internal sealed record Entry(string Role, string Header, Measure? Measure, double? Scale)
    {
        private volatile bool _wasFound;

        /// <summary>What counts are to be multiplied by.</summary>
        public double? Factor { get; init; }

        /// <summary>Whether any file so far had the header.</summary>
        public bool WasFound => _wasFound;

        public void MarkFound() => _wasFound = true;

        public bool IsIndicator => Indicator.OfRole(Role) is not null;

        public bool IsNone => Header == "-";

        /// <summary>Whether the measure fills a grid whose headers are years, sexes or ages.</summary>
        public bool IsAll => Header == "*" && (Measure is not null || Role == LifeColumns.LeftAlive);

        /// <summary>The column from 0, if it was given by number.</summary>
        public int? Column =>
            Header is ['#', .. var digits] && Numbers.Whole(digits) is > 0 and int number ? number - 1 : null;

        /// <summary>
        /// The columns with this header in any of the rows; letter case counts only if that still finds some.
        /// </summary>
        public int[] Find(IReadOnlyList<Row> rows)
        {
            IEnumerable<(int Index, Cell Cell)> cells = rows.SelectMany(row => row.Cells.Index());
            int[] With(StringComparison comparison) =>
                [.. cells.Where(at => at.Cell.Text.Equals(Header, comparison)).Select(at => at.Index).Distinct()];
            if (Column is { } column)
            {
                return [column];
            }

            int[] found = With(StringComparison.Ordinal) is [_, ..] exact
                ? exact
                : With(StringComparison.OrdinalIgnoreCase);
            if (
                found.Length > 0
                || Role is not (LifeColumns.Deaths or LifeColumns.Withdrawals)
                || !Header.Contains('+')
            )
            {
                return found;
            }

            // A tally may count its dead, or its lost, in several columns.
            int[][] parts = [.. Header.Split('+').Select(part => (this with { Header = part }).Find(rows))];
            return parts.All(part => part.Length > 0) ? [.. parts.SelectMany(part => part)] : [];
        }
    }
}
