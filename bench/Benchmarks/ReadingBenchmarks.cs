using System.Text;
using System.Text.RegularExpressions;
using LifeGrpc.Formats;
using LifeGrpc.Testing;
using nietras.SeparatedValues;

namespace LifeGrpc.Benchmarks;

/// <summary>A thousand tables, about ten megabytes. Sep only converts the numbers, and is given them as tidy CSV.</summary>
[MemoryDiagnoser]
public class ReadingBenchmarks
{
    private const int Columns = 10;

    private static readonly string Text = HmdText.File(years: 1000, firstYear: 1000);

    private readonly byte[] _hmd = Encoding.UTF8.GetBytes(Text);
    private readonly byte[] _csv = Encoding.UTF8.GetBytes(
        Regex.Replace(Regex.Replace(Text[HmdText.Title.Length..], @"(?m)^ +|\+", ""), " +", ",")
    );

    [Benchmark(Baseline = true)]
    public int HmdReader() => LifeTableReader.ReadStream(new MemoryStream(_hmd), "ATL.txt").Count();

    [Benchmark]
    public int GeneralReaderOnCsv() => LifeTableReader.ReadStream(new MemoryStream(_csv), "ATL.csv").Count();

    [Benchmark]
    public int PlainReaderOnCsv() =>
        LifeTableReader.ReadStream(new MemoryStream(_csv), "ATL.csv", new() { PlainReader = true }).Count();

    [Benchmark]
    public double BulkConversionOnCsv()
    {
        var context = new ReadContext(new(), CancellationToken.None);
        using var reader = new LineReader(new MemoryStream(_csv), context);
        var lines = new DelimitedLines(reader, new TextDecoder(Encoding.UTF8), ',', context.Limits);
        double sum = 0;

        // The header, and each line that the buffer cuts in two, are the plain reader's.
        while (reader.Next())
        {
            while (lines.Peek(Columns))
            {
                for (int column = 0; column < Columns; column++)
                {
                    sum += PlainNumber.TryParse(lines.Field(column), '.', out double value, out _) ? value : 0;
                }

                lines.Take();
            }
        }

        return sum;
    }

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
