using System.Runtime.CompilerServices;

namespace LifeGrpc.Engine;

/// <summary>
/// The functions of age that a curve of log hazards is made of: age 0 alone, then cubic B-splines. A curve of the older
/// ages alone has weights for only the last of them.
/// </summary>
internal static class AgeSplines
{
    public const int OpenAge = 110;
    public const int Ages = OpenAge + 1;

    /// <summary>One for age 0, and as many as there are knots less the order.</summary>
    public const int Size = 25;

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
    private static readonly Row[] Rows = [.. Enumerable.Range(0, Ages).Select(RowAt)];

    /// <summary>How many weights a curve needs for the ages from one on.</summary>
    public static int SizeFrom(int age) => Size - Rows[age].First;

    /// <summary>Of so many weights, those that matter from one age up to, but not at, another.</summary>
    public static (int First, int End) Span(int from, int to, int weights) =>
        (weights - SizeFrom(from), weights - SizeFrom(to - 1) + Order);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(int age, ReadOnlySpan<double> weights)
    {
        ref readonly Row row = ref Rows[age];
        ReadOnlySpan<double> four = weights.Slice(row.First + weights.Length - Size, Order);
        return row.A * four[0] + row.B * four[1] + row.C * four[2] + row.D * four[3];
    }

    /// <summary>Carries a derivative by one age's log hazard over to the weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(int age, double derivative, Span<double> gradient)
    {
        ref readonly Row row = ref Rows[age];
        Span<double> four = gradient.Slice(row.First + gradient.Length - Size, Order);
        four[0] += derivative * row.A;
        four[1] += derivative * row.B;
        four[2] += derivative * row.C;
        four[3] += derivative * row.D;
    }

    /// <summary>What <see cref="Add"/> adds to the four weights of an age.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double, double, double, double) Slopes(int age, double derivative)
    {
        ref readonly Row row = ref Rows[age];
        return (derivative * row.A, derivative * row.B, derivative * row.C, derivative * row.D);
    }

    /// <summary><see cref="Add"/> for each age from one up to, but not at, another.</summary>
    public static void AddEach(int from, int to, ReadOnlySpan<double> derivatives, Span<double> gradient)
    {
        ReadOnlySpan<Row> rows = Rows.AsSpan(..to);
        int age = from;
        while (age < rows.Length)
        {
            // The ages between two knots share their weights, and are summed before memory is touched.
            int first = rows[age].First;
            (double a, double b, double c, double d) = (0, 0, 0, 0);
            for (; age < rows.Length && rows[age].First == first; age++)
            {
                ref readonly Row row = ref rows[age];
                double derivative = derivatives[age];
                a += derivative * row.A;
                b += derivative * row.B;
                c += derivative * row.C;
                d += derivative * row.D;
            }

            Span<double> four = gradient.Slice(first + gradient.Length - Size, Order);
            four[0] += a;
            four[1] += b;
            four[2] += c;
            four[3] += d;
        }
    }

    /// <summary>As <see cref="Add"/>, and on through a triangular matrix with a row for each weight.</summary>
    public static void AddThrough(int age, double derivative, ReadOnlySpan<double> matrix, Span<double> sum)
    {
        (int first, double a, double b, double c, double d) = Rows[age];
        int size = sum.Length;
        first -= Size - size;
        Span<double> rest = sum[first..];
        ReadOnlySpan<double> ofA = matrix.Slice(first * size + first, rest.Length);
        ReadOnlySpan<double> ofB = matrix.Slice((first + 1) * size + first, rest.Length);
        ReadOnlySpan<double> ofC = matrix.Slice((first + 2) * size + first, rest.Length);
        ReadOnlySpan<double> ofD = matrix.Slice((first + 3) * size + first, rest.Length);
        for (int i = 0; i < rest.Length; i++)
        {
            rest[i] += derivative * (a * ofA[i] + b * ofB[i] + c * ofC[i] + d * ofD[i]);
        }
    }

    private static Row RowAt(int age)
    {
        if (age == 0)
        {
            return new(0, 1, 0, 0, 0);
        }

        int first = Array.FindLastIndex(Knots, knot => knot <= age) - Order + 1;
        double Value(int next) => CoxDeBoor(first + next, Order, age);
        return new(first + 1, Value(0), Value(1), Value(2), Value(3));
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

    private readonly record struct Row(int First, double A, double B, double C, double D);
}
