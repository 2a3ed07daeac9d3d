using LifeGrpc.Engine;
using LifeGrpc.Testing;

namespace LifeGrpc.Benchmarks;

[MemoryDiagnoser]
public class EngineBenchmarks
{
    private static readonly LifeTable Table = new Siler().Table();
    private static readonly double[] Exposures = [.. Table.Rows.Select(row => 1e4 * row.PersonYears)],
        Deaths = [.. Table.Rows.Select(row => Math.Round(1e4 * row.Deaths))];

    private static readonly LifeTable Abridged = Regrouped(Table.Abridge());
    private static readonly LifeTable Counted = LifeTable.Build(
        new()
        {
            Ages = Table.Ages.ToArray(),
            Deaths = Deaths,
            Exposures = Exposures,
        }
    );

    [Benchmark]
    public Estimate Trapezoid() => LifeExpectancy.Estimate(Table, 0, 60);

    [Benchmark]
    public Estimate Calibrated() => LifeExpectancy.Estimate(Table, 0, 60, [9, 40], [QuadratureRule.Calibrated]);

    [Benchmark]
    public ModelledTable ModelFromIndicators() =>
        HumanModel.FromIndicators(new() { Dying = [new(0, 5, 0.05), new(15, 60, 0.2)] }, new() { Sex = Sex.Female });

    [Benchmark]
    public ModelledTable ModelFromAbridged() => HumanModel.FromTable(Abridged);

    [Benchmark]
    public ModelledTable ModelFromCounts() => HumanModel.FromTable(Counted);

    [Benchmark(OperationsPerInvoke = 3)]
    public LifeTable TableFromCounts() => HmdProtocol.Build(Deaths, Exposures, Deaths, Exposures).Both;

    private static LifeTable Regrouped(LifeTable table) =>
        LifeTable.Build(new() { Ages = table.Ages[..19].ToArray(), Survivors = table.Survivors[..19].ToArray() });
}
