using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LifeGrpc.Engine;

/// <summary>
/// Factors the small moment matrices of least squares in place. These are solved thousands of times for one result
/// and are often singular, where a general library would allocate and throw.
/// </summary>
internal static class Cholesky
{
    // What is left of a variance after rounding is not information.
    private const double LeastShareLeft = 1e-13;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double scale, ReadOnlySpan<double> values, Span<double> sums)
    {
        ReadOnlySpan<Vector128<double>> pairs = MemoryMarshal.Cast<double, Vector128<double>>(values);
        Span<Vector128<double>> pairSums = MemoryMarshal.Cast<double, Vector128<double>>(sums)[..pairs.Length];
        for (int i = 0; i < pairs.Length; i++)
        {
            pairSums[i] += scale * pairs[i];
        }

        if (values.Length % 2 == 1)
        {
            sums[^1] += scale * values[^1];
        }
    }

    /// <summary>
    /// Overwrites the lower triangle with L. A variable that earlier ones explain gets a zero column.
    /// </summary>
    public static void Factor(Span<double> matrix, int size)
    {
        // By columns, since the sums of one column do not wait for each other.
        for (int j = 0; j < size; j++)
        {
            ReadOnlySpan<double> known = matrix.Slice(j * size, j);
            double variance = matrix[j * size + j];
            double left = variance - Dot(known, known);
            double pivot = left > LeastShareLeft * variance ? Math.Sqrt(left) : 0;
            matrix[j * size + j] = pivot;
            for (int i = j + 1; i < size; i += 2)
            {
                // A last row without a pair is its own.
                Span<double> row = matrix.Slice(i * size, j + 1);
                Span<double> next = matrix.Slice(Math.Min(i + 1, size - 1) * size, j + 1);
                (double ofRow, double ofNext) = Dots(known, row, next);
                double rest = row[j] - ofRow;
                double restOfNext = next[j] - ofNext;
                row[j] = pivot > 0 ? rest / pivot : 0;
                next[j] = pivot > 0 ? restOfNext / pivot : 0;
            }
        }
    }

    /// <summary>The last so many rows and columns of a matrix's inverse.</summary>
    public static double[] EndOfInverse(ReadOnlySpan<double> matrix, int size, int count)
    {
        double[] factor = [.. matrix];
        Factor(factor, size);
        ReadOnlySpan<double> end = factor.AsSpan((size - count) * (size + 1));
        double[] inverse = new double[count * count];
        for (int i = 0; i < count; i++)
        {
            Span<double> row = inverse.AsSpan(i * count, count);
            row[i] = 1;
            Forward(end, size, row);
            Backward(end, size, row);
        }

        return inverse;
    }

    /// <summary>Replaces v with L⁻¹v, for as many variables as v has.</summary>
    public static void Forward(ReadOnlySpan<double> factor, int size, Span<double> vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            double rest = vector[i] - Dot(factor.Slice(i * size, i), vector);

            vector[i] = factor[i * size + i] > 0 ? rest / factor[i * size + i] : 0;
        }
    }

    /// <summary>
    /// The coefficients of the last variable regressed on the others. Its residual root sum of squares is the last
    /// pivot.
    /// </summary>
    public static double[] Regress(ReadOnlySpan<double> factor, int size)
    {
        double[] terms = factor.Slice((size - 1) * size, size - 1).ToArray();
        for (int i = size - 2; i >= 0; i--)
        {
            for (int k = i + 1; k < size - 1; k++)
            {
                terms[i] -= factor[k * size + i] * terms[k];
            }

            terms[i] = factor[i * size + i] > 0 ? terms[i] / factor[i * size + i] : 0;
        }

        return terms;
    }

    /// <summary>Solves with the factor's transpose, in place, for as many variables as the vector has.</summary>
    public static void Backward(ReadOnlySpan<double> factor, int size, Span<double> vector)
    {
        for (int i = vector.Length - 1; i >= 0; i--)
        {
            double solved = factor[i * size + i] > 0 ? vector[i] / factor[i * size + i] : 0;
            vector[i] = solved;
            ReadOnlySpan<double> row = factor.Slice(i * size, i);
            for (int k = 0; k < row.Length; k++)
            {
                vector[k] -= row[k] * solved;
            }
        }
    }

    /// <summary>Summed in an order that no processor changes, so that replicas agree to the bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        second = second[..first.Length];
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    /// <summary>Two of <see cref="Dot"/> side by side, which takes little longer than one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double, double) Dots(
        ReadOnlySpan<double> shared,
        ReadOnlySpan<double> one,
        ReadOnlySpan<double> other
    )
    {
        one = one[..shared.Length];
        other = other[..shared.Length];
        double ofOne = 0;
        double ofOther = 0;
        for (int i = 0; i < shared.Length; i++)
        {
            ofOne += one[i] * shared[i];
            ofOther += other[i] * shared[i];
        }

        return (ofOne, ofOther);
    }
}
