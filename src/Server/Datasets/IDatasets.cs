namespace LifeGrpc.Server;

/// <summary>Input that the service reads for itself, by name.</summary>
internal interface IDatasets
{
    IEnumerable<Wire.Dataset> List();

    OpenDataset Open(string name);
}

/// <param name="Files">Lazy, and they may be enumerated again.</param>
/// <param name="Fingerprint">Changes when their names or sizes do, and is the same on every replica.</param>
/// <param name="Stamp">Changes also when one is written.</param>
internal sealed record OpenDataset(IEnumerable<InputFile> Files, ulong Fingerprint, string Stamp);
