namespace LifeGrpc.Cli;

/// <summary>The options on a table's rows that <c>table</c> and <c>model</c> share.</summary>
internal sealed class RowOptions
{
    public Option<string[]> AtAges { get; } =
        Arg.Many("--at-ages", "AGES", "Only the rows at these ages, such as 0,65.");
}
