namespace LifeGrpc.Formats;

/// <summary>What all the files of one read share, on whichever threads they are read.</summary>
internal sealed class ReadContext(ReadOptions options, CancellationToken cancellation)
{
    private long _inflated;
    private long _entries;

    public ReadOptions Options { get; } = Valid(options);

    public ReadLimits Limits => Options.Limits;

    public CancellationToken Cancellation { get; } = cancellation;

    public ColumnMapping Mapping { get; } =
        options.Recipe is null ? new(options.Columns) : new(Array.Empty<ColumnMapping.Entry>());

    /// <summary>The encoding that the user named.</summary>
    public System.Text.Encoding? Encoding { get; } = options.Encoding is { } name ? TextDecoder.Named(name) : null;

    public long InflatedBytes => Interlocked.Read(ref _inflated);

    /// <summary>What the reads of one process may hold together; null for no limit.</summary>
    public MemoryBudget? Memory { get; init; }

    /// <summary>For work that holds on to what it reads: stops it if it is cancelled, or if there is no room for more.</summary>
    public void RequireMemory(long bytes = 0)
    {
        Cancellation.ThrowIfCancellationRequested();
        Memory?.Require(bytes);
    }

    /// <summary>Called on a reading thread that has to wait for its input.</summary>
    public Action OnStall { get; init; } = () => { };

    /// <summary>Told of each further number of bytes read from a file on disk, as it lies there.</summary>
    public Action<long> OnRead { get; init; } = _ => { };

    /// <summary>Set by whichever thread finds some.</summary>
    public bool HasLifespans { get; set; }

    /// <summary>Once all input is read, a warning for each option that none of it had a use for.</summary>
    public Notice[] UnusedOptions()
    {
        (bool IsGiven, string What)[] ofLives =
        [
            (Options.Dead.Count > 0, "The values that mean death were"),
            (Options.EndDate is not null, "The end date was"),
            (Options.Tally, "The tally was"),
        ];
        return
        [
            .. ofLives
                .Where(option => option.IsGiven && !HasLifespans)
                .Select(option => new Notice(
                    Reasons.OptionUnused,
                    $"{option.What} not used, since no lifespans were found.",
                    new Place("")
                )),
        ];
    }

    public void CountInflated(long bytes)
    {
        Cancellation.ThrowIfCancellationRequested();
        Interlocked.Add(ref _inflated, bytes);
        RequireRoomFor(0);
    }

    /// <summary>Refuses at once what an archive says it will inflate to.</summary>
    public void RequireRoomFor(double bytes)
    {
        if (InflatedBytes + bytes > Limits.MaxInflatedBytes)
        {
            const string Message = "The inflated input";
            throw new LimitExceededException(nameof(Limits.MaxInflatedBytes), Limits.MaxInflatedBytes, Message);
        }
    }

    public void CountEntries(long entries)
    {
        if (Interlocked.Add(ref _entries, entries) > Limits.MaxEntries)
        {
            throw new LimitExceededException(nameof(Limits.MaxEntries), Limits.MaxEntries, "The number of files");
        }
    }

    /// <summary>Keys may be named beside a recipe, as the packages name a data frame's groups. They become part of it.</summary>
    private static ReadOptions WithRecipe(ReadOptions options, IReadOnlyList<RecipeBlock> recipe)
    {
        if (options.Columns.Keys.Any(role => role != "key"))
        {
            throw RecipeRoles.Invalid(
                "Beside a recipe, only keys can be named. Put the other roles into it, or leave it out."
            );
        }

        if (options.Wanted is Wanted.Census or Wanted.Matrices)
        {
            throw RecipeRoles.Invalid(
                "A recipe is for tables, counts and lifespans, and cannot describe a census or a matrix."
            );
        }

        RecipeRoles.Validate(recipe);
        string[] keys = options.Columns.GetValueOrDefault("key")?.Split('+') ?? [];
        return options with
        {
            Recipe = [.. recipe.Select(block => block.WithKeys(keys))],
            Columns = new Dictionary<string, string>(),
        };
    }

    private static ReadOptions Valid(ReadOptions options)
    {
        if ((options.Combining is not null || options.Tally) && !options.BuildsTables)
        {
            throw InputException.Of(
                Reasons.InvalidOptions,
                $"Counts are combined only into tables, and the purpose {options.Purpose} builds none."
            );
        }

        options.Combining?.Validate();
        Acceptance.Validate(options.Build.Accept);
        return options.Recipe is { } recipe ? WithRecipe(options, recipe) : options;
    }
}
