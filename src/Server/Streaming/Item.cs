namespace LifeGrpc.Server;

/// <summary>What a worker hands on to be dealt with in the order of the input. These are all the kinds.</summary>
internal abstract record Item<TResult>
{
    /// <summary>What a table or a year of counts weighs while it waits its turn.</summary>
    public const int TableWeight = 16;

    private Item() { }

    /// <summary>Roughly how much memory the item holds, in table rows; it sizes the batches between threads.</summary>
    public int Weight { get; init; } = 1;

    public static implicit operator Item<TResult>(TResult result) => new Result(result);

    public static implicit operator Item<TResult>(Notice notice) => new Noticed(notice);

    /// <summary>A result to send.</summary>
    public sealed record Result(TResult Message) : Item<TResult>;

    /// <summary>A notice to send, with the index of the typed input that it is about, if any.</summary>
    public sealed record Noticed(Notice Notice, long? Input = null) : Item<TResult>;

    /// <summary>Something for the summary to count.</summary>
    public sealed record Counted(Tally Tally, int Times = 1) : Item<TResult>;

    /// <summary>Stands for a dataset's files in the checkpoint.</summary>
    public sealed record Fingerprint(ulong Value) : Item<TResult>;

    /// <summary>Adds to what is gathered across the input.</summary>
    public sealed record Gathered(Action Add) : Item<TResult>;
}
