using System.Globalization;
using MathNet.Numerics;

namespace LifeGrpc.Cli.Tests;

/// <summary>A growing population whose true life expectancy is known in closed form.</summary>
internal static class Nation
{
    private const double Births = 1e6;
    private const double Growth = 0.015;
    private const double Oldest = 125;

    public static Siler Mortality { get; } = new(A: 0.05, B: 5, C: 0.0004, D: 0.00002, G: 0.1);

    public static double People(double from, double to) => Integrate.GaussLegendre(Density, from, to, 128);

    public static double Deaths(double from, double to) =>
        Integrate.GaussLegendre(age => Density(age) * Mortality.Hazard(age), from, to, 128);

    /// <summary>Ages 0, 1, 5, 10 and so on.</summary>
    public static int[] Abridged(int open) => [0, 1, .. Enumerable.Range(1, open / 5).Select(i => 5 * i)];

    /// <summary>Deaths and people in groups that start at some ages, of which the last is open.</summary>
    public static string Counts(int[] ages, double peopleInUnit = 1) =>
        Rows("age,deaths,population", ages, (from, to) =>
            $"{Deaths(from, to):F0},{People(from, to) / peopleInUnit:F1}"
        );

    public static string Rows(string header, int[] ages, Func<double, double, FormattableString> cells)
    {
        string Row(int age, int row)
        {
            bool isLast = row == ages.Length - 1;
            string values = cells(age, isLast ? Oldest : ages[row + 1]).ToString(CultureInfo.InvariantCulture);
            return $"{age}{(isLast ? "+" : "")},{values}\n";
        }

        return header + "\n" + string.Concat(ages.Select(Row));
    }

    private static double Density(double age) => Births * Math.Exp(-Growth * age) * Mortality.Survival(age);
}
