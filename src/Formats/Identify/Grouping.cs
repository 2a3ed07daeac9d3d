namespace LifeGrpc.Formats;

/// <summary>Joins what no identity has tied together: the n-th series of each measure belongs to the n-th table.</summary>
/// <param name="idle">Takes the series that have no place, each with the reason.</param>
internal sealed class Grouping(Dictionary<Candidate, string> idle)
{
    private readonly List<TablePlan> _tables = [];

    public List<TablePlan> Of(Proposal[] parts, Candidate[] candidates)
    {
        // A confidence limit gets a place only if nothing else wants it.
        static bool IsLone(Proposal part) => part is { Basis.Length: 1, Members: [] };
        foreach (Proposal part in parts.OrderBy(part => (IsLone(part), part.Lead.IsLikeLimit, part.Lead.Position)))
        {
            Place(part);
        }

        LeaveOutPartsOfTotal(Array.FindAll(candidates, one => !one.HasSexOrYears));
        return [.. _tables.OrderBy(table => table.Members.Min(member => member.Position))];
    }

    /// <summary>A shape says nothing of which table a series belongs to, so such a series stands alone.</summary>
    private static bool HasRoom(TablePlan table, Sense sense)
    {
        Sex? heading = table.IsConfirmed ? sense.Series.Column.HeadingSex : null;
        bool IsUnderOtherSex(Sense member) =>
            heading is not null && (member.Series.Column.HeadingSex ?? heading) != heading;
        return table.Members.Append(sense).All(member => member.Grounds != Grounds.Shape)
            && !table.Has(sense.Role)
            && !table.Members.Exists(IsUnderOtherSex);
    }

    /// <summary>Whether a table's own column leaves a second of that measure to be a limit, a part or a variant.</summary>
    private static bool Outranks(TablePlan table, Sense second)
    {
        Sense? first = table[second.Role];
        if (second.IsLikeLimit)
        {
            return first is not { IsLikeLimit: true } || table.HasCounts;
        }

        bool isVariant =
            second is { Grounds: Grounds.Header, Role: not Measure.Survivors, Candidate.HasSexOrYears: false }
            && first?.Series.Column.HeadingSex == second.Series.Column.HeadingSex
            && first?.Candidate.Words.Stem != second.Candidate.Words.Stem;
        bool isSpareCount = table.HasCounts && second.Role is Measure.Deaths or Measure.Exposure;
        return first is not null && (isSpareCount || (isVariant && table.IsConfirmed));
    }

    private static bool IsSumOfOthers(Candidate total, Candidate[] columns)
    {
        // A program prints six digits wherever the point is, so decimals alone understate the rounding.
        double rounding = columns.Sum(column => column.Rounding);
        bool Adds(double value, int row) =>
            double.IsNaN(value)
            || Math.Abs(columns.Sum(part => part.Values[row]) - 2 * value) <= rounding + 1e-5 * value;
        return total.Present.Any(value => value > rounding) && total.Values.Index().All(at => Adds(at.Item, at.Index));
    }

    private void Place(Proposal part)
    {
        Sense[] senses = [.. part.Basis.Take(2), .. part.Members];
        TablePlan[] near = [.. _tables.Where(table => senses.All(sense => table.CouldTake(sense.Candidate)))];
        TablePlan? home = Array.Find(near, table => senses.All(sense => HasRoom(table, sense)));
        if (home is null && senses is [var lone] && near.Any(table => Outranks(table, lone)))
        {
            idle[lone.Candidate] = $"another column is {lone.Role.Symbol()}";
            return;
        }

        if (home is null)
        {
            home = new();
            _tables.Add(home);
        }

        home.Members.AddRange(senses);
        if (part.Basis is [_, _, var ofOtherSex])
        {
            home.Added.Add(ofOtherSex);
            home.Sex = Sex.Both;
        }
    }

    /// <summary>The rates of one cause rise with age as those of all causes do, but are the mortality of nobody.</summary>
    private void LeaveOutPartsOfTotal(Candidate[] columns)
    {
        if (columns.Length <= 2 || Array.Find(columns, one => IsSumOfOthers(one, columns)) is not { } total)
        {
            return;
        }

        bool IsPart(TablePlan table) =>
            table.LoneRate?.Candidate is { } rate && rate != total && columns.Contains(rate);
        foreach (TablePlan table in _tables.FindAll(IsPart))
        {
            _tables.Remove(table);
            idle[table.LoneRate!.Candidate] = $"it is a part of {total.Quoted}";
        }
    }
}
