namespace LifeGrpc.Studies;

/// <summary>A study measures every table, also those that the product would reject as doubtful.</summary>
internal static class Lenient
{
    public static BuildOptions Options(Sex sex) =>
        new()
        {
            Sex = sex,
            Accept = [.. Reasons.All.Where(reason => reason.Gravity == Gravity.Blocking).Select(reason => reason.Name)],
        };
}
