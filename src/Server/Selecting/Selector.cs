namespace LifeGrpc.Server;

/// <summary>Tests tables against a selection, on any thread, and can then say why a part of it found nothing.</summary>
internal sealed class Selector
{
    private readonly Criterion[] _criteria;
    private readonly CriterionRecord[] _records;
    private readonly Lock _turn = new();
    private bool _hasSeen;
    private bool _hasSelected;

    public Selector(Wire.Selection? selection, string field)
    {
        _criteria = Criterion.Of(selection, field);
        _records = Array.ConvertAll(_criteria, criterion => new CriterionRecord(criterion));
    }

    public IReadOnlySet<string> Subjects =>
        _criteria.Select(criterion => criterion.Subject).ToHashSet(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether there will be nothing to explain.</summary>
    public bool HasFoundAll
    {
        get
        {
            lock (_turn)
            {
                return _hasSelected && Array.TrueForAll(_records, record => record.HasFoundAll);
            }
        }
    }

    /// <summary>Whether a table would be selected but for its years. It does not count as seen.</summary>
    public bool SelectsSomeYear(TableId id) =>
        Array.TrueForAll(_criteria, criterion =>
            criterion is { Subject: Criterion.Year, IsKey: false } || criterion.IsMetBy(id)
        );

    public bool Selects(TableId id)
    {
        if (_criteria.Length == 0)
        {
            return true;
        }

        bool[] met = Array.ConvertAll(_criteria, criterion => criterion.IsMetBy(id));
        int unmet = met.AsSpan().Count(false);
        lock (_turn)
        {
            _hasSeen = true;
            _hasSelected |= unmet == 0;
            for (int i = 0; i < _records.Length; i++)
            {
                _records[i].Add(id, meetsOthers: unmet == (met[i] ? 0 : 1));
            }
        }

        return unmet == 0;
    }

    /// <summary>Whether any table of a population could be selected.</summary>
    public bool SelectsPopulation(string name) =>
        _criteria
            .Where(criterion => criterion is { Subject: Criterion.Population, IsKey: false })
            .All(criterion => criterion.IsMetBy(new() { Population = name }));

    /// <summary>Once all tables were seen: a notice for each criterion that wanted something that is not there.</summary>
    public IEnumerable<Notice> Explain()
    {
        if (!_hasSeen)
        {
            return [];
        }

        IEnumerable<Notice> absent = _records.Select(record => record.ExplainAbsent()).OfType<Notice>();
        if (_hasSelected || !Array.TrueForAll(_records, record => record.WasMet))
        {
            return absent;
        }

        // The later criteria narrow the earlier, so the last that stands alone in the way is the likeliest slip.
        CriterionRecord clash = Array.FindLast(_records, record => record.HasNearMisses) ?? _records[^1];
        return absent.Append(clash.ExplainClash());
    }
}
