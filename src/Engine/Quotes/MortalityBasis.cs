namespace LifeGrpc.Engine;

/// <summary>The mortality on which people are valued: a table, perhaps select and improving, or a forecast.</summary>
public sealed class MortalityBasis
{
    // Insurers decline a life at about ten times the table, and 120 for 120% must not pass.
    private const double MostRating = 20;

    private readonly YearlyRates? _table;
    private readonly SelectRates? _select;
    private readonly Forecast? _forecast;
    private readonly (ImprovementScale Scale, int BaseYear)? _improvement;

    private MortalityBasis(
        YearlyRates? table,
        SelectRates? select,
        Forecast? forecast,
        (ImprovementScale, int)? improvement
    )
    {
        _table = table;
        _select = select;
        _forecast = forecast;
        _improvement = improvement;
    }

    internal bool IsModelled => _table?.IsModelled == true;

    private int FirstAge => _table?.FirstAge ?? _forecast!.FirstAge;

    private int LastAge => _table?.LastAge ?? (int)MaxAge - 1;

    private double MaxAge => _table?.MaxAge ?? _forecast!.MaxAge;

    /// <summary>A table whose rates hold in every year. One by age groups goes through <see cref="HumanModel"/>.</summary>
    /// <param name="table">The table, or the ultimate part of a select one.</param>
    /// <param name="select">Its select part, if it has one.</param>
    /// <exception cref="InputException">The table's ages are not years, or it does not run to the end of life.</exception>
    public static MortalityBasis FromTable(LifeTable table, SelectRates? select = null)
    {
        ArgumentNullException.ThrowIfNull(table);
        return new(new(table), select, null, null);
    }

    /// <summary>The rates of each calendar year: as observed while the history lasts, and then as forecast.</summary>
    public static MortalityBasis FromForecast(Forecast forecast)
    {
        ArgumentNullException.ThrowIfNull(forecast);
        return new(null, null, forecast, null);
    }

    /// <summary>The age on a date, in whole years and the share of the days to the next birthday.</summary>
    public static double AgeOn(DateOnly on, DateOnly birth)
    {
        int years = on.Year - birth.Year;
        years -= birth.AddYears(years) > on ? 1 : 0;
        int lastBirthday = birth.AddYears(years).DayNumber;
        return years + (double)(on.DayNumber - lastBirthday) / (birth.AddYears(years + 1).DayNumber - lastBirthday);
    }

    /// <summary>The same table, taken as that of a base year from which its rates fall by a scale.</summary>
    /// <exception cref="InputException">The basis is a forecast, or the scale starts after the base year.</exception>
    public MortalityBasis Improved(ImprovementScale scale, int baseYear)
    {
        ArgumentNullException.ThrowIfNull(scale);
        if (_forecast is not null)
        {
            throw InputException.Of(Reasons.InvalidOptions, $"A forecast has its own improvement, and takes no scale.");
        }

        scale.RequireReaching(baseYear);
        return new(_table, _select, null, (scale, baseYear));
    }

    /// <summary>The rest of one person's life.</summary>
    /// <param name="age">The exact age, such as 67.3.</param>
    /// <param name="on">The day on which the person is that old.</param>
    /// <param name="rating">Multiplies each year's chance of dying, up to 1.</param>
    /// <param name="duration">The years since selection. Without it, the ultimate rates apply.</param>
    /// <exception cref="InputException">The basis does not cover the person, or a number is out of range.</exception>
    public Lifetime LifetimeOf(double age, DateOnly on, double rating = 1, double? duration = null)
    {
        RequireRating(rating);
        RequireCovered(age, on.Year, duration);
        int first = (int)age;
        int? selectedAt = _select is null || duration is null ? null : (int)(age - duration + Tolerances.Accumulated);
        double born = YearOf(on) - age;

        double[] alive = new double[LastAge - first + 2];
        alive[0] = 1;
        for (int year = 0; first + year < LastAge && alive[year] > 0; year++)
        {
            double dying = _forecast?.Dying(born, first + year) ?? FromTable(first + year, selectedAt);
            double factor = _improvement is var (scale, baseYear)
                ? scale.Factor(first + year, baseYear, on.Year + year)
                : 1;
            alive[year + 1] = dying >= 1 ? 0 : alive[year] * (1 - Math.Min(1, rating * factor * dying));
        }

        return new(
            age,
            alive,
            _table?.KnownAges ?? Forecast.KnownAges,
            _table?.SinceKnownAge(first, rating) ?? 1,
            MaxAge
        );
    }

    internal MortalityBasis Along(ForecastPath path, string population) =>
        _forecast is null ? this : FromForecast(_forecast.Along(path, population));

    internal static void RequireRating(double rating)
    {
        if (rating is not (> 0 and <= MostRating))
        {
            throw InputException.Of(
                Reasons.ValueOutOfRange,
                $"A rating is a multiple above 0 and up to {MostRating}, such as 1.2 for 120%, not {rating}."
            );
        }
    }

    private static double YearOf(DateOnly date) =>
        date.Year + (date.DayOfYear - 1.0) / (DateTime.IsLeapYear(date.Year) ? 366 : 365);

    private void RequireCovered(double age, int year, double? duration)
    {
        if (duration is { } years && !(years >= 0 && years <= age))
        {
            throw InputException.Of(
                Reasons.ValueOutOfRange,
                $"The duration is the years since selection, from 0 up to the age, not {years}."
            );
        }

        // A select part may start before its ultimate one does.
        bool isSelect = duration < _select?.Years;
        if (!(age >= (isSelect ? 0 : FirstAge) && age < LastAge + 1))
        {
            throw OutsideAges(age);
        }

        if (age >= _table?.RestrictedFrom)
        {
            throw InputException.Of(
                Reasons.AgeOutsideTable,
                $"The table stops while many of those aged {age:0.###} are still alive."
            );
        }

        _improvement?.Scale.RequireReaching(year);
        _forecast?.RequireLivingIn(year);
    }

    private double FromTable(int age, int? selectedAt)
    {
        if (selectedAt is not { } start || age - start >= _select!.Years)
        {
            return age >= FirstAge ? _table![age] : throw OutsideAges(age);
        }

        double dying = _select.At(start, age - start);
        if (double.IsNaN(dying))
        {
            throw InputException.Of(
                Reasons.AgeOutsideTable,
                $"The select table has no rate at age {age} for a life selected at {start}."
            );
        }

        return dying;
    }

    private InputException OutsideAges(double age) =>
        InputException.Of(
            Reasons.AgeOutsideTable,
            $"The age {age:0.###} is outside the basis, which runs from {FirstAge} to {LastAge}."
        );
}
