using System.Text.Json;

namespace LifeGrpc.Formats;

/// <summary>Plain JSON as rows. All of the file is checked before the first row is given.</summary>
/// <param name="Sheets">Each has the keys, then the records. A row's line is its record's number, as it is in JSON Lines.</param>
/// <param name="Unread">What stands beside the table in the object that wraps it.</param>
internal sealed record JsonTable(Sheet[] Sheets, JsonMember[] Unread)
{
    private const string Shapes =
        "A table is read from flat records (in an array, one to a line, or under keys), "
        + "from an object of equally long arrays, or from JSON-stat.";

    private static readonly Cell Missing = new("");

    private JsonTable(IEnumerable<Row> rows, JsonMember[] unread)
        : this([new Sheet(null, rows)], unread) { }

    /// <summary>Null if the file is JSON-stat.</summary>
    /// <exception cref="FileFault">The JSON is damaged, or has another shape.</exception>
    public static JsonTable? Of(JsonSource source, ReadContext context)
    {
        JsonTokens json = source.Tokens();
        if (json.Next() == JsonTokenType.StartArray)
        {
            return new(RowsOf(() => InArray(source.Tokens()), context), []);
        }

        JsonOutline outline = JsonOutline.Of(json, context);
        if (outline.IsJsonStat)
        {
            return null;
        }

        List<JsonMember> members = outline.Members;
        bool isLines = json.TryNext() || members.TrueForAll(member => member.Shape == JsonShape.Value);
        if (isLines)
        {
            return new(RowsOf(() => InLines(source.Tokens()), context), []);
        }

        if (members.CountBy(member => member.Key).FirstOrDefault(key => key.Value > 1).Key is { } repeated)
        {
            throw Refusal($"The JSON has the key {FileFault.Quote(repeated)} twice.");
        }

        return members.Exists(member => member.Shape == JsonShape.Records)
            ? Wrapped(source, members, context)
            : OfColumns(source, members, context);
    }

    public static void RequireFewKeys(int keys)
    {
        if (keys > Row.MostCells)
        {
            throw FileFault.Limit("MaxColumns", Row.MostCells, "The number of keys in the JSON");
        }
    }

    private static JsonTable Wrapped(JsonSource source, List<JsonMember> members, ReadContext context)
    {
        List<JsonMember> arrays = members.FindAll(member => member.Shape == JsonShape.Records);
        Sheet SheetOf(JsonMember array) =>
            new(arrays.Count > 1 ? array.Key : null, RowsOf(() => Under(array.Key, source.Tokens()), context))
            {
                NameIsKey = arrays.Count > 1,
            };

        Sheet[] sheets = [.. arrays.Select(SheetOf)];
        return new(sheets, [.. members.Except(arrays)]);
    }

    private static JsonTable OfColumns(JsonSource source, List<JsonMember> members, ReadContext context)
    {
        List<JsonMember> arrays = members.FindAll(member => member.Shape == JsonShape.Values);
        JsonMember? nested = members.Where(member => member.Shape == JsonShape.Other).MaxBy(member => member.Numbers);
        if (nested is not null && nested.Numbers >= arrays.Sum(array => array.Numbers))
        {
            throw Refusal($"In the JSON, {FileFault.Quote(nested.Key)} is an object or an array of arrays.");
        }

        JsonMember first = arrays[0];
        if (arrays.Find(array => array.Items != first.Items) is { } odd)
        {
            throw new FileFault(
                Reasons.ColumnLengthsDiffer,
                $"In the JSON, {FileFault.Quote(first.Key)} has {first.Items} values and {FileFault.Quote(odd.Key)} has {odd.Items}."
            );
        }

        int mostCells = context.Limits.MaxUnsortedRows;
        if (first.Items * arrays.Count > mostCells)
        {
            throw FileFault.Limit(nameof(ReadLimits.MaxUnsortedRows), mostCells, "The number of values in the JSON");
        }

        string[] keys = [.. arrays.Select(array => array.Key)];
        List<List<Cell>> columns = Columns(keys, source.Tokens(), context);
        IEnumerable<Row> rows = Enumerable
            .Range(0, (int)first.Items)
            .Select(row => new Row(row + 1, [.. columns.Select(column => column[row])], true));
        return new(rows.Prepend(Header(keys)), [.. members.Where(member => member.Shape != JsonShape.Values)]);
    }

