namespace LifeGrpc.Engine;

/// <summary>The numbers that a table was given, and the column that its survivors rest on.</summary>
internal sealed record Evidence(LifeTableColumns Columns, Basis Basis)
{
    /// <summary>For lifespans, the curve itself, which is known between the rows too.</summary>
    public SurvivalSteps? Steps { get; init; }

    /// <summary>The exposures behind the observed deaths, even where the table is built from smoothed rates.</summary>
    public ReadOnlyMemory<double> Exposures { get; init; } = Columns.Exposures;
}

/// <summary>
/// The values that survival and life expectancy could have, over every falling curve that agrees with a table's printed
/// numbers. Nothing that the builder assumed goes into it.
/// </summary>
internal sealed class Envelope
{
    private readonly LifeTableColumns _given;
    private readonly PrintedSurvival _survival;
    private readonly PrintedColumn _expectancies;
    private readonly PrintedColumn _yearsAbove;
    private readonly SurvivalSteps? _steps;
    private readonly double _maxAge;
    private readonly bool _publishesYears;

    public Envelope(Evidence evidence, BuildOptions options)
    {
        _given = evidence.Columns;
        _steps = evidence.Steps;
        _maxAge = Humans.MaxAge(Ages, options);
        _survival = evidence.Basis switch
        {
            Basis.Survivors => new PrintedSurvivors(_given),
            Basis.TableDeaths => new PrintedDeaths(_given, _given.HasAllDeaths(options)),
            Basis.DeathProbabilities => new PrintedProbabilities(_given),
            _ => new PrintedRates(_given, evidence.Basis),
        };
        _expectancies = new(_given.Expectancies, _given.Rounding.Expectancy);
        _yearsAbove = new(_given.PersonYearsAbove, _given.Rounding.PersonYears);
        _publishesYears = evidence.Basis == Basis.Survivors;
    }

    private ReadOnlySpan<double> Ages => _given.Ages.Span;

    private int Last => Ages.Length - 1;

    /// <summary>Every value that s(to) / s(from) could have.</summary>
    public Interval Ratio(double from, double to)
    {
        if (from == to)
        {
            return new(1, 1);
        }

        if (_steps is not null)
        {
            return _steps.Ratio(from, to);
        }

        // Between rows, survival may be anything from that of the row before to that of the row after.
        (int fromBelow, int fromAbove) = RowsAround(from);
        (int toBelow, int toAbove) = RowsAround(to);
        double least = toAbove > Last ? 0 : _survival.Ratio(fromBelow, toAbove).Lower;
        double most = fromAbove < toBelow ? _survival.Ratio(fromAbove, toBelow).Upper : 1;
        return new(least, to > _maxAge ? 0 : most);
    }

    /// <summary>Every value that e(age) could have. The upper end may be infinite.</summary>
    public Interval Expectancy(double age)
    {
        if (_steps is not null)
        {
            return _steps.MeanBounds(age, _maxAge);
        }

        (int below, int above) = RowsAround(age);
        Interval years;
        if (above > Last)
        {
            // Past the last age, those whom rounding hides have no more years left in all than they had there.
            years = new(0, AtRow(Last).Upper);
        }
        else if (below == above)
        {
            years = AtRow(below);
        }
        else
        {
            double span = Ages[above] - age;
            Interval next = AtRow(above);
            years = new((span + next.Lower) * Ratio(age, Ages[above]).Lower, span + next.Upper);
        }

        return WithinMaxAge(years, age);
    }

    private (int Below, int Above) RowsAround(double age)
    {
        // Most tables are by single years from 0.
        if (age < Ages.Length && Ages[(int)age] == age)
        {
            return ((int)age, (int)age);
        }

        int found = Ages.BinarySearch(age);
        return found >= 0 ? (found, found) : (~found - 1, ~found);
    }

    /// <summary>Where the numbers themselves go past the usual greatest age, they stand, and the table is doubted.</summary>
    private Interval WithinMaxAge(Interval years, double age)
    {
        double most = Math.Max(0, _maxAge - age);
        return years.Lower <= most ? years.AtMost(most) : years;
    }

    private Interval AtRow(int row)
    {
        int end = row;
        while (end < Last && Published(end) is null)
        {
            end++;
        }

        Interval beyond = Published(end) ?? WithinMaxAge(_survival.LastExpectancy(), Ages[Last]);
        return end == row ? beyond : _survival.Expectancy(row, end, beyond);
    }

    private Interval? Published(int row)
    {
        if (_expectancies[row] is { } expectancy)
        {
            // Publishers print 0 where rounding has left nobody, whatever the few who are hidden have left.
            bool placeholder = _given.Survivors.At(row) == 0 && _given.Expectancies.At(row) == 0;
            return placeholder ? null : expectancy;
        }

        if (_publishesYears && _given.Survivors.At(row) > 0 && _yearsAbove[row] is { } above)
        {
            return above.Over(((PrintedSurvivors)_survival).At(row));
        }

        return null;
    }
}
