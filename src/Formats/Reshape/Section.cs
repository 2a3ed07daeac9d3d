namespace LifeGrpc.Formats;

/// <summary>A run of data under one set of titles.</summary>
/// <param name="Number">Counts the sections of a sheet.</param>
/// <param name="Titled">What the titles, the sheet and the file call its tables.</param>
/// <param name="Titles">Its own titles from the nearest, and then those above earlier sections.</param>
internal sealed record Section(int Number, TableId Titled, IReadOnlyList<string> Titles)
{
    private const int MostTitles = 40;
    public const int LongestTitle = 200; // It may become part of a table's name.

    /// <summary>The nearest title of its own, which may be all that tells it from the section before.</summary>
    public string Title { get; private init; } = "";

    /// <summary>Whether the titles are HMD's, which have been read already.</summary>
    public bool IsFixed { get; init; }

    public Section Next(IReadOnlyList<string> titles) =>
        this with
        {
            Number = Number + 1,
            Titled = IsFixed
                ? Titled
                : Retitle(EndsSex(titles) ? Titled with { Sex = Sex.Unspecified } : Titled, titles),
            Titles = [.. titles.Concat(Titles).Take(MostTitles)],
            Title = titles is [var nearest, ..] ? nearest[..Math.Min(nearest.Length, LongestTitle)] : "",
        };

    public static TableId Retitle(TableId id, IReadOnlyList<string> titles)
    {
        TableKind kind = id.Kind;
        if (titles.Any(title => Vocabulary.Mentions(title, Meaning.Period)))
        {
            kind = TableKind.Period;
        }
        else if (titles.Any(title => Vocabulary.Mentions(title, Meaning.Cohort)))
        {
            kind = TableKind.Cohort;
        }

        Sex sex = titles.FirstOf(Labels.SexIn) ?? id.Sex;
        return id with { Sex = sex, Years = titles.FirstOf(Labels.YearsIn) ?? id.Years, Kind = kind };
    }

    /// <summary>A lone word in the place of a sex may be the other sex, misspelt or in an unknown language.</summary>
    private bool EndsSex(IReadOnlyList<string> titles) =>
        Labels.SexOf(Title) is not null
        && titles is [var only]
        && !only.Any(letter => char.IsDigit(letter) || char.IsWhiteSpace(letter))
        && !Vocabulary.Is(only, Meaning.Continued);
}
