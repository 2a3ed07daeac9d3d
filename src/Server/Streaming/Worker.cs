namespace LifeGrpc.Server;

/// <summary>The job that this thread is running, for a stream deep inside it to reach.</summary>
internal static class Worker
{
    [ThreadStatic]
    private static Action? s_handOver;

    /// <summary>Lets a job that is waiting for input pass on what it has so far.</summary>
    public static void HandOver() => s_handOver?.Invoke();

    public static void OnHandOver(Action? handOver) => s_handOver = handOver;
}
