namespace LifeGrpc.Formats;

/// <summary>Reads people to be valued, a row each. A bad cell spoils only its own row.</summary>
internal sealed class PeopleGrid
{
    // Enough to be worth a worker's turn, and too few to hold much memory.
    private const int RowsInBatch = 128;
    private const int MostCodes = 1000;

    private readonly HeadedGrid _grid;
    private readonly PeopleColumns _columns;
    private readonly OneLife _own;
    private readonly OneLife? _partner;
    private readonly (int? Share, int? DeferredTo, int? Until) _terms;
    private readonly DateReader _dates;
    private readonly Dictionary<string, int> _keys = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<(int Column, string Text), Sex?> _sexes = [];

    private PeopleGrid(HeadedGrid grid, PeopleColumns columns)
    {
        _grid = grid;
        _columns = columns;
        _own = new(columns, "");
        _partner = columns.HasAges(PeopleColumns.OfPartner) ? new(columns, PeopleColumns.OfPartner) : null;
        _terms = (columns["partner_share"], columns["deferred_to"], columns["until"]);
        int[] births = [.. new[] { _own.Birth, _partner?.Birth }.OfType<int>()];
        _dates = new(grid.Input.DateOrder, () =>
            grid.Sample.Concat(grid.RowsAhead()).SelectMany(_ => births, (row, column) => row[column])
        );
        foreach (int column in grid.Columns)
        {
            _keys.TryAdd(grid[column], column);
        }
    }

    private IEnumerable<string> Unused =>
        _grid.Columns.Except(_columns.All.Select(role => role.Value)).Select(column => _grid[column]);

    /// <summary>Null if no row names a column of ages or births.</summary>
    public static IEnumerable<Reading>? Read(SheetInput input)
    {
        PeopleOptions options = input.Context.Options.People!;
        IEnumerable<Row> headers = input.HeaderRows.Concat(input.Head.Where(row => row.Filled > 0).Take(1));
        foreach (Row header in headers)
        {
            if (new PeopleColumns(header, options) is var columns && columns.HasAges(""))
            {
                var people = new PeopleGrid(new(input, Array.IndexOf(input.Head, header)), columns);
                people.RequireWhatWasAsked(options);
                return people.Batches().Prepend<Reading>(people.Described());
            }
        }

        return null;
    }

    public static Notice Refusal(SheetInput input) =>
        new(
            Reasons.ColumnsNotFound,
            $"No column is known to hold the people's ages or dates of birth. {Refusals.Found(input.Header)}",
            input.Place.At(input.Header?.Line)
        )
        {
            Remedies = [Remedy.Columns("age=HEADER"), Remedy.Columns("birth=HEADER")],
        };

    private void RequireWhatWasAsked(PeopleOptions options)
    {
        string found = Refusals.Found(_grid.Header);
        if (_columns.Absent is { } absent)
        {
            throw new FileFault(
                Reasons.ColumnsNotFound,
                $"There is no column {FileFault.Quote(absent)}. {found}",
                _grid.Header.Line
            );
        }

        if (Unused.FirstOrDefault(_columns.MayBeRating) is { } rating)
        {
            throw new FileFault(
                Reasons.ColumnsNotFound,
                $"{FileFault.Quote(rating)} may be a multiple of the table's mortality. Say whether it is the rating.",
                _grid.Header.Line,
                Remedy.Columns($"rating={rating}"),
                Remedy.Columns("rating=-")
            );
        }

        if ((options.NeedsPartners || _terms.Share is not null) && _partner is null)
        {
            throw new FileFault(
                Reasons.ColumnsNotFound,
                $"There is a share for partners, but no column of their ages or dates of birth. {found}",
                _grid.Header.Line,
                Remedy.Columns("partner_age=HEADER")
            );
        }
    }

    private Notice Described()
    {
        IEnumerable<string> roles = _columns.All.Select(role =>
            $"{role.Key} from {FileFault.Quote(_grid[role.Value])}"
        );
        string others = Unused.Any()
            ? $" These count only if the basis has such a key: {HeadedGrid.List(Unused)}."
            : "";
        return new(Reasons.PeopleRead, $"Each row is a person, with {string.Join(", ", roles)}.{others}", _grid.Place);
    }

