using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace LifeGrpc.Server.Tests;

public sealed class QuoteServiceTests : IDisposable
{
    private const string Path = "/lifegrpc.v1.LifeExpectancyService/";
    private const string OnePerson =
        """{"basis":[{"dataset":"table.csv"}],"people":[{"age":0}],"options":{"interest":0}}""";

    private readonly TempFolder _data = new();
    private readonly HttpClient _http = new();

    public QuoteServiceTests() => Write(0.5);

    public void Dispose()
    {
        _data.Dispose();
        _http.Dispose();
    }

    private static QuoteRequest Request(params Person[] people) =>
        new() { Basis = { new Input { Dataset = "table.csv" } }, People = { people } };

    private void Write(double dying) => _data.Write("table.csv", $"age,qx\n0,{dying}\n1,1\n");

    private Task<TestServer> StartAsync(params string[] settings) =>
        TestServer.StartAsync([$"data={_data.Path}", .. settings]);

    private async Task<(HttpStatusCode Status, JsonNode Body)> PostAsync(
        TestServer server,
        string method,
        string json,
        string origin = null
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, server.App.Urls.Last() + Path + method)
        {
            Content = new StringContent(json, Encoding.UTF8, "application/json"),
        };
        request.Headers.TryAddWithoutValidation(origin is null ? "Accept" : "Origin", origin ?? "*/*");
        using HttpResponseMessage response = await _http.SendAsync(request);
        return (response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync()));
    }

    [Fact]
    public async Task A_batch_is_answered_in_order_and_follows_its_datasets_files()
    {
        await using var server = await StartAsync();
        QuoteRequest request = Request(new() { Age = 0 }, new() { Age = 9 });
        var tables = Source.FromDataset("table.csv");

        QuoteResponse before = await server.Client.QuoteAsync(request);
        CompleteTable held = await server.Client.TablesAsync(tables).SingleAsync();
        Write(0.1);
        QuoteResponse after = await server.Client.QuoteAsync(request);
        CompleteTable changed = await server.Client.TablesAsync(tables).SingleAsync();

        Assert.Equal(
            [1, 1.4, 1, 1.4],
            new[]
            {
                before.Quotes[0].Ex,
                after.Quotes[0].Ex,
                held.Rows[0].Expectancy,
                changed.Rows[0].Expectancy,
            }.Select(years => Math.Round(years, 9))
        );
        Assert.False(before.Quotes[1].HasEx);
        Assert.Equal(["AGE_OUTSIDE_TABLE"], before.Quotes[1].Notes);
    }

    [Fact]
    public async Task A_bad_request_is_an_error()
    {
        await using var server = await StartAsync();
        _data.Write("notes.txt", "Nothing here.");
        QuoteRequest[] requests =
        [
            Request(),
            new() { People = { new Person { Age = 0 } } },
            new() { Basis = { new Input { Dataset = "notes.txt" } }, People = { new Person { Age = 0 } } },
            Request(new Person { Birth = "yesterday" }),
            new(Request(new Person { Age = 0 })) { Options = new() { Interest = 3 } },
            new(Request(new Person { Age = 0 })) { Options = new() { Payments = 12 } },
        ];

        foreach (QuoteRequest request in requests)
        {
            Assert.Equal(
                StatusCode.InvalidArgument,
                (await Assert.ThrowsAsync<LifeGrpcException>(() => server.Client.QuoteAsync(request))).StatusCode
            );
        }
    }

    [Theory]
    [InlineData("USA", 2000, Sex.Female)]
    [InlineData("USA", 1700, Sex.Male)]
    [InlineData("UAS", 2000, Sex.Male)]
    public async Task A_held_dataset_gives_what_its_upload_does(string population, int year, Sex sex)
    {
        File.Copy(Files.Sample, System.IO.Path.Combine(_data.Path, "sample.csv"));
        await using var server = await StartAsync();
        var options = new TablesOptions
        {
            Read = new()
            {
                Selection = new()
                {
                    Populations = { population },
                    Sexes = { sex },
                    Years = { new YearRange { First = year } },
                },
            },
        };
        async Task<string> ResultAsync(Source source)
        {
            CallResults<CompleteTable> results = server.Client.TablesAsync(source, options);
            return $"{string.Concat((await results.ToListAsync()).Select(table => table.Rows))} {results.Summary} {string.Concat(results.Notices.Select(notice => notice.Message))}";
        }

        string uploaded = await ResultAsync(Source.FromPath(Files.Sample));
        await server.Client.EstimateAsync(Source.FromDataset("sample.csv")).ToListAsync();

        Assert.Equal(uploaded, await ResultAsync(Source.FromDataset("sample.csv")));
    }

    [Fact]
    public async Task A_burst_waits_and_is_not_refused()
    {
        await using var server = await StartAsync("LifeGrpc:Limits:MaxCalls=2");

        int[] counts = await Task.WhenAll(
            Enumerable
                .Range(0, 50)
                .Select(_ => server.Client.TablesAsync(Source.FromDataset("table.csv")).CountAsync().AsTask())
        );

        Assert.All(counts, count => Assert.Equal(1, count));
    }

    [Fact]
    public async Task Json_gives_the_same_answers_and_reasons()
    {
        await using var server = await StartAsync("http-port=0");

        (HttpStatusCode status, JsonNode body) = await PostAsync(server, "Quote", OnePerson);
        (HttpStatusCode absent, JsonNode error) = await PostAsync(
            server,
            "Quote",
            OnePerson.Replace("table.csv", "other")
        );

        Assert.Equal((HttpStatusCode.OK, 1.5), (status, (double)body["quotes"][0]["annuity"]));
        Assert.Equal(
            (HttpStatusCode.NotFound, "not_found", "DATASET_NOT_FOUND"),
            (absent, (string)error["code"], (string)error["details"][0]["debug"]["reason"])
        );
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await PostAsync(server, "Quote", OnePerson.Replace("interest", "intrest"))).Status
        );
        Assert.Equal(HttpStatusCode.BadRequest, (await PostAsync(server, "Quote", "[")).Status);
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await PostAsync(server, "Quote", OnePerson.Replace("\"age\"", "\"sex\":1,\"age\""))).Status
        );
        Assert.Equal(HttpStatusCode.NotFound, (await PostAsync(server, "Tables", "{}")).Status);
        Assert.Equal(
            HttpStatusCode.Forbidden,
            (await PostAsync(server, "ListDatasets", "{}", origin: "https://example.org")).Status
        );
        Assert.Single(await server.Client.ListDatasetsAsync());
    }

    [Fact]
    public async Task Json_needs_the_same_token()
    {
        const string Bearer = "Authentication:Schemes:Bearer:";
        await using var server = await StartAsync(
            "http-port=0",
            $"{Bearer}ValidIssuer=us",
            $"{Bearer}ValidAudiences:0=us",
            $"{Bearer}SigningKeys:0:Issuer=us",
            $"{Bearer}SigningKeys:0:Value={Convert.ToBase64String(new byte[32])}"
        );

        (HttpStatusCode status, JsonNode error) = await PostAsync(server, "Quote", OnePerson);

        Assert.Equal((HttpStatusCode.Unauthorized, "unauthenticated"), (status, (string)error["code"]));
    }
}
