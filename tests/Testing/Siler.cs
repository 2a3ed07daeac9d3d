using MathNet.Numerics;

namespace LifeGrpc.Testing;

/// <summary>A hazard a·exp(−b·x) + c + d·exp(g·x), whose survival has a closed form.</summary>
public sealed record Siler(double A = 0.15, double B = 0.7, double C = 0.003, double D = 0.0002, double G = 0.08)
{
    public double Hazard(double x) => A * Math.Exp(-B * x) + C + D * Math.Exp(G * x);

    public double HazardSlope(double x) => -A * B * Math.Exp(-B * x) + D * G * Math.Exp(G * x);

    public double Survival(double x) =>
        Math.Exp(-A / B * (1 - Math.Exp(-B * x)) - C * x - D / G * (Math.Exp(G * x) - 1));

    public double Expectancy(double x) => Integrate.GaussLegendre(Survival, x, 150, 128) / Survival(x);

    public Engine.LifeTable Table(params double[] ages)
    {
        ages = ages.Length > 0 ? ages : Generate.LinearRange(0, 110);
        return Printed.Table(ages, [.. ages.Select(Survival)], [.. ages.Select(Expectancy)]);
    }
}
