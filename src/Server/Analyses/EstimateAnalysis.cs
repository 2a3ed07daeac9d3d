namespace LifeGrpc.Server;

internal sealed class EstimateAnalysis : Analysis
{
    private readonly (double From, double To)[] _pairs;
    private readonly double[] _via;
    private readonly RuleSet _rules;

    public EstimateAnalysis(Wire.EstimateOptions options, ServerLimits limits)
        : base(options.Read, options.Resume)
    {
        _rules = new(options.Rules, limits);
        _via = RequestAges.Checked(options.ViaAges, "via ages", limits);
        double[] from = RequestAges.Checked(options.FromAges, "from ages", limits),
            to = RequestAges.Checked(options.ToAges, "to ages", limits);
        _pairs =
            to.Length == 0 && _rules.FittedPairs.Length > 0
                ? [.. _rules.FittedPairs.Where(pair => from.Length == 0 || from.Contains(pair.From))]
                :
                [
                    .. from.DefaultIfEmpty()
                        .SelectMany(a =>
                            (to.Length > 0 ? to.Where(b => b >= a) : RequestAges.DefaultsAbove(a)).Select(b => (a, b))
                        ),
                ];
        Failure.RequireWithin(_pairs.Length, limits.MaxAgePairs, nameof(limits.MaxAgePairs), "The number of age pairs");
        if (_pairs.Length == 0)
        {
            throw Failure.Invalid(
                "INVALID_AGE",
                $"No to age is at or above the from age, {from.DefaultIfEmpty().Min()}."
            );
        }

        _rules.RequireUsable(_pairs);
    }

    protected override IEnumerable<object> Map(NamedTable named)
    {
        Wire.TableId id = named.Id.ToWire();
        bool anyInside = false;
        foreach ((double from, double to) in _pairs)
        {
            Estimate estimate = LifeExpectancy.Estimate(named.Table, from, to, _via, _rules.For(id, from, to));
            anyInside |= (estimate.Notes & EstimateNotes.AgeOutsideTable) == 0;
            yield return estimate.ToWire(id, _rules.Names);
        }

        if (!anyInside)
        {
            string message = FormattableString.Invariant(
                $"The table runs from age {named.Table.Ages[0]} to {named.Table.Ages[^1]}; choose ages within it with --from-age and --to-age."
            );
            yield return new Notice(Severity.Warning, "AGE_OUTSIDE_TABLE", message, new(named.Id.Source), named.Id);
        }
    }
}
