namespace LifeGrpc.Formats;

/// <summary>Tells a column that says a row's age again, as its group, middle, end or code, from one that says more.</summary>
internal sealed class RestatedAges(HeaderBand band, IReadOnlyList<Row> sample)
{
    private const int LeastSpan = 3 * AgeLabel.WidestUsualGroup; // Over fewer years a count may stay near the age by chance.

    private readonly Dictionary<string, double> _starts = [];

    /// <summary>Whether a column gathers the ages of another into fewer groups.</summary>
    public bool IsCoarser(int column, int finer)
    {
        if (AreNamedAlike(column, finer) || Pairs(finer, column) is not { } pairs)
        {
            return false;
        }

        // One shared value may be only the first group, written as "1" for "under 1".
        return pairs.Length - pairs.DistinctBy(pair => pair.Other).Count() > 1;
    }

    /// <summary>Whether two columns of ages name the same groups row by row, and not those of two blocks.</summary>
    public bool AreSameGroups(int left, int right)
    {
        bool haveSameWords = Vocabulary.WordsOf(band.Name(left)).SequenceEqual(Vocabulary.WordsOf(band.Name(right)));
        if (haveSameWords || AreNamedAlike(left, right) || Pairs(left, right) is not [_, _, ..] pairs)
        {
            return false;
        }

        double[] ages = [.. pairs.Select(pair => pair.Age)];
        double[] others = [.. pairs.Select(pair => pair.Other)];
        return LieWithin(others, ages) || LieWithin(ages, others) || IsCode(ages, others) || IsCode(others, ages);
    }

    /// <summary>Whether numbers that no header explains only keep pace with the age.</summary>
    public bool Follows(int column, int age)
    {
        bool IsFar(Row row) => Math.Abs(StartIn(row, column) - StartIn(row, age)) > AgeLabel.WidestUsualGroup;
        return !double.IsNaN(StartIn(sample[0], column))
            && !sample.Any(IsFar)
            && Pairs(age, column) is [var first, .., var last]
            && last.Age - first.Age >= LeastSpan;
    }

    private static bool LieWithin(double[] inner, double[] starts) =>
        inner.Zip(starts).All(pair => pair.First >= pair.Second)
        && inner.Zip(starts.Skip(1)).All(pair => pair.First <= pair.Second);

    private static bool IsCode(double[] codes, double[] ages) =>
        codes[0] <= 1
        && codes.Index().All(code => code.Item == codes[0] + code.Index)
        && ages[^1] - ages[0] > ages.Length;

    /// <summary>Blocks side by side repeat their header, perhaps with another sex or year.</summary>
    private bool AreNamedAlike(int one, int other) => Labels.Rest(band.Name(one)) == Labels.Rest(band.Name(other));

    /// <summary>Each age with the other column's value, in order; null unless that is one value, which never falls.</summary>
    private (double Age, double Other)[]? Pairs(int age, int other)
    {
        // Blocks of different lengths leave an age with nothing beside it.
        bool IsAlone(Row row, int filled, int empty) => row[empty].IsEmpty && !double.IsNaN(StartIn(row, filled));
        if (sample.Any(row => IsAlone(row, age, other) || IsAlone(row, other, age)))
        {
            return null;
        }

        IEnumerable<(double Age, double Other)> all = sample.Select(row => (StartIn(row, age), StartIn(row, other)));
        (double Age, double Other)[] pairs =
        [
            .. all.Where(pair => !double.IsNaN(pair.Age + pair.Other)).Distinct().Order(),
        ];
        bool rises = pairs
            .Zip(pairs.Skip(1))
            .All(step => step.First.Age < step.Second.Age && step.First.Other <= step.Second.Other);
        return rises ? pairs : null;
    }

    private double StartIn(Row row, int column)
    {
        string text = row[column].Text;
        if (!_starts.TryGetValue(text, out double start))
        {
            start = AgeLabel.ParseLoosely(text, null)?.Start ?? double.NaN;
            _starts.Add(text, start);
        }

        return start;
    }
}
