using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>Future periods and whole cohorts of one human population, from its period tables over some years.</summary>
public sealed class Forecast
{
    // Two periods give a slope, and two more a first idea of its error.
    private const int LeastPeriods = 4;

    // The backtests that set the interval have at least twice so many years.
    private const int ShortYears = 10;

    // Enough for the whole life of anyone born in the next century.
    private const int MostYearsAhead = 250;

    // With this rate all but one in four hundred die within the year; a trend that runs past it has run wild.
    private const double MostRate = 6;

    private readonly History _history;
    private readonly ITrend _trend;
    private readonly int _firstAge;
    private readonly BuildOptions _build;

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
        int[] shocks = options.KeepsShocks ? [] : Shocks.YearsIn(used, LeastPeriods);
        used = used.Without(shocks.ToHashSet());
        _firstAge = Math.Max(used.FirstAge, last.FirstAge);

        List<Assumption> assumed = [.. ofChoice, .. WarningsOf(used, skipped, shocks).OfType<Assumption>()];
        ITrend trend =
            options.Method == ForecastMethod.LeeCarter
                ? new LeeCarterTrend(used, assumed)
                : new ConvergingTrend(used, options.LongTermRate ?? ConvergingTrend.UsualLongTermRate);
        _trend = shocks.Contains(last.LastYear) ? new FadingShock(trend, last, _firstAge) : trend;
        Assumptions = assumed;
    }

    /// <summary>The last year of the history, skipped or not.</summary>
    public int LastYear => _history.LastYear;

    /// <summary>What was assumed of the history, such as that its last years were a shock.</summary>
    public IReadOnlyList<Assumption> Assumptions { get; }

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
        (double, double)[] rates = [.. AgesFrom(_firstAge).Select(age => _trend.At(year, age))];
        LifeTable table = TableOf(rates, Basis.Forecast, []);
        return new(table) { EmpiricalIntervals = IntervalsOf(rates, table) };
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

        (double, double)[] rates = [.. AgesFrom(firstAge).Select(age => CohortRate(born, age))];
        Assumption[] assumed = [.. WarningsOfCohort(born, firstAge).OfType<Assumption>()];
        LifeTable table = TableOf(rates, isComplete ? Basis.DeathRates : Basis.Forecast, assumed);
        Interval[] observed = CohortBounds.Of(_history, born, firstAge, _build.MaxAge ?? Humans.UsualMaxAge);
        Interval[] safe =
        [
            .. observed.Select((bounds, row) => bounds.Including(Interval.Around(table.Expectancies[row], 0))),
        ];
        return new(table)
        {
            EmpiricalIntervals = isComplete ? null : [.. IntervalsOf(rates, table).Zip(safe, Within)],
            SafeBounds = safe,
            ObservedToAge = Math.Clamp(LastYear - born, firstAge, OpenAge),
        };
    }

    internal bool HasDiedOut(int born) => born <= LastYear - Ages;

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

    private static Interval Within(Interval interval, Interval bounds) =>
        new(bounds.Clamp(interval.Lower), bounds.Clamp(interval.Upper));

    private static Assumption? LateStart(History history, IReadOnlySet<int> skipped)
    {
        int usual = history.Periods.Min(period => period.FirstAge);
        int[] late = [.. history.Periods.Where(period => period.FirstAge > usual).Select(period => period.FirstYear)];
        if (late.Length == 0)
        {
            return null;
        }

        return new(
            Reasons.HistoryAgesDiffer,
            $"The tables of {Shocks.Spans(late)} start later than age {usual}, so the forecast starts at age {history.FirstAge}.",
            remedy: new("skip_years", Shocks.Spans(late.Union(skipped)))
        );
    }

    private static Assumption? ModelledAges(PeriodRates last)
    {
        double share = last.YearsFrom(last.LastAge) / last.YearsFrom(last.FirstAge);
        if (share > Weighing.ModelShare)
        {
            FormattableString message =
                $"The years lived from age {last.LastAge} on come from the model of human mortality. That gives {share * 100:0.#}% of the years lived.";
            return Assumption.Of(Reasons.ClosedByModel, message) with { Gravity = Gravity.Warning };
        }

        if (last.YearsFrom(last.OwnTo) <= LifeTable.Trace * last.YearsFrom(last.FirstAge))
        {
            return null;
        }

        return Assumption.Of(
            Reasons.HistoryModelled,
            $"The rates at single ages from {last.OwnTo} on come from the model of human mortality."
        );
    }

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

    private static IEnumerable<Assumption?> WarningsOf(History used, IReadOnlySet<int> skipped, int[] shocks)
    {
        if (shocks.Length > 0)
        {
            yield return new(
                Reasons.ShockInHistory,
                $"Mortality in {Shocks.Spans(shocks)} stood out from the years before, as in a war or pandemic. It is left out of the trend, and what is left of it fades.",
                remedy: new("skip_years", "none")
            );
        }
        yield return LateStart(used, skipped);

        IEnumerable<int> recent = Enumerable.Range(used.LastYear + 1 - 2 * ShortYears, 2 * ShortYears);
        if (recent.Count(used.Covers) is < ShortYears and var years)
        {
            yield return Assumption.Of(
                Reasons.FewRecentYears,
                $"The trend rests on only {years} of the last {2 * ShortYears} years, so it is less sure and its interval is wider."
            );
        }

        yield return ModelledAges(used.Periods[^1]);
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

    /// <summary>A cohort spends half of an age in one calendar year, and half in the next.</summary>
    private (double Rate, double Error) CohortRate(int born, int age)
    {
        (double Rate, double Error) In(int year) =>
            year <= LastYear ? (_history.RateIn(year, age), 0) : _trend.At(year, age);

        (double Rate, double Error) first = In(born + age);
        (double Rate, double Error) second = In(born + age + 1);
        return ((first.Rate + second.Rate) / 2, (first.Error + second.Error) / 2);
    }

    /// <summary>The errors of all ages and years are taken to move together, as a wrong trend moves them.</summary>
    private Interval[] IntervalsOf((double Rate, double Error)[] rates, LifeTable central)
    {
        LifeTable Moved(double errors) =>
            TableOf(Array.ConvertAll(rates, one => (one.Rate * Math.Exp(errors * one.Error), 0.0)), Basis.Forecast, []);

        double reach = Chiang.StandardErrorsFor(0.95);
        LifeTable worst = Moved(reach);
        LifeTable best = Moved(-reach);
        double maxAge = _build.MaxAge ?? Humans.UsualMaxAge;
        Interval At(int row) =>
            new Interval(worst.Expectancies[row], best.Expectancies[row])
                .AtMost(maxAge - central.Ages[row])
                .Including(Interval.Around(central.Expectancies[row], 0));

        return [.. Enumerable.Range(0, rates.Length).Select(At)];
    }

    private LifeTable TableOf((double Rate, double Error)[] rates, Basis basis, Assumption[] assumed)
    {
        var columns = new LifeTableColumns
        {
            Ages = AgesFrom(Ages - rates.Length).Select(age => (double)age).ToArray(),
            DeathRates = Array.ConvertAll(rates, one => Math.Min(one.Rate, MostRate)),
        };

        // A rule for infants, or a first ax, is not for a table that starts later.
        BuildOptions options =
            rates.Length == Ages ? _build : _build with { InfantRule = InfantRule.Unspecified, FirstAx = null };
        LifeTable built = new RateBuilder(columns, options, Basis.DeathRates).Build();
        return built.With(new(basis, built.Method.InfantRule, Closing.ConstantHazard, assumed));
    }
}
