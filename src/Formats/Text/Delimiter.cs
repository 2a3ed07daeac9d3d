using System.Text;

namespace LifeGrpc.Formats;

/// <summary>
/// CSV with any delimiter. Unlike a strict parser it lets rows differ in width, and gives up on a quote that never
/// closes, so that a stray one in a title cannot swallow the table.
/// </summary>
internal sealed class Delimiter(char mark) : Separator
{
    private const int MostLinesInCell = 40;

    public override IEnumerable<Row> Split(IEnumerable<TextLine> lines)
    {
        using var ahead = new Lookahead<TextLine>(lines);
        while (ahead.Has(0))
        {
            TextLine first = ahead[0];
            string text = first.Text;
            int used = 1;
            string[]? cells = Cells(text);
            for (; cells is null && used < MostLinesInCell && ahead.Has(used); used++)
            {
                cells = Cells(text += "\n" + ahead[used].Text);
            }

            if (cells is null)
            {
                used = 1;
            }

            yield return new(
                first.Number,
                Array.ConvertAll(cells ?? first.Text.Split(mark), Cell.OfText),
                ahead[used - 1].Terminated
            );
            ahead.Drop(used);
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
