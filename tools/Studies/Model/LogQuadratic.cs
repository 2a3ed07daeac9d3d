using MathNet.Numerics.LinearAlgebra;
using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Studies;

/// <summary>Wilmoth and others' model (2012), log m = a + bh + ch² + vk with h = log 5q0, refitted by single years.</summary>
internal sealed class LogQuadratic
{
    private readonly Matrix<double> _terms;
    private readonly Vector<double> _shape;
    private readonly Sex _sex;

    public LogQuadratic(Reference[] tables)
    {
        _sex = tables[0].Sex;
        Matrix<double> powers = Matrix<double>.Build.DenseOfRowArrays(
            tables.Select(table => Powers(1 - table.Table.Survivors[5] / table.Table.Survivors[0]))
        );
        Matrix<double> logs = Matrix<double>.Build.Dense(tables.Length, Ages, (table, age) =>
            At(age, tables[table].Weights)
        );
        _terms = powers.TransposeThisAndMultiply(powers).Solve(powers.TransposeThisAndMultiply(logs));
        Matrix<double> residuals = (logs - powers * _terms).MapIndexed(
            (_, age, value) => age is < 5 or >= 90 ? 0 : value
        );
        _shape = residuals
            .TransposeThisAndMultiply(residuals)
            .Evd(Symmetricity.Symmetric)
            .EigenVectors.Column(Ages - 1);
        _shape *= Math.Sign(_shape[30]);
    }

    public Schedule Predict(double child, double? adult)
    {
        Vector<double> usual = Vector<double>.Build.Dense(Powers(child)) * _terms;
        double[] Hazards(double k) => (usual + k * _shape).PointwiseExp().ToArray();
        double k = adult is { } q
            ? MathNet.Numerics.RootFinding.Brent.FindRoot(k => Hazards(k)[15..60].Sum() + Math.Log(1 - q), -40, 40)
            : 0;
        var schedule = new Schedule(_sex);
        Hazards(k).CopyTo(schedule.Hazards, 0);
        Matching.Apply(schedule, [new(Quantity.Hazard, 0, 5, -Math.Log(1 - child))]);
        return schedule;
    }

    private static double[] Powers(double child) => [1, Math.Log(child), Math.Pow(Math.Log(child), 2)];
}
