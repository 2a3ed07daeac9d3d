namespace LifeGrpc.Formats;

/// <summary>The work on one file or one typed input.</summary>
/// <param name="Steps">Lazy: enumerating them reads the input, and enumerating a step, on any thread, works on it.</param>
/// <param name="Release">Frees what the job holds. It must be called whether or not the job ran.</param>
internal sealed record ReadJob(IEnumerable<IEnumerable<Reading>> Steps, Action? Release = null);

/// <summary>
/// The one path from input to results. It only lays out the work: <see cref="LifeTableReader"/> does it on the caller's
/// thread, and the server on all cores. Either must pass the results on in the order of the jobs.
/// </summary>
internal sealed class Pipeline(ReadContext context) : IDisposable
{
    private readonly Tabulator _tabulator = new(
        context.Options.Purpose == Purpose.Models
            ? ModelInput.Carrying(context.Options, Reasons.CoarseRounding)
            : context.Options
    );
    private readonly Modeller _modeller = new(context.Options);
    private readonly FileNotes _notes = new();

    public ReadContext Context => context;

    /// <summary>A job for the file, or for each entry if it is a zip.</summary>
    public IEnumerable<ReadJob> JobsOf(InputFile file) =>
        ZipReader
            .Expand(file, context)
            .Select(entry => JobOf(FileReader.Read(entry, context)) with { Release = entry.Release });

    public ReadJob JobOf(IEnumerable<Reading> readings) => new(readings.Select(ResultsOf));

    /// <summary>What follows the jobs of all the input. A stage is asked for only when the one before it is done.</summary>
    public IEnumerable<IEnumerable<ReadJob>> LastStages()
    {
        Reading[] unused = [.. ColumnsNotFound(), .. context.UnusedOptions()];
        yield return unused.Length > 0 ? [new([unused])] : [];
        yield return _tabulator.Joined().Select(readings => new ReadJob(readings.Select(ForPurpose)));
    }

    /// <summary>Does the jobs, and all that follows them, on the caller's thread.</summary>
    public IEnumerable<Reading> RunHere(IEnumerable<ReadJob> jobs)
    {
        foreach (Reading reading in jobs.Concat(LastStages().SelectMany(stage => stage)).SelectMany(Run))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (reading is Deferred deferred)
            {
                deferred.Keep();
            }
            else if (reading is not Notice notice || IsNews(notice))
            {
                yield return reading;
            }
        }
    }

    /// <summary>Whether a notice is to be given. Notices must come in order.</summary>
    public bool IsNews(Notice notice) => _notes.IsNews(notice);

    public void Dispose() => _tabulator.Dispose();

    private static IEnumerable<Reading> Run(ReadJob job)
    {
        try
        {
            foreach (Reading reading in job.Steps.SelectMany(step => step))
            {
                yield return reading;
            }
        }
        finally
        {
            job.Release?.Invoke();
        }
    }

    /// <summary>Lazy, so that the work is done on the thread that takes the step.</summary>
    private IEnumerable<Reading> ResultsOf(Reading reading) =>
        new[] { reading }.SelectMany(_tabulator.Tabulate).SelectMany(ForPurpose);

    private Reading[] ForPurpose(Reading reading)
    {
        Reading worded = reading is Notice notice && context.Options.Recipe is not null ? notice.ForRecipe() : reading;
        Reading[] scaled = context.Options.Build.HazardRatios.Count > 0 ? UnderRatios(worded) : [worded];
        return context.Options.Purpose == Purpose.Models ? [.. scaled.SelectMany(_modeller.Model)] : scaled;
    }

    /// <summary>Most tables are built under the hazard ratios. Whatever is not must not pass for having been.</summary>
    private Reading[] UnderRatios(Reading reading)
    {
        if (reading is ObservedIndicators or ObservedLifespans or ObservedMatrix && context.Options.BuildsTables)
        {
            return [((Observation)reading).Refused(new(Reasons.UnusableInput, "A hazard ratio needs rates by age."))];
        }

        if (reading is not NamedTable named)
        {
            return [reading];
        }

        try
        {
            return [named.With(HazardRatio.Scale(named.Table, context.Options.Build.HazardRatios))];
        }
        catch (InputException refusal)
        {
            return [new Notice(refusal, new(named.Id.Source), named.Id)];
        }
    }

    private Reading[] ColumnsNotFound()
    {
        Notice[] notFound = context.Mapping.NotFound(context.Options.OptionalRoles);
        return notFound.Length > 0 ? [Tally.MappingUnmet, .. notFound] : [];
    }
}
