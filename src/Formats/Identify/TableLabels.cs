namespace LifeGrpc.Formats;

/// <summary>Finds what tells the tables of one panel apart: a sex, years, or some other heading.</summary>
internal static class TableLabels
{
    private const int MostTextsInLabel = 6; // Headers seldom have more rows; the rest are other columns' names.

    public static void Apply(IReadOnlyList<TablePlan> tables, PanelPlan plan)
    {
        foreach (TablePlan table in tables)
        {
            Column[] own = [.. table.Members.Select(member => member.Series.Column)];

            // A heading may be centred over a column that the table does not use.
            int first = own.Min(column => column.Index);
            int last = own.Max(column => column.Index);
            IEnumerable<Column> between = plan
                .Candidates.Where(other => plan.SenseOf(other) is null)
                .Select(other => other.Series.Column)
                .Where(column => column.Index > first && column.Index < last);
            table.Sex ??= own.Concat(between).FirstOf(column => column.Sex)
                ?? own.MinBy(column => column.Index)!.HeadingSex
                ?? SexByNeighbour(table, plan.Candidates);
            table.Years = own.FirstOf(column => column.Years)
                ?? own.MinBy(column => column.Index)!
                    .Headings.Where(text => !Headers.NamesMeasure(text))
                    .FirstOf(Labels.YearsIn);
        }

        if (tables.DistinctBy(table => (table.Sex, table.Years)).Count() == tables.Count)
        {
            return;
        }

        string[][] texts = [.. tables.Select(TextsOf)];
        bool IsTelling(string text) => Labels.SaysMore(text) && !texts.All(other => other.Contains(text));
        bool TellApart(string?[] labels) =>
            tables.Zip(labels).DistinctBy(pair => (pair.First.Sex, pair.First.Years, pair.Second)).Count()
            == tables.Count;

        // All that stands over a lone column is its name. Several columns name their measures too, so less is better.
        bool areColumns = tables.All(table => table.Members is [{ Series.RowLabels.Length: 0 }]);
        string?[] nearest = [.. texts.Select(own => own.FirstOrDefault(IsTelling))];
        string?[] joined = [.. tables.Zip(texts, (table, own) => Joined(table, own.Where(IsTelling)))];
        string?[] distinct = !areColumns && TellApart(nearest) ? nearest : joined;
        bool told = TellApart(distinct);
        foreach ((int i, TablePlan table) in tables.Index())
        {
            table.Label = (told ? distinct[i] : null) ?? $"{i + 1}";
            table.IsOnlyNumbered = !told;
        }
    }

    /// <summary>The texts as they are read, from the top; null if there are none.</summary>
    private static string? Joined(TablePlan table, IEnumerable<string> texts)
    {
        string downward = table.Members.MinBy(member => member.Position)!.Series.Column.Joined;
        int PlaceOf(string text) => downward.IndexOf(text, StringComparison.Ordinal);
        string label = string.Join(", ", texts.Take(MostTextsInLabel).OrderBy(PlaceOf));
        return label.Length > 0 ? label : null;
    }

    /// <summary>Beside an actuary's qy, qx is for men.</summary>
    private static Sex? SexByNeighbour(TablePlan table, IReadOnlyList<Candidate> candidates) =>
        table.Members[0].Series.Name is [_, 'x', ..]
        && candidates.Any(other => other.Words.Symbol is not null && other.Series.Name is [_, 'y', ..])
            ? Sex.Male
            : null;

    /// <summary>The table's own header texts, nearest first, then those of merged cells that start to its left.</summary>
    private static string[] TextsOf(TablePlan table)
    {
        Column[] columns = [.. table.Members.OrderBy(member => member.Position).Select(member => member.Series.Column)];
        IEnumerable<string> texts =
        [
            .. table.Members.SelectMany(member => member.Series.RowLabels),
            .. columns.SelectMany(column => column.Labels),
            .. columns[0].Headings,
        ];
        return [.. texts.Select(Headers.WithoutSymbol).Where(text => text.Length > 0).Distinct()];
    }
}
