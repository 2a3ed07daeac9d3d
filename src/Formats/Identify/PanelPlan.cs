namespace LifeGrpc.Formats;

/// <summary>The tables of a panel, and what became of each of its series.</summary>
/// <param name="Candidates">Its series.</param>
/// <param name="Groups">Those that have roles, whether or not they make tables.</param>
/// <param name="Idle">Those that are known to be of no use, each with the reason.</param>
internal sealed record PanelPlan(
    IReadOnlyList<Candidate> Candidates,
    IReadOnlyList<TablePlan> Groups,
    IReadOnlyDictionary<Candidate, string> Idle
)
{
    private readonly ILookup<Candidate, Sense> _senses = Groups
        .SelectMany(table => table.AllMembers)
        .ToLookup(sense => sense.Candidate);

    public IReadOnlyList<TablePlan> Tables { get; init; } = [.. Groups.Where(table => table.MakesTable)];

    /// <summary>Deaths, people or prevalences that stand alone. Another file may have their partners.</summary>
    public IReadOnlyList<TablePlan> LoneCounts { get; } =
    [
        .. Groups.Where(table =>
            !table.MakesTable
            && (table.Has(Measure.Deaths) || table.Has(Measure.Exposure) || table.Has(Measure.Prevalence))
        ),
    ];

    /// <summary>Null under a recipe, where nothing is guessed.</summary>
    public Offers? Offers { get; init; }
    public IEnumerable<Sense> Senses => _senses.Select(senses => senses.First()).OrderBy(sense => sense.Position);
    public IEnumerable<Candidate> Unused =>
        Candidates.Except(Tables.SelectMany(table => table.AllMembers).Select(member => member.Candidate));

    public Sense? SenseOf(Candidate candidate) => _senses[candidate].FirstOrDefault();

    /// <summary>Whether nothing shows what a series is.</summary>
    public bool IsOpen(Candidate candidate) => !_senses.Contains(candidate) && !Idle.ContainsKey(candidate);
}
