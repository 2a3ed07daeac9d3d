namespace LifeGrpc.Formats;

/// <summary>The rows that share their keys. They are named only at the end, as a later code may change what a sex's means.</summary>
internal sealed class LifespanGroup(Row first, bool hasVisits)
{
    // Those whom each cage's latest row has still alive. If no row follows, they are censored there.
    private readonly Dictionary<string, (LifeTimes Times, double Alive, long Line)> _left = [];

    private readonly Dictionary<string, List<(LifeTimes Times, string? Code)>> _byId = [];

    public Row First => first;

    public StoredLives Lives { get; } = new(hasVisits);

    public List<(RiskSet Step, long Line)> Steps { get; } = [];

    public List<(double Age, double Alive, long Line)> Points { get; } = [];

    /// <summary>How many rows, by their weights, go on with the life of an earlier row.</summary>
    public double LaterStretches { get; private set; }

    public FileFault? Fault { get; set; }

    /// <summary>How many lives have no lifespan or no event, and the line of the first.</summary>
    public (double Lives, long Line) LeftOut { get; private set; }

    public void LeaveOut(double lives, long line) =>
        LeftOut = (LeftOut.Lives + lives, LeftOut.Lives > 0 ? Math.Min(line, LeftOut.Line) : line);

    /// <summary>Whether a row only repeats one with its id. Otherwise it is a new life, or another stretch of one.</summary>
    /// <exception cref="FileFault">It overlaps another stretch.</exception>
    public bool Repeats(string id, LifeTimes times, string? code, double weight, long line)
    {
        if (Numbers.IsMissing(id) || _byId.TryAdd(id, [(times, code)]))
        {
            return false;
        }

        List<(LifeTimes Times, string? Code)> stretches = _byId[id];
        if (stretches.Contains((times, code)))
        {
            return true;
        }

        if (!stretches.TrueForAll(other => other.Times.End <= times.Entry || times.End <= other.Times.Entry))
        {
            string message =
                $"The rows of {FileFault.Quote(id)} give it different lives, and are no stretches of one. If they are different individuals, give the role id the header '-'. If they are its visits, keep only the last.";
            throw new FileFault(Reasons.ContradictoryInput, message, line);
        }

        stretches.Add((times, code));
        LaterStretches += times.End > times.Entry ? weight : 0;
        return false;
    }

    /// <summary>Takes in those left alive, and gives the row's deaths: as counted, or else the fall that losses do not explain.</summary>
    /// <exception cref="FileFault">The counts do not add up.</exception>
    public double Follow(string cage, LifeTimes times, double alive, double? died, double lost, long line)
    {
        bool goesOn = _left.Remove(cage, out (LifeTimes Times, double Alive, long Line) before);
        _left.Add(cage, (times, alive, line));

        // Where the age falls, another cage begins.
        if (goesOn && times.End < before.Times.End)
        {
            Censor(before);
            goesOn = false;
        }

        double fall = goesOn ? before.Alive - alive - lost : died ?? 0;
        bool isRepeated = goesOn && died is null && times.End == before.Times.End;
        if (fall < 0 || alive < 0 || (died ?? fall) != fall || isRepeated)
        {
            FormattableString message =
                $"{before.Alive} were alive, and those who died or were censored do not leave {alive}. If several cages or vials are mixed, name their column as a key, or in a recipe as an alias.";
            throw new FileFault(Reasons.ContradictoryInput, FormattableString.Invariant(message), line);
        }

        return fall;
    }

    /// <summary>Once all rows are read, and so all the events are known.</summary>
    public void Finish(EventCodes events)
    {
        foreach ((LifeTimes, double, long) left in _left.Values)
        {
            Censor(left);
        }

        Fault ??= Lives.Settle(events, LeaveOut);
    }

    private void Censor((LifeTimes Times, double Alive, long Line) left) =>
        Lives.Add(left.Times with { Ending = Ending.Censored }, left.Alive, amount: 1, code: null, left.Line);
}
