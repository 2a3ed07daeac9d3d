namespace LifeGrpc.Formats;

/// <summary>Parts a block of lives whose groups stand side by side into a block for each.</summary>
internal static class SideBySide
{
    /// <summary>A column with a label, sex or year serves that group, and the others serve all.</summary>
    public static IEnumerable<RecipeBlock> Blocks(RecipeBlock block)
    {
        if (!block.IsOfLives)
        {
            return [block];
        }

        RecipeColumn[] shared = [.. block.Columns.Where(column => !IsOfGroup(column))];
        RecipeBlock[] groups =
        [
            .. block.Columns.Where(IsOfGroup).GroupBy(column => column.Table, (_, own) => Of(block, shared, [.. own])),
        ];
        return groups.DefaultIfEmpty(block).SelectMany(Cages);
    }

    private static bool IsOfGroup(RecipeColumn column) =>
        column.Role.Length > 0 && column.Table is not (Sex.Unspecified, null, "");

    private static RecipeBlock Of(RecipeBlock block, RecipeColumn[] shared, RecipeColumn[] own)
    {
        (Sex sex, Years? years, string label) = own[0].Table;
        return block with
        {
            Columns = [.. shared, .. own],
            Sex = sex == Sex.Unspecified ? block.Sex : sex,
            Years = years ?? block.Years,
            Keys = label.Length > 0 ? [.. block.Keys, new("label", label)] : block.Keys,
        };
    }

    /// <summary>Where only the living are counted, each of a group's columns is a cage.</summary>
    private static IEnumerable<RecipeBlock> Cages(RecipeBlock group)
    {
        RecipeColumn[] cages = [.. group.Columns.Where(column => column.Role == LifeColumns.LeftAlive)];
        RecipeColumn[] others = [.. group.Columns.Where(column => column.Role != LifeColumns.LeftAlive)];
        bool hasOtherCounts = others.Any(column => LifeColumns.Counts.Contains(column.Role));
        return cages.Length < 2 || hasOtherCounts
            ? [group]
            : cages.Select(cage => group with { Columns = [.. others, cage] });
    }
}
