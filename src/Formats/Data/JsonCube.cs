using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace LifeGrpc.Formats;

/// <summary>A dataset of JSON-stat. Only its numbers and their places are held; rows are made as they are wanted.</summary>
internal sealed class JsonCube
{
    private const int BytesInCell = sizeof(long) + sizeof(double);

    private readonly List<long> _places = [];
    private readonly List<double> _values = [];
    private readonly JsonDimension[] _dimensions;
    private readonly string _title;

    // A series is the cells that differ only in age: how many it has, and how far apart they lie in the cube.
    private long _seriesLength;
    private long _stride = 1;

    public JsonCube(JsonElement dataset, string name, ReadContext context)
    {
        _title = dataset.Member("label", JsonValueKind.String)?.GetString() ?? name;
        _dimensions = DimensionsOf(dataset);
        JsonElement values = dataset.GetProperty("value");
        context.RequireMemory(2 * BytesInCell * values.Numbers());
        ReadValues(values);
        Arrange(CheckedSize(values), context);
    }

    public static bool IsCube(JsonElement value) =>
        value.Member("dimension", JsonValueKind.Object) is not null && value.TryGetProperty("value", out _);

    public static FileFault Damaged(string what) => new(Reasons.DamagedFile, $"The JSON-stat is damaged: {what}.");

    /// <summary>A null in a series is an empty cell, lest the age group before it seem wider.</summary>
    public IEnumerable<Row> Rows()
    {
        long line = 0;
        yield return new(++line, [Cell.OfText(_title)], true);
        yield return new(++line, [.. _dimensions.SelectMany(dimension => dimension.HeaderCells), new("value")], true);
        int next = 0;
        while (next < _places.Count)
        {
            long series = _places[next] / _seriesLength;
            for (long age = 0; age < _seriesLength; age++)
            {
                bool hasValue = next < _places.Count && _places[next] == series * _seriesLength + age;
                Cell value = hasValue ? Cell.OfNumber(_values[next++]) : new Cell("");
                yield return new(++line, [.. KeysOf(IndexOf(series, age)), value], true);
            }
        }
    }

    /// <summary>Version 1 has the ids and sizes among the dimensions, and version 2 beside them.</summary>
    private static JsonDimension[] DimensionsOf(JsonElement dataset)
    {
        JsonElement described = dataset.GetProperty("dimension");
        string[]? Listed(string name) =>
            (dataset.Member(name, JsonValueKind.Array) ?? described.Member(name, JsonValueKind.Array))
                ?.EnumerateArray()
                .Select(JsonDimension.TextOf)
                .ToArray();
        if (Listed("id") is not { } ids)
        {
            throw Damaged("it has no 'id'");
        }

        JsonTable.RequireFewKeys(ids.Length);
        JsonDimension[] dimensions = Array.ConvertAll(ids, id => DimensionOf(id, described));
        IEnumerable<string> counts = dimensions.Select(one => one.Count.ToString(CultureInfo.InvariantCulture));
        if (Listed("size") is { } sizes && !sizes.SequenceEqual(counts))
        {
            throw Damaged("'size' disagrees with the categories");
        }

        return dimensions;
    }

    private static JsonDimension DimensionOf(string id, JsonElement described)
    {
        if (described.Member(id, JsonValueKind.Object) is not { } dimension)
        {
            throw Damaged($"the dimension {FileFault.Quote(id)} is not described");
        }

        return JsonDimension.Of(id, dimension);
    }

    private static long IndexOf(JsonProperty sparse)
    {
        if (!long.TryParse(sparse.Name, NumberStyles.None, CultureInfo.InvariantCulture, out long index))
        {
            throw Damaged($"{FileFault.Quote(sparse.Name)} is not the index of a value");
        }

        return index;
    }

    private void ReadValues(JsonElement values)
    {
        IEnumerable<(long, JsonElement)> indexed = values.ValueKind switch
        {
            JsonValueKind.Array => values.EnumerateArray().Select((value, index) => ((long)index, value)),
            JsonValueKind.Object => values.EnumerateObject().Select(sparse => (IndexOf(sparse), sparse.Value)),
            _ => throw Damaged("'value' is no array or object"),
        };
        foreach ((long index, JsonElement value) in indexed)
        {
            ReadValue(index, JsonDimension.TextOf(value));
        }
    }

    private void ReadValue(long index, string text)
    {
        if (Numbers.IsMissing(text))
        {
            return;
        }

        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            string message = $"The value {FileFault.Quote(text)} at index {index} is not a number.";
            throw new FileFault(Reasons.BadNumber, message);
        }

        _places.Add(index);
        _values.Add(value);
    }

    /// <summary>The number of cells, once the dimensions, the sizes and the values are known to agree.</summary>
    private long CheckedSize(JsonElement values)
    {
        double size = _dimensions.Aggregate(1.0, (product, dimension) => product * dimension.Count);
        bool fits = size < long.MaxValue && _places.TrueForAll(index => index < size);
        int listed = values.ValueKind == JsonValueKind.Array ? values.GetArrayLength() : 0;
        bool isWhole = listed == 0 || listed == size;
        if (!fits || !isWhole)
        {
            throw Damaged("the number of values disagrees with the categories");
        }

        return _dimensions.Aggregate(1L, (product, dimension) => product * dimension.Count);
    }

    /// <summary>Puts each series together, so that the general reader need not hold all rows to sort them.</summary>
    private void Arrange(long size, ReadContext context)
    {
        // Where no dimension is called age, any may be it, so all the cube is one series.
        int age = Array.FindIndex(_dimensions, dimension => dimension.IsAge);
        _seriesLength = age < 0 ? size : _dimensions[age].Count;
        _stride = age < 0 ? 1 : _dimensions.Skip(age + 1).Aggregate(1L, (product, one) => product * one.Count);

        Span<long> places = CollectionsMarshal.AsSpan(_places);
        for (int i = 0; i < places.Length; i++)
        {
            places[i] = PlaceOf(places[i]);
        }

        places.Sort(CollectionsMarshal.AsSpan(_values));
        double rows = 0;
        for (int i = 0; i < places.Length; i++)
        {
            if (i > 0 && places[i] == places[i - 1])
            {
                throw Damaged("two values have one index");
            }

            bool startsSeries = i == 0 || places[i] / _seriesLength != places[i - 1] / _seriesLength;
            rows += startsSeries ? _seriesLength : 0;
        }

        // A few sparse values can stand for billions of rows.
        WorkbookReader.RequireWithinLimit(rows * BytesInCell, context);
    }

    /// <summary>Where a cell lies once the age changes fastest.</summary>
    private long PlaceOf(long index)
    {
        (long rest, long inner) = Math.DivRem(index, _stride);
        (long outer, long age) = Math.DivRem(rest, _seriesLength);
        return (outer * _stride + inner) * _seriesLength + age;
    }

    private long IndexOf(long series, long age)
    {
        (long outer, long inner) = Math.DivRem(series, _stride);
        return (outer * _seriesLength + age) * _stride + inner;
    }

    /// <summary>The last dimension changes fastest.</summary>
    private List<Cell> KeysOf(long index)
    {
        List<Cell> keys = [];
        for (int i = _dimensions.Length - 1; i >= 0; i--)
        {
            (index, long position) = Math.DivRem(index, _dimensions[i].Count);
            keys.InsertRange(0, _dimensions[i].Cells(position));
        }

        return keys;
    }
}
