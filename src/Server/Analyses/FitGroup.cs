namespace LifeGrpc.Server;

/// <summary>A table that waits on disk to be fitted.</summary>
/// <param name="Name">Shared with its neighbours, so its years are not this table's.</param>
/// <param name="Years">This table's years.</param>
/// <param name="Place">Its ages, survivors and expectancies, one after another.</param>
/// <param name="Notes">What its life expectancy rests on.</param>
internal readonly record struct FitMember(TableId Name, Years? Years, Spooled Place, IReadOnlyList<string> Notes);

/// <summary>The distinct tables of one fit, by year, and the blocks that are left out in turn.</summary>
internal sealed class FitGroup
{
    private readonly FitMember[] _members;
    private readonly IReadOnlyList<string> _blocks;

    public FitGroup(List<FitMember> tables)
    {
        _members = [.. Distinct(tables).OrderBy(member => member.Years?.First)];
        Repeats = tables.Count - _members.Length;
        string[] countries = [.. _members.Select(member => ValidationBlocks.CountryOf(member.Name.Population))];
        ByCountry = countries.Distinct().Skip(1).Any();
        _blocks = ByCountry ? countries : ValidationBlocks.OfYears([.. _members.Select(member => member.Years?.First)]);
        Id = Describe();
    }

    /// <summary>What the tables have in common.</summary>
    public TableId Id { get; }

    public int Repeats { get; }

    public bool ByCountry { get; }

    public IEnumerable<string> Notes => _members.SelectMany(member => member.Notes).Distinct();

    public TableId NameOf(int table) => _members[table].Name with { Years = _members[table].Years };

    public IEnumerable<ReferenceTable> Read(Spool spool, CancellationToken cancellation)
    {
        for (int i = 0; i < _members.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] values = spool.Read(_members[i].Place);
            int rows = values.Length / 3;
            var columns = new LifeTableColumns
            {
                Ages = values.AsMemory(0, rows),
                Survivors = values.AsMemory(rows, rows),
                Expectancies = values.AsMemory(2 * rows),
            };
            yield return new(LifeTable.Build(columns), _blocks[i]);
        }
    }

    private static IEnumerable<FitMember> Distinct(List<FitMember> tables)
    {
        HashSet<(string, Sex, Years?, string)> seen = [];

        // Without years, nothing shows that two tables are the same.
        return tables.Where(table =>
            table.Years is null
            || seen.Add((table.Name.Population, table.Name.Sex, table.Years, string.Join('\n', table.Name.Keys)))
        );
    }

    private TableId Describe()
    {
        Years[] years = [.. _members.Select(member => member.Years).OfType<Years>()];
        return _members[0].Name with
        {
            Population = Shared(id => id.Population) ?? "",
            Sex = Shared(id => id.Sex),
            Source = Shared(id => id.Source) ?? "",
            Years = years.Length > 0 ? new(years.Min(span => span.First), years.Max(span => span.Last)) : null,
            Keys = [],
        };
    }

    private T? Shared<T>(Func<TableId, T> part)
    {
        T[] values = [.. _members.Select(member => part(member.Name)).Distinct().Take(2)];
        return values.Length == 1 ? values[0] : default;
    }
}
