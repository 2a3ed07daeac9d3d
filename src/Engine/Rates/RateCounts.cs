namespace LifeGrpc.Engine;

/// <summary>A table's deaths and person-years before an age. Without counts, those of its own stationary population.</summary>
internal sealed class RateCounts
{
    private readonly LifeTable _table;
    private readonly double? _until;
    private readonly double[] _ages;
    private readonly double[] _deaths;

    /// <exception cref="InputException">No group starts at that age, or the table is of lifespans.</exception>
    public RateCounts(LifeTable table, double? until)
    {
        if (table.Method.Basis is Basis.Lifespans or Basis.StageMatrix)
        {
            throw new InputException(Reasons.UnusableInput, "Death rates need person-years by age.")
            {
                Remedies = [new("tally", "")],
            };
        }

        if (
            until is { } end
            && (end <= table.Ages[0] || !(table.Curve.Has(end) || end == table.Evidence.Columns.EndAge))
        )
        {
            throw InputException.Of(
                Reasons.AgeNotInTable,
                $"Rates cannot end at age {end}, where no later age group of the table starts."
            );
        }

        _table = table;
        _until = until;
        _ages = Array.FindAll(table.Curve.Ages, age => !(age >= until));
        LifeTableColumns given = table.Evidence.Columns;
        LifeTableRow[] rows = table.CompleteRows[.._ages.Length];
        Exposures = table.IsCounted
            ? table.Columns.Exposures[.._ages.Length].ToArray()
            : Array.ConvertAll(rows, row => row.PersonYears.OrNull() ?? 0);
        _deaths = table.IsCounted
            ? given.Deaths[.._ages.Length].ToArray()
            : [.. Exposures.Select((years, row) => years * (given.DeathRates.At(row) ?? rows[row].DeathRate ?? 0))];
    }

    public double[] Exposures { get; }

    /// <summary>By row, the deaths that each counted one stands for under a hazard ratio.</summary>
    public double[] Factors =>
        [
            .. Exposures.Select(
                (years, row) => _table.IsCounted && years > 0 ? years / _table.Evidence.Columns.Exposures.Span[row] : 1
            ),
        ];

    public IEnumerable<string> Causes => ByCause.Keys;

    private IReadOnlyDictionary<string, ReadOnlyMemory<double>> ByCause => _table.Evidence.Columns.DeathsByCause;

    /// <summary>Those of all causes for an empty name.</summary>
    public double[] DeathsOf(string cause)
    {
        if (cause.Length == 0)
        {
            return _deaths;
        }

        ReadOnlyMemory<double> own = ByCause.GetValueOrDefault(cause);
        double Share(int row) => own.At(row) is > 0 and var died ? died / ByCause.Values.Sum(all => all.Span[row]) : 0;
        return [.. _deaths.Select((all, row) => _table.IsCounted ? own.At(row) ?? 0 : all * Share(row))];
    }

    /// <summary>What one death in each row adds to the standard's rate; null if one of its groups has nobody here.</summary>
    public double[]? StandardWeights(StandardPopulation standard)
    {
        double[] groups = GroupsWith(standard.Ages.ToArray(), "the standard population");
        double[] people = Grouped(groups, standard.Ages, standard.People);
        double[] exposures = Grouped(groups, _ages, Exposures);
        double everybody = people.Sum();
        if (exposures.Where((years, group) => years == 0 && people[group] > 0).Any())
        {
            return null;
        }

        double Weight(int group) => people[group] > 0 ? people[group] / everybody / exposures[group] : 0;
        return Array.ConvertAll(_ages, age => Weight(Array.FindLastIndex(groups, start => start <= age)));
    }

    /// <summary>The deaths of a cause at another table's rates; null if that lacks the rates.</summary>
    public double? ExpectedAt(RateCounts reference, string cause)
    {
        double[] groups = GroupsWith(
            [.. reference._ages, .. _until is { } end ? [end] : (double[])[]],
            "the reference"
        );
        double[] own = Grouped(groups, _ages, Exposures);
        double[] deaths = Grouped(
            groups,
            reference._ages,
            [.. reference.DeathsOf(cause).Zip(reference.Factors, (died, factor) => died * factor)]
        );
        double[] exposures = Grouped(groups, reference._ages, reference.Exposures);
        double expected = own.Select((years, group) => years > 0 ? years * deaths[group] / exposures[group] : 0).Sum();
        return double.IsFinite(expected) && (cause.Length == 0 || reference.Causes.Any()) ? expected : null;
    }

    /// <summary>For each row, the years that one who dies in it loses; null if the reference has no life expectancy there.</summary>
    public double[]? YearsLeft(LifeTable reference)
    {
        double MeanAge(int row) =>
            _ages[row]
            + (
                _table.CompleteRows[row].YearsLivedByDying
                ?? (row + 1 < _table.Ages.Length ? (_table.Ages[row + 1] - _ages[row]) / 2 : 0)
            );
        double Left(int row) =>
            _until - Math.Min(MeanAge(row), _until ?? 0)
            ?? reference.ExpectancyAt(Math.Min(MeanAge(row), reference.Ages[^1]))
            ?? double.NaN;
        double[] years = [.. _ages.Select((_, row) => Left(row))];
        return years.Contains(double.NaN) || (_until is null && !IsOfEverybody(reference)) ? null : years;
    }

    /// <summary>By cause, and under an empty name for all; null where the table is nobody's.</summary>
    public IReadOnlyDictionary<string, double>? Chances()
    {
        if (!IsOfEverybody(_table) || (_until is null && _table.IsRestrictedAt(_ages[0])) || _until > _table.Ages[^1])
        {
            return null;
        }

        Dictionary<string, double> chances = ByCause.Count > 0 ? new(Engine.Causes.ChancesOfDying(_table, _until)) : [];
        chances[""] = _until is { } end ? 1 - _table.Curve.At(end) / _table.Survivors[0] : 1;
        return chances;
    }

    /// <summary>The deaths of one cause have rates, but give nobody's life table.</summary>
    private static bool IsOfEverybody(LifeTable table) =>
        !table.Method.Assumptions.Any(one => one.Is(Reasons.ImplausibleTable) || one.Is(Reasons.OneCause))
        && (
            !table.IsCounted
            || (
                table.Evidence.Columns.Deaths.Span.ContainsAnyExcept(0)
                && Humans.Check(table.Under(table.Options with { IsForModel = false })) is null
            )
        );

    /// <summary>The starts of the groups that these counts share with others.</summary>
    private double[] GroupsWith(double[] others, string whose)
    {
        double? absent =
            !others.Contains(_ages[0]) ? _ages[0]
            : _until is { } end && !others.Contains(end) ? end
            : null;
        if (absent is not null)
        {
            throw InputException.Of(Reasons.NoSharedAges, $"No age group of {whose} starts at {absent}.");
        }

        return [.. _ages.Intersect(others)];
    }

    private double[] Grouped(double[] groups, ReadOnlySpan<double> ages, ReadOnlySpan<double> values)
    {
        double end = _until ?? _table.Evidence.Columns.EndAge ?? double.PositiveInfinity;
        int rows = ages.ToArray().Count(age => age < end);
        double[] sums = new double[groups.Length];
        Counts.AddInto(sums, groups, ages[..rows], values);
        return sums;
    }
}
