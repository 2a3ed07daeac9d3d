using System.Text.Json;

namespace LifeGrpc.Formats;

/// <summary>JSON as rows. All of the file is checked before the first row is given.</summary>
/// <param name="Sheets">Each has the keys, then the records. A row's line is its record's number, as it is in JSON Lines.</param>
/// <param name="Unread">What stands beside the table in the object that wraps it.</param>
internal sealed record JsonTable(Sheet[] Sheets, JsonProperty[] Unread)
{
    private const string Shapes =
        "A table is read from flat records (in an array, one to a line, or under keys), "
        + "from an object of equally long arrays, or from JSON-stat.";

    /// <exception cref="FileFault">The JSON has another shape.</exception>
    public static JsonTable Of(List<JsonElement> values, ReadContext context)
    {
        if (values is not [var root])
        {
            return new([new(null, RowsOf(values))], []);
        }

        if (root.ValueKind == JsonValueKind.Array)
        {
            return new([new(null, RowsOf(root.EnumerateArray()))], []);
        }

        if (JsonCube.IsCube(root))
        {
            return new([new(null, new JsonCube(root, "", context).Rows())], []);
        }

        RequireDistinctKeys(root, "The JSON", null);
        JsonProperty[] members = [.. root.EnumerateObject()];
        if (!members.Any(member => member.Value.IsNested()))
        {
            return new([new(null, RowsOf(values))], []);
        }

        // Version 1 of JSON-stat wraps its datasets in a bundle.
        return UnderKeys(members, JsonCube.IsCube, (cube, name) => new JsonCube(cube, name ?? "", context).Rows())
            ?? UnderKeys(members, HoldsRecords, (records, _) => RowsOf(records.EnumerateArray()))
            ?? OfColumns(members);
    }

    public static void RequireFewKeys(int keys)
    {
        if (keys > Row.MostCells)
        {
            throw FileFault.Limit("MaxColumns", Row.MostCells, "The number of keys in the JSON");
        }
    }

    private static bool HoldsRecords(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
        && value.EnumerateArray().FirstOrDefault(JsonReader.IsNested).ValueKind == JsonValueKind.Object;

    private static bool HoldsValues(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array && !value.EnumerateArray().Any(JsonReader.IsNested);

    /// <summary>The members that are tables, as sheets; null if none is.</summary>
    private static JsonTable? UnderKeys(
        JsonProperty[] members,
        Func<JsonElement, bool> isTable,
        Func<JsonElement, string?, IEnumerable<Row>> rowsOf
    )
    {
        ILookup<bool, JsonProperty> tables = members.ToLookup(member => isTable(member.Value));
        bool areSeveral = tables[true].Count() > 1;
        Sheet SheetOf(JsonProperty table)
        {
            string? name = areSeveral ? table.Name : null;
            return new(name, rowsOf(table.Value, name)) { NameIsKey = areSeveral };
        }

        return tables.Contains(true) ? new([.. tables[true].Select(SheetOf)], [.. tables[false]]) : null;
    }

    private static JsonTable OfColumns(JsonProperty[] members)
    {
        JsonProperty[] arrays = Array.FindAll(members, member => HoldsValues(member.Value));
        JsonProperty[] others = Array.FindAll(members, member => !HoldsValues(member.Value));
        long numbers = arrays.Sum(array => array.Value.Numbers());
        JsonProperty[] larger = Array.FindAll(others, one => one.Value.IsNested() && one.Value.Numbers() >= numbers);
        if (larger is [var nested, ..])
        {
            throw Refusal($"In the JSON, {FileFault.Quote(nested.Name)} is an object or an array of arrays.");
        }

        int length = arrays[0].Value.GetArrayLength();
        if (Array.FindAll(arrays, array => array.Value.GetArrayLength() != length) is [var odd, ..])
        {
            throw new FileFault(
                Reasons.ColumnLengthsDiffer,
                $"In the JSON, {FileFault.Quote(arrays[0].Name)} has {length} values and {FileFault.Quote(odd.Name)} has {odd.Value.GetArrayLength()}."
            );
        }

        IEnumerable<Row> rows = Enumerable
            .Range(0, length)
            .Select(row => new Row(row + 1, [.. arrays.Select(array => array.Value[row].ToCell())], true));
        return new([new(null, rows.Prepend(Header(arrays.Select(array => array.Name))))], others);
    }

    /// <summary>A key may first appear in the last record, and the header needs it.</summary>
    private static IEnumerable<Row> RowsOf(IEnumerable<JsonElement> records)
    {
        OrderedDictionary<string, int> columns = [];
        foreach ((int index, JsonElement record) in records.Index())
        {
            RequireFlat(record, index + 1);
            foreach (JsonProperty field in record.EnumerateObject())
            {
                columns.TryAdd(field.Name, columns.Count);
            }

            RequireFewKeys(columns.Count);
        }

        Row RowOf(JsonElement record, int index)
        {
            Cell[] cells = [.. Enumerable.Repeat(new Cell(""), columns.Count)];
            foreach (JsonProperty field in record.EnumerateObject())
            {
                cells[columns[field.Name]] = field.Value.ToCell();
            }

            return new(index + 1, cells, true);
        }

        return records.Select(RowOf).Prepend(Header(columns.Keys));
    }

    private static Row Header(IEnumerable<string> keys) => new(1, [.. keys.Select(Cell.OfText)], true);

    private static void RequireFlat(JsonElement record, long number)
    {
        if (record.ValueKind != JsonValueKind.Object)
        {
            throw Refusal($"Item {number} of the JSON is not an object.", number);
        }

        RequireDistinctKeys(record, $"Record {number}", number);
        foreach (JsonProperty field in record.EnumerateObject())
        {
            if (field.Value.IsNested())
            {
                string name = FileFault.Quote(field.Name);
                throw Refusal($"In record {number}, {name} holds an array or an object.", number);
            }
        }
    }

    private static void RequireDistinctKeys(JsonElement record, string what, long? number)
    {
        RequireFewKeys(record.GetPropertyCount());
        IEnumerable<KeyValuePair<string, int>> uses = record.EnumerateObject().CountBy(field => field.Name);
        if (uses.FirstOrDefault(key => key.Value > 1).Key is { } repeated)
        {
            throw Refusal($"{what} has the key {FileFault.Quote(repeated)} twice.", number);
        }
    }

    private static FileFault Refusal(string what, long? number = null) =>
        new(Reasons.UnsupportedFormat, $"{what} {Shapes}", number);
}
