namespace LifeGrpc.Formats;

/// <summary>The rows that share their keys. They are named only at the end, as a later code may change what a sex's means.</summary>
internal sealed record LifespanGroup(Row First)
{
    private readonly List<(Lifespan Life, string? Code, long Line)> _lives = [];

    // Those whom each cage's latest row has still alive. If no row follows, they are censored there.
    private readonly Dictionary<string, (Lifespan Life, string? Code, long Line)> _left = [];

    public IEnumerable<(Lifespan Life, string? Code, long Line)> Lives =>
        _lives.Concat(_left.Values.Where(row => row.Life.Weight > 0));
    public List<(RiskSet Step, long Line)> Steps { get; } = [];
    public List<(double Age, double Alive, long Line)> Points { get; } = [];
    public FileFault? Fault { get; set; }

    public void Add(Lifespan life, string? code, long line)
    {
        if (life.Weight > 0)
        {
            _lives.Add((life, code, line));
        }
    }

    /// <summary>Takes in those left alive, and gives the row's deaths: as counted, or else the fall that losses do not explain.</summary>
    /// <exception cref="FileFault">The counts do not add up.</exception>
    public double Follow(string cage, Lifespan left, double? died, double lost, long line)
    {
        bool goesOn = _left.Remove(cage, out (Lifespan Life, string? Code, long Line) before);
        _left.Add(cage, (left, null, line));
        if (!goesOn)
        {
            return died ?? 0;
        }

        // Where the age falls, another cage begins.
        if (left.Age < before.Life.Age)
        {
            Add(before.Life, null, before.Line);
            return died ?? 0;
        }

        double fall = before.Life.Weight - left.Weight - lost;
        if (fall < 0 || (died ?? fall) != fall || (died is null && left.Age == before.Life.Age))
        {
            FormattableString message =
                $"{before.Life.Weight} were alive, and those who died or were censored do not leave {left.Weight}. If several cages or vials are mixed, a recipe can give their column the role alias.";
            throw new FileFault(Reasons.ContradictoryInput, FormattableString.Invariant(message), line);
        }

        return fall;
    }
}
