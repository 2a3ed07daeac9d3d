namespace LifeGrpc.Server;

internal sealed class InspectAnalysis(Wire.InspectOptions options) : Analysis<Wire.Inspection>(options)
{
    private const int MostListed = 1000;
    private const int LongestHeader = 200;

    private readonly OrderedDictionary<string, Wire.Inspection> _files = [];

    public override Purpose Purpose => Purpose.Inspection;

    public override IEnumerable<Item<Wire.Inspection>> Analyse(Reading reading) =>
        reading switch
        {
            NamedTable named => Use(named.Id, () =>
                [InOrder(() => Add(named)) with { Weight = Item<Wire.Inspection>.TableWeight }]
            ),
            ColumnReport report => [InOrder(() => Add(report))],
            ProposedBlock proposed when options.Recipe => [InOrder(() => Add(proposed))],
            _ => base.Analyse(reading),
        };

    public override IEnumerable<IEnumerable<Item<Wire.Inspection>>> Finish(CancellationToken cancellation) =>
        [_files.Values.Select(file => (Item<Wire.Inspection>)file)];

    private static void AddOnce<T>(ICollection<T> list, T item)
    {
        if (list.Count < MostListed && !list.Contains(item))
        {
            list.Add(item);
        }
    }

    private Wire.Inspection FileAt(string source)
    {
        _files.TryAdd(source, new() { Source = source });
        return _files[source];
    }

    private void Add(NamedTable named)
    {
        Wire.Inspection file = FileAt(named.Id.Source);
        file.FirstAge = file.Tables == 0 ? named.Table.Ages[0] : Math.Min(file.FirstAge, named.Table.Ages[0]);
        file.LastAge = Math.Max(file.LastAge, named.Table.Ages[^1]);
        file.Tables++;
        AddOnce(file.Populations, named.Id.Population);
        if (named.Id.Sex != Sex.Unspecified)
        {
            AddOnce(file.Sexes, named.Id.Sex.ToWire());
        }

        if (named.Id.Years is { } years)
        {
            file.Years = new()
            {
                First = Math.Min(years.First, file.Years?.First ?? years.First),
                Last = Math.Max(years.Last, file.Years?.Last ?? years.Last),
            };
        }
    }

    private void Add(ProposedBlock proposed)
    {
        Wire.Inspection file = FileAt(proposed.File);
        file.Recipe ??= RecipeMapping.Empty();
        file.Recipe.Blocks.Add(RecipeMapping.ToWire(proposed.Block));
    }

    private void Add(ColumnReport report)
    {
        var column = new Wire.ColumnRole
        {
            Sheet = report.Sheet ?? "",
            Header = string.Concat(report.Header.EnumerateRunes().Take(LongestHeader)),
            Role = report.Role,
            Reason = report.Reason,
        };
        if (report.Column is { } number)
        {
            column.Column = number;
        }

        Wire.Inspection file = FileAt(report.File);
        if (
            !file.Columns.Any(other =>
                (other.Column, other.Header, other.Role) == (column.Column, column.Header, column.Role)
            )
        )
        {
            AddOnce(file.Columns, column);
        }
    }
}
