using CsCheck;

namespace LifeGrpc.Engine.Tests;

internal static class Generated
{
    /// <summary>
    /// Any falling curve: uneven fractional ages, any radix, flat stretches, extinction, and deaths anywhere in an
    /// interval.
    /// </summary>
    public static readonly Gen<LifeTable> Tables = Gen.Select(
        Gen.Select(Gen.Double.Unit, Gen.Int[0, 9], Gen.Double.Unit, Gen.Double.Unit).Array[2, 25],
        Gen.Int[0, 3],
        Gen.Int[0, 5],
        (steps, first, radix) =>
        {
            double[] ages = new double[steps.Length],
                l = new double[steps.Length],
                e = new double[steps.Length];
            (ages[0], l[0]) = (first / 2.0, Math.Pow(10, radix));
            for (int i = 1; i < steps.Length; i++)
            {
                ages[i] = ages[i - 1] + 0.25 + 6 * steps[i].Item1;
                l[i] =
                    l[i - 1]
                    * steps[i].Item2 switch
                    {
                        0 => 1,
                        1 when i > 8 => 0,
                        _ => 1 - 0.6 * steps[i].Item3,
                    };
            }

            double above = l[^1] * 3;
            for (int i = steps.Length - 1; i >= 0; i--)
            {
                above +=
                    i + 1 < steps.Length
                        ? (ages[i + 1] - ages[i]) * (l[i + 1] + steps[i].Item4 * (l[i] - l[i + 1]))
                        : 0;
                e[i] = above / l[i];
            }

            return Printed.Table(ages, l, e);
        }
    );

    /// <summary>
    /// CsCheck's own seed fixes only the first case, so the cases are drawn here from one seeded stream.
    /// </summary>
    public static IEnumerable<T> Seeded<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 20110208);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out var _));
    }

    public static LifeTable Exponential(double hazard, int lastAge = 100) =>
        Printed.Table(
            [.. Enumerable.Range(0, lastAge + 1).Select(x => (double)x)],
            [.. Enumerable.Range(0, lastAge + 1).Select(x => Math.Exp(-hazard * x))],
            [.. Enumerable.Repeat(1 / hazard, lastAge + 1)]
        );

    public static LifeTable Published(string path, int? year = null) =>
        LifeTableReader
            .Read(Files.Data(path), new() { Selects = id => year is null || id.Years?.First == year })
            .OfType<NamedTable>()
            .Single()
            .Table;

    public static double Value(this Estimate estimate, int rule = 0) => estimate.Rules[rule].Value.Value;

    public static InputException Refused(string reason, Func<object> action)
    {
        var refusal = Assert.Throws<InputException>(action);
        Assert.Equal(reason, refusal.Reason);
        return refusal;
    }
}
