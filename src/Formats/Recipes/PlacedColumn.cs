namespace LifeGrpc.Formats;

/// <summary>A recipe's column, and where a sheet has it.</summary>
/// <param name="Stated">What the recipe says.</param>
/// <param name="Index">From 0; -1 for the measure of a grid whose ages run across.</param>
/// <param name="Name">What it is called in results and messages.</param>
internal sealed record PlacedColumn(RecipeColumn Stated, int Index, string Name)
{
    public string Role => Stated.Role;

    /// <summary>Where the sheet has its cells, if rows get a copy of them at the index.</summary>
    public int? CopyOf { get; init; }

    public NumberStyle Style => Stated.DecimalComma ? NumberStyle.Comma : NumberStyle.Point;
    public bool IsKey { get; } = RecipeRoles.KeyOf(Stated.Role) is not null;

    /// <summary>Its column, or all of them for ages that run across.</summary>
    public int[] Indexes { get; } =
        Index < 0 ? [] : [.. Enumerable.Range(Index, (Stated.LastColumn ?? Index + 1) - Index)];

    /// <exception cref="FileFault">The sheet's headers are not the recipe's.</exception>
    public static PlacedColumn Under(Row header, RecipeColumn stated)
    {
        int index = stated.Header.Length > 0 ? IndexByHeader(header, stated) : (stated.Column ?? 0) - 1;
        if (stated.Name.Length > 0 || stated.LastColumn is not null)
        {
            return new(stated, index, stated.Name);
        }

        return new(stated, index, YearParts.Roles.Contains(stated.Role) ? stated.Role : header[index].Text);
    }

    /// <summary>Columns of one measure, each of the table that its header names by a sex, a year or anything else.</summary>
    /// <exception cref="FileFault">One has no header.</exception>
    public static IEnumerable<PlacedColumn> EachUnder(Row header, RecipeColumn stated)
    {
        PlacedColumn[] columns = Array.ConvertAll(Under(header, stated).Indexes, index =>
            Headed(header, index, stated)
        );
        bool areToldApart = columns.DistinctBy(column => column.Stated.Table).Count() == columns.Length;
        PlacedColumn Labelled(PlacedColumn column) =>
            column with
            {
                Stated = column.Stated with { Label = $"{stated.Label} {column.Name}".Trim() },
            };
        return areToldApart ? columns : columns.Select(Labelled);
    }

    private static PlacedColumn Headed(Row header, int index, RecipeColumn stated)
    {
        string text = header[index].Text;
        if (text.Length == 0)
        {
            throw Mismatch(header, $"Column {index + 1} has no header to say which table it is of.");
        }

        RecipeColumn own = stated with
        {
            Column = index + 1,
            LastColumn = null,
            Sex = stated.Sex == Sex.Unspecified ? Labels.SexIn(text) ?? default : stated.Sex,
            Years = stated.Years ?? YearParts.YearOfDate(text) ?? Labels.YearsIn(text),
        };
        return new(own, index, text);
    }

    private static int IndexByHeader(Row header, RecipeColumn stated)
    {
        int[] headed = new ColumnMapping.Entry(stated.Role, stated.Header, null, null).Find([header]);
        string name = FileFault.Quote(stated.Header);
        if (stated.Column is { } number)
        {
            return headed.Contains(number - 1)
                ? number - 1
                : throw Mismatch(header, $"The recipe has {name} over column {number}, and the file has not.");
        }

        return headed switch
        {
            [var only] => only,
            [] => throw Mismatch(header, $"There is no column {name}, which the recipe names."),
            _ => throw Mismatch(header, $"Several columns are headed {name}. Give the recipe the column's number."),
        };
    }

    private static FileFault Mismatch(Row header, string message) =>
        new(
            Reasons.RecipeMismatch,
            $"{message} {Refusals.Found(header.Filled > 0 ? header : null)}",
            header.Line > 0 ? header.Line : null
        );
}
