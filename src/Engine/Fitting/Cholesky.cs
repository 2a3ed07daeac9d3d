namespace LifeGrpc.Engine;

/// <summary>
/// Factors the small moment matrices of least squares in place. These are solved thousands of times for one result
/// and are often singular, where a general library would allocate and throw.
/// </summary>
internal static class Cholesky
{
    // What is left of a variance after rounding is not information.
    private const double LeastShareLeft = 1e-13;

    /// <summary>
    /// Overwrites the lower triangle with L. A variable that earlier ones explain gets a zero column.
    /// </summary>
    public static void Factor(Span<double> matrix, int size)
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double original = matrix[i * size + j];
                double rest = original - Dot(matrix.Slice(i * size, j), matrix.Slice(j * size, j));

                if (i == j)
                {
                    matrix[i * size + i] = rest > LeastShareLeft * original ? Math.Sqrt(rest) : 0;
                    continue;
                }

                double pivot = matrix[j * size + j];
                matrix[i * size + j] = pivot > 0 ? rest / pivot : 0;
            }
        }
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

    /// <summary>Solves with the factor's transpose, in place.</summary>
    public static void Backward(ReadOnlySpan<double> factor, int size, Span<double> vector)
    {
        for (int i = size - 1; i >= 0; i--)
        {
            vector[i] = factor[i * size + i] > 0 ? vector[i] / factor[i * size + i] : 0;
            for (int k = 0; k < i; k++)
            {
                vector[k] -= factor[i * size + k] * vector[i];
            }
        }
    }

    /// <summary>Summed in an order that no processor changes, so that replicas agree to the bit.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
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
}
