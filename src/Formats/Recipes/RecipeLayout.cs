namespace LifeGrpc.Formats;

/// <summary>The layout of a recipe's block of values by age.</summary>
internal static class RecipeLayout
{
    /// <param name="rows">The block, once its header has gone by.</param>
    /// <param name="first">Its first row of data.</param>
    /// <param name="number">Its place among the blocks that stand side by side, from 1; 0 if it stands alone.</param>
    /// <param name="isText">Whether the sheet is a text file.</param>
    public static Layout Of(BlockRows rows, Row first, int number, bool isText)
    {
        PlacedColumn[] columns = [.. rows.Columns.OrderBy(column => column.Index)];
        PlacedColumn age = columns.Single(column => column.Role is RecipeRoles.Age or RecipeRoles.Width);
        PlacedColumn[] keys = Array.FindAll(columns, column => column.IsKey);
        PlacedColumn[] numbers = Array.FindAll(columns, column => column != age && !keys.Contains(column));
        bool isAcross = age.Stated.LastColumn is not null;
        Column[] values = Array.ConvertAll(numbers, column => ValuesOf(column, isAcross));
        var frame = new Frame(isAcross ? -1 : age.Index, age.Name, Array.ConvertAll(keys, KeyOf), values)
        {
            Line = rows.Header.Line > 0 ? rows.Header.Line : first.Line,
            AgesAreNamed = true,
            Number = number,
            SignatureCode = SignatureOf(rows.Block, numbers),
            Stated = new([.. numbers.Select(column => column.Stated)], [.. keys.Select(key => key.Stated)], rows.Block),
        };
        int headerWidth = age.Stated.CountsAges && rows.Header.Filled > 0 ? age.Index + 1 : rows.Header.Cells.Length;
        return age.Stated.LastColumn is { } end
            ? new AgesAcross(HeaderBand.None, Relabelled(rows.Header, age), age.Index, end, frame)
            : new AgesDown(HeaderBand.None, [frame], first.Cells.Length, headerWidth, isText);
    }

    private static Row Relabelled(Row header, PlacedColumn ages) =>
        new(header.Line, Array.ConvertAll(header.Cells, cell => Recoder.Relabelled(cell, ages.Stated)), true);

    private static KeyColumn KeyOf(PlacedColumn key) =>
        new(key.Index, KeyColumn.NameOf(key.Index, key.Name), RecipeRoles.KeyOf(key.Role))
        {
            IsShown = key.Role != RecipeRoles.Alias,
        };

    private static Column ValuesOf(PlacedColumn column, bool isAcross) =>
        new(isAcross ? -1 : column.Index, [column.Name.Length > 0 ? column.Name : column.Role], [])
        {
            Style = new(column.Style),
        };

    /// <summary>One block continues another's tables only if the recipe says all the same of them.</summary>
    private static int SignatureOf(RecipeBlock block, PlacedColumn[] numbers)
    {
        IEnumerable<string> measures = numbers.Select(column => $"{column.Role} {column.Stated.Table}");
        string[] parts = [block.Population, $"{block.Kind} {block.AddToAges} {string.Concat(block.Keys)}", .. measures];
        return string.Join('\u001F', parts).GetHashCode(StringComparison.Ordinal);
    }
}
