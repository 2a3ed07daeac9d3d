using System.Diagnostics;
using Google.Protobuf;

namespace LifeGrpc.Server;

/// <summary>
/// Runs a call's pipeline on all cores, puts what it gives through the call's analysis, and sends the results in order.
/// </summary>
internal sealed class StreamingCall<TResponse, TResult>(
    Pipeline pipeline,
    Analysis<TResult> analysis,
    Outbox<TResponse, TResult> outbox,
    ServiceSettings settings,
    CallLife life
)
    where TResponse : Wire.ICallResponse<TResult>, new()
    where TResult : IMessage
{
    private readonly Wire.Summary _summary = new();

    public async Task RunAsync(Wire.Input? first, Func<Task<Wire.Input?>> next)
    {
        var inbox = new Inbox(settings.Limits, life);
        Task receiving = inbox.ReceiveAsync(first, next);
        try
        {
            await ConsumeAsync([.. analysis.FirstReadings().SelectMany(analysis.Analyse)]);
            await RunAsync(inbox.Received().SelectMany(JobsOf));
            foreach (IEnumerable<ReadJob> stage in pipeline.LastStages())
            {
                await RunAsync(stage.Select(Analysed));
            }

            await ConsumeAsync([.. analysis.LastNotices()]);
            await RunAsync(analysis.Finish(life.Token).Select(items => new Job<TResult>([items])));
            analysis.Summarise(_summary);
            await outbox.FlushAsync(_summary);
        }
        finally
        {
            await receiving;
            Telemetry.CountWork(_summary, inbox.Bytes, pipeline.Context.InflatedBytes, Activity.Current);
        }
    }

    private Task RunAsync(IEnumerable<Job<TResult>> jobs) => OrderedWorkers<TResult>.RunAsync(jobs, ConsumeAsync, life);

    private IEnumerable<Job<TResult>> JobsOf(Received received) =>
        received switch
        {
            Received.Upload upload => pipeline.JobsOf(upload.File).Select(Analysed),
            Received.Dataset dataset => JobsOfDataset(dataset.Name),
            Received.Typed typed => [JobOf(typed)],
            _ => throw new UnreachableException(),
        };

    private Job<TResult> Analysed(ReadJob job) =>
        new(job.Steps.Select(step => step.SelectMany(analysis.Analyse)), job.Release);

    private IEnumerable<Job<TResult>> JobsOfDataset(string name)
    {
        OpenDataset dataset = settings.Datasets.Open(name);
        var mark = new Job<TResult>([
            [new Item<TResult>.Fingerprint(dataset.Fingerprint)],
        ]);
        ParsedDataset? parsed = settings.Held is { } held
            ? ParsedDataset.Of(name, dataset, analysis.Read, pipeline.Context, held)
            : null;
        IEnumerable<ReadJob> jobs = parsed is null
            ? dataset.Files.SelectMany(pipeline.JobsOf)
            : [pipeline.JobOf(parsed.Replay(analysis.Selector, pipeline.Context))];
        return jobs.Select(Analysed).Prepend(mark);
    }

    private Job<TResult> JobOf(Received.Typed typed)
    {
        Item<TResult> WithIndex(Item<TResult> item) =>
            item is Item<TResult>.Noticed noticed ? noticed with { Input = typed.Index } : item;

        IEnumerable<Reading> readings = TypedInput.Read(typed.Input, pipeline.Context.Options, settings.Limits);
        return new(Analysed(pipeline.JobOf(readings)).Steps.Select(step => step.Select(WithIndex)));
    }

    /// <summary>Runs in order.</summary>
    private async Task ConsumeAsync(List<Item<TResult>> items)
    {
        foreach (Item<TResult> item in items)
        {
            Consume(item);
            if (outbox.IsFull)
            {
                await outbox.FlushAsync();
            }
        }

        await outbox.FlushAsync();
    }

    private void Consume(Item<TResult> item)
    {
        switch (item)
        {
            case Item<TResult>.Result result:
                _summary.Results++;
                outbox.Add(result.Message);
                break;
            case Item<TResult>.Counted counted:
                Count(counted.Tally, counted.Times);
                break;
            case Item<TResult>.Noticed noticed:
                Send(noticed.Notice, noticed.Input);
                break;
            case Item<TResult>.Fingerprint fingerprint:
                outbox.Mix(fingerprint.Value);
                break;
            case Item<TResult>.Gathered gathered:
                pipeline.Context.RequireMemory();
                gathered.Add();
                break;
        }
    }

    private void Count(Tally tally, int times)
    {
        if (tally == Tally.TableUsed)
        {
            _summary.TablesRead++;
        }
        else if (tally == Tally.TableUnselected)
        {
            _summary.TablesSkipped += times;
        }
        else if (tally == Tally.FileRead)
        {
            _summary.FilesRead++;
        }
        else if (tally == Tally.FileUnread)
        {
            _summary.FilesRead--;
        }
        else if (tally == Tally.FileSkipped)
        {
            _summary.FilesSkipped++;
        }
        else if (tally == Tally.FileRejected)
        {
            _summary.FilesRejected++;
        }
        else if (tally == Tally.MappingUnmet && _summary.FilesRejected == 0)
        {
            _summary.FilesRejected++;
            _summary.FilesRead -= Math.Min(1, _summary.FilesRead);
        }
    }

    private void Send(Notice notice, long? input)
    {
        // Typed inputs share no file, so what was said of one is still news of the next.
        if (input is null && !pipeline.IsNews(notice))
        {
            return;
        }

        if (notice.Is(Reasons.TableMissing))
        {
            _summary.TablesMissing++;
        }
        else if (notice is { Severity: Severity.Rejected, Table: not null })
        {
            _summary.TablesRejected++;
        }

        Telemetry.CountNotice(notice);
        Wire.Notice sent = notice.ToWire();
        input.IfPresent(sent, static (to, index) => to.InputIndex = index);
        outbox.Add(sent);
    }
}
