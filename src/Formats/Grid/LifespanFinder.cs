namespace LifeGrpc.Formats;

/// <summary>Gives the columns of lifespans their roles, by headers and values but never by their order.</summary>
internal sealed class LifespanFinder(HeadedGrid grid)
{
    public const int FewestToTell = 10; // In fewer rows, a column may count up, or hold two values, by chance.
    private const double MostSteps = 0.8; // A table by age falls back only where a new group starts.
    private const int RiseDecimals = 6;
    private const int MostCodes = 6; // Death, and a few ways to be lost.
    private const double GreatestLeastWeight = 2; // Some rows stand for one or two lives; few bodies weigh just that.

    private readonly Row[] _rows = [.. grid.Sample.Where((row, i) => i < grid.Sample.Length - 1 || !grid.IsTotal(row))];

    private bool NamesEnd => Names("lifespan") || Names("followup") || Names("exit");

    private bool NamesTable => grid.Mapping.Entries.Any(entry => entry.Measure is not null || entry.Role == "age");

    /// <summary>Null if the grid is not of lifespans.</summary>
    public LifespanColumns? Find()
    {
        if ((OfSteps() ?? OfTally() ?? OfCurve() ?? OfLives()) is not { } columns)
        {
            return null;
        }

        return columns with
        {
            Keys = [.. Unused(columns).Where(SplitsLives).OrderBy(column => grid[column], StringComparer.Ordinal)],
        };
    }

    /// <summary>For a grid with a row for each life, where only one of the time and the event has a known header.</summary>
    public FileFault? Unnamed()
    {
        bool IsOfTable(int column) =>
            !IsFate(column) && IsCountOfTable(column) && !Vocabulary.Is(grid[column], Meaning.Frequency);
        bool saysWhoDied = EventColumn() is { } said && Texts(said).Count(EventCodes.NamesFate).IsMostOf(_rows.Length);
        if (NamesTable || _rows.Length < FewestToTell || (grid.Columns.Any(IsOfTable) && !saysWhoDied))
        {
            return null;
        }

        int? time = Called(Meaning.Time);
        int? fate = EventColumn();
        bool hasAges = grid.Columns.Any(column => IsAge(column) && IsByAge(column));
        bool lacksTime =
            time is null && fate is { } marks && (saysWhoDied || IsFate(marks)) && Texts(marks).Distinct().Count() > 1;
        bool lacksEvent =
            time is { } ends && !IsByAge(ends) && !HoldsYears(ends) && !IsAge(ends) && grid.Columns.Any(IsTwoValued);
        if (hasAges || !(lacksTime || lacksEvent))
        {
            return null;
        }

        string headers = HeadedGrid.List(grid.Columns.Select(column => grid[column]));
        string lacking = lacksTime ? "how long each was" : "which ended in death";
        return new(
            Reasons.ColumnsNotFound,
            $"If the rows are lives, no column is known to say {lacking}. If they are counts by age, name the age, deaths and exposure, and any year. Headers found: {headers}.",
            grid.Header.Line
        )
        {
            Remedies =
            [
                Remedy.Columns("lifespan=HEADER,event=HEADER"),
                Remedy.Columns("age=HEADER,deaths=HEADER,exposure=HEADER"),
            ],
        };
    }

    private LifespanColumns? OfSteps()
    {
        if (NamesTable && !NamesEnd)
        {
            return null;
        }

        // The event table of Python's lifelines has headers that are too plain to go by without its first.
        int? eventAt = Called(Meaning.EventAt);
        int? atRisk = Called(eventAt is null ? Meaning.CurveAtRisk : Meaning.AtRisk);
        int? deaths = Called(eventAt is null ? Meaning.CurveEvents : Meaning.Event);
        if (atRisk is null || deaths is null)
        {
            return null;
        }

        if (Named("lifespan", eventAt ?? Called(Meaning.Lifespan) ?? Called(Meaning.Time)) is not { } age)
        {
            return null;
        }

        return new(LifespanRow.Step, [age])
        {
            AtRisk = atRisk,
            Deaths = deaths,
            Entrants = eventAt is null ? null : Called(Meaning.Entrants),
        };
    }

