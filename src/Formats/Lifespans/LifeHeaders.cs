namespace LifeGrpc.Formats;

/// <summary>Finds a grid's columns by the user's word or by their headers, and never by their order.</summary>
internal sealed class LifeHeaders(HeadedGrid grid)
{
    private static readonly Meaning[] UnitsOfTime = [Meaning.Day, Meaning.Week, Meaning.Month, Meaning.Hours];

    public SampledColumn[] All { get; } =
        SampledColumn.Of(grid, grid.Sample is [.. var rows, var last] && grid.IsTotal(last) ? rows : grid.Sample);
    public bool NamesEnd => LifeColumns.EndRoles.Any(Names);

    /// <summary>Whether the user has named the columns of a table by age.</summary>
    public bool NamesTable => grid.Mapping.Entries.Any(entry => entry.Measure is not null || entry.Role == "age");
    public IEnumerable<SampledColumn> Units => UnitsOfTime.SelectMany(AllCalled);
    public IEnumerable<SampledColumn> Clocks => Units.Concat(AllCalled(Meaning.Time));
    public SampledColumn? Clock => Clocks.FirstOrDefault();

    public SampledColumn? Event
    {
        get
        {
            IEnumerable<SampledColumn> living = AllCalled(Meaning.Living).Where(MarksLiving);
            IEnumerable<SampledColumn> events = AllCalled(Meaning.Event)
                .Where(one => !one.HoldsDates && !one.HoldsYears);
            SampledColumn[] called = [.. events, .. AllCalled(Meaning.Censoring), .. living];

            // The event's symbol also stands for a difference, so its values must bear it out.
            IEnumerable<SampledColumn> symbols = AllCalled(Meaning.EventSymbol)
                .Where(one => one.IsNumeric && one.Values.All(value => value is 0 or 1));
            return Named(
                LifeColumns.Event,
                called.Where(one => one.HoldsFates).Concat(called).Concat(symbols).FirstOrDefault()
            );
        }
    }

    /// <summary>The column that numbers or names the individuals.</summary>
    public SampledColumn? Identifier => Array.Find(All, column => Vocabulary.Is(column.Header, Meaning.Identifier));

    public bool Names(string role) => grid.Mapping.Names(role);

    public SampledColumn[] AllNamed(string role) =>
        [.. grid.Named(role).Where(column => column < All.Length).Select(column => All[column])];

    public SampledColumn? Named(string role, SampledColumn? otherwise = null) =>
        Names(role) ? AllNamed(role).FirstOrDefault() : otherwise;

    /// <summary>In the order of the words, which puts the likeliest first.</summary>
    public IEnumerable<SampledColumn> AllCalled(Meaning meaning)
    {
        List<string> words = [.. Vocabulary.Spellings(meaning)];
        int PlaceOf(SampledColumn column) =>
            words.IndexOf(string.Join(' ', Vocabulary.WordsOf(Headers.AsCalled(column.Header, meaning))));
        return All.Where(column => column.Is(meaning) && !IsNamed(column)).OrderBy(PlaceOf);
    }

    public SampledColumn? Called(Meaning meaning) => AllCalled(meaning).FirstOrDefault();

    public SampledColumn? Called(Measure measure) =>
        Array.FindAll(All, column => Vocabulary.Is(column.Header, measure)) is [var only] ? only : null;

    /// <summary>The counts that fall as the time goes on, and rise only where it starts again.</summary>
    public IEnumerable<SampledColumn> Dwindling(SampledColumn time)
    {
        bool Falls(SampledColumn column)
        {
            double[] changes = [.. column.ByRow.Rises().Where((_, row) => time.ByRow[row + 1] > time.ByRow[row])];
            return changes.Any(change => change < 0) && !changes.Any(change => change > 0);
        }

        return All.Where(column => column != time && column.IsWhole && Falls(column));
    }

    public SampledColumn[] Unused(LifeColumns columns) =>
        Array.FindAll(All, column => columns.RoleOf(column.Index) is null);

    /// <summary>An individual has many traits, so only these split the lives unasked.</summary>
    public bool SplitsLives(SampledColumn column)
    {
        ColumnKind? kind = grid.KindOf(column.Index);
        if (IsNamed(column))
        {
            return kind != ColumnKind.Value;
        }

        if (grid.Input.Context.Options.NamedKeys.Contains(column.Header, StringComparer.OrdinalIgnoreCase))
        {
            return true;
        }

        // What differs in every row names the individuals.
        if (column.Texts.Length >= SampledColumn.FewestToTell && column.Codes.Length == column.Texts.Length)
        {
            return false;
        }

        return column.Is(Meaning.Group) || kind == ColumnKind.Key
            ? !Names(LifeColumns.Key)
            : kind is ColumnKind.Sex or ColumnKind.Population;
    }

    private bool IsNamed(SampledColumn column) =>
        grid.Mapping.Entries.Any(entry => entry.Find([grid.Header]).Contains(column.Index));

    /// <summary>Whether it says yes or no of each life. The same header stands over a cohort's survivors.</summary>
    private bool MarksLiving(SampledColumn column)
    {
        bool isYesOrNo = column.Texts.Length > 0 && column.HoldsFates && column.Values.All(value => value <= 1);
        bool dwindles = column.Values is [> 0, ..] && column.Rises.All(rise => rise <= 0);
        return isYesOrNo && !(dwindles && Clock is { IsByAge: true });
    }
}
