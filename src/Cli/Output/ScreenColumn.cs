using Spectre.Console;

namespace LifeGrpc.Cli;

/// <summary>A column of some rows, as the text that a screen shows.</summary>
internal sealed record ScreenColumn(string Name, string[] Cells, bool IsNumber, bool NamesRow)
{
    public int Width { get; private init; } = Cells.Append(Name).Max(text => text.GetCellWidth());

    public bool IsAnswer { get; init; }

    public bool IsConstant => Array.TrueForAll(Cells, cell => cell == Cells[0]);

    public bool IsUpperLimit => Name.Split('_')[^1] is "upper" or "high";

    public IEnumerable<int> FilledRows => Enumerable.Range(0, Cells.Length).Where(row => Cells[row].Length > 0);

    public ScreenColumn WithRows(int[] rows) => this with { Cells = Array.ConvertAll(rows, row => Cells[row]) };

    /// <summary>Text wraps to keep within a width, and a number never does.</summary>
    public ScreenColumn Within(int width) =>
        IsNumber ? this : this with { Width = Math.Min(Width, Math.Max(Name.Length, width)) };
}
