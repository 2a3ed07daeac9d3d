using Spectre.Console;

namespace LifeGrpc.Cli;

/// <summary>Chooses which columns go together on a screen, so that no number is cut or broken.</summary>
internal static class FittedTable
{
    private const int Gap = 2;

    // Text wraps as far as it stays easy to read, and further only to keep an answer beside its limits.
    private const int ReadableText = 24;
    private const int NarrowestText = 12;

    /// <summary>As far as is needed, what all rows share moves above them, and the rest is dealt into panels. One row is a list.</summary>
    public static IEnumerable<string> Lines(ScreenColumn[] columns, int width)
    {
        if (columns[0].Cells.Length == 1)
        {
            return List(columns, row: 0, width);
        }

        if (WidthOf(columns) <= width)
        {
            return Panel(columns, width);
        }

        ScreenColumn[] shared = Array.FindAll(columns, column =>
            column.IsConstant && (column.NamesRow || !column.IsNumber)
        );
        if (shared.Length == 0 || shared.Length == columns.Length)
        {
            return InPanels(columns, width);
        }

        string caption = string.Join(", ", shared.Select(column => $"{column.Name}: {column.Cells[0]}"));
        return [.. ScreenText.Wrap(caption, width), "", .. InPanels([.. columns.Except(shared)], width)];
    }

    private static IEnumerable<string> InPanels(ScreenColumn[] columns, int width)
    {
        ScreenColumn[] values =
        [
            .. columns.Where(column => !column.NamesRow).Select(column => column.Within(ReadableText)),
        ];
        int needed = Math.Max(
            WidthOf(values.Where(column => column.IsAnswer)),
            values.Select(column => column.Width).DefaultIfEmpty().Max()
        );
        ScreenColumn[] Names(int textWidth) =>
            [.. columns.Where(column => column.NamesRow).Select(column => column.Within(textWidth))];
        int RoomBeside(ScreenColumn[] names) => width - WidthOf(names) - Gap;

        ScreenColumn[] names = RoomBeside(Names(ReadableText)) >= needed ? Names(ReadableText) : Names(NarrowestText);
        IEnumerable<IEnumerable<string>> blocks =
            values.Length == 0 || RoomBeside(names) < needed
                ? Enumerable.Range(0, columns[0].Cells.Length).Select(row => List(columns, row, width))
                : Deal(values, RoomBeside(names)).Select(panel => Panel(WithoutBlanks(names, panel), width));
        return blocks.SelectMany(lines => lines.Prepend("")).Skip(1);
    }

    /// <summary>A panel ends when it is full, or where the next column is about other rows.</summary>
    private static List<ScreenColumn[]> Deal(ScreenColumn[] values, int room)
    {
        List<ScreenColumn[]> panels =
        [
            [values[0]],
        ];
        foreach (ScreenColumn column in values.Skip(1))
        {
            ScreenColumn[] panel = panels[^1];
            bool sharesRows = panel.SelectMany(other => other.FilledRows).Intersect(column.FilledRows).Any();
            if (!sharesRows || WidthOf([.. panel, column]) > room)
            {
                // An upper limit takes its lower one along.
                bool arePair = panel.Length > 1 && column.IsUpperLimit && WidthOf([panel[^1], column]) <= room;
                panels[^1] = arePair ? panel[..^1] : panel;
                panels.Add(arePair ? [panel[^1]] : []);
            }

            panels[^1] = [.. panels[^1], column];
        }

        return panels;
    }

    /// <summary>The rows that have any of the values, after the columns that name them.</summary>
    private static ScreenColumn[] WithoutBlanks(ScreenColumn[] names, ScreenColumn[] values)
    {
        int[] rows = [.. values.SelectMany(column => column.FilledRows).Distinct().Order()];
        return
        [
            .. names.Concat(values).Select(column => column.WithRows(rows)).Where(column => column.FilledRows.Any()),
        ];
    }

    private static int WidthOf(IEnumerable<ScreenColumn> columns) => columns.Sum(column => column.Width + Gap) - Gap;

    private static IEnumerable<string> List(ScreenColumn[] columns, int row, int width)
    {
        int left = Math.Min(width / 2, columns.Max(column => column.Name.Length) + Gap);
        IEnumerable<(string Name, string Text)> items = columns.Select(column => (column.Name, column.Cells[row]));
        return ScreenText.TwoColumns(items.Where(item => item.Text.Length > 0), left, width);
    }

    private static string[] Panel(ScreenColumn[] columns, int width)
    {
        var grid = new Grid();
        foreach (ScreenColumn column in columns)
        {
            grid.AddColumn(
                new GridColumn { Width = column.Width, Alignment = column.IsNumber ? Justify.Right : Justify.Left }
            );
        }

        grid.AddRow([.. columns.Select(column => new Text(column.Name))]);
        for (int row = 0; row < columns[0].Cells.Length; row++)
        {
            grid.AddRow([.. columns.Select(column => new Text(column.Cells[row]))]);
        }

        return ScreenText.Lines(grid, width);
    }
}
