namespace LifeGrpc.Engine;

/// <summary>The units that a year's deaths are reported in.</summary>
internal enum YearUnit
{
    Quarter,
    Month,
    Week,
    Day,
}

/// <summary>One quarter, month, week or day.</summary>
/// <param name="Unit">Which of those it is.</param>
/// <param name="Number">Its place in the year, from 1; null if that is not known.</param>
internal sealed record YearPart(YearUnit Unit, int? Number)
{
    // Fifty-two weeks are a whole year.
    private const double NearlyWhole = 0.99;
    private const int MonthsInQuarter = 3;
    private const int CommonYear = 2001;

    public static Assumption Seasons { get; } =
        Assumption.Of(
            Reasons.PartOfYear,
            $"The deaths are of part of a year, and so is the exposure. The seasons are not corrected for."
        );

    /// <summary>How many of its kind every year has.</summary>
    public int InYear =>
        Unit switch
        {
            YearUnit.Quarter => 4,
            YearUnit.Month => 12,
            YearUnit.Week => 52,
            _ => 365,
        };

    public static bool IsWhole(double shareOfYear) => shareOfYear >= NearlyWhole;

    /// <summary>Its days over those of the year.</summary>
    public double ShareOf(int? calendarYear)
    {
        int year = calendarYear is >= 1 and <= 9999 ? calendarYear.Value : CommonYear;
        double days = DateTime.IsLeapYear(year) ? 366 : 365;
        double DaysOf(int firstMonth, int months) =>
            Enumerable.Range(firstMonth, months).Sum(month => DateTime.DaysInMonth(year, month));
        return (Unit, Number) switch
        {
            (YearUnit.Day, _) => 1 / days,
            (YearUnit.Week, _) => 7 / days,
            (YearUnit.Month, { } month) => DaysOf(month, 1) / days,
            (YearUnit.Month, null) => 1.0 / 12,
            (_, { } quarter) => DaysOf(MonthsInQuarter * (quarter - 1) + 1, MonthsInQuarter) / days,
            _ => 1.0 / 4,
        };
    }
}
