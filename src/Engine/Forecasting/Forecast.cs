using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>Future periods and whole cohorts of one human population, from its period tables over some years.</summary>
public sealed class Forecast
{
    // Two periods give a slope, and two more a first idea of its error.
    private const int LeastPeriods = 4;

    // Enough for the whole life of anyone born in the next century.
    internal const int MostYearsAhead = 250;

    // With this rate all but one in four hundred die within the year; a trend that runs past it has run wild.
    private const double MostRate = 6;

    private readonly History _history;
    private readonly ITrend _trend;
    private readonly int _firstAge;
    private readonly BuildOptions _build;

    // By calendar year from the history's first, filled as they are asked for.
    private readonly (double Rate, ForecastError Error)[]?[] _years;

    // In standard errors; null if the method has no interval.
    private readonly double? _reach;
    private ForecastPath.Draws? _draws;

    internal Forecast(
        IEnumerable<PeriodRates> periods,
        ForecastOptions options,
        BuildOptions build,
        params Assumption[] ofChoice
    )
    {
        options.Validate();
        HumanModel.RequireRoomForOpenAge(build);
        HashSet<int> skipped = [.. options.SkipYears];
        _history = new(periods);
        _build = build with { Basis = Basis.Unspecified, Closing = Closing.ConstantHazard, Species = Species.Human };

        History used = _history.Without(skipped);
        RequireEnough(used, _history);
        PeriodRates last = used.Periods[^1];
        Assumption[] ofSkipping = [.. HistoryDoubts.Stale(used, _history)];
        History swinging = used.Without(Shocks.WorldwideYears);
        int[] shocks = options.KeepsShocks ? [] : Shocks.YearsIn(used, LeastPeriods);
        bool isIncomplete = Shocks.FallsSuddenly(used, shocks);
        used = used.Without(shocks.ToHashSet());
        _firstAge = Math.Max(used.FirstAge, last.FirstAge);

        List<Assumption> assumed = [.. ofChoice, .. ofSkipping, .. HistoryDoubts.Of(used, skipped, shocks)];
        if (isIncomplete)
        {
            assumed.Add(HistoryDoubts.Incomplete(last, used.FirstYear));
        }

        bool isLeeCarter = options.Method == ForecastMethod.LeeCarter;
        ITrend trend = isLeeCarter
            ? new LeeCarterTrend(used, assumed)
            : new ConvergingTrend(
                used,
                options.LongTermRate ?? ConvergingTrend.UsualLongTermRate,
                Turbulence.Of(swinging)
            );
        _trend = shocks.Contains(last.LastYear) ? new FadingShock(trend, last, _firstAge) : trend;
        _reach = isLeeCarter ? null : Chiang.StandardErrorsFor(options.Level);
        _years = new (double, ForecastError)[]?[LastYear + MostYearsAhead + 1 - _history.FirstYear];
        Assumptions = Acceptance.Settle(assumed, options.Accept);
    }

    /// <summary>The last year of the history, skipped or not.</summary>
    public int LastYear => _history.LastYear;

    /// <summary>What was assumed of the history, such as that its last years were a shock.</summary>
    public IReadOnlyList<Assumption> Assumptions { get; }

    /// <summary>The ages for which there are rates, the last being open.</summary>
    internal static int[] KnownAges { get; } = [.. AgesFrom(0)];

    internal int FirstAge => Math.Max(_firstAge, _history.FirstAge);

    internal double MaxAge => _build.MaxAge ?? Humans.UsualMaxAge;

    /// <summary>Fits a forecast. Abridged tables, and ages that a table lacks at its end, go through <see cref="HumanModel"/>.</summary>
    /// <param name="history">
    /// At least four tables, in any order. Where years come more than once, the first table on the finest grid is used.
    /// The last gives the sex, radix and infant rule.
    /// </param>
    /// <param name="options">By default the converging method.</param>
    /// <exception cref="InputException">The history is too short or not of humans, or the options are out of range.</exception>
    public static Forecast Of(IEnumerable<PeriodTable> history, ForecastOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(history);
        (PeriodTable[] chosen, Assumption[] leftOut) = HistoryChoice.Of(history, PeriodGrid.Of);
        PeriodTable[] tables = [.. chosen.OrderBy(period => period.LastYear)];
        PeriodRates[] periods = Array.ConvertAll(tables, PeriodRates.Of);
        BuildOptions build = tables is [.., var last] ? last.Table.Options : BuildOptions.Default;
        return new(periods, options ?? new(), build, leftOut);
    }

