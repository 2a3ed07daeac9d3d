using System.Text;

namespace LifeGrpc.Formats;

/// <summary>
/// CSV with any delimiter. Unlike a strict parser it lets rows differ in width, and gives up on a quote that never
/// closes, so that a stray one in a title cannot swallow the table.
/// </summary>
internal sealed class Delimiter(char mark) : Separator
{
    private const int MostLinesInCell = 40;

    public char Mark => mark;

    public override string EmptyCell => $"{mark}";

    public override IEnumerable<Row> Split(IEnumerable<TextLine> lines)
    {
        using var ahead = new Lookahead<TextLine>(lines);

        // Lines that were seen not to close a quote are not searched again, or a file of open quotes would take for ever.
        int searched = 0;
        while (ahead.Has(0))
        {
            TextLine first = ahead[0];
            string[]? cells = Cells(first.Text);
            int used = 1;
            if (cells is null)
            {
                searched = Math.Max(searched, 1);
                while (searched < MostLinesInCell && ahead.Has(searched) && Cells("\" " + ahead[searched].Text) is null)
                {
                    searched++;
                }

                used = searched < MostLinesInCell && ahead.Has(searched) ? searched + 1 : 1;
                cells = Cells(string.Join('\n', ahead.From(0).Take(used).Select(line => line.Text)));
            }

            cells ??= first.Text.Split(mark);
            yield return new(first.Number, Array.ConvertAll(cells, Cell.OfText), ahead[used - 1].Terminated);
            ahead.Drop(used);
            searched = Math.Max(searched - used, 0);
        }
    }

    /// <summary>Null while a quoted cell is still open.</summary>
    private string[]? Cells(string text)
    {
        if (!text.Contains('"'))
        {
            return text.Split(mark);
        }

        List<string> cells = [];
        var cell = new StringBuilder();
        bool quoted = false;
        bool blank = true;
        for (int i = 0; i < text.Length; i++)
        {
            char next = text[i];
            if (next == '"' && quoted && i + 1 < text.Length && text[i + 1] == '"')
            {
                cell.Append(text[i++]);
            }
            else if (next == '"' && (quoted || blank))
            {
                quoted = !quoted;
                blank = false;
            }
            else if (next == mark && !quoted)
            {
                cells.Add(cell.ToString());
                cell.Length = 0;
                blank = true;
            }
            else
            {
                cell.Append(next);
                blank &= next == ' ';
            }
        }

        return quoted ? null : [.. cells, cell.ToString()];
    }
}
