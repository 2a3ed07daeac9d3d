namespace LifeGrpc.Server;

internal sealed class EstimateAnalysis : TableAnalysis<Wire.Estimate>
{
    private readonly (double From, double To)[] _pairs;
    private readonly double[] _via;
    private readonly RuleSet _rules;

    public EstimateAnalysis(Wire.EstimateOptions options, ServerLimits limits)
        : base(options)
    {
        _rules = new(options.Rules, limits);
        _via = RequestAges.Checked(options.ViaAges, "via_ages", "via ages", limits);
        double[] from = RequestAges.Checked(options.FromAges, "from_ages", "from ages", limits);
        double[] to = RequestAges.Checked(options.ToAges, "to_ages", "to ages", limits);

        // One pair past the limit is enough to refuse, and there may be millions.
        _pairs = [.. Pairs(from, to).TakeWhile((_, index) => index <= limits.MaxAgePairs)];
        Failure.RequireFieldWithin(
            "to_ages",
            _pairs.Length,
            limits.MaxAgePairs,
            nameof(limits.MaxAgePairs),
            "The number of age pairs"
        );
        if (_pairs.Length == 0)
        {
            throw Failure.Invalid(
                Reasons.InvalidAge,
                "to_ages",
                $"No to age is at or above the from age, {from.DefaultIfEmpty().Min()}."
            );
        }

        _rules.RequireUsable(_pairs);
    }

    protected override IEnumerable<Item<Wire.Estimate>> Map(NamedTable named)
    {
        Wire.TableId id = named.Id.ToWire();
        bool anyInside = false;
        double oldest = 0;
        foreach ((double from, double to) in _pairs)
        {
            Estimate estimate = LifeExpectancy.Estimate(named.Table, from, to, _via, _rules.For(id, from, to));
            anyInside |= !estimate.Notes.HasFlag(EstimateNotes.AgeOutsideTable);
            // The reference tables are periods, and a cohort lives through changes that no one year has.
            if (named.Id.Kind == TableKind.Cohort && estimate.Rules.Any(rule => rule?.EmpiricalInterval is not null))
            {
                estimate = estimate with { Notes = estimate.Notes | EstimateNotes.OutsideCalibration };
            }

            Wire.Estimate result = estimate.ToWire(id, _rules.Names);
            if (estimate.SafeBounds is not null)
            {
                result.Notes.AddRange(named.NotesAt(from));
                oldest = Math.Max(oldest, from);
            }

            yield return result;
        }

        // An assumption that is nothing to the newborn, and so was no warning, can be much to the old.
        foreach (Assumption note in named.Table.Method.Assumptions)
        {
            if (Weighing.WarningAt(named.Table, note, oldest) is { } warning)
            {
                yield return warning.At(new(named.Id.Source), named.Id);
            }
        }

        if (!anyInside)
        {
            yield return AgesOutside(named);
        }
    }

    private static IEnumerable<double> ToAgesFor(double fromAge, double[] toAges) =>
        toAges.Length > 0 ? toAges.Where(age => age >= fromAge) : RequestAges.DefaultsAbove(fromAge);

    private Notice AgesOutside(NamedTable named)
    {
        double first = named.Table.Ages[0];
        double last = named.Table.Ages[^1];
        bool startsTooYoung = _pairs.All(pair => pair.From < first);
        string message = FormattableString.Invariant(
            $"The table runs from age {first} to {last}; choose ages within it."
        );
        return new(Reasons.AgeOutsideTable, message, new(named.Id.Source), named.Id)
        {
            Remedies = [startsTooYoung ? Remedy.Of("from_ages", $"{first}") : Remedy.Of("to_ages", $"{last}")],
        };
    }

    private IEnumerable<(double From, double To)> Pairs(double[] from, double[] to)
    {
        // A fitted rule brings its own ages.
        if (to.Length == 0 && _rules.FittedPairs.Length > 0)
        {
            HashSet<double> wanted = [.. from];
            return _rules.FittedPairs.Where(pair => wanted.Count == 0 || wanted.Contains(pair.From));
        }

        return from.DefaultIfEmpty().SelectMany(a => ToAgesFor(a, to), (a, b) => (a, b));
    }
}
