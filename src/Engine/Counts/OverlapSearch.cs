namespace LifeGrpc.Engine;

/// <summary>Looks among the parts of a sum for a total or subtotal that is not called just "total".</summary>
internal static class OverlapSearch
{
    // Each count may have been rounded to a whole number.
    private const double Rounding = 0.5;

    // Small counts are all within rounding of each other, so the differences must also be a small share of the whole.
    private const double MostDisagreement = 0.005;

    // With fewer deaths and no exposure to compare, one cause may equal two others by chance.
    private const double FewestDeaths = 30;

    // The share of a part that the others must reach for it to look like their total. One place often outweighs
    // its neighbours several times, and a remainder of causes often outweighs the few that are named.
    private const double CloseInPeople = 0.5;
    private const double CloseInDeaths = 0.75;

    // These keep the search for a subtotal near linear in the number of parts.
    private const int MostForEverySubset = 10;
    private const int MostCandidates = 64;

    /// <summary>Among populations, each with its own exposure. Null if none holds others.</summary>
    public static Overlap? AmongPeople(IEnumerable<Trait> names, LifeTableColumns[] counts, ReadOnlyMemory<double> ages)
    {
        double[] Grouped(LifeTableColumns part, ReadOnlyMemory<double> values)
        {
            double[] sums = new double[ages.Length];
            if (!values.IsEmpty)
            {
                Counts.AddInto(sums, ages.Span, part.Ages.Span, values.Span);
            }

            return Array.ConvertAll(sums, Known);
        }

        Part PartOf(Trait name, LifeTableColumns part) =>
            new(name, Grouped(part, part.Deaths), Grouped(part, part.Exposures));

        return Find(names.Zip(counts, PartOf));
    }

    /// <summary>Among causes, pooled over all places and years, since a small area has too few deaths to tell.</summary>
    public static Func<Trait[], Overlap?> AmongCauses(IEnumerable<CountSeries> deaths, string column)
    {
        Dictionary<string, Dictionary<double, double>> byCause = deaths
            .GroupBy(series => series.Stratum.CodeOf(column))
            .ToDictionary(cause => cause.Key, Pooled);
        double[] ages = [.. byCause.Values.SelectMany(byAge => byAge.Keys).Distinct()];
        Part PartOf(Trait cause) => new(cause, [.. ages.Select(age => byCause[cause.Code].GetValueOrDefault(age))], []);

        return causes => Find(causes.Select(PartOf));
    }

    private static double Known(double count) => double.IsNaN(count) ? 0 : count;

    private static Dictionary<double, double> Pooled(IEnumerable<CountSeries> cause)
    {
        Dictionary<double, double> byAge = [];
        foreach (
            LifeTableColumns counts in cause
                .SelectMany(series => series.Periods.Select(series.Readable))
                .OfType<LifeTableColumns>()
        )
        {
            for (int row = 0; row < counts.Deaths.Length; row++)
            {
                double age = counts.Ages.Span[row];
                byAge[age] = byAge.GetValueOrDefault(age) + Known(counts.Deaths.Span[row]);
            }
        }

        return byAge;
    }

    private static Overlap? Find(IEnumerable<Part> all)
    {
        Part[] parts = [.. all.Where(part => part.Size > 0)];
        if (parts.Length < 2)
        {
            return null;
        }

        Part largest = parts.MaxBy(part => part.Size)!;
        Part[] others = Array.FindAll(parts, part => part != largest);
        if (IsSumOf(largest, others))
        {
            return Found(OverlapKind.Total, largest, others);
        }

        bool covers = Covers(largest, others);
        if (covers && IsNamedTotal(largest, others))
        {
            return Found(OverlapKind.WiderTotal, largest, others);
        }

        return Subtotal(parts)
            ?? (covers && IsClose(largest, others) ? Found(OverlapKind.PossibleTotal, largest, others) : null);
    }

    private static Overlap Found(OverlapKind kind, Part whole, Part[] held) =>
        new(kind, whole.Name, Array.ConvertAll(held, part => part.Name));

