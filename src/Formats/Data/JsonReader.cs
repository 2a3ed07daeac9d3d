using System.Text.Json;

namespace LifeGrpc.Formats;

/// <summary>Feeds JSON to the general reader, and accounts for what is no part of its table.</summary>
internal static class JsonReader
{
    private const int TokensToJudgeBy = 4000; // Some records, or the first columns of a table.
    private const int MostNumbersInMetadata = 10; // Counts of rows and pages; more may be another table.
    private const int MostKeysListed = 10; // More would bury the message.

    public static IEnumerable<Reading> Read(InputFile file, PeekedStream stream, ReadContext context)
    {
        using var source = new JsonSource(stream, context);
        foreach (Reading reading in Contents(file, source, context))
        {
            yield return reading;
        }
    }

    private static IEnumerable<Reading> Contents(InputFile file, JsonSource source, ReadContext context)
    {
        JsonTable? table;
        try
        {
            table = JsonTable.Of(source, context);
        }
        catch (FileFault fault) when (file.InCollection && fault.Reason != Reasons.DamagedArchive)
        {
            if (NamesAgeAndMeasure(source.Tokens()))
            {
                throw;
            }

            return [];
        }

        return ReadTable(file, table ?? JsonStat.Read(source, context), context);
    }

    private static IEnumerable<Reading> ReadTable(InputFile file, JsonTable table, ReadContext context)
    {
        bool found = false;
        foreach (Reading reading in new GridReader(file, Habits.None, context).Read(table.Sheets))
        {
            found |= reading is not (Notice { Table: null } or ColumnReport);
            yield return reading;
        }

        if (found && table.Unread.Length > 0)
        {
            yield return Unread(file, table.Unread);
        }
    }

    private static Notice Unread(InputFile file, JsonMember[] members)
    {
        JsonMember[] largestFirst = [.. members.OrderByDescending(member => member.Numbers)];
        bool mayBeData = largestFirst[0].Numbers > MostNumbersInMetadata;
        IEnumerable<string> keys = largestFirst.Take(MostKeysListed).Select(member => FileFault.Quote(member.Key));
        string more = members.Length > MostKeysListed ? " and more" : "";
        return new(
            mayBeData ? Reasons.LineIgnored : Reasons.ColumnIgnored,
            $"What stands beside the table in the JSON was not read: {string.Join(", ", keys)}{more}.",
            new Place(file.Name)
        );
    }

    /// <summary>Tells data that cannot be read from the settings and the like that also lie in folders.</summary>
    private static bool NamesAgeAndMeasure(JsonTokens json)
    {
        bool namesAge = false;
        bool namesMeasure = false;
        string? key = null;
        try
        {
            for (int i = 0; i < TokensToJudgeBy && json.TryNext(); i++)
            {
                if (key is not null)
                {
                    namesAge |= Headers.KindOf(key) == ColumnKind.Age;
                    namesMeasure |= Headers.NamesMeasure(key) && (json.IsNested || json.ToCell().IsNumeric);
                }

                key = json.Type == JsonTokenType.PropertyName ? json.Text() : null;
            }
        }
        catch (FileFault)
        {
            // What came before the damage is all there is to judge by.
        }

        return namesAge && namesMeasure;
    }
}
