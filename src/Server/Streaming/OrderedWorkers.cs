using System.Threading.Channels;

namespace LifeGrpc.Server;

/// <param name="Steps">Lazy: enumerating them reads the input, and enumerating a step, on any thread, works on it.</param>
/// <param name="Release">Frees what the job holds, whether or not it ran.</param>
internal sealed record Job<TResult>(IEnumerable<IEnumerable<Item<TResult>>> Steps, Action? Release = null);

/// <summary>
/// Runs jobs on all cores and hands over their items in the jobs' order. Every queue is bounded, so a slow consumer
/// holds back the workers. They are threads of their own because the readers block on their input.
/// </summary>
internal sealed class OrderedWorkers<TResult>(IEnumerator<Job<TResult>> jobs, IdleWorkers idle, CallLife life)
{
    private static readonly int Workers = Math.Min(Environment.ProcessorCount, 8);

    private readonly Channel<Outlet<TResult>> _order = Channel.CreateBounded<Outlet<TResult>>(2 * Workers);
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
        using var idle = new IdleWorkers(Workers, life);
        var workers = new OrderedWorkers<TResult>(pending, idle, life);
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
            await foreach (Outlet<TResult> outlet in workers._order.Reader.ReadAllAsync(life.Token))
            {
                await outlet.DrainAsync(consume);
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
            while (Take() is var (job, outlet))
            {
                Run(job, outlet);
            }

            idle.Join();
        }
        catch (Exception error)
        {
            life.Fail(error);
        }
    }

    private (Job<TResult>, Outlet<TResult>)? Take()
    {
        lock (_turn)
        {
            life.Token.ThrowIfCancellationRequested();
            if (!jobs.MoveNext())
            {
                _order.Writer.TryComplete();
                return null;
            }

            var outlet = new Outlet<TResult>(life);
            try
            {
                life.Put(_order.Writer, outlet);
                return (jobs.Current, outlet);
            }
            catch
            {
                jobs.Current.Release?.Invoke();
                throw;
            }
        }
    }

    private void Run(Job<TResult> job, Outlet<TResult> outlet)
    {
        try
        {
            var run = new JobRun<TResult>(outlet, idle);
            Worker.OnHandOver(run.HandOver);
            run.Run(job.Steps);
        }
        finally
        {
            Worker.OnHandOver(null);
            job.Release?.Invoke();
        }
    }
}
