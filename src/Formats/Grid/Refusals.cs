namespace LifeGrpc.Formats;

/// <summary>Says why a grid that looks like data gave no table, and which column mappings would read it.</summary>
internal static class Refusals
{
    public const int MostRemedies = 4;
    private const int MostTried = 12; // Each try fits the model, and a refusal should come at once.

    public static Notice? Of(
        InputFile file,
        Place place,
        Row[] head,
        IReadOnlyList<(Frame Frame, PanelPlan Plan)> plans
    )
    {
        if (head.FirstOrDefault(row => row.Cells.Any(cell => cell.Text == Cell.NoValue)) is { } unsaved)
        {
            int column = Array.FindIndex(unsaved.Cells, cell => cell.Text == Cell.NoValue);
            return new(FileFault.NotANumber(Cell.NoValue, column, unsaved.Line), place with { Line = unsaved.Line });
        }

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
        string problem = known switch
        {
            _ when plan.Candidates.Any(candidate => candidate.Role?.IsBasis() == true) =>
                "There are no deaths or exposures here to put together.",
            "" => "No column is known to hold lx, qx, mx, dx, or deaths with exposure.",
            _ => $"There is only {known} here, and a table needs lx, qx, mx, dx, or deaths with exposure.",
        };
        if (
            plan.LoneCounts.Count > 0
            && plan.Candidates.All(candidate => candidate.Role is Measure.Deaths or Measure.Exposure)
        )
        {
            return OfLoneCounts(file, problem, place with { Line = frame.Line });
        }

        // Person-years fall like survivors, and a prevalence rises like mortality. What is known to be one is not offered as another.
        Candidate[] open =
        [
            .. plan.Candidates.Where(candidate =>
                candidate.Present.Count() > 1
                && candidate
                    is {
                        IsSetAside: false,
                        Hint: null or Measure.Deaths or Measure.TableDeaths,
                        Role: null or Measure.Deaths
                    }
            ),
        ];
        return Unnamed(file, $"{problem} {Found(header)}", place with { Line = frame.Line }, Tried(open, plan));
    }

    public static Notice OfLoneCounts(InputFile file, string problem, Place place) =>
        Refusal(
            file,
            $"{problem} Give the deaths and the population together; beside other tables, they are paired only if you ask.",
            place,
            [new("from_counts", "")]
        );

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

    /// <summary>The mappings that give a believable table, the soundest first.</summary>
    private static Remedy[] Tried(Candidate[] open, PanelPlan plan)
    {
        Judge judge = plan.Judge;
        List<(Sense Sense, Remedy Remedy)> tried = [];
        foreach (Candidate candidate in open.DistinctBy(one => one.IsOneOfGrid ? -1 : one.Position).Take(MostTried))
        {
            Sense[] senses = SensesOf(candidate.Values, candidate.Rounding, judge);
            tried.AddRange(senses.Select(sense => (sense, candidate.RemedyFor(sense))));
        }

        static bool CouldCount(Candidate one) =>
            one is { IsSetAside: false, Role: null or Measure.Deaths or Measure.Exposure }
            && one.Present.Any(value => value > 1);

        Candidate[] counts = [.. plan.Candidates.Where(CouldCount).Take(MostTried)];
        Candidate[] bySize = [.. counts.OrderBy(count => count.Present.Sum())];
        if (
            bySize is [{ IsOneOfGrid: false } deaths, var people]
            && deaths.Values.Zip(people.Values).All(row => !(row.First > row.Second))
        )
        {
            string mapping = $"deaths={deaths.MappedName},exposure={people.MappedName}";
            // Any two counts make some table, as those of two groups of animals would. Only a human one shows that they belong together.
            if (judge.OfCounts(deaths, people) is { IsSound: true } sense)
            {
                tried.Add((sense, Remedy.Columns(mapping)));
            }
        }

        return Soundest(tried);
    }

    private static Remedy[] Soundest(IEnumerable<(Sense Sense, Remedy Remedy)> tried) =>
        [
            .. tried
                .Where(one => one.Sense.IsBelievable)
                .OrderBy(one => one.Sense.Misfit ?? 0)
                .Select(one => one.Remedy)
                .Take(MostRemedies),
        ];

    private static Sense[] SensesOf(double[] values, double rounding, Judge judge)
    {
        if (Shapes.Falls(values))
        {
            return [judge.Of(values, rounding, Measure.Survivors, 1)];
        }

        if (values.Any(value => value is < 0 or > 1))
        {
            return Shapes.CouldBeCounts(values) ? [] : judge.HumanRates(values, rounding);
        }

        Measure[] roles = [Measure.DeathProbability, Measure.DeathRate];
        return Array.ConvertAll(roles, role => judge.Of(values, rounding, role, 1));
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
        IEnumerable<(Sense, Remedy)> Tried(int column) =>
            SensesOf(Column(column), 0, new(Column(age), mayBeHuman: true))
                .Select(sense => (sense, Remedy.Columns($"age={Name(age)},{sense.Mapping(Name(column))}")));

        int[] others = age < 0 ? [] : [.. columns.Where(column => column != age).Take(MostTried)];
        return Unnamed(
            file,
            $"No column is known to hold the ages. {Found(header)}",
            place with
            {
                Line = (header ?? data[0]).Line,
            },
            Soundest(others.SelectMany(Tried))
        );
    }

    public static Row? HeaderOf(Row[] head) =>
        head.TakeWhile(row => !row.LooksLikeData()).LastOrDefault(row => row.Filled > 1);

    public static string Found(Row? header) =>
        header is null
            ? "There is no header row."
            : $"Headers found: {string.Join(", ", header.Cells.Where(cell => !cell.IsEmpty).Take(30).Select(cell => FileFault.Quote(cell.Text)))}.";

    /// <summary>Where no mapping that was tried gives a believable table, only the user can tell.</summary>
    private static Notice Unnamed(InputFile file, string message, Place place, Remedy[] remedies)
    {
        const string Roles =
            " The roles to name are age, and one of lx, qx, mx, px or dx, or else deaths and exposure. With a row for each life, they are lifespan and event. For more than that, edit the recipe that inspect can save.";
        return Refusal(file, remedies.Length == 0 ? message + Roles : message, place, remedies);
    }

    private static Notice Refusal(InputFile file, string message, Place place, Remedy[] remedies) =>
        new(file.InCollection ? Severity.Info : Severity.Rejected, Reasons.ColumnsNotFound, message, place)
        {
            Remedies = remedies,
        };
}