    private LifespanColumns? OfTally()
    {
        bool namesOthers = grid.Mapping.Entries.Any(entry =>
            entry is { IsNone: false, Measure: not (null or Measure.Deaths or Measure.Withdrawals) }
        );
        if (namesOthers || Names("event"))
        {
            return null;
        }

        // Whoever names a lifespan and its deaths means a tally, whatever else stands beside them.
        bool isStated = Names("lifespan") && Names("deaths");
        int? lost = Named("withdrawals", Whole(Measure.Withdrawals));
        if (
            Named("deaths", Whole(Measure.Deaths) ?? Called(Meaning.Dead)) is not { } deaths
            || (lost is null && !isStated)
            || Named("age", Named("lifespan", Called(Meaning.Lifespan) ?? Clock())) is not { } age
        )
        {
            return null;
        }

        var columns = new LifespanColumns(LifespanRow.Tally, [age])
        {
            EndRole = "age",
            Deaths = deaths,
            Withdrawals = lost,
            Entry = Named("entry", null),
            Weight = Named("weight", null),
        };

        if (Unused(columns).Where(column => CountsThoseLeft(column, deaths, lost)).ToArray() is [var left, ..])
        {
            columns = columns with { Left = left };
        }

        if (isStated)
        {
            return columns with { EndRole = "lifespan" };
        }

        // With the numbers at risk beside them, or by groups of ages, they are an actuary's table.
        bool hasPeople = Unused(columns).Any(column => Counts(column) || IsPeople(column));
        bool hasNumbers = Unused(columns).Any(column => IsNumeric(column) && !SplitsLives(column));
        bool isNamed = Names("deaths") && Names("withdrawals");
        bool hasExactAges = Texts(age).All(text => Numbers.IsNumeric(text) || Vocabulary.Is(text, Meaning.Total));
        if (hasPeople || (hasNumbers && IsAge(age) && !isNamed) || !hasExactAges || !IsNumeric(deaths))
        {
            return null;
        }

        // Where they mark single lives, a row of two zeros is someone still alive.
        bool marksLives = Values(deaths).Concat(Values(lost!.Value)).All(count => count <= 1) && !IsByAge(age);
        return marksLives && !isNamed ? null : columns;
    }

    /// <summary>Whether a column falls by each row's own deaths and losses, and so counts those alive after them.</summary>
    private bool CountsThoseLeft(int column, int deaths, int? lost)
    {
        double Gone(Row row) => (Value(row, deaths).OrNull() ?? 0) + (Value(row, lost ?? -1).OrNull() ?? 0);
        (Row First, Row Second)[] falls =
        [
            .. _rows.Zip(_rows.Skip(1)).Where(step => Value(step.Second, column) < Value(step.First, column)),
        ];
        int Explained(Func<(Row First, Row Second), Row> by) =>
            falls.Count(step => Value(step.First, column) - Value(step.Second, column) == Gone(by(step)));

        int after = Explained(step => step.Second);
        return after.IsMostOf(falls.Length) && after > Explained(step => step.First);
    }

    private LifespanColumns? OfCurve()
    {
        bool isNamed = Names("lifespan") && Names("lx");
        if ((NamesTable && !isNamed) || Names("event"))
        {
            return null;
        }

        if (Named("lx", Called(Meaning.Curve)) is not { } alive || Named("lifespan", Clock()) is not { } time)
        {
            return null;
        }

        var columns = new LifespanColumns(LifespanRow.Point, [time]) { Survival = alive };
        bool isTable = IsAge(time) || HoldsYears(time) || Unused(columns).Any(Counts) || EventColumn() is not null;
        bool isShare = IsNumeric(time) && IsNumeric(alive) && SurvivalPoints.ScaleOf(Values(alive).Max()) is not null;

        // A cohort that is counted at even times is a life table; points off a figure fall anywhere, or share a time.
        bool isEven =
            Rises(time).Where(rise => rise >= 0).DistinctBy(rise => Math.Round(rise, RiseDecimals)).Count() <= 1;
        return isNamed || (isShare && !isTable && !isEven) ? columns : null;
    }

    private LifespanColumns? OfLives()
    {
        if (NamesTable && !NamesEnd)
        {
            return null;
        }

        int? fate = EventColumn();
        int? birth = Named("birth", Called(Meaning.BirthDate));
        int? entry = Named("entry", Called(Meaning.Entry));
        (string role, int[] ends) = Ends(fate is not null, birth, entry);
        if (ends.Length == 0)
        {
            return null;
        }

        // Without a birth, a date of entry is the origin of a date of exit, and says nothing of an age.
        bool entersOnDate = entry is { } start && HoldsDates(start);
        bool needsBirth = role == "exit" || entersOnDate || Names("birth");
        var columns = new LifespanColumns(LifespanRow.Life, ends)
        {
            EndRole = role,
            Event = fate,
            Birth = needsBirth ? birth : null,
            Entry = entersOnDate && birth is null && !ends.Any(HoldsDates) ? null : entry,
            Weight = Named("weight", WeightColumn()),
        };
        return NamesEnd || AreLives(columns) ? columns : null;
    }

