namespace LifeGrpc.Server;

internal sealed class CompareAnalysis(Wire.CompareOptions options)
    : GatheringAnalysis<NamedTable, Wire.AgeContribution>(options)
{
    private readonly Selector _firsts = new(options.First);
    private readonly Selector _seconds = new(options.Second);
    private NamedTable? _first;
    private NamedTable? _second;

    public override IEnumerable<Notice> LastNotices() =>
        [.. base.LastNotices(), .. _firsts.Explain(), .. _seconds.Explain()];

    public override IEnumerable<IEnumerable<Item<Wire.AgeContribution>>> Finish(CancellationToken cancellation)
    {
        if (_first is null || _second is null)
        {
            string side = _first is null ? "first" : "second";
            throw Failure.Of(
                StatusCode.FailedPrecondition,
                Reasons.TooFewTables,
                $"A comparison needs two tables, and the {side} was not found."
            );
        }

        return [Compare(_first, _second)];
    }

    protected override NamedTable Extract(NamedTable named) => named;

    protected override void Gather(NamedTable part)
    {
        bool fitsFirst = _firsts.Selects(part.Id);
        bool fitsSecond = _seconds.Selects(part.Id);
        if (fitsFirst && (!fitsSecond || FirstTakesShared()))
        {
            RequireVacant(_first, part, "first");
            _first = part;
        }
        else if (fitsSecond)
        {
            RequireVacant(_second, part, "second");
            _second = part;
        }
    }

    private IEnumerable<Item<Wire.AgeContribution>> Compare(NamedTable first, NamedTable second)
    {
        IReadOnlyList<CauseContribution> parts = Decompose(first.Table, second.Table);
        double start = parts[0].Age;
        double gap = second.Table.ExpectancyAt(start)!.Value - first.Table.ExpectancyAt(start)!.Value;
        foreach (CauseContribution part in parts)
        {
            yield return new Wire.AgeContribution
            {
                First = first.Id.ToWire(),
                Second = second.Id.ToWire(),
                Age = part.Age,
                Contribution = part.Years,
                Gap = gap,
                Cause = part.Cause,
                Notes = { first.NotesAt(start).Union(second.NotesAt(start)) },
            };
        }
    }

    private IReadOnlyList<CauseContribution> Decompose(LifeTable first, LifeTable second)
    {
        if (Read.Causes.Length > 0)
        {
            return Causes.Decompose(first, second, options.HasFromAge ? options.FromAge : null);
        }

        IReadOnlyList<AgeContribution> byAge = options.HasFromAge
            ? Arriaga.DecomposeFrom(first, second, options.FromAge)
            : Arriaga.Decompose(first, second);
        return [.. byAge.Select(part => new CauseContribution(part.Age, "", part.Years))];
    }

    private static void RequireVacant(NamedTable? holder, NamedTable table, string side)
    {
        if (holder is not null)
        {
            throw new InputException(
                Reasons.TooManyTables,
                $"Both {Name(holder.Id)} and {Name(table.Id)} could be the {side} table. Select exactly two, or describe each."
            )
            {
                Remedies = [new(side, "KEY=VALUE")],
            };
        }
    }

    private bool FirstTakesShared()
    {
        // A side that is not described takes what the other leaves.
        return (options.First, options.Second) switch
        {
            (not null, null) => true,
            (null, not null) => false,
            _ => _first is null,
        };
    }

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
