namespace LifeGrpc.Formats;

/// <summary>The values of an XTbML table by age and duration.</summary>
internal sealed class XtbmlSelect
{
    private const int MostDurations = 200;

    // The SOA's copy of AM92 has its rows by the age reached, and nothing in it says so. In the CMI's own table this
    // rate is q[64]+1.
    private static readonly (int Row, double Rate) MisplacedInAm92 = (65, 0.013396);

    private readonly Dictionary<(int Age, int Duration), double> _rates = [];

    public int Count => _rates.Count;

    /// <summary>By row, the rate of its last duration.</summary>
    public IEnumerable<(int Age, int Duration, double Rate)> Last =>
        _rates
            .GroupBy(rate => rate.Key.Age)
            .Select(row => row.MaxBy(rate => rate.Key.Duration))
            .Select(last => (last.Key.Age, last.Key.Duration, last.Value));

    public void Add(double age, double duration, double rate)
    {
        if (
            double.IsInteger(age)
            && double.IsInteger(duration)
            && duration is >= 0 and <= MostDurations
            && !double.IsNaN(rate)
        )
        {
            _rates[((int)age, (int)duration)] = rate;
        }
    }

    /// <summary>Null if its numbers are no chances of dying.</summary>
    public SelectRates? ToRates(int power)
    {
        double scale = Math.Pow(10, power);
        if (Count == 0 || _rates.Values.Any(rate => rate < 0 || rate > scale))
        {
            return null;
        }

        int first = _rates.Keys.Min(key => key.Duration);
        IEnumerable<int> durations = Enumerable.Range(first, _rates.Keys.Max(key => key.Duration) - first + 1);
        double[] RowOf(int age) =>
            [.. durations.Select(duration => _rates.GetValueOrDefault((age, duration), double.NaN) / scale)];
        Dictionary<int, double[]> rows = _rates.Keys.Select(key => key.Age).Distinct().ToDictionary(age => age, RowOf);
        return first > 1 ? null : new(AreByAgeReached(rows) ? SelectRates.Realigned(rows) : rows);
    }

    /// <summary>In such a table nobody is newly selected at the last age, and only the later durations go on.</summary>
    private static bool AreByAgeReached(Dictionary<int, double[]> rows) =>
        rows[rows.Keys.Max()] is [double.NaN, ..]
        || (rows.GetValueOrDefault(MisplacedInAm92.Row) is [_, var second] && second == MisplacedInAm92.Rate);
}
