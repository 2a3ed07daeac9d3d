namespace LifeGrpc.Server;

/// <summary>What the service needs from whatever hosts it.</summary>
internal sealed record ServiceSettings(ServerLimits Limits, IDatasets Datasets)
{
    /// <summary>Signals that the server is shutting down.</summary>
    public CancellationToken Stopping { get; init; }

    /// <summary>With no connection to break or to hog, there are no checkpoints and no idle limit.</summary>
    public bool InProcess { get; init; }

    /// <summary>What all calls may hold together. The user's own process has no budget.</summary>
    public MemoryBudget? Memory { get; init; }

    /// <summary>Datasets and bases that were read for earlier calls. The user's own process keeps none.</summary>
    public Held? Held { get; init; }

    /// <summary>Told, on any thread, of each further number of bytes that was read from a file on disk.</summary>
    public Action<long> OnRead { get; init; } = _ => { };

    /// <summary>Told of errors that are the service's own fault.</summary>
    public Action<Exception> OnFault { get; init; } = _ => { };
}
