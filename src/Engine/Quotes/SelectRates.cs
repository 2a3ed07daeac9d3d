namespace LifeGrpc.Engine;

/// <summary>The select part of an insurer's table: the chances of dying in the first years after underwriting.</summary>
public sealed class SelectRates
{
    private readonly Dictionary<int, double[]> _rows;

    /// <summary>Takes a row for each age at selection: q[x], q[x]+1 and so on, with NaN for a gap.</summary>
    /// <exception cref="InputException">There are no rates, or one is not a probability.</exception>
    public SelectRates(IReadOnlyDictionary<int, double[]> byAgeAtSelection)
    {
        ArgumentNullException.ThrowIfNull(byAgeAtSelection);
        _rows = byAgeAtSelection.ToDictionary(row => row.Key, row => row.Value.ToArray());
        Years = _rows.Values.Select(row => row.Length).DefaultIfEmpty().Max();
        if (Years == 0 || _rows.Values.Any(row => row.Any(q => q is < 0 or > 1)))
        {
            throw InputException.Of(Reasons.ValueOutOfRange, $"Select rates are chances of dying, from 0 to 1.");
        }
    }

    /// <summary>The select period, after which the ultimate rates apply.</summary>
    public int Years { get; }

    /// <summary>Rows that run q[x], q[x-1]+1 and so on, as rows by the age at selection.</summary>
    internal static Dictionary<int, double[]> Realigned(IReadOnlyDictionary<int, double[]> byAgeReached)
    {
        double Later(int age, int years) =>
            byAgeReached.TryGetValue(age + years, out double[]? row) ? row[years] : double.NaN;
        return byAgeReached.ToDictionary(
            row => row.Key,
            row => row.Value.Select((_, years) => Later(row.Key, years)).ToArray()
        );
    }

    /// <summary>NaN where the table has no rate.</summary>
    internal double At(int selectedAt, int yearsSince) =>
        _rows.TryGetValue(selectedAt, out double[]? row) && yearsSince < row.Length ? row[yearsSince] : double.NaN;
}
