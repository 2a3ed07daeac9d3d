namespace LifeGrpc.Formats;

/// <summary>The names that HMD's codes stand for. A country's plain name is its total population.</summary>
internal static class HmdCountries
{
    private static readonly Dictionary<string, string[]> Names = Vocabulary
        .Table("countries.tsv")
        .ToDictionary(row => row[0], row => row[1..]);

    /// <summary>The usual name first; none for any other code.</summary>
    public static IReadOnlyList<string> NamesOf(string code) => Names.GetValueOrDefault(code, []);
}
