using LifeGrpc.Engine;
using LifeGrpc.Testing;

namespace LifeGrpc.Benchmarks;

[MemoryDiagnoser]
public class EngineBenchmarks
{
    private static readonly LifeTable Table = new Siler().Table();
    private static readonly double[] Exposures = [.. Table.Rows.Select(row => 1e4 * row.PersonYears)],
        Deaths = [.. Table.Rows.Select(row => Math.Round(1e4 * row.Deaths))];

    [Benchmark]
    public Estimate Trapezoid() => LifeExpectancy.Estimate(Table, 0, 60);

    [Benchmark]
    public Estimate Calibrated() => LifeExpectancy.Estimate(Table, 0, 60, [9, 40], [QuadratureRule.Calibrated]);

    [Benchmark(OperationsPerInvoke = 3)]
    public LifeTable TableFromCounts() => HmdProtocol.Build(Deaths, Exposures, Deaths, Exposures).Both;
}
