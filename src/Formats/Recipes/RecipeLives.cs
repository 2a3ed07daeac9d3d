namespace LifeGrpc.Formats;

/// <summary>Reads a recipe's block of lifespans.</summary>
internal static class RecipeLives
{
    /// <param name="input">The sheet.</param>
    /// <param name="block">Its block.</param>
    /// <param name="data">The block's rows. Its columns are known once the first has come.</param>
    public static IEnumerable<Reading> Read(SheetInput input, BlockRows block, IEnumerable<Row> data)
    {
        using var taken = new Lookahead<Row>(data);
        if (!taken.Has(0))
        {
            yield break;
        }

        VisitsAcross? across = block.Block.HasVisitsAcross ? new(block) : null;
        PlacedColumn[] placed = across?.Columns ?? block.Columns;
        Row header = HeaderOf(block, placed, taken[0]);
        IEnumerable<Row> lives = across is null ? Consumed(taken) : across.Of(Consumed(taken));
        using var rows = new Lookahead<Row>(lives.Select(MarkedIfUnknown).Prepend(header));
        static ColumnMapping.Entry Named(PlacedColumn column) => new(column.Role, $"#{column.Index + 1}", null, null);
        var own = new SheetInput(input.File, input.Sheet, rows, input.Context)
        {
            Id = NameOf(block.Block, input),
            DateOrder = block.Block.DateOrder == default ? input.DateOrder : block.Block.DateOrder,
            Mapping = new(Array.ConvertAll(placed, Named)),
        };
        bool hasCommas = placed.Any(column => column.Stated.DecimalComma);
        var grid = new HeadedGrid(own, header: 0) { Style = hasCommas ? NumberStyle.Comma : NumberStyle.Point };
        IEnumerable<PlacedColumn> byName = placed.OrderBy(column => column.Name, StringComparer.Ordinal);
        static string RoleOf(PlacedColumn one) =>
            one is { IsKey: true, Role: not RecipeRoles.Alias } ? "key" : one.Role;
        var columns = new LifeColumns([.. byName.Select(column => (RoleOf(column), column.Index))]);
        foreach (Reading reading in LifeReader.Read(grid, columns, []))
        {
            yield return reading;
        }
    }

    /// <summary>Lives of one name are one group, whichever blocks they stand in. A fault in any part rejects them all.</summary>
    public static IEnumerable<Reading> Joined(IEnumerable<Reading> readings)
    {
        OrderedDictionary<string, List<Reading>> groups = [];
        foreach (Reading reading in readings)
        {
            if (
                reading is not (ObservedLifespans or Notice { Severity: Severity.Rejected })
                || reading.Name is not { } id
            )
            {
                yield return reading;
                continue;
            }

            string name = $"{id.Population}\u001F{id.Sex}{id.Years}{string.Concat(id.Keys)}";
            groups.TryAdd(name, []);
            groups[name].Add(reading);
        }

        foreach (List<Reading> parts in groups.Values)
        {
            yield return parts is [var only]
                ? only
                : parts.Find(part => part is Notice) ?? Together([.. parts.Cast<ObservedLifespans>()]);
        }
    }

    private static Reading Together(ObservedLifespans[] parts)
    {
        try
        {
            return ObservedLifespans.Together(parts[0].Id, parts);
        }
        catch (InputException refusal)
        {
            return new Notice(new FileFault(Reasons.RecipeMismatch, refusal.Message), parts[0].Place, parts[0].Id);
        }
    }

    /// <summary>A block that serves every sheet has only the sheet's name to tell its groups apart.</summary>
    private static TableId NameOf(RecipeBlock block, SheetInput input)
    {
        TableId id = block.NameIn(input.File.Name);
        return block.Sheet.Length > 0 ? id : id with { Keys = [.. input.Id.Keys, .. id.Keys] };
    }

    private static IEnumerable<Row> Consumed(Lookahead<Row> rows)
    {
        for (; rows.Has(0); rows.Drop(1))
        {
            yield return rows[0];
        }
    }

    /// <summary>A life of which nothing is known must not pass for an empty row.</summary>
    private static Row MarkedIfUnknown(Row row) => row.Filled == 0 ? new(row.Line, [new("NA")], row.Terminated) : row;

    /// <summary>The sheet's header, with the recipe's names in it.</summary>
    private static Row HeaderOf(BlockRows block, PlacedColumn[] columns, Row first)
    {
        int ownWidth = block.Header.Filled > 0 ? block.Header.Cells.Length : first.Cells.Length;
        int lastListed = block.Block.Columns.Max(column => Math.Min(column.Column ?? 0, Row.MostCells));
        int width = Math.Max(Math.Max(ownWidth, lastListed), columns.Max(column => column.Index + 1));
        Cell[] cells = [.. Enumerable.Range(0, width).Select(index => block.Header[index])];
        foreach (PlacedColumn column in columns)
        {
            cells[column.Index] = new(column.Name);
        }

        return new(block.Header.Line, cells, true);
    }
}
