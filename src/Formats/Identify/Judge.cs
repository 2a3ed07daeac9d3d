namespace LifeGrpc.Formats;

/// <summary>The table that a reading gives.</summary>
/// <param name="Hazards">Null if the numbers make no table of any species.</param>
/// <param name="Misfit">How far it is from human mortality; null for animals, or too few ages to tell.</param>
internal sealed record Fit(IntervalHazards? Hazards, double? Misfit)
{
    // National tables of any time stay under the first misfit, but for a few famines. Annuitants' tables, at half the
    // best nation's mortality, and textbooks' Gompertz curves stay under the second.
    public const double MostSound = 15;
    public const double MostDoubtful = 40;

    public bool IsSound => Misfit <= MostSound;
    public bool IsHuman => Misfit <= MostDoubtful;

    /// <summary>Whether nothing speaks against it.</summary>
    public bool IsBelievable => Hazards is not null && !(Misfit > MostSound);
    public bool IsImpossible => Hazards is null || Misfit > MostDoubtful;
}

/// <summary>Tries a reading of some numbers against the model of human mortality.</summary>
/// <param name="ages">The ages of the numbers, rising.</param>
/// <param name="mayBeHuman">False if the user or the unit of the ages says otherwise.</param>
internal sealed class Judge(double[] ages, bool mayBeHuman)
{
    // Over so many years a probability is far from the rate.
    private const double LeastGroupWidth = 2;

    private readonly Dictionary<(Candidate, Measure, double Scale), Fit> _fits = [];

    /// <summary>Whether the ages alone make the table one of people.</summary>
    public bool IsOfHumans => mayBeHuman && ages is [.., >= Humans.LeastLastAge and <= Humans.MostLastAge];
    public bool IsAbridged => Width >= LeastGroupWidth;

    /// <summary>That of the usual age group.</summary>
    public double Width => ages.Length < 2 ? 1 : ages[ages.Length / 2] - ages[ages.Length / 2 - 1];

    public static IntervalHazards? HazardsOf(Sense sense)
    {
        double[] ages = sense.Candidate.Ages;
        double[] shares = Array.ConvertAll(sense.Candidate.Values, value => value / sense.Scale);
        double rounding = sense.Candidate.Rounding / sense.Scale;
        return sense.Role switch
        {
            Measure.DeathProbability => IntervalHazards.OfProbabilities(ages, shares, rounding),
            Measure.DeathRate => IntervalHazards.OfRates(ages, shares, rounding),
            Measure.SurvivalProbability => IntervalHazards.OfProbabilities(ages, Shapes.Complement(shares), rounding),
            Measure.Survivors => IntervalHazards.OfSurvivors(ages, shares, rounding),
            _ => IntervalHazards.OfTableDeaths(ages, shares, rounding),
        };
    }

    /// <summary>The same for all the columns of a grid.</summary>
    public Fit Of(Sense sense)
    {
        Candidate fullest = sense.Candidate.Fullest;
        if (!_fits.TryGetValue((fullest, sense.Role, sense.Scale), out Fit? fit))
        {
            fit = Of(HazardsOf(sense with { Candidate = fullest }));
            _fits.Add((fullest, sense.Role, sense.Scale), fit);
        }

        return fit;
    }

    public Fit Of(Sense deaths, Sense people) => Of(IntervalHazards.OfCounts(ages, deaths.Counts, people.Counts));

    public Fit Of(IntervalHazards? hazards) =>
        new(hazards, hazards is not null && mayBeHuman ? HumanPattern.Misfit(hazards) : null);
}
