namespace LifeGrpc.Formats;

/// <summary>Says why a grid that looks like data gave no table, and which column mappings would read it.</summary>
internal static class Refusals
{
    public const int MostRemedies = 4;

    public static Notice? Of(
        InputFile file,
        Place place,
        Row[] head,
        IReadOnlyList<(Frame Frame, PanelPlan Plan)> plans
    )
    {
        Row? header = HeaderOf(head);
        if (plans.Count == 0)
        {
            return OfNoAges(file, place, head, header);
        }

        (Frame frame, PanelPlan plan) = plans.MaxBy(found => found.Frame.AgesAreNamed);
        if (file.InCollection && !frame.AgesAreNamed)
        {
            return null;
        }

        string known = string.Join(
            " and ",
            plan.Candidates.Select(candidate => candidate.Role?.Symbol()).OfType<string>().Distinct()
        );
        string problem = (plan.Unmatched, known) switch
        {
            ({ } absent, _) => $"There is no column {FileFault.Quote(absent)}.",
            _ when plan.Candidates.Any(candidate => candidate.Role?.IsBasis() == true) =>
                "There are no deaths or exposures here to put together.",
            (_, "") => "No column is known to hold lx, qx, mx, dx, or deaths with exposure.",
            _ => $"There is only {known} here, and a table needs lx, qx, mx, dx, or deaths with exposure.",
        };
        // Person-years fall like survivors, and would give a wrong table under that name.
        if (
            plan.LoneCounts.Count > 0
            && plan.Candidates.All(candidate => candidate.Role is Measure.Deaths or Measure.Exposure)
        )
        {
            return Refusal(
                file,
                $"{problem} Deaths and populations in separate files can be paired.",
                place with
                {
                    Line = frame.Line,
                },
                [new("from_counts", "")]
            );
        }

        Candidate[] open =
        [
            .. plan.Candidates.Where(candidate =>
                !candidate.IsSetAside
                && candidate.Role
                    is not (Measure.PersonYears or Measure.PersonYearsAbove or Measure.Expectancy or Measure.Exposure)
            ),
        ];
        return Refusal(file, $"{problem} {Found(header)}", place with { Line = frame.Line }, Guesses(frame, open));
    }

    /// <summary>For a call that wants a stage matrix.</summary>
    public static Notice? OfOtherGrid(InputFile file, Place place, Row[] head) =>
        !file.InCollection && head.FirstOrDefault(row => row.LooksLikeData()) is { } data
            ? Refusal(
                file,
                $"There is no square stage matrix here. {Found(HeaderOf(head))}",
                place with
                {
                    Line = data.Line,
                },
                []
            )
            : null;

    /// <summary>The mappings that the numbers allow.</summary>
    public static Remedy[] Guesses(Frame frame, Candidate[] candidates)
    {
        bool grid =
            frame.AgeColumn < 0
            || (
                candidates.Length > 1
                && candidates.All(candidate => candidate.Stem.Length == 0 && candidate.Series.Name.Length > 0)
            );
        List<string> mappings = [];
        foreach (Candidate candidate in grid ? candidates.Take(1) : candidates)
        {
            string name = grid ? "*" : candidate.Series.MappedName;
            mappings.AddRange(MeasuresOf(candidate.Values).Select(measure => $"{measure}={name}"));
        }

        if (
            candidates is [var first, var second]
            && !grid
            && first.Present.Sum() != second.Present.Sum()
            && candidates.All(candidate => candidate.Present.Any(value => value > 1))
        )
        {
            Candidate[] bySize = [.. candidates.OrderBy(candidate => candidate.Present.Sum())];
            mappings.Add($"deaths={bySize[0].Series.MappedName},exposure={bySize[1].Series.MappedName}");
        }

        return [.. mappings.Take(MostRemedies).Select(Remedy.Columns)];
    }

    private static string[] MeasuresOf(double[] values)
    {
        if (Shapes.Falls(values))
        {
            return ["lx"];
        }

        return values.Any(double.IsFinite) && !values.Any(value => value is < 0 or > 1) ? ["qx", "mx"] : [];
    }

    private static Notice? OfNoAges(InputFile file, Place place, Row[] head, Row? header)
    {
        Row[] data = [.. head.Where(row => row.LooksLikeData())];
        if (data.Length == 0)
        {
            bool cutOff =
                header is not null
                && header == head.LastOrDefault(row => row.Filled > 0)
                && header.Cells.Any(cell => cell.Text.Length < 6 && Headers.SymbolOf(cell.Text) is not null);
            return cutOff
                ? new(
                    Reasons.FileCutOff,
                    "The file is cut off after its header: it has no rows.",
                    place with
                    {
                        Line = header!.Line,
                    }
                )
                : null;
        }

        if (file.InCollection)
        {
            return null;
        }

        double[] Column(int column) =>
            [
                .. data.Select(row =>
                    Numbers.TryParse(row[column], NumberStyle.Point, out double value, out _) ? value : double.NaN
                ),
            ];
        string Name(int column) =>
            header?[column].Text is { Length: > 0 and < 40 } text && !text.AsSpan().ContainsAny("=\n")
                ? text
                : $"#{column + 1}";
        int[] columns = [.. Enumerable.Range(0, data[0].Cells.Length)];
        int age = columns.FirstOrDefault(
            column => Column(column) is var values && values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second),
            -1
        );
        IEnumerable<string> mappings =
            age < 0
                ? []
                : columns
                    .Where(column => column != age)
                    .SelectMany(
                        column => MeasuresOf(Column(column)),
                        (column, measure) => $"age={Name(age)},{measure}={Name(column)}"
                    );
        return Refusal(
            file,
            $"No column is known to hold the ages. {Found(header)}",
            place with
            {
                Line = (header ?? data[0]).Line,
            },
            [.. mappings.Take(MostRemedies).Select(Remedy.Columns)]
        );
    }

    private static Row? HeaderOf(Row[] head) =>
        head.TakeWhile(row => !row.LooksLikeData()).LastOrDefault(row => row.Filled > 1);

    private static string Found(Row? header) =>
        header is null
            ? "There is no header row."
            : $"Headers found: {string.Join(", ", header.Cells.Where(cell => !cell.IsEmpty).Take(30).Select(cell => FileFault.Quote(cell.Text)))}.";

    private static Notice Refusal(InputFile file, string message, Place place, Remedy[] remedies) =>
        new(file.InCollection ? Severity.Info : Severity.Rejected, Reasons.ColumnsNotFound, message, place)
        {
            Remedies = remedies,
        };
}
