using System.Text.Json.Nodes;
using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

/// <summary>The few figures that sum a table up.</summary>
internal sealed record Headline(double Age, double Expectancy, double? Low, double? High)
{
    private const double OldAge = 65;

    /// <summary>Whether the limits are the model's, and not confidence limits.</summary>
    public bool IsModelled { get; private init; }

    /// <summary>The age up to which the mean counts, where too many outlive the data for a life expectancy.</summary>
    public double? Until { get; private init; }

    public double? OldExpectancy { get; private init; }

    public double? ReachingOldAge { get; private init; }

    public double? DyingInInfancy { get; private init; }

    public static Headline Of(CompleteTable table)
    {
        TableRow first = table.Rows[0];
        if (!first.HasExpectancy && first.Temporary is { } mean)
        {
            return new(first.Age, mean.Years, If(mean.HasLow, mean.Low), If(mean.HasHigh, mean.High))
            {
                Until = first.Until,
            };
        }

        bool isModelled = first.HasEmpiricalLow;
        double? low = isModelled ? first.EmpiricalLow : If(first.HasExpectancyLow, first.ExpectancyLow);
        double? high = isModelled ? first.EmpiricalHigh : If(first.HasExpectancyHigh, first.ExpectancyHigh);
        var headline = new Headline(first.Age, first.Expectancy, low, high) { IsModelled = isModelled };

        TableRow? old = table.Rows.Skip(1).FirstOrDefault(row => row is { Age: OldAge, HasExpectancy: true });
        if (old is null || table.Basis is Basis.Lifespans or Basis.StageMatrix)
        {
            return headline;
        }

        return headline with
        {
            OldExpectancy = old.Expectancy,
            ReachingOldAge = old.Survivors / first.Survivors,
            DyingInInfancy = If(first.Age == 0 && table.Rows[1].Age == 1, first.DeathProbability),
        };
    }

    public JsonObject ToJson() =>
        new()
        {
            ["oldAge"] = OldAge,
            ["oldExpectancy"] = OldExpectancy,
            ["reachingOldAge"] = ReachingOldAge,
            ["dyingInInfancy"] = DyingInInfancy,
        };
}
