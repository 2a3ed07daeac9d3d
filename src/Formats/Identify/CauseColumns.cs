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
        Candidate[] Called(Measure measure) =>
            [.. plan.Candidates.Where(candidate => candidate.Words.Names == measure)];
        Measure role = Called(Measure.Deaths).Length > 1 ? Measure.Deaths : Measure.DeathRate;
        Candidate[] deaths = Called(role);
        Sense[] people = [.. plan.Senses.Where(sense => sense.Role == Measure.Exposure)];
        Sense[] PeopleOf(Candidate died) => Array.FindAll(people, count => count.Candidate.CouldGoWith(died));
        bool areInRows = frame.Keys.Any(column => column.Name.Equals(key, StringComparison.OrdinalIgnoreCase));
        bool sharePeople = deaths.All(died => PeopleOf(died).Length == Math.Min(1, people.Length));
        bool areNamed = deaths.Any(died => plan.SenseOf(died) is { IsNamed: true });
        if (areInRows || areNamed || !sharePeople || deaths.DistinctBy(CauseOf).Count() < 2)
        {
            return plan;
        }

        // The rates of one cause look like mortality at no scale, so they have that of their total.
        double ScaleOfRates(Candidate rates) =>
            rates.Words.Scale
            ?? deaths
                .Where(one => HeaderWords.IsPlain(one.Series.Name))
                .Select(one => plan.SenseOf(one)?.Scale)
                .FirstOrDefault()
            ?? 1;

        TablePlan TableOf(Candidate died)
        {
            var table = new TablePlan { Cause = KeyValuePair.Create(key, CauseOf(died)) };
            table.Members.AddRange([
                new(died, role, role == Measure.Deaths ? 1 : ScaleOfRates(died), Grounds.Header)
                {
                    IsInThousands = died.Words.IsInThousands,
                },
                .. PeopleOf(died),
            ]);
            Column[] columns = [.. table.Members.Select(member => member.Series.Column)];
            table.Sex = columns.FirstOf(column => column.Sex ?? column.HeadingSex);
            table.Years = columns.FirstOf(column => column.Years);
            return table;
        }

        // Beside a life table, the deaths only say which share each cause has.
        TablePlan[] lifeTables = people.Length > 0 || role != Measure.Deaths ? [] : [.. plan.Tables];
        Array.ForEach(lifeTables, table => table.Members.RemoveAll(member => deaths.Contains(member.Candidate)));
        return new(
            plan.Candidates,
            [.. deaths.Select(TableOf), .. lifeTables.Where(table => table.MakesTable)],
            plan.Idle
        )
        {
            Offers = plan.Offers,
        };
    }

    /// <summary>Deaths with no more to their name are those of all causes.</summary>
    private static string CauseOf(Candidate deaths) =>
        HeaderWords.IsPlain(deaths.Series.Name) ? nameof(Meaning.Total) : deaths.Words.Qualifier.Trim();
}
