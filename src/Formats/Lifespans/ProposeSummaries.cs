using static LifeGrpc.Formats.LifeColumns;

namespace LifeGrpc.Formats;

/// <summary>Proposes the roles of lifespans that are already summarised: the steps or points of a curve, or a tally.</summary>
internal sealed class ProposeSummaries(HeadedGrid grid, LifeHeaders headers)
{
    private const double LeastShareOfLosses = 0.25; // The living also rise wherever a cage starts or cages take turns.

    public LifeColumns? Any() =>
        headers.Names(LeftAlive) ? NamedLiving() : Steps() ?? (headers.Names(Event) ? null : Tally() ?? Curve());

    /// <summary>The role of a column that falls by the deaths and losses of its own row, or by those of the row before.</summary>
    private static string? RoleOfLiving(SampledColumn column, SampledColumn deaths, SampledColumn? lost)
    {
        double[] alive = column.ByRow;
        double Gone(int row) => (deaths.ByRow[row].OrNull() ?? 0) + (lost?.ByRow[row].OrNull() ?? 0);
        int[] falls = [.. alive.Indexes().Skip(1).Where(row => alive[row] < alive[row - 1])];
        int Explained(int rowsBack) => falls.Count(row => alive[row - 1] - alive[row] == Gone(row - rowsBack));
        (string role, int explained) =
            Explained(0) > Explained(1) ? (LeftAlive, Explained(0)) : (AliveBefore, Explained(1));
        // A column of codes falls so seldom that chance may explain it.
        int losses = alive.Indexes().Skip(1).Count(row => Gone(row) > 0);
        return explained.IsMostOf(falls.Length) && explained >= LeastShareOfLosses * losses ? role : null;
    }

    /// <summary>A cohort that is counted at even times is a life table, unless the call is for lives.</summary>
    private bool AreVisits(SampledColumn time) =>
        grid.Input.Context.Options is { WantsLives: true } or { Tally: true }
        || (time.IsNumeric && !time.IsAge && !time.HoldsYears && !time.IsEven);

    /// <summary>The columns that the user says count those found alive; a star stands for all other numbers.</summary>
    private LifeColumns? NamedLiving()
    {
        SampledColumn? time = headers.Named(Lived, headers.Named("age", headers.Clock));
        if (time is null)
        {
            return null;
        }

        SampledColumn? deaths = headers.Named(Deaths);
        SampledColumn? lost = headers.Named(Withdrawals, headers.Called(Measure.Withdrawals));
        LifeColumns columns = OfCounts(time, deaths, lost);
        bool namesAll = grid.Mapping.Entries.Any(entry => entry is { Role: LeftAlive, IsAll: true });
        SampledColumn[] named = headers.AllNamed(LeftAlive);
        SampledColumn[] living = namesAll
            ? Array.FindAll(headers.Unused(columns), other =>
                other.Values.Length.IsMostOf(other.Texts.Length) && grid.KindOf(other.Index) is null
            )
            : named;
        bool isOfOneGroup = living.Length == 1 || (deaths ?? lost) is null;
        bool areCountedFirst =
            deaths is not null && living is [var only] && RoleOfLiving(only, deaths, lost) == AliveBefore;
        return living.Length > 0 && isOfOneGroup
            ? columns.With(areCountedFirst ? AliveBefore : LeftAlive, living)
            : null;
    }

    /// <summary>With any further columns that the user named for the dead or the lost.</summary>
    private LifeColumns OfCounts(SampledColumn time, SampledColumn? deaths, SampledColumn? lost) =>
        Of((Lived, time), (Deaths, deaths), (Withdrawals, lost))
            .With(Deaths, headers.AllNamed(Deaths).Skip(1))
            .With(Withdrawals, headers.AllNamed(Withdrawals).Skip(1));

    private LifeColumns? Steps()
    {
        // The event table of Python's lifelines has headers that are too plain to go by without its first.
        SampledColumn? eventAt = headers.Called(Meaning.EventAt);
        SampledColumn? atRisk = headers.Called(eventAt is null ? Meaning.CurveAtRisk : Meaning.AtRisk);
        SampledColumn? deaths = headers.Called(eventAt is null ? Meaning.CurveEvents : Meaning.Event);
        SampledColumn? age = headers.Named(
            Lived,
            eventAt ?? headers.Called(Meaning.Lifespan) ?? headers.Called(Meaning.Time)
        );
        if (atRisk is null || deaths is null || age is null || (headers.NamesTable && !headers.NamesEnd))
        {
            return null;
        }

        SampledColumn? entrants = eventAt is null ? null : headers.Called(Meaning.Entrants);
        return Of((Lived, age), (AtRisk, atRisk), (Deaths, deaths), (Entrants, entrants));
    }

