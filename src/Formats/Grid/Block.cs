namespace LifeGrpc.Formats;

/// <summary>A column of numbers; its measure is null in a long table, where each row names its own.</summary>
internal sealed record ValueColumn(int Index, Measure? Measure, NumberStyle Style, double? Scale)
{
    /// <summary>Whether the user named the column, or its header says in words what it is.</summary>
    public bool IsCertain { get; init; }
}

/// <summary>The columns of one of the tables that stand side by side.</summary>
internal sealed record Block(int AgeColumn, IReadOnlyList<ValueColumn> Columns)
{
    public Sex? Sex { get; init; }

    public Years? Years { get; init; }

    /// <summary>What tells the block from its neighbours, if sex and years do not.</summary>
    public string? Label { get; init; }

    /// <summary>
    /// The n-th column of each measure belongs to the n-th block, whether headers group by sex or by measure.
    /// </summary>
    public static Block[] Find(HeaderBand band, ColumnRoles roles, Func<int, Measure?, ValueColumn> describe)
    {
        int[] ages = roles.With(Role.Age);
        SpreadMeasures(band, roles);
        int[][] groups = band.MeasureColumn is null
            ?
            [
                .. roles
                    .Columns.Where(column => roles.Measures[column] is not null)
                    .GroupBy(column => roles.Measures[..column].Count(measure => measure == roles.Measures[column]))
                    .Select(group => group.ToArray())
                    .Where(group => MakesTable([.. group.Select(column => roles.Measures[column]!.Value)])),
            ]
            : [.. LongValueColumns(band, roles).Select(column => new[] { column })];
        if (ages.Length == 0)
        {
            return [];
        }

        string[][] labels = [.. groups.Select(group => LabelsOf(band, group))];
        Block[] blocks =
        [
            .. groups.Select(
                (group, i) =>
                    new Block(
                        ages.LastOrDefault(age => age < group[0], ages[0]),
                        [.. group.Select(column => describe(column, roles.Measures[column]))]
                    )
                    {
                        Sex = SexOf(labels[i], groups.Length > 1),
                        Years = labels[i].Select(Labels.YearsIn).FirstOrDefault(years => years is not null),
                    }
            ),
        ];
        if (blocks.DistinctBy(block => (block.Sex, block.Years)).Count() == blocks.Length)
        {
            return blocks;
        }

        string?[] own =
        [
            .. labels.Select(texts =>
                texts.FirstOrDefault(text => Labels.SaysMore(text) && !labels.All(other => other.Contains(text)))
            ),
        ];
        bool told =
            blocks.Zip(own).DistinctBy(pair => (pair.First.Sex, pair.First.Years, pair.Second)).Count()
            == blocks.Length;
        return [.. blocks.Select((block, i) => block with { Label = (told ? own[i] : null) ?? $"{i + 1}" })];
    }

    /// <summary>
    /// "Total" or "m" names a sex only beside other blocks, and "Total" may still be the start of "Total number of
    /// person-years".
    /// </summary>
    private static Sex? SexOf(string[] labels, bool hasNeighbours) =>
        labels
            .Where(label => hasNeighbours || !label.Equals("total", StringComparison.OrdinalIgnoreCase))
            .Select(label => Labels.SexIn(label) ?? (hasNeighbours ? Labels.SexOf(label) : null))
            .Where(sex => sex is not null)
            .OrderBy(sex => sex == Engine.Sex.Both)
            .FirstOrDefault();

    private static bool MakesTable(Measure[] measures) =>
        measures.Any(measure =>
            measure is Measure.Survivors or Measure.DeathProbability or Measure.DeathRate or Measure.TableDeaths
        ) || (measures.Contains(Measure.Deaths) && measures.Contains(Measure.Exposure));

    /// <summary>A measure named once above a column for each sex or year holds for them all.</summary>
    private static void SpreadMeasures(HeaderBand band, ColumnRoles roles)
    {
        foreach (
            int column in roles
                .Columns.Skip(1)
                .Where(column =>
                    roles.Measures[column] is null
                    && roles.Roles[column] is null
                    && roles.Measures[column - 1] is not null
                )
        )
        {
            bool labelled = band.Texts(column).Any() && band.Texts(column).All(text => !Labels.SaysMore(text));
            roles.Measures[column] =
                labelled && band.Rows[0][column].IsEmpty && roles.HoldsNumbers(column)
                    ? roles.Measures[column - 1]
                    : null;
        }
    }

    /// <summary>Beside a numeric column, WHO's "Value" is rounded for display.</summary>
    private static IEnumerable<int> LongValueColumns(HeaderBand band, ColumnRoles roles) =>
        roles.With(Role.Value) is [_, ..] values
            ? [values.MaxBy(column => band.Name(column).EndsWith("numeric", StringComparison.OrdinalIgnoreCase))]
            : roles.Columns.Where(column =>
                roles.Roles[column] is null
                && band.Name(column).Length > 0
                && !Labels.SaysMore(band.Name(column))
                && roles.HoldsNumbers(column)
            );

    /// <summary>
    /// The block's own header texts, nearest first, then those of merged cells that start to its left.
    /// </summary>
    private static string[] LabelsOf(HeaderBand band, int[] columns)
    {
        IEnumerable<string> own = band.Rows.SelectMany(row => columns.Select(column => row[column].Text));
        IEnumerable<string> merged = band
            .Rows.Skip(1)
            .Select(row => row.Cells.Take(columns[0] + 1).LastOrDefault(cell => !cell.IsEmpty, new("")).Text);
        return [.. own.Concat(merged).Select(Vocabulary.WithoutSymbol).Where(text => text.Length > 0).Distinct()];
    }
}
