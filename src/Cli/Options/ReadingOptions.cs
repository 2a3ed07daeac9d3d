namespace LifeGrpc.Cli;

/// <summary>How files are read, and how tables are built from them.</summary>
internal sealed class ReadingOptions
{
    private readonly Option<string[]> _columns = Arg.Many(
        "--columns",
        "ROLE=HEADER",
        "Columns that cannot be told, such as age=x,lx=number, qx=risk/1000 or exposure=people*1000."
    );
    private readonly Option<string> _recipe = Arg.One(
        "--recipe",
        "FILE",
        "Read by this recipe, which inspect can save, and guess nothing."
    );
    private readonly Option<string[]> _dead = Arg.Many(
        "--dead",
        "VALUE",
        "For lifespans: the values of the event that mean death. All others are censored."
    );
    private readonly Option<string> _dateOrder = Arg.One(
        "--date-order",
        "dmy|mdy",
        "Whether the day or the month comes first in dates such as 03/04/2020. Default: as the dates show."
    );
    private readonly Option<string> _endDate = Arg.One(
        "--end-date",
        "DATE",
        "For lifespans with dates: the day on which the study ended, such as 2020-12-31. Those with no exit were alive then."
    );
    private readonly Option<bool> _tally = Arg.Flag(
        "--tally",
        "Turn lifespans into deaths and person-years by age, and by calendar year where they have dates."
    );
    private readonly Option<string[]> _sheet = Arg.Many("--sheet", "NAME", "Only this sheet of a workbook.");
    private readonly Option<string> _encoding = Arg.One(
        "--encoding",
        "NAME",
        "The encoding of text files, such as windows-1251 or shift_jis. Default: detected."
    );
    private readonly Option<bool> _strict = Arg.Flag(
        "--strict",
        "Make no guess: reject a table whose columns are not named, or headed by their own symbol."
    );
    private readonly Option<string[]> _accept = Arg.Many(
        "--accept",
        "REASON,...",
        "You have looked, and the data are so: give the tables that these reasons would reject, with a note."
    );
    private readonly Option<string> _from = Arg.One(
        "--build-from",
        "counts|mx|qx|lx|dx",
        "Rebuild each table from this column, even if it is complete."
    );
    private readonly Option<bool> _fromCounts = Arg.Flag(
        "--from-counts",
        "Pair deaths with populations from other files. HMD's go by its Methods Protocol v6."
    );
    private readonly Option<string[]> _sum = Arg.Many(
        "--sum",
        "NAME",
        "Sum counts over year, sex, population or a key column."
    );
    private readonly Option<string> _window = Arg.One(
        "--window",
        "YEARS",
        "With --sum year: rolling sums of so many years."
    );
    private readonly Option<string> _causes = Arg.One(
        "--causes",
        "COLUMN",
        "The column that splits deaths but not people."
    );
    private readonly Option<string[]> _without = Arg.Many(
        "--without",
        "CAUSE",
        "With --causes: remove this cause from each table."
    );
    private readonly Option<string> _date = Arg.One(
        "--population-date",
        "start|middle|end",
        "When in the year a population in its own file was counted."
    );
    private readonly Option<string> _infant = Arg.One(
        "--infant-rule",
        "RULE",
        "andreev-kingkade (the default for humans), coale-demeny or none."
    );
    private readonly Option<string> _a0 = Arg.One(
        "--a0",
        "YEARS",
        "Years lived in the first interval by those who die in it, instead of an infant rule."
    );
    private readonly Option<string> _closing = Arg.One(
        "--closing",
        "METHOD",
        "How to close the last interval: constant-hazard, kannisto, model, gompertz or weibull. The last two also close censored lifespans. Default: the model for human counts open below 90 and tables that just stop, else the open group's own rate."
    );
    private readonly Option<string> _species = Arg.One(
        "--species",
        "human|other",
        "Whether human rules and checks apply. Default: human if the last age is from 60 to 150."
    );
    private readonly Option<string> _sex = Arg.One(
        "--assume-sex",
        "SEX",
        "The sex for the infant rule, where a table states none."
    );
    private readonly Option<string> _radix = Arg.One(
        "--radix",
        "N",
        "Survivors at the first age, where the input has none. Default: 100000."
    );

