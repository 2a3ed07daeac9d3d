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

    /// <summary>Refuses a file in a format that is not read, unless it only happened to lie in a folder or archive.</summary>
    public static IEnumerable<Reading> Unsupported(InputFile file, string format)
    {
        string advice = format.EndsWith("archive", StringComparison.Ordinal)
            ? "Unpack it, or pack it as a zip"
            : "Save the table as CSV or xlsx";
        string message = $"The file is {format}, which is not read. {advice}.";
        return file.InCollection ? [] : [new Notice(Reasons.UnsupportedFormat, message, new(file.Name))];
    }

    private static (Reading Reading, bool Failed)? Next(IEnumerator<Reading> readings, InputFile file)
    {
        try
        {
            if (!readings.MoveNext())
            {
                return null;
            }

            readings.Current.Name?.RequireShort();
            return (readings.Current, false);
        }
        catch (Exception error) when (FileFault.SpoilsOnlyItsFile(error))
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
                "The compressed data are damaged, encrypted, cut off, or packed in a rare way. Download the file again, or unpack it."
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

    private static PeekedStream Inflate(PeekedStream stream, Content content, ReadContext context)
    {
        var packed = new SharedZip(stream.WholeFile ?? ZipReader.Spool(stream), stream.OnRead);
        try
        {
            return new(VerifiedStream.Of(() => Compression.Open(packed.Whole(), content), context))
            {
                OnClosed = packed.Release,
            };
        }
        catch
        {
            packed.Release();
            throw;
        }
    }

    private static IEnumerable<Reading> Dispatch(InputFile file, PeekedStream stream, ReadContext context)
    {
        Content content = file.IsWorkbook ? Content.Workbook : Sniffer.Of(stream.Head);
        switch (content)
        {
            case Content.Gzip or Content.Bzip2 or Content.Xz:
                string name = Path.GetExtension(file.Name).ToLowerInvariant() is ".gz" or ".bz2" or ".xz"
                    ? Path.ChangeExtension(file.Name, null)
                    : file.Name;
                InputFile inner = file.Inner(name, () => Inflate(stream, content, context), context);
                inner = inner with { InCollection = file.InCollection, IsWithoutLifeTables = file.IsWithoutLifeTables };
                return Contents(inner, context);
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
                    "The file is a web page (HTML), not data. HMD sends its login page unless you are signed in; download it again. Save any other page's table as CSV or xlsx."
                );
            case Content.Binary when context.Encoding is not System.Text.UnicodeEncoding:
                const string NotText =
                    "The file is not text, a workbook or an archive. If it is UTF-16 without a byte order mark, give the encoding.";
                return Sniffer.OtherFormat(stream.Head) is { } format ? Unsupported(file, format) : Skip(file, NotText);

            case Content.Workbook:
                return WorkbookReader.Read(file, stream, context);
            case Content.RData:
                return RFrames.Read(file, stream, context);
            case Content.Xml
            or Content.Utf16LittleEndian
            or Content.Utf16BigEndian when WorkbookReader.IsExcelXml(stream.Head):
                return Unsupported(file, "an XML spreadsheet of Excel 2003");
            case Content.Xml:
                return Xtbml.Read(file, stream, context);
            case Content.Json:
                return JsonReader.Read(file, stream, context);
            default:
                return TextReader.Read(file, stream, content, context);
        }
    }
}
