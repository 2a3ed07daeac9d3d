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

    /// <summary>Reads the object that starts at the current token.</summary>
    public static JsonDimension Of(string id, JsonTokens json, ReadContext context)
    {
        string label = "";
        (string[] Codes, string[] Labels) categories = ([], []);
        while (json.NextKey() is { } key)
        {
            switch (key, json.Type)
            {
                case ("label", JsonTokenType.String):
                    label = json.Text();
                    break;
                case ("category", JsonTokenType.StartObject):
                    categories = ReadCategories(json, context);
                    break;
                default:
                    json.Skip();
                    break;
            }
        }

        bool labelSaysMore = Headers.KindOf(id) is null && label.Length > 0 && Headers.KindOf(label) is not null;
        return new(labelSaysMore ? label : id, categories.Codes, categories.Labels);
    }

    public static string ReadText(JsonTokens json) =>
        json.IsNested ? throw JsonCube.Damaged("an array or object stands in place of a value") : json.ToCell().Text;

    public static List<string> ReadList(JsonTokens json, ReadContext context)
    {
        List<string> texts = [];
        while (json.NextItem())
        {
            context.RequireMemory();
            texts.Add(ReadText(json));
        }

        return texts;
    }

    public Cell[] Cells(long position) =>
        HasCodes ? [Cell.OfText(_labels[position]), Cell.OfText(_codes[position])] : [Cell.OfText(_labels[position])];

    private static (string[] Codes, string[] Labels) ReadCategories(JsonTokens json, ReadContext context)
    {
        string[]? codes = null;
        OrderedDictionary<string, string> labels = [];
        Dictionary<string, string> units = [];
        while (json.NextKey() is { } key)
        {
            switch (key, json.Type)
            {
                case ("index", JsonTokenType.StartArray):
                    codes = [.. ReadList(json, context)];
                    break;
                case ("index", JsonTokenType.StartObject):
                    codes = InOrder(ReadMap(json, context));
                    break;
                case ("label", JsonTokenType.StartObject):
                    labels = ReadMap(json, context);
                    break;
                case ("unit", JsonTokenType.StartObject):
                    units = ReadUnits(json, context);
                    break;
                default:
                    json.Skip();
                    break;
            }
        }

        string LabelOf(string code) => labels.TryGetValue(code, out string? label) && label.Length > 0 ? label : code;

        codes ??= [.. labels.Keys];
        return (codes, codes.Select(code => WithScale(LabelOf(code), units.GetValueOrDefault(code, ""))).ToArray());
    }

    /// <summary>The label of each category's unit, by the category's code.</summary>
    private static Dictionary<string, string> ReadUnits(JsonTokens json, ReadContext context)
    {
        Dictionary<string, string> units = [];
        while (json.NextKey() is { } code)
        {
            context.RequireMemory();
            if (json.Type != JsonTokenType.StartObject)
            {
                json.Skip();
                continue;
            }

            while (json.NextKey() is { } key)
            {
                // Version 1 calls it the base.
                bool namesUnit = key == "label" || (key == "base" && !units.ContainsKey(code.Trim()));
                if (namesUnit && json.Type == JsonTokenType.String)
                {
                    units[code.Trim()] = json.Text();
                }
                else
                {
                    json.Skip();
                }
            }
        }

        return units;
    }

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

    private static OrderedDictionary<string, string> ReadMap(JsonTokens json, ReadContext context)
    {
        OrderedDictionary<string, string> map = [];
        while (json.NextKey() is { } key)
        {
            context.RequireMemory();
            map.TryAdd(key.Trim(), ReadText(json));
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
