namespace LifeGrpc.Formats;

/// <summary>A row for each death, kept until the population shows how to group them. Each text is kept as a number.</summary>
internal sealed class DeathRegister
{
    // More than any country has small areas. A column with more values names the dead themselves.
    private const int MostValues = 250_000;

    // A code that no age could be.
    private const double UnknownAge = 150;

    private readonly HeadedGrid _grid;
    private readonly RegisterColumns _columns;
    private readonly DateReader _dates;
    private readonly Dictionary<string, AgeLabel?> _labels = [];
    private readonly List<CodedColumn> _keys;
    private readonly Dictionary<DateOnly, int> _deathsOn = [];

    public DeathRegister(HeadedGrid grid, RegisterColumns columns)
    {
        _grid = grid;
        _columns = columns;
        _dates = new(grid.Input.DateOrder, () =>
            grid.Sample.Concat(grid.RowsAhead()).SelectMany(_ => columns.All, (row, column) => row[column])
        );
        _keys = [.. grid.Columns.Except(columns.All).Select(column => new CodedColumn(column, grid[column]))];
    }

    public HeadedGrid Grid => _grid;

    /// <summary>Why it cannot be grouped.</summary>
    public FileFault? Fault { get; private set; }

    /// <summary>NaN for one that is unknown.</summary>
    public List<float> Ages { get; } = [];

    /// <summary>Empty if the deaths have no time.</summary>
    public List<short> Years { get; } = [];

    public IReadOnlyList<CodedColumn> Keys => _keys;

    /// <summary>The ages that are given as groups, within which no other group can start.</summary>
    public IEnumerable<AgeLabel> Groups =>
        _labels.Values.OfType<AgeLabel>().Where(age => age is { End: > 0, Unit: null });

    private DateOnly FirstDay { get; set; } = DateOnly.MaxValue;

    private DateOnly LastDay { get; set; } = DateOnly.MinValue;

    /// <summary>Null if the sheet is no register. Where it could be lifespans, <see cref="Beside"/> reads it as both.</summary>
    public static IEnumerable<Reading>? Read(SheetInput input)
    {
        if (HeadedGrid.All(input).LastOrDefault() is not { } grid || Of(grid) is not { } register)
        {
            return null;
        }

        foreach (Row row in grid.Rows())
        {
            register.Add(row);
        }

        const string Message =
            "The rows seem to be single deaths, which give a life expectancy only with their population. Give that in another file.";
        var alone = new Notice(Reasons.DeathRegister, Message, grid.Place);
        string? RoleOf(int column) =>
            column == register._columns.Age ? "age"
            : column == register._columns.Year ? "year"
            : column == register._columns.Birth ? LifeColumns.Birth
            : column == register._columns.Died ? LifeColumns.Death
            : null;
        return
        [
            .. grid.Reports(RoleOf, "it is used if the population has it too"),
            new ObservedRegister(register, [alone, Tally.FileUnread, Tally.FileRejected]),
        ];
    }

    /// <summary>What some lives give if no population comes, with the register that they are if one does.</summary>
    public static IEnumerable<Reading> Beside(HeadedGrid grid, Func<Action<Row>?, IEnumerable<Reading>> readLives)
    {
        if (Of(grid) is not { } register)
        {
            return readLives(null);
        }

        ILookup<bool, Reading> readings = readLives(register.Add)
            .ToLookup(reading => reading is ColumnReport or ProposedBlock);
        return [.. readings[true], new ObservedRegister(register, [.. readings[false]])];
    }

    /// <summary>The share of a year's days that it covers. Chance alone leaves a few days at either end without a death.</summary>
    public double ShareOf(int year)
    {
        if (FirstDay > LastDay || _columns.Year is not null)
        {
            return 1;
        }

        const double Unlikely = 10;
        const double LeastDays = 7;
        double slack = Math.Max(LeastDays, Unlikely * (LastDay.DayNumber - FirstDay.DayNumber) / Ages.Count);
        int start = new DateOnly(year, 1, 1).DayNumber;
        int end = new DateOnly(year, 12, 31).DayNumber;
        int first = FirstDay.DayNumber - start > slack && StartsAbruptly() ? FirstDay.DayNumber : start;
        int last = end - LastDay.DayNumber > slack ? LastDay.DayNumber : end;
        return (last - first + 1.0) / (end - start + 1);
    }

