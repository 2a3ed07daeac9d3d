namespace LifeGrpc.Engine;

/// <summary>The deaths and the time at risk between two ages.</summary>
internal readonly record struct AgeSpan(double From, double To, double Deaths, double Exposure)
{
    public double Middle => (From + To) / 2;
}

/// <summary>Lives of which some died between two visits.</summary>
/// <param name="Known">The time that they are known to have lived, with the deaths whose age is known.</param>
/// <param name="Between">The other deaths, each from the last visit that found it alive to the next.</param>
internal sealed record Visited(AgeSpan[] Known, AgeSpan[] Between);

/// <summary>What a law is fitted to: deaths and time at risk, by rising age.</summary>
internal sealed class Experience
{
    public Experience(AgeSpan[] spans)
    {
        Spans = spans;
        double exposure = 0;
        double agesAtRisk = 0;
        foreach (AgeSpan span in spans)
        {
            Deaths += span.Deaths;
            exposure += span.Exposure;
            agesAtRisk += span.Exposure * span.Middle;
        }

        CrudeRate = Deaths / exposure;
        MeanAgeAtRisk = agesAtRisk / exposure;
    }

    public AgeSpan[] Spans { get; }

    /// <summary>Whether each span's deaths fall at its very end, as with lifespans, and not somewhere within it.</summary>
    public bool IsExact { get; init; }

    /// <summary>Whether the deaths were counted, so that they tell how sure a fit is.</summary>
    public bool IsCounted { get; init; }

    /// <summary>Whether each span's rate is its mean hazard exactly, as one from a chance of dying is.</summary>
    public bool HasMeanHazards { get; init; }

    /// <summary>Where it is set, the likelihood is of this, and the spans only estimate where the deaths fell.</summary>
    public Visited? Visited { get; init; }

    public double Deaths { get; }

    public double CrudeRate { get; }

    public double MeanAgeAtRisk { get; }

    public double FromAge => Spans[0].From;

    public double ToAge => Spans[^1].To;

    public static Experience Of(LifeTable table)
    {
        table = table.Unabridged ?? table;
        if (table.Evidence.Steps is { } steps)
        {
            return steps.Seen.Experience();
        }

        ReadOnlyMemory<double> exposures = table.Evidence.Exposures;
        bool isCounted = !exposures.IsEmpty && !table.Columns.Deaths.IsEmpty;
        IEnumerable<AgeSpan> spans = isCounted ? Counted(table, exposures) : OwnDeaths(table);
        return new([.. spans.Where(span => span.Exposure > 0)])
        {
            IsCounted = isCounted,
            HasMeanHazards = !isCounted && table.Evidence.Columns.DeathRates.IsEmpty,
        };
    }

    /// <summary>Groups that start from one age to another; or lifespans, entering at the one and censored at the other.</summary>
    public Experience Between(double? fromAge, double? toAge)
    {
        double from = fromAge ?? double.NegativeInfinity;
        double to = toAge ?? double.PositiveInfinity;
        AgeSpan[] Within(AgeSpan[] spans) =>
            [
                .. spans
                    .Where(span => (span.To > from || from == 0) && span.From < to)
                    .Select(span => Cut(span, from, to)),
            ];
        bool IsCut(AgeSpan visits) => (visits.From < from && from < visits.To) || (visits.From < to && to < visits.To);
        if (Visited?.Between.Any(IsCut) == true)
        {
            const string Message =
                "Some deaths lie between two visits on either side of an age that was chosen. Choose the ages of visits.";
            throw new InputException(Reasons.LawNotFitted, Message);
        }

        Visited? visited = Visited is null ? null : new(Within(Visited.Known), Within(Visited.Between));
        return With(IsExact ? Within(Spans) : [.. Spans.Where(span => span.From >= from && span.From <= to)], visited);
    }

    /// <summary>The younger and the older half of the deaths; null unless both have deaths and time at risk.</summary>
    public (Experience Young, Experience Old)? Halves()
    {
        int cut = 0;
        for (double deaths = 0; cut + 1 < Spans.Length && deaths < Deaths / 2; cut++)
        {
            deaths += Spans[cut].Deaths;
        }

        Experience young = With(Spans[..cut]);
        Experience old = With(Spans[cut..]);
        return young.CrudeRate > 0 && old.CrudeRate > 0 && double.IsFinite(young.CrudeRate) ? (young, old) : null;
    }

    /// <summary>Runs of neighbouring spans, each with at most about this part of the deaths, and of the ages.</summary>
    public IEnumerable<AgeSpan[]> InParts(int parts)
    {
        int first = 0;
        double deaths = 0;
        for (int i = 0; i < Spans.Length; i++)
        {
            deaths += Spans[i].Deaths;
            double width = Spans[i].To - Spans[first].From;
            bool isFull = deaths >= Deaths / parts || width >= (ToAge - FromAge) / parts;
            if ((isFull && width > 0) || i + 1 == Spans.Length)
            {
                yield return Spans[first..(i + 1)];
                first = i + 1;
                deaths = 0;
            }
        }
    }

    private static AgeSpan Cut(AgeSpan span, double from, double to)
    {
        if (span.From >= from && span.To <= to)
        {
            return span;
        }

        double start = Math.Max(span.From, from);
        double end = Math.Min(span.To, to);
        return new(start, end, end == span.To ? span.Deaths : 0, span.Exposure * (end - start) / (span.To - span.From));
    }

    private static IEnumerable<AgeSpan> Counted(LifeTable table, ReadOnlyMemory<double> exposures)
    {
        ReadOnlyMemory<double> deaths = table.Columns.Deaths;
        LifeTableColumns given = table.Evidence.Columns;
        double RateAt(Index row) => deaths.Span[row] / exposures.Span[row];

        bool isOpen = given.IsSurelyOpen || OpenInterval.LooksOpen(given, table.Options, RateAt(^2), RateAt(^1));
        double[] ages = [.. table.Ages, table.Ages[^1] + given.LastWidth];
        return Enumerable
            .Range(0, isOpen ? deaths.Length - 1 : deaths.Length)
            .Where(row => deaths.At(row) is not null)
            .Select(row => new AgeSpan(ages[row], ages[row + 1], deaths.Span[row], exposures.Span[row]));
    }

    /// <summary>A rate is taken as it is given. A chance of dying gives the mean hazard exactly, whenever in the interval they die.</summary>
    private static IEnumerable<AgeSpan> OwnDeaths(LifeTable table)
    {
        LifeTableColumns given = table.Evidence.Columns;
        LifeTableRow[] rows = table.CompleteRows;
        double[] ages = table.Curve.Ages;

        // That all die in the last row is often only a way to end the table.
        for (int i = 0; i + 1 < rows.Length; i++)
        {
            LifeTableRow row = rows[i];
            double ofChance = -Math.Log(1 - (row.DeathProbability ?? 1)) / (ages[i + 1] - ages[i]);
            double rate = given.DeathRates.At(i) is not null && row.DeathRate is { } own ? own : ofChance;
            bool hasRate = row.Deaths > 0 && rate > 0 && double.IsFinite(rate);
            yield return new(ages[i], ages[i + 1], row.Deaths, hasRate ? row.Deaths / rate : row.PersonYears);
        }
    }

    private Experience With(AgeSpan[] spans, Visited? visited = null) =>
        new(spans)
        {
            Visited = visited,
            IsExact = IsExact,
            IsCounted = IsCounted,
            HasMeanHazards = HasMeanHazards,
        };
}
