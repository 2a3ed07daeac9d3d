namespace LifeGrpc.Formats;

/// <summary>Finds the columns that tell tables apart or describe them, as against measures, flags and row numbers.</summary>
internal sealed class KeyColumns
{
    private const double TieBreak = 1e-9; // Too small to change the order of real ages.
    private const double LeastShareInOrder = 0.66; // Even tables of three ages go on in two steps of three.
    private const int RowsPerChange = 3; // Small counts often repeat, but a code changes far more seldom.
    private const int GroupsPerLoneRow = 10; // A group of one row is an exception; scattered values often touch.
    private const int RowsPerTable = 10; // In shorter tables a measure may stay the same by chance.
    private const int RowsPerCode = 20; // A fraction that comes so often is a code, and no measure.
    private const int ValuesPerRepeat = 4; // A key must resolve a repeated age for every so many of its values.

    private readonly HeaderBand _band;
    private readonly ColumnMapping _mapping;
    private readonly HashSet<int> _fillDown;
    private readonly (Row Row, double Age)[] _rows;
    private readonly HashSet<double> _openAges = [];
    private readonly RowGroups _groups;

    /// <param name="band">The header.</param>
    /// <param name="sample">The first rows of data.</param>
    /// <param name="ageColumn">Where their ages are.</param>
    /// <param name="mapping">The user's own word.</param>
    public KeyColumns(HeaderBand band, IReadOnlyList<Row> sample, int ageColumn, ColumnMapping mapping)
    {
        _band = band;
        _mapping = mapping;
        _fillDown = [.. sample[0].Cells.Indexes().Where(column => FillsDown(sample, column))];
        Dictionary<string, double> ages = [];
        List<(Row, double)> rows = [];
        Row? above = null;
        foreach (Row row in sample)
        {
            above = _fillDown.Count == 0 ? row : Filled(row, above);
            string label = above[ageColumn].Text;
            if (!ages.TryGetValue(label, out double age))
            {
                // Two groups with one start, as 0 and 0-4, are not a repeated age.
                AgeLabel? parsed = AgeLabel.ParseLoosely(label, null);
                age = parsed?.Start + ages.Count * TieBreak ?? -1;
                ages.Add(label, age);
                if (parsed is { IsOpen: true })
                {
                    _openAges.Add(age);
                }
            }

            if (age >= 0)
            {
                rows.Add((above, age));
            }
        }

        _rows = [.. rows];
        _groups = new(Array.ConvertAll(_rows, row => row.Row), Array.ConvertAll(_rows, row => row.Age));
    }

    /// <summary>The steps from a row to the next in which the age rises.</summary>
    private IEnumerable<((Row Row, double Age) First, (Row Row, double Age) Second)> Rises =>
        _rows.Zip(_rows.Skip(1)).Where(step => step.Second.Age > step.First.Age);

    /// <summary>Spreadsheets often name a group on its first row only.</summary>
    public static bool FillsDown(IReadOnlyList<Row> sample, int column)
    {
        int filled = sample.Count(row => !row[column].IsEmpty);
        if (sample[0][column].IsEmpty || filled.IsMostOf(sample.Count))
        {
            return false;
        }

        int adjacent = sample
            .Zip(sample.Skip(1))
            .Count(pair => !pair.First[column].IsEmpty && !pair.Second[column].IsEmpty);
        return GroupsPerLoneRow * adjacent <= filled;
    }

    /// <param name="columns">The columns other than ages.</param>
    /// <param name="whole">Whether the sample is all the data.</param>
    public KeyColumn[] Find(int[] columns, bool whole)
    {
        Dictionary<int, ColumnKind?> kinds = columns.ToDictionary(column => column, KeyKindOf);
        static bool IsKey(ColumnKind? kind) =>
            kind is not (null or ColumnKind.Age or ColumnKind.Value or ColumnKind.Ignored);
        int[] named = Array.FindAll(columns, column => IsKey(kinds[column]));
        int[] candidates = [.. columns.Where(column => kinds[column] is null && CouldBeKey(column))];
        bool namedSuffice = whole && _groups.Repeats(named) == 0 && !candidates.Any(ChangesPastOpenGroup);
        int[] shown = candidates.Length == 0 || namedSuffice ? [] : Separating(candidates, named);
        int[] describing = [.. candidates.Except(shown).Where(column => Describes(column, [.. named, .. shown]))];
        int[] blank = whole ? [] : [.. columns.Where(column => kinds[column] is null && MayFillLater(column))];
        int[] unproven = whole ? [] : [.. Needless([.. shown, .. describing], named), .. blank];
        int[] all = [.. named, .. shown, .. describing, .. blank];
        KeyColumn Described(int column) =>
            new(column, KeyColumn.NameOf(column, _band.Name(column)), kinds[column])
            {
                IsShown = !describing.Contains(column),
                FillsDown = _fillDown.Contains(column),
                IsUnproven = unproven.Contains(column),
            };
        return [.. all.Order().Select(Described)];
    }

