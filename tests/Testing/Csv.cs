using System.Globalization;
using nietras.SeparatedValues;

namespace LifeGrpc.Testing;

/// <summary>CSV read by an independent parser.</summary>
public static class Csv
{
    public static List<Dictionary<string, string>> Parse(string text)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromText(text);
        var rows = new List<Dictionary<string, string>>();
        foreach (var row in reader)
        {
            rows.Add([]);
            foreach (var name in reader.Header.ColNames)
            {
                rows[^1][name] = row[name].ToString();
            }
        }

        return rows;
    }

    public static List<Dictionary<string, string>> Expected(string name) =>
        Parse(File.ReadAllText(Files.Data($"expected/{name}.csv")));

    public static double Number(this Dictionary<string, string> row, string name) =>
        double.Parse(row[name], CultureInfo.InvariantCulture);

    public static double[] Column(this IEnumerable<Dictionary<string, string>> rows, string name) =>
        [.. rows.Select(row => row.Number(name))];
}
