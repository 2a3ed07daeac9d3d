namespace LifeGrpc.Formats;

/// <summary>What a series' own numbers look like.</summary>
internal static class Shapes
{
    // Judgements: fewer values have any shape by chance, and survival over a step stays nearer to 1 than survivors do.
    private const int LeastAges = 6;
    private const double MostShareSurviving = 0.7;
    private const double RoundedWhole = 0.003; // Shares to three decimals add up to 1 within this.

    private static readonly double[] Scales = [1, 100, 1000, 10_000, 100_000];

    /// <summary>Shares stay shares: any small numbers pass for mortality once they are divided enough.</summary>
    public static double[] ScalesOf(Candidate rates) => rates.Fullest.Present.Any(value => value > 1) ? Scales : [1];

    public static double[] Complement(double[] shares) => Array.ConvertAll(shares, share => 1 - share);

    public static bool StartsAtRadix(double[] values) => IsRadix(values.FirstOrDefault(value => value > 0));

    public static bool StartsNearRadix(Candidate series) =>
        series is { Ages: [> 0, ..], Present: [var first, ..] and { Length: >= LeastAges } }
        && first / Math.Pow(10, Math.Ceiling(Math.Log10(first))) > MostShareSurviving;

    /// <summary>Nothing but 0 and 1 marks something, and measures nothing.</summary>
    public static bool AreFlags(double[] present) => present.All(value => value is 0 or 1);

    public static bool EndsInCertainty(double[] present, double scale) =>
        present is [.., var last] && last == scale && present.Max() == scale;

    /// <summary>A cohort that enters late has zeros before it.</summary>
    public static bool Falls(double[] values)
    {
        double[] lived = [.. values.SkipWhile(value => !(value > 0)).Where(double.IsFinite)];
        return lived is [var first, .., >= 0 and var last]
            && last < first
            && lived.Zip(lived.Skip(1)).All(pair => pair.Second <= pair.First);
    }

    /// <summary>Whether the values fall from a round number, and far.</summary>
    public static bool LookLikeSurvivors(double[] present) =>
        present.Length >= LeastAges
        && !AreFlags(present)
        && Falls(present)
        && StartsAtRadix(present)
        && present[^1] < MostShareSurviving * present.Max();

    public static bool LookLikeSurvival(Candidate series) =>
        series.Present.Length >= LeastAges
        && !LookLikeSurvivors(series.Present)
        && series.Present.All(value => value is >= 0 and <= 1)
        && HumanPattern.RisesLikeMortality(series.Ages, Complement(series.Values));

    public static bool LookLikeRates(Candidate series) =>
        series.Present.Length >= LeastAges
        && series.Present.Min() >= 0
        && !AreSharesOfWhole(series.Present)
        && !CouldBeCounts(series.Present)
        && HumanPattern.RisesLikeMortality(series.Ages, series.Values);

    /// <summary>The ages of those who died rise as mortality does, but add up to everyone.</summary>
    public static bool AreSharesOfWhole(double[] values)
    {
        double sum = values.Where(double.IsFinite).Sum();
        return Math.Abs(sum - 1) < RoundedWhole || Math.Abs(sum / 100 - 1) < RoundedWhole;
    }

    /// <summary>Counts of deaths rise like rates until old age, so whole numbers must end in a certain death to be rates.</summary>
    public static bool CouldBeCounts(double[] present) =>
        present.All(double.IsInteger) && !IsRadix(present.LastOrDefault());

    /// <summary>Whether a series says again what a table says, so that leaving it out loses nothing.</summary>
    public static bool Follows(Candidate series, IntervalHazards table)
    {
        double[] Alive(double scale) => Array.ConvertAll(series.Values, died => scale - died);
        IntervalHazards? OfDiedSoFar(double scale) =>
            IntervalHazards.OfSurvivors(series.Ages, Alive(scale), series.Rounding);

        Measure[] roles = [Measure.Survivors, .. Measures.Rates];
        IEnumerable<IntervalHazards?> forms = ScalesOf(series)
            .SelectMany(scale =>
                roles.Select(role => Judge.HazardsOf(new(series, role, scale))).Append(OfDiedSoFar(scale))
            );
        return forms.Any(form => form?.AgreesWith(table) == true);
    }

    private static bool IsRadix(double value) => value >= 1 && double.IsInteger(Math.Log10(value));
}
