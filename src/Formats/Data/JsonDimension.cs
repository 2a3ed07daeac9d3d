using System.Globalization;
using System.Text.Json;

namespace LifeGrpc.Formats;

/// <summary>A dimension of JSON-stat, as the columns of a long table.</summary>
internal sealed class JsonDimension
{
    private readonly string _name;
    private readonly ColumnKind? _kind;
    private readonly string[] _codes;
    private readonly string[] _labels;

    private JsonDimension(string name, string[] codes, string[] labels)
    {
        _name = name;
        _kind = Headers.KindOf(name);
        _codes = codes;

        // The label of an age, sex or year is read for its meaning, which a code would spoil.
        bool isOnlyName = _kind is not (ColumnKind.Age or ColumnKind.Sex or ColumnKind.Year);
        _labels = isOnlyName ? ToldApart(labels, codes) : labels;
    }

    public int Count => _codes.Length;

    public bool IsAge => _kind == ColumnKind.Age;

    public Cell[] HeaderCells => HasCodes ? [new(_name), new($"{_name} code")] : [new(_name)];

    // A place is selected by its code as often as by its name.
    private bool HasCodes => _kind == ColumnKind.Population;

    public static JsonDimension Of(string id, JsonElement dimension)
    {
        string label = dimension.Member("label", JsonValueKind.String)?.GetString() ?? "";
        JsonElement category = dimension.Member("category", JsonValueKind.Object) ?? default;
        OrderedDictionary<string, string> labels = MapOf(category, "label");
        string[] codes = category.Member("index", JsonValueKind.Array)?.EnumerateArray().Select(TextOf).ToArray()
            ?? (MapOf(category, "index") is { Count: > 0 } positions ? InOrder(positions) : [.. labels.Keys]);
        Dictionary<string, string> units = UnitsOf(category);
        string Own(string code) => labels.GetValueOrDefault(code) is [_, ..] own ? own : code;
        string LabelOf(string code) => WithScale(Own(code), units.GetValueOrDefault(code, ""));

        bool labelSaysMore = Headers.KindOf(id) is null && label.Length > 0 && Headers.KindOf(label) is not null;
        return new(labelSaysMore ? label : id, codes, Array.ConvertAll(codes, LabelOf));
    }

    public static string TextOf(JsonElement value) =>
        value.IsNested()
            ? throw JsonCube.Damaged("an array or object stands in place of a value")
            : value.ToCell().Text;

    public Cell[] Cells(long position) =>
        HasCodes ? [Cell.OfText(_labels[position]), Cell.OfText(_codes[position])] : [Cell.OfText(_labels[position])];

    /// <summary>The label of each category's unit, by the category's code. Version 1 calls it the base.</summary>
    private static Dictionary<string, string> UnitsOf(JsonElement category)
    {
        Dictionary<string, string> units = [];
        foreach (JsonProperty unit in MembersOf(category, "unit"))
        {
            JsonElement? label = unit.Value.Member("label", JsonValueKind.String)
                ?? unit.Value.Member("base", JsonValueKind.String);
            units[unit.Name.Trim()] = label?.GetString() ?? "";
        }

        return units;
    }

    private static JsonProperty[] MembersOf(JsonElement category, string name) =>
        category.Member(name, JsonValueKind.Object)?.EnumerateObject().ToArray() ?? [];

    /// <summary>A unit that states a scale joins the label, where the general reader looks for one.</summary>
    private static string WithScale(string label, string unit)
    {
        if (unit.Length == 0 || Headers.ScaleOf($"({unit})") is not { } scale)
        {
            return label;
        }

        double? own = Headers.ScaleOf(label);
        if (own is not null && own != scale)
        {
            throw JsonCube.Damaged($"{FileFault.Quote(label)} disagrees with its unit {FileFault.Quote(unit)}");
        }

        return own is null ? $"{label} ({unit})" : label;
    }

    private static OrderedDictionary<string, string> MapOf(JsonElement category, string name)
    {
        OrderedDictionary<string, string> map = [];
        foreach (JsonProperty member in MembersOf(category, name))
        {
            map.TryAdd(member.Name.Trim(), TextOf(member.Value));
        }

        return map;
    }

    private static string[] InOrder(OrderedDictionary<string, string> positions)
    {
        string[] codes = new string[positions.Count];
        foreach ((string code, string text) in positions)
        {
            bool isWhole = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int position);
            if (!isWhole || position >= codes.Length || codes[position] is not null)
            {
                throw JsonCube.Damaged($"the category {FileFault.Quote(code)} has no position of its own");
            }

            codes[position] = code;
        }

        return codes;
    }

    /// <summary>Only codes need be unique: Norway has two municipalities of one name.</summary>
    private static string[] ToldApart(string[] labels, string[] codes)
    {
        Dictionary<string, int> uses = labels.CountBy(label => label).ToDictionary();
        return [.. labels.Select((label, i) => uses[label] > 1 ? $"{label} ({codes[i]})" : label)];
    }
}
