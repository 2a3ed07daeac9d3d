using System.Collections.Concurrent;

namespace LifeGrpc.Server;

/// <summary>Finds each table's baseline: the one that a selection picks, among those that are like it in all else.</summary>
internal sealed class Baselines
{
    private const string Field = "against";

    private readonly Selector _selector;
    private readonly bool _poolsAll;
    private readonly Func<TableId, TableId> _apart;
    private readonly ILookup<string, NamedTable> _picked;
    private readonly HashSet<string> _spoilt;
    private readonly IReadOnlyList<string> _without;
    private readonly ConcurrentDictionary<string, Lazy<NamedTable>> _pooled = [];

    public Baselines(Wire.Selection against, TableShelf shelf, IReadOnlyList<string> without)
    {
        TableId[] ids = [.. shelf.Tables.Select(named => named.Id)];
        bool MeansAll(string part, string value) =>
            value.Equals(Pool.All, StringComparison.OrdinalIgnoreCase)
            && !ids.Any(id => value.Equals(id.ValueOf(part), StringComparison.OrdinalIgnoreCase));
        string[] pooled = [.. against.Keys.Where(key => MeansAll(key.Name, key.Value)).Select(key => key.Name)];
        bool poolsPopulations = against.Populations.Any(name => MeansAll(Criterion.Population, name));

        Wire.Selection narrowed = against.Clone();
        narrowed.Keys.Clear();
        narrowed.Keys.AddRange(against.Keys.Where(key => !pooled.Contains(key.Name)));
        if (poolsPopulations)
        {
            narrowed.Populations.Clear();
        }

        string[] subjects = [.. SubjectsOf(against)];
        if (pooled.FirstOrDefault(name => ids.Length > 0 && ids.All(id => id.ValueOf(name) is null)) is { } absent)
        {
            throw Failure.Invalid(Reasons.InvalidOptions, Field, $"The tables have no key '{absent}'.");
        }

        _selector = new(narrowed, Field);
        _poolsAll = pooled.Length > 0 || poolsPopulations;
        _without = without;
        Func<TableId, TableId> apart = Peers.ApartFrom(subjects, ids);
        string[] holding = [.. Peers.Holding(subjects, ids)];
        _apart = id => apart(id).Without(holding);
        bool IsPicked(TableId id) =>
            _selector.Selects(id) && !pooled.Any(name => Strata.IsTotal(id.ValueOf(name) ?? ""));
        _picked = shelf.Tables.Where(named => IsPicked(named.Id)).ToLookup(named => _apart(named.Id).Name());
        _spoilt = [.. shelf.Rejected.Where(IsPicked).Select(id => _apart(id).Name())];
    }

    public static IReadOnlySet<string> SubjectsOf(Wire.Selection? against) => new Selector(against, Field).Subjects;

    public IEnumerable<Notice> Explain() => _selector.Explain();

    /// <summary>Whether a table is a baseline, or a year of one, and so is compared with nothing.</summary>
    public bool Holds(TableId id) => !_poolsAll && _selector.Selects(id);

    /// <summary>Safe across threads.</summary>
    /// <exception cref="InputException">There is none, or some of it was rejected.</exception>
    public NamedTable Of(TableId id)
    {
        string name = _apart(id).Name();
        if (_spoilt.Contains(name))
        {
            throw new InputException(
                Reasons.TooFewTables,
                "The baseline of this table was rejected, or a part of it was."
            );
        }

        if (!_picked.Contains(name))
        {
            throw new InputException(
                Reasons.TooFewTables,
                "No baseline is like this table in its sex, years and other keys."
            );
        }

        return _pooled.GetOrAdd(name, _ => new(() => Pool.Of([.. _picked[name]], _without))).Value;
    }
}

/// <summary>All the tables of a call, and the names of those that were rejected.</summary>
internal sealed class TableShelf
{
    public List<NamedTable> Tables { get; } = [];

    public List<TableId> Rejected { get; } = [];
}
