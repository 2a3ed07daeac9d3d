using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace LifeGrpc.Engine;

/// <summary>Survival in a human table's open group: its own life expectancy, with a hazard that rises as people's does.</summary>
/// <param name="Hazard">At the group's first age.</param>
internal sealed record AgeingTail(double Hazard) : Tail
{
    // Gompertz's slope among the old is from 0.08 to 0.13 in HMD's populations.
    private const double Slope = 0.11;

    // From this age the hazard is nearly level.
    private const double PlateauAge = 100;

    private const double LeastHazard = 1e-6;
    private const double MostHazard = 1;
    private const double LongestYears = 120;

    /// <summary>Null unless the table is human and its last row stands for all later ages, or if a level hazard is asked for.</summary>
    public static AgeingTail? Of(LifeTable table)
    {
        bool isOfGroups = table.Method.Basis is not (Basis.Lifespans or Basis.StageMatrix);
        bool isOpen = !table.Columns.EndsAllLives && table.Ages[^1] < PlateauAge && table.Expectancies[^1] > 1;
        if (!table.IsHuman || !isOfGroups || !isOpen || table.Options.Closing == Closing.ConstantHazard)
        {
            return null;
        }

        double years = table.Expectancies[^1];
        return Bisection.TryFindRoot(
            hazard => Expectancy(hazard) - years,
            LeastHazard,
            MostHazard,
            1e-10,
            100,
            out double root
        )
            ? new(root)
            : null;
    }

    public override double Survival(double years) => Math.Exp(-Hazard / Slope * (Math.Exp(Slope * years) - 1));

    private static double Expectancy(double hazard) =>
        Integrate.GaussLegendre(new AgeingTail(hazard).Survival, 0, LongestYears, 64);
}
