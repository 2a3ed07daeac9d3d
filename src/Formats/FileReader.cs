namespace LifeGrpc.Formats;

/// <summary>Sends a file to the reader that its content calls for, and turns its faults into notices.</summary>
internal static class FileReader
{
    public static IEnumerable<Reading> Read(InputFile file, ReadContext context)
    {
        using IEnumerator<Reading> readings = Contents(file, context).GetEnumerator();
        bool found = false;
        bool archive = false;
        bool rejected = false;
        while (Next(readings, file) is var (reading, failed))
        {
            // An archive's entries count themselves.
            archive |= reading == Tally.FileRead || reading == Tally.FileSkipped || reading == Tally.FileRejected;
            found |= reading is not Notice { Table: null };
            rejected |= failed || (!archive && reading is Notice { Severity: Severity.Rejected, Table: null });
            yield return reading;
            if (failed)
            {
                break;
            }
        }

        if (rejected)
        {
            yield return Tally.FileRejected;
        }
        else if (!archive)
        {
            yield return found ? Tally.FileRead : Tally.FileSkipped;
        }
    }

    /// <summary>Says that a file holds no table, unless it only happened to lie in a folder or archive.</summary>
    public static IEnumerable<Reading> Skip(InputFile file, string why, params IReadOnlyList<Remedy> remedies) =>
        file.InCollection ? [] : [new Notice(Reasons.NotALifeTable, why, new(file.Name)) { Remedies = remedies }];

    private static (Reading Reading, bool Failed)? Next(IEnumerator<Reading> readings, InputFile file)
    {
        try
        {
            return readings.MoveNext() ? (readings.Current, false) : null;
        }
        catch (Exception error)
            when (error is FileFault or InvalidDataException or IOException or UnauthorizedAccessException)
        {
            FileFault fault = FaultOf(error);
            return (new Notice(fault, new(file.Name, Line: fault.Line)), true);
        }
    }

    private static FileFault FaultOf(Exception error) =>
        error switch
        {
            FileFault fault => fault,
            InvalidDataException => new(
                Reasons.DamagedArchive,
                "The compressed data are damaged, encrypted or cut off; download the file again."
            ),
            UnauthorizedAccessException => new(Reasons.UnreadableFile, "Permission to read the file is denied."),
            _ => new(Reasons.UnreadableFile, "The file cannot be read."),
        };

    private static IEnumerable<Reading> Contents(InputFile file, ReadContext context)
    {
        using PeekedStream stream = PeekedStream.Of(file.Open());
        foreach (Reading reading in Dispatch(file, stream, context))
        {
            yield return reading;
        }
    }

    private static IEnumerable<Reading> Dispatch(InputFile file, PeekedStream stream, ReadContext context)
    {
        Content content = file.IsWorkbook ? Content.Workbook : Sniffer.Of(stream.Head);
        switch (content)
        {
            case Content.Gzip:
                string name = file.Name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
                    ? file.Name[..^3]
                    : file.Name;
                InputFile inner = file.Inner(
                    name,
                    () => new InflatedStream(new WholeGzipStream(stream), context),
                    context
                );
                return Contents(inner with { InCollection = file.InCollection }, context);
            case Content.Zip:
                return ZipReader
                    .Entries(file, stream, context)
                    .SelectMany(entry => entry.IsWorkbook ? Contents(entry, context) : Read(entry, context));
            case Content.Empty or Content.WebPage when file.InCollection && !file.IsNamedAsData:
                return [];
            case Content.Empty:
                throw new FileFault(Reasons.EmptyFile, "The file is empty.");
            case Content.WebPage:
                throw new FileFault(
                    Reasons.WebPage,
                    "The file is a web page (HTML), not data. HMD sends its login page unless you are signed in; download it again."
                );
            case Content.Binary:
                return Skip(file, "The file is not text, a workbook, a zip or a gzip.");
            case Content.Workbook:
                return context.Options.Wanted == Wanted.DeathsAndExposures
                    ? HmdCountReader.NotCounts(file)
                    : WorkbookReader.Read(file, stream, context);
            default:
                return TextReader.Read(file, stream, content, context);
        }
    }
}
