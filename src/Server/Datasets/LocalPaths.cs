namespace LifeGrpc.Server;

/// <summary>
/// For the service inside the user's own process only: every path is a dataset, so files are read in place.
/// </summary>
internal sealed class LocalPaths : IDatasets
{
    public IEnumerable<Wire.Dataset> List() => [];

    public OpenDataset Open(string name) => new(InputFile.At(name, name), 0, "");
}
