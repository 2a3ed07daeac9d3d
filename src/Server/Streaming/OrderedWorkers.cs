using System.Threading.Channels;

namespace LifeGrpc.Server;

/// <param name="Items">Lazy: enumerating it does the work.</param>
/// <param name="Release">Frees what the job holds, whether or not it ran.</param>
internal sealed record Job<TResult>(IEnumerable<Item<TResult>> Items, Action? Release = null);

/// <summary>
/// Runs jobs on all cores and hands over their items in the jobs' order. Every queue is bounded, so a slow consumer
/// holds back the workers. They are threads of their own because the readers block on their input.
/// </summary>
internal sealed class OrderedWorkers<TResult>(IEnumerator<Job<TResult>> jobs, CallLife life)
{
    private const int BatchWeight = 512;
    private const int BatchesPerJob = 8;
    private static readonly int Workers = Math.Min(Environment.ProcessorCount, 8);

    private readonly Channel<ChannelReader<List<Item<TResult>>>> _order = Channel.CreateBounded<
        ChannelReader<List<Item<TResult>>>
    >(2 * Workers);
    private readonly Lock _turn = new();

    public static async Task RunAsync(
        IEnumerable<Job<TResult>> jobs,
        Func<List<Item<TResult>>, Task> consume,
        CallLife life
    )
    {
        // A step with nothing to do should not start threads.
        if (jobs.TryGetNonEnumeratedCount(out int count) && count == 0)
        {
            return;
        }

        using IEnumerator<Job<TResult>> pending = jobs.GetEnumerator();
        var workers = new OrderedWorkers<TResult>(pending, life);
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
            await foreach (ChannelReader<List<Item<TResult>>> job in workers._order.Reader.ReadAllAsync(life.Token))
            {
                await foreach (List<Item<TResult>> items in job.ReadAllAsync(life.Token))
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

    private (Job<TResult>, ChannelWriter<List<Item<TResult>>>)? Take()
    {
        lock (_turn)
        {
            life.Token.ThrowIfCancellationRequested();
            if (!jobs.MoveNext())
            {
                _order.Writer.TryComplete();
                return null;
            }

            var output = Channel.CreateBounded<List<Item<TResult>>>(BatchesPerJob);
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

    private void Run(Job<TResult> job, ChannelWriter<List<Item<TResult>>> output)
    {
        List<Item<TResult>> batch = [];
        int weight = 0;
        void Flush()
        {
            if (batch.Count > 0)
            {
                Put(output, batch);
                batch = [];
                weight = 0;
            }
        }

        try
        {
            Worker.OnHandOver(Flush);
            foreach (Item<TResult> item in job.Items)
            {
                life.Token.ThrowIfCancellationRequested();
                batch.Add(item);
                weight += item.Weight;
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
            Worker.OnHandOver(null);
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
