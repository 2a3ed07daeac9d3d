namespace LifeGrpc.Formats;

/// <summary>What one row says of a life.</summary>
/// <param name="Times">Its ages.</param>
/// <param name="Code">Its event; null if there is none.</param>
/// <param name="Weight">How many lives it stands for.</param>
/// <param name="Amount">What each counts for.</param>
/// <param name="Line">Where it is.</param>
internal readonly record struct LifeRecord(LifeTimes Times, string? Code, double Weight, double Amount, long Line)
{
    /// <summary>Whether it has its ages, and its event if the sheet has such a column.</summary>
    public bool IsWhole { get; init; }

    /// <summary>The date of its entry, in years, where its ages count from that for want of a birth.</summary>
    public double? ClockStart { get; init; }
}

/// <summary>Makes one life of the rows that share an id. They repeat it, are visits to it, or are stretches of it.</summary>
internal sealed class Individuals
{
    // An entry and a follow-up add up with noise past these.
    private const int AgeDecimals = 6;

    private readonly OrderedDictionary<string, List<LifeRecord>> _byId = [];

    /// <summary>How many records, by their weights, go on with the life of an earlier one. Known once all are given.</summary>
    public double LaterStretches { get; private set; }

    /// <summary>What has to be said of the records. Known once all are given.</summary>
    public List<Assumption> Doubts { get; } = [];

    public void Add(string id, LifeRecord row)
    {
        _byId.TryAdd(id, []);
        _byId[id].Add(row);
    }

    /// <summary>The records that count, once all the events are known.</summary>
    /// <exception cref="FileFault">Some rows cannot be of one life.</exception>
    public IEnumerable<LifeRecord> Records(EventCodes events)
    {
        bool IsDeath(LifeRecord row) =>
            row.Code is { } code ? events.IsDeath(code) != false : row.Times.Ending == Ending.Ended;

        // Unless somebody is seen first alive and then dead, the event may be the final fate, written at every visit.
        bool tellsEachVisit = _byId.Values.Any(rows => rows.Where(row => row.IsWhole).DistinctBy(IsDeath).Count() > 1);
        foreach ((string id, List<LifeRecord> rows) in _byId)
        {
            LifeRecord[] different = Different(OnOneClock(rows));
            bool areVisits = different.Length > 1 && different.DistinctBy(row => row.Times.Entry).Count() == 1;
            LifeRecord[] counted = areVisits
                ? EndOfVisits(id, different, IsDeath, tellsEachVisit)
                : Stretches(id, different);
            foreach (LifeRecord record in counted)
            {
                yield return record;
            }
        }
    }

    /// <summary>Stretches between dates all count from the first of those.</summary>
    private static IEnumerable<LifeRecord> OnOneClock(List<LifeRecord> rows)
    {
        double? first = rows.Min(row => row.ClockStart);
        LifeRecord Later(LifeRecord row, double years) =>
            row with
            {
                Times = row.Times with
                {
                    Entry = row.Times.Entry + years,
                    End = row.Times.End + years,
                    AliveAt = row.Times.AliveAt + years,
                    Born = row.Times.Born - years,
                },
            };
        return rows.Select(row => row.ClockStart - first is > 0 and var years ? Later(row, years) : row);
    }

    /// <summary>In the order of their ends. A life that is given again from a later entry is only repeated.</summary>
    private static LifeRecord[] Different(IEnumerable<LifeRecord> rows) =>
        [
            .. rows.OrderBy(row => row.Times.Entry)
                .DistinctBy(row => (Math.Round(row.Times.End, AgeDecimals), row.Times.Ending, row.Code))
                .OrderBy(row => row.Times.End),
        ];

    /// <summary>A life ends at the first visit that finds it dead, or else is censored at its last.</summary>
    private LifeRecord[] EndOfVisits(string id, LifeRecord[] rows, Func<LifeRecord, bool> isDeath, bool tellsEachVisit)
    {
        LifeRecord[] visits = Array.FindAll(rows, row => row.IsWhole);
        if (visits.Length == 0)
        {
            return [rows[0]];
        }

        LifeRecord[] fromDeath = [.. visits.SkipWhile(visit => !isDeath(visit))];
        bool hasTwoFates = visits.DistinctBy(visit => visit.Times.End).Count() < visits.Length;
        if (hasTwoFates || (fromDeath.Length > 1 && !tellsEachVisit))
        {
            throw Contradiction(id, visits[^1]);
        }

        if (!fromDeath.All(isDeath) && Doubts.Count == 0)
        {
            FormattableString message =
                $"{FileFault.Quote(id)} is dead here, and alive at a later visit. If those are different individuals, add what tells them apart to the id. Accept this to end each life at its first death.";
            Doubts.Add(new(Reasons.MeasureAssumed, message, fromDeath[0].Line) { Gravity = Gravity.Blocking });
        }

        return [fromDeath is [var first, ..] ? first : visits[^1]];
    }

    private LifeRecord[] Stretches(string id, LifeRecord[] rows)
    {
        LifeRecord[] atRisk = Array.FindAll(rows, row => row.Times.End > row.Times.Entry);
        foreach ((LifeRecord earlier, LifeRecord later) in atRisk.Zip(atRisk.Skip(1)))
        {
            if (later.Times.Entry < earlier.Times.End - Tolerances.OfR)
            {
                string message =
                    $"This stretch of {FileFault.Quote(id)} overlaps that on line {earlier.Line}. Correct one. If they are of different individuals, add what tells them apart to the id.";
                throw new FileFault(Reasons.ContradictoryInput, message, later.Line);
            }

            LaterStretches += later.IsWhole ? later.Weight : 0;
        }

        return rows;
    }

    private static FileFault Contradiction(string id, LifeRecord row) =>
        new(
            Reasons.ContradictoryInput,
            $"The rows of {FileFault.Quote(id)} give it different lives. If they are different individuals, add what tells them apart to the id, or give the role id the header '-'. If they are visits that each give its final fate, name the column of its whole lifespan.",
            row.Line
        );
}
