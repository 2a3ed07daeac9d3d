namespace LifeGrpc.Formats;

/// <summary>Reads a standard population: a column of ages, and one of people or of their shares.</summary>
internal static class StandardFile
{
    /// <exception cref="InputException">The file holds no population, or several.</exception>
    public static StandardPopulation Read(byte[] content, string name)
    {
        PeriodCounts[] PeopleBy(Dictionary<string, string> columns)
        {
            var context = new ReadContext(new() { Combining = new(), Columns = columns }, CancellationToken.None);
            IEnumerable<Reading> readings = FileReader.Read(new(name, () => new MemoryStream(content)), context);
            return
            [
                .. readings
                    .OfType<ObservedCounts>()
                    .Select(one => one.Counts)
                    .Where(counts => !counts.Columns.Exposures.IsEmpty),
            ];
        }

        // Such a column is called anything, from "weight" to "ESP2013".
        PeriodCounts[] found = PeopleBy([]) is [_, ..] named
            ? named
            : PeopleBy(new() { ["age"] = "#1", ["exposure"] = "#2" });
        if (found is not [var people])
        {
            throw InputException.Of(
                Reasons.UnusableInput,
                $"{name} should hold one standard population: a column of ages, and beside it one of people."
            );
        }

        LifeTableColumns columns = people.Whole([]);
        return new(columns.Ages.ToArray(), columns.Exposures.ToArray());
    }
}
