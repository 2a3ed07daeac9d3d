namespace LifeGrpc.Engine;

/// <summary>Human age groups within which mortality changes so much that deaths are far from evenly spread.</summary>
internal static class WideGroups
{
    private const double UsualWidth = 5;

    // Up to this width, spreading deaths evenly does as well as the model, as its error offsets that of a growing population.
    private const double EvenWidth = 10;

    // Adults' log death rate rises by about so much with each year of age.
    private const double YearlyRise = 0.09;

    // The standard deviation of a real population's tilt against its life table's, by year of age: from its growth, and
    // from unequal cohorts, which even out over more years. They were chosen so that the limits hold in HMD's populations.
    private const double TiltOfGrowth = 0.01;
    private const double TiltOfCohorts = 0.3;
    private const double TiltOfChildren = 0.02;

    // The old also grow in number because ever more people live so long.
    private const double OldAge = 60;
    private const double TiltOfGrowthWhenOld = 0.025;

    /// <summary>Infants die far more than the children whom they share a group with.</summary>
    public static bool NeedModel(double from, double to) => to - from > (from == 0 ? 1 : EvenWidth);

    /// <summary>
    /// The variance of a group's log death rate that comes of not knowing its people's ages. A population that is
    /// younger than the life table's has a lower rate, by its tilt times the years by which the dying are older.
    /// </summary>
    public static double Variance(double from, double to) => Variance(from, to, seenGrowth: 0);

    /// <summary>The same for a closed group of counts, whose size beside the next shows how fast the population grows.</summary>
    public static double Variance(LifeTable counted, int row)
    {
        double from = counted.Ages[row];
        double to = counted.Ages[row + 1];
        if (to - from <= UsualWidth)
        {
            return Variance(from, to);
        }

        double Births(int group) =>
            (counted.Columns.Exposures.At(group) ?? 0) / counted.CompleteRows[group].PersonYears;
        double nextWidth = row + 2 < counted.Ages.Length ? counted.Ages[row + 2] - to : counted.Expectancies[^1];
        double growth = Math.Log(Births(row) / Births(row + 1)) / ((to - from + nextWidth) / 2);
        return Variance(from, to, double.IsFinite(growth) ? Math.Abs(growth) : 0);
    }

    private static double Variance(double from, double to, double seenGrowth)
    {
        double width = to - from;
        if (from == 0 && width > 1)
        {
            return Math.Pow(TiltOfChildren * width / 2, 2);
        }

        if (width <= UsualWidth)
        {
            return 0;
        }

        double dyingAreOlder = width / 2 / Math.Tanh(YearlyRise * width / 2) - 1 / YearlyRise;
        double ofGrowth = Math.Max(seenGrowth, from >= OldAge ? TiltOfGrowthWhenOld : TiltOfGrowth);
        return Math.Pow((ofGrowth + TiltOfCohorts / width) * dyingAreOlder, 2);
    }
}
