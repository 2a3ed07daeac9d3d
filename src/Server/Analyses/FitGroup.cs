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
    private const int YearBlocks = 5;

    private readonly FitMember[] _members;
    private readonly string[] _blocks;

    public FitGroup(List<FitMember> tables)
    {
        _members = [.. Distinct(tables).OrderBy(member => member.Years?.First)];
        Repeats = tables.Count - _members.Length;
        ByCountry = _members.DistinctBy(member => CountryOf(member.Name.Population)).Skip(1).Any();
        _blocks = ByCountry ? [.. _members.Select(member => CountryOf(member.Name.Population))] : BlocksOfYears();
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

    /// <summary>
    /// FRATNP and FRACNP, like the British, German and New Zealand series, overlap: their first three letters are the
    /// country.
    /// </summary>
    private static string CountryOf(string population)
    {
        bool isCode =
            population.Length > 3 && population.All(letter => char.IsAsciiLetterUpper(letter) || letter == '_');
        return isCode && population[..3] is "FRA" or "GBR" or "DEU" or "NZL" ? population[..3] : population;
    }

    private string[] BlocksOfYears()
    {
        string[] blocks = new string[_members.Length];
        for (int i = 0; i < blocks.Length; i++)
        {
            // The sexes of one year overlap, so a block never divides a year.
            bool sameYear = i > 0 && _members[i].Years is { } years && years.First == _members[i - 1].Years?.First;
            blocks[i] = sameYear ? blocks[i - 1] : $"{(long)i * YearBlocks / blocks.Length}";
        }

        return blocks;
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