    private IEnumerable<ObservedPeople> Batches()
    {
        string[] headers = [.. _grid.Columns.Select(column => _grid[column])];
        return _grid
            .Rows(withUnknown: true)
            .Select(RowOf)
            .Chunk(RowsInBatch)
            .Select(
                (rows, index) => new ObservedPeople(_grid.Place, rows) { Headers = headers, AreFirst = index == 0 }
            );
    }

    private PersonRow RowOf(Row row)
    {
        try
        {
            _grid.RequireWithinHeader(row);
            Annuitant? partner = _partner is null
                ? null
                : LifeIn(row, _partner, name => KeyIn(row, PeopleColumns.OfPartner + name) ?? KeyIn(row, name));
            Annuitant person = LifeIn(row, _own, name => KeyIn(row, name)) with
            {
                Partner = partner is { Age: null, Birth: null, Sex: Sex.Unspecified } ? null : partner,
                PartnerShare = NumberIn(row, _terms.Share),
                DeferredTo = NumberIn(row, _terms.DeferredTo),
                Until = NumberIn(row, _terms.Until),
            };
            return new(row, person, null);
        }
        catch (FileFault fault) when (fault.Reason != Reasons.DateOrderUnknown)
        {
            return new(row, null, new(fault.Reason, fault.Message));
        }
    }

    private Annuitant LifeIn(Row row, OneLife columns, Func<string, string?> keyOf) =>
        new()
        {
            Age = NumberIn(row, columns.Age),
            Birth = Filled(row, columns.Birth) is { } birth ? _dates.Read(row, birth).Date : null,
            Sex = Filled(row, columns.Sex) is { } sex ? SexIn(row, sex) : Sex.Unspecified,
            Rating = RatingIn(row, columns.Rating),
            Duration = NumberIn(row, columns.Duration),
            KeyOf = keyOf,
        };

    private static int? Filled(Row row, int? column) =>
        column is { } at && !row[at].IsEmpty && !Numbers.IsMissing(row[at].Text) ? at : null;

    private string? KeyIn(Row row, string name) =>
        _keys.TryGetValue(name, out int column) && !row[column].IsEmpty ? row[column].Text : null;

    private double? NumberIn(Row row, int? column) => column is { } at ? _grid.Number(row, at).OrNull() : null;

    /// <summary>To an underwriter, +50% is on top of the table.</summary>
    private double? RatingIn(Row row, int? column) =>
        column is { } at && row[at].Text is ['+', ..] text
            ? throw new FileFault(
                Reasons.PersonUnclear,
                $"The rating {FileFault.Quote(text)} may be an extra. Write the whole multiple, as 150% for +50%."
            )
            : NumberIn(row, column);

    private Sex SexIn(Row row, int column)
    {
        string text = row[column].Text;
        if (!_sexes.TryGetValue((column, text), out Sex? sex))
        {
            // Without a 2 beside it, a 1 may as well be one of 0 and 1.
            bool isLoneCode = row[column].IsNumeric && !_grid.Sample.Any(other => other[column].Text is "2" or "2.0");
            sex = isLoneCode ? null : _grid.SexOf(column, text);
            if (_sexes.Count < MostCodes)
            {
                _sexes.Add((column, text), sex);
            }
        }

        return sex
            ?? throw new FileFault(
                Reasons.PersonUnclear,
                $"{FileFault.Quote(text)} in column {column + 1} is not known as a sex. Write female or male."
            );
    }

    /// <summary>The columns of the person, or of the partner.</summary>
    private sealed class OneLife(PeopleColumns columns, string whose)
    {
        public int? Age { get; } = columns[whose + "age"];

        public int? Birth { get; } = columns[whose + "birth"];

        public int? Sex { get; } = columns[whose + "sex"];

        public int? Rating { get; } = columns[whose + "rating"];

        public int? Duration { get; } = columns[whose + "duration"];
    }
}
