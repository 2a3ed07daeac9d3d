namespace LifeGrpc.Formats;

internal enum HmdStatistic
{
    Other,
    LifeTable,
    Deaths,
    Exposures,
    Population,
    Births,
    DeathRates,
}

/// <summary>What the title, column names and path of an HMD text file say about it.</summary>
internal sealed record HmdHeader(HmdStatistic Statistic, TableId Id)
{
    private const int HeadBytes = 1024; // The title, the column names and a few rows.
    private const int LinesToTitle = 6; // HMD's title is the first line, but people add some above it.
    private const int LinesToColumns = LinesToTitle + 2; // The names follow a blank line.
    private const int RowsToJudgeBy = 3; // Another order shows at once.
    private const int ShortestCode = 3; // HMD's codes start with a country's three letters.

    public static readonly string[] Grids = ["1x1", "5x1", "1x5", "5x5", "1x10", "5x10"];
    private static readonly string[] LifeColumns = ["Year", "Age", "mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"];

    /// <summary>The line of the column names.</summary>
    public int Line { get; private init; }

    /// <summary>Whether each row starts with its population.</summary>
    public bool Pooled { get; private init; }

    /// <summary>Years in each period, if the title or name says.</summary>
    public int? PeriodYears { get; private init; }

    /// <summary>False if someone has sorted the rows another way.</summary>
    public bool InOrder { get; private init; }

    public Habits Habits =>
        (Statistic == HmdStatistic.LifeTable ? Habits.OfHmdTables : new() { Measure = Measure.DeathRate }) with
        {
            Id = Id,
            GridYears = GridYears,
        };

    public static HmdHeader? Find(ReadOnlySpan<byte> head, string path)
    {
        string text = System.Text.Encoding.UTF8.GetString(head[..Math.Min(head.Length, HeadBytes)]);
        string[] lines = text.TrimStart('\uFEFF').ReplaceLineEndings("\n").Split('\n');
        static bool IsTitle(string line) =>
            Has(line, "Last modified") && (Has(line, "MP") || Has(line, "Methods Protocol"));
        string title = lines.Take(LinesToTitle).FirstOrDefault(IsTitle, "");
        for (int i = 0; i < Math.Min(LinesToColumns, lines.Length); i++)
        {
            string[] words = Words(lines[i]);
            int pooled = words is ["PopName", ..] ? 1 : 0;
            bool life = words.AsSpan(pooled).SequenceEqual(LifeColumns);
            if (
                life
                || words[pooled..] is ["Year", "Age", "Female", "Male", "Total"] or ["Year", "Female", "Male", "Total"]
            )
            {
                IEnumerable<string[]> below = lines.Skip(i + 1).SkipLast(1).Select(Words);
                string[][] rows = [.. below.Where(row => row.Length == words.Length).Take(RowsToJudgeBy)];
                HmdHeader described = Describe(title.Length > 0 || i == 0 ? title : lines[0], path, life);

                // Anybody may head their columns so. Without HMD's title or name, it is a sheet like any other.
                bool isOwnName = described.Statistic == HmdStatistic.Population && EndsLongerWord(path, "Population.");
                if (title.Length == 0 && (described.Statistic == HmdStatistic.Other || isOwnName))
                {
                    return null;
                }

                return described with
                {
                    Line = i + 1,
                    Pooled = pooled == 1,

                    // Tabs mean that a spreadsheet has been at the file, and its numbers may have changed form.
                    InOrder =
                        !lines[i].Contains('\t')
                        && rows.All(row => row[pooled] == rows[0][pooled] && !row[^1].Contains(','))
                        && (rows.Length == 0 || rows[0][pooled + 1] == "0"),
                };
            }
        }

        if (title.Length == 0)
        {
            return null;
        }

        HmdHeader resaved = Describe(title, path, title.Contains("Life tables", StringComparison.OrdinalIgnoreCase));
        return resaved.Statistic == HmdStatistic.LifeTable ? resaved : new(HmdStatistic.Other, new());
    }

