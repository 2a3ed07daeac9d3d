namespace LifeGrpc.Engine;

/// <summary>The functions of age that a curve of log hazards is made of: age 0 alone, then cubic B-splines.</summary>
internal static class AgeSplines
{
    public const int OpenAge = 110;
    public const int Ages = OpenAge + 1;

    private const int Order = 4;

    // Close together up to age 28, where childhood's fall turns into the accident hump.
    private static readonly double[] Knots =
    [
        1,
        1,
        1,
        1,
        2.5,
        5,
        8,
        11,
        13,
        15,
        17,
        19,
        21,
        24,
        28,
        35,
        42,
        50,
        58,
        66,
        74,
        82,
        90,
        100,
        110.5,
        110.5,
        110.5,
        110.5,
    ];

    // At each age only four functions are not zero: these, from the first.
    private static readonly (int First, double[] Values)[] Rows = [.. Enumerable.Range(0, Ages).Select(RowAt)];

    public static int Size => Knots.Length - Order + 1;

    /// <summary>The functions that are not zero somewhere from one age up to, but not at, another.</summary>
    public static (int First, int End) Span(int from, int to) => (Rows[from].First, Rows[to - 1].First + Order);

    public static double At(int age, ReadOnlySpan<double> weights)
    {
        (int first, double[] values) = Rows[age];
        return values[0] * weights[first]
            + values[1] * weights[first + 1]
            + values[2] * weights[first + 2]
            + values[3] * weights[first + 3];
    }

    /// <summary>Carries a derivative by one age's log hazard over to the weights.</summary>
    public static void Add(int age, double derivative, Span<double> gradient)
    {
        (int first, double[] values) = Rows[age];
        for (int i = 0; i < Order; i++)
        {
            gradient[first + i] += derivative * values[i];
        }
    }

    private static (int, double[]) RowAt(int age)
    {
        if (age == 0)
        {
            return (0, [1, 0, 0, 0]);
        }

        int first = Array.FindLastIndex(Knots, knot => knot <= age) - Order + 1;
        return (first + 1, [.. Enumerable.Range(first, Order).Select(i => CoxDeBoor(i, Order, age))]);
    }

    private static double CoxDeBoor(int i, int order, double age)
    {
        if (order == 1)
        {
            return Knots[i] <= age && age < Knots[i + 1] ? 1 : 0;
        }

        double Rise(int start) =>
            Knots[start + order - 1] > Knots[start]
                ? (age - Knots[start]) / (Knots[start + order - 1] - Knots[start])
                : 0;
        return Rise(i) * CoxDeBoor(i, order - 1, age) + (1 - Rise(i + 1)) * CoxDeBoor(i + 1, order - 1, age);
    }
}
