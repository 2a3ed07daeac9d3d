namespace LifeGrpc.Server;

/// <summary>Tables that only carry their input to the model, which takes nothing that was assumed in building them.</summary>
internal static class ModelInput
{
    private static readonly Reason[] OfBuilding =
    [
        Reasons.InfantRuleAssumed,
        Reasons.NoInfantRule,
        Reasons.SexAssumed,
        Reasons.ClosedAtLastHazard,
        Reasons.ClosedByModel,
        Reasons.ClosedInLastStep,
        Reasons.ExpectancyFilled,
        Reasons.PublishedTableKept,
        Reasons.OpenIntervalPooled,
        Reasons.ConstantHazardUsed,
        Reasons.NoExposure,
    ];

    public static BuildOptions Carrying(BuildOptions build, params Reason[] alsoHarmless) =>
        build with
        {
            Closing = Closing.ConstantHazard,
            IsForModel = true,
            Accept = [.. build.Accept, Reasons.NoExposure.Name, .. alsoHarmless.Select(reason => reason.Name)],
        };

    /// <summary>Whether a notice tells of such an assumption, and so is no news.</summary>
    public static bool IsOfBuilding(Notice notice) => notice.Severity != Severity.Rejected && OfBuilding.Any(notice.Is);

    /// <summary>A warning if the call names a closing, since carrying its tables sets that aside.</summary>
    public static Notice[] UnusedClosing(Wire.ReadOptions read, string why) =>
        read.Build is null or { Closing: Wire.Closing.Unspecified }
            ? []
            : [new(Reasons.OptionUnused, $"The closing that you asked for was not used {why}.", new Place(""))];
}
