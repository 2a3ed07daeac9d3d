using System.Diagnostics;
using Google.Protobuf;

namespace LifeGrpc.Server;

/// <summary>
/// The one path of every streaming call: input to readings, readings through an analysis, and results out in order.
/// </summary>
internal sealed class StreamingCall<TResponse, TResult>(
    Analysis<TResult> analysis,
    Outbox<TResponse, TResult> outbox,
    ServiceSettings settings,
    CallLife life
)
    where TResponse : Wire.ICallResponse<TResult>, new()
    where TResult : IMessage
{
    private readonly FileNotes _notes = new();
    private readonly Wire.Summary _summary = new();
    private readonly ReadContext _context = new(
        analysis.Adjust(ReadMapping.Options(analysis.Read, analysis.Selector, analysis.Wanted, settings.Limits.Read)),
        life.Token
    )
    {
        Memory = settings.Memory,
        OnStall = Worker.HandOver,
        OnRead = settings.OnRead,
    };

    private ReadOptions Options => _context.Options;

    public async Task RunAsync(Wire.Input? first, Func<Task<Wire.Input?>> next)
    {
        using var tabulator = new Tabulator(Options);
        var inbox = new Inbox(settings.Limits, life);
        Task receiving = inbox.ReceiveAsync(first, next);
        try
        {
            await RunAsync(inbox.Received().SelectMany(received => JobsOf(received, tabulator)));
            await RejectColumnsNotFoundAsync();
            await ConsumeAsync([.. _context.UnusedOptions()]);
            await RunAsync(tabulator.Joined().Select(readings => new Job<TResult>(readings.Select(analysis.Analyse))));
            await ConsumeAsync([.. analysis.LastNotices()]);
            await RunAsync(analysis.Finish(life.Token).Select(items => new Job<TResult>([items])));
            analysis.Summarise(_summary);
            await outbox.FlushAsync(_summary);
        }
        finally
        {
            await receiving;
            Telemetry.CountWork(_summary, inbox.Bytes, _context.InflatedBytes, Activity.Current);
        }
    }

    /// <summary>A file was then read otherwise than the caller asked, so it counts as rejected.</summary>
    private async Task RejectColumnsNotFoundAsync()
    {
        Notice[] notFound = _context.Mapping.NotFound();
        if (notFound.Length > 0 && _summary.FilesRejected == 0)
        {
            _summary.FilesRejected++;
            _summary.FilesRead -= Math.Min(1, _summary.FilesRead);
        }

        await ConsumeAsync([.. notFound]);
    }

    private Task RunAsync(IEnumerable<Job<TResult>> jobs) => OrderedWorkers<TResult>.RunAsync(jobs, ConsumeAsync, life);

    private IEnumerable<Job<TResult>> JobsOf(Received received, Tabulator tabulator) =>
        received switch
        {
            Received.Upload upload => JobsOf(upload.File, tabulator),
            Received.Dataset dataset => JobsOfDataset(dataset.Name, tabulator),
            Received.Typed typed => [JobOf(typed, tabulator)],
            _ => throw new UnreachableException(),
        };

    private IEnumerable<Job<TResult>> JobsOf(InputFile file, Tabulator tabulator) =>
        ZipReader.Expand(file, _context).Select(entry => new Job<TResult>(StepsOf(entry, tabulator), entry.Release));

    private IEnumerable<IEnumerable<Item<TResult>>> StepsOf(InputFile file, Tabulator tabulator) =>
        FileReader.Read(file, _context).Select(reading => Work(reading, tabulator));

    private IEnumerable<Item<TResult>> Work(Reading reading, Tabulator tabulator)
    {
        foreach (Reading tabulated in tabulator.Tabulate(reading))
        {
            foreach (Item<TResult> item in analysis.Analyse(tabulated))
            {
                yield return item;
            }
        }
    }

    private IEnumerable<Job<TResult>> JobsOfDataset(string name, Tabulator tabulator)
    {
        (IEnumerable<InputFile> files, ulong fingerprint) = settings.Datasets.Open(name);
        var mark = new Job<TResult>([
            [new Item<TResult>.Fingerprint(fingerprint)],
        ]);
        return files.SelectMany(file => JobsOf(file, tabulator)).Prepend(mark);
    }

    private Job<TResult> JobOf(Received.Typed typed, Tabulator tabulator)
    {
        Item<TResult> WithIndex(Item<TResult> item) =>
            item is Item<TResult>.Noticed noticed ? noticed with { Input = typed.Index } : item;

        IEnumerable<Reading> readings = TypedInput.Read(typed.Input, Options, settings.Limits);
        return new(readings.Select(reading => Work(reading, tabulator).Select(WithIndex)));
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
                Count(counted.Tally);
                break;
            case Item<TResult>.Noticed noticed:
                Send(noticed.Notice, noticed.Input);
                break;
            case Item<TResult>.Fingerprint fingerprint:
                outbox.Mix(fingerprint.Value);
                break;
            case Item<TResult>.Gathered gathered:
                _context.RequireMemory();
                Send(gathered.Add());
                break;
        }
    }

    private void Count(Tally tally)
    {
        if (tally == Tally.TableUsed)
        {
            _summary.TablesRead++;
        }
        else if (tally == Tally.TableUnselected)
        {
            _summary.TablesSkipped++;
        }
        else if (tally == Tally.FileRead)
        {
            _summary.FilesRead++;
        }
        else if (tally == Tally.FileSkipped)
        {
            _summary.FilesSkipped++;
        }
        else
        {
            _summary.FilesRejected++;
        }
    }

    private void Send(Notice? notice, long? input = null)
    {
        // Typed inputs share no file, so what was said of one is still news of the next.
        if (notice is null || (input is null && _notes.Sift(notice) is null))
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
