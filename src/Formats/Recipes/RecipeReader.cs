namespace LifeGrpc.Formats;

/// <summary>Reads a sheet as a recipe says. It looks for no header and gives no column a role of its own.</summary>
internal sealed class RecipeReader(SheetInput input, RecipeBlock[] recipe, UniqueNames names)
{
    private readonly BlockRows[] _blocks = RowsOf([.. recipe.SelectMany(SideBySide.Blocks)]);
    private readonly Dictionary<BlockRows, (Layout Layout, Section Section)> _layouts = [];
    private long? _unreadLine;

    private ReadContext Context => input.Context;

    /// <summary>Whether some blocks held only deaths, or only people, which another file may pair with.</summary>
    public bool HasLoneCounts { get; private set; }

    /// <exception cref="FileFault">The sheet is not as the recipe describes it.</exception>
    public IEnumerable<Reading> Read(Observer observer) =>
        recipe.Any(block => block.IsOfLives) ? Lives() : ByAge(observer);

    /// <summary>What the recipe left unread. Known once the sheet is read.</summary>
    public IEnumerable<Notice> LeftOver()
    {
        foreach (IGrouping<long, BlockRows> alike in _blocks.GroupBy(block => block.Header.Line))
        {
            IEnumerable<(int Column, string Header)> unread = alike
                .Select(block => block.Unread())
                .Aggregate(Enumerable.Intersect);
            if (HeadedGrid.List(unread.Select(column => column.Header)) is [_, ..] headers)
            {
                yield return new(Reasons.ColumnIgnored, $"Not used: {headers}.", input.Place.At(alike.Key));
            }
        }

        if (_unreadLine is { } line)
        {
            const string Message =
                "The numbers on this line, and perhaps on later ones, follow the recipe's last row and were not read.";
            yield return new(Severity.Warning, Reasons.LineIgnored, Message, input.Place.At(line));
        }
    }

    private static BlockRows[] RowsOf(RecipeBlock[] blocks) =>
        Array.ConvertAll(blocks, block => new BlockRows(block, blocks.Length == 1));

    private IEnumerable<Reading> Lives()
    {
        if (!Array.TrueForAll(recipe, block => block.IsOfLives))
        {
            throw new FileFault(Reasons.RecipeMismatch, "One sheet cannot be read both as lifespans and by age.");
        }

        Context.HasLifespans = true;

        // Blocks may stand side by side, and each takes its rows in turn.
        IEnumerable<(BlockRows Block, Row Row)> taken = _blocks.Length > 1 ? TakenRows().ToArray() : TakenRows();
        IEnumerable<Reading> Read(BlockRows block) =>
            RecipeLives.Read(input, block, taken.Where(one => one.Block == block).Select(one => one.Row));

        return RecipeLives.Joined(_blocks.SelectMany(Read));
    }

    private IEnumerable<Reading> ByAge(Observer observer)
    {
        var tables = new SheetTables(input.Place, Habits.None, observer, Context) { Names = names };
        foreach (Reading reading in tables.Read(Strips()))
        {
            yield return reading;
        }

        HasLoneCounts = tables.LonePlans.Count > 0;
        if (!HasLoneCounts && !tables.Plans.Exists(found => found.Plan.Tables.Count > 0))
        {
            string needed = observer.WantsCounts ? "deaths or exposure" : "lx, qx, px, mx, dx, or deaths with exposure";
            throw new FileFault(Reasons.RecipeMismatch, $"By the recipe, no table here has {needed}.");
        }

        foreach (ColumnReport report in tables.Reports())
        {
            yield return report;
        }
    }

    private IEnumerable<(List<Strip> Strips, bool Last)> Strips()
    {
        var shelf = new Shelf(new(0, input.Id, []), Context);

        // Where each row names its measure, a table's rows may lie far apart.
        bool letsGo = !recipe.Any(block => block.Columns.Any(column => column.Role == RecipeRoles.MeasureKey));
        foreach ((BlockRows block, Row row) in TakenRows())
        {
            if (!_layouts.TryGetValue(block, out (Layout Layout, Section Section) known))
            {
                known = Start(block, row);
                _layouts.Add(block, known);
            }

            shelf.Section = known.Section;
            known.Layout.Add(row, shelf);

            // The lines can be read directly only while no row has been made of any that follow.
            bool isAtLine = input.Rows.IsCaughtUp && input.Sheet.Lines?.LastTaken == row.Line;
            DelimitedLines? lines = isAtLine && _blocks is [{ IsPlain: true }] ? input.Sheet.Lines : null;
            do
            {
                if (letsGo && shelf.IsRipe)
                {
                    yield return (shelf.Release(all: false), false);
                }
            } while (lines is not null && known.Layout.AddBulk(lines, shelf));
        }

        yield return (shelf.Release(all: true), true);
    }

    private (Layout, Section) Start(BlockRows block, Row first)
    {
        // Blocks that share their first row stand side by side, and are written to in one turn.
        static (int?, int?) TopOf(BlockRows rows) => (rows.Block.FirstRow, rows.Block.HeaderRow);
        BlockRows[] beside = Array.FindAll(_blocks, other => TopOf(other) == TopOf(block));
        int number = beside.Length > 1 ? Array.IndexOf(beside, block) + 1 : 0;
        var section = new Section(_layouts.Count + 1, block.Block.NameIn(input.File.Name), []) { IsFixed = true };
        return (RecipeLayout.Of(block, first, number, isText: input.Sheet.Name is null), section);
    }

    /// <summary>Consumes the sheet.</summary>
    private IEnumerable<(BlockRows Block, Row Row)> TakenRows()
    {
        Lookahead<Row> rows = input.Rows;
        long lastRow = recipe.Max(block => block.LastRow ?? int.MaxValue);
        while (rows.Has(0))
        {
            Context.RequireMemory();
            Row row = rows[0];
            rows.Drop(1);
            foreach (BlockRows block in _blocks)
            {
                if (block.Take(row) is { } taken)
                {
                    yield return (block, taken);
                }
            }

            // A later edition of the file may be longer than the one that the recipe was made for.
            bool isLaterData = row.Line > lastRow && row.Numbers > 1 && row.LooksLikeData();
            if (isLaterData && !_blocks.Any(block => block.AccountsFor(row)))
            {
                _unreadLine ??= row.Line;
            }
        }

        if (Array.Find(_blocks, block => !block.HasData) is { } empty)
        {
            // A header that is not the recipe's is the likelier cause, and placing the columns reports it.
            _ = empty.Columns;
            const string Message = "There are no data in the rows and columns that the recipe names.";
            throw new FileFault(Reasons.RecipeMismatch, Message, empty.Block.FirstRow);
        }
    }
}
