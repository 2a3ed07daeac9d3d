namespace LifeGrpc.Formats;

/// <summary>What is said of one person who is to be valued. Null is for what is not said.</summary>
internal sealed record Annuitant
{
    public double? Age { get; init; }

    public DateOnly? Birth { get; init; }

    public Sex Sex { get; init; }

    public double? Rating { get; init; }

    public double? Duration { get; init; }

    public Annuitant? Partner { get; init; }

    public double? PartnerShare { get; init; }

    public double? DeferredTo { get; init; }

    public double? Until { get; init; }

    /// <summary>The person's value of a key, such as smoker.</summary>
    public Func<string, string?> KeyOf { get; init; } = _ => null;
}

/// <summary>One row of people: its cells, and either the person or why there is none.</summary>
internal readonly record struct PersonRow(Row? Row, Annuitant? Person, InputException? Fault);

/// <summary>Some people, in the order of their file.</summary>
internal sealed class ObservedPeople(Place place, PersonRow[] rows) : Reading
{
    public Place Place { get; } = place;

    public PersonRow[] Rows { get; } = rows;

    /// <summary>Empty for people who came as numbers.</summary>
    public string[] Headers { get; init; } = [];

    /// <summary>Whether they are the first of their sheet.</summary>
    public bool AreFirst { get; init; }
}
