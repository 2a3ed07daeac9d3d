namespace LifeGrpc.Engine;

/// <summary>Tells which column of the populations is which of the deaths, by their names and by the values they share.</summary>
internal static class ColumnLinks
{
    private const int LeastNumbered = 4;
    private const int ShortestWord = 3;

    /// <summary>Pairs of shared names. The sex is not among them.</summary>
    public static List<(string Deaths, string People)> Between(CountSeries[] deaths, CountSeries[] populations)
    {
        Column[] ofPeople = ColumnsOf(populations);
        IEnumerable<Link> likeliestFirst = ColumnsOf(deaths)
            .SelectMany(column => ofPeople.Select(other => new Link(column, other)))
            .Where(link => link.IsPossible)
            .OrderByDescending(link => link.HasOneName && !link.IsOfPlaces)
            .ThenByDescending(link => link.Shared)
            .ThenByDescending(link => link.HasOneName);
        List<Link> links = [];
        foreach (Link link in likeliestFirst)
        {
            if (!links.Any(made => made.Deaths == link.Deaths || made.People == link.People || made.Replaces(link)))
            {
                links.Add(link);
            }
        }

        return [.. links.Select(link => (link.Deaths.Name, link.People.Name))];
    }

    private static Column[] ColumnsOf(CountSeries[] all) =>
        [
            .. all.SelectMany(series => WithoutRepeats(series.Stratum))
                .Where(trait => trait.SharedName is not null && !trait.Is(Stratum.Sex))
                .GroupBy(trait => trait.SharedName!)
                .Select(traits => new Column(
                    traits.Key,
                    traits.First(),
                    [.. traits.Where(trait => !trait.IsTotal).Select(trait => trait.Code)]
                )),
        ];

    private static IEnumerable<Trait> WithoutRepeats(Stratum stratum) =>
        stratum.Traits.Where(trait =>
            !trait.IsAlias || stratum.Own.All(own => own.SharedName is null || own.Code != trait.Code)
        );

    private sealed record Column(string Name, Trait Sample, HashSet<string> Codes);

    private sealed record Link(Column Deaths, Column People)
    {
        public int Shared { get; } = Deaths.Codes.Count(People.Codes.Contains);

        /// <summary>A column without a header goes by its number, which says nothing of what it holds.</summary>
        public bool HasOneName =>
            Deaths.Name == People.Name && (Deaths.Name is not ['#', ..] || Deaths.Codes.SetEquals(People.Codes));

        public bool IsOfPlaces => Deaths.Sample.IsPlace && People.Sample.IsPlace;

        /// <summary>Places that share no value are linked too, so that one place's deaths never borrow another's people.</summary>
        public bool IsPossible
        {
            get
            {
                bool isAlias = Deaths.Sample.IsAlias || People.Sample.IsAlias;
                return HasOneName || IsOfPlaces ? Shared > 0 || !isAlias : SharesMostWords || AreNumberedAlike;
            }
        }

        // Any two columns may be numbered 1, 2, 3.
        private bool SharesMostWords =>
            !Deaths.Sample.IsCause
            && 2 * Shared >= Math.Min(Deaths.Codes.Count, People.Codes.Count)
            && Deaths.Codes.Any(code => People.Codes.Contains(code) && code.Any(char.IsLetter));

        /// <summary>Such as "Decile (IMD 2019)" and "IMD 2019", both from 1 to 10.</summary>
        private bool AreNumberedAlike =>
            Deaths.Codes.Count >= LeastNumbered
            && Deaths.Codes.SetEquals(People.Codes)
            && WordsOf(Deaths).Intersect(WordsOf(People), StringComparer.OrdinalIgnoreCase).Any();

        private static IEnumerable<string> WordsOf(Column column) =>
            string.Concat(column.Sample.Name.Select(letter => char.IsLetter(letter) ? letter : ' '))
                .Split(' ')
                .Where(word => word.Length >= ShortestWord);

        /// <summary>Whether this already tells apart the places that the other spells in two ways.</summary>
        public bool Replaces(Link other) =>
            IsOfPlaces
            && other is { IsOfPlaces: true, Shared: 0 }
            && Shared > 1
            && Deaths.Codes.Count >= other.Deaths.Codes.Count;
    }
}
