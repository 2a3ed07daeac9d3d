namespace LifeGrpc.Formats;

/// <summary>Reads HMD's Short-Term Mortality Fluctuations: a row for each week, with deaths and yearly rates in five age groups.</summary>
internal sealed class WeeklyDeaths(HeadedGrid grid)
{
    private static readonly string[] Groups = ["0_14", "15_64", "65_74", "75_84", "85p"];
    private static readonly double[] Ages = [0, 15, 65, 75, 85];
    private static readonly string[] Keys = ["CountryCode", "Year", "Week", "Sex"];

    private readonly int[] _keys = ColumnsOf(grid, Keys);
    private readonly int[] _deaths = ColumnsOf(grid, Groups.Select(group => $"D{group}"));
    private readonly int[] _rates = ColumnsOf(grid, Groups.Select(group => $"R{group}"));

    /// <summary>Null if the sheet is not such a file.</summary>
    public static IEnumerable<Reading>? Read(SheetInput input)
    {
        static bool IsOurs(Row row) =>
            row.Cells.Any(cell => cell.Text.Equals("R85p", StringComparison.OrdinalIgnoreCase));
        int header = Array.FindIndex(input.Head, IsOurs);
        WeeklyDeaths? file = header < 0 ? null : new(new(input, header));
        return file is null || file._keys.Concat(file._deaths).Concat(file._rates).Contains(-1) ? null : file.Read();
    }

    private static int[] ColumnsOf(HeadedGrid grid, IEnumerable<string> headers) =>
        [
            .. headers.Select(header =>
                grid.Columns.FirstOrDefault(
                    column => grid[column].Equals(header, StringComparison.OrdinalIgnoreCase),
                    -1
                )
            ),
        ];

    private IEnumerable<Reading> Read()
    {
        string RoleOf(int column) =>
            _deaths.Contains(column) ? "deaths"
            : _rates.Contains(column) ? "mx"
            : "key";
        IEnumerable<Reading> reports = grid.Reports(
            column => _keys.Concat(_deaths).Concat(_rates).Contains(column) ? RoleOf(column) : null,
            "it is no count by age"
        );
        return reports.Concat(
            grid.Rows()
                .Select(WeekOf)
                .GroupBy(week => (week.Id.Population, week.Id.Sex, week.Id.Years))
                .SelectMany(Observe)
        );
    }

    private Week WeekOf(Row row)
    {
        string Key(int at) => row[_keys[at]].Text;
        Sex? sex = Key(3) is "b" or "B" ? Sex.Both : Labels.SexOf(Key(3));
        TableId id = grid.Input.Id with
        {
            Population = Key(0),
            Years = Labels.YearsOf(Key(1)) ?? throw FileFault.NotANumber(Key(1), _keys[1], row.Line),
            Keys = [new("week", Key(2))],
            Sex = sex ?? throw new FileFault(Reasons.BadRow, $"{FileFault.Quote(Key(3))} is not m, f or b.", row.Line),
            Kind = TableKind.Period,
        };
        double[] Numbers(int[] columns) => Array.ConvertAll(columns, column => grid.Count(row, column));
        return new(id.WithGridOf(Ages), row.Line, Numbers(_deaths), Numbers(_rates));
    }

    /// <summary>All weeks of a year have one exposure, which a week with no deaths does not show.</summary>
    private IEnumerable<Reading> Observe(IEnumerable<Week> year)
    {
        double[] exposures =
        [
            .. Ages.Select((_, group) => year.Sum(week => week.Deaths[group]) / year.Sum(week => week.Rates[group])),
        ];
        ReadOptions options = grid.Input.Context.Options;
        foreach (Week week in year)
        {
            var counts = new LifeTableColumns
            {
                Ages = Ages,
                Deaths = week.Deaths,
                Exposures = exposures,
            };
            Place place = grid.Input.Place.At(week.Line);
            yield return (options.Selects(week.Id), options.Wanted) switch
            {
                (false, _) => Tally.TableUnselected,
                (_, Wanted.Counts) => new ObservedCounts(week.Id, place, new(counts, 0, null)),
                _ => new ObservedColumns(week.Id, place, counts) { Assumed = [YearPart.Seasons] },
            };
        }
    }

    private sealed record Week(TableId Id, long Line, double[] Deaths, double[] Rates);
}
