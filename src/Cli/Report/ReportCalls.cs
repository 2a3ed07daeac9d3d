namespace LifeGrpc.Cli;

/// <summary>The client and the input, which a report reads once for each kind of result.</summary>
internal sealed class ReportCalls(
    LifeGrpcClient client,
    Func<Source> source,
    ReadOptions read,
    Reporter reporter,
    CancellationToken cancellation
)
{
    public LifeGrpcClient Client => client;

    public CancellationToken Cancellation => cancellation;

    public Func<Source> Source { get; private set; } = source;

    public ReadOptions Read { get; private set; } = read;

    public Reporter Reporter => reporter;

    /// <summary>A result as input for another call.</summary>
    public static LifeTable AsInput(CompleteTable table) =>
        new()
        {
            Id = table.Table,
            Ages = { table.Rows.Select(row => row.Age) },
            Survivors = { table.Rows.Select(row => row.Survivors) },
            Expectancies = { table.Rows.Select(row => row.HasExpectancy ? row.Expectancy : double.NaN) },
            DeathRates = { table.Rows.Select(row => row.HasDeathRate ? row.DeathRate : double.NaN) },
        };

    /// <summary>Makes some tables the input of all later calls.</summary>
    public void ReadInstead(IReadOnlyList<CompleteTable> tables)
    {
        Source = () => LifeGrpc.Client.Sdk.Source.FromTables(tables.Select(AsInput));
        Read = new();
    }

    /// <summary>The first call has told of the input, so the later ones need not.</summary>
    public CallResults<T> Quietly<T>(CallResults<T> results) =>
        reporter.Follow(results).OnNotice(_ => { }).WithCancellationToken(cancellation);
}
