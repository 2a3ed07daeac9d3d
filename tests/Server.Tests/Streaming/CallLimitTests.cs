namespace LifeGrpc.Server.Tests;

public class CallLimitTests
{
    [Fact]
    public async Task A_rule_of_many_fits_serves_many_pairs_of_ages()
    {
        await using var server = await TestServer.StartAsync();
        var rule = new Rule { Name = "many", Fitted = new() };
        rule.Fitted.Fits.AddRange(
            Enumerable
                .Range(0, 100_000)
                .Select(i => new FittedWeights { Ages = { 0, 1 + i % 20_000 / 1000.0 }, Weights = { 0.5 } })
        );

        var rows = await server
            .Client.EstimateAsync(Raw.File(HmdText.File(1)), new() { Rules = { rule } })
            .ToListAsync();

        Assert.Equal(20_000, rows.Count);
        Assert.Equal((rows[0].Lower + rows[0].Upper) / 2, rows[0].Rules[0].Value, 9);
    }

    [Fact]
    public async Task Quotes_that_never_close_cost_only_their_own_lines()
    {
        await using var server = await TestServer.StartAsync();
        string open = string.Concat(Enumerable.Repeat(new string('x', 30_000) + "\",\"\n", 150));
        var results = server.Client.EstimateAsync(Raw.File(HmdText.Gzip("age,lx\n0,10\n20,5\n40,0\n" + open)));

        Assert.NotEmpty(await results.ToListAsync());
    }

    [Fact]
    public async Task A_name_of_megabytes_is_refused_in_a_short_notice()
    {
        await using var server = await TestServer.StartAsync("LifeGrpc:Limits:MaxLineBytes=9000000");
        string name = new('x', 5_000_000);
        var results = server.Client.EstimateAsync(
            Raw.File($"population,age,lx\n{name},0,10\n{name},20,5\n{name},40,0\n")
        );

        Assert.Empty(await results.ToListAsync());
        Assert.Equal("LIMIT_EXCEEDED", Assert.Single(results.Notices).Reason);
    }

    [Fact]
    public async Task A_deadline_or_a_token_ends_a_call_whose_input_never_comes()
    {
        await using var server = await TestServer.StartAsync();
        CallResults<Estimate> Stalled() =>
            server.Client.EstimateAsync(Source.FromStream(new System.IO.Pipelines.Pipe().Reader.AsStream(), "a.csv"));

        var late = await Stalled().WithDeadline(DateTimeOffset.UtcNow.AddMilliseconds(200)).FailsAsync();
        var unary = await Assert.ThrowsAsync<LifeGrpcException>(() =>
            server.Client.ListDatasetsAsync(DateTimeOffset.UtcNow.AddSeconds(-1), default)
        );
        using var soon = new CancellationTokenSource(200);

        Assert.Equal(("DEADLINE_EXCEEDED", "DEADLINE_EXCEEDED"), (late.Reason, unary.Reason));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
            await Stalled().WithCancellationToken(soon.Token).ToListAsync()
        );
    }

    [Fact]
    public void Every_value_that_a_result_may_lack_can_be_read_as_null()
    {
        Google.Protobuf.IMessage[] results =
        [
            new Estimate(),
            new RuleEstimate(),
            new Profile(),
            new CurvePoint(),
            new CensusEstimate(),
            new TableRow(),
            new ExpectedYears(),
            new Contracts.TableId(),
        ];
        foreach (var result in results)
        {
            foreach (
                var flag in result
                    .GetType()
                    .GetProperties()
                    .Where(property => property.Name.StartsWith("Has", StringComparison.Ordinal))
            )
            {
                var value = result.GetType().GetProperty(flag.Name[3..]);
                if (value is not null)
                {
                    var orNull = result.GetType().GetProperty(value.Name + "OrNull");
                    Assert.Null(orNull.GetValue(result));
                    value.SetValue(result, value.GetValue(result));
                    Assert.Equal(value.GetValue(result), orNull.GetValue(result));
                }
            }
        }
    }
}
