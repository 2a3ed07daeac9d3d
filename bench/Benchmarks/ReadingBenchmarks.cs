using System.Text;
using System.Text.RegularExpressions;
using LifeGrpc.Formats;
using LifeGrpc.Testing;
using nietras.SeparatedValues;

namespace LifeGrpc.Benchmarks;

/// <summary>A hundred tables, about a megabyte. Sep only converts the numbers, and is given them as tidy CSV.</summary>
[MemoryDiagnoser]
public class ReadingBenchmarks
{
    private readonly byte[] _hmd = Encoding.UTF8.GetBytes(HmdText.File(100));
    private readonly byte[] _csv = Encoding.UTF8.GetBytes(
        Regex.Replace(Regex.Replace(HmdText.File(100)[HmdText.Title.Length..], @"(?m)^ +|\+", ""), " +", ",")
    );

    [Benchmark(Baseline = true)]
    public int HmdReader() => LifeTableReader.ReadStream(new MemoryStream(_hmd), "ATL.txt").Count();

    [Benchmark]
    public int GeneralReaderOnCsv() => LifeTableReader.ReadStream(new MemoryStream(_csv), "ATL.csv").Count();

    [Benchmark]
    public double SepOnCsv()
    {
        using SepReader reader = Sep.New(',').Reader().From(_csv);
        double sum = 0;
        foreach (SepReader.Row row in reader)
        {
            sum += row[..].Parse<double>()[^1];
        }

        return sum;
    }
}
