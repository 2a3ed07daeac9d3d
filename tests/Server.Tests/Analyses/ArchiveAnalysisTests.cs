namespace LifeGrpc.Server.Tests;

public class ArchiveAnalysisTests
{
    private const string Modified = "\tLast modified: 23 Aug 2024;  Methods Protocol: v6 (2017)\n\n";

    [Fact]
    public async Task Tables_from_counts_are_within_a_hundredth_of_HMDs_except_where_HMD_missed_the_maximum()
    {
        await using var server = await TestServer.StartAsync();
        var listed = Csv.Expected("hmd-off-maximum-likelihood")
            .ToDictionary(row =>
                (
                    row["country"],
                    (int)row.Number("year"),
                    row["sex"] switch
                    {
                        "f" => Sex.Female,
                        "m" => Sex.Male,
                        _ => Sex.Both,
                    }
                )
            );
        var (built, published) = (
            await BirthRowsAsync(server, "1x1", fromCounts: true),
            await BirthRowsAsync(server, "1x1", fromCounts: false)
        );
        Assert.Equal(10, built.Keys.DistinctBy(key => key.Item1).Count());
        foreach (var (key, row) in built)
        {
            double gap = Math.Abs(row.Expectancy - published[key].Expectancy);
            Assert.Equal(
                listed.TryGetValue(key, out var known) ? known.Number("abs_e0_diff") : 0,
                gap,
                known is null ? 0.01 : 1e-4
            );
            Assert.InRange(row.Expectancy, row.ExpectancyLow + 1e-6, row.ExpectancyHigh - 1e-6);
        }
    }

    [Theory]
    [InlineData("5x5")]
    [InlineData("1x10")]
    public async Task Periods_and_age_groups_from_counts_are_HMDs_too(string grid)
    {
        await using var server = await TestServer.StartAsync();
        var (built, published) = (
            await BirthRowsAsync(server, grid, fromCounts: true, "FRATNP"),
            await BirthRowsAsync(server, grid, fromCounts: false, "FRATNP")
        );
        Assert.NotEmpty(published);
        Check.All(published, table => Assert.Equal(table.Value.Expectancy, built[table.Key].Expectancy, 0.01));
    }

    [Fact]
    public async Task The_census_of_2011_is_as_computed_independently()
    {
        await using var server = await TestServer.StartAsync();
        var selection = new Selection
        {
            Populations = { "USA", "JPN" },
            Sexes = { Sex.Both },
            Years = { new YearRange { First = 2011 } },
        };
        var rows = await server
            .Client.CensusAsync(Source.FromPath(Files.Archive), new() { Read = new() { Selection = selection } })
            .ToListAsync();
        Assert.Equal(
            (120.0, 82.03, 82.70, Stationarity.Violated),
            (
                Math.Round(rows[0].RaoCarey, 1),
                Math.Round(rows[0].SurvivalRatio, 2),
                rows[0].Actual,
                rows[0].Stationarity
            )
        );
        Assert.Equal((78.69, 78.73), (Math.Round(rows[1].RaoCarey, 2), rows[1].Actual));
    }

    [Fact]
    public async Task A_change_of_territory_is_paired_with_the_right_years_in_any_order_of_files()
    {
        static string ByAge(string title, params (string Year, int Count)[] years) =>
            $"Atlantis, {title}{Modified}Year Age Female Male Total\n"
            + string.Concat(
                years.SelectMany(year =>
                    Enumerable
                        .Range(0, 111)
                        .Select(age => $"{year.Year} {age}{(age == 110 ? "+" : "")} 1 1 {(age < 3 ? year.Count : 0)}\n")
                )
            );
        (string, string)[] files =
        [
            (
                "ATL.Population.txt",
                ByAge("Population size (abridged)", ("1913", 100), ("1914-", 80), ("1914+", 40), ("1915", 20))
            ),
            (
                "ATL.Births.txt",
                $"Atlantis,  Births (1-year){Modified}Year Female Male Total\n1913 5 5 100\n1914 5 5 100\n"
            ),
            ("ATL.Deaths_1x1.txt", ByAge("Deaths (period 1x1), ", ("1913", 1), ("1914", 1))),
        ];
        await using var server = await TestServer.StartAsync();
        var options = new CensusOptions { Read = new() { Selection = new() { Sexes = { Sex.Both } } } };
        foreach (var zip in new[] { HmdText.Zip(files), HmdText.Zip([.. files.Reverse()]) })
        {
            Assert.Equal(
                [0.5 + 2 * 0.9, 0.5 + 2 * 0.3],
                await server.Client.CensusAsync(Raw.File(zip), options).Select(row => row.RaoCarey).ToListAsync()
            );
        }

        var incomplete = server.Client.CensusAsync(Raw.File(HmdText.Zip(files[..2])));
        Assert.Empty(await incomplete.ToListAsync());
        Assert.Contains("no Deaths", incomplete.Notices.Single().Message);
    }

    [Fact]
    public async Task Overlapping_tables_are_never_fitted_together_and_a_pool_leaves_out_whole_countries()
    {
        await using var server = await TestServer.StartAsync();
        var abridged =
            HmdText.Title
            + HmdText.Header
            + string.Concat(
                HmdText
                    .Rows(1900)
                    .Split('\n')
                    .Where((_, age) => age % 5 == 0)
                    .Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                    .Select(row => $"{row[0]} {row[1]} . . . {row[5]} . . . {row[9]}\n")
            );
        var zip = HmdText.Zip(
            ("FRATNP.a", HmdText.File(4)),
            ("FRACNP.a", HmdText.File(3)),
            ("FRACNP.b", HmdText.File(1)),
            ("FRATNP.b", abridged),
            ("FRATNP.c", HmdText.File(2).Replace("period", "cohort")),
            ("SWE.a", HmdText.File(2))
        );
        async Task<(long, string)[]> FitAsync(params string[] populations) =>
            await server
                .Client.FitAsync(
                    Raw.File(zip),
                    new()
                    {
                        ToAges = { 20 },
                        Pool = true,
                        Read = new() { Selection = new() { Populations = { populations } } },
                    }
                )
                .Select(fit => (fit.Tables, fit.HeldOutBy))
                .ToArrayAsync();
        Assert.Equal([(9, "COUNTRIES"), (1, ""), (2, "YEAR_BLOCKS")], await FitAsync());
        Assert.Equal((7, "YEAR_BLOCKS"), (await FitAsync("FRATNP", "FRACNP"))[0]);
    }

    private static async Task<Dictionary<(string, int, Sex), TableRow>> BirthRowsAsync(
        TestServer server,
        string grid,
        bool fromCounts,
        params string[] populations
    ) =>
        await server
            .Client.TablesAsync(
                Source.FromPath(Files.Archive),
                new()
                {
                    Read = new()
                    {
                        FromCounts = fromCounts,
                        Selection = new()
                        {
                            Grid = grid,
                            Kind = TableKind.Period,
                            Populations = { populations },
                        },
                    },
                }
            )
            .ToDictionaryAsync(
                table => (table.Table.Population, table.Table.FirstYear, table.Table.Sex),
                table => table.Rows[0]
            );
}