    /// <summary>An extract starts at its usual pace. Deaths from a new disease start slowly, and there were none before.</summary>
    private bool StartsAbruptly()
    {
        const int FirstDays = 7;
        const double LeastShareOfPace = 0.4;
        double usual = FirstDays * Ages.Count / (LastDay.DayNumber - FirstDay.DayNumber + 1.0);
        int early = Enumerable.Range(0, FirstDays).Sum(day => _deathsOn.GetValueOrDefault(FirstDay.AddDays(day)));
        return early >= LeastShareOfPace * Math.Min(usual, Ages.Count);
    }

    private static DeathRegister? Of(HeadedGrid grid) =>
        grid.Input.Context.Options is { BuildsTables: true, Tally: false } && RegisterColumns.Of(grid) is { } columns
            ? new(grid, columns)
            : null;

    private static double CompletedYears(DateOnly born, DateOnly died) =>
        died.Year - born.Year - ((died.Month, died.Day).CompareTo((born.Month, born.Day)) < 0 ? 1 : 0);

    private void Add(Row row)
    {
        if (Fault is not null || (!_grid.HasMoreData() && _grid.IsTotal(row)))
        {
            return;
        }

        try
        {
            AddDeath(row);
        }
        catch (FileFault fault)
        {
            Fault = fault;
        }
    }

    private void AddDeath(Row row)
    {
        int most = _grid.Input.Context.Options.Limits.MaxLives;
        if (Ages.Count == most)
        {
            throw FileFault.Past(most, "The number of deaths", row.Line, nameof(ReadLimits.MaxLives));
        }

        _grid.RequireWithinHeader(row);
        DateOnly? died =
            _columns.Died is { } date && (_columns.Year is null || _columns.Age is null)
                ? _dates.Read(row, date).Date
                : null;
        if (died is { } day)
        {
            FirstDay = day < FirstDay ? day : FirstDay;
            LastDay = day > LastDay ? day : LastDay;
            _deathsOn[day] = _deathsOn.GetValueOrDefault(day) + 1;
        }

        if ((_columns.Year is { } column ? YearIn(row, column) : died?.Year) is { } year)
        {
            Years.Add((short)year);
        }

        Ages.Add((float)AgeIn(row, died));
        _keys.RemoveAll(key => key.Add(row) > MostValues);
    }

    private static int YearIn(Row row, int column) =>
        Labels.IsCalendarYear(row[column].Text)
            ? Labels.YearsOf(row[column].Text)!.Value.First
            : throw FileFault.NotANumber(row[column].Text, column, row.Line);

    private double AgeIn(Row row, DateOnly? died)
    {
        int column = _columns.Age ?? _columns.Birth!.Value;
        string text = row[column].Text;
        if (Numbers.IsMissing(text))
        {
            return double.NaN;
        }

        double age = _columns.Age is null
            ? CompletedYears(_dates.Read(row, column).Date, died!.Value)
            : Stated(text) ?? throw FileFault.NotANumber(text, column, row.Line);
        if (age < 0)
        {
            throw new FileFault(Reasons.ValueOutOfRange, "The death comes before the birth.", row.Line);
        }

        return age < UnknownAge ? age : double.NaN;
    }

    private double? Stated(string text)
    {
        if (!_labels.TryGetValue(text, out AgeLabel? label))
        {
            label = Vocabulary.Mentions(text, Meaning.Unknown) ? new(UnknownAge) : AgeLabel.ParseLoosely(text, null);
            _labels.Add(text, label);
        }

        return label is { } age ? AgeConventions.InYears(age).Start : null;
    }
}

/// <summary>A column of texts that repeat.</summary>
internal sealed class CodedColumn(int index, string header)
{
    private readonly Dictionary<string, int> _codes = [];

    public int Index => index;

    public string Header => header;

    /// <summary>The different texts.</summary>
    public List<string> Values { get; } = [];

    /// <summary>For each row, the place of its text among those.</summary>
    public List<int> Codes { get; } = [];

    /// <summary>Returns how many different texts there now are.</summary>
    public int Add(Row row)
    {
        string text = row[index].Text;
        if (_codes.TryAdd(text, Values.Count))
        {
            Values.Add(text);
        }

        Codes.Add(_codes[text]);
        return Values.Count;
    }
}

/// <summary>Single deaths, which wait for a population.</summary>
/// <param name="register">The deaths.</param>
/// <param name="ifAlone">What the sheet gives if none comes.</param>
internal sealed class ObservedRegister(DeathRegister register, Reading[] ifAlone) : Reading
{
    public DeathRegister Register { get; } = register;

    public Reading[] IfAlone { get; } = ifAlone;
}
