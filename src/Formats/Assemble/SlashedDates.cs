namespace LifeGrpc.Formats;

/// <summary>Rewrites keys such as 13/04/2020 as 2020-04-13, where they split a year or were named as parts of one.</summary>
/// <param name="mapping">What the user said of the columns.</param>
/// <param name="stated">The order of day and month, if the user gave it.</param>
internal sealed class SlashedDates(ColumnMapping mapping, DateOrder stated)
{
    private readonly Dictionary<(Frame, int Key), DateReader> _readers = [];

    /// <summary>Takes a batch of one frame's strips, before any of them is named.</summary>
    public void Rewrite(Strip[] strips)
    {
        foreach (int key in strips[0].Frame.Keys.Indexes())
        {
            if (ReaderOf(strips, key) is { } dates)
            {
                Array.ForEach(strips, strip => Rewrite(strip, key, dates));
            }
        }
    }

    private static void Rewrite(Strip strip, int key, DateReader dates)
    {
        string text = strip.Keys[key];
        if (strip.Count == 0 || DateReader.SlashedYear(text) is null)
        {
            return;
        }

        try
        {
            Moment moment = dates.Read(text, strip.Frame.Keys[key].Index, strip.LineAt(0));
            strip.Keys[key] = Cell.OfDate(new(moment.Ticks)).Text;
        }
        catch (FileFault fault)
        {
            strip.Fail(fault);
        }
    }

    /// <summary>Null if the key holds no such dates.</summary>
    private DateReader? ReaderOf(Strip[] strips, int key)
    {
        Frame frame = strips[0].Frame;
        if (
            _readers.TryGetValue((frame, key), out DateReader? known)
            || DateReader.SlashedYear(strips[0].Keys[key]) is null
        )
        {
            return known;
        }

        Cell[] dates = [.. strips.Select(strip => new Cell(strip.Keys[key])).Distinct()];
        bool splitYears = dates
            .CountBy(date => DateReader.SlashedYear(date.Text) ?? date.Text)
            .Any(year => year.Value > 1);
        if (!splitYears && !IsNamed(frame.Keys[key].Name))
        {
            return null;
        }

        DateOrder order = frame.Stated is { DateOrder: not DateOrder.Unspecified } recipe ? recipe.DateOrder : stated;
        return _readers[(frame, key)] = new(order, () => dates);
    }

    private bool IsNamed(string header) =>
        YearParts.Roles.Contains(header) || mapping.PartOfYearUnder(header) is not null;
}
