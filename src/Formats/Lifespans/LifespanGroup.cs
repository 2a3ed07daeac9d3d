namespace LifeGrpc.Formats;

/// <summary>The rows that share their keys. They are named only at the end, as a later code may change what a sex's means.</summary>
internal sealed class LifespanGroup(Row first, bool hasVisits)
{
    private const string MixedCages =
        "If several cages or vials are mixed, name their column as a key, or in a recipe as an alias.";

    // Those whom each cage's latest row has still alive. If no row follows, they are censored there.
    private readonly Dictionary<string, (LifeTimes Times, double Alive, long Line)> _left = [];

    private readonly List<long> _backward = [];

    public Row First => first;

    /// <summary>The rows that have an id. They join the lives once all are read.</summary>
    public Individuals Individuals { get; } = new();

    public StoredLives Lives { get; } = new(hasVisits);

    public List<(RiskSet Step, long Line)> Steps { get; } = [];

    public List<(double Age, double Alive, long Line)> Points { get; } = [];

    /// <summary>The age at which each cage of a tally was last counted, and how many it then had alive.</summary>
    public List<(double Age, double Alive)> LastVisits { get; } = [];

    public FileFault? Fault { get; set; }

    /// <summary>How many lives have no lifespan or no event, and the line of the first.</summary>
    public (double Lives, long Line) LeftOut { get; private set; }

    public void LeaveOut(double lives, long line) =>
        LeftOut = (LeftOut.Lives + lives, LeftOut.Lives > 0 ? Math.Min(line, LeftOut.Line) : line);

    public void Add(in LifeRecord life)
    {
        if (life.IsWhole && life.Times.End < life.Times.Entry - Tolerances.OfR)
        {
            _backward.Add(life.Line);
        }
        else if (life.IsWhole)
        {
            Lives.Add(life.Times, life.Weight, life.Amount, life.Code, life.Line);
        }
        else
        {
            LeaveOut(life.Weight.OrNull() ?? 1, life.Line);
        }
    }

    /// <summary>Such a slip may be one of many, or show that a column has the wrong role.</summary>
    public Assumption[] DoubtOfBackward()
    {
        const int MostListed = 10;
        if (_backward.Count == 0)
        {
            return [];
        }

        string lines =
            string.Join(", ", _backward.Take(MostListed)) + (_backward.Count > MostListed ? " and more" : "");
        FormattableString message =
            $"{_backward.Count} of {_backward.Count + Lives.Count} lives end before their birth or entry, on line {lines}. Correct them or the roles, or accept this to leave them out.";
        return [new(Reasons.LivesLeftOut, message, _backward[0]) { Gravity = Gravity.Blocking }];
    }

    /// <summary>Those whom a cage's row before left alive; null if the cage starts at this age.</summary>
    /// <exception cref="FileFault">It has had this age already.</exception>
    public double? AliveBefore(string cage, double age, long line)
    {
        if (!_left.TryGetValue(cage, out (LifeTimes Times, double Alive, long Line) before) || age < before.Times.End)
        {
            return null;
        }

        return age > before.Times.End ? before.Alive : throw Repeated(line);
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
        if (isRepeated)
        {
            throw Repeated(line);
        }

        if (fall < 0 || alive < 0 || (died ?? fall) != fall)
        {
            FormattableString message =
                $"{before.Alive} were alive, and those who died or were censored do not leave {alive}. {MixedCages}";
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

        try
        {
            foreach (LifeRecord life in Individuals.Records(events))
            {
                Add(life);
            }
        }
        catch (FileFault fault)
        {
            Fault ??= fault;
        }

        Fault ??= Lives.Settle(events, LeaveOut);
    }

    private static FileFault Repeated(long line) =>
        new(Reasons.ContradictoryInput, $"This visit comes twice. {MixedCages}", line);

    private void Censor((LifeTimes Times, double Alive, long Line) left)
    {
        Lives.Add(left.Times with { Ending = Ending.Censored }, left.Alive, amount: 1, code: null, left.Line);
        LastVisits.Add((left.Times.End, left.Alive));
    }
}
