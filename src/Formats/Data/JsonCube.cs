using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace LifeGrpc.Formats;

/// <summary>A dataset of JSON-stat. Only its numbers and their places are held; rows are made as they are wanted.</summary>
internal sealed class JsonCube(JsonTokens json, ReadContext context)
{
    private const int BytesInCell = sizeof(long) + sizeof(double);

    private readonly Dictionary<string, JsonDimension> _described = [];
    private readonly List<long> _places = [];
    private readonly List<double> _values = [];
    private JsonDimension[] _dimensions = [];
    private List<string>? _ids;
    private List<string>? _sizes;
    private string _title = "";
    private long? _arrayLength;

    // A series is the cells that differ only in age: how many it has, and how far apart they lie in the cube.
    private long _seriesLength;
    private long _stride = 1;

    /// <summary>Reads the object that starts at the current token.</summary>
    public static JsonCube Of(JsonTokens json, string name, ReadContext context)
    {
        var cube = new JsonCube(json, context) { _title = name };
        cube.ReadMembers();
        cube.Arrange(cube.CheckedSize());
        return cube;
    }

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

    private void ReadMembers()
    {
        while (json.NextKey() is { } key)
        {
            switch (key, json.Type)
            {
                case ("label", JsonTokenType.String):
                    _title = json.Text();
                    break;
                case ("dimension", JsonTokenType.StartObject):
                    ReadDimensions();
                    break;
                case ("value", JsonTokenType.StartArray):
                    ReadArray();
                    break;
                case ("value", JsonTokenType.StartObject):
                    ReadSparse();
                    break;
                case ("value", _):
                    throw Damaged("'value' is no array or object");
                default:
                    ReadShape(key);
                    break;
            }
        }
    }

    /// <summary>Version 1 has the ids and sizes among the dimensions, and version 2 beside them.</summary>
    private void ReadShape(string key)
    {
        switch (key, json.Type)
        {
            case ("id", JsonTokenType.StartArray):
                _ids = JsonDimension.ReadList(json, context);
                break;
            case ("size", JsonTokenType.StartArray):
                _sizes = JsonDimension.ReadList(json, context);
                break;
            default:
                json.Skip();
                break;
        }
    }

    private void ReadDimensions()
    {
        while (json.NextKey() is { } key)
        {
            if (json.Type == JsonTokenType.StartObject)
            {
                _described[key] = JsonDimension.Of(key, json, context);
                JsonTable.RequireFewKeys(_described.Count);
            }
            else
            {
                ReadShape(key);
            }
        }
    }

    private void ReadArray()
    {
        long index = 0;
        while (json.NextItem())
        {
            ReadValue(index++);
        }

        _arrayLength = index;
    }

    private void ReadSparse()
    {
        while (json.NextKey() is { } key)
        {
            if (!long.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out long index))
            {
                throw Damaged($"{FileFault.Quote(key)} is not the index of a value");
            }

            ReadValue(index);
        }
    }

    private void ReadValue(long index)
    {
        string text = JsonDimension.ReadText(json);
        if (Numbers.IsMissing(text))
        {
            return;
        }

        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            string message = $"The value {FileFault.Quote(text)} at index {index} is not a number.";
            throw new FileFault(Reasons.BadNumber, message);
        }

        if (_places.Count == _places.Capacity)
        {
            long doubled = 2L * BytesInCell * _places.Count;
            WorkbookReader.RequireWithinLimit(doubled, context);
            context.RequireMemory(doubled);
        }

        _places.Add(index);
        _values.Add(value);
    }

    /// <summary>The number of cells, once the dimensions, the sizes and the values are known to agree.</summary>
    private long CheckedSize()
    {
        List<string> ids = _ids ?? throw Damaged("it has no 'id'");
        JsonTable.RequireFewKeys(ids.Count);
        _dimensions = [.. ids.Select(Described)];
        IEnumerable<string> counts = _dimensions.Select(one => one.Count.ToString(CultureInfo.InvariantCulture));
        if (_sizes is not null && !_sizes.SequenceEqual(counts))
        {
            throw Damaged("'size' disagrees with the categories");
        }

        double size = _dimensions.Aggregate(1.0, (product, dimension) => product * dimension.Count);
        bool fits = size < long.MaxValue && _places.TrueForAll(index => index < size);
        bool isWhole = _arrayLength is null or 0 || _arrayLength == size;
        if (!fits || !isWhole)
        {
            throw Damaged("the number of values disagrees with the categories");
        }

        return _dimensions.Aggregate(1L, (product, dimension) => product * dimension.Count);
    }

    private JsonDimension Described(string id) =>
        _described.GetValueOrDefault(id) ?? throw Damaged($"the dimension {FileFault.Quote(id)} is not described");

    /// <summary>Puts each series together, so that the general reader need not hold all rows to sort them.</summary>
    private void Arrange(long size)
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
