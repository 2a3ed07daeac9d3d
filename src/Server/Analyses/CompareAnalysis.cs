namespace LifeGrpc.Server;

internal sealed class CompareAnalysis(Wire.CompareOptions options)
    : GatheringAnalysis<NamedTable, Wire.AgeContribution>(options)
{
    private const double UsualConfidence = 0.95;
    private readonly Selector _firsts = new(options.First, "first");
    private readonly Selector _seconds = new(options.Second, "second");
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
                $"A comparison needs two tables, and the {side} was not found.",
                field: side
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
        double confidence = options.HasConfidence ? options.Confidence : UsualConfidence;
        Failure.CheckField("confidence", () => Chiang.RequireLevel(confidence));
        ExpectancyGap gap = ExpectancyGap.Between(
            first.Table,
            second.Table,
            options.HasFromAge ? options.FromAge : null,
            options.HasUntil ? options.Until : null,
            confidence
        );
        double start = gap.ByAge[0].Age;
        foreach (CauseContribution part in PartsOf(gap, first.Table, second.Table))
        {
            var result = new Wire.AgeContribution
            {
                First = first.Id.ToWire(),
                Second = second.Id.ToWire(),
                Age = part.Age,
                Contribution = part.Years,
                Gap = gap.Years,
                Cause = part.Cause,
                Notes = { first.NotesAt(start).Union(second.NotesAt(start)) },
            };
            gap.Until.IfPresent(result, static (to, until) => to.Until = until);
            if (gap.Limits is { } limits)
            {
                result.GapLower = limits.Lower;
                result.GapUpper = limits.Upper;
            }

            yield return result;
        }
    }

    private IReadOnlyList<CauseContribution> PartsOf(ExpectancyGap gap, LifeTable first, LifeTable second)
    {
        if (Read.Causes.Length == 0)
        {
            return [.. gap.ByAge.Select(part => new CauseContribution(part.Age, "", part.Years))];
        }

        if (options.HasUntil)
        {
            throw new InputException(
                Reasons.InvalidOptions,
                "Causes split the gap over the whole of life. Leave out either the causes or the age to count until."
            )
            {
                Field = "until",
            };
        }

        return Causes.Decompose(first, second, gap.ByAge[0].Age);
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
                Field = side,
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
