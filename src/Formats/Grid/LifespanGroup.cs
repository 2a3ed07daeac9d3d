namespace LifeGrpc.Formats;

/// <summary>The rows that share their keys. They are named only at the end, as a later code may change what a sex's means.</summary>
internal sealed record LifespanGroup(Row First)
{
    public List<(Lifespan Life, string? Code, long Line)> Lives { get; } = [];

    public List<(RiskSet Step, long Line)> Steps { get; } = [];

    public List<(double Age, double Alive, long Line)> Points { get; } = [];

    /// <summary>Those whom a tally's latest row has still alive. If no row follows, they are censored there.</summary>
    public (Lifespan Lives, long Line)? Left { get; set; }

    public FileFault? Fault { get; set; }

    public void Add(Lifespan life, string? code, long line)
    {
        if (life.Weight > 0)
        {
            Lives.Add((life, code, line));
        }
    }
}
