using System.Text.Json;

namespace LifeGrpc.Formats;

internal enum JsonShape
{
    Value,
    Values,
    Records,
    Other,
}

/// <param name="Key">Its key.</param>
/// <param name="Shape">What its value is.</param>
/// <param name="Items">The length of an array.</param>
/// <param name="Numbers">How many numbers it holds, at any depth.</param>
internal sealed record JsonMember(string Key, JsonShape Shape, long Items, long Numbers);

/// <summary>The members of an object, without their contents.</summary>
internal sealed class JsonOutline
{
    private bool _hasDimensions;
    private bool _hasValues;

    public List<JsonMember> Members { get; } = [];

    /// <summary>The keys of the members that are datasets of JSON-stat.</summary>
    public HashSet<string> Cubes { get; } = [];

    /// <summary>Whether it is a dataset of JSON-stat, or version 1's bundle of them.</summary>
    public bool IsJsonStat => IsCube || Cubes.Count > 0;

    public bool IsCube => _hasDimensions && _hasValues;

    /// <summary>Goes through the object that starts at the current token.</summary>
    public static JsonOutline Of(JsonTokens json, ReadContext context)
    {
        var outline = new JsonOutline();
        while (json.NextKey() is { } key)
        {
            context.RequireMemory();
            outline.LookForCube(key, json.Type);
            outline.Members.Add(
                json.Type switch
                {
                    JsonTokenType.StartArray => OfArray(key, json),
                    JsonTokenType.StartObject => outline.OfObject(key, json),
                    _ => new JsonMember(key, JsonShape.Value, 0, json.Skip()),
                }
            );
            JsonTable.RequireFewKeys(outline.Members.Count);
        }

        return outline;
    }

    private static JsonMember OfArray(string key, JsonTokens json)
    {
        JsonShape shape = JsonShape.Values;
        long items = 0;
        long numbers = 0;
        while (json.NextItem())
        {
            if (shape == JsonShape.Values && json.IsNested)
            {
                shape = json.Type == JsonTokenType.StartObject ? JsonShape.Records : JsonShape.Other;
            }

            items++;
            numbers += json.Skip();
        }

        return new(key, shape, items, numbers);
    }

    private JsonMember OfObject(string key, JsonTokens json)
    {
        var inner = new JsonOutline();
        long numbers = 0;
        while (json.NextKey() is { } innerKey)
        {
            inner.LookForCube(innerKey, json.Type);
            numbers += json.Skip();
        }

        if (inner.IsCube)
        {
            Cubes.Add(key);
        }

        return new(key, JsonShape.Other, 0, numbers);
    }

    private void LookForCube(string key, JsonTokenType value)
    {
        _hasDimensions |= key == "dimension" && value == JsonTokenType.StartObject;
        _hasValues |= key == "value";
    }
}
