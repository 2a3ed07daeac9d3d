namespace LifeGrpc.Server.Tests;

public class EstimateTests
{
    [Fact]
    public async Task Every_expected_row_for_French_females_is_reproduced()
    {
        await using var server = await TestServer.StartAsync();
        var estimates = await server
            .Client.EstimateAsync(
                Source.FromPath(Files.France),
                new() { FromAges = { 0, 30 }, ToAges = { 20, 40, 60, 65, 80 } }
            )
            .ToDictionaryAsync(row => ((double)row.Table.FirstYear, row.FromAge, row.ToAge));
        var expected = Csv.Expected("france-females");
        Assert.Equal(1035, expected.Count);
        foreach (var row in expected)
        {
            var got = estimates[(row.Number("year"), row.Number("from_age"), row.Number("to_age"))];
            Check.All(
                [
                    ("actual", got.Actual),
                    ("lower", got.Lower),
                    ("upper", got.Upper),
                    ("trapezoid", got.Rules[0].Value),
                    ("xi", got.Xi),
                ],
                pair => Assert.Equal(row.Number(pair.Item1), pair.Item2, 1e-8)
            );
        }
    }

    [Fact]
    public async Task Cohens_table_1_is_reproduced()
    {
        await using var server = await TestServer.StartAsync();
        var rows = await server
            .Client.EstimateAsync(
                Source.FromPath(Files.Data("publishers/us-2004-total.csv")),
                new() { ToAges = { 0, 20, 40, 60, 80 } }
            )
            .ToListAsync();
        Assert.Equal(
            [(77.8, 77.8), (77.8, 78.0), (77.1, 78.5), (72.6, 79.8), (48.0, 84.9)],
            rows.Select(row => (Math.Round(row.Lower, 1), Math.Round(row.Upper, 1)))
        );
    }

    [Fact]
    public async Task Cohens_median_and_quartile_forms_are_one_call_each()
    {
        await using var server = await TestServer.StartAsync();
        AgeValue median = new() { Age = 80, Value = 8 },
            quartile = new() { Age = 88, Value = 4 };
        BoundsRequest[] forms =
        [
            new() { Median = median },
            new() { UpperQuartile = quartile },
            new()
            {
                Survival =
                {
                    new AgeValue { Age = 80, Value = 0.5 },
                },
                UpperQuartile = quartile,
                FromAge = 80,
            },
        ];
        var estimates = await Task.WhenAll(forms.Select(form => server.Client.BoundsAsync(form)));
        Assert.Equal(
            [((80 + 8) / 2.0, 80 + 8 / 2.0), ((88 + 4) / 4.0, 88 + 4 / 4.0), ((88 - 80 + 4) / 2.0, 88 - 80 + 4 / 2.0)],
            estimates.Select(estimate => (estimate.Lower, estimate.Upper))
        );

        // Fernandez's (19).
        Assert.Equal(((1.5 * 80 + 8) / 2, 80 / 4.0), (estimates[0].Rules[0].Value, estimates[0].Rules[0].MaxError));
    }

    [Fact]
    public async Task Typed_tables_and_files_keep_their_order_and_a_bad_one_is_only_a_notice()
    {
        await using var server = await TestServer.StartAsync();
        LifeTable Table(string name, double second) =>
            new()
            {
                Id = new() { Population = name },
                Ages = { 0, 20 },
                Survivors = { 10, second },
                Expectancies = { 20, 4 },
            };
        var results = server.Client.EstimateAsync(
            Source.Concat(
                Source.FromTables(Table("good", 5), Table("bad", 11)),
                Raw.File(HmdText.File(2)),
                Source.FromTables(Table("flat", 10))
            ),
            new() { ToAges = { 20 } }
        );
        var rows = await results.ToListAsync();
        Assert.Equal(["good", "ATL", "ATL", "flat"], rows.Select(row => row.Table.Population));
        Assert.Equal(
            (12, 22, false, "FLAT_SURVIVAL"),
            (rows[0].Lower, rows[0].Upper, rows[3].HasXi, rows[3].Notes.Single())
        );
        Assert.Equal(("SURVIVORS_RISE", "bad"), (results.Notices.Single().Reason, results.Notices[0].Table.Population));
        Assert.Equal(
            new Summary
            {
                FilesRead = 1,
                TablesRead = 4,
                TablesRejected = 1,
                Results = 4,
            },
            results.Summary
        );
    }

    [Fact]
    public async Task A_selection_leaves_tables_out_and_counts_them()
    {
        await using var server = await TestServer.StartAsync();
        var selection = new Selection
        {
            Populations = { "usa" },
            Sexes = { Sex.Male },
            Years =
            {
                new YearRange { First = 1950, Last = 1951 },
                new YearRange { First = 2000 },
            },
            Kind = TableKind.Period,
            Grid = "1x1",
        };
        var results = server.Client.EstimateAsync(
            Source.FromPath(Files.Sample),
            new()
            {
                ToAges = { 20 },
                Read = new() { Selection = selection },
            }
        );
        Assert.Equal([1950, 1951, 2000], await results.Select(row => row.Table.FirstYear).ToListAsync());
        Assert.Equal(147, results.Summary.TablesSkipped);
    }

    [Fact]
    public async Task Wrong_options_fail_the_call_with_a_reason()
    {
        await using var server = await TestServer.StartAsync();
        (EstimateOptions, string)[] cases =
        [
            (new() { ToAges = { double.NaN } }, "INVALID_AGE"),
            (new() { FromAges = { 50 }, ToAges = { 20 } }, "INVALID_AGE"),
            (new() { Rules = { new Rule { Name = new string('é', 4000) } } }, "INVALID_RULE"),
            (
                new()
                {
                    Rules =
                    {
                        new Rule
                        {
                            Nodes = new() { Ages = { 0, 7 }, Weights = { 3, 4 } },
                        },
                    },
                },
                "INVALID_RULE"
            ),
            (new() { Read = new() { Columns = { ["zx"] = "a" } } }, "INVALID_COLUMNS"),
            (new() { Read = new() { Build = new() { Closing = (Closing)9 } } }, "UNKNOWN_ENUM_VALUE"),
        ];
        foreach (var (options, reason) in cases)
        {
            var failure = await Assert.ThrowsAsync<RpcException>(() =>
                Raw.RunAsync(server.Channel, new EstimateRequest { Options = options })
            );
            Assert.Equal((StatusCode.InvalidArgument, reason), failure.Cause());
            Assert.InRange(failure.Trailers[0].ValueBytes.Length, 1, 4000);
        }

        var late = await Assert.ThrowsAsync<RpcException>(() =>
            Raw.RunAsync(server.Channel, Raw.Chunk("age"), new() { Options = new() })
        );
        Assert.Equal((StatusCode.InvalidArgument, "OPTIONS_NOT_FIRST"), late.Cause());
    }

    [Fact]
    public void The_engines_enums_are_numbered_as_the_contracts()
    {
        Assert.Equal(Enum.GetNames<Sex>(), Enum.GetNames<Engine.Sex>());
        Assert.Equal(Enum.GetNames<Basis>(), Enum.GetNames<Engine.Basis>());
        Assert.Equal(Enum.GetNames<InfantRule>(), Enum.GetNames<Engine.InfantRule>());
        Assert.Equal(Enum.GetNames<Closing>(), Enum.GetNames<Engine.Closing>());
        Assert.Equal(Enum.GetNames<Species>(), Enum.GetNames<Engine.Species>());
        Assert.Equal(Enum.GetNames<TableKind>(), Enum.GetNames<Formats.TableKind>());
    }
}
