namespace LifeGrpc.Formats;

/// <summary>A file that can be opened once, on any thread. Whoever receives it opens or releases it.</summary>
internal sealed record InputFile(string Name, Func<Stream> Open)
{
    private static readonly string[] DataExtensions = [".txt", ".csv", ".tsv", ".xls", ".xlsx", ".ods", ".zip", ".gz"];

    /// <summary>What it comes to if the file gives nothing: one that was not asked for by name may be anything.</summary>
    public Severity Severity => InCollection ? Severity.Info : Severity.Rejected;

    /// <summary>Found in a folder or archive rather than asked for by name.</summary>
    public bool InCollection { get; init; }

    /// <summary>How many archives enclose it.</summary>
    public int Depth { get; init; }

    /// <summary>A zip that turned out to be one workbook.</summary>
    public bool IsWorkbook { get; init; }

    /// <summary>Whether its archive is known to have no HMD life tables.</summary>
    public bool IsWithoutLifeTables { get; init; }

    public bool MayBeBesideLifeTables => InCollection && !IsWithoutLifeTables;

    /// <summary>Frees what the file holds if it will never be opened.</summary>
    public Action? Release { get; init; }

    /// <summary>Decides only whether an empty file or web page in a folder is a failed download or just another file.</summary>
    public bool IsNamedAsData => DataExtensions.Contains(Path.GetExtension(Name).ToLowerInvariant());

    public static IEnumerable<InputFile> At(string path, string name, Func<FileInfo, bool>? allowed = null) =>
        Directory.Exists(path)
            ? FolderWalk
                .Files(path, name)
                .Where(found => allowed?.Invoke(found.File) ?? true)
                .Select(found => new InputFile(found.Name, () => OpenRead(found.File.FullName)) { InCollection = true })
            : [new InputFile(name, () => OpenRead(path))];

    public InputFile Inner(string name, Func<Stream> open, ReadContext context)
    {
        if (!(Depth < context.Limits.MaxArchiveDepth))
        {
            throw FileFault.Past(context.Limits.MaxArchiveDepth, "The nesting of archives");
        }

        return new(name, open) { InCollection = true, Depth = Depth + 1 };
    }

    private static FileStream OpenRead(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);
}
