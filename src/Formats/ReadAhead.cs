using System.Collections.Concurrent;

namespace LifeGrpc.Formats;

/// <summary>Lets the steps of one large file run on cores of their own.</summary>
internal static class ReadAhead
{
    /// <summary>The most items that are made and not yet done with: those that wait, and one at each end.</summary>
    public const int MostInHand = MostWaiting + 2;

    private const int MostWaiting = 4;
    private const int StallMilliseconds = 20;

    /// <summary>The same items in the same order, with any error in its place. In a long input, another thread makes them.</summary>
    /// <param name="source">Must not touch an item again once it has given it.</param>
    /// <param name="showsMore">Whether an item shows that the input is worth a thread.</param>
    /// <param name="context">The read.</param>
    public static IEnumerable<T> Of<T>(IEnumerable<T> source, Func<T, bool> showsMore, ReadContext context)
    {
        using IEnumerator<T> items = source.GetEnumerator();
        while (true)
        {
            if (!items.MoveNext())
            {
                yield break;
            }

            if (showsMore(items.Current) && !context.Options.PlainReader)
            {
                break;
            }

            yield return items.Current;
        }

        using var waiting = new BlockingCollection<T>(MostWaiting) { items.Current };
        using var abandoned = new CancellationTokenSource();
        Task making = Task.Factory.StartNew(
            () => Make(items, waiting, abandoned.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            while (!waiting.IsCompleted)
            {
                if (waiting.TryTake(out T? item, StallMilliseconds))
                {
                    yield return item;
                }
                else
                {
                    context.OnStall();
                }
            }

            making.GetAwaiter().GetResult();
        }
        finally
        {
            // The source's buffers are about to be given back, so its thread must end first.
            abandoned.Cancel();
            making.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }

    private static void Make<T>(IEnumerator<T> items, BlockingCollection<T> waiting, CancellationToken abandoned)
    {
        try
        {
            while (items.MoveNext())
            {
                waiting.Add(items.Current, abandoned);
            }
        }
        finally
        {
            waiting.CompleteAdding();
        }
    }
}