    private (string Role, int[] Columns) Ends(bool hasEvent, int? birth, int? entry)
    {
        foreach (string role in (string[])["lifespan", "exit", "followup"])
        {
            if (Named(role, null) is not null)
            {
                return (role, grid.Named(role));
            }
        }

        if (Names("lifespan"))
        {
            return ("", []);
        }

        int[] lastSeen = [.. AllCalled(Meaning.LastSeen)];
        if (Called(Meaning.Lifespan) is { } lifespan)
        {
            return ("lifespan", [lifespan, .. lastSeen.Where(column => !HoldsDates(column))]);
        }

        int[] exits = [.. AllCalled(Meaning.ExitDate).Take(1), .. lastSeen];
        bool hasOrigin = birth is not null || (entry is { } start && HoldsDates(start));
        // No life ends before its birth, so an exit that does is an age already.
        bool areAges =
            birth is { } born
            && exits is [var exit, ..]
            && _rows.Count(row => Value(row, exit) < Value(row, born)).IsMostOf(_rows.Length);
        if (hasOrigin && !areAges && exits.Length > 0 && (birth is not null || exits.Any(HoldsDates)))
        {
            return ("exit", exits);
        }

        // A time or an age is a lifespan only beside what became of each life.
        int[] times = hasEvent ? [.. AllCalled(Meaning.Time).Union(Clocks()).OrderBy(IsAge)] : [];
        if (times.Length == 0 || entry is not { } entered)
        {
            return (times is [var only] && hasOrigin && HoldsDates(only) ? "exit" : "lifespan", [.. times.Take(1)]);
        }

        // No life ends before it is entered, so a time that mostly does is counted from the entry.
        int Early(int time) => _rows.Count(row => Value(row, time) < Value(row, entered));
        bool IsFollowup(int time) => Vocabulary.Is(grid[time], Meaning.Followup) || Early(time) > _rows.Length / 2;
        int[] ages = [.. times.Where(time => !IsFollowup(time)).OrderBy(Early)];
        int end = ages.Concat(times).First();
        string kind = HoldsDates(end) ? "exit" : "lifespan";
        return (ages.Contains(end) ? kind : "followup", [end]);
    }

    /// <summary>Whether columns that were found by their headers are not those of a table by age.</summary>
    private bool AreLives(LifespanColumns columns)
    {
        int end = columns.Ends[0];
        bool IsMeasure(int column) =>
            !IsFate(column) && !IsSerial(column) && (IsCountOfTable(column) || (IsAge(end) && IsPeople(column)));
        if (Unused(columns).Any(column => Values(column).Any() && IsMeasure(column)))
        {
            return false;
        }

        // Beside rising ages, a number of lives is those at risk, and a symbol is a table's.
        bool hasCounts = grid.Columns.Any(column => column != end && column != columns.Event && IsCountOfTable(column));
        bool isByAge = IsByAge(end) || (IsAge(end) && !IsNumeric(end));
        if (hasCounts && isByAge && !Names("weight"))
        {
            return false;
        }

        if (columns.Event is not { } fate || IsFate(fate) || Names("event"))
        {
            return true;
        }

        bool isCoded = Texts(fate).Distinct().Count() <= MostCodes;
        if (grid.Input.Context.Options.Dead.Count > 0)
        {
            return !(isByAge && IsAge(end) && IsNumeric(fate));
        }

        return isCoded && !isByAge && !IsAge(end);
    }

    private int? EventColumn()
    {
        IEnumerable<int> living = AllCalled(Meaning.Living).Where(MarksLiving);
        int[] called = [.. AllCalled(Meaning.Event), .. AllCalled(Meaning.Censoring), .. living];

        // The event's symbol also stands for a difference, so its values must bear it out.
        IEnumerable<int> symbols = AllCalled(Meaning.EventSymbol).Where(IsZeroOrOne);
        return Named("event", called.Where(IsFate).Concat(called).Concat(symbols).Cast<int?>().FirstOrDefault());
    }

    private bool IsZeroOrOne(int column) => IsNumeric(column) && Values(column).All(value => value is 0 or 1);

    /// <summary>Whether it says yes or no of each life. The same header stands over a cohort's survivors.</summary>
    private bool MarksLiving(int column)
    {
        bool isYesOrNo = Texts(column).Any() && IsFate(column) && Values(column).All(value => value <= 1);
        bool dwindles = Values(column).FirstOrDefault() > 0 && Rises(column).All(rise => rise <= 0);
        return isYesOrNo && !(dwindles && Clock() is { } time && IsByAge(time));
    }

