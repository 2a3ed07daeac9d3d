namespace LifeGrpc.Formats;

/// <summary>Lays out the lists of matrices that StMoMo and demography keep mortality in as one long table.</summary>
internal static class RCounts
{
    /// <summary>Null if the object is no such list, or its matrices do not fit its ages and years.</summary>
    public static IEnumerable<Row>? Rows(RObject list)
    {
        string?[] classes = list.Attribute("class")?.Texts ?? [];
        if (classes.Contains("StMoMoData"))
        {
            return Long(list, "ages", "years", Measure.Deaths, [OfStMoMo(list)]);
        }

        bool isMortality = classes.Contains("demogdata") && TextOf(list, "type") == "mortality";
        return isMortality ? Long(list, "age", "year", Measure.DeathRate, OfDemography(list)) : null;
    }

    private static RObject? Part(RObject? list, string name)
    {
        int at = Array.IndexOf(list?.Attribute("names")?.Texts ?? [], name);
        return list?.Items.ElementAtOrDefault(at);
    }

    private static string TextOf(RObject list, string name) => Part(list, name)?.Texts?.FirstOrDefault() ?? "";

    private static double[] NumbersOf(RObject? list, string name) => Part(list, name)?.Numbers ?? [];

    private static Matrices OfStMoMo(RObject list)
    {
        double[] deaths = NumbersOf(list, "Dxt");
        double[] exposures = NumbersOf(list, "Ext");
        if (TextOf(list, "type") == "initial")
        {
            // Those alive at the start of the year; the dying live half of it.
            exposures = [.. exposures.Zip(deaths, (alive, died) => alive - died / 2)];
        }

        return new(TextOf(list, "series"), deaths, exposures);
    }

    private static Matrices[] OfDemography(RObject list)
    {
        RObject? rates = Part(list, "rate");
        RObject? people = Part(list, "pop");
        string?[] series = rates?.Attribute("names")?.Texts ?? [];
        Matrices Named(string name) => new(name, NumbersOf(rates, name), NumbersOf(people, name));
        return [.. series.OfType<string>().Select(Named)];
    }

    private static IEnumerable<Row>? Long(RObject list, string age, string year, Measure measure, Matrices[] all)
    {
        double[] ages = NumbersOf(list, age);
        double[] years = NumbersOf(list, year);
        long cells = (long)ages.Length * years.Length;
        bool Fits(Matrices one) => one.Mortality.Length == cells && one.Exposures.Length == cells;
        if (cells == 0 || all.Length == 0 || !all.All(Fits))
        {
            return null;
        }

        string label = TextOf(list, "label");
        string series = all.All(one => Labels.SexOf(one.Name) is not null) ? "sex" : "series";
        string[] names = ["country", series, "year", "age", measure.Symbol(), Measure.Exposure.Symbol()];
        Cell[] header = Array.ConvertAll(names, Cell.OfText);
        Cell[] CellsAt(Matrices one, int at) =>
            [
                Cell.OfText(label),
                Cell.OfText(one.Name),
                Cell.OfNumber(years[at / ages.Length]),
                Cell.OfNumber(ages[at % ages.Length]),
                Cell.OfNumber(one.Mortality[at]),
                Cell.OfNumber(one.Exposures[at]),
            ];
        return all.SelectMany(one => one.Mortality.Indexes().Select(at => CellsAt(one, at)))
            .Prepend(header)
            .Select((row, i) => new Row(i + 1, row, true));
    }

    /// <summary>One series' deaths or rates, and its exposures, year after year.</summary>
    private sealed record Matrices(string Name, double[] Mortality, double[] Exposures);
}
