using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>Feeds JSON to the general reader, and accounts for what is no part of its table.</summary>
internal static partial class JsonReader
{
    private const int MostDepth = 32;
    private const int MostNumbersInMetadata = 10; // Counts of rows and pages; more may be another table.
    private const int MostKeysListed = 10; // More would bury the message.
    private const int MemoryPerByte = 4; // The library keeps twelve bytes for each token, beside the text.

    public static IEnumerable<Reading> Read(InputFile file, PeekedStream stream, ReadContext context)
    {
        try
        {
            byte[] bytes = WorkbookReader.ReadAll(stream, context);
            context.RequireMemory((long)MemoryPerByte * bytes.Length);
            return ReadTable(file, JsonTable.Of(Parse(bytes), context), context);
        }
        catch (FileFault) when (file.InCollection && !NamesAgeAndMeasure(stream.Head))
        {
            return [];
        }
    }

    /// <summary>A value that is not nested. A number keeps its digits, which tell how it was rounded.</summary>
    public static Cell ToCell(this JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Null => new Cell(""),
            JsonValueKind.String => Cell.OfText(value.GetString()!),
            _ => new Cell(value.GetRawText(), value.ValueKind == JsonValueKind.Number),
        };

    public static bool IsNested(this JsonElement value) =>
        value.ValueKind is JsonValueKind.Object or JsonValueKind.Array;

    /// <summary>An object's member, if it has one of that name and kind.</summary>
    public static JsonElement? Member(this JsonElement value, string name, JsonValueKind kind) =>
        value.ValueKind == JsonValueKind.Object
        && value.TryGetProperty(name, out JsonElement member)
        && member.ValueKind == kind
            ? member
            : null;

    /// <summary>How many numbers a value holds, at any depth.</summary>
    public static long Numbers(this JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => value.EnumerateObject().Sum(member => member.Value.Numbers()),
            JsonValueKind.Array => value.EnumerateArray().Sum(Numbers),
            _ => value.ValueKind == JsonValueKind.Number ? 1 : 0,
        };

    /// <summary>One value, or for JSON Lines several.</summary>
    private static List<JsonElement> Parse(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes;
        var reader = new Utf8JsonReader(
            bytes,
            new JsonReaderOptions { AllowMultipleValues = true, MaxDepth = MostDepth }
        );
        List<JsonElement> values = [];
        try
        {
            RequireUnicode(reader);
            while (reader.Read())
            {
                values.Add(JsonElement.ParseValue(ref reader));
            }

            return values;
        }
        catch (JsonException error)
        {
            throw new FileFault(
                Reasons.DamagedFile,
                $"The JSON is damaged, cut off or nested too deeply at line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}."
            );
        }
        catch (InvalidOperationException)
        {
            throw new FileFault(Reasons.DamagedFile, "The JSON has text that is not UTF-8. Save it as UTF-8.");
        }
    }

    /// <summary>The library would find bad text only when it is asked for, after tables had been given.</summary>
    private static void RequireUnicode(Utf8JsonReader reader)
    {
        while (reader.Read())
        {
            bool isText = reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName;
            if (isText && (reader.ValueIsEscaped || !Ascii.IsValid(reader.ValueSpan)))
            {
                _ = reader.GetString();
            }
        }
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

    private static Notice Unread(InputFile file, JsonProperty[] members)
    {
        JsonProperty[] largestFirst = [.. members.OrderByDescending(member => member.Value.Numbers())];
        bool mayBeData = largestFirst[0].Value.Numbers() > MostNumbersInMetadata;
        IEnumerable<string> keys = largestFirst.Take(MostKeysListed).Select(member => FileFault.Quote(member.Name));
        string more = members.Length > MostKeysListed ? " and more" : "";
        string message = $"What stands beside the table in the JSON was not read: {string.Join(", ", keys)}{more}.";
        return new(mayBeData ? Reasons.LineIgnored : Reasons.ColumnIgnored, message, new Place(file.Name));
    }

    /// <summary>Tells data that cannot be read from the settings and the like that also lie in folders.</summary>
    private static bool NamesAgeAndMeasure(ReadOnlySpan<byte> head)
    {
        IList<Match> keys = Key().Matches(Encoding.UTF8.GetString(head));
        return keys.Any(key => Headers.KindOf(key.Groups["name"].Value) == ColumnKind.Age)
            && keys.Any(key => key.Groups["numbers"].Success && Headers.NamesMeasure(key.Groups["name"].Value));
    }

    [GeneratedRegex(
        """
            "(?<name>[^"]+)"\s*:\s*(?<numbers>[\[{]|"?[0-9])?
            """
    )]
    private static partial Regex Key();
}
