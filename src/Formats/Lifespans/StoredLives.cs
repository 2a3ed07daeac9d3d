using System.Collections;

namespace LifeGrpc.Formats;

/// <summary>Lives, kept column by column. A column in which all are alike takes no memory.</summary>
/// <param name="hasVisits">Whether a death is known only to follow the last visit that found it alive.</param>
internal sealed class StoredLives(bool hasVisits) : IReadOnlyList<Lifespan>
{
    private readonly Column<double> _entries = new();
    private readonly Column<double> _ends = new();
    private readonly Column<double> _visits = new();
    private readonly Column<double> _births = new();
    private readonly Column<double> _weights = new();
    private readonly Column<double> _amounts = new();
    private readonly Column<int> _lines = new();
    private readonly List<Ending> _endings = [];
    private Column<string?> _codes = new();

    public int Count => _endings.Count;

    /// <summary>Once they are settled.</summary>
    public Lifespan this[int index]
    {
        get
        {
            Ending ending = _endings[index];
            var life = new Lifespan(_ends[index], ending != Ending.Ended, _entries[index])
            {
                Weight = ending == Ending.Undated ? 0 : _weights[index],
                Amount = _amounts[index],
            };
            return hasVisits ? Visited(life, _visits[index].OrNull()) : life;
        }
    }

    public long LineOf(int index) => _lines[index];

    public double BornAt(int index) => _births[index];

    public void Add(in LifeTimes times, double weight, double amount, string? code, long line)
    {
        if (weight == 0)
        {
            return;
        }

        _entries.Add(times.Entry);
        _ends.Add(times.End);
        _visits.Add(times.AliveAt);
        _births.Add(times.Born);
        _weights.Add(weight);
        _amounts.Add(amount);
        _lines.Add((int)Math.Min(line, int.MaxValue));
        _codes.Add(code);
        _endings.Add(times.Ending);
    }

    /// <summary>Decides each life's fate by its event. Gives the fault of the first event that is not known.</summary>
    /// <param name="events">All of the sheet's.</param>
    /// <param name="leaveOut">Is told the weight and line of each life that died, nobody knows when.</param>
    public FileFault? Settle(EventCodes events, Action<double, long> leaveOut)
    {
        for (int i = 0; i < Count; i++)
        {
            bool? died = _codes[i] is { } code ? events.IsDeath(code) : _endings[i] == Ending.Ended;
            if (died is null)
            {
                return events.Unknown(_codes[i]!, _lines[i]);
            }

            _endings[i] = _endings[i] switch
            {
                Ending.Ended or Ending.LastSeen when died.Value => Ending.Ended,
                Ending.Open when died.Value => Ending.Undated,
                Ending.Undated => Ending.Undated,
                _ => Ending.Censored,
            };
            if (_endings[i] == Ending.Undated)
            {
                leaveOut(_weights[i], _lines[i]);
            }
        }

        _codes = new();
        return null;
    }

    public IEnumerator<Lifespan> GetEnumerator() => Enumerable.Range(0, Count).Select(i => this[i]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>As in R, a death that no visit came before fell at any time since its entry.</summary>
    private static Lifespan Visited(Lifespan life, double? aliveAt) =>
        life.Censored ? life with { Age = aliveAt ?? life.Age } : life with { AliveAt = aliveAt ?? life.Entry };

    private sealed class Column<T>
    {
        private List<T>? _values;
        private T _first = default!;
        private int _count;

        public T this[int index] => _values is null ? _first : _values[index];

        public void Add(T value)
        {
            if (_count++ == 0)
            {
                _first = value;
            }

            if (_values is null && !EqualityComparer<T>.Default.Equals(value, _first))
            {
                _values = [.. Enumerable.Repeat(_first, _count - 1)];
            }

            _values?.Add(value);
        }
    }
}
