using System.Collections;

namespace LifeGrpc.Engine;

/// <summary>The regimes of each sex, each set made on first use, as most calls need only one.</summary>
internal sealed class RegimeSets(int count, Func<int, Regime[]> make) : IReadOnlyList<Regime[]>
{
    private readonly Lazy<Regime[]>[] _sets =
    [
        .. Enumerable.Range(0, count).Select(index => new Lazy<Regime[]>(() => make(index))),
    ];

    public int Count => _sets.Length;

    public Regime[] this[int index] => _sets[index].Value;

    public IEnumerator<Regime[]> GetEnumerator() => _sets.Select(set => set.Value).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
