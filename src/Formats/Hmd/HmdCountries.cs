namespace LifeGrpc.Formats;

/// <summary>The names that HMD's codes stand for. A country's plain name is its total population.</summary>
internal static class HmdCountries
{
    private static readonly Dictionary<string, string[]> Names = new()
    {
        ["AUS"] = ["Australia"],
        ["AUT"] = ["Austria"],
        ["BEL"] = ["Belgium"],
        ["BGR"] = ["Bulgaria"],
        ["BLR"] = ["Belarus"],
        ["CAN"] = ["Canada"],
        ["CHE"] = ["Switzerland"],
        ["CHL"] = ["Chile"],
        ["CZE"] = ["Czechia", "Czech Republic"],
        ["DEUTE"] = ["East Germany"],
        ["DEUTNP"] = ["Germany"],
        ["DEUTW"] = ["West Germany"],
        ["DNK"] = ["Denmark"],
        ["ESP"] = ["Spain"],
        ["EST"] = ["Estonia"],
        ["FIN"] = ["Finland"],
        ["FRACNP"] = ["France civilian"],
        ["FRATNP"] = ["France"],
        ["GBRCENW"] = ["England and Wales civilian"],
        ["GBRTENW"] = ["England and Wales", "England & Wales"],
        ["GBR_NIR"] = ["Northern Ireland"],
        ["GBR_NP"] = ["United Kingdom", "UK", "U.K."],
        ["GBR_SCO"] = ["Scotland"],
        ["GRC"] = ["Greece"],
        ["HKG"] = ["Hong Kong"],
        ["HRV"] = ["Croatia"],
        ["HUN"] = ["Hungary"],
        ["IRL"] = ["Ireland"],
        ["ISL"] = ["Iceland"],
        ["ISR"] = ["Israel"],
        ["ITA"] = ["Italy"],
        ["JPN"] = ["Japan"],
        ["KOR"] = ["South Korea", "Republic of Korea", "Korea"],
        ["LTU"] = ["Lithuania"],
        ["LUX"] = ["Luxembourg"],
        ["LVA"] = ["Latvia"],
        ["NLD"] = ["Netherlands", "The Netherlands"],
        ["NOR"] = ["Norway"],
        ["NZL_MA"] = ["New Zealand Maori", "Maori"],
        ["NZL_NM"] = ["New Zealand non-Maori", "Non-Maori"],
        ["NZL_NP"] = ["New Zealand"],
        ["POL"] = ["Poland"],
        ["PRT"] = ["Portugal"],
        ["RUS"] = ["Russia", "Russian Federation"],
        ["SVK"] = ["Slovakia"],
        ["SVN"] = ["Slovenia"],
        ["SWE"] = ["Sweden"],
        ["TWN"] = ["Taiwan"],
        ["UKR"] = ["Ukraine"],
        ["USA"] = ["United States", "United States of America", "The United States of America", "U.S.A."],
    };

    /// <summary>The usual name first; none for any other code.</summary>
    public static IReadOnlyList<string> NamesOf(string code) => Names.GetValueOrDefault(code, []);
}