    private readonly Option<string> _maxAge = Arg.One(
        "--max-age",
        "AGE",
        "The age that nobody lives past, for the safe bounds. Default: 125 for humans, otherwise none."
    );

    private readonly Option<string[]> _ratios = Arg.Many(
        "--hazard-ratio",
        "RATIO",
        "Multiply the death rates by this, or at some ages only, as in 65-110=1.2. For deaths of which 80% are registered, give 1.25."
    );

    public Option[] Layout => [_columns, _recipe, _dead, _dateOrder, _endDate, _sheet, _encoding, _strict, _accept];

    public Option[] Counts => [_fromCounts, _tally, _sum, _window, _causes, _without, _date];

    public Option[] Building => [_from, _infant, _a0, _closing, _species, _sex, _radix, _maxAge, _ratios];

    public ReadOptions Read(ParseResult call, Selection selection)
    {
        var build = new BuildOptions
        {
            Basis = call.Choice(_from, Words.Bases[..5]),
            InfantRule = call.Choice(_infant, Words.InfantRules),
            Closing = call.Choice(_closing, Words.Closings),
            Species = call.Choice(_species, ("human", Species.Human), ("other", Species.Other)),
            DefaultSex = call.Choice(_sex, Words.Sexes),
        };
        call.Number(_a0, years => build.FirstAx = years);
        call.Number(_radix, radix => build.Radix = radix);
        call.Number(_maxAge, age => build.MaxAge = age);
        build.HazardRatios.AddRange(call.List(_ratios).Select(RatioOf));
        var read = new ReadOptions
        {
            Selection = selection,
            Recipe = call.GetValue(_recipe) is { } path ? Load(path) : null,
            Encoding = call.GetValue(_encoding) ?? "",
            EndDate = call.GetValue(_endDate) ?? "",
            Tally = call.GetValue(_tally),
            Strict = call.GetValue(_strict),
            Dead = { call.List(_dead) },
            DateOrder = call.Choice(_dateOrder, ("dmy", DateOrder.Dmy), ("mdy", DateOrder.Mdy)),
            Accept = { call.List(_accept) },
            Build = build,
            FromCounts = call.GetValue(_fromCounts),
            Sum = { call.List(_sum) },
            Window = call.GetValue(_window) is { } years ? Arg.Whole(years, _window) : 0,
            Causes = call.GetValue(_causes) ?? "",
            Without = { call.GetValue(_without) ?? [] },
            PopulationDate = call.Choice(
                _date,
                ("start", PopulationDate.Start),
                ("middle", PopulationDate.Middle),
                ("end", PopulationDate.End)
            ),
            Sheets = { call.GetValue(_sheet) ?? [] },
        };

        // A header may hold a comma, as "per 1,000" does: only one before another role ends it.
        string? role = null;
        foreach (string part in (call.GetValue(_columns) ?? []).SelectMany(text => text.Split(',')))
        {
            if (role is not null && !part.Contains('='))
            {
                read.Columns[role] += $",{part}";
                continue;
            }

            (role, string header) = Arg.Pair(part, _columns);
            read.Columns[role] = header;
        }

        return read;
    }

    private HazardRatio RatioOf(string text)
    {
        if (text.Split('=') is not [var ages, var ratio])
        {
            return new() { Ratio = Arg.Number(text, _ratios) };
        }

        AgeRange range = Arg.AgeRange(ages, _ratios);
        return new()
        {
            Ratio = Arg.Number(ratio, _ratios),
            FromAge = range.FromAge,
            ToAge = range.ToAge,
        };
    }

    private static Recipe Load(string path)
    {
        try
        {
            return RecipeFile.Load(path);
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"--recipe: {error.Message}");
        }
    }
}
