namespace LifeGrpc.Formats;

/// <summary>Watches a tally's deaths for a sign that each is the sum so far. Deaths by visit fall about as often as they rise.</summary>
internal sealed class RunningTotals
{
    private const int LeastRises = 3;

    // Counts at the bench have slips, so a running total may fall now and then.
    private const int RisesPerSlip = 5;

    private List<double> _before = [];
    private List<double> _atAge = [];
    private double _age = double.PositiveInfinity;
    private (double Age, double People) _start = (double.PositiveInfinity, 0);
    private double _deaths;
    private int _rises;
    private int _falls;

    /// <summary>Takes in a row, with NaN for a blank. Rows of one age are of several groups, and an age that falls starts others.</summary>
    /// <param name="age">When they were counted.</param>
    /// <param name="deaths">Those counted as dead.</param>
    /// <param name="people">How many there are, if a column beside the deaths seems to say so; otherwise 0.</param>
    public void Add(double age, double deaths, double people)
    {
        _deaths += age > _start.Age && deaths > 0 ? deaths : 0;
        if (age <= _start.Age)
        {
            _start = (age, people + (age == _start.Age ? _start.People : 0));
        }
        if (age != _age)
        {
            (_before, _atAge) = (age > _age ? _atAge : [], []);
            _age = age;
        }

        double earlier = _atAge.Count < _before.Count ? _before[_atAge.Count] : double.NaN;
        _rises += deaths > earlier ? 1 : 0;
        _falls += deaths < earlier ? 1 : 0;
        _atAge.Add(deaths);
    }

    public Assumption[] Doubt(long line)
    {
        bool onlyRise =
            _rises >= LeastRises && _rises > RisesPerSlip * _falls && (_falls == 0 || _rises > 2 * RisesPerSlip);
        bool outnumberTheLiving = _start.People > 0 && _deaths > 2 * _start.People;
        if (!onlyRise && !outnumberTheLiving)
        {
            return [];
        }

        FormattableString message =
            $"The deaths {(onlyRise ? "hardly ever fall from one row to the next" : "add up to far more than were alive at the start")}, so they may be running totals. If so, give their columns running_total in a recipe. If each row is a fresh sample, name its size as the sample.";
        return [new(Reasons.MeasureAssumed, message, line) { Gravity = Gravity.Blocking }];
    }
}
