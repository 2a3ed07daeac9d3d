namespace LifeGrpc.Formats;

/// <summary>Reads what one series' header says, with no regard to its neighbours.</summary>
internal static class HeaderRoles
{
    // A few counts may equal their ages by chance; a column of ages does so in nearly every row.
    private const int LeastRowsLikeAge = 5;
    private const double LeastShareLikeAge = 0.9;

    public static void Read(Candidate candidate)
    {
        Series series = candidate.Series;
        string[] texts = [.. series.RowLabels, .. series.Column.Labels];
        string whole = string.Join(' ', [.. series.RowLabels, series.Column.Joined]);
        candidate.Hint = HintOf(series, texts);
        candidate.Symbol = texts.Select(Headers.SymbolOf).FirstOrDefault(symbol => symbol is not null);
        candidate.Stem = string.Concat(texts.Where(Labels.SaysMore).Select(StemOf));
        candidate.StateScale(
            series.Column.Style.IsPercent ? 1 : Headers.ScaleOf(whole) ?? ScaleIn(series.Column.Headings)
        );
        candidate.IsInThousands = Headers.IsInThousands(whole) && Headers.ScaleInTitle(whole) is null;
        bool isPerHead = candidate.Scale is not null && !candidate.IsInThousands;
        if (candidate.Hint == Measure.Deaths && isPerHead)
        {
            candidate.Hint = Shapes.AreSharesOfWhole([.. candidate.Present]) ? Measure.Other : Measure.DeathRate;
        }

        if (RepeatsAges(candidate))
        {
            candidate.SetAside("it is another form of the age");
        }
        else if (candidate.Hint == Measure.Other)
        {
            candidate.SetAside("its header names something else");
        }
        else if (candidate.Hint is { } hint && hint.IsColumn())
        {
            Name(candidate, hint);
        }
    }

    public static void Name(Candidate candidate, Measure role) =>
        candidate.Take(role, Grounds.Words, "its header says so");

    public static double? ScaleIn(IEnumerable<string> titles) =>
        titles.Select(Headers.ScaleInTitle).FirstOrDefault(scale => scale is not null);

    private static string StemOf(string text) => Labels.Rest(text) + Headers.SymbolOf(text);

    private static Measure? HintOf(Series series, string[] texts)
    {
        Column column = series.Column;
        Measure? hint = texts.Select(Headers.MeasureOf).FirstOrDefault(named => named is not (null or Measure.People));

        // A name broken over rows says more whole: "Number" over "surviving", or "Death" over "rate".
        bool isBroken = series.RowLabels.Length == 0 && column.Labels.Length > 1;
        if (isBroken && hint != Measure.Other && column.Labels.All(text => Headers.SymbolOf(text) is null))
        {
            hint = Headers.PhraseOf(column.Joined) ?? hint;
        }

        // A measure named once above a column for each sex or year holds for them all.
        if (hint is null && !column.Labels.Any(Labels.SaysMore))
        {
            hint = FirstNamed(column.Headings, Headers.MeasureOf);
        }

        return hint ?? FirstNamed(texts, Headers.PhraseOf);
    }

    private static Measure? FirstNamed(string[] texts, Func<string, Measure?> read) =>
        texts.Where(Labels.SaysMore).Select(read).FirstOrDefault(measure => measure is not null);

    /// <summary>"Age at death" names deaths, but counts up with the ages.</summary>
    private static bool RepeatsAges(Candidate candidate)
    {
        int near = candidate.Ages.Zip(candidate.Values).Count(row => Math.Abs(row.Second - row.First) <= 1);
        bool followsAges = near >= LeastRowsLikeAge && near >= LeastShareLikeAge * candidate.Present.Count();
        return followsAges && Vocabulary.Mentions(candidate.Series.Column.Joined, Meaning.Age);
    }
}
