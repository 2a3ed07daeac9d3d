namespace LifeGrpc.Formats;

/// <summary>Lays out the data frames and matrices among some R objects as sheets, named as the objects are.</summary>
internal static class RFrames
{
    public static List<Sheet> Of(RObject root)
    {
        List<Sheet> sheets = [];
        Collect(root, "", sheets, []);
        if (sheets.Count == 0)
        {
            throw new FileFault(
                Reasons.UnsupportedFormat,
                "The R data hold no data frame or matrix. Save one with saveRDS or write.csv."
            );
        }

        return sheets;
    }

    private static void Collect(RObject item, string name, List<Sheet> sheets, HashSet<RObject> seen)
    {
        if (!seen.Add(item))
        {
            return;
        }

        if (item.Attribute("class")?.Texts?.Contains("data.frame") == true)
        {
            sheets.Add(new(name, Frame(item)));
        }
        else if (RCounts.Rows(item) is { } counts)
        {
            sheets.Add(new(name, counts));
        }
        else if (
            item.Numbers is { } numbers
            && item.Attribute("dim")?.Numbers is [> 0 and var rows, > 0 and var columns]
            && rows * columns == numbers.Length
        )
        {
            sheets.Add(new(name, Matrix(item, (int)rows, (int)columns)));
        }
        else
        {
            IReadOnlyList<string?> names = item.Attribute("names")?.Texts ?? [.. item.Tags];
            foreach ((int i, RObject inner) in item.Items.Index())
            {
                string own = names.ElementAtOrDefault(i) is { Length: > 0 } given ? given : $"{i + 1}";
                Collect(inner, name.Length == 0 ? own : $"{name}${own}", sheets, seen);
            }
        }
    }

    private static IEnumerable<Row> Frame(RObject frame)
    {
        string?[] names = frame.Attribute("names")?.Texts ?? [];
        List<RObject> columns = frame.Items;

        // Row names that are not just numbers may be the ages.
        if (frame.Attribute("row.names") is { Texts: not null } rowNames)
        {
            names = ["", .. names];
            columns = [rowNames, .. columns];
        }

        yield return new(1, [.. names.Select(name => Cell.OfText(name ?? ""))], true);
        int rows = columns.Select(column => column.Numbers?.Length ?? column.Texts?.Length ?? 0).DefaultIfEmpty().Max();
        string?[]?[] levels = [.. columns.Select(column => column.Attribute("levels")?.Texts)];
        for (int row = 0; row < rows; row++)
        {
            yield return new(row + 2, [.. columns.Select((column, i) => CellOf(column, levels[i], row))], true);
        }
    }

    private static IEnumerable<Row> Matrix(RObject matrix, int rows, int columns)
    {
        List<RObject> names = matrix.Attribute("dimnames")?.Items ?? [];
        Cell Name(int side, int at) => Cell.OfText(names.ElementAtOrDefault(side)?.Texts?.ElementAtOrDefault(at) ?? "");
        yield return new(1, [new(""), .. Enumerable.Range(0, columns).Select(column => Name(1, column))], true);
        for (int row = 0; row < rows; row++)
        {
            yield return new(
                row + 2,
                [
                    Name(0, row),
                    .. Enumerable.Range(0, columns).Select(column => CellOf(matrix, null, column * rows + row)),
                ],
                true
            );
        }
    }

    private static Cell CellOf(RObject vector, string?[]? levels, int at)
    {
        if (vector.Numbers is not { } numbers || at >= numbers.Length)
        {
            return Cell.OfText(vector.Texts?.ElementAtOrDefault(at) ?? "");
        }

        return levels is null
            ? Cell.OfNumber(numbers[at])
            : Cell.OfText(levels.ElementAtOrDefault((int)numbers[at] - 1) ?? "");
    }
}
