namespace LifeGrpc.Server;

/// <summary>One piece of a call's input. These are all the kinds.</summary>
internal abstract record Received
{
    private Received() { }

    /// <summary>A file whose chunks may still be arriving.</summary>
    public sealed record Upload(InputFile File) : Received;

    public sealed record Dataset(string Name) : Received;

    /// <summary>Input that came as numbers, with its index among the call's inputs.</summary>
    public sealed record Typed(Wire.Input Input, long Index) : Received;
}
