namespace LifeGrpc.Formats;

// Puts the rows of a draft in order.
internal sealed partial class TableDraft
{
    /// <summary>Keeps the given rows, in that order.</summary>
    public void Keep(IReadOnlyList<int> rows)
    {
        void Reorder<T>(T[] values) => rows.Select(row => values[row]).ToArray().CopyTo(values, 0);
        Reorder(_lines);
        Reorder(_ages);
        Reorder(_ends);
        for (int rest = _used; rest != 0; rest &= rest - 1)
        {
            Reorder(FirstOf(rest));
        }

        Count = rows.Count;
    }

    /// <summary>Orders the rows by age, and merges those that hold different measures of one age, or the same values.</summary>
    public void Sort()
    {
        List<int> kept = [];
        foreach (int row in Enumerable.Range(0, Count).OrderBy(row => _ages[row]))
        {
            if (kept.Count == 0 || _ages[row] != _ages[kept[^1]])
            {
                kept.Add(row);
            }
            else if (!IsBlank(row))
            {
                Merge(row, kept[^1]);
            }
        }

        Keep(kept);
        IsSorted = true;
    }

    private void Merge(int row, int into)
    {
        bool sameGroup = _ends[row].Equals(_ends[into]);
        // Small counts are often equal, so with no population beside them a second row is no mere copy.
        bool mayBeMoreDeaths = At(Measure.Deaths, row) > 0 && _used == 1 << (int)Measure.Deaths;
        if (IsBlank(into))
        {
            _ends[into] = _ends[row];
            _lines[into] = _lines[row];
        }

        for (int rest = _used; rest != 0; rest &= rest - 1)
        {
            double[] column = FirstOf(rest);
            if (double.IsNaN(column[row]))
            {
                continue;
            }

            if (!double.IsNaN(column[into]) && (column[into] != column[row] || !sameGroup || mayBeMoreDeaths))
            {
                FormattableString message =
                    $"Age {_ages[row]} comes twice, here and on line {_lines[into]}. If a column tells the tables apart, name it as a key.";
                Fail(Reasons.DuplicateAge, message, _lines[row], [.. Origin.KeyRemedies]);
            }

            column[into] = column[row];
        }
    }
}
