using System.IO.Compression;

namespace LifeGrpc.Formats;

/// <summary>
/// Turns a zip into files. A stream that is not already a file is spooled to one, as the directory comes last.
/// </summary>
internal static class ZipReader
{
    /// <summary>
    /// Replaces a zip with its entries, so that they can be read on all cores. A fault waits for whoever reads the
    /// file.
    /// </summary>
    public static IEnumerable<InputFile> Expand(InputFile file, ReadContext context)
    {
        context.CountEntries(1);

        // Opening is put off until the first entry is asked for, since it can fail too.
        using IEnumerator<InputFile> files = Enumerable
            .Repeat(file, 1)
            .SelectMany(one => Unpack(one, context))
            .GetEnumerator();
        while (true)
        {
            InputFile? next;
            try
            {
                next = files.MoveNext() ? files.Current : null;
            }
            catch (Exception error) when (FileFault.SpoilsOnlyItsFile(error))
            {
                next = file with { Open = () => throw error };
            }

            if (next is null)
            {
                yield break;
            }

            yield return next;
        }
    }

    public static IEnumerable<InputFile> Entries(InputFile file, PeekedStream stream, ReadContext context)
    {
        var zip = new SharedZip(stream.WholeFile ?? Spool(stream), stream.OnRead);
        try
        {
            context.CountEntries(zip.DeclaredEntries());
            ZipArchive directory = zip.Borrow();
            (string Name, long Length)[] entries =
            [
                .. directory.Entries.Select(entry => (entry.FullName.Replace('\\', '/'), entry.Length)),
            ];
            zip.Return(directory);
            bool Has(string name) =>
                entries.Any(entry => entry.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase));
            if (Has("word/document.") && !file.InCollection)
            {
                const string Message = "The file is a Word document, which is not read. Save the table as CSV or xlsx.";
                throw new FileFault(Reasons.UnsupportedFormat, Message);
            }

            bool hasLifeTables = entries.Any(entry =>
                entry.Name.Contains("ltper_", StringComparison.Ordinal)
                || entry.Name.Contains("ltcoh_", StringComparison.Ordinal)
            );
            if (Has("xl/workbook.") || (Has("mimetype") && Has("content.xml")))
            {
                yield return Workbook(file, zip, entries.Sum(entry => (double)entry.Length), context);
                yield break;
            }

            context.RequireRoomFor(entries.Sum(entry => (double)entry.Length));
            foreach ((int index, (string name, _)) in entries.Index())
            {
                if (!name.EndsWith('/') && !name.Split('/').Any(part => part is ['.', not '.', ..] or "__MACOSX"))
                {
                    InputFile entry = file.Inner($"{file.Name}/{name}", () => Stream.Null, context);
                    Action release = zip.Hold();
                    yield return entry with
                    {
                        Open = () => Open(zip, index, release, context),
                        Release = release,
                        IsWithoutLifeTables = !hasLifeTables,
                    };
                }
            }
        }
        finally
        {
            zip.Release();
        }
    }

    private static IEnumerable<InputFile> Unpack(InputFile file, ReadContext context)
    {
        PeekedStream stream = PeekedStream.Of(file.Open());
        try
        {
            if (stream.WholeFile is not null)
            {
                stream.OnRead = context.OnRead;
                context.OnRead(stream.Head.Length);
            }

            if (Sniffer.Of(stream.Head) != Content.Zip)
            {
                return [file with { Open = () => stream, Release = stream.Dispose }];
            }
        }
        catch
        {
            stream.Dispose();
            throw;
        }

        return Entries(file, stream, context);
    }

    public static FileStream Spool(Stream stream)
    {
        // Whatever fails below, the stream must be closed: an upload waits until it is read or closed.
        using Stream source = stream;
        FileStream spool = TemporaryFile.Create();
        try
        {
            byte[] buffer = new byte[80 << 10];
            long length = 0;
            while (source.Read(buffer) is > 0 and var count)
            {
                TemporaryFile.Write(spool, buffer.AsSpan(0, count), length);
                length += count;
            }

            return spool;
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    private static InputFile Workbook(InputFile file, SharedZip zip, double inflated, ReadContext context)
    {
        context.RequireRoomFor(inflated);
        context.CountInflated((long)inflated);
        byte[] bytes = WorkbookReader.ReadAll(zip.Whole(), context);
        return file with { IsWorkbook = true, Open = () => new MemoryStream(bytes), Release = null };
    }

    private static Stream OpenEntry(ZipArchiveEntry entry)
    {
        try
        {
            return entry.Open();
        }
        catch (InvalidDataException)
        {
            const string Message =
                "The entry is damaged, or packed by a rare method such as bzip2 or LZMA. Unpack the archive, and give what it holds.";
            throw new FileFault(Reasons.DamagedArchive, Message);
        }
    }

    private static PeekedStream Open(SharedZip zip, int index, Action release, ReadContext context)
    {
        try
        {
            ZipArchive archive = zip.Borrow();
            ZipArchiveEntry entry = archive.Entries[index];
            if (entry.IsEncrypted)
            {
                const string Message = "The entry is encrypted; unpack the archive with its password first.";
                throw new FileFault(Reasons.DamagedArchive, Message);
            }

            return new(VerifiedStream.Of(() => new InflatedStream(OpenEntry(entry), entry.Crc32), context))
            {
                OnClosed = () =>
                {
                    zip.Return(archive);
                    release();
                },
            };
        }
        catch
        {
            release();
            throw;
        }
    }
}
