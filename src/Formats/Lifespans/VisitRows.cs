using static LifeGrpc.Formats.LifeColumns;

namespace LifeGrpc.Formats;

/// <summary>Tells rows that are visits to individuals, each of which would pass for a life.</summary>
/// <param name="columns">The roles.</param>
/// <param name="all">The columns, as far as they were surveyed.</param>
/// <param name="dead">The events that the user says mean death.</param>
internal sealed class VisitRows(LifeColumns columns, SampledColumn[] all, IReadOnlyList<string> dead)
{
    private const double Rounding = 1e-6;
    private const double MostMissed = 0.1; // Some individuals are lost between two visits.
    private const double LeastRegular = 0.8; // And at some visits, only one batch is seen.

    private readonly double[] _ends = all[columns.Ends[0]].ByRow;
    private readonly double[]? _entries = columns[Entry] is { } entry ? all[entry].ByRow : null;

    /// <summary>Whether each row says that it died; null if the sheet has no event.</summary>
    private bool[]? Deaths => field ??= columns[Event] is { } fate ? DeathsIn(all[fate]) : null;

    /// <summary>Whether the rows with one value of a column are one individual, seen again and again.</summary>
    public bool AreOf(SampledColumn individual)
    {
        // The rows may be sorted by individual, whose numbers start again in each cage, or by visit.
        IEnumerable<int[]> wherever = _ends.Indexes().GroupBy(individual.TextAt, (_, rows) => rows.ToArray());
        bool isCalledId = individual.Mentions(Meaning.Identifier);
        return AreVisits(RunsOf(individual), isCalledId) || AreVisits(wherever, isCalledId);
    }

    /// <summary>Whether each time has a row for all who had one the time before, or for all of them who then lived.</summary>
    public bool AreOfOneCohort()
    {
        if (_entries is not null || Deaths is not { } deaths)
        {
            return false;
        }

        (int Rows, int Living)[] visits =
        [
            .. _ends
                .Indexes()
                .Where(row => double.IsFinite(_ends[row]))
                .GroupBy(row => _ends[row])
                .OrderBy(rows => rows.Key)
                .Select(rows => (rows.Count(), rows.Count(row => !deaths[row]))),
        ];
        static bool IsNear(int count, int expected) => Math.Abs(count - expected) <= MostMissed * expected;
        return visits is [{ Rows: >= SampledColumn.FewestToTell } first, _, _, ..]
            && (first.Living.IsMostOf(first.Rows) || dead.Count > 0)
            && visits.Any(visit => visit.Living < visit.Rows)
            && visits
                .Zip(visits.Skip(1), (before, now) => IsNear(now.Rows, before.Rows) || IsNear(now.Rows, before.Living))
                .Count(isNear => isNear)
                >= LeastRegular * (visits.Length - 1);
    }

    private static IEnumerable<int[]> RunsOf(SampledColumn column)
    {
        int start = 0;
        for (int row = 1; row <= column.ByRow.Length; row++)
        {
            if (row == column.ByRow.Length || column.TextAt(row) != column.TextAt(start))
            {
                yield return [.. Enumerable.Range(start, row - start)];
                start = row;
            }
        }
    }

    private bool[] DeathsIn(SampledColumn fate)
    {
        var events = new EventCodes(fate.Header, dead);
        string[] codes = [.. _ends.Indexes().Select(row => events.Add(fate.TextAt(row), lives: 1))];
        return Array.ConvertAll(codes, code => events.IsDeath(code) == true);
    }

    private bool AreVisits(IEnumerable<int[]> individuals, bool isCalledId)
    {
        int[][] seen = [.. individuals.Where(rows => rows.Length > 1)];
        if (seen.Length < SampledColumn.FewestToTell)
        {
            return false;
        }

        // Without a birth, each stretch between two dates would start the clock again.
        if (columns[Entry] is { } entry && all[entry].HoldsDates && columns.CountsFromEntry)
        {
            bool GoesOn(int before, int row) => all[entry].TextAt(row) == all[columns.Ends[0]].TextAt(before);
            return seen.Count(rows => rows.Zip(rows.Skip(1), GoesOn).All(goesOn => goesOn)).IsMostOf(seen.Length);
        }

        // Rows with an entry are stretches of a life, and count rightly, unless they all run to its end.
        if (_entries is not null)
        {
            return seen.All(rows => Rise(_entries, rows) && EndTogether(rows));
        }

        bool goOn = seen.All(rows => Rise(_ends, rows));
        if (Deaths is not { } deaths)
        {
            // Each visit may also give the time that is left.
            return isCalledId && (goOn || seen.All(rows => Rise(_ends, [.. Enumerable.Reverse(rows)])));
        }

        // A cage's dead may be listed in order too. But its fates differ, and the living do not come first.
        bool IsDead(int row) => deaths[row];
        bool repeatFate =
            seen.All(rows => rows.DistinctBy(IsDead).Count() == 1)
            && seen.DistinctBy(rows => IsDead(rows[0])).Count() > 1;
        bool stayDead = seen.All(rows => rows.SkipWhile(row => !IsDead(row)).All(IsDead));
        bool startAlive = seen.Count(rows => !IsDead(rows[0])).IsMostOf(seen.Length);
        return goOn && (repeatFate || (stayDead && startAlive && seen.Any(rows => rows.Any(IsDead))));
    }

    private static bool Rise(double[] times, int[] rows) =>
        Array.ConvertAll(rows, row => times[row]).Rises().All(rise => rise > 0);

    private bool EndTogether(int[] rows)
    {
        double EndOf(int row) => _ends[row] + (columns.EndRole == Followup ? _entries![row] : 0);
        return rows.All(row => Math.Abs(EndOf(row) - EndOf(rows[0])) < Rounding);
    }
}
