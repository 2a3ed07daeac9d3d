using Google.Protobuf;

namespace LifeGrpc.Server.Tests;

/// <summary>The bare stub, as a client in another language would use it.</summary>
internal static class Raw
{
    public static AsyncDuplexStreamingCall<EstimateRequest, EstimateResponse> Estimate(ChannelBase channel) =>
        new LifeExpectancyService.LifeExpectancyServiceClient(channel).Estimate();

    public static EstimateRequest Chunk(string text, string name = "ATL.txt") =>
        Chunk(System.Text.Encoding.UTF8.GetBytes(text), name);

    public static EstimateRequest Chunk(byte[] bytes, string name = "ATL.txt") =>
        new()
        {
            Input = new()
            {
                Chunk = new() { Name = name, Data = ByteString.CopyFrom(bytes) },
            },
        };

    public static Source File(string text) => File(System.Text.Encoding.UTF8.GetBytes(text));

    public static Source File(byte[] bytes) => Source.FromStream(new MemoryStream(bytes), "ATL.txt");

    public static async Task<List<EstimateResponse>> RunAsync(ChannelBase channel, params EstimateRequest[] requests)
    {
        using var call = Estimate(channel);
        var responses = call.ResponseStream.ReadAllAsync().ToListAsync();
        try
        {
            foreach (var request in requests)
            {
                await call.RequestStream.WriteAsync(request);
            }

            await call.RequestStream.CompleteAsync();
        }
        catch (RpcException)
        {
            // The responses carry the same failure.
        }

        return await responses;
    }

    public static (StatusCode, string) Cause(this RpcException failure) =>
        (failure.StatusCode, failure.GetRpcStatus().GetDetail<Google.Rpc.ErrorInfo>().Reason);

    public static Task<LifeGrpcException> FailsAsync<T>(this CallResults<T> results) =>
        Assert.ThrowsAsync<LifeGrpcException>(async () => await results.ToListAsync());
}
