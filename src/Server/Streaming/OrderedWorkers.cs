using System.Threading.Channels;

namespace LifeGrpc.Server;

/// <param name="Items">Lazy: enumerating it does the work.</param>
/// <param name="Release">Frees what the job holds, whether or not it ran.</param>
internal sealed record Job(IEnumerable<object> Items, Action? Release = null);

/// <summary>
/// Runs jobs on all cores and hands over their items in the jobs' order. Every queue is bounded, so a slow consumer
/// holds back the workers. They are threads of their own because the readers block on their input.
/// </summary>
internal sealed class OrderedWorkers(IEnumerator<Job> jobs, CallLife life)
{
    private const int BatchWeight = 512,
        BatchesPerJob = 8;
    private static readonly int Workers = Math.Min(Environment.ProcessorCount, 8);

    [ThreadStatic]
    private static Action? s_handOver;

    private readonly Channel<ChannelReader<List<object>>> _order = Channel.CreateBounded<ChannelReader<List<object>>>(
        2 * Workers
    );
    private readonly Lock _turn = new();

    /// <summary>Lets a job that is waiting for input pass on what it has so far.</summary>
    public static void HandOver() => s_handOver?.Invoke();

    public static async Task RunAsync(IEnumerable<Job> jobs, Func<List<object>, Task> consume, CallLife life)
    {
        using IEnumerator<Job> pending = jobs.GetEnumerator();
        var workers = new OrderedWorkers(pending, life);
        Task[] threads =
        [
            .. Enumerable
                .Range(0, Workers)
                .Select(_ =>
                    Task.Factory.StartNew(
                        workers.Work,
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                ),
        ];
        try
        {
            await foreach (ChannelReader<List<object>> job in workers._order.Reader.ReadAllAsync(life.Token))
            {
                await foreach (List<object> items in job.ReadAllAsync(life.Token))
                {
                    await consume(items);
                }
            }
        }
        catch (Exception error)
        {
            life.Fail(error);
        }

        await Task.WhenAll(threads);
        life.Token.ThrowIfCancellationRequested();
    }

    private void Work()
    {
        try
        {
            while (Take() is var (job, output))
            {
                Run(job, output);
            }
        }
        catch (Exception error)
        {
            life.Fail(error);
        }
    }

    private (Job, ChannelWriter<List<object>>)? Take()
    {
        lock (_turn)
        {
            life.Token.ThrowIfCancellationRequested();
            if (!jobs.MoveNext())
            {
                _order.Writer.TryComplete();
                return null;
            }

            var output = Channel.CreateBounded<List<object>>(BatchesPerJob);
            try
            {
                Put(_order.Writer, output.Reader);
                return (jobs.Current, output.Writer);
            }
            catch
            {
                jobs.Current.Release?.Invoke();
                throw;
            }
        }
    }

    private void Run(Job job, ChannelWriter<List<object>> output)
    {
        List<object> batch = [];
        int weight = 0;
        void Flush()
        {
            if (batch.Count > 0)
            {
                Put(output, batch);
                (batch, weight) = ([], 0);
            }
        }

        try
        {
            s_handOver = Flush;
            foreach (object item in job.Items)
            {
                life.Token.ThrowIfCancellationRequested();
                batch.Add(item);
                weight += item switch
                {
                    Wire.CompleteTable table => table.Rows.Count,
                    NamedTable or HmdCounts => 16,
                    _ => 1,
                };
                if (weight >= BatchWeight)
                {
                    Flush();
                }
            }

            Flush();
            output.Complete();
        }
        finally
        {
            s_handOver = null;
            job.Release?.Invoke();
        }
    }

    private void Put<T>(ChannelWriter<T> queue, T item)
    {
        if (!queue.TryWrite(item))
        {
            queue.WriteAsync(item, life.Token).AsTask().GetAwaiter().GetResult();
        }
    }
}
