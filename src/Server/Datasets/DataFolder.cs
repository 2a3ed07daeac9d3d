using System.IO.Hashing;
using System.Text;

namespace LifeGrpc.Server;

/// <summary>
/// Offers the files and folders at the top of one folder. A name is only ever compared with that listing, never
/// joined to a path, and links are left out at every depth, so nothing outside can be reached.
/// </summary>
internal sealed class DataFolder(string? root) : IDatasets
{
    public IEnumerable<Wire.Dataset> List() =>
        Entries()
            .Where(IsNoLink)
            .OrderBy(entry => entry.Name, StringComparer.Ordinal)
            .Select(entry => new Wire.Dataset
            {
                Name = entry.Name,
                SizeBytes = FilesOf(entry).Sum(found => found.File.Length),
            });

    public OpenDataset Open(string name)
    {
        if (Entries().FirstOrDefault(entry => entry.Name == name && IsNoLink(entry)) is not { } entry)
        {
            throw Failure.Of(
                StatusCode.NotFound,
                Reasons.DatasetNotFound,
                $"There is no dataset {FileFault.Quote(name)} on this server.",
                field: "input.dataset"
            );
        }

        (FileInfo File, string Name)[] files = [.. FilesOf(entry)];
        string sizes = string.Join('\n', files.Select(found => $"{found.Name} {found.File.Length}"));
        string times = string.Join(' ', files.Select(found => found.File.LastWriteTimeUtc.Ticks));

        // Not the times: replicas with their own copies must agree.
        ulong fingerprint = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(sizes));
        return new(InputFile.At(entry.FullName, name, IsNoLink), fingerprint, $"{fingerprint} {times}");
    }

    private static bool IsNoLink(FileSystemInfo entry) => entry.LinkTarget is null;

    private static IEnumerable<(FileInfo File, string Name)> FilesOf(FileSystemInfo entry) =>
        entry is FileInfo file
            ? [(file, file.Name)]
            : FolderWalk.Files(entry.FullName, entry.Name).Where(found => IsNoLink(found.File));

    private IEnumerable<FileSystemInfo> Entries() =>
        root is null
            ? []
            : new DirectoryInfo(root).EnumerateFileSystemInfos().Where(entry => !entry.Name.StartsWith('.'));
}
