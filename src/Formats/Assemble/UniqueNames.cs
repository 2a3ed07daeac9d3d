using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace LifeGrpc.Formats;

/// <summary>The last guard against two different tables with one name. It keeps only hashes, as a file may hold millions.</summary>
internal sealed class UniqueNames
{
    private const string PartKey = "part";

    private readonly Dictionary<ulong, (ulong Content, int Parts)> _seen = [];
    private readonly StringBuilder _name = new();

    /// <summary>The name itself, or with a number and a warning if another table has it. A mere copy keeps it.</summary>
    public TableId Claim(TableId id, TableDraft draft, TablePlan plan)
    {
        if (draft.Fault is not null || draft.Count == 0)
        {
            return id;
        }

        ulong name = HashOf(id, draft);
        ulong content = ContentOf(draft, plan);
        if (_seen.TryAdd(name, (content, 1)) || _seen[name].Content == content)
        {
            return id;
        }

        int part = _seen[name].Parts + 1;
        _seen[name] = (_seen[name].Content, part);
        FormattableString message =
            $"An earlier table has the same name and other numbers, so this one was given {PartKey}={part}. If a column tells them apart, name it as a key.";
        draft.Assume(Reasons.DuplicateTable, message, draft.Lines[0]);
        return id with { Keys = [.. id.Keys, new(PartKey, $"{part}")] };
    }

    private static ulong ContentOf(TableDraft draft, TablePlan plan)
    {
        ulong hash = HashOf(draft.Ages, 0);
        foreach (Sense member in plan.Members)
        {
            hash = HashOf(draft[member.Role].Span, hash);
        }

        return hash;
    }

    private static ulong HashOf(ReadOnlySpan<double> values, ulong seed) =>
        XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values), unchecked((long)seed));

    private static string GridOf(TableDraft draft)
    {
        if (draft.IsSorted)
        {
            return TableId.GridOf(draft.Ages, 1);
        }

        double[] ages = [.. draft.Ages.ToArray().Distinct().Order()];
        return TableId.GridOf(ages, 1);
    }

    private ulong HashOf(TableId id, TableDraft draft)
    {
        _name.Clear().Append((char)id.Sex).Append((char)id.Kind).AppendYears(id.Years);
        _name.Append(GridOf(draft)).Append('\u001F').Append(id.Population);
        foreach ((string key, string value) in id.Keys)
        {
            _name.Append('\u001F').Append(key).Append('=').Append(value);
        }

        return XxHash3.HashToUInt64(MemoryMarshal.AsBytes(_name.ToString().AsSpan()));
    }
}