    private LifeColumns? Tally()
    {
        // Whoever names a lifespan and its deaths means a tally, whatever else stands beside them.
        bool namesTime = headers.Names(Lived) || (headers.Names("age") && grid.Input.Context.Options.WantsLives);
        bool isStated = namesTime && headers.Names(Deaths);
        bool namesOthers = grid.Mapping.Entries.Any(entry =>
            entry
                is { IsNone: false, Measure: not (null or Measure.Deaths or Measure.Withdrawals or Measure.SampleSize) }
        );
        SampledColumn? lost = headers.Named(Withdrawals, headers.Called(Measure.Withdrawals));
        SampledColumn? deaths = headers.Named(Deaths, headers.Called(Measure.Deaths) ?? headers.Called(Meaning.Dead));
        SampledColumn? age = headers.Named(
            "age",
            headers.Named(Lived, headers.Called(Meaning.Lifespan) ?? headers.Clock)
        );
        if (namesOthers || age is null)
        {
            return null;
        }

        if (deaths is null)
        {
            return OfLivingAlone(age, lost);
        }

        LifeColumns columns = OfCounts(age, deaths, lost)
            .With(Entry, headers.AllNamed(Entry))
            .With(Weight, headers.AllNamed(Weight))
            .With(AliveAt, headers.AllNamed(AliveAt));
        if (headers.Names(Initial) || headers.Names(Sample))
        {
            bool isOfLives = isStated || headers.Names(Initial) || grid.Input.Context.Options.WantsLives;
            return isOfLives
                ? columns.With(Initial, headers.AllNamed(Initial)).With(Sample, headers.AllNamed(Sample))
                : null;
        }
        SampledColumn[] Living(string role) =>
            [.. headers.Unused(columns).Where(one => RoleOfLiving(one, deaths, lost) == role).Take(1)];
        bool areVisits = AreVisits(age);
        columns = Living(LeftAlive) is [_] left
            ? columns.With(LeftAlive, left)
            : columns.With(AliveBefore, areVisits ? Living(AliveBefore) : []);
        bool countsAll = lost is not null || (areVisits && (columns[LeftAlive] ?? columns[AliveBefore]) is not null);
        return isStated || (countsAll && IsTally(age, deaths, lost, headers.Unused(columns))) ? columns : null;
    }

    /// <summary>Those found alive at each visit, whose falls are the deaths.</summary>
    private LifeColumns? OfLivingAlone(SampledColumn age, SampledColumn? lost)
    {
        // By age, survivors are those of a life table, whose radix is no number of lives.
        bool maySaySurvivors = grid.Input.Context.Options.WantsLives && !age.IsAge;
        SampledColumn? survivors = maySaySurvivors ? headers.Called(Measure.Survivors) : null;
        SampledColumn? living = headers.Called(Meaning.Living)
            ?? (survivors?.Is(Meaning.Curve) == false ? survivors : null);
        if (living is not { IsWhole: true, HoldsFates: false } alive || !AreVisits(age) || headers.NamesTable)
        {
            return null;
        }

        LifeColumns columns = Of((Lived, age), (LeftAlive, alive), (Withdrawals, lost));
        bool mayBePercent = alive.Values.Max() == 100 && !grid.Input.Context.Options.WantsLives;
        bool standsAlone = headers.Unused(columns).All(other => !other.IsNumeric || headers.SplitsLives(other));
        return standsAlone && !mayBePercent && lost is null ? columns : null;
    }

    private bool IsTally(SampledColumn age, SampledColumn deaths, SampledColumn? lost, SampledColumn[] others)
    {
        // With the numbers at risk beside them, or by groups of ages, they are an actuary's table.
        bool isNamed = headers.Names(Deaths) && headers.Names(Withdrawals);
        bool hasPeople = others.Any(column => column.Counts || column.IsPeople);
        bool mayHavePeople =
            age.IsAge && !isNamed && others.Any(column => column.IsNumeric && !headers.SplitsLives(column));
        bool hasExactAges = age.Texts.All(text => Numbers.IsNumeric(text) || Vocabulary.Is(text, Meaning.Total));

        // Where they mark single lives, a row of two zeros is someone still alive.
        bool marksLives = !isNamed && !age.IsByAge && deaths.Values.Concat(lost?.Values ?? []).All(count => count <= 1);
        return hasExactAges && deaths.IsNumeric && !hasPeople && !mayHavePeople && !marksLives;
    }

    private LifeColumns? Curve()
    {
        if (
            headers.Named(Survival, headers.Called(Meaning.Curve)) is not { } alive
            || headers.Named(Lived, headers.Clock) is not { } time
        )
        {
            return null;
        }

        LifeColumns columns = Of((Lived, time), (Survival, alive));
        bool isTable =
            headers.NamesTable || time.IsAge || time.HoldsYears || headers.Unused(columns).Any(column => column.Counts);
        // Nothing but 0 and 1 says what became of each life.
        bool isShare =
            time.IsNumeric
            && alive is { IsNumeric: true, HoldsFates: false }
            && SurvivalPoints.ScaleOf(alive.Values.Max()) is not null;

        // A cohort that is counted at even times is a life table; points off a figure fall anywhere, or share a time.
        bool isEven = time.IsEven && !grid.Input.Context.Options.WantsLives;
        bool isNamed = headers.Names(Lived) && headers.Names(Survival);
        return isNamed || (isShare && !isTable && !isEven && headers.Event is null) ? columns : null;
    }
}
