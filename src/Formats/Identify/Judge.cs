namespace LifeGrpc.Formats;

/// <summary>Tries a reading of some numbers, and judges the table that it gives.</summary>
/// <param name="ages">The ages of the numbers, rising.</param>
/// <param name="mayBeHuman">False if the user or the unit of the ages says otherwise.</param>
internal sealed class Judge(double[] ages, bool mayBeHuman)
{
    /// <summary>A reading whose misfit is less by this is some twenty times as likely.</summary>
    public const double ClearMargin = 6;

    // Few publish per 100 or per 10,000, so such a reading is in the running only if it fits better.
    private const double RareScale = ClearMargin;

    // Over so many years a probability is far from the rate.
    private const double LeastGroupWidth = 2;

    // More readings than a life table's columns have, and little memory for a file of many sheets.
    private const int MostRemembered = 64;

    private static readonly double[] Scales = [1, 100, 1000, 10_000, 100_000];

    private readonly List<(IntervalHazards Hazards, double? Misfit)> _judged = [];

    /// <summary>Whether the ages alone make the table one of people.</summary>
    public bool IsOfHumans => mayBeHuman && ages is [.., >= Humans.LeastLastAge and <= Humans.MostLastAge];

    public bool IsAbridged => Width >= LeastGroupWidth;

    /// <summary>That of the usual age group.</summary>
    public double Width => ages.Length < 2 ? 1 : ages[ages.Length / 2] - ages[ages.Length / 2 - 1];

    public static bool EndsInCertainty(double[] values)
    {
        double last = values.LastOrDefault(double.IsFinite);
        return Scales.Contains(last) && !values.Any(value => value > last);
    }

    /// <summary>The best of some senses, and any that come too near it to be ruled out.</summary>
    public static Sense[] Contenders(Sense[] best) =>
        [.. best.TakeWhile(sense => Rank(sense) - Rank(best[0]) < ClearMargin)];

    public Sense Of(Candidate candidate, Measure role, double scale) =>
        Of(candidate.Values, candidate.Rounding, role, scale);

    public Sense Of(double[] values, double rounding, Measure role, double scale) =>
        Judged(role, scale, HazardsOf(values, rounding, role, scale));

    public Sense Of(IntervalHazards? hazards) => Judged(Measure.Other, 1, hazards);

    public Sense OfCounts(Candidate deaths, Candidate exposure) =>
        Of(IntervalHazards.OfCounts(ages, deaths.Counts, exposure.Counts));

    public IntervalHazards? HazardsOf(double[] values, double rounding, Measure role, double scale)
    {
        double[] shares = Array.ConvertAll(values, value => value / scale);
        return role switch
        {
            Measure.DeathProbability => IntervalHazards.OfProbabilities(ages, shares, rounding / scale),
            Measure.DeathRate => IntervalHazards.OfRates(ages, shares, rounding / scale),
            Measure.SurvivalProbability => IntervalHazards.OfProbabilities(
                ages,
                Array.ConvertAll(shares, share => 1 - share),
                rounding / scale
            ),
            Measure.Survivors => IntervalHazards.OfSurvivors(ages, values, rounding),
            Measure.TableDeaths => IntervalHazards.OfTableDeaths(ages, values, rounding),
            _ => null,
        };
    }

    /// <summary>The values as one measure, at each scale that they could have.</summary>
    public IEnumerable<Sense> AtEachScale(double[] values, double rounding, Measure role) =>
        ScalesOf(values).Select(scale => Of(values, rounding, role, scale));

    /// <summary>The ways to read values as human mortality, the best first.</summary>
    /// <param name="values">By age.</param>
    /// <param name="rounding">Theirs.</param>
    /// <param name="usual">By single years rates and probabilities give one table, so only this one is tried.</param>
    public Sense[] HumanRates(double[] values, double rounding, Measure usual = Measure.DeathProbability)
    {
        Measure other = usual == Measure.DeathRate ? Measure.DeathProbability : Measure.DeathRate;

        // Only a probability ends in exactly 1, or 1,000.
        double last = values.LastOrDefault(double.IsFinite);
        if (EndsInCertainty(values) && Ranked([Of(values, rounding, Measure.DeathProbability, last)]) is [var certain])
        {
            return [certain];
        }

        List<Sense> senses = [];
        foreach (double scale in ScalesOf(values))
        {
            Measure[] possible = IsAbridged ? [usual, other] : [usual];
            Measure[] roles = values.Any(value => value > scale) ? [Measure.DeathRate] : possible;
            senses.AddRange(roles.Select(role => Of(values, rounding, role, scale)));
        }

        return Ranked(senses);
    }

    /// <summary>Those that give a human table, the best first.</summary>
    public static Sense[] Ranked(IEnumerable<Sense> senses) =>
        [.. senses.Where(sense => sense is { Misfit: not null, IsImpossible: false }).OrderBy(Rank)];

    /// <summary>Shares stay shares: any small numbers pass for mortality once they are divided enough.</summary>
    public static double[] ScalesOf(double[] values) => values.Any(value => value > 1) ? Scales : [1];

    public static bool IsClearlyBetter(Sense sense, Sense other) => Rank(other) - Rank(sense) >= ClearMargin;

    private static double Rank(Sense sense) => sense.Misfit!.Value + (sense.Scale is 100 or 10_000 ? RareScale : 0);

    private Sense Judged(Measure role, double scale, IntervalHazards? hazards)
    {
        double? misfit = hazards is not null && mayBeHuman ? MisfitOf(hazards) : null;

        return new(role, scale, hazards, misfit);
    }

    /// <summary>Several steps try the same reading of a column, and fitting the model is most of their work.</summary>
    private double? MisfitOf(IntervalHazards hazards)
    {
        foreach ((IntervalHazards earlier, double? known) in _judged)
        {
            if (earlier.Values.SequenceEqual(hazards.Values) && earlier.Doubts.SequenceEqual(hazards.Doubts))
            {
                return known;
            }
        }

        double? misfit = HumanPattern.Misfit(hazards);
        if (_judged.Count < MostRemembered)
        {
            _judged.Add((hazards, misfit));
        }

        return misfit;
    }
}
