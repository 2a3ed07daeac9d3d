namespace LifeGrpc.Server;

/// <summary>Input that the service reads for itself, by name.</summary>
internal interface IDatasets
{
    IEnumerable<Wire.Dataset> List();

    /// <summary>The files, and a number that changes when their names or sizes do.</summary>
    (IEnumerable<InputFile> Files, ulong Fingerprint) Open(string name);
}