    /// <summary>The period table of a year after the history.</summary>
    /// <exception cref="InputException">The year is not after the history, or is centuries after it.</exception>
    public ForecastTable Period(int year)
    {
        RequireWithinReach(year);
        (double Rate, ForecastError Error)[] rates = new (double, ForecastError)[Ages - _firstAge];
        for (int row = 0; row < rates.Length; row++)
        {
            rates[row] = At(year, _firstAge + row);
        }

        LifeTable table = TableOf(rates, errors: 0, Basis.Forecast, []);
        return new(table, SpreadOf(rates, table, () => Array.ConvertAll(rates, _ => 1.0)), MaxAge);
    }

    /// <summary>The table of those born in a year: observed rates as far as they go, and then the forecast.</summary>
    /// <exception cref="InputException">The cohort had died out when the history began, or lives centuries after it.</exception>
    public ForecastTable Cohort(int born)
    {
        int firstAge = FirstAgeOf(born);
        bool isComplete = HasDiedOut(born);
        if (!isComplete)
        {
            RequireWithinReach(born + Ages);
        }

        (double Rate, ForecastError Error)[] rates = [.. AgesFrom(firstAge).Select(age => CohortRate(born, age))];
        Assumption[] assumed = [.. WarningsOfCohort(born, firstAge).OfType<Assumption>()];
        LifeTable table = TableOf(rates, errors: 0, isComplete ? Basis.DeathRates : Basis.Forecast, assumed);
        double[] Reach() =>
            ForecastSpread.ReachOfCohort(
                table,
                Array.ConvertAll(rates, one => one.Error),
                born + firstAge + 0.5 - LastYear
            );
        return new(table, isComplete ? null : SpreadOf(rates, table, Reach), MaxAge)
        {
            SafeBounds = _draws is null ? SafeBoundsOf(table, born, firstAge) : null,
            ObservedToAge = Math.Clamp(LastYear - born, firstAge, OpenAge),
        };
    }

    /// <summary>One simulated future, whose tables have no intervals. Over many paths they spread as the intervals say.</summary>
    /// <param name="path">Its number, from 1.</param>
    /// <param name="seed">Picks the set of paths.</param>
    /// <param name="population">Forecasts with the same name, such as a country's sexes, share all their luck, and others half.</param>
    /// <exception cref="InputException">The method is Lee-Carter, whose errors are not known.</exception>
    public Forecast Simulate(int path, long seed = 0, string population = "")
    {
        ArgumentNullException.ThrowIfNull(population);
        return Along(new(path, seed), population);
    }

    internal Forecast Along(ForecastPath path, string population)
    {
        if (_reach is null)
        {
            throw InputException.Of(Reasons.InvalidOptions, $"Lee-Carter's errors are not known, so it has no paths.");
        }

        var simulated = (Forecast)MemberwiseClone();
        simulated._draws = path.For(population, LastYear);
        return simulated;
    }

    /// <summary>The table of a period's own rates, built as the forecast's are.</summary>
    internal LifeTable TableOf(PeriodRates period) =>
        TableOf(
            [.. period.Rates.Skip(period.FirstAge).Select(rate => (rate, default(ForecastError)))],
            errors: 0,
            Basis.DeathRates,
            []
        );

    /// <summary>Whether the last of some years after the history looks as if not all its deaths were registered.</summary>
    internal bool EndIncomplete(IEnumerable<PeriodRates> later) =>
        Shocks.FallsSuddenly(new(_history.Periods.Concat(later)), Shocks.WorldwideYears);

    internal bool HasDiedOut(int born) => born <= LastYear - Ages;

    /// <summary>The chance of dying at an age, which is lived in two calendar years, for one born at a moment such as 1955.3.</summary>
    internal double Dying(double born, int age)
    {
        int year = (int)Math.Floor(born) + age;
        int row = Math.Min(age, OpenAge);
        double rate = double.Lerp(At(year, row).Rate, At(year + 1, row).Rate, born - Math.Floor(born));
        return Math.Min(1, rate / (1 + rate / 2));
    }

    internal void RequireLivingIn(int year)
    {
        if (year < _history.FirstYear || year + MaxAge > LastYear + MostYearsAhead)
        {
            throw InputException.Of(
                Reasons.YearOutOfReach,
                $"The year {year} is out of reach of a history from {_history.FirstYear} to {LastYear}."
            );
        }
    }

    internal void RequireWithinReach(int year)
    {
        if (year <= LastYear)
        {
            throw InputException.Of(
                Reasons.YearOutOfReach,
                $"The history runs to {LastYear}, so there is nothing to forecast up to {year}."
            );
        }

        if (year > LastYear + MostYearsAhead)
        {
            throw InputException.Of(
                Reasons.YearOutOfReach,
                $"The year {year} is more than {MostYearsAhead} years after the history."
            );
        }
    }

    private static IEnumerable<int> AgesFrom(int firstAge) => Enumerable.Range(firstAge, Ages - firstAge);

