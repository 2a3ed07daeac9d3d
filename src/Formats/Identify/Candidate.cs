namespace LifeGrpc.Formats;

/// <summary>Why a series has its role, from the weakest reason to the strongest.</summary>
internal enum Grounds
{
    None,
    Shape,
    Title,
    Words,
    Identity,
    Mapping,
}

/// <summary>A series while its role is being decided.</summary>
internal sealed class Candidate(int position, Series series, double[] ages, double[] values)
{
    /// <summary>Its place among the series of its panel.</summary>
    public int Position { get; } = position;

    public Series Series { get; } = series;

    /// <summary>The panel's ages, rising.</summary>
    public double[] Ages { get; } = ages;

    /// <summary>One for each age; NaN for a gap.</summary>
    public double[] Values { get; } = values;

    public double Rounding { get; } = 0.5 / Math.Pow(10, series.Strip.Decimals(series.Slot));

    /// <summary>What its words say.</summary>
    public Measure? Hint { get; set; }

    public char? Symbol { get; set; }

    /// <summary>Its labels without any sex or year. Series that share it are the same measure.</summary>
    public string Stem { get; set; } = "";

    public Measure? Role { get; private set; }

    public Grounds Grounds { get; private set; }

    /// <summary>The reason for the role, or for having none, in a few words.</summary>
    public string Reason { get; private set; } = "nothing shows what it is";

    /// <summary>What a rate or probability is per, if that is known.</summary>
    public double? Scale { get; set; }

    /// <summary>Whether it is known to be of no use, so that leaving it out loses nothing.</summary>
    public bool IsSetAside { get; private set; }

    /// <summary>Whether its header says that it counts in thousands.</summary>
    public bool IsInThousands { get; set; }

    public bool IsOpen => Role is null && !IsSetAside;

    public IEnumerable<double> Present => Values.Where(double.IsFinite);

    /// <summary>The candidates of a panel, on the ages that any of its series has.</summary>
    /// <summary>Kept, since every table of a plan asks for it.</summary>
    public string MappedName => field ??= Series.MappedName;

    public static Candidate[] Of(IReadOnlyList<Series> panel)
    {
        Dictionary<Strip, Dictionary<double, int>> rows = panel
            .Select(series => series.Strip)
            .Distinct()
            .ToDictionary(strip => strip, RowsByAge);
        double[] ages = [.. rows.Values.SelectMany(byAge => byAge.Keys).Distinct().Order()];
        double[] ValuesOf(Series series) =>
            Array.ConvertAll(ages, age =>
                rows[series.Strip].TryGetValue(age, out int row) ? series.Strip.ValueAt(row, series.Slot) : double.NaN
            );
        double[] starts = AgeConventions.StartsOfMidpoints(ages) ?? ages;
        return [.. panel.Select((series, position) => new Candidate(position, series, starts, ValuesOf(series)))];
    }

    public void Take(Measure role, Grounds grounds, string reason)
    {
        Role = role;
        Grounds = grounds;
        Reason = reason;
        IsSetAside = false;
    }

    /// <summary>
    /// Rates and probabilities agree ever better as both are made smaller, so numbers that are shares as they stand
    /// take no other scale unless their header gives it.
    /// </summary>
    public bool CouldBePer(double scale) => scale == 1 || scale == Scale || Present.Any(value => value > 1);

    public void SetAside(string reason)
    {
        Role = null;
        Reason = reason;
        IsSetAside = true;
    }

    /// <summary>Whether two series could be of one table, as far as their own sex and years go.</summary>
    public bool CouldGoWith(Candidate other)
    {
        Column mine = Series.Column;
        Column theirs = other.Series.Column;
        return (mine.Sex is null || theirs.Sex is null || mine.Sex == theirs.Sex)
            && (mine.Years is null || theirs.Years is null || mine.Years == theirs.Years);
    }

    /// <summary>Of two groups with one start, the narrower is the table's and the wider a subtotal.</summary>
    private static Dictionary<double, int> RowsByAge(Strip strip)
    {
        Dictionary<double, int> rows = [];
        bool mixedUnits = AgeConventions.HasMixedUnits(strip);
        for (int row = 0; row < strip.Count; row++)
        {
            if (strip.Labels[strip.AgeAt(row)] is not { } label)
            {
                continue;
            }

            AgeLabel age = mixedUnits ? AgeConventions.InYears(label) : label;
            if (
                !rows.TryGetValue(age.Start, out int other)
                || (strip.Labels[strip.AgeAt(other)]!.Value.End is var end && !double.IsNaN(end) && !(age.End >= end))
            )
            {
                rows[age.Start] = row;
            }
        }

        return rows;
    }
}
