using System.Collections.Concurrent;

namespace LifeGrpc.Server.Tests;

public class OrderedWorkersTests
{
    private const int Steps = 200;

    private readonly ConcurrentDictionary<int, bool> _threads = [];
    private readonly ConcurrentQueue<int> _results = [];

    [Fact]
    public async Task The_slow_steps_of_one_job_are_shared_and_keep_their_order()
    {
        await RunAsync(new Job<int>(Enumerable.Range(0, Steps).Select(Slow)));

        Assert.Equal(Enumerable.Range(0, Steps), _results);
        Assert.Equal(Environment.ProcessorCount > 1, _threads.Count > 1);
    }

    [Fact]
    public async Task Jobs_of_uneven_lengths_keep_their_order()
    {
        int[] starts = [0, 60, 61, 61, 65, 190, Steps];
        var jobs = starts.Zip(starts.Skip(1), (start, end) => Enumerable.Range(start, end - start).Select(Slow));

        await RunAsync([.. jobs.Select(steps => new Job<int>(steps))]);

        Assert.Equal(Enumerable.Range(0, Steps), _results);
    }

    [Fact]
    public async Task A_job_that_waits_for_input_hands_over_every_step_that_it_has_read()
    {
        IEnumerable<IEnumerable<Item<int>>> Stalling()
        {
            for (int step = 0; step < Steps; step++)
            {
                yield return Slow(step);
                if (step % 23 == 22)
                {
                    Worker.HandOver();
                    Assert.True(SpinWait.SpinUntil(() => _results.Count == step + 1, TimeSpan.FromMinutes(1)));
                }
            }
        }

        await RunAsync(new Job<int>(Stalling()));

        Assert.Equal(Enumerable.Range(0, Steps), _results);
    }

    [Fact]
    public async Task A_step_that_fails_on_any_worker_ends_the_call_and_frees_the_job()
    {
        for (int failing = 20; failing < 60; failing += 7)
        {
            bool isFreed = false;
            var steps = Enumerable
                .Range(0, Steps)
                .Select(step => Slow(step).Select(item => step == failing ? throw new InvalidDataException() : item));

            await Assert.ThrowsAsync<InvalidDataException>(() => RunAsync(new Job<int>(steps, () => isFreed = true)));

            Assert.True(isFreed);
        }
    }

    private IEnumerable<Item<int>> Slow(int step)
    {
        _threads[Environment.CurrentManagedThreadId] = true;
        Thread.Sleep(1);
        yield return step;
    }

    private async Task RunAsync(params Job<int>[] jobs)
    {
        Task Consume(List<Item<int>> items)
        {
            items.ForEach(item => _results.Enqueue(((Item<int>.Result)item).Message));
            return Task.CompletedTask;
        }

        using var life = new CallLife(new(new(), new LocalPaths()), null, default);
        await life.RunAsync(() => OrderedWorkers<int>.RunAsync(jobs, Consume, life));
    }
}
