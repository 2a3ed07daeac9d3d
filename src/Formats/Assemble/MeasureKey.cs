namespace LifeGrpc.Formats;

/// <summary>In a long table, the key that names each row's measure, and those that go with it, such as its code or unit.</summary>
internal static class MeasureKey
{
    private const int MostMeasures = 24;
    private const int LeastValues = 6; // Fewer have no shape.
    private const int SteepFall = 3; // Survivors and expectancies end below a third of their start.

    /// <summary>The positions of those keys among a frame's, the name first; none if the columns name the measures.</summary>
    public static int[] Find(IReadOnlyList<Strip> strips, ColumnMapping mapping)
    {
        Frame frame = strips[0].Frame;
        if (NamesItsMeasures(frame))
        {
            return [];
        }

        bool MayNameMeasures(int key) => frame.Keys[key].Kind is null && !strips.Any(strip => strip.IsFlag(key));
        Strip[] ExamplesOf(int key) => [.. strips.DistinctBy(strip => strip.Keys[key]).Take(MostMeasures + 1)];
        Dictionary<int, Strip[]> examples = frame
            .Keys.Indexes()
            .Where(MayNameMeasures)
            .ToDictionary(key => key, ExamplesOf);
        int[] few = [.. examples.Keys.Where(key => examples[key].Length <= MostMeasures)];
        bool IsMapped(string label) => mapping.Entries.Any(entry => entry.Measure is not null && entry.Header == label);
        int Named(int key) =>
            examples[key].Count(one => Headers.NamesMeasure(one.Keys[key]) || IsMapped(one.Keys[key]));

        // Causes differ in shape, and may be called like a measure, but all are deaths.
        int[] possible = Array.FindAll(few, key => !Vocabulary.Mentions(frame.Keys[key].Name, Meaning.Cause));
        int? found = possible.Where(key => Named(key) > 0).Cast<int?>().MaxBy(key => Named(key!.Value))
            ?? possible.Cast<int?>().FirstOrDefault(key => ShapesDiffer(examples[key!.Value]));
        return found is { } name ? [name, .. few.Where(key => key != name && GoesWith(strips, key, name))] : [];
    }

    public static bool NamesItsMeasures(Frame frame) =>
        frame.Values.Any(column =>
            Headers.KindOf(column.Name) != ColumnKind.Value && column.Labels.Any(Headers.NamesMeasure)
        );

    /// <summary>In any language, survivors fall where probabilities rise; regions and years do not differ so.</summary>
    private static bool ShapesDiffer(Strip[] examples)
    {
        static Candidate Fullest(Strip strip) => Candidate.Of(Series.Of(strip, [])).MaxBy(one => one.Present.Length)!;
        Candidate[] series = [.. examples.Select(Fullest).Where(one => one.Present.Length >= LeastValues)];
        // Deaths rise as probabilities do, but fall again at the oldest ages.
        static bool Rises(Candidate one) =>
            HumanPattern.RisesLikeMortality(one.Ages, one.Values) && one.Present[^2..].Max() >= one.Present.Max() / 2;

        bool rises = series.Any(Rises);
        bool falls = series.Any(candidate => candidate.Present.Last() < candidate.Present.First() / SteepFall);
        bool survivors = series.Any(candidate => Shapes.LookLikeSurvivors(candidate.Present));
        return (rises && falls) || (survivors && series.Any(candidate => !Shapes.Falls(candidate.Values)));
    }

    private static bool GoesWith(IReadOnlyList<Strip> strips, int key, int name)
    {
        int measures = strips.DistinctBy(strip => strip.Keys[name]).Count();
        int values = strips.DistinctBy(strip => strip.Keys[key]).Count();
        bool changesOnlyWithIt = strips.DistinctBy(strip => (strip.Keys[name], strip.Keys[key])).Count() == measures;
        KeyColumn[] columns = strips[0].Frame.Keys;
        bool isItsCode =
            Vocabulary.Without(columns[key].Name, Meaning.Affix)
            == Vocabulary.Without(columns[name].Name, Meaning.Affix);
        return changesOnlyWithIt && (values > 1 || isItsCode || Headers.NamesMeasure(strips[0].Keys[key]));
    }
}