    /// <summary>"All causes except cancer" is no total of a list that has "cancer".</summary>
    private static bool IsNamedTotal(Part whole, Part[] others)
    {
        bool Names(Part other) => whole.Name.Value.EndsWith($" {other.Name.Value}", StringComparison.OrdinalIgnoreCase);
        return whole.Name.StartsAsTotal && !Array.Exists(others, Names);
    }

    private static bool IsClose(Part whole, Part[] others)
    {
        double share = others.Sum(part => part.Size) / whole.Size;
        return others.Length > 1 && whole.IsTelling && share >= (whole.HasPeople ? CloseInPeople : CloseInDeaths);
    }

    private static double[] Excess(Part whole, Part[] parts, Func<Part, double[]> column) =>
        [.. column(whole).Select((count, row) => count - parts.Sum(part => column(part)[row]))];

    private static bool Covers(Part whole, Part[] others)
    {
        bool IsNeverLess(Func<Part, double[]> column) =>
            Excess(whole, others, column).All(excess => excess >= -Rounding);
        return IsNeverLess(part => part.Deaths) && IsNeverLess(part => part.People);
    }

    /// <summary>It takes two parts to make a sum: two equal values are two halves.</summary>
    private static bool IsSumOf(Part whole, Part[] parts)
    {
        bool Agrees(Func<Part, double[]> column)
        {
            double[] gaps = Array.ConvertAll(Excess(whole, parts, column), excess => Math.Abs(excess));
            bool isRounding = gaps.All(gap => gap <= Rounding * (parts.Length + 1));
            return isRounding && gaps.Sum() <= MostDisagreement * column(whole).Sum();
        }

        bool mayHold = Array.TrueForAll(parts, part =>
            whole.Name.Cause.MayHold(part.Name.Cause)
            || (part.Name.Cause.IsRest && whole.Name.Cause == CauseName.Unknown)
        );
        return parts.Length > 1
            && mayHold
            && whole.IsTelling
            && Agrees(part => part.People)
            && Agrees(part => part.Deaths);
    }

    private static Overlap? Subtotal(Part[] parts)
    {
        foreach (Part whole in parts.OrderByDescending(part => part.Size).Take(MostCandidates))
        {
            Part[] smaller = Array.FindAll(parts, part => part.Size < whole.Size);
            IEnumerable<Part[]> sets =
                smaller.Length <= MostForEverySubset ? Subsets(smaller, whole.Size) : Runs(smaller, whole.Size);
            if (sets.FirstOrDefault(set => IsSumOf(whole, set)) is { } held)
            {
                return Found(OverlapKind.Subtotal, whole, held);
            }
        }

        return null;
    }

    private static bool IsAbout(double sum, double size) => Math.Abs(sum - size) <= MostDisagreement * size;

    /// <summary>Every set of the parts that has about this size.</summary>
    private static IEnumerable<Part[]> Subsets(Part[] parts, double size)
    {
        double[] sums = new double[1 << parts.Length];
        for (int set = 1; set < sums.Length; set++)
        {
            int first = int.TrailingZeroCount(set);
            sums[set] = sums[set ^ (1 << first)] + parts[first].Size;
            if (IsAbout(sums[set], size))
            {
                int members = set;
                yield return parts.Where((_, index) => (members & (1 << index)) != 0).ToArray();
            }
        }
    }

    /// <summary>The runs of neighbours that have about this size, as a region's districts are listed together.</summary>
    private static IEnumerable<Part[]> Runs(Part[] parts, double size)
    {
        double sum = 0;
        for (int first = 0, end = 0; first < parts.Length; first++)
        {
            // Takes each next part that brings the sum nearer to the size.
            while (end < parts.Length && sum + parts[end].Size / 2 < size)
            {
                sum += parts[end].Size;
                end++;
            }

            if (IsAbout(sum, size))
            {
                yield return parts[first..end];
            }

            sum -= parts[first].Size;
        }
    }

    private sealed class Part(Trait name, double[] deaths, double[] people)
    {
        public Trait Name { get; } = name;

        public double[] Deaths { get; } = deaths;

        public double[] People { get; } = people;

        public double Size { get; } = deaths.Sum() + people.Sum();

        public bool HasPeople => People.Length > 0;

        public bool IsTelling => HasPeople || Size >= FewestDeaths;
    }
}
