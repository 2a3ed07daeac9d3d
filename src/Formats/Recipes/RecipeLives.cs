namespace LifeGrpc.Formats;

/// <summary>Reads a recipe's block of lifespans.</summary>
internal static class RecipeLives
{
    /// <param name="input">The sheet.</param>
    /// <param name="block">Its block.</param>
    /// <param name="data">The block's rows. Its columns are known once the first has come.</param>
    public static IEnumerable<Reading> Read(SheetInput input, BlockRows block, IEnumerable<Row> data)
    {
        using var rows = new Lookahead<Row>(UnderHeader(block, data));
        var own = new SheetInput(input.File, input.Sheet, rows, input.Context)
        {
            Id = NameOf(block.Block, input),
            DateOrder = block.Block.DateOrder == default ? input.DateOrder : block.Block.DateOrder,
            Mapping = MappingOf(block.Columns),
        };
        bool hasCommas = block.Columns.Any(column => column.Stated.DecimalComma);
        var grid = new HeadedGrid(own, header: 0) { Style = hasCommas ? NumberStyle.Comma : NumberStyle.Point };
        foreach (Reading reading in new LifespanGrid(grid, ColumnsOf(block.Columns)).Read())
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
        ObservedLifespans first = parts[0];
        if (Array.Exists(parts, part => part.Steps is not null))
        {
            const string Message =
                "Several blocks give a curve of this name, and curves cannot be joined. Tell them apart by their keys.";
            return new Notice(new FileFault(Reasons.RecipeMismatch, Message), first.Place, first.Id);
        }

        return new ObservedLifespans(first.Id, first.Place)
        {
            Lives = [.. parts.SelectMany(part => part.Lives)],
            Lines = new([.. parts.SelectMany(part => part.Lives.Select((_, row) => part.Lines[row]!.Value))]),
            Assumed = [.. parts.SelectMany(part => part.Assumed).Distinct()],
            AgesAreYears = Array.TrueForAll(parts, part => part.AgesAreYears),
        };
    }

    /// <summary>A block that serves every sheet has only the sheet's name to tell its groups apart.</summary>
    private static TableId NameOf(RecipeBlock block, SheetInput input)
    {
        TableId id = block.NameIn(input.File.Name);
        return block.Sheet.Length > 0 ? id : id with { Keys = [.. input.Id.Keys, .. id.Keys] };
    }

    /// <summary>A column without a role is emptied, so that nothing is made of it.</summary>
    private static IEnumerable<Row> UnderHeader(BlockRows block, IEnumerable<Row> data)
    {
        HashSet<int>? unread = null;
        foreach (Row row in data)
        {
            if (unread is null)
            {
                Row header = HeaderOf(block, row);
                unread =
                [
                    .. Enumerable.Range(0, header.Cells.Length).Except(block.Columns.Select(column => column.Index)),
                ];
                yield return header;
            }

            // Cells past the header stay, as they show that a row has slipped.
            Cell[] cells = [.. row.Cells.Select((cell, index) => unread.Contains(index) ? new("") : cell)];

            // A life of which nothing is known must not pass for an empty row.
            yield return new(
                row.Line,
                Array.TrueForAll(cells, cell => cell.IsEmpty) ? [new("NA")] : cells,
                row.Terminated
            );
        }
    }

    /// <summary>The sheet's header, with the recipe's names in it.</summary>
    private static Row HeaderOf(BlockRows block, Row first)
    {
        int ownWidth = block.Header.Filled > 0 ? block.Header.Cells.Length : first.Cells.Length;
        int width = Math.Max(ownWidth, block.Columns.Max(column => column.Index + 1));
        Cell[] cells = [.. Enumerable.Range(0, width).Select(index => block.Header[index])];
        foreach (PlacedColumn column in block.Columns)
        {
            cells[column.Index] = new(column.Name);
        }

        return new(block.Header.Line, cells, true);
    }

    private static ColumnMapping MappingOf(PlacedColumn[] columns) =>
        new([.. columns.Select(column => new ColumnMapping.Entry(column.Role, $"#{column.Index + 1}", null, null))]);

    private static LifespanColumns ColumnsOf(PlacedColumn[] columns)
    {
        int? Of(string role) => Array.Find(columns, column => column.Role == role)?.Index;

        PlacedColumn[] ends = Array.FindAll(columns, column => RecipeRoles.EndsOfLives.Contains(column.Role));
        LifespanRow kind = (Of("lx"), Of("at_risk"), Of("deaths")) switch
        {
            (not null, _, _) => LifespanRow.Point,
            (_, not null, _) => LifespanRow.Step,
            (_, _, not null) => LifespanRow.Tally,
            _ => LifespanRow.Life,
        };
        return new(kind, Array.ConvertAll(ends, end => end.Index))
        {
            EndRole = ends[0].Role,
            Event = Of("event"),
            Entry = Of("entry"),
            Birth = Of("birth"),
            Weight = Of("weight"),
            Deaths = Of("deaths"),
            Withdrawals = Of("withdrawals"),
            Left = Of("left_alive"),
            AtRisk = Of("at_risk"),
            Entrants = Of("entrants"),
            Survival = Of("lx"),
            Keys =
            [
                .. columns
                    .Where(key => key.IsKey)
                    .OrderBy(key => key.Name, StringComparer.Ordinal)
                    .Select(key => key.Index),
            ],
        };
    }
}