    /// <summary>The years of a grid (1, 5 or 10) for a table; the first and last periods of a file may be short.</summary>
    public int GridYears(Years? years)
    {
        int span = years is { } known ? known.Last - known.First + 1 : 1;
        if (PeriodYears >= span)
        {
            return PeriodYears.Value;
        }

        if (span == 1)
        {
            return 1;
        }

        return span <= 5 ? 5 : Math.Max(10, span);
    }

    private static bool EndsLongerWord(string path, string word) =>
        path.LastIndexOf(word, StringComparison.Ordinal) is > 0 and var at && char.IsLower(path[at - 1]);

    private static string[] Words(string line) =>
        line.Split([' ', '\t', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);

    private static HmdHeader Describe(string title, string path, bool life)
    {
        string[] parts = path.Split('/', '\\');
        string name = parts[^1];
        string what = title.Split("Last modified")[0];
        int code = Math.Max(
            name.IndexOf("ltper_", StringComparison.Ordinal),
            name.IndexOf("ltcoh_", StringComparison.Ordinal)
        );
        bool isNamedForCohorts = Has(name, "ltcoh_") || Has(name, "cExposures");
        bool cohort = Has(what, "(cohort") || (isNamedForCohorts && !Has(what, "(period"));
        int? years = GridYearsIn(what) ?? GridYearsIn(name);
        int Find(string inTitle, string inName) =>
            what.Length > 0
                ? what.IndexOf(inTitle, StringComparison.OrdinalIgnoreCase)
                : name.IndexOf(inName, StringComparison.Ordinal);
        (int At, HmdStatistic Statistic) Says(string inTitle, string inName, HmdStatistic statistic) =>
            (Find(inTitle, inName), statistic);
        (int at, HmdStatistic kind) = life
            ? Says("Life tables", "lt", HmdStatistic.LifeTable)
            : new[]
            {
                Says("Death rates", "Mx_", HmdStatistic.DeathRates),
                Says("Deaths (", "Deaths_1x1", HmdStatistic.Deaths),
                Says("Exposure to risk", "Exposures_1x1", HmdStatistic.Exposures),
                Says("Population size", "Population.", HmdStatistic.Population),
                Says("Births (", "Births.", HmdStatistic.Births),
            }.FirstOrDefault(said =>
                said.At >= 0 && (said.Statistic == HmdStatistic.DeathRates || (!cohort && years is null or 1))
            );

        Sex sex = Labels.SexOf(what[(what.LastIndexOf(')') + 1)..].Trim(',', ' ', '\t', ';', '"'))
            ?? (code > 0 ? Labels.SexOf(name[(code - 1)..code]) : null)
            ?? Sex.Unspecified;
        string country = what.Length > 0 && at > 0 ? what[..at].Trim(',', ' ', '"') : "";
        string population = CodeIn(name)
            ?? (parts is [.., var folder, "STATS", _] && folder is not ("." or "..") ? folder : null)
            ?? (country.Length > 0 ? country : Path.GetFileNameWithoutExtension(name));
        TableKind tables = cohort ? TableKind.Cohort : TableKind.Period;
        return new(kind, TableId.OfFile(path) with { Population = population, Sex = sex, Kind = tables })
        {
            PeriodYears = years,
        };
    }

    /// <summary>
    /// FRATNP from FRATNP.fltper_1x1.txt or FRATNP-2017.txt; whatever stands before the statistic in other such names.
    /// </summary>
    private static string? CodeIn(string name)
    {
        int length = name.TakeWhile(letter =>
                char.IsAsciiLetterUpper(letter) || char.IsAsciiDigit(letter) || letter == '_'
            )
            .Count();
        if (length >= ShortestCode && char.IsAsciiLetterUpper(name[0]) && name[length..] is ['.' or '-' or ' ', ..])
        {
            return name[..length];
        }

        return name.Split('.') is [var prefix, [_, 'l', 't', _, _, _, '_', ..], _, ..] ? prefix : null;
    }

    private static int? GridYearsIn(string text) =>
        Array.Find(text.Split(' ', '_', '.', ')'), Grids.Contains) is { } grid ? Numbers.Whole(grid.AsSpan(2)) : null;

    private static bool Has(string text, string part) => text.Contains(part, StringComparison.Ordinal);
}
