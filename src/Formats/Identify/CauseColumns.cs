namespace LifeGrpc.Formats;

/// <summary>Reads columns such as "deaths_flu" and "deaths_other" as the values of one key, the cause.</summary>
internal static class CauseColumns
{
    /// <summary>A table for each column of deaths; the same plan if the causes are not in columns.</summary>
    /// <param name="plan">The roles as they are without causes.</param>
    /// <param name="frame">Its keys.</param>
    /// <param name="key">What the user calls the causes.</param>
    public static PanelPlan Split(PanelPlan plan, Frame frame, string key)
    {
        Candidate[] deaths = [.. plan.Candidates.Where(candidate => candidate.Hint == Measure.Deaths)];
        Candidate[] people = [.. plan.Candidates.Where(candidate => candidate.Role == Measure.Exposure)];
        bool areInRows = frame.Keys.Any(column => column.Name.Equals(key, StringComparison.OrdinalIgnoreCase));
        bool areSeveral = deaths.DistinctBy(CauseOf).Count() > 1;
        bool sharePeople = deaths.All(died => people.Count(died.CouldGoWith) == Math.Min(1, people.Length));
        if (areInRows || !areSeveral || !sharePeople || deaths.Any(died => died.Grounds == Grounds.Mapping))
        {
            return plan;
        }

        TablePlan[] tables = Array.ConvertAll(deaths, died => TableOf(died, people, key));
        return plan with
        {
            Tables = Array.FindAll(tables, table => table.MakesTable),
            LoneCounts = Array.FindAll(tables, table => !table.MakesTable),
        };
    }

    /// <summary>Deaths with no more to their name are those of all causes.</summary>
    private static string CauseOf(Candidate deaths) =>
        CountColumns.IsUnqualified(deaths) ? nameof(Meaning.Total) : CountColumns.QualifierOf(deaths).Trim();

    private static TablePlan TableOf(Candidate deaths, Candidate[] people, string key)
    {
        deaths.Take(Measure.Deaths, Grounds.Words, "its header names a cause of death");
        deaths.Warning = null;
        var table = new TablePlan { Cause = KeyValuePair.Create(key, CauseOf(deaths)) };
        table.Members.Add(deaths);
        table.Members.AddRange(people.Where(deaths.CouldGoWith));
        Column[] columns = [.. table.Members.Select(member => member.Series.Column)];
        table.Sex = columns.Select(column => column.Sex ?? column.HeadingSex).FirstOrDefault(sex => sex is not null);
        table.Years = columns.Select(column => column.Years).FirstOrDefault(years => years is not null);
        return table;
    }
}
