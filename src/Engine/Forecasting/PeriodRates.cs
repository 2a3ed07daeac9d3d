using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>A period life table with its calendar years, both ends included.</summary>
/// <param name="FirstYear">The first year.</param>
/// <param name="LastYear">The last year; the same for a single one.</param>
/// <param name="Table">A human table on any grid of ages.</param>
public readonly record struct PeriodTable(int FirstYear, int LastYear, LifeTable Table);

/// <summary>One period of a history, as death rates by single years to 110 and over.</summary>
/// <param name="FirstYear">The first calendar year.</param>
/// <param name="LastYear">The last.</param>
/// <param name="Rates">By age. Those below the first age mean nothing.</param>
/// <param name="FirstAge">Where the table starts.</param>
/// <param name="OwnTo">The rates below this age are the table's own, and the rest the model's.</param>
/// <param name="LastAge">Where the table's last row starts.</param>
internal sealed record PeriodRates(int FirstYear, int LastYear, double[] Rates, int FirstAge, int OwnTo, int LastAge)
{
    // From this age on, a rate is kept only while it rests on so many deaths, or on survivors with two good digits.
    private const int OldAge = 80;
    private const double EnoughDeaths = 10;
    private const double EnoughRoundings = 2000;

    public double Middle { get; init; } = (FirstYear + LastYear) / 2.0;

    public int Years => LastYear - FirstYear + 1;

    public static PeriodRates Of(PeriodTable period)
    {
        LifeTable table = period.Table;
        RequireUsable(period);
        int firstAge = (int)Math.Ceiling(table.Ages[0]);
        double[] rates = new double[Ages];
        int ownTo = firstAge;
        int sound = TableMeasurements.SoundRows(table.Evidence.Columns, table.Evidence.Basis);
        for (int row = 0; row < sound && ownTo < Ages && OwnRate(table, row, ownTo) is { } rate; row++)
        {
            rates[ownTo++] = rate;
        }

        if (ownTo < Ages)
        {
            double year = (period.FirstYear + period.LastYear) / 2.0;
            LifeTableRow[] modelled = HumanModel.FromTable(table, year).Table.CompleteRows;
            for (int age = ownTo; age < Ages; age++)
            {
                rates[age] = modelled[age].DeathRate ?? rates[age - 1];
            }
        }

        return new(period.FirstYear, period.LastYear, rates, firstAge, ownTo, (int)table.Ages[^1]);
    }

    /// <summary>Roughly the years lived from one age on, for each one alive at another, by default the first.</summary>
    public double YearsFrom(int age, int? aliveAt = null)
    {
        double alive = 1;
        double years = 0;
        for (int x = aliveAt ?? FirstAge; x < Ages; x++)
        {
            years += x >= age ? alive * Math.Exp(-Rates[x] / 2) : 0;
            alive *= Math.Exp(-Rates[x]);
        }

        return years;
    }

    private static void RequireUsable(PeriodTable period)
    {
        ArgumentNullException.ThrowIfNull(period.Table);
        if (period.LastYear < period.FirstYear)
        {
            throw InputException.Of(
                Reasons.InvalidOptions,
                $"A period cannot run from {period.FirstYear} to {period.LastYear}."
            );
        }

        if (!period.Table.IsHuman || period.Table.Ages[0] >= OpenAge)
        {
            throw new InputException(
                Reasons.NotHuman,
                "Forecasts are of human mortality by age in years up to old age, and this table is not."
            );
        }
    }

    /// <summary>A row's rate, if it is of that single age and can be relied on.</summary>
    private static double? OwnRate(LifeTable table, int row, int age)
    {
        ReadOnlySpan<double> ages = table.Ages;
        if (row >= ages.Length || ages[row] != age || table.CompleteRows[row].DeathRate is not { } rate)
        {
            return null;
        }

        bool isSingleYear = row + 1 < ages.Length && ages[row + 1] == age + 1;
        if (!(isSingleYear || age == OpenAge) || !double.IsFinite(rate))
        {
            return null;
        }

        LifeTableColumns given = table.Evidence.Columns;
        if (age < OldAge)
        {
            return given.Exposures.At(row) == 0 ? null : rate;
        }

        bool isPrinted = !given.DeathRates.IsEmpty || !given.DeathProbabilities.IsEmpty;
        bool isPrecise = isPrinted || table.Survivors[row] >= EnoughRoundings * table.Rounding.Survivors;
        bool hasFewDeaths = given.Deaths.At(row) < EnoughDeaths;
        if (!(rate > 0 && isPrecise) || hasFewDeaths)
        {
            return null;
        }

        // A table that runs past 110 has its later years in its expectancy there.
        return age == OpenAge && row + 1 < ages.Length ? (1 / table.Expectancies[row]).OrNull() : rate;
    }
}
