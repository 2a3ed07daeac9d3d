namespace LifeGrpc.Formats;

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

    public static ReadOptions Carrying(ReadOptions options, params Reason[] alsoHarmless)
    {
        string[] accepted = [.. options.Build.Accept, Reasons.NoExposure.Name, .. alsoHarmless.Select(one => one.Name)];
        BuildOptions build = options.Build with
        {
            Closing = Closing.ConstantHazard,
            IsForModel = true,
            Accept = accepted,
        };
        return options with { Build = build };
    }

    /// <summary>Whether a notice tells of such an assumption, and so is no news.</summary>
    public static bool IsOfBuilding(Notice notice) => notice.Severity != Severity.Rejected && OfBuilding.Any(notice.Is);
}
