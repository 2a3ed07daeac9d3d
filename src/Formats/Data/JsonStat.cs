using System.Globalization;
using System.Text.Json;

namespace LifeGrpc.Formats;

/// <summary>JSON-stat, in which Eurostat and many statistical offices answer. Its cube becomes a long table.</summary>
internal static class JsonStat
{
    public static IEnumerable<Reading> Read(InputFile file, Stream stream, ReadContext context)
    {
        byte[] bytes = WorkbookReader.ReadAll(stream, context);

        // The parsed document and its cells take several times the text.
        context.RequireMemory(8L * bytes.Length);
        try
        {
            using JsonDocument json = JsonDocument.Parse(
                bytes.AsMemory(bytes is [0xEF, ..] ? 3 : 0),
                new() { MaxDepth = JsonTokens.MostDepth }
            );
            JsonElement dataset = DatasetOf(json.RootElement) ?? throw JsonTokens.Damaged();
            return new GridReader(file, Habits.None, context).Read([new(null, Rows(dataset))]);
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or InvalidOperationException
                        or KeyNotFoundException
                        or FormatException
                        or ArgumentException
                        or OverflowException
            )
        {
            throw JsonTokens.Damaged();
        }
    }

    private static JsonElement? Member(JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out JsonElement member)
            ? member
            : null;

    /// <summary>Version 1 wraps its dataset in a bundle.</summary>
    private static JsonElement? DatasetOf(JsonElement root)
    {
        IEnumerable<JsonElement> members =
            root.ValueKind == JsonValueKind.Object ? root.EnumerateObject().Select(member => member.Value) : [];
        return members
            .Prepend(root)
            .Cast<JsonElement?>()
            .FirstOrDefault(element =>
                Member(element!.Value, "dimension") is not null && Member(element.Value, "value") is not null
            );
    }

    /// <summary>Everything is taken out of the document at once; only the rows are made as they are wanted.</summary>
    private static IEnumerable<Row> Rows(JsonElement dataset)
    {
        JsonElement all = dataset.GetProperty("dimension");
        JsonElement ids = Member(dataset, "id") ?? all.GetProperty("id");
        Dimension[] dimensions =
        [
            .. ids.EnumerateArray()
                .Select(id => DimensionOf(id.GetString() ?? "", all.GetProperty(id.GetString() ?? ""))),
        ];
        JsonElement values = dataset.GetProperty("value");
        (long Index, double Value)[] cells =
            values.ValueKind == JsonValueKind.Array
                ? [.. values.EnumerateArray().Select((value, index) => ((long)index, NumberOf(value)))]
                :
                [
                    .. values
                        .EnumerateObject()
                        .Select(value =>
                            (
                                long.Parse(value.Name, NumberStyles.None, CultureInfo.InvariantCulture),
                                NumberOf(value.Value)
                            )
                        )
                        .Order(),
                ];
        double size = dimensions.Aggregate(1.0, (product, dimension) => product * dimension.Codes.Length);
        if (
            cells.Length > 0
            && (cells[^1].Index >= size || (values.ValueKind == JsonValueKind.Array && cells.Length != size))
        )
        {
            throw new FormatException();
        }

        Row title = new(1, [Cell.OfText(Member(dataset, "label")?.GetString() ?? "")], true);
        Row header = new(2, [.. dimensions.SelectMany(dimension => dimension.Headers), new("value")], true);
        return cells
            .Where(cell => !double.IsNaN(cell.Value))
            .Select((cell, i) => new Row(i + 3, [.. KeysOf(dimensions, cell.Index), Cell.OfNumber(cell.Value)], true))
            .Prepend(header)
            .Prepend(title);
    }

    private static double NumberOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number ? value.GetDouble() : double.NaN;

    /// <summary>The last dimension changes fastest.</summary>
    private static List<Cell> KeysOf(Dimension[] dimensions, long index)
    {
        List<Cell> keys = [];
        for (int i = dimensions.Length - 1; i >= 0; i--)
        {
            (index, long position) = Math.DivRem(index, dimensions[i].Codes.Length);
            keys.InsertRange(0, dimensions[i].Cells(position));
        }

        return keys;
    }

    private static Dimension DimensionOf(string id, JsonElement dimension)
    {
        JsonElement category = dimension.GetProperty("category");
        JsonElement? labels = Member(category, "label");
        string[] codes = Member(category, "index") switch
        {
            { ValueKind: JsonValueKind.Array } list =>
            [
                .. list.EnumerateArray().Select(code => code.GetString() ?? ""),
            ],
            { } map => [.. map.EnumerateObject().OrderBy(code => code.Value.GetInt32()).Select(code => code.Name)],
            null => [.. category.GetProperty("label").EnumerateObject().Select(code => code.Name)],
        };
        Dictionary<string, string?> names = labels
            ?.EnumerateObject()
            .DistinctBy(label => label.Name)
            .ToDictionary(label => label.Name, label => label.Value.GetString())
            ?? [];
        string name =
            Headers.KindOf(id) is null
            && Member(dimension, "label")?.GetString() is { } label
            && Headers.KindOf(label) is not null
                ? label
                : id;
        return new(name, codes, [.. codes.Select(code => names.GetValueOrDefault(code) ?? code)]);
    }

    private sealed record Dimension(string Name, string[] Codes, string[] Labels)
    {
        // A place is selected by its code as often as by its name.
        private readonly bool _hasCodes = Formats.Headers.KindOf(Name) == ColumnKind.Population;

        public Cell[] Headers => _hasCodes ? [new(Name), new($"{Name} code")] : [new(Name)];

        public Cell[] Cells(long position) =>
            _hasCodes ? [Cell.OfText(Labels[position]), Cell.OfText(Codes[position])] : [Cell.OfText(Labels[position])];
    }
}
