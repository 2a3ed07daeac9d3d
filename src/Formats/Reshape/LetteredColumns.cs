namespace LifeGrpc.Formats;

/// <summary>Gives their sexes to columns whose headers differ only in a pair of letters, as qx_H and qx_M do.</summary>
internal static class LetteredColumns
{
    public static Column[] WithSexes(Column[] columns)
    {
        Dictionary<string, Sex> sexes = SexesOf(columns.SelectMany(column => column.Labels));
        Sex? FirstIn(IEnumerable<string> texts) =>
            texts.Where(sexes.ContainsKey).Select(text => (Sex?)sexes[text]).FirstOrDefault();
        Column Sexed(Column column)
        {
            IEnumerable<string> headings = column
                .Labels.Concat(column.Headings)
                .Where(text => !Headers.NamesMeasure(text));
            return column with
            {
                Sex = column.Sex ?? FirstIn(column.Labels),
                HeadingSex = column.HeadingSex ?? FirstIn(headings),
            };
        }

        return sexes.Count == 0 ? columns : Array.ConvertAll(columns, Sexed);
    }

    private static Dictionary<string, Sex> SexesOf(IEnumerable<string> headers)
    {
        Dictionary<string, Sex> sexes = [];
        IEnumerable<Lettered> lettered = headers.Distinct().Select(Split).OfType<Lettered>();
        foreach (IGrouping<string, Lettered> alike in lettered.GroupBy(header => header.Others))
        {
            // Beside L, the H and M are high and medium.
            if (alike.Any(header => !SexCodes.IsLetters(header.Letters) && Labels.SexOf(header.Letters) is null))
            {
                continue;
            }

            var codes = new SexCodes(alike.Key);
            foreach (Lettered header in alike)
            {
                codes.Add(header.Letters);
            }

            foreach (Lettered header in alike)
            {
                if (codes.ByPair(header.Letters) is { } sex)
                {
                    sexes[header.Text] = sex;
                }
            }
        }

        return sexes;
    }

    private static Lettered? Split(string header)
    {
        string[] words = Labels.Words(Labels.Fold(Headers.WithoutSymbol(header)));
        int at = Array.FindLastIndex(words, SexCodes.IsLetters);
        at = at >= 0 ? at : Array.FindLastIndex(words, word => word.Length == 1);

        // Alone and in lower case, m and h are a rate and a hazard.
        bool isSymbol = header.Length == 1 && char.IsLower(header[0]);
        if (at < 0 || isSymbol)
        {
            return null;
        }

        string others = string.Join(' ', words.Where((_, i) => i != at));
        char? symbol = header.Length > 1 ? Headers.SymbolOf(header) : null;
        return new(header, words[at], $"{symbol} {others}");
    }

    private sealed record Lettered(string Text, string Letters, string Others);
}
