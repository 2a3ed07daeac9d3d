namespace LifeGrpc.Engine;

/// <summary>Some ICD-10 codes, as ranges of numbers that rise with the codes.</summary>
internal sealed class CauseCodes(IEnumerable<(int First, int Last)> ranges)
{
    // Each letter has a hundred codes, of ten subdivisions each.
    private const int InLetter = 1000;

    private readonly (int First, int Last)[] _ranges = [.. ranges.Order()];

    /// <summary>The number of a code such as I21.4, whose digits are then 214.</summary>
    public static int NumberOf(char letter, int digits) => (letter - 'A') * InLetter + digits;

    public bool Contains(CauseCodes other) => other._ranges.All(Contains);

    public bool Overlaps(CauseCodes other) =>
        _ranges.Any(own => other._ranges.Any(theirs => own.First <= theirs.Last && theirs.First <= own.Last));

    /// <summary>Whether any of the codes starts with one of some letters.</summary>
    public bool HasAnyOf(string letters) =>
        Overlaps(new(letters.Select(letter => (NumberOf(letter, 0), NumberOf(letter, InLetter - 1)))));

    private bool Contains((int First, int Last) range)
    {
        int next = range.First;
        foreach ((int first, int last) in _ranges)
        {
            next = first <= next ? Math.Max(next, last + 1) : next;
        }

        return next > range.Last;
    }
}

/// <summary>What the name of a cause of death tells of which deaths it holds.</summary>
internal sealed record CauseName
{
    public static CauseName Unknown { get; } = new();

    /// <summary>The codes that it lies within; null if the name does not tell.</summary>
    public CauseCodes? Codes { get; init; }

    /// <summary>Whether the codes are written in the name, and not only the usual ones for its words.</summary>
    public bool IsCoded { get; init; }

    /// <summary>Whether it has all the deaths of its codes, as "cancer" has and "ovarian cancer" has not.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Whether it is what other causes leave: of its codes, or with none, of all deaths.</summary>
    public bool IsRest { get; init; }

    /// <summary>Whether it stands for all deaths.</summary>
    public bool IsAll { get; init; }

    /// <summary>For a name such as "non-COVID", the cause that it is everything but.</summary>
    public CauseName? AllBut { get; init; }

    public bool IsRemainder => IsRest && Codes is null;

    /// <summary>False only if the names rule out that this cause holds another.</summary>
    public bool MayHold(CauseName other) =>
        !IsRest && !other.IsRemainder && (Codes is null || other.Codes is null || Codes.Overlaps(other.Codes));

    /// <summary>Whether the names say that this cause holds another.</summary>
    public bool Holds(CauseName other) => IsWhole && other.Codes is { } inner && Codes!.Contains(inner);
}
