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

    /// <summary>What the user, its header or a title says that it is per.</summary>
    public double StatedScale { get; private set; } = 1;

    /// <summary>Whether the user gave that scale.</summary>
    public bool ScaleIsNamed { get; set; }

    /// <summary>Whether only the numbers show that scale.</summary>
    public bool ScaleIsGuessed { get; private set; }

    /// <summary>What has to be said of any table that rests on it.</summary>
    public Assumption? Warning { get; set; }

    /// <summary>Why no table can rest on it.</summary>
    public FileFault? Refusal { get; set; }

    /// <summary>Whether it is known to be of no use, so that leaving it out loses nothing.</summary>
    public bool IsSetAside { get; private set; }

    /// <summary>Whether its header says that it counts in thousands.</summary>
    public bool IsInThousands { get; set; }

    /// <summary>What the user says that its counts are to be multiplied by.</summary>
    public double? Factor { get; set; }

    /// <summary>The role as the user wrote it.</summary>
    public string? NamedRole { get; set; }

    public bool IsOpen => Role is null && !IsSetAside;

    public IEnumerable<double> Present => Values.Where(double.IsFinite);

    /// <summary>The people whom each unit stands for, if the user or the header says so.</summary>
    public double? PeoplePerUnit => Factor ?? (IsInThousands ? 1000 : null);

    /// <summary>The values as numbers of people.</summary>
    public double[] Counts => PeoplePerUnit is { } factor ? Array.ConvertAll(Values, value => factor * value) : Values;

    /// <summary>The line of its header.</summary>
    public long Line => Series.Strip.Frame.Line;

    /// <summary>Whether other columns hold the same measure for another sex or year.</summary>
    public bool IsOneOfGrid { get; set; }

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
        return [.. panel.Select((series, position) => new Candidate(position, series, starts, ValuesOf(series)))];
    }

    public void Take(Measure role, Grounds grounds, string reason)
    {
        Warning = grounds == Grounds.Mapping ? null : Warning;
        Role = role;
        Grounds = grounds;
        Reason = reason;
        IsSetAside = false;
    }

    /// <summary>Gives it the role that the user named.</summary>
    public void TakeAsNamed(ColumnMapping.Entry named, double? scale)
    {
        Take(named.Measure!.Value, Grounds.Mapping, "you named it");
        StateScale(scale);
        ScaleIsNamed = named.Scale is not null;
        Factor = named.Factor;
        NamedRole = named.Role;
    }

    /// <summary>Gives it another role than its header does, with a warning.</summary>
    public void Overrule(Measure role, Grounds grounds, string reason)
    {
        FormattableString message =
            $"{FileFault.Quote(Series.Name)} was read as {role.Symbol()}, against its header: {reason}.";
        Warning = new(Reasons.MeasureAssumed, message, Line) { Gravity = Gravity.Warning };
        Take(role, grounds, reason);
    }

    /// <summary>Stops any table that rests on it, as another role would give another table.</summary>
    public void DoubtRole(FormattableString message, Remedy? remedy = null) =>
        Warning = new(Reasons.MeasureAssumed, message, Line, remedy) { Gravity = Gravity.Blocking };

    public void StateScale(double? scale)
    {
        Scale = scale;
        StatedScale = scale ?? 1;
    }

    public void GuessScale(double scale)
    {
        Scale = scale;
        ScaleIsGuessed = true;
    }

    /// <summary>Takes the verdict on the same measure of another sex or year.</summary>
    public void ReadLike(Candidate other)
    {
        Take(other.Role!.Value, other.Grounds, other.Reason);
        Scale = other.Scale;
        ScaleIsGuessed = other.ScaleIsGuessed;
        Warning = other.Warning;
        Refusal = other.Refusal;
    }

    public Remedy RemedyFor(Sense sense, string suffix = "") =>
        Remedy.Columns(sense.Mapping(IsOneOfGrid ? "*" : MappedName) + suffix);

    public Remedy[] RemediesFor(IEnumerable<Sense> senses) =>
        [.. senses.Take(Refusals.MostRemedies).Select(sense => RemedyFor(sense))];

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
