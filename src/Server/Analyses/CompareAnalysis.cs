namespace LifeGrpc.Server;

internal sealed class CompareAnalysis(Wire.CompareOptions options) : Analysis(options.Read, options.Resume)
{
    private readonly Func<TableId, bool> _isFirst = ReadMapping.Selects(options.First),
        _isSecond = ReadMapping.Selects(options.Second);
    private NamedTable? _first,
        _second;

    public override void Collect(object item)
    {
        var table = (NamedTable)item;
        bool first = _isFirst(table.Id),
            second = _isSecond(table.Id);

        // A side that is not described takes what the other leaves.
        if (first && second)
        {
            first = (options.First, options.Second) switch
            {
                (not null, null) => true,
                (null, not null) => false,
                _ => _first is null,
            };
        }

        if (first || second)
        {
            ref NamedTable? side = ref first ? ref _first : ref _second;
            side = side is null
                ? table
                : throw Failure.Invalid(
                    "TOO_MANY_TABLES",
                    $"Both {Name(side.Id)} and {Name(table.Id)} could be the {(first ? "first" : "second")} table. Select exactly two, or describe each with --first and --second."
                );
        }
    }

    public override IEnumerable<IEnumerable<object>> Finish(ReadOptions options, CancellationToken cancellation)
    {
        if (_first is null || _second is null)
        {
            throw Failure.Of(
                StatusCode.FailedPrecondition,
                "TOO_FEW_TABLES",
                $"A comparison needs two tables, and the {(_first is null ? "first" : "second")} was not found."
            );
        }

        IReadOnlyList<AgeContribution> parts = Arriaga.Decompose(_first.Table, _second.Table);
        double gap = _second.Table.ExpectancyAt(parts[0].Age)!.Value - _first.Table.ExpectancyAt(parts[0].Age)!.Value;
        (Wire.TableId first, Wire.TableId second) = (_first.Id.ToWire(), _second.Id.ToWire());
        return
        [
            parts.Select(part => new Wire.AgeContribution
            {
                First = first,
                Second = second,
                Age = part.Age,
                Contribution = part.Years,
                Gap = gap,
            }),
        ];
    }

    protected override IEnumerable<object> Map(NamedTable named) =>
        _isFirst(named.Id) || _isSecond(named.Id) ? [named] : [];

    private static string Name(TableId id) =>
        string.Join(
            ' ',
            new[]
            {
                id.Population,
                id.Sex == Sex.Unspecified ? null : id.Sex.ToString().ToLowerInvariant(),
                $"{id.Years?.First}",
                id.Kind == TableKind.Cohort ? "cohort" : null,
                id.Grid,
            }
                .Concat(id.Keys.Select(key => $"{key.Key}={key.Value}"))
                .Where(part => part is { Length: > 0 })
        );
}
