namespace LifeGrpc.Engine;

/// <summary>How the causes of a column stand to each other: which is their total, and which lie within others.</summary>
internal sealed class CauseList
{
    // A list of the leading causes lacks some of these chapters, which no large population is without.
    private static readonly string[] Chapters = ["AB", "C", "E", "FG", "I", "J", "K", "M", "N", "PQ", "R", "STVWXY"];

    private readonly Trait[] _causes;
    private readonly IReadOnlyCollection<string> _accepted;
    private readonly Dictionary<string, Trait> _outer = [];
    private readonly List<Assumption> _assumed = [];
    private readonly List<Assumption> _ofSum = [];

    /// <param name="deaths">All the deaths.</param>
    /// <param name="column">The name of the causes' column.</param>
    /// <param name="traits">That, with the columns that say the same in other words.</param>
    /// <param name="accepted">The reasons that the user accepts.</param>
    public CauseList(
        CountSeries[] deaths,
        string column,
        IReadOnlySet<string> traits,
        IReadOnlyCollection<string> accepted
    )
    {
        _accepted = accepted;
        CountSeries[] byCause = Array.FindAll(deaths, series => series.Stratum[column] is not null);
        Trait[] all =
        [
            .. byCause
                .DistinctBy(series => series.Stratum.CodeOf(column))
                .Select(series => Best(series.Stratum, column, traits)),
        ];
        Total = Array.Find(all, IsAll);
        _causes = Array.FindAll(all, cause => !IsAll(cause));

        NestByCodes();
        NestByNumbers(byCause, column);
        NestByNames(new CauseCells(byCause, column, traits));
        if (Outermost.Length > 1 && !AreAll())
        {
            _ofSum.Add(
                new(
                    Reasons.CausesAssumedComplete,
                    $"Nothing shows that {CountSums.Listed(Outermost)} are all the deaths. Add rows for 'All causes' or for 'Other', unless they are."
                )
            );
        }
    }

    /// <summary>The cause that stands for all deaths, if there is one.</summary>
    public Trait? Total { get; private set; }

    /// <summary>The causes that lie within no other but the total.</summary>
    public Trait[] Outermost => Array.FindAll(_causes, cause => cause != Total && !_outer.ContainsKey(cause.Code));

    /// <summary>What is to be said of a table that rests on the total, or else on the sum of the outermost causes.</summary>
    public IEnumerable<Assumption> Assumed(bool hasTotal) => hasTotal ? _assumed : _assumed.Concat(_ofSum);

    public bool IsTotal(Trait cause) => cause.Code == Total?.Code || IsAll(cause);

    /// <summary>The causes that hold one, from the nearest outward.</summary>
    public IEnumerable<Trait> Holding(Trait cause)
    {
        while (_outer.TryGetValue(cause.Code, out Trait? outer))
        {
            yield return outer;
            cause = outer;
        }
    }

    private static bool IsAll(Trait cause) => cause.IsTotal || cause.Cause.IsAll;

    /// <summary>The cause, with its codes if another column has them.</summary>
    private static Trait Best(Stratum stratum, string column, IReadOnlySet<string> traits)
    {
        Trait cause = stratum[column]!;
        Trait? coded = stratum.Traits.FirstOrDefault(other =>
            other.Cause.IsCoded && (traits.Contains(other.Name) || other.IsAlias)
        );
        return cause.Cause.IsCoded || coded is null ? cause : cause with { Cause = coded.Cause };
    }

    private static string Listed(IEnumerable<(Trait Inner, Trait Outer)> pairs) =>
        string.Join(
            ", ",
            pairs.Take(CountSums.MostListed).Select(pair => $"'{pair.Inner.Value}' in '{pair.Outer.Value}'")
        );

    /// <summary>Deaths may be split by their year of registration, and no year lies within another.</summary>
    private static bool IsYear(Trait value) =>
        value.Value
            is ['1', '9', >= '0' and <= '9', >= '0' and <= '9']
                or ['2', '0', >= '0' and <= '9', >= '0' and <= '9'];

