namespace LifeGrpc.Engine;

/// <summary>A formula for the hazard at age x. To add one, derive from this and list it in <see cref="All"/>.</summary>
public abstract class MortalityLaw
{
    // By this age the deaths of childhood and the accidents of youth are past.
    private const double AdultAge = 30;

    private protected MortalityLaw() { }

    /// <summary>a·exp(bx).</summary>
    public static MortalityLaw Gompertz { get; } = new GompertzLaw();

    /// <summary>c + a·exp(bx).</summary>
    public static MortalityLaw Makeham { get; } = new MakehamLaw();

    /// <summary>a·exp(bx) / (1 + a·exp(bx)).</summary>
    public static MortalityLaw Kannisto { get; } = new KannistoLaw();

    /// <summary>(shape/scale)·(x/scale)^(shape − 1).</summary>
    public static MortalityLaw Weibull { get; } = new WeibullLaw();

    /// <summary>a1·exp(−b1·x) + c + a·exp(bx).</summary>
    public static MortalityLaw Siler { get; } = new SilerLaw();

    /// <summary>Every law.</summary>
    public static IReadOnlyList<MortalityLaw> All { get; } = [Gompertz, Makeham, Kannisto, Weibull, Siler];

    /// <summary>Its name in lower case, such as <c>gompertz</c>.</summary>
    public abstract string Name { get; }

    internal abstract Parameter[] Parameters { get; }

    /// <summary>Whether it describes ageing alone, and so no human childhood.</summary>
    private protected virtual bool IsOfAdults => false;

    /// <summary>Fits the law by maximum likelihood: to a table's lifespans or counts, or else weighed by its own deaths.</summary>
    /// <param name="table">Of any species. An open last group is not used.</param>
    /// <param name="fromAge">The youngest age used. By default the first, but 30 for humans and a law of ageing alone.</param>
    /// <param name="toAge">The start of the oldest group used, or where lifespans are censored; by default the last.</param>
    /// <param name="level">The level of the confidence limits.</param>
    /// <exception cref="InputException">Those ages have too few groups or no deaths, or there is no single best fit.</exception>
    public LawFit Fit(LifeTable table, double? fromAge = null, double? toAge = null, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(table);

        // A table that is only taken for human may be of animals, aged in days, for which 125 is no limit.
        bool isLimited = table.Options.MaxAge is not null || table.Options.Species == Species.Human;
        double maxAge = isLimited ? Humans.MaxAge(table.Ages, table.Options) : double.PositiveInfinity;
        Experience data = Experience.Of(table).Between(fromAge, toAge);
        bool skipsYouth =
            fromAge is null
            && IsOfAdults
            && table.IsHuman
            && data.Spans is [{ From: < AdultAge }, .., { From: > AdultAge }];
        if (!skipsYouth)
        {
            return new(this, data, level, maxAge, table.IsHuman, []);
        }

        Assumption note = new(
            Reasons.AdultAgesFitted,
            $"The {Name} law is of adults, and was fitted from age {AdultAge}.",
            remedy: Remedy.Of("from_age", $"{data.FromAge}")
        );
        return new(this, data.Between(AdultAge, toAge), level, maxAge, isHuman: true, [note]);
    }

    internal abstract Jet Hazard(ReadOnlySpan<Jet> parameters, double age);

    /// <summary>The mean hazard from one age to a greater one.</summary>
    internal abstract Jet MeanHazard(ReadOnlySpan<Jet> parameters, double from, double to);

    /// <summary>Values from which to seek the maximum: several where there may be more than one.</summary>
    internal abstract IEnumerable<double[]> Starts(Experience data);
}
