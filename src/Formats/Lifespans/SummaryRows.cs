using static LifeGrpc.Formats.LifeColumns;

namespace LifeGrpc.Formats;

/// <summary>Reads rows that stand for many lives: those of a tally, and the steps or points of a curve.</summary>
internal sealed class SummaryRows(HeadedGrid grid, LifeColumns columns)
{
    private readonly RunningTotals _totals = new();
    private readonly int[] _dead = columns.All(Deaths);
    private readonly int[] _lost = columns.All(Withdrawals);
    private readonly int[] _cages = columns.All(RecipeRoles.Alias);
    private readonly int? _people = grid.Called(Meaning.Living)
        ?? grid.Called(Meaning.AtRisk)
        ?? grid.Called(Meaning.Total);

    private double _lastVisit;

    /// <summary>Once the groups are finished.</summary>
    public Assumption[] Doubts(IEnumerable<LifespanGroup> groups) =>
        [.. _totals.Doubt(grid.Header.Line), .. OfEarlyEnds(groups)];

    /// <exception cref="FileFault">A number is missing, or the counts do not add up.</exception>
    public void Add(LifespanGroup group, Row row, LifeTimes times)
    {
        if (!times.AreKnown)
        {
            int column = double.IsNaN(times.End) ? columns.Ends[0] : columns[Entry]!.Value;
            throw FileFault.NotANumber(row[column].Text, column, row.Line);
        }

        switch (columns.Kind)
        {
            case LifeRow.Point:
                int survival = columns[Survival]!.Value;
                group.Points.Add((times.End, Known(grid.Number(row, survival), row, survival), row.Line));
                break;
            case LifeRow.Step:
                double late = group.Steps.Count > 0 ? Count(row, Entrants) ?? 0 : 0;
                group.Steps.Add(
                    (new(times.End, Count(row, AtRisk)!.Value - late, Count(row, Deaths)!.Value), row.Line)
                );
                break;
            default:
                AddTally(group, row, times);
                break;
        }
    }

    private static double Known(double number, Row row, int column) =>
        number.OrNull() ?? throw FileFault.NotANumber(row[column].Text, column, row.Line);

    /// <summary>Many stop writing once a cage has died out, and its last lives would then pass for censored.</summary>
    private Assumption[] OfEarlyEnds(IEnumerable<LifespanGroup> groups)
    {
        (double Age, double Alive)[] cages = [.. groups.SelectMany(group => group.LastVisits)];
        int early = cages.Count(cage => cage.Alive > 0 && cage.Age < _lastVisit);
        if (columns[Deaths] is not null || early == 0 || !early.IsAtLeastHalfOf(cages.Length))
        {
            return [];
        }

        FormattableString message =
            $"The counts stop before the last visit while some are still alive. If those were dead at the next visit, give that a count of 0; in a recipe, values can make a blank 0. Accept this if they were not followed further.";
        return [new(Reasons.MeasureAssumed, message, grid.Header.Line) { Gravity = Gravity.Blocking }];
    }

    private void AddTally(LifespanGroup group, Row row, LifeTimes times)
    {
        _lastVisit = Math.Max(_lastVisit, times.End);
        // A cage that has died out, or was not looked at, has no count that day.
        if (
            columns[Deaths] is null
            && Numbers.IsMissing(row[columns[LeftAlive]!.Value].Text)
            && Tallied(row, _lost) is null
        )
        {
            return;
        }

        double lost = Tallied(row, _lost) ?? 0;
        double? died = columns[Deaths] is null ? null : Tallied(row, _dead) ?? 0;
        string cage = string.Join('\u001F', _cages.Select(column => row[column].Text));
        double? before = columns[Initial] is null
            ? Count(row, AliveBefore)
            : group.AliveBefore(cage, times.End, row.Line) ?? Count(row, Initial);
        if (Count(row, Sample) is { } sample)
        {
            lost =
                sample >= died
                    ? sample - died.Value
                    : throw new FileFault(
                        Reasons.ContradictoryInput,
                        "There are more dead than the sample has.",
                        row.Line
                    );
        }
        else if ((Count(row, LeftAlive) ?? before - died - lost) is { } alive)
        {
            died = group.Follow(cage, times with { AliveAt = double.NaN }, alive, died, lost, row.Line);
        }
        else
        {
            bool hasPeople = Numbers.TryParse(row[_people ?? -1], grid.Style, out double people, out _) && people > 0;
            _totals.Add(times.End, Tallied(row, _dead) ?? double.NaN, hasPeople ? people : 0);
        }

        double weight = Count(row, Weight) ?? 1;
        group.Lives.Add(times, weight * died!.Value, amount: 1, code: null, row.Line);
        group.Lives.Add(times with { Ending = Ending.Censored }, weight * lost, amount: 1, code: null, row.Line);
    }

    /// <summary>The sum of some columns; null if all are blank, as whoever keeps a tally leaves them when nothing happened.</summary>
    private double? Tallied(Row row, int[] counted)
    {
        double? sum = null;
        foreach (int column in counted.Where(column => !row[column].IsEmpty))
        {
            double count = grid.Count(row, column);
            if (double.IsNaN(count))
            {
                string message =
                    $"The count in column {column + 1} is missing. If {FileFault.Quote(row[column].Text)} means that none were found, list it as missing in a recipe.";
                throw new FileFault(Reasons.BadNumber, message, row.Line);
            }

            sum = (sum ?? 0) + count;
        }

        return sum;
    }

    /// <summary>Null if no column has the role.</summary>
    private double? Count(Row row, string role) =>
        columns[role] is { } column ? Known(grid.Count(row, column), row, column) : null;
}
