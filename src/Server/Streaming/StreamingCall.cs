using System.Diagnostics;
using Google.Protobuf;

namespace LifeGrpc.Server;

/// <summary>
/// The one path of every streaming call: input to readings, readings through an analysis, and results out in order.
/// </summary>
internal sealed class StreamingCall(Analysis analysis, IOutbox outbox, ServiceSettings settings, CallLife life)
{
    private static readonly object TableUsed = new();
    private readonly Wire.Summary _summary = new();
    private readonly ReadContext _context = new(
        ReadMapping.Options(analysis.Read, analysis.Wanted, settings.Limits.Read),
        life.Token
    );

    private ReadOptions Options => _context.Options;

    public async Task RunAsync(Wire.Input? first, Func<Task<Wire.Input?>> next)
    {
        var inbox = new Inbox(settings.Limits, life);
        Task receiving = inbox.ReceiveAsync(first, next);
        try
        {
            await RunAsync(inbox.Received().SelectMany(Jobs));
            if (Options.Wanted == Wanted.DeathsAndExposures)
            {
                string grid = analysis.Read.Selection?.Grid is { Length: > 0 } chosen ? chosen : "1x1";
                await RunAsync(
                    analysis.Counts.Populations.Select(counts => Analyse(HmdTableBuilder.Build(counts, grid, Options)))
                );
            }

            await RunAsync(analysis.Finish(Options, life.Token).Select(items => Analyse(items)));
            analysis.Summarise(_summary);
            await outbox.FlushAsync(_summary);
        }
        finally
        {
            await receiving;
            Telemetry.CountWork(_summary, inbox.Bytes, _context.InflatedBytes, Activity.Current);
        }
    }

    private Task RunAsync(IEnumerable<Job> jobs) => OrderedWorkers.RunAsync(jobs, ConsumeAsync, life);

    private IEnumerable<Job> Jobs(object received)
    {
        IEnumerable<Job> Read(InputFile file) =>
            ZipReader.Expand(file, _context).Select(entry => Analyse(FileReader.Read(entry, _context), entry.Release));
        return received switch
        {
            InputFile file => Read(file),
            Wire.Input { HasDataset: true } input when settings.Datasets.Open(input.Dataset) is var dataset => dataset
                .Files.SelectMany(Read)
                .Prepend(new([dataset.Fingerprint])),
            _ => [Analyse(TypedInput.Read((Wire.Input)received, Options, settings.Limits))],
        };
    }

    private Job Analyse(IEnumerable<object> readings, Action? release = null) => new(Analysed(readings), release);

    /// <summary>Runs on the workers.</summary>
    private IEnumerable<object> Analysed(IEnumerable<object> readings)
    {
        foreach (object reading in readings)
        {
            (IEnumerable<object> items, bool used) = reading is Reading known
                ? analysis.TryMap(known)
                : ([reading], false);
            if (used)
            {
                yield return TableUsed;
            }

            foreach (object item in items)
            {
                yield return item;
            }
        }
    }

    /// <summary>Runs in order.</summary>
    private async Task ConsumeAsync(List<object> items)
    {
        foreach (object item in items)
        {
            switch (item)
            {
                case Notice notice:
                    Send(notice);
                    break;
                case Tally tally:
                    _summary.FilesRead += tally == Tally.FileRead ? 1 : 0;
                    _summary.FilesSkipped += tally == Tally.FileSkipped ? 1 : 0;
                    _summary.FilesRejected += tally == Tally.FileRejected ? 1 : 0;
                    _summary.TablesSkipped += tally == Tally.TableUnselected ? 1 : 0;
                    break;
                case ulong fingerprint:
                    outbox.Mix(fingerprint);
                    break;
                case HmdCounts counts:
                    Send(analysis.Counts.Add(counts));
                    break;
                case var _ when item == TableUsed:
                    _summary.TablesRead++;
                    break;
                case IMessage result:
                    _summary.Results++;
                    outbox.Add(result);
                    break;
                default:
                    analysis.Collect(item);
                    break;
            }

            if (outbox.IsFull)
            {
                await outbox.FlushAsync();
            }
        }

        await outbox.FlushAsync();
    }

    private void Send(Notice? notice)
    {
        if (notice is not null)
        {
            _summary.TablesMissing += notice.Reason == Notice.MissingTable ? 1 : 0;
            _summary.TablesRejected += notice is { Severity: Severity.Rejected, Table: not null } ? 1 : 0;
            Telemetry.CountNotice(notice);
            outbox.Add(notice.ToWire());
        }
    }
}
