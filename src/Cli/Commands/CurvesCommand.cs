using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

internal sealed class CurvesCommand : SurvivalFunctionsCommand
{
    private readonly Option<string[]> _survival = Arg.Many(
        "--survival",
        "SHARES",
        "Survival fractions; 0.05-1:0.05 is a range. Default: 0.9,0.75,0.5,0.25,0.1."
    );

    public CurvesCommand(Terminal terminal)
        : base("curves", "Give age, hazard and life expectancy as functions of the share that survives.", terminal) =>
        AddReadingOptions([_survival, .. SurvivalOptions]);

    public override (string Purpose, string Arguments)[] Examples =>
        [("At each twentieth of survival", "samples --years 2014 --survival 0.05-1:0.05")];

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        var options = new CurvesOptions
        {
            Read = ReadOptions(call),
            Survival = { call.Numbers(_survival) },
            Interpolation = InterpolationOf(call),
            Hazard = HazardOf(call),
        };
        Column<CurvePoint>[] columns = Around(
            row => row.Table,
            new("survival", null, row => row.Survival) { NamesRow = true },
            new("age", 2, row => If(row.HasAge, row.Age)),
            new("hazard", 5, row => If(row.HasHazard, row.Hazard)),
            new("expectancy", 2, row => If(row.HasExpectancy, row.Expectancy)),
            new("identity", 2, row => If(row.HasIdentity, row.Identity)),
            new("identity_residual", 3, row => If(row.HasIdentityResidual, row.IdentityResidual)),
            new("jensen_lower", 2, row => If(row.HasJensenLower, row.JensenLower)),
            Notes<CurvePoint>(row => row.Notes)
        );
        return WriteAsync(call, client.CurvesAsync(SourceOf(call), options), columns, cancellation);
    }
}
