namespace LifeGrpc.Cli;

/// <summary>The options on a table's rows that <c>table</c> and <c>model</c> share.</summary>
internal sealed class RowOptions
{
    public Option<string[]> AtAges { get; } =
        Arg.Many("--at-ages", "AGES", "Only the rows at these ages, such as 0,65.");

    public Option<string> Until { get; } =
        Arg.One("--until", "AGE", "Add temporary_ex: the years lived up to this age.");

    public Column<TableLine>[] Columns(ParseResult call) =>
        call.GetValue(Until) is null ? [] : TableLine.Expected("temporary_ex", row => row.Temporary);
}
