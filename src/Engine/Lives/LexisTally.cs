namespace LifeGrpc.Engine;

/// <summary>
/// Splits lives at their birthdays and at New Year, into deaths and time at risk. As in R's <c>pyears</c>, a death on such a
/// day ends the year before it.
/// </summary>
/// <param name="ages">How many whole ages from 0 the lives reach.</param>
/// <param name="calendar">Null if the lives have no dates.</param>
internal sealed class LexisTally(int ages, TimeScale? calendar)
{
    private readonly Dictionary<int, (double[] Deaths, double[] Exposures)> _years = [];
    private readonly double[] _ages = [.. Enumerable.Range(0, ages).Select(age => (double)age)];

    /// <summary>The counts of each calendar year in which some were followed, or else of no year.</summary>
    public IEnumerable<(int? Year, LifeTableColumns Counts)> Counts =>
        from year in _years.OrderBy(year => year.Key)
        let counts = new LifeTableColumns
        {
            Ages = _ages,
            Deaths = year.Value.Deaths,
            Exposures = year.Value.Exposures,
            EndAge = ages,
            LastIsUnmarked = true,
        }
        select (calendar is null ? (int?)null : year.Key, counts);

    /// <summary>How many whole ages from 0 a life of this length lives in.</summary>
    public static int AgesUpTo(double longest) => Math.Max(1, (int)Math.Ceiling(longest - Tolerances.OfR));

    /// <summary>The counts without the ages at either end at which nobody was at risk.</summary>
    public static LifeTableColumns Watched(LifeTableColumns counts)
    {
        int first = Math.Max(0, counts.Exposures.Span.IndexOfAnyExcept(0));
        int end = Math.Max(first, counts.Exposures.Span.LastIndexOfAnyExcept(0)) + 1;
        return counts with
        {
            Ages = counts.Ages[first..end],
            Deaths = counts.Deaths[first..end],
            Exposures = counts.Exposures[first..end],
            DeathsByCause = counts.DeathsByCause.ToDictionary(cause => cause.Key, cause => cause.Value[first..end]),
            EndAge = counts.Ages.Span[end - 1] + 1,
        };
    }

    /// <param name="life">A death between visits is taken to fall at their middle.</param>
    /// <param name="born">When it was born, on the calendar.</param>
    /// <param name="weight">What it counts for.</param>
    public void Add(in Lifespan life, double born, double weight)
    {
        double end = (life.Earliest + life.Age) / 2;
        double age = life.Entry;
        if (weight == 0 || (end <= age && (age > 0 || life.Censored)))
        {
            return;
        }

        int year = calendar?.YearOf(born + age + Tolerances.OfR) ?? 0;
        for (bool hasEnded = false; !hasEnded; year++)
        {
            double newYear = calendar?.StartOf(year + 1) - born ?? double.PositiveInfinity;
            hasEnded = end <= newYear + Tolerances.OfR;
            (double[] deaths, double[] exposures) = In(year);
            Expose(exposures, age, hasEnded ? end : newYear, weight);
            deaths[AgesUpTo(end) - 1] += hasEnded && !life.Censored ? weight : 0;
            age = newYear;
        }
    }

    private static void Expose(double[] exposures, double from, double to, double weight)
    {
        int last = AgesUpTo(to) - 1;
        for (int age = Math.Min((int)(from + Tolerances.OfR), last); age <= last; age++)
        {
            double until = age == last ? to : age + 1;
            exposures[age] += weight * (until - from);
            from = until;
        }
    }

    private (double[] Deaths, double[] Exposures) In(int year)
    {
        if (!_years.TryGetValue(year, out (double[], double[]) counts))
        {
            counts = (new double[ages], new double[ages]);
            _years.Add(year, counts);
        }

        return counts;
    }
}

/// <summary>A scale of time in years, on which births are placed.</summary>
/// <param name="IsOfDays">Whether it counts years of 365.25 days from the first day of year 1, and not calendar years.</param>
internal sealed record TimeScale(bool IsOfDays)
{
    public const double DaysInYear = 365.25;

    public int YearOf(double time) =>
        IsOfDays ? DateOnly.FromDayNumber((int)(time * DaysInYear)).Year : (int)Math.Floor(time);

    public double StartOf(int year) =>
        IsOfDays
            ? (year > DateOnly.MaxValue.Year ? double.MaxValue : new DateOnly(year, 1, 1).DayNumber / DaysInYear)
            : year;
}
