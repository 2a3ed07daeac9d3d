namespace LifeGrpc.Engine;

/// <summary>When in each year a population was counted.</summary>
public enum PopulationDate
{
    /// <summary>Not stated; taken for mid-year, with a warning.</summary>
    Unspecified,

    /// <summary>On 1 January.</summary>
    Start,

    /// <summary>At mid-year, or as the year's mean.</summary>
    Middle,

    /// <summary>On 31 December.</summary>
    End,
}

/// <summary>How deaths and populations are put together. By default they are only paired.</summary>
public sealed record Combining
{
    // Longer than any record of deaths.
    private const int LongestWindow = 1000;

    /// <summary>What to sum over: year, sex, population, or a key's name.</summary>
    public IReadOnlyList<string> Sum { get; init; } = [];

    /// <summary>With a sum over year, the years in each rolling sum; 0 for one sum of all.</summary>
    public int Window { get; init; }

    /// <summary>The key that splits deaths but not people.</summary>
    public string? Causes { get; init; }

    /// <summary>The causes to remove from each table.</summary>
    public IReadOnlyList<string> Without { get; init; } = [];

    /// <summary>Every name that those may stand for.</summary>
    internal IEnumerable<string> MayRemove => Without.Concat(Without.SelectMany(Engine.Causes.PartsOf));

    /// <summary>When the populations were counted.</summary>
    public PopulationDate PopulationDate { get; init; }

    /// <summary>Whether the counts were made from lives, whose ages and crude rate change from year to year.</summary>
    internal bool AreTallied { get; init; }

    internal bool OnlyPairs => Sum.Count == 0 && Causes is null;

    internal bool Sums(string name) => Sum.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a population beside the deaths of this period is not yet their exposure.</summary>
    internal bool Redates(Period? period) =>
        PopulationDate is PopulationDate.Start or PopulationDate.End
        && period is { } years
        && years.First == years.Last;

    internal void Validate()
    {
        if (Window is < 0 or > LongestWindow || (Window > 0 && !Sums(Stratum.Year)))
        {
            throw new InputException(Reasons.InvalidOptions, "A window is from 1 to 1,000 years, in a sum over years.")
            {
                Field = "read.window",
                Remedies = [new("sum", Stratum.Year)],
            };
        }

        if (Without.Count > 0 && Causes is null)
        {
            throw new InputException(Reasons.InvalidOptions, "To remove a cause, name the column of causes.")
            {
                Field = "read.without",
                Remedies = [new("causes", "HEADER")],
            };
        }
    }
}
