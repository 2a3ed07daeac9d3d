namespace LifeGrpc;

/// <summary>
/// Compiled into both the reader and the SDK, so that a folder gives the same names in the same order on either side.
/// </summary>
internal static class FolderWalk
{
    /// <summary>
    /// The files below a folder in order of name, without hidden ones and without entering linked folders.
    /// </summary>
    /// <param name="folder">Where the files are.</param>
    /// <param name="name">What to call the folder in the files' names.</param>
    public static IEnumerable<(FileInfo File, string Name)> Files(string folder, string name)
    {
        foreach (
            FileSystemInfo entry in new DirectoryInfo(folder)
                .GetFileSystemInfos()
                .OrderBy(entry => entry.Name, StringComparer.Ordinal)
        )
        {
            string inner = $"{name.TrimEnd('/', '\\')}/{entry.Name}";
            if (entry.Name.StartsWith('.'))
            {
                continue;
            }

            if (entry is FileInfo file)
            {
                yield return (file, inner);
            }
            else if (entry.LinkTarget is null)
            {
                foreach ((FileInfo, string) found in Files(entry.FullName, inner))
                {
                    yield return found;
                }
            }
        }
    }
}
