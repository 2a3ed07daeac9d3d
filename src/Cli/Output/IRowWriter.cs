namespace LifeGrpc.Cli;

internal interface IRowWriter<in T>
{
    void Write(T row);

    /// <summary>Writes out what is held; <paramref name="last"/> if no row will follow.</summary>
    void Flush(bool last);
}