    /// <summary>No row is whole before the last column, so these have to be held.</summary>
    private static List<List<Cell>> Columns(string[] keys, JsonTokens json, ReadContext context)
    {
        List<List<Cell>> columns = [];
        json.Next();
        while (json.NextKey() is { } key)
        {
            if (Array.IndexOf(keys, key) < 0)
            {
                json.Skip();
                continue;
            }

            List<Cell> column = [];
            while (json.NextItem())
            {
                context.RequireMemory();
                column.Add(json.ToCell());
            }

            columns.Add(column);
        }

        return columns;
    }

    /// <summary>Goes through the records at once for their keys, and again as the rows are wanted.</summary>
    private static IEnumerable<Row> RowsOf(Func<IEnumerable<JsonTokens>> items, ReadContext context)
    {
        List<string> keys = [];
        HashSet<string> known = [];
        foreach (string key in Records(items, context).SelectMany(fields => fields.Keys))
        {
            if (known.Add(key))
            {
                keys.Add(key);
                RequireFewKeys(keys.Count);
                context.RequireMemory();
            }
        }

        Cell[] CellsOf(OrderedDictionary<string, Cell> fields) =>
            [.. keys.Select(key => fields.TryGetValue(key, out Cell cell) ? cell : Missing)];
        IEnumerable<Row> rows = Records(items, context).Select((fields, i) => new Row(i + 1, CellsOf(fields), true));
        return rows.Prepend(Header(keys));
    }

    private static Row Header(IEnumerable<string> keys) => new(1, [.. keys.Select(Cell.OfText)], true);

    /// <summary>Each record is good until the next is asked for.</summary>
    private static IEnumerable<OrderedDictionary<string, Cell>> Records(
        Func<IEnumerable<JsonTokens>> items,
        ReadContext context
    )
    {
        var fields = new OrderedDictionary<string, Cell>();
        long number = 0;
        foreach (JsonTokens json in items())
        {
            number++;
            context.Cancellation.ThrowIfCancellationRequested();
            fields.Clear();
            ReadRecord(json, number, fields);
            yield return fields;
        }
    }

    private static void ReadRecord(JsonTokens json, long number, OrderedDictionary<string, Cell> fields)
    {
        if (json.Type != JsonTokenType.StartObject)
        {
            throw Refusal($"Item {number} of the JSON is not an object.", number);
        }

        long length = 0;
        while (json.NextKey() is { } key)
        {
            if (json.IsNested)
            {
                throw Refusal($"In record {number}, {FileFault.Quote(key)} holds an array or an object.", number);
            }

            Cell cell = json.ToCell();
            if (!fields.TryAdd(key, cell))
            {
                throw Refusal($"Record {number} has the key {FileFault.Quote(key)} twice.", number);
            }

            RequireFewKeys(fields.Count);
            length += key.Length + cell.Text.Length;
            if (length > JsonTokens.MostTokenBytes)
            {
                throw FileFault.Limit("MaxJsonValueBytes", JsonTokens.MostTokenBytes, "A record", number);
            }
        }
    }

    // Each of the next three stops at the start of every item, which its caller reads to the end.
    private static IEnumerable<JsonTokens> InLines(JsonTokens json)
    {
        while (json.TryNext())
        {
            yield return json;
        }
    }

    private static IEnumerable<JsonTokens> InArray(JsonTokens json)
    {
        json.Next();
        while (json.NextItem())
        {
            yield return json;
        }

        if (json.TryNext())
        {
            throw Refusal("The JSON goes on after its array.");
        }
    }

    private static IEnumerable<JsonTokens> Under(string key, JsonTokens json)
    {
        json.Next();
        while (json.NextKey() != key)
        {
            json.Skip();
        }

        while (json.NextItem())
        {
            yield return json;
        }
    }

    private static FileFault Refusal(string what, long? number = null) =>
        new(Reasons.UnsupportedFormat, $"{what} {Shapes}", number);
}
