using Grpc.Reflection.V1;

namespace LifeGrpc.Server.Tests;

/// <summary>A caller can tell what was at fault without reading a message.</summary>
public class FaultPlaceTests
{
    private const string Table = "age,lx\n0,100\n1,50\n2,0\n";

    [Fact]
    public async Task A_refused_option_is_named()
    {
        await using var server = await TestServer.StartAsync();
        (string, EstimateOptions)[] cases =
        [
            ("from_ages", new() { FromAges = { -1 } }),
            ("to_ages", new() { FromAges = { 5 }, ToAges = { 1 } }),
            ("via_ages", new() { ViaAges = { double.NaN } }),
            (
                "rules[1]",
                new()
                {
                    Rules =
                    {
                        new Rule { Name = "simpson" },
                        new Rule { Name = "guess" },
                    },
                }
            ),
            ("resume.offset", new() { Resume = new() { Offset = -1 } }),
            ("read.window", new() { Read = new() { Window = 3 } }),
            ("read.encoding", new() { Read = new() { Encoding = "runes" } }),
            ("read.columns", new() { Read = new() { Columns = { ["colour"] = "lx" } } }),
            ("read.build.radix", new() { Read = new() { Build = new() { Radix = -1 } } }),
            ("read.selection.kind", new() { Read = new() { Selection = new() { Kind = (TableKind)99 } } }),
        ];
        foreach ((string field, EstimateOptions options) in cases)
        {
            var failure = await server.Client.EstimateAsync(Raw.File(Table), options).FailsAsync();
            Assert.Equal(field, failure.Field);
        }
    }

    [Fact]
    public async Task A_notice_says_which_typed_input_it_is_about()
    {
        await using var server = await TestServer.StartAsync();
        static EstimateRequest Typed(double second) =>
            new()
            {
                Input = new()
                {
                    Table = new() { Ages = { 0, 1, 2 }, Survivors = { 100, second, 0 } },
                },
            };

        var responses = await Raw.RunAsync(
            server.Channel,
            Typed(150),
            Raw.Chunk(Table[..9]),
            Raw.Chunk(Table[9..]),
            Typed(50),
            Typed(150)
        );
        var notices = responses.SelectMany(response => response.Notices).ToList();
        var rising = notices.Where(notice => notice.Reason == "SURVIVORS_RISE");
        Assert.Equal([0L, 3L], rising.Select(notice => notice.InputIndex));
        Check.All(notices, notice => Assert.Equal(notice.File.Length == 0, notice.HasInputIndex));
    }

    [Theory]
    [InlineData("google.rpc.Status")]
    [InlineData("google.rpc.ErrorInfo")]
    public async Task Reflection_describes_what_an_error_carries(string symbol)
    {
        await using var server = await TestServer.StartAsync();
        using var call = new ServerReflection.ServerReflectionClient(server.Channel).ServerReflectionInfo();
        await call.RequestStream.WriteAsync(new() { FileContainingSymbol = symbol });
        await call.ResponseStream.MoveNext();
        Assert.NotEmpty(call.ResponseStream.Current.FileDescriptorResponse.FileDescriptorProto);

        // A call that is dropped before its end makes the server log an error.
        await call.RequestStream.CompleteAsync();
        Assert.False(await call.ResponseStream.MoveNext());
    }
}
