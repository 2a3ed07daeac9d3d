namespace LifeGrpc.Formats;

/// <summary>A series on the ages of its panel, before it has a role.</summary>
internal sealed class Candidate(int position, Series series, double[] ages, double[] values)
{
    /// <summary>Its place among the series of its panel.</summary>
    public int Position { get; } = position;
    public Series Series { get; } = series;
    public HeaderWords Words { get; } = HeaderWords.Of(series, values);

    /// <summary>The panel's ages, rising.</summary>
    public double[] Ages { get; } = ages;

    /// <summary>One for each age; NaN for a gap.</summary>
    public double[] Values { get; } = values;
    public double[] Present { get; } = Array.FindAll(values, double.IsFinite);
    public double Rounding { get; } = 0.5 / Math.Pow(10, series.Strip.Decimals(series.Slot));

    /// <summary>Whether other columns hold the same measure for another sex or year.</summary>
    public bool IsOneOfGrid { get; private set; }

    /// <summary>The one that speaks for such a grid, so that an empty or noisy year is read like the others.</summary>
    public Candidate Fullest
    {
        get => field ?? this;
        private set;
    }

    public string Quoted => FileFault.Quote(Series.Name);
    public bool HasSexOrYears => Series.Column is not { Sex: null, Years: null };

    /// <summary>Kept, since every table of a plan asks for it.</summary>
    public string MappedName => field ??= Series.MappedName;

    /// <summary>The candidates of a panel, on the ages that any of its series has.</summary>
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
        Candidate[] all = [.. panel.Select((series, at) => new Candidate(at, series, starts, ValuesOf(series)))];
        foreach (
            IGrouping<string, Candidate> grid in all.Where(one => one.HasSexOrYears).GroupBy(one => one.Words.Stem)
        )
        {
            Candidate fullest = grid.MaxBy(one => one.Present.Count(value => value > 0))!;
            foreach (Candidate one in grid)
            {
                one.Fullest = fullest;
                one.IsOneOfGrid = grid.Count() > 1;
            }
        }

        return all;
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
            bool IsWider(double end) => !double.IsNaN(end) && !(age.End >= end);
            if (!rows.TryGetValue(age.Start, out int other) || IsWider(strip.Labels[strip.AgeAt(other)]!.Value.End))
            {
                rows[age.Start] = row;
            }
        }

        return rows;
    }
}
