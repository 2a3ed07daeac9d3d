namespace LifeGrpc.Engine;

/// <summary>The ages of the people for whom a standardised rate holds.</summary>
public sealed class StandardPopulation
{
    private readonly double[] _ages;
    private readonly double[] _people;

    /// <summary>Makes one of any size.</summary>
    /// <param name="ages">The start of each group. The last is open.</param>
    /// <param name="people">How many are in each.</param>
    /// <exception cref="InputException">The ages do not rise, or a number is missing or negative.</exception>
    public StandardPopulation(IReadOnlyList<double> ages, IReadOnlyList<double> people)
    {
        _ages = [.. ages];
        _people = [.. people];
        ColumnRules.Validate(new() { Ages = _ages, Exposures = _people });
        ColumnRules.RequireComplete(_ages, _people, "the standard population");
    }

    /// <summary>The European Standard Population of 2013, by Eurostat.</summary>
    public static StandardPopulation European2013 { get; } =
        new(
            [0, 1, .. Fives(5, 95)],
            [
                1000,
                4000,
                5500,
                5500,
                5500,
                6000,
                6000,
                6500,
                7000,
                7000,
                7000,
                7000,
                6500,
                6000,
                5500,
                5000,
                4000,
                2500,
                1500,
                800,
                200,
            ]
        );

    /// <summary>The World Health Organization's standard for 2000 to 2025 (Ahmad and others 2001).</summary>
    public static StandardPopulation World { get; } =
        new(
            [.. Fives(0, 100)],
            [
                8860,
                8690,
                8600,
                8470,
                8220,
                7930,
                7610,
                7150,
                6590,
                6040,
                5370,
                4550,
                3720,
                2960,
                2210,
                1520,
                910,
                440,
                150,
                40,
                5,
            ]
        );

    internal ReadOnlySpan<double> Ages => _ages;

    internal ReadOnlySpan<double> People => _people;

    private static IEnumerable<double> Fives(int first, int last) =>
        Enumerable.Range(first / 5, (last - first) / 5 + 1).Select(i => 5.0 * i);
}
