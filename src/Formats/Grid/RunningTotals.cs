namespace LifeGrpc.Formats;

/// <summary>Watches a tally's deaths for a sign that each is the sum so far. Deaths by visit fall about as often as they rise.</summary>
internal sealed class RunningTotals
{
    private const int LeastRises = 3;

    // Counts at the bench have slips, so a running total may fall now and then.
    private const int RisesPerSlip = 5;

    private (double Age, double Deaths)? _last;
    private int _rises;
    private int _falls;

    /// <summary>Takes in a row. An age that does not rise starts another group.</summary>
    public void Add(double age, double deaths)
    {
        if (_last is var (before, earlier) && age > before)
        {
            _rises += deaths > earlier ? 1 : 0;
            _falls += deaths < earlier ? 1 : 0;
        }

        _last = (age, deaths);
    }

    public Assumption[] Doubt(long line)
    {
        bool onlyRise =
            _rises >= LeastRises && _rises > RisesPerSlip * _falls && (_falls == 0 || _rises > 2 * RisesPerSlip);
        if (!onlyRise)
        {
            return [];
        }

        FormattableString message =
            $"The deaths hardly ever fall from one row to the next, so they may be running totals. If so, give each row only the deaths and losses since the row before.";
        return [new(Reasons.MeasureAssumed, message, line) { Gravity = Gravity.Blocking }];
    }
}