    private int? WeightColumn()
    {
        bool IsCount(int column) => IsNumeric(column) && Values(column).All(double.IsInteger) && !IsSerial(column);
        bool IsNoBody(int column) => IsCount(column) && Values(column).Min() <= GreatestLeastWeight;
        return AllCalled(Meaning.Frequency)
            .Where(IsCount)
            .Concat(AllCalled(Meaning.Weight).Where(IsNoBody))
            .Cast<int?>()
            .FirstOrDefault();
    }

    private IEnumerable<int> Clocks() =>
        new[] { Meaning.Day, Meaning.Week, Meaning.Month, Meaning.Hours }.SelectMany(AllCalled);

    private int? Clock() => Clocks().Concat(AllCalled(Meaning.Time)).Cast<int?>().FirstOrDefault();

    /// <summary>In the order of the words, which puts the likeliest first.</summary>
    private IEnumerable<int> AllCalled(Meaning meaning)
    {
        List<string> words = [.. Vocabulary.Spellings(meaning)];
        int PlaceOf(int column) =>
            words.IndexOf(string.Join(' ', Vocabulary.WordsOf(Headers.AsCalled(grid[column], meaning))));
        return grid
            .Columns.Where(column => Headers.IsCalled(grid[column], meaning) && !IsNamed(column))
            .OrderBy(PlaceOf);
    }

    private int? Called(Meaning meaning) => AllCalled(meaning).Cast<int?>().FirstOrDefault();

    private int? Whole(Measure measure) =>
        grid.Columns.Where(column => Vocabulary.Is(grid[column], measure)).ToArray() is [var only] ? only : null;

    private bool Names(string role) => grid.Mapping.Names(role);

    private bool IsNamed(int column) => grid.Mapping.Entries.Any(entry => entry.Find([grid.Header]).Contains(column));

    private int? Named(string role, int? otherwise)
    {
        if (!Names(role))
        {
            return otherwise;
        }

        return grid.Named(role) is [var first, ..] ? first : null;
    }

    private IEnumerable<int> Unused(LifespanColumns columns) =>
        grid.Columns.Where(column => columns.RoleOf(column) is null);

    private IEnumerable<string> Texts(int column) =>
        _rows.Select(row => row[column].Text).Where(text => !Numbers.IsMissing(text) && !new Cell(text).IsError);

    private double Value(Row row, int column) =>
        Numbers.TryParse(row[column], grid.Style, out double value, out _) ? value : double.NaN;

    private IEnumerable<double> Values(int column) => _rows.Select(row => Value(row, column)).Where(double.IsFinite);

    private bool IsNumeric(int column) => Values(column).Any() && Values(column).Count() == Texts(column).Count();

    private bool HoldsDates(int column) => Texts(column).Any(DateReader.LooksLikeDate);

    private bool HoldsYears(int column) => Texts(column).All(Labels.IsCalendarYear);

    private bool IsFate(int column) => Texts(column).Distinct().All(EventCodes.IsUsual);

    private bool IsTwoValued(int column) => Texts(column).Distinct().Count() == 2;

    private bool IsAge(int column) => Headers.KindOf(grid[column]) == ColumnKind.Age;

    private bool IsTime(int column) => UnusedLifespanColumns.NamesTime(grid[column]);

    private bool IsPeople(int column) =>
        IsNumeric(column)
        && (Headers.MeasureOf(grid[column]) == Measure.People || Vocabulary.Is(grid[column], Meaning.AtRisk));

    private bool IsSerial(int column) => _rows.Length >= FewestToTell && Rises(column).All(rise => rise == 1);

    private IEnumerable<double> Rises(int column) =>
        Values(column).Zip(Values(column).Skip(1), (before, after) => after - before);

    private bool IsByAge(int column)
    {
        // Tables that are mixed together repeat each age.
        bool mayRepeat = IsAge(column);
        double[] rises = [.. Rises(column)];
        return !HoldsDates(column)
            && rises.Count(rise => rise > 0 || (mayRepeat && rise == 0)) >= MostSteps * rises.Length;
    }

    private bool IsCountOfTable(int column) => !IsTime(column) && Counts(column);

    private bool Counts(int column) =>
        Headers.SymbolOf(grid[column]) is not null
        || Headers.NamesMeasure(grid[column])
        || Vocabulary.Is(grid[column], Meaning.Frequency)
        || Headers.KindOf(grid[column]) == ColumnKind.Value;

    /// <summary>An individual has many traits, so only these split the lives unasked.</summary>
    private bool SplitsLives(int column)
    {
        if (IsNamed(column))
        {
            return grid.KindOf(column) != ColumnKind.Value;
        }

        bool isGroup = Vocabulary.Is(grid[column], Meaning.Group) || grid.KindOf(column) == ColumnKind.Key;
        return isGroup ? !Names("key") : grid.KindOf(column) is ColumnKind.Sex or ColumnKind.Population;
    }
}