    private Row Filled(Row row, Row? above)
    {
        Cell At(Cell cell, int column) => cell.IsEmpty && _fillDown.Contains(column) ? above?[column] ?? cell : cell;
        return new(row.Line, [.. row.Cells.Select(At)], true);
    }

    /// <summary>"Population" is a key over names and codes, but a count beside deaths.</summary>
    private ColumnKind? KeyKindOf(int column)
    {
        ColumnKind? kind = _band.KindOf(column, _mapping);
        if (kind == ColumnKind.Age && !_rows.Any(row => row.Row[column].Text.Any(char.IsDigit)))
        {
            // Words under "age" say which kind of age is meant.
            return null;
        }
        if (kind is null && IsPartOfYear(column))
        {
            return ColumnKind.Key;
        }

        bool mayCount = kind == ColumnKind.Population && Headers.PhraseOf(_band.Name(column)) == Measure.People;
        if (!mayCount || _mapping.Names("population"))
        {
            return kind;
        }

        bool numeric = _rows.Count(row => row.Row[column].IsNumeric).IsMostOf(_rows.Length);
        Measure?[] beside = [.. _band.Rows.SelectMany(row => row.Cells).Select(cell => Headers.MeasureOf(cell.Text))];
        bool neededAsCount =
            beside.Any(measure => measure is Measure.Deaths or Measure.TableDeaths)
            && !beside.Any(measure => measure is Measure.Exposure or Measure.Survivors or Measure.DeathProbability);
        bool varies = CountValues(column).IsMostOf(_rows.Length + 1);
        bool isCount = varies || neededAsCount || ChangesWithAge(column) || IsOnlyCount(column);
        return numeric && isCount ? ColumnKind.Value : kind;
    }

    /// <summary>Where few die, hardly two rows share a week, and nothing but its header shows it for a key.</summary>
    private bool IsPartOfYear(int column)
    {
        string name = _band.Name(column);
        return YearParts.UnitOf(name) is not null
            && _band
                .Rows.SelectMany(row => row.Cells)
                .Any(cell => Headers.MeasureOf(cell.Text) == Measure.Deaths && cell.Text != name)
            && _rows.Count(row => YearParts.Of(name, row.Row[column].Text) is not null).IsMostOf(_rows.Length);
    }

    /// <summary>Ages in order are there for some count, however little the only column that could be it varies.</summary>
    private bool IsOnlyCount(int column)
    {
        bool CouldHoldValues(int other)
        {
            string name = _band.Name(other);
            bool isRowName = other == 0 && name.Length == 0;
            bool isKey =
                _band.KindOf(other, _mapping) is not (null or ColumnKind.Value or ColumnKind.Ignored)
                && !Headers.NamesMeasure(name)
                && Headers.PhraseOf(name) != Measure.People;
            return !isRowName && !isKey && _rows.Any(row => row.Row[other].IsNumeric);
        }

        bool isInOrder = Rises.Any() && Rises.Count().IsAtLeastHalfOf(_rows.Length);
        return isInOrder && !_rows[0].Row.Cells.Indexes().Any(other => other != column && CouldHoldValues(other));
    }

    /// <summary>A code stays the same from one age to the next, and a count does not.</summary>
    private bool ChangesWithAge(int column)
    {
        int changes = Rises.Count(step => step.Second.Row[column] != step.First.Row[column]);
        bool hasMeasures = _band.Rows.SelectMany(row => row.Cells).Any(cell => Headers.NamesMeasure(cell.Text));
        return Rises.Count().IsAtLeastHalfOf(_rows.Length) && !hasMeasures && RowsPerChange * changes >= _rows.Length;
    }

    /// <summary>A table may start above the age at which the last one was open, so that no age comes twice.</summary>
    private bool ChangesPastOpenGroup(int column) =>
        Rises.Any(step => _openAges.Contains(step.First.Age) && step.Second.Row[column] != step.First.Row[column]);

    private int CountValues(int column) => _rows.DistinctBy(row => row.Row[column]).Count();

    private bool CouldBeKey(int column)
    {
        Cell[] cells = [.. _rows.Select(row => row.Row[column]).Where(cell => !cell.IsEmpty).Take(Sampling.Keys)];
        // Among words, NA is one more: North America, or Namibia.
        if (
            !cells.Count(cell => cell.IsNumeric).IsAtLeastHalfOf(cells.Count(cell => !Numbers.IsMissing(cell.Text)) + 1)
        )
        {
            return _rows.Any(row => !row.Row[column].IsEmpty && !row.Row[column].HoldsValue);
        }

        // Numbers under a measure, a sex, an unknown one or a year are values, however few of them differ.
        string[] texts = _band.Texts(column);
        bool labelled = texts.Any(text =>
            Headers.MeasureOf(text) is not (null or Measure.Other)
            || Headers.SymbolOf(text) is not null
            || !Labels.SaysMore(text)
            || Vocabulary.Is(text, Meaning.Unknown)
        );
        return !labelled && cells.Any(cell => cell.IsNumeric);
    }

