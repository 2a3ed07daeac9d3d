using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace LifeGrpc.Engine.Tests;

public class OpenRateTests
{
    private const int Trials = 500;

    [Fact]
    public void Counts_get_a_warning_just_where_the_model_moves_life_expectancy_by_three_tenths_of_a_year()
    {
        var random = new Random(1);
        int warnings = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            var counts = Draw(random);
            var own = LifeTable.Build(counts);
            var modelled = LifeTable.Build(counts, new() { Closing = Closing.Model });

            bool warns = own.NotesAt(0).Contains("OPEN_RATE_DOUBTFUL");
            Assert.Equal(Math.Abs(own.ExpectancyAt(0).Value - modelled.ExpectancyAt(0).Value) >= 0.3, warns);
            warnings += warns ? 1 : 0;
        }

        Assert.InRange(warnings, Trials / 10, Trials / 2);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.3)]
    [InlineData(4)]
    public void A_break_before_the_old_ages_hides_no_warning(double factor)
    {
        var random = new Random(3);
        for (int trial = 0; trial < Trials / 5; trial++)
        {
            var drawn = Draw(random);
            int young = drawn.Ages.Span.IndexOf(60);
            double[] deaths = [.. drawn.Deaths.ToArray().Select((count, row) => row < young ? count * factor : count)];
            var counts = drawn with { Deaths = deaths };
            var own = LifeTable.Build(counts);
            var modelled = LifeTable.Build(counts, new() { Closing = Closing.Model });

            bool isDue = Math.Abs(own.ExpectancyAt(0).Value - modelled.ExpectancyAt(0).Value) >= 0.3;
            Assert.Equal(isDue, own.NotesAt(0).Contains("OPEN_RATE_DOUBTFUL"));
        }
    }

    [Fact]
    public void The_sketch_mostly_has_an_answer_and_the_model_lies_within_it()
    {
        var random = new Random(2);
        int answers = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            var counts = Draw(random);
            var counted = TableMeasurements.Mortality(
                counts,
                Basis.Counts,
                new double[counts.Ages.Length],
                isOpen: true
            );
            if (OldAgeSketch.Expectancy([.. counted], Sex.Unspecified) is var (least, most))
            {
                var modelled = LifeTable.Build(counts, new() { Closing = Closing.Model });
                Assert.InRange(modelled.Expectancies[^1], least, most);
                answers++;
            }
        }

        Assert.InRange(answers, Trials * 3 / 4, Trials);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(6, 6)]
    [InlineData(25, 9)]
    public void The_end_of_an_inverse_is_that_of_the_whole_inverse(int size, int count)
    {
        var root = Matrix<double>.Build.Random(size, 2 * size, seed: size);
        var matrix = root * root.Transpose();
        var expected = matrix.Inverse().SubMatrix(size - count, count, size - count, count).ToRowMajorArray();

        var found = Cholesky.EndOfInverse(matrix.ToRowMajorArray(), size, count);

        Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
    }

    /// <summary>A stable population of any size under a logistic hazard. One in four has its open group miscounted.</summary>
    private static LifeTableColumns Draw(Random random)
    {
        double[] ages = [0, 1, .. Enumerable.Range(1, random.Next(15, 21)).Select(group => 5.0 * group)];
        double level = 1e-5 * Math.Pow(5, random.NextDouble());
        double growth = 0.02 * random.NextDouble();
        double people = Math.Pow(10, 3 + 3 * random.NextDouble());
        var expected = new double[ages.Length];
        var exposures = new double[ages.Length];
        for (int age = 0; age <= 115; age++)
        {
            double odds = level * Math.Exp(0.105 * (age + 0.5));
            double hazard = (age == 0 ? 300 : 10) * level + odds / (1 + odds);
            int group = Array.FindLastIndex(ages, start => start <= age);
            double lived = people * Math.Exp(-(hazard + growth) / 2);
            exposures[group] += lived;
            expected[group] += lived * hazard;
            people *= Math.Exp(-hazard - growth);
        }

        expected[^1] *= random.Next(4) == 0 ? LogNormal.Sample(random, 0, 0.3) : 1;
        double[] deaths = [.. expected.Select(mean => (double)Poisson.Sample(random, mean))];
        deaths[^1] = Math.Max(1, deaths[^1]);
        return new()
        {
            Ages = ages,
            Deaths = deaths,
            Exposures = exposures,
        };
    }
}