    private static void RequireEnough(History used, History all)
    {
        if (used.Periods.Length >= LeastPeriods)
        {
            return;
        }

        string after = used.Periods.Length < all.Periods.Length ? " without the skipped years" : "";
        throw InputException.Of(
            Reasons.HistoryTooShort,
            $"A forecast needs tables of at least {LeastPeriods} years or periods, and this series has {used.Periods.Length}{after}."
        );
    }

    private int FirstAgeOf(int born)
    {
        long firstAge = Math.Max(_history.FirstAge, (long)_history.FirstYear - born);
        if (firstAge >= OpenAge || born > LastYear + MostYearsAhead)
        {
            throw InputException.Of(
                Reasons.YearOutOfReach,
                $"Those born in {born} are out of reach of a history from {_history.FirstYear} to {LastYear}."
            );
        }

        return (int)firstAge;
    }

    private IEnumerable<Assumption?> WarningsOfCohort(int born, int firstAge)
    {
        if (_history.FirstAge > _firstAge)
        {
            yield return Assumption.Of(
                Reasons.HistoryAgesDiffer,
                $"A cohort lives through the skipped years too, and their tables start at age {_history.FirstAge}."
            );
        }

        if (firstAge > _history.FirstAge)
        {
            yield return Assumption.Of(
                Reasons.CohortStartsLate,
                $"The history begins in {_history.FirstYear}, so a cohort born before then starts at the age that it had reached."
            );
        }

        IEnumerable<int> lived = Enumerable.Range(born + firstAge, Ages + 1 - firstAge).Where(year => year <= LastYear);
        if (lived.Where(year => !_history.Covers(year)).ToArray() is [_, ..] missing)
        {
            yield return Assumption.Of(
                Reasons.HistoryGap,
                $"The history lacks {Shocks.Spans(missing)}. The cohort was given rates between those of the years on either side."
            );
        }
    }

    /// <summary>The rate in any year: observed, forecast, or on this path.</summary>
    private (double Rate, ForecastError Error) At(int year, int age)
    {
        int index = Math.Clamp(year - _history.FirstYear, 0, _years.Length - 1);
        (double rate, ForecastError error) = (_years[index] ??= RatesIn(_history.FirstYear + index))[age];
        return (_draws is null || year <= LastYear ? rate : rate * _draws.Factor(year, error), error);
    }

    private (double, ForecastError)[] RatesIn(int year) =>
        [
            .. AgesFrom(0)
                .Select(age =>
                    year <= LastYear ? (_history.RateIn(year, age), default)
                    : age < _firstAge ? default
                    : _trend.At(year, age)
                ),
        ];

    /// <summary>A cohort spends half of an age in one calendar year, and half in the next.</summary>
    private (double Rate, ForecastError Error) CohortRate(int born, int age)
    {
        (double Rate, ForecastError Error) first = At(born + age, age);
        (double Rate, ForecastError Error) second = At(born + age + 1, age);
        return ((first.Rate + second.Rate) / 2, ForecastError.Mean(first.Error, second.Error));
    }

    private Interval[] SafeBoundsOf(LifeTable cohort, int born, int firstAge) =>
        [
            .. CohortBounds
                .Of(_history, born, firstAge, MaxAge)
                .Select((bounds, row) => bounds.Including(Interval.Around(cohort.Expectancies[row], 0))),
        ];

    private ForecastSpread? SpreadOf(
        (double Rate, ForecastError Error)[] rates,
        LifeTable central,
        Func<double[]> reachByRow
    ) =>
        _reach is { } reach && _draws is null
            ? new(
                central,
                TableOf(rates, reach, Basis.Forecast, []),
                TableOf(rates, -reach, Basis.Forecast, []),
                reachByRow()
            )
            : null;

    /// <summary>With each rate moved by so many of its standard errors.</summary>
    private LifeTable TableOf(
        (double Rate, ForecastError Error)[] rates,
        double errors,
        Basis basis,
        Assumption[] assumed
    )
    {
        var columns = new LifeTableColumns
        {
            Ages = Array.ConvertAll(KnownAges[^rates.Length..], age => (double)age),
            DeathRates = Array.ConvertAll(rates, one =>
                Math.Min(errors == 0 ? one.Rate : one.Rate * Math.Exp(errors * one.Error.Total), MostRate)
            ),
        };

        // A rule for infants, or a first ax, is not for a table that starts later.
        BuildOptions options =
            rates.Length == Ages ? _build : _build with { InfantRule = InfantRule.Unspecified, FirstAx = null };
        LifeTable built = new RateBuilder(columns, options, Basis.DeathRates).Build();
        return built.With(new(basis, built.Method.InfantRule, Closing.ConstantHazard, assumed));
    }
}
