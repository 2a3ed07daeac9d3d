namespace LifeGrpc.Server.Tests;

/// <summary>Calls that are refused as a whole, each beside the nearest that is not.</summary>
public class RefusalTests
{
    private const string Counts = "year,age,deaths,exposure\n2000,60,1,100\n2000,70+,10,100\n";
    private const string TwoYears = "year,age,lx\n2000,0,100\n2000,1,50\n2000,2,0\n2001,0,100\n2001,1,80\n2001,2,0\n";

    [Fact]
    public async Task Years_cannot_run_backward()
    {
        await using var server = await TestServer.StartAsync();
        CallResults<CompleteTable> Within(int first, int last)
        {
            var years = new YearRange { First = first, Last = last };
            return server.Client.TablesAsync(
                Raw.File(Counts),
                new() { Read = new() { Selection = new() { Years = { years } } } }
            );
        }

        AssertInvalid("INVALID_SELECTION", await Within(2001, 2000).FailsAsync());
        Assert.Single(await Within(2000, 2001).ToListAsync());
    }

    [Fact]
    public async Task A_window_needs_a_sum_over_years_and_the_refusal_says_so()
    {
        await using var server = await TestServer.StartAsync();
        var options = new TablesOptions { Read = new() { Window = 1 } };
        var failure = await server.Client.TablesAsync(Raw.File(Counts), options).FailsAsync();
        AssertInvalid("INVALID_OPTIONS", failure);

        options.Read.Sum.Add(failure.Metadata["remedy.sum"]);
        Assert.Single(await server.Client.TablesAsync(Raw.File(Counts), options).ToListAsync());
    }

    [Fact]
    public async Task A_confidence_level_lies_strictly_between_0_and_1()
    {
        await using var server = await TestServer.StartAsync();
        CallResults<CompleteTable> At(double level) =>
            server.Client.TablesAsync(
                Raw.File(Counts),
                new()
                {
                    Confidence = level,
                    Read = new() { Build = new() { Closing = Closing.ConstantHazard } },
                }
            );

        AssertInvalid("INVALID_CONFIDENCE", await At(0).FailsAsync());
        AssertInvalid("INVALID_CONFIDENCE", await At(1).FailsAsync());
        AssertInvalid("INVALID_CONFIDENCE", await At(95).FailsAsync());

        // With 10 deaths, the open group's e = 10 has the standard error 10/√10.
        var table = Assert.Single(await At(0.9).ToListAsync());
        Assert.Equal(10 + 1.644853627 * Math.Sqrt(10), table.Rows[1].ExpectancyHigh, 1e-7);
    }

    [Fact]
    public async Task Rounding_widens_the_bounds_and_cannot_be_negative()
    {
        await using var server = await TestServer.StartAsync();
        var request = new BoundsRequest { SurvivalRounding = -0.005 };
        request.Survival.Add(new AgeValue { Age = 10, Value = 0.5 });
        request.Expectancy.Add(new AgeValue { Age = 10, Value = 4 });
        AssertInvalid(
            "INVALID_ROUNDING",
            await Assert.ThrowsAsync<LifeGrpcException>(() => server.Client.BoundsAsync(request))
        );

        request.SurvivalRounding = 0.005;
        var bounds = await server.Client.BoundsAsync(request);
        Assert.Equal(0.495 * (10 + 4), bounds.SafeLower, 9);
        Assert.Equal(10 + 0.505 * 4, bounds.SafeUpper, 9);
    }

    [Fact]
    public async Task A_checkpoint_cannot_lie_before_the_start()
    {
        await using var server = await TestServer.StartAsync();
        var results = server.Client.TablesAsync(Raw.File(Counts), new() { Resume = new() { Offset = -1 } });
        AssertInvalid("INVALID_CHECKPOINT", await results.FailsAsync());
    }

    [Fact]
    public async Task A_census_is_no_input_for_life_tables()
    {
        await using var server = await TestServer.StartAsync();
        var counts = new CensusCounts
        {
            Births = 10,
            InfantDeaths = 1,
            Population = { 10, 8, 4 },
        };
        AssertInvalid("UNUSABLE_INPUT", await server.Client.TablesAsync(Source.FromCensus(counts)).FailsAsync());
        Assert.Single(await server.Client.CensusAsync(Source.FromCensus(counts)).ToListAsync());
    }

    [Fact]
    public async Task A_comparison_does_not_choose_two_of_three_tables()
    {
        await using var server = await TestServer.StartAsync();
        var three = server.Client.CompareAsync(Raw.File(TwoYears + "2002,0,100\n2002,1,60\n2002,2,0\n"));
        AssertInvalid("TOO_MANY_TABLES", await three.FailsAsync());

        var two = await server.Client.CompareAsync(Raw.File(TwoYears)).ToListAsync();
        Assert.Equal(1.3 - 1, two[0].Gap, 12);
    }

    [Fact]
    public async Task Tables_with_no_age_in_common_cannot_be_compared()
    {
        await using var server = await TestServer.StartAsync();
        var results = server.Client.CompareAsync(
            Raw.File("year,age,lx\n2000,0,100\n2000,1,50\n2000,2,0\n2001,5,100\n2001,6,80\n2001,7,0\n")
        );
        AssertInvalid("NO_SHARED_AGES", await results.FailsAsync());
    }

    [Fact]
    public async Task A_dataset_that_the_server_lacks_is_named()
    {
        using var folder = new TempFolder();
        folder.Write("here.csv", Counts);
        await using var server = await TestServer.StartAsync($"data={folder.Path}");
        var failure = await server.Client.TablesAsync(Source.FromDataset("absent.csv")).FailsAsync();
        Assert.Equal((StatusCode.NotFound, "DATASET_NOT_FOUND"), (failure.StatusCode, failure.Reason));
        Assert.Contains("absent.csv", failure.Message);
        Assert.Single(await server.Client.TablesAsync(Source.FromDataset("here.csv")).ToListAsync());
    }

    private static void AssertInvalid(string reason, LifeGrpcException failure) =>
        Assert.Equal((StatusCode.InvalidArgument, reason), (failure.StatusCode, failure.Reason));
}