    /// <summary>A column with a header and no cells yet. Under a measure or a year it is one of values.</summary>
    private bool MayFillLater(int column)
    {
        string name = _band.Name(column);
        bool isOfValues = Headers.NamesMeasure(name) || Labels.YearsOf(name) is not null;
        bool isInRows = _rows.Length > 0 && column < _rows[0].Row.Cells.Length;
        return name.Length > 0 && !isOfValues && isInRows && _rows.All(row => row.Row[column].IsEmpty);
    }

    /// <summary>The keys without which the sample's tables are still told apart, from the fewest values up.</summary>
    private int[] Needless(int[] keys, int[] named)
    {
        if (keys.Length == 0)
        {
            return [];
        }

        int repeats = _groups.Repeats([.. named, .. keys]);
        int[] needed = keys;
        foreach (int key in keys.OrderBy(CountValues))
        {
            int[] others = Array.FindAll(needed, other => other != key);
            if (_groups.Repeats([.. named, .. others]) == repeats)
            {
                needed = others;
            }
        }

        return [.. keys.Except(needed)];
    }

    private int[] Separating(int[] candidates, int[] named)
    {
        // In a file written table by table, a key changes only where the ages start again, or past an open group.
        var steps = _rows.Zip(_rows.Skip(1)).ToArray();
        int direction = Math.Sign(steps.Sum(step => step.Second.Age.CompareTo(step.First.Age)));
        var within = steps
            .Where(step => step.Second.Age.CompareTo(step.First.Age) == direction)
            .Where(step => !_openAges.Contains(Math.Min(step.First.Age, step.Second.Age)))
            .ToArray();
        int[] keys = [];
        if (direction != 0 && within.Length >= LeastShareInOrder * steps.Length)
        {
            keys =
            [
                .. candidates.Where(column => within.All(step => step.First.Row[column] == step.Second.Row[column])),
            ];
        }

        if (keys.Length == candidates.Length)
        {
            return keys;
        }

        // Otherwise take, from the fewest values up and names before their codes, each column that resolves repeated ages.
        int repeats = _groups.Repeats([.. named, .. keys]);
        bool IsCode(int column) => _rows[0].Row[column].IsNumeric;
        IEnumerable<(int Column, int Values)> others = candidates
            .Except(keys)
            .Select(column => (column, CountValues(column)));
        foreach ((int column, int values) in others.OrderBy(one => (one.Values, IsCode(one.Column))))
        {
            if (repeats == 0 || values == 1 || !CouldSeparate(column, values))
            {
                continue;
            }

            // A few rows that merely come twice are no reason to split every table.
            int left = _groups.Repeats([.. named, .. keys, column]);
            int needed = Math.Min(_rows.Length, RowsPerCode * values) / ValuesPerRepeat;
            if (left < repeats && RowsPerCode * (repeats - left) >= needed)
            {
                keys = [.. keys, column];
                repeats = left;
            }
        }

        return keys;
    }

    /// <summary>A key's values come again and again, and numeric ones are codes.</summary>
    private bool CouldSeparate(int column, int values)
    {
        bool text = !_rows.Any(row => row.Row[column].IsNumeric);
        bool whole = _rows.All(row => !row.Row[column].Text.TrimEnd('0').TrimEnd('.').AsSpan().ContainsAny('.', ','));
        return text
            ? values < _rows.Length || _rows.DistinctBy(row => row.Age).Count() == 1
            : !values.IsMostOf(_rows.Length) && (whole || RowsPerCode * values <= _rows.Length);
    }

    /// <summary>Whether a column is the same throughout each table, as a name beside a code is.</summary>
    private bool Describes(int column, int[] keys)
    {
        Dictionary<int, Cell> first = [];
        foreach ((int group, Cell cell) in _groups.By(keys).Zip(_rows.Select(row => row.Row[column])))
        {
            if (!first.TryAdd(group, cell) && first[group] != cell)
            {
                return false;
            }
        }

        // A few equal numbers may be a measure that happens not to change.
        bool repeatsOften =
            _rows.Length >= 2 * first.Count && _rows.Length >= RowsPerTable * first.Values.Distinct().Count();
        return !_rows.Any(row => row.Row[column].IsNumeric)
            || _rows.All(row => row.Row[column].IsYear)
            || (repeatsOften && _rows.All(row => !row.Row[column].Text.Contains('.')));
    }
}
