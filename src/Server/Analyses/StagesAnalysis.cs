namespace LifeGrpc.Server;

internal sealed class StagesAnalysis(Wire.StagesOptions options) : Analysis(options.Read, options.Resume)
{
    public override Wanted Wanted => Wanted.StageMatrices;

    protected override IEnumerable<object> Map(NamedStageMatrix named) =>
        named.Matrix.Stages.Select(
            (stage, i) =>
                new Wire.StageExpectancy
                {
                    Table = named.Id.ToWire(),
                    Stage = stage,
                    Mean = named.Matrix.Means[i],
                    Variance = named.Matrix.Variances[i],
                }
        );
}
