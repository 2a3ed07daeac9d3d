using System.Globalization;
using System.IO.Compression;

namespace LifeGrpc.Cli.Tests;

/// <summary>Each command gives its result on each kind of input that holds enough for it.</summary>
public sealed class EveryInputTests : IDisposable
{
    private static readonly string[] Kinds =
    [
        "published",
        "qx",
        "mx",
        "lx",
        "counts",
        "paired",
        "hmd counts",
        "hmd rates",
    ];

    private static readonly string[] Commands =
    [
        "table --at-ages 0",
        "estimate --from-age 5 --to-age 60",
        "fit --from-age 5 --to-age 60",
        "profile",
        "curves --survival 0.5",
        "model --at-ages 0",
        "forecast --to-year 2012 --at-ages 0",
        "law --law gompertz",
        "compare --years 2009-2010",
        "inspect",
        "report --law gompertz --to-year 2012",
    ];

    private readonly TempFolder _folder = new();

    public static MatrixTheoryData<string, string> Jobs => new(Commands, Kinds);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Jobs))]
    public async Task A_command_runs_on_tables_of_every_kind(string command, string kind)
    {
        var run = await Run.Async([.. command.Split(' '), .. Input(kind), "-o", _folder["out"]]);

        Assert.True(run.Code == 0, run.Error);
        string output = await File.ReadAllTextAsync(_folder["out"]);
        Assert.Contains("\n", output.Trim());
        if (
            command.StartsWith("table", StringComparison.Ordinal)
            || command.StartsWith("model", StringComparison.Ordinal)
        )
        {
            Assert.Equal(In(2010).Expectancy(0), Csv.Parse(output)[^1].Number("ex"), 0.1);
        }
    }

    [Theory]
    [InlineData("table")]
    [InlineData("estimate --from-age 1 --to-age 5")]
    [InlineData("profile")]
    [InlineData("curves --survival 0.5")]
    [InlineData("law --law gompertz")]
    [InlineData("compare")]
    [InlineData("inspect")]
    [InlineData("report")]
    public async Task A_command_runs_on_lifespans(string command)
    {
        string beetles = Path.Combine(Files.Repository, "examples/data/beetles.csv");

        var run = await Run.Async([.. command.Split(' '), beetles, "-o", _folder["out"]]);

        Assert.True(run.Code == 0, run.Error);
        Assert.NotEmpty(await File.ReadAllTextAsync(_folder["out"]));
    }

    [Fact]
    public async Task Noise_past_100_drops_no_year_of_Swedens_rates()
    {
        using ZipArchive archive = await ZipFile.OpenReadAsync(Files.Archive);
        await archive
            .Entries.Single(entry => entry.Name == "SWE.Mx_1x1.txt")
            .ExtractToFileAsync(_folder["SWE.Mx_1x1.txt"]);

        var run = await Run.Async([
            "forecast",
            _folder["SWE.Mx_1x1.txt"],
            .. "--sex male --years 1990-2019 --to-year 2020 --at-ages 0".Split(' '),
        ]);

        // Sweden's males reached 81.3 in 2019, and gained about 0.2 a year.
        Assert.Equal(81.5, run.Rows[0].Number("ex"), 0.4);
        Assert.DoesNotContain("rejected", run.Error);
    }

    private static Siler In(int year) =>
        Nation.Mortality with
        {
            D = Nation.Mortality.D * Math.Exp(-0.02 * (year - 2000)),
        };

    private static double Alive(Siler law, int age) => 1e6 * law.Survival(age);

    private static double Dying(Siler law, int age) => Alive(law, age) - (age < 110 ? Alive(law, age + 1) : 0);

    private static double Lived(Siler law, int age) =>
        Alive(law, age) * law.Expectancy(age) - (age < 110 ? Alive(law, age + 1) * law.Expectancy(age + 1) : 0);

    private static string Lines(string header, char separator, Func<Siler, int, FormattableString> cells) =>
        header
        + "\n"
        + string.Concat(
            from year in Enumerable.Range(1999, 12)
            from age in Enumerable.Range(0, 111)
            select $"{year}{separator}{age}{(age == 110 ? "+" : "")}{separator}{cells(In(year), age).ToString(CultureInfo.InvariantCulture)}\n"
        );

    private string Sheet(string headers, Func<Siler, int, FormattableString> cells) =>
        _folder.Write($"{headers}.csv", Lines($"year,age,{headers}", ',', cells));

    private string Hmd(string name, string title, Func<Siler, int, double> value)
    {
        string header =
            $"Atlantis, {title} (period 1x1), \tLast modified: 23 Aug 2024;  Methods Protocol: v6 (2017)\n\n  Year  Age  Female  Male  Total";
        return _folder.Write(
            $"ATL.{name}_1x1.txt",
            Lines(header, ' ', (law, age) => $"{value(law, age):F6} {value(law, age):F6} {value(law, age):F6}")
        );
    }

    private string[] Input(string kind) =>
        kind switch
        {
            "published" => [Sheet("lx,ex", (law, age) => $"{Alive(law, age):F3},{law.Expectancy(age):F4}")],
            "qx" => [Sheet("qx", (law, age) => $"{Dying(law, age) / Alive(law, age):F7}")],
            "mx" => [Sheet("mx", (law, age) => $"{Dying(law, age) / Lived(law, age):F7}")],
            "lx" => [Sheet("lx", (law, age) => $"{Alive(law, age):F3}")],
            "counts" => [Sheet("deaths,exposure", (law, age) => $"{Dying(law, age):F3},{Lived(law, age):F3}")],
            "paired" =>
            [
                Sheet("deaths", (law, age) => $"{Dying(law, age):F3}"),
                Sheet("exposure", (law, age) => $"{Lived(law, age):F3}"),
                "--from-counts",
            ],
            "hmd counts" =>
            [
                Hmd("Deaths", "Deaths", Dying),
                Hmd("Exposures", "Exposure to risk", Lived),
                "--from-counts",
                "--sex",
                "female",
            ],
            _ => [Hmd("Mx", "Death rates", (law, age) => Dying(law, age) / Lived(law, age)), "--sex", "female"],
        };
}
