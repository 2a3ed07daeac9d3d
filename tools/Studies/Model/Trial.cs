namespace LifeGrpc.Studies;

/// <summary>How one modelled life expectancy stands to the true one.</summary>
internal sealed record Trial(double Error, bool Covers, bool Flagged)
{
    public static Trial Of(ModelledTable model, int age, double truth) =>
        new(
            model.Table.Expectancies[age] - truth,
            model.EmpiricalIntervals[age].Lower <= truth && truth <= model.EmpiricalIntervals[age].Upper,
            model.Table.NotesAt(0).Count > 0
        );

    public static string Share(Trial[] trials, Func<Trial, bool> holds) =>
        $"{100.0 * trials.Count(holds) / trials.Length:F1}%";
}
