namespace LifeGrpc.Formats;

/// <summary>What the caller says of a file of people.</summary>
/// <param name="Columns">Role to header, for the roles of people.</param>
/// <param name="FoundInBasis">The roles whose header the basis has, and which the people so need not.</param>
/// <param name="NeedsPartners">Whether a share for partners was asked for.</param>
internal sealed record PeopleOptions(
    IReadOnlyDictionary<string, string> Columns,
    IReadOnlySet<string> FoundInBasis,
    bool NeedsPartners
);

/// <summary>The roles of a sheet's columns. Only a whole header counts, since "age at issue" is not the age.</summary>
internal sealed class PeopleColumns
{
    public const string OfPartner = "partner_";

    private static readonly string[] OfLife = ["age", "birth", "sex", "rating", "duration"];

    private readonly OrderedDictionary<string, int> _byRole = [];

    // The roles that the caller has named, or set aside.
    private readonly HashSet<string> _settled;

    /// <exception cref="FileFault">Two columns have one role, or a named one is not there.</exception>
    public PeopleColumns(Row header, PeopleOptions options)
    {
        HashSet<string> settled = [];
        foreach ((string role, string name) in options.Columns)
        {
            var entry = new ColumnMapping.Entry(role, name, null, null);
            if (entry.Find([header]) is [var column, ..])
            {
                _byRole[role] = column;
            }
            else if (!entry.IsNone && options.FoundInBasis.Contains(role))
            {
                continue;
            }
            else if (!entry.IsNone)
            {
                Absent ??= name;
            }

            settled.Add(role);
        }

        _settled = settled;
        int[] unnamed = [.. header.Cells.Indexes().Except(_byRole.Values)];
        foreach (int column in unnamed)
        {
            if (RoleOf(header[column].Text) is { } role && !settled.Contains(role) && !_byRole.TryAdd(role, column))
            {
                string message =
                    $"Both {FileFault.Quote(header[_byRole[role]].Text)} and {FileFault.Quote(header[column].Text)} could be the {role}.";
                throw new FileFault(Reasons.ColumnsNotFound, message, header.Line, Remedy.Columns($"{role}=HEADER"));
            }
        }
    }

    public static string[] Roles { get; } =
    [.. OfLife, .. OfLife.Select(role => OfPartner + role), "partner_share", "deferred_to", "until"];

    /// <summary>A header that the caller named, and the sheet lacks.</summary>
    public string? Absent { get; }

    public IEnumerable<KeyValuePair<string, int>> All => _byRole;

    public int? this[string role] => _byRole.TryGetValue(role, out int column) ? column : null;

    /// <summary>Whether an unused column sounds like the rating, which nobody has settled.</summary>
    public bool MayBeRating(string header) =>
        this["rating"] is null && !_settled.Contains("rating") && Vocabulary.Mentions(header, Meaning.Rating);

    public bool HasAges(string whose) => (this[whose + "age"] ?? this[whose + "birth"]) is not null;

    private static string? RoleOf(string header)
    {
        string symbol = string.Join('_', Vocabulary.WordsOf(header));
        if (Roles.Contains(symbol))
        {
            return symbol;
        }

        string whose = Vocabulary.Mentions(header, Meaning.Partner) ? OfPartner : "";
        string rest = Vocabulary.Without(header, Meaning.Partner, Meaning.Year, Meaning.Present);
        string? role = rest switch
        {
            // DOB is also the Croatian for age.
            _ when Vocabulary.Is(rest, Meaning.BirthDate) => "birth",
            _ when Vocabulary.Is(rest, ColumnKind.Age) => "age",
            _ when Vocabulary.Is(rest, ColumnKind.Sex) => "sex",
            "rating" or "duration" => rest,
            "share" when whose.Length > 0 => rest,
            _ => null,
        };
        return role is null ? null : whose + role;
    }
}
