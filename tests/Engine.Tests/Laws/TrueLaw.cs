using MathNet.Numerics;

namespace LifeGrpc.Engine.Tests;

/// <summary>A law with known parameters, written out apart from the engine, and data that follow it.</summary>
internal sealed record TrueLaw(
    MortalityLaw Law,
    double[] Parameters,
    Func<double, double> Hazard,
    Func<double, double> Cumulative
)
{
    private const int OpenAge = 16;
    private const double Exposure = 50_000;

    public static BuildOptions Animals { get; } = new() { Species = Species.Other };

    /// <summary>The mean lifespan in closed form, for the two laws that have one.</summary>
    public double Mean { get; private init; } = double.NaN;

    /// <summary>The inverse of the cumulative hazard, for the same two.</summary>
    private Func<double, double> AgeAt { get; init; }

    public static TrueLaw Named(string name) =>
        name switch
        {
            "gompertz" => new(MortalityLaw.Gompertz, [0.01, 0.3], x => Rise(0.01, 0.3, x), x => Area(0.01, 0.3, x))
            {
                Mean = Math.Exp(0.01 / 0.3) * SpecialFunctions.ExponentialIntegral(0.01 / 0.3, 1) / 0.3,
                AgeAt = cumulative => Math.Log(1 + cumulative * 0.3 / 0.01) / 0.3,
            },
            "makeham" => new(
                MortalityLaw.Makeham,
                [0.005, 0.25, 0.03],
                x => 0.03 + Rise(0.005, 0.25, x),
                x => 0.03 * x + Area(0.005, 0.25, x)
            ),
            "kannisto" => new(
                MortalityLaw.Kannisto,
                [0.02, 0.3],
                x => Rise(0.02, 0.3, x) / (1 + Rise(0.02, 0.3, x)),
                x => Math.Log((1 + Rise(0.02, 0.3, x)) / 1.02) / 0.3
            ),
            "weibull" => new(
                MortalityLaw.Weibull,
                [2.5, 12],
                x => 2.5 / 12 * Math.Pow(x / 12, 1.5),
                x => Math.Pow(x / 12, 2.5)
            )
            {
                Mean = 12 * SpecialFunctions.Gamma(1 + 1 / 2.5),
                AgeAt = cumulative => 12 * Math.Pow(cumulative, 1 / 2.5),
            },
            "siler" => new(
                MortalityLaw.Siler,
                [0.3, 0.9, 0.02, 0.002, 0.3],
                x => Rise(0.3, -0.9, x) + 0.02 + Rise(0.002, 0.3, x),
                x => Area(0.3, -0.9, x) + 0.02 * x + Area(0.002, 0.3, x)
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };

    /// <summary>Counts whose last group is open.</summary>
    public static LifeTable TableOf(double[] ages, double[] deaths, double[] exposures) =>
        LifeTable.Build(
            new LifeTableColumns
            {
                Ages = ages,
                Deaths = deaths,
                Exposures = exposures,
            },
            Animals
        );

    /// <summary>The expected deaths, or Poisson draws of them. The open group's rate has nothing to do with the law.</summary>
    public LifeTable Counts(int width, Random random = null, double openRate = 0.5, double unitsInYear = 1)
    {
        double Alive(double age) => Math.Exp(-Cumulative(age));
        double CentralRate(double age) =>
            (Alive(age) - Alive(age + width)) / Integrate.DoubleExponential(Alive, age, age + width, 1e-14);
        double Rate(double age) => width == 1 ? Hazard(age + 0.5) : CentralRate(age);
        double Draw(double mean) => random is null ? mean : MathNet.Numerics.Distributions.Poisson.Sample(random, mean);

        double[] ages = Ages(width);
        return TableOf(
            [.. ages.Select(age => age * unitsInYear)],
            [.. ages.Select(age => Draw(Exposure * (age < OpenAge ? Rate(age) : openRate)))],
            [.. ages.Select(_ => Exposure * unitsInYear)]
        );
    }

    public LifeTable Survivors(int width)
    {
        double[] ages = Ages(width);
        double[] alive = [.. ages.Select(age => 100_000 * Math.Exp(-Cumulative(age)))];
        return LifeTable.Build(new LifeTableColumns { Ages = ages, Survivors = alive }, Animals);
    }

    /// <summary>One that is alive at its entry, and is followed up to an end.</summary>
    public Lifespan Life(Random random, double entry, double end)
    {
        double death = AgeAt(Cumulative(entry) - Math.Log(1 - random.NextDouble()));
        return new(Math.Min(death, end), death > end, entry);
    }

    /// <summary>Every third enters between the ages of 0 and 7, and each is censored between 8 and 16.</summary>
    public Lifespan[] Lives(Random random, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => Life(random, i % 3 == 2 ? 7 * random.NextDouble() : 0, 8 + 8 * random.NextDouble())),
        ];

    private static double[] Ages(int width) =>
        [.. Enumerable.Range(0, OpenAge / width + 1).Select(i => (double)i * width)];

    private static double Rise(double a, double b, double age) => a * Math.Exp(b * age);

    private static double Area(double a, double b, double age) => (Rise(a, b, age) - a) / b;
}
