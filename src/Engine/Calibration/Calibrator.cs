namespace LifeGrpc.Engine;

/// <summary>Derives the reference moments from single-year tables of ages 0 to 110+.</summary>
internal static class Calibrator
{
    // As many as fit in a megabyte.
    private const int Strata = 32;

    // The strata need only be alike within, so the clustering is not run until it settles.
    private const int Rounds = 25;

    // These keep the logs finite where nobody survives a group, or nobody dies in it.
    private const double AddedSurvivors = 0.1;
    private const double AddedHazard = 1e-4;
    private static readonly int[] GroupAges = [0, 1, 5, 15, 40, 60, 80];

    public static ReferenceMoments Derive(IReadOnlyList<LifeTable> tables)
    {
        double[][] curves = [.. tables.Select(AtKnots)];
        double[][] values =
        [
            .. curves.Zip(tables, (s, table) =>
                (double[])[.. s.Zip(s[1..], (from, to) => from - to), s[^1] * table.Expectancies[^1]]
            ),
        ];
        int[] strata = Cluster([.. tables.Select(LogHazards)]);
        return new(
            [
                .. values
                    .Index()
                    .GroupBy(table => strata[table.Index], table => table.Item)
                    .OrderBy(group => group.Key)
                    .Select(group => Summarise([.. group])),
            ],
            [
                .. Enumerable
                    .Range(0, ReferenceMoments.Size)
                    .Select(j => new Interval(curves.Min(s => s[j]), curves.Max(s => s[j]))),
            ]
        );
    }

    private static double[] AtKnots(LifeTable table)
    {
        double[] s = [.. table.Curve.Survivors.Select(l => l / table.Survivors[0])];
        double knot = ReferenceMoments.Knots[1];
        double firstYear = table.CompleteRows[0].PersonYears / table.Survivors[0];
        return [1, Math.Clamp(2 * firstYear - knot - (1 - knot) * s[1], s[1], 1), .. s[1..]];
    }

    private static double[] LogHazards(LifeTable table) =>
        [
            .. GroupAges.Zip(GroupAges[1..], (from, to) =>
                Math.Log(
                    Math.Log((table.Survivors[from] + AddedSurvivors) / (table.Survivors[to] + AddedSurvivors))
                        + AddedHazard
                )
            ),
        ];

    /// <summary>
    /// Lloyd's k-means, started from evenly spaced levels of mortality so that it always gives the same strata.
    /// </summary>
    private static int[] Cluster(double[][] points)
    {
        double[][] byLevel = [.. points.OrderBy(point => point.Sum())];
        double[][] centres =
        [
            .. Enumerable.Range(0, Strata).Select(k => byLevel[(2 * k + 1) * points.Length / (2 * Strata)]),
        ];
        int[] labels = [];
        for (int round = 0; round < Rounds; round++)
        {
            labels = Array.ConvertAll(points, point => Nearest(centres, point));
            foreach (
                IGrouping<int, double[]> group in points
                    .Index()
                    .GroupBy(point => labels[point.Index], point => point.Item)
            )
            {
                centres[group.Key] = Mean([.. group]);
            }
        }

        return labels;
    }

    private static int Nearest(double[][] centres, double[] point)
    {
        int best = 0;
        double least = double.MaxValue;
        for (int k = 0; k < centres.Length; k++)
        {
            double distance = MathNet.Numerics.Distance.SSD(centres[k], point);
            if (distance < least)
            {
                best = k;
                least = distance;
            }
        }

        return best;
    }

    private static double[] Mean(double[][] rows) =>
        [.. Enumerable.Range(0, rows[0].Length).Select(j => rows.Average(row => row[j]))];

    private static MortalityLevel Summarise(double[][] tables)
    {
        double[] mean = Mean(tables);
        double[] covariance = new double[mean.Length * (mean.Length + 1) / 2];
        foreach (double[] values in tables)
        {
            for (int p = 0, cell = 0; p < mean.Length; p++)
            {
                for (int q = 0; q <= p; q++, cell++)
                {
                    covariance[cell] += (values[p] - mean[p]) * (values[q] - mean[q]) / tables.Length;
                }
            }
        }

        return new(tables.Length, mean, covariance);
    }
}
