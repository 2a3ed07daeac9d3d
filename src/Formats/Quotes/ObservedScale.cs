namespace LifeGrpc.Formats;

/// <summary>A scale of mortality improvement.</summary>
public sealed class ObservedScale : Observation
{
    internal ObservedScale(TableId id, Place place, ImprovementScale scale)
        : base(id, place) => Scale = scale;

    /// <summary>The scale.</summary>
    public ImprovementScale Scale { get; }
}

/// <summary>Gathers the rates of one scale, in whatever order they come.</summary>
internal sealed class ScaleDraft(TableId id, Place place)
{
    // Far more than a life has years, times all the years that anyone projects.
    private const int MostRates = 200_000;

    private readonly Dictionary<(int Age, int? Year), double> _rates = [];

    /// <exception cref="FileFault">The age or year is not a whole one, or already has a rate.</exception>
    public void Add(double age, double? year, double rate, long line)
    {
        if (
            !double.IsInteger(age)
            || age is < 0 or > AgeLabel.Ceiling
            || (year is { } given && !double.IsInteger(given))
        )
        {
            throw new FileFault(Reasons.ScaleUnusable, "A scale of improvement is by whole ages and years.", line);
        }

        if (_rates.Count == MostRates)
        {
            throw FileFault.Limit("MaxScaleRates", MostRates, "The scale", line);
        }

        if (!double.IsNaN(rate) && !_rates.TryAdd(((int)age, (int?)year), rate))
        {
            throw new FileFault(
                Reasons.ScaleUnusable,
                $"The scale has two rates for age {age}. Tell its parts apart by a column of sexes or years.",
                line
            );
        }
    }

    /// <exception cref="FileFault">It has gaps, or rates that are no yearly falls.</exception>
    public ObservedScale Finish()
    {
        if (_rates.Count == 0)
        {
            throw new FileFault(Reasons.ScaleUnusable, "The scale of improvement has no rates.", place.Line);
        }

        int firstAge = _rates.Keys.Min(key => key.Age);
        IEnumerable<int> ages = Enumerable.Range(firstAge, _rates.Keys.Max(key => key.Age) - firstAge + 1);
        try
        {
            if (_rates.Keys.Min(key => key.Year) is not { } firstYear)
            {
                return new(id, place, new(firstAge, ages.Select(age => RateAt(age, null)))) { Assumed = Doubts() };
            }

            IEnumerable<int> years = Enumerable.Range(
                firstYear,
                _rates.Keys.Max(key => key.Year)!.Value - firstYear + 1
            );
            return new(
                id,
                place,
                new(firstAge, firstYear, ages.Select(age => years.Select(year => RateAt(age, year)).ToArray()))
            )
            {
                Assumed = Doubts(),
            };
        }
        catch (InputException refusal)
        {
            throw new FileFault(Reasons.ScaleUnusable, refusal.Message, place.Line);
        }
    }

    /// <summary>Some publishers give the change in the death rate, in which an improvement is negative.</summary>
    private Assumption[] Doubts() =>
        _rates.Values.Count(rate => rate < 0) > _rates.Values.Count(rate => rate > 0)
            ?
            [
                Assumption.Of(
                    Reasons.ScaleWorsens,
                    $"Most of the scale's rates are negative, which here means that mortality rises. If they are changes in the death rate, turn their signs."
                ),
            ]
            : [];

    private double RateAt(int age, int? year) =>
        _rates.TryGetValue((age, year), out double rate)
            ? rate
            : throw new FileFault(
                Reasons.ScaleUnusable,
                $"The scale has no rate for age {age}{(year is null ? "" : $" in {year}")}. Give one for each, or label the ages as groups such as 60-64.",
                place.Line
            );
}
