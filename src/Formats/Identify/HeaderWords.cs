namespace LifeGrpc.Formats;

/// <summary>What one series' header says, with no regard to its neighbours.</summary>
/// <param name="Names">The measure that it names.</param>
/// <param name="Symbol">The letter of a symbol such as lx, in its own case.</param>
/// <param name="Stem">Its labels without any sex or year. Series that share it are the same measure.</param>
/// <param name="Scale">What it says that a rate is per.</param>
/// <param name="IsInThousands">Whether it says that it counts in thousands.</param>
/// <param name="Qualifier">What it says of a count besides its measure, as the "urban" of "deaths_urban".</param>
internal sealed record HeaderWords(
    Measure? Names,
    char? Symbol,
    string Stem,
    double? Scale,
    bool IsInThousands,
    string Qualifier
)
{
    public static HeaderWords Of(Series series, double[] values)
    {
        string[] texts = [.. series.RowLabels, .. series.Column.Labels];
        string whole = string.Join(' ', [.. series.RowLabels, series.Column.Joined]);
        Measure? measure = MeasureOf(series, texts);
        double? scale = series.Column.Style.IsPercent ? 1 : Headers.ScaleOf(whole) ?? ScaleIn(series.Column.Headings);
        bool isInThousands = Headers.CountsInThousands(whole);
        if (measure == Measure.Deaths && scale is not null && !isInThousands)
        {
            measure = Shapes.AreSharesOfWhole(values) ? Measure.Other : Measure.DeathRate;
        }

        char? symbol = texts.FirstOf(Headers.SymbolOf);
        string stem = string.Concat(
            texts.Where(Labels.SaysMore).Select(text => Labels.Rest(text) + Headers.SymbolOf(text))
        );
        return new(measure, symbol, stem, scale, isInThousands, string.Concat(texts.Select(QualifierOf)));
    }

    public static double? ScaleIn(IEnumerable<string> titles) => titles.FirstOf(Headers.ScaleInTitle);

    /// <summary>Whether a header says no more than its measure, as "deaths" does and "deaths_flu" does not.</summary>
    public static bool IsPlain(string header) => !QualifierOf(header).Any(char.IsLetter);

    /// <summary>The one measure that the nearest telling title names; Other if it names several.</summary>
    public static Measure? InTitles(IEnumerable<string> titles) => titles.FirstOf(InTitle);

    private static Measure? InTitle(string title)
    {
        // Symbols outrank words, since publishers call both qx and mx a mortality rate.
        IEnumerable<string> symbols = title
            .Split(' ', ',', ';', '/', '-', ':')
            .Where(word => word.Length > 1 && Headers.SymbolOf(word) is not null);
        // In "Deaths by age and sex, Maori population", the people only say whose deaths they are.
        bool isOfDeaths =
            Vocabulary.WordsOf(title) is [var first, var second, ..]
            && Vocabulary.Is(first, Measure.Deaths)
            && Vocabulary.Is(second, Meaning.By)
            && Headers.PhraseOf(title) is Measure.Deaths or Measure.People
            && Headers.ScaleInTitle(title) is null;
        bool namesBothCounts =
            Vocabulary.Mentions(title, Measure.Deaths)
            && Vocabulary.Mentions(title, Measure.People)
            && Vocabulary.Mentions(title, Meaning.And);
        Measure? ofOtherEvents = Vocabulary.Mentions(title, Meaning.OtherEvents) ? Measure.Other : null;
        return symbols.Select(Headers.MeasureOf).Distinct().ToArray() switch
        {
            [] when isOfDeaths => Measure.Deaths,
            [] when !namesBothCounts => Headers.PhraseOf(title) ?? ofOtherEvents,
            [var only] => only,
            _ => Measure.Other,
        };
    }

    private static Measure? MeasureOf(Series series, string[] texts)
    {
        Column column = series.Column;
        Measure? named = texts.Select(Headers.MeasureOf).FirstOrDefault(one => one is not (null or Measure.People));

        // A name broken over rows says more whole: "Number" over "surviving", or "Death" over "rate".
        bool isBroken = series.RowLabels.Length == 0 && column.Labels.Length > 1;
        if (isBroken && named != Measure.Other && column.Labels.All(text => Headers.SymbolOf(text) is null))
        {
            named = Headers.PhraseOf(column.Joined) ?? named;
        }

        // A measure named once above a column for each sex or year holds for them all.
        if (!column.Labels.Any(Labels.SaysMore))
        {
            named ??= FirstNamed(column.Headings, Headers.MeasureOf);
        }

        return named ?? FirstNamed(texts, Headers.PhraseOf);
    }

    private static Measure? FirstNamed(string[] texts, Func<string, Measure?> read) =>
        texts.Where(Labels.SaysMore).FirstOf(read);

    private static string QualifierOf(string header)
    {
        Measure[] counts = [Measure.Deaths, Measure.TableDeaths, Measure.Exposure, Measure.People];
        string name = Labels.Rest(Headers.WithoutSymbol(header));
        bool isOfAllCauses = Vocabulary.Mentions(header, Meaning.AllCauses);
        Meaning[] idle = isOfAllCauses ? [Meaning.Neutral, Meaning.Cause] : [Meaning.Neutral];
        return Vocabulary.Without(Vocabulary.Without(name, counts), idle) + string.Concat(name.Where(char.IsDigit));
    }
}
