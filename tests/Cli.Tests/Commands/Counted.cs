namespace LifeGrpc.Cli.Tests;

/// <summary>Counts as analysts hold them. One rate at all ages gives a life expectancy of one over it.</summary>
internal static class Counted
{
    public const string Table = "table --at-ages 0 --species other";
    public const string Paired = Table + " --population-date middle";

    public static readonly int[] Ages = [0, 5, 10, 15];

    public static string Rows(string header, IEnumerable<string> rows) =>
        string.Join('\n', rows.Prepend(header)) + "\n";

    public static string ByAge(string header, Func<string, string> row) =>
        Rows(header, Ages.Select(age => row(Label(age))));

    public static string ByPlace(string header, params string[] rows) =>
        Rows(header, from row in rows from age in Ages select string.Format(row, Label(age)));

    public static string Label(int age) => age == Ages[^1] ? $"{age}+" : $"{age}-{age + 4}";

    public static double Only(Run run, string column) => double.Parse(Assert.Single(run.Rows)[column]);

    public static void AssertTen(Run run, int tables)
    {
        Assert.Equal(tables, run.Rows.Count);
        Assert.All(run.Rows.Column("ex"), years => Assert.Equal(10, years, 9));
    }

    public static string Register(Func<int, string> rest, int each = 10) =>
        string.Join('\n', Enumerable.Range(0, 4 * each).Select(i => $"{Ages[i * 3 % 4] + i % 5},{rest(i)}")) + "\n";
}
