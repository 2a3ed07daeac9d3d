using System.Collections.Concurrent;
using Google.Protobuf;

namespace LifeGrpc.Server;

/// <summary>All that a dataset's files say, before any table is selected or built. It never changes, so calls share it.</summary>
internal sealed class ParsedDataset
{
    // Its name and what was assumed of it.
    private const int BytesInReading = 1000;
    private const int BytesInLife = 48;

    private static readonly ParsedDataset NotKept = new();

    // Runs of readings that a selection tells apart by their years alone.
    private Reading[][]? _runs;
    private bool _hasLifespans;
    private string _namedKeys = "";
    private long _bytes;

    /// <summary>Null if the dataset is too large to keep, or the call has to read it for itself.</summary>
    public static ParsedDataset? Of(
        string name,
        OpenDataset dataset,
        Wire.ReadOptions read,
        ReadContext context,
        Held held
    )
    {
        if (context.Options is { ReportsColumns: true } or { Wanted: Wanted.People })
        {
            return null;
        }

        ParsedDataset Get(string key) =>
            held.GetAsync(
                    key,
                    dataset.Stamp,
                    () => Task.FromResult(Parse(dataset, context, held.MostBytes)),
                    parsed => parsed._bytes,
                    context.Cancellation
                )
                .GetAwaiter()
                .GetResult();

        // Only lifespans are read differently for the keys that a call names.
        string key = KeyOf(name, read, context.Options);
        string named = NamedKeysOf(context.Options);
        ParsedDataset found = Get(key);
        found = found._hasLifespans && found._namedKeys != named ? Get($"{key}\n{named}") : found;
        return found._runs is null ? null : found;
    }

    /// <summary>What reading the files would give the call.</summary>
    public IEnumerable<Reading> Replay(Selector selector, ReadContext context)
    {
        context.HasLifespans |= _hasLifespans;
        foreach (ColumnMapping.Entry entry in context.Mapping.Entries)
        {
            entry.MarkFound();
        }

        List<Reading[]> passedOver = [];
        foreach (Reading[] run in _runs!)
        {
            bool isSelectable = IsSelectable(run[0], context.Options);
            if (isSelectable && !selector.SelectsSomeYear(run[0].Name!))
            {
                passedOver.Add(run);
                continue;
            }

            foreach (Reading reading in run)
            {
                bool isSelected = reading.Name is not { } id || context.Options.Selects(id);
                yield return isSelected || !isSelectable ? reading : Tally.TableUnselected;
            }
        }

        // To say what there is, the selector must have seen it.
        foreach (Reading reading in selector.HasFoundAll ? [] : passedOver.SelectMany(run => run))
        {
            selector.Selects(reading.Name!);
        }

        yield return new Unselected(passedOver.Sum(run => run.Length));
    }

    private static string NamedKeysOf(ReadOptions options) => string.Join('\n', options.NamedKeys.Order());

    /// <summary>Leaves out the options that play no part before tables are built.</summary>
    private static string KeyOf(string name, Wire.ReadOptions read, ReadOptions options)
    {
        Wire.ReadOptions ofReader = read.Clone();
        ofReader.Selection = null;
        ofReader.Build = new() { Species = read.Build?.Species ?? default, Basis = read.Build?.Basis ?? default };
        ofReader.JoinsFiles = false;
        return $"{name}\n{options.Purpose} {options.WantsLives} {ofReader.ToByteString().ToBase64()}";
    }

    private static bool IsSelectable(Reading reading, ReadOptions options) =>
        reading switch
        {
            ObservedCounts counts => !counts.IsAlwaysNeeded,
            ObservedLifespans or Notice { Table: not null } => !options.Tally,
            _ => reading is ObservedColumns or ObservedIndicators or ObservedCensus,
        };

    private static long BytesOf(Reading reading) =>
        BytesInReading
        + reading switch
        {
            ObservedColumns table => table.Columns.OwnArrays.Sum(array => (long)sizeof(double) * array!.Length),
            ObservedCounts counts => (long)sizeof(double)
                * counts.Counts.Columns.Ages.Length
                * (4 + counts.Counts.Columns.DeathsByCause.Count),
            ObservedLifespans lives => (long)BytesInLife * (lives.Steps?.Count ?? lives.Lives.Count),
            _ => 0,
        };

    private static bool AreOneSeries(Reading one, Reading other, ReadOptions options) =>
        one.Name is { } first
        && other.Name is { } second
        && IsSelectable(one, options) == IsSelectable(other, options)
        && (first.Population, first.Sex, first.Kind, first.Grid)
            == (second.Population, second.Sex, second.Kind, second.Grid)
        && first.Keys.SequenceEqual(second.Keys)
        && first.Aliases.Keys.SequenceEqual(second.Aliases.Keys)
        && first.Aliases.Places.SequenceEqual(second.Aliases.Places);

    private static ParsedDataset Parse(OpenDataset dataset, ReadContext call, long mostBytes)
    {
        var context = new ReadContext(call.Options with { Selects = _ => true }, call.Cancellation)
        {
            Memory = call.Memory,
        };
        long bytes = 0;
        bool CanKeep(Reading reading)
        {
            // A register is selected as it is read, if it turns out to be lifespans.
            long taken = Interlocked.Add(ref bytes, reading is ObservedRegister ? mostBytes : BytesOf(reading));
            (reading as ObservedColumns)?.Share();
            return taken < mostBytes;
        }

        ConcurrentDictionary<long, Reading[]> files = [];
        IEnumerable<InputFile> entries = dataset.Files.SelectMany(file => ZipReader.Expand(file, context));
        try
        {
            Parallel.ForEach(
                Partitioner.Create(entries, EnumerablePartitionerOptions.NoBuffering),
                new() { MaxDegreeOfParallelism = Environment.ProcessorCount },
                (entry, loop, index) =>
                {
                    try
                    {
                        files[index] = [.. FileReader.Read(entry, context).TakeWhile(CanKeep)];
                    }
                    finally
                    {
                        entry.Release?.Invoke();
                    }

                    if (Interlocked.Read(ref bytes) >= mostBytes)
                    {
                        loop.Stop();
                    }
                }
            );
        }
        catch (AggregateException)
        {
            // The call's own reading meets the same fault, and reports it in its place.
            call.Cancellation.ThrowIfCancellationRequested();
            return NotKept;
        }

        call.CountInflated(context.InflatedBytes);
        if (bytes >= mostBytes || !context.Mapping.Entries.All(entry => entry.WasFound || entry.IsNone))
        {
            return NotKept;
        }

        return new()
        {
            _runs = [.. RunsOf(files.OrderBy(file => file.Key).SelectMany(file => file.Value), call.Options)],
            _hasLifespans = context.HasLifespans,
            _namedKeys = NamedKeysOf(call.Options),
            _bytes = bytes,
        };
    }

    private static IEnumerable<Reading[]> RunsOf(IEnumerable<Reading> readings, ReadOptions options)
    {
        List<Reading> run = [];
        foreach (Reading reading in readings)
        {
            if (run.Count > 0 && !AreOneSeries(run[0], reading, options))
            {
                yield return [.. run];
                run.Clear();
            }

            run.Add(reading);
        }

        if (run.Count > 0)
        {
            yield return [.. run];
        }
    }
}

/// <summary>Stands for so many tables that a selection left out.</summary>
internal sealed class Unselected(int tables) : Reading
{
    public int Tables { get; } = tables;
}
