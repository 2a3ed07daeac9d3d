using MathNet.Numerics.LinearAlgebra;
using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Studies;

/// <summary>Derives the model's regimes from reference curves, by k-means.</summary>
internal static class PriorFitter
{
    private const int Regimes = 16;

    // A regime's covariance is its own in part and that within all regimes in part, with a little of the whole.
    private const double OwnShare = 0.7;
    private const double WholeShare = 0.02;

    // Countries differ by about so many years in when they reach a level of mortality.
    private const double YearsAhead = 8;

    private static readonly int[] TellingAges = [0, 3, 10, 20, 30, 40, 50, 60, 70, 80];

    /// <summary>The regimes of each sex.</summary>
    public static Regime[][] Derive(Reference[] tables) =>
        Array.ConvertAll(MortalityPrior.Sexes, sex => RegimesOf([.. tables.Where(table => table.Sex == sex)]));

    public static Gaussian Overall(Reference[] tables) => NormalOf(Mean(tables), Covariance(tables));

    private static Regime[] RegimesOf(Reference[] tables)
    {
        Reference[][] clusters = Cluster(tables);
        Matrix<double> whole = Covariance(tables);
        Matrix<double> within = clusters
            .Select(cluster => Covariance(cluster) * cluster.Length / tables.Length)
            .Aggregate((sum, part) => sum + part);
        return
        [
            .. clusters.Select(cluster =>
                RegimeOf(
                    (double)cluster.Length / tables.Length,
                    Mean(cluster),
                    OwnShare * Covariance(cluster) + (1 - OwnShare) * within + WholeShare * whole
                )
            ),
        ];
    }

    private static Regime RegimeOf(double share, Vector<double> mean, Matrix<double> covariance)
    {
        double yearVariance = covariance[Size, Size] + YearsAhead * YearsAhead;
        Vector<double> withYear = covariance.Column(Size);
        Matrix<double> dated = covariance - withYear.OuterProduct(withYear) / yearVariance;
        return new(
            share,
            mean[Size],
            yearVariance,
            NormalOf(mean, covariance),
            NormalOf(mean, dated),
            (withYear / yearVariance).SubVector(0, Size).ToArray()
        );
    }

    private static Gaussian NormalOf(Vector<double> mean, Matrix<double> covariance)
    {
        Matrix<double> precision = (
            covariance.SubMatrix(0, Size, 0, Size) + 1e-5 * Matrix<double>.Build.DenseIdentity(Size)
        ).Inverse();
        return new(
            precision.Cholesky().DeterminantLn / 2,
            mean.SubVector(0, Size).ToArray(),
            precision.ToRowMajorArray()
        );
    }

    /// <summary>A row for each table: its weights, and then its year.</summary>
    private static Matrix<double> Rows(Reference[] tables) =>
        Matrix<double>.Build.DenseOfRowArrays(tables.Select(table => (double[])[.. table.Weights, table.Year]));

    private static Vector<double> Mean(Reference[] tables) => Rows(tables).ColumnSums() / tables.Length;

    private static Matrix<double> Covariance(Reference[] tables)
    {
        Vector<double> mean = Mean(tables);
        Matrix<double> centred = Rows(tables).MapIndexed((_, column, value) => value - mean[column]);
        return centred.TransposeThisAndMultiply(centred) / tables.Length;
    }

    private static Reference[][] Cluster(Reference[] tables)
    {
        double[][] points = [.. tables.Select(table => TellingAges.Select(age => At(age, table.Weights)).ToArray())];

        // Starting from equal groups by level leaves nothing to chance.
        int[] clusters = new int[tables.Length];
        foreach ((int rank, int table) in Enumerable.Range(0, tables.Length).OrderBy(i => points[i].Sum()).Index())
        {
            clusters[table] = rank * Regimes / tables.Length;
        }

        for (int round = 0; round < 40; round++)
        {
            double[][] centres =
            [
                .. points
                    .Zip(clusters)
                    .GroupBy(pair => pair.Second, pair => pair.First)
                    .OrderBy(group => group.Key)
                    .Select(group => TellingAges.Select((_, i) => group.Average(point => point[i])).ToArray()),
            ];
            clusters =
            [
                .. points.Select(point =>
                    Enumerable.Range(0, centres.Length).MinBy(i => MathNet.Numerics.Distance.SSD(point, centres[i]))
                ),
            ];
        }

        return
        [
            .. tables
                .Zip(clusters)
                .GroupBy(pair => pair.Second, pair => pair.First)
                .OrderBy(group => group.Key)
                .Select(group => group.ToArray()),
        ];
    }
}
