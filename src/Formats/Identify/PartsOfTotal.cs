namespace LifeGrpc.Formats;

/// <summary>The rates of one cause rise with age as those of all causes do, but are the mortality of nobody.</summary>
internal static class PartsOfTotal
{
    public static void Settle(List<TablePlan> tables, Candidate[] candidates)
    {
        Candidate[] columns = Array.FindAll(candidates, one => one.Series.Column is { Sex: null, Years: null });
        Candidate? total = columns.Length > 2 ? Array.Find(columns, one => IsSumOfOthers(one, columns)) : null;
        foreach (TablePlan table in tables.FindAll(IsLoneRate))
        {
            Candidate rate = table.Members[0];
            if (total is not null && total != rate && columns.Contains(rate))
            {
                tables.Remove(table);
                rate.SetAside($"it is a part of {FileFault.Quote(total.Series.Name)}");
            }
            else if (CauseNames.Of(rate.Series.Name) is { Codes: not null, IsCoded: false })
            {
                FormattableString message =
                    $"{FileFault.Quote(rate.Series.Name)} seems to be one cause's rate. The table would be of people who die of nothing else.";
                table.Assumed.Add(new(Reasons.OneCause, message, rate.Line));
            }
        }
    }

    private static bool IsLoneRate(TablePlan table) =>
        table.Members is [{ Role: Measure.DeathRate or Measure.DeathProbability, Grounds: not Grounds.Mapping }];

    private static bool IsSumOfOthers(Candidate total, Candidate[] columns)
    {
        Candidate[] parts = Array.FindAll(columns, part => part != total);

        // A program prints six digits wherever the point is, so decimals alone understate the rounding.
        double rounding = columns.Sum(column => column.Rounding);
        bool Adds(double value, int row) =>
            double.IsNaN(value) || Math.Abs(parts.Sum(part => part.Values[row]) - value) <= rounding + 1e-5 * value;
        return total.Present.Any(value => value > rounding) && total.Values.Index().All(at => Adds(at.Item, at.Index));
    }
}
