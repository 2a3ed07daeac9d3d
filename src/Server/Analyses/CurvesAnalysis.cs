namespace LifeGrpc.Server;

internal sealed class CurvesAnalysis : SurvivalAnalysis
{
    private readonly double[] _fractions;

    public CurvesAnalysis(Wire.CurvesOptions options, ServerLimits limits)
        : base(options.Read, options.Resume, options.Interpolation, options.Hazard)
    {
        Failure.RequireWithin(
            options.Survival.Count,
            limits.MaxAges,
            nameof(limits.MaxAges),
            "The number of survival fractions"
        );
        _fractions =
            options.Survival.Count == 0
                ? [0.9, 0.75, 0.5, 0.25, 0.1]
                :
                [
                    .. options.Survival.Select(share =>
                        share is >= 0 and <= 1
                            ? share
                            : throw Failure.Invalid(
                                "VALUE_OUT_OF_RANGE",
                                $"Survival is a share from 0 to 1, not {share}."
                            )
                    ),
                ];
    }

    protected override IEnumerable<object> Map(Wire.TableId id, LifeTable table, SurvivalFunctions functions) =>
        _fractions.Select(share =>
            functions.At(share) is { } point
                ? new Wire.CurvePoint
                {
                    Table = id,
                    Survival = share,
                    Age = point.Age,
                    Hazard = point.Hazard,
                    Expectancy = point.Expectancy,
                    Identity = point.Identity,
                    IdentityResidual = point.Identity - point.Expectancy,
                    JensenLower = point.JensenLower,
                }
                : new Wire.CurvePoint
                {
                    Table = id,
                    Survival = share,
                    Notes = { BelowLastSurvival },
                }
        );
}
