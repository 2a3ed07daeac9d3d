using System.Globalization;
using LifeGrpc.Cli;

namespace LifeGrpc.Benchmarks;

public class WritingBenchmarks
{
    private const int Count = 1000;
    private readonly double[] _values = [.. Enumerable.Range(1, Count).Select(i => 80 * Math.Exp(-i / 300.0))];
    private readonly byte[] _bytes = new byte[ShortestDecimal.Room];

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public int OwnDecimal() => _values.Sum(value => ShortestDecimal.Write(value, _bytes));

    [Benchmark(OperationsPerInvoke = Count)]
    public int RuntimeDecimal() =>
        _values.Sum(value =>
            value.TryFormat(_bytes, out int written, default, CultureInfo.InvariantCulture) ? written : 0
        );
}
