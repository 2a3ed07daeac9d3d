namespace LifeGrpc.Server;

internal sealed class CurvesAnalysis : SurvivalFunctionsAnalysis<Wire.CurvePoint>
{
    private static readonly double[] DefaultFractions = [0.9, 0.75, 0.5, 0.25, 0.1];

    private readonly double[] _fractions;

    public CurvesAnalysis(Wire.CurvesOptions options, ServerLimits limits)
        : base(options, options.Interpolation, options.Hazard)
    {
        Failure.RequireFieldWithin(
            "survival",
            options.Survival.Count,
            limits.MaxAges,
            nameof(limits.MaxAges),
            "The number of survival fractions"
        );
        foreach (double share in options.Survival)
        {
            if (share is not (>= 0 and <= 1))
            {
                throw Failure.Invalid(
                    Reasons.ValueOutOfRange,
                    "survival",
                    $"Survival is a share from 0 to 1, not {share}."
                );
            }
        }

        _fractions = options.Survival.Count == 0 ? DefaultFractions : [.. options.Survival];
    }

    protected override IEnumerable<Wire.CurvePoint> Map(NamedTable named, SurvivalFunctions functions)
    {
        Wire.TableId id = named.Id.ToWire();
        foreach (double share in _fractions)
        {
            var result = new Wire.CurvePoint { Table = id, Survival = share };
            if (functions.At(share) is { } point)
            {
                result.Age = point.Age;
                result.Hazard = point.Hazard;
                if (!named.Table.IsRestrictedAt(point.Age))
                {
                    result.Expectancy = point.Expectancy;
                    result.Identity = point.Identity;
                    result.IdentityResidual = point.Identity - point.Expectancy;
                    result.JensenLower = point.JensenLower;
                }
                if (point.HasFlatStretch)
                {
                    result.Notes.Add(FlatSurvival);
                }

                result.Notes.AddRange(named.NotesAt(point.Age));
            }
            else
            {
                result.Notes.Add(BelowLastSurvival);
            }

            yield return result;
        }
    }
}
