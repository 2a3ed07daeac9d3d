namespace LifeGrpc.Engine;

/// <summary>What was seen of a group of lives: the risk set at each age, and how sure each is.</summary>
/// <param name="Sets">By rising age. Those at risk at a set have been so since the one before.</param>
internal sealed record FollowUp(RiskSet[] Sets)
{
    /// <summary>How many were followed; null where the sets are shares of an unknown number.</summary>
    public double? Lives { get; init; }

    /// <summary>The rows of lives that end as they enter.</summary>
    public IReadOnlyList<int> Unfollowed { get; private init; } = [];

    /// <summary>Null unless some deaths lie between two visits.</summary>
    public Turnbull? Visits { get; private init; }

    private Ledger? Ledger { get; init; }

    /// <summary>Where the sets are of amounts: the same in lives, and in squared amounts.</summary>
    private (RiskSet[] Lives, RiskSet[] Squares)? Amounts { get; init; }

    /// <summary>The spans in which nobody was at risk.</summary>
    public Interval[] Unwatched { get; private init; } = [];

    /// <exception cref="InputException">An age or a weight is negative, or a life ends before its entry.</exception>
    public static FollowUp Of(IReadOnlyList<Lifespan> lives)
    {
        var ties = new TiedAges([lives]);
        double perLife = ties.HasAmounts ? AmountPerLife(lives) : 1;
        var ledger = new Ledger(ties, lives, amount => amount / perLife);
        Ledger ofLives = ties.HasAmounts ? new(ties, lives, _ => 1) : ledger;
        Turnbull? visits = ledger.BetweenVisits.Count > 0 ? new(ledger) : null;
        RiskSet[] found = ledger.AsFound();
        RiskSet[] Squares() => new Ledger(ties, lives, amount => Math.Pow(amount / perLife, 2)).AsFound();
        return new(visits?.Sets ?? found)
        {
            Lives = ofLives.Total,
            Unfollowed = ledger.Unfollowed,
            Visits = visits,
            Ledger = visits is null ? null : ledger,
            Amounts = ties.HasAmounts && visits is null ? (ofLives.AsFound(), Squares()) : null,
            Unwatched = UnwatchedIn(found),
        };
    }

    /// <summary>The amount that tells as much as one life does: Kish's Σa²/Σa.</summary>
    public static double AmountPerLife(IEnumerable<Lifespan> lives)
    {
        double amounts = 0;
        double squares = 0;
        foreach (Lifespan life in lives)
        {
            amounts += life.Weight * life.Amount;
            squares += life.Weight * life.Amount * life.Amount;
        }

        return amounts > 0 ? squares / amounts : 1;
    }

    /// <summary>The same lives if each death between visits came as early, and as late, as it can.</summary>
    public (FollowUp Early, FollowUp Late) AtEitherEnd() =>
        (new(Ledger!.AsEarliest()) { Lives = Lives }, new(Ledger.AsFound()) { Lives = Lives });

    /// <summary>The lives that end in death at a set.</summary>
    public double DeathsAt(int set) => (Amounts?.Lives ?? Sets)[set].Deaths;

    /// <summary>The variance of the share that dies at a set: Greenwood's, and for amounts its robust form.</summary>
    public double VarianceAt(int set)
    {
        (_, double atRisk, double deaths) = Sets[set];
        RiskSet squares = (Amounts?.Squares ?? Sets)[set];
        double q = deaths / atRisk;
        double scatter = squares.Deaths * (1 - q) * (1 - q) + Math.Max(0, squares.AtRisk - squares.Deaths) * q * q;
        return scatter / (atRisk * atRisk) * (Visits?.Inflation ?? 1);
    }

    /// <summary>What a law is fitted to.</summary>
    public Experience Experience()
    {
        AgeSpan[] spans = SpansOf(Sets, slot => Visits is null ? 0 : Sets[slot].Age - Visits.Middle(slot));
        return new(spans)
        {
            IsExact = true,
            IsCounted = Lives is not null,
            Visited = Ledger is null ? null : Visited(Ledger),
        };
    }

    /// <summary>The time for which each life is known to have lived, and apart from that the deaths between visits.</summary>
    private static Visited Visited(Ledger ledger)
    {
        double[] leaving = [.. ledger.Dying];
        foreach (((int after, _), double died) in ledger.BetweenVisits)
        {
            leaving[after] += died;
        }

        RiskSet[] known = [.. ledger.RiskSets(leaving).Zip(ledger.Dying, (set, died) => set with { Deaths = died })];
        IEnumerable<AgeSpan> between = ledger.BetweenVisits.Select(died => new AgeSpan(
            ledger.Ages[died.Key.After],
            ledger.Ages[died.Key.By],
            died.Value,
            0
        ));
        return new(SpansOf(known, _ => 0), [.. between]);
    }

    /// <param name="sets">The risk sets.</param>
    /// <param name="unlived">For a set, how long before its age its deaths fell.</param>
    private static AgeSpan[] SpansOf(RiskSet[] sets, Func<int, double> unlived)
    {
        AgeSpan SpanTo(RiskSet set, int slot)
        {
            double from = slot == 0 ? 0 : sets[slot - 1].Age;
            return new(from, set.Age, set.Deaths, set.AtRisk * (set.Age - from) - set.Deaths * unlived(slot));
        }

        return [.. sets.Select(SpanTo).Where(span => span.Exposure > 0 || span.Deaths > 0)];
    }

    private static Interval[] UnwatchedIn(RiskSet[] sets)
    {
        List<Interval> unwatched = [];
        for (int slot = 1; slot < sets.Length; slot++)
        {
            if (sets[slot].AtRisk > 0)
            {
                continue;
            }

            if (unwatched is [.., var last] && last.Upper == sets[slot - 1].Age)
            {
                unwatched[^1] = new(last.Lower, sets[slot].Age);
                continue;
            }

            unwatched.Add(new(sets[slot - 1].Age, sets[slot].Age));
        }

        return [.. unwatched];
    }
}