    private (Trait Inner, Trait Outer)[] PairsWhere(Func<CauseName, CauseName, bool> mayNest)
    {
        Trait[] causes = Outermost;
        return
        [
            .. from inner in causes
            from outer in causes
            where inner != outer && !(IsYear(inner) && IsYear(outer)) && mayNest(inner.Cause, outer.Cause)
            select (inner, outer),
        ];
    }

    /// <summary>Two causes that hold each other are the same deaths twice, and one of them stays.</summary>
    private void Nest(IEnumerable<(Trait Inner, Trait Outer)> pairs)
    {
        foreach ((Trait inner, Trait outer) in pairs)
        {
            if (!Holding(outer).Contains(inner))
            {
                _outer.TryAdd(inner.Code, outer);
            }
        }
    }

    private void NestByCodes()
    {
        (Trait, Trait)[] nested = PairsWhere((inner, outer) => inner.IsCoded && outer.IsCoded && outer.Holds(inner));
        if (nested.Length > 0)
        {
            Nest(nested);
            _assumed.Add(
                new(
                    Reasons.SummaryAgeIgnored,
                    $"By their codes, some causes lie within others, and were counted once: {Listed(nested)}."
                )
            );
        }
    }

    private void NestByNumbers(CountSeries[] deaths, string column)
    {
        var search = OverlapSearch.AmongCauses(deaths, column);
        while (search(Outermost) is { Kind: not OverlapKind.PossibleTotal } overlap)
        {
            bool isTotal = overlap.Kind != OverlapKind.Subtotal && overlap.Whole.Cause.Codes is null && Total is null;
            if (!isTotal && overlap.Kind == OverlapKind.WiderTotal)
            {
                return;
            }

            _assumed.Add((isTotal ? overlap : overlap with { Kind = OverlapKind.Subtotal }).Said());
            Total = isTotal ? overlap.Whole : Total;
            Nest(isTotal ? [] : overlap.Held.Select(inner => (inner, overlap.Whole)));
        }
    }

    /// <summary>Words are less sure than codes: beside "Suicide", "Injury" may mean only accidents.</summary>
    private void NestByNames(CauseCells cells)
    {
        bool areDistinct = Acceptance.Includes(_accepted, Reasons.CausesAssumedDistinct.Name);
        (Trait, Trait)[] nested = areDistinct
            ? []
            : cells.NeverExceeding(PairsWhere((inner, outer) => outer.Holds(inner)));
        if (nested.Length > 0)
        {
            Nest(nested);
            var said = new Assumption(
                Reasons.CausesAssumedNested,
                $"By their names, some causes lie within others, and are counted once: {Listed(nested)}."
            );
            _assumed.Add(said with { Gravity = Gravity.Aside });
            _ofSum.Add(
                said with
                {
                    Message =
                        $"{said.Message} If they are counted apart, accept {Reasons.CausesAssumedDistinct.Name} instead.",
                }
            );
        }

        (Trait, Trait)[] doubtful =
        [
            .. PairsWhere(SharePartly),
            .. cells.NeverExceeding(
                PairsWhere((inner, outer) => outer.MayHold(inner) && !inner.IsRest && !inner.Holds(outer))
            ),
        ];
        if (doubtful.Length > 0)
        {
            _ofSum.Add(
                new(
                    Reasons.CausesAssumedDistinct,
                    $"Nothing rules out that some deaths are counted twice: {Listed(doubtful.Distinct())}. Add rows for 'All causes', or ICD-10 codes to the names, unless no causes overlap."
                )
            );
        }
    }

    private static bool SharePartly(CauseName one, CauseName other) =>
        one.IsWhole && other.IsWhole && one.Codes!.Overlaps(other.Codes!) && !one.Holds(other) && !other.Holds(one);

    private bool AreAll()
    {
        CauseName[] names = Array.ConvertAll(_causes, cause => cause.Cause);
        bool IsListed(CauseName excepted) =>
            names.Any(name => name.IsWhole && name.Holds(excepted) && excepted.Holds(name));
        bool hasRemainder = names.Any(name => name.IsRemainder && (name.AllBut is null || IsListed(name.AllBut)));
        return hasRemainder || Chapters.All(letters => names.Any(name => name.Codes?.HasAnyOf(letters) == true));
    }
}
