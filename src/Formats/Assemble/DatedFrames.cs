namespace LifeGrpc.Formats;

/// <summary>Remembers which frames of a sheet have keys that may name parts of years.</summary>
internal sealed class DatedFrames(ColumnMapping mapping)
{
    private readonly Dictionary<Frame, bool> _mayHaveParts = [];
    private readonly Dictionary<(string Header, int Year), DateOnly> _firstDates = [];
    private readonly HashSet<string> _splitYears = [];

    /// <summary>The headers of the keys that have had two dates in one year. No date of theirs stands for a whole year.</summary>
    public IReadOnlySet<string> SplitYears => _splitYears;

    public bool MayHaveParts(Strip strip)
    {
        if (!_mayHaveParts.TryGetValue(strip.Frame, out bool may))
        {
            may =
                YearParts.Roles.Any(mapping.Names)
                || strip.Frame.Keys.Where((key, at) => YearParts.MayBeIn(key.Name, strip.Keys[at])).Any();
            _mayHaveParts.Add(strip.Frame, may);
        }

        return may;
    }

    /// <summary>Takes in a batch of strips, before any of their tables is judged.</summary>
    public void Learn(IEnumerable<Strip> strips)
    {
        foreach (Strip strip in strips.Where(MayHaveParts))
        {
            foreach ((KeyColumn key, string value) in strip.Frame.Keys.Zip(strip.Keys))
            {
                Learn(key.Name, value);
            }
        }
    }

    private void Learn(string header, string value)
    {
        if (_splitYears.Contains(header) || YearParts.DateIn(value) is not { } date)
        {
            return;
        }

        _firstDates.TryAdd((header, date.Year), date);
        if (_firstDates[(header, date.Year)] != date)
        {
            _splitYears.Add(header);
        }
    }
}
