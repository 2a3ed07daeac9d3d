namespace LifeGrpc.Engine;

/// <summary>Values payments of 1 on each birthday of a row's age, with survival between rows that keeps their person-years.</summary>
internal sealed class YearlyPayments
{
    // Deaths tilted by more than this over an interval are all at one end of it; e to this power still fits a double.
    private const double SteepestTilt = 700;
    private const int Bisections = 50;

    // Below this tilt the closed form of the mean loses its digits, and the first term of its series is as good.
    private const double SlightTilt = 1e-3;

    private readonly LifeTable _table;
    private readonly LifeTableRow[] _rows;
    private readonly double _discount;
    private readonly double _end;
    private readonly AgeingTail? _tail;
    private readonly double[] _surviving;
    private readonly double[] _logAlive;
    private readonly double?[] _tilts;
    private readonly double[] _values;

    private YearlyPayments(LifeTable table, double interest)
    {
        _table = table;
        _rows = table.CompleteRows;
        _discount = 1 / (1 + interest);
        _end = EndOfLife(table);
        _tail = AgeingTail.Of(table);
        _surviving = new double[_rows.Length];
        _logAlive = new double[_rows.Length];
        _tilts = new double?[_rows.Length];
        _values = new double[_rows.Length];
        for (int row = 0; row < Last; row++)
        {
            // The log runs on past a row that nobody survives, as later rows may have rates of their own.
            _surviving[row] = table.SurvivingAt(row);
            _logAlive[row + 1] = _logAlive[row] + (_surviving[row] > 0 ? Math.Log(_surviving[row]) : 0);
        }
    }

    private int Last => _rows.Length - 1;

    /// <summary>By row; null where nobody is alive, or the sum has no limit.</summary>
    public static double?[] ValuesOf(LifeTable table, double interest) => new YearlyPayments(table, interest).Values();

    /// <summary>The age by which all have died; infinite if the last interval is open.</summary>
    public static double EndOfLife(LifeTable table)
    {
        LifeTableColumns given = table.Evidence.Columns;
        double age = table.Ages[^1];
        double left = table.Expectancies[^1];
        if (!(left > 0))
        {
            return age;
        }

        if (given.EndsAllLives && given.EndAge is { } end && age + left <= end)
        {
            return end;
        }

        // An open group has a q of 1 too, but not with the half year of an actuary's last age.
        bool allDie = given.DeathProbabilities.At(given.Ages.Length - 1) == 1;
        return allDie && left <= 0.5 ? age + 1 : double.PositiveInfinity;
    }

    /// <summary>Where deaths fall on average in an interval from 0 to 1, if their density is as exp(tilt·t).</summary>
    private static double MeanAt(double tilt) =>
        Math.Abs(tilt) < SlightTilt ? 0.5 + tilt / 12 : 1 / (1 - Math.Exp(-tilt)) - 1 / tilt;

    private static double TiltFor(double mean)
    {
        double low = -SteepestTilt;
        double high = SteepestTilt;
        for (int i = 0; i < Bisections; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = MeanAt(middle) < mean ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    private double?[] Values()
    {
        double?[] values = new double?[_rows.Length];
        double deadBy = _end;
        for (int row = Last; row >= 0; row--)
        {
            if (row < Last && _surviving[row] == 0)
            {
                deadBy = _rows[row + 1].Age;
            }

            _values[row] = row == Last && double.IsInfinity(_end) ? OfOpenInterval() : ValueFrom(row, deadBy);
            bool isKnown = _rows[row] is { Expectancy: not null, DeathProbability: not null };
            values[row] = isKnown ? _values[row].OrNull() : null;
        }

        return values;
    }

    /// <summary>Unless its people age, a geometric series at the constant hazard that gives the last life expectancy.</summary>
    private double OfOpenInterval()
    {
        if (_tail is not null)
        {
            return FromWithinTail(_tail, 0);
        }
        double ratio = _discount * Math.Exp(-1 / _table.Expectancies[Last]);
        return ratio < 1 ? 1 / (1 - ratio) : double.PositiveInfinity;
    }

    /// <summary>The payments from so many years into the open group, for one who is alive at its start.</summary>
    private double FromWithinTail(AgeingTail tail, double past) =>
        Enumerable
            .Range(0, (int)Humans.UsualMaxAge)
            .Sum(year => Math.Pow(_discount, year) * tail.Survival(past + year));

    /// <summary>Adds payments until one falls on a later row or in the open interval, whose value is known.</summary>
    private double ValueFrom(int first, double deadBy)
    {
        double sum = 1;
        double discount = 1;
        for (int years = 1; ; years++)
        {
            // An age plus whole years may miss a row by a rounding.
            double age = _rows[first].Age + years;
            if (age + Tolerances.Accumulated >= deadBy)
            {
                return sum;
            }

            int row = _table.Curve.RowOf(age + Tolerances.Accumulated);
            double past = age - _rows[row].Age;
            discount *= _discount;
            double atRow = discount * Math.Exp(_logAlive[row] - _logAlive[first]);
            if (past <= Tolerances.Accumulated)
            {
                return sum + atRow * _values[row];
            }

            if (row == Last && double.IsInfinity(_end))
            {
                double later = _tail is null
                    ? Math.Exp(-past / _table.Expectancies[Last]) * _values[Last]
                    : FromWithinTail(_tail, past);
                return sum + atRow * later;
            }

            sum += atRow * (1 - (1 - _surviving[row]) * ShareOfDeaths(row, past));
        }
    }

    /// <summary>The share of an interval's deaths in its first years. It is exact for even deaths and for a constant hazard.</summary>
    private double ShareOfDeaths(int row, double years)
    {
        double width = (row == Last ? _end : _rows[row + 1].Age) - _rows[row].Age;
        double lived = row == Last ? _table.Expectancies[Last] : _rows[row].YearsLivedByDying ?? width / 2;

        // A Kaplan-Meier curve is level until the next row.
        if (lived >= width)
        {
            return 0;
        }

        double tilt = _tilts[row] ??= TiltFor(lived / width);
        return Math.Abs(tilt) < Tolerances.Negligible
            ? years / width
            : (Math.Exp(tilt * years / width) - 1) / (Math.Exp(tilt) - 1);
    }
}
