namespace LifeGrpc.Server;

/// <summary>Finds the two tables of one comparison among those that are read.</summary>
/// <param name="first">Picks the table to start from.</param>
/// <param name="second">Picks the table to arrive at.</param>
/// <param name="path">What comes before "first" and "second" in the name of a field.</param>
/// <param name="without">The causes that are removed from the tables.</param>
internal sealed class ComparedPair(
    Wire.Selection? first,
    Wire.Selection? second,
    string path,
    IReadOnlyList<string> without
)
{
    private readonly Selector _firsts = new(first, $"{path}first");
    private readonly Selector _seconds = new(second, $"{path}second");
    private readonly bool _isFirstDescribed = first is not null;
    private readonly bool _isSecondDescribed = second is not null;
    private readonly List<NamedTable> _first = [];
    private readonly List<NamedTable> _second = [];

    public IEnumerable<string> Subjects => _firsts.Subjects.Concat(_seconds.Subjects);

    /// <summary>The refusal that is due once two tables have fitted one side.</summary>
    public InputException? Ambiguity { get; private set; }

    public IEnumerable<Notice> Explain() => _firsts.Explain().Concat(_seconds.Explain());

    public void Offer(NamedTable table)
    {
        bool fitsFirst = _firsts.Selects(table.Id);
        bool fitsSecond = _seconds.Selects(table.Id);
        if (fitsFirst && (!fitsSecond || FirstTakesShared()))
        {
            Take(_first, table, "first", _firsts);
        }
        else if (fitsSecond)
        {
            Take(_second, table, "second", _seconds);
        }
    }

    /// <exception cref="InputException">A side has no table, or more than one.</exception>
    public (NamedTable First, NamedTable Second) Tables(IEnumerable<TableId> rejected)
    {
        if (Ambiguity is not null)
        {
            throw Ambiguity;
        }

        if (_first.Count == 0 || _second.Count == 0)
        {
            string side = _first.Count == 0 ? "first" : "second";
            string message =
                $"A comparison needs two tables, and the {side} was not found. Select only years and groups that both sides have.";
            throw new InputException(Reasons.TooFewTables, message) { Field = side };
        }

        NamedTable Pooled(List<NamedTable> side, Selector selector) =>
            PoolsYears(selector) && rejected.Any(id => DifferInYears(id, side[0].Id) && selector.Selects(id))
                ? throw new InputException(Reasons.TooFewTables, "One of the years to pool was rejected.")
                : Pool.Of(side, without);
        return (Pooled(_first, _firsts), Pooled(_second, _seconds));
    }

    private static bool PoolsYears(Selector selector) => selector.Subjects.Contains(Criterion.Year);

    private static bool DifferInYears(TableId one, TableId other) =>
        one.Years != other.Years && (one with { Years = null }).Name() == (other with { Years = null }).Name();

    private void Take(List<NamedTable> side, NamedTable table, string name, Selector selector)
    {
        if (
            side is not [var holder, ..]
            || (PoolsYears(selector) && table.Table.IsCounted && DifferInYears(holder.Id, table.Id))
        )
        {
            side.Add(table);
            return;
        }

        Ambiguity ??= Clash(holder, table, name);
    }

    private static InputException Clash(NamedTable holder, NamedTable table, string side)
    {
        return new InputException(
            Reasons.TooManyTables,
            $"Both {Name(holder.Id)} and {Name(table.Id)} could be the {side} table. Select exactly two, or describe each."
        )
        {
            Field = side,
            Remedies = [new(side, "KEY=VALUE")],
        };
    }

    private bool FirstTakesShared()
    {
        // A side that is not described takes what the other leaves.
        return _isFirstDescribed == _isSecondDescribed ? _first.Count == 0 : _isFirstDescribed;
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
