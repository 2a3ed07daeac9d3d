namespace LifeGrpc.Server;

internal sealed class StagesAnalysis(Wire.StagesOptions options) : Analysis<Wire.StageExpectancy>(options)
{
    public override Purpose Purpose => Purpose.Matrices;

    public override IEnumerable<Item<Wire.StageExpectancy>> Analyse(Reading reading) =>
        reading is ObservedMatrix named ? Use(named.Id, () => Map(named)) : base.Analyse(reading);

    private static IEnumerable<Item<Wire.StageExpectancy>> Map(ObservedMatrix named)
    {
        foreach ((int i, string stage) in named.Matrix.Stages.Index())
        {
            yield return new Wire.StageExpectancy
            {
                Table = named.Id.ToWire(),
                Stage = stage,
                Mean = named.Matrix.Means[i],
                Variance = named.Matrix.Variances[i],
            };
        }
    }
}
