namespace LifeGrpc.Formats;

/// <summary>Says why a grid that looks like data gave no table, and which column mappings would read it.</summary>
internal static class Refusals
{
    /// <summary>The option that asks for deaths and people to be paired.</summary>
    public const string Pairing = "from_counts";

    private const string Needed = "lx, qx, mx, dx, or deaths with exposure";
    private const string HowToPair =
        " Give the deaths and the population together; beside other tables, they are paired only if you ask. If each row is one life, name its lifespan.";
    private const int LongestShortHeader = 5; // "l(x)", or "nqx".

    /// <summary>Null if the sheet is no business of ours, as one of prose is not.</summary>
    public static Notice? Of(SheetInput input, IReadOnlyList<(Frame Frame, PanelPlan Plan)> plans)
    {
        if (Array.Find(input.Head, row => row.Cells.Any(cell => cell.Text == Cell.NoValue)) is { } unsaved)
        {
            int column = Array.FindIndex(unsaved.Cells, cell => cell.Text == Cell.NoValue);
            return new(FileFault.NotANumber(Cell.NoValue, column, unsaved.Line), input.Place.At(unsaved.Line));
        }

        if (plans.Count == 0)
        {
            return OfNoAges(input);
        }

        (Frame frame, PanelPlan plan) = plans.MaxBy(found => found.Frame.AgesAreNamed);
        if (input.File.InCollection && !frame.AgesAreNamed)
        {
            return null;
        }

        Measure[] known = [.. plan.Senses.Select(sense => sense.Role).Distinct()];
        string problem = known switch
        {
            [] => $"No column is known to hold {Needed}.",
            _ when known.Any(Measures.IsBasis) => "There are no deaths or exposures here to put together.",
            _ =>
                $"There is only {string.Join(" and ", known.Select(Measures.Symbol))} here, and a table needs {Needed}.",
        };
        bool areLoneCounts =
            plan.LoneCounts.Where(table => !table.Has(Measure.Prevalence)).Sum(table => table.Members.Count)
            == plan.Candidates.Count;
        Remedy[] offers = areLoneCounts ? [] : plan.Offers?.For(plan) ?? [];
        if (known is [] && frame.AgeColumn < 0 && (input.Header is null || offers.Length == 0))
        {
            const string Message = "The ages run across the top, and nothing says what the numbers are.";
            Remedy[] roles = [Remedy.Columns("deaths=*"), Remedy.Columns("exposure=*"), Remedy.Columns("qx=*")];
            return Refusal(input, Message, frame.Line, roles);
        }

        bool mayBeCounts =
            plan.Candidates.All(one => one.IsOneOfGrid)
            && plan.Candidates.Any(one => one.Present.Any(value => value > 1));
        if (known is [] && offers.Length == 0 && mayBeCounts)
        {
            string message =
                $"Nothing says what the numbers are. If they are counts, name them. Where two files or sheets each hold one count, a recipe can name both. {Found(input.Header)}";
            return Refusal(input, message, frame.Line, [Remedy.Columns("deaths=*"), Remedy.Columns("exposure=*")]);
        }

        return areLoneCounts ? OfLoneCounts(input, problem, frame.Line) : Unnamed(input, problem, frame.Line, offers);
    }

    public static Notice OfLoneCounts(SheetInput input, string problem, long? line) =>
        Refusal(input, $"{problem}{HowToPair} {Found(input.Header)}", line, [new(Pairing, "")]);

    /// <summary>For a call that wants a stage matrix.</summary>
    public static Notice? OfOtherGrid(SheetInput input) =>
        !input.File.InCollection && input.FirstData is { } data
            ? Refusal(input, $"There is no square stage matrix here. {Found(input.Header)}", data.Line, [])
            : null;

    public static string Found(Row? header) =>
        header is null
            ? "There is no header row."
            : $"Headers found: {HeadedGrid.List(header.Cells.Select(cell => cell.Text))}.";

    private static Notice? OfNoAges(SheetInput input)
    {
        if (input.FirstData is not { } data)
        {
            Row? last = Array.FindLast(input.Head, row => row.Filled > 0);
            static bool IsSymbol(Cell cell) =>
                cell.Text.Length <= LongestShortHeader && Headers.SymbolOf(cell.Text) is not null;
            bool isHeader = last is { Filled: > 1 } && last.Cells.Any(IsSymbol);
            const string Message = "The file is cut off after its header: it has no rows.";
            return isHeader ? new(Reasons.FileCutOff, Message, input.Place.At(last!.Line)) : null;
        }

        return input.File.InCollection
            ? null
            : Unnamed(input, "No column is known to hold the ages.", (input.Header ?? data).Line, []);
    }

    /// <summary>Where no mapping that was tried gives a believable table, only the user can tell.</summary>
    private static Notice Unnamed(SheetInput input, string problem, long line, Remedy[] remedies)
    {
        const string Roles =
            " The roles to name are age, and one of lx, qx, mx, px or dx, or else deaths and exposure, either of which may be in another file. A header of * stands for a whole grid. With a row for each life, they are lifespan and event. For more than that, edit the recipe that inspect can save.";
        return Refusal(input, $"{problem} {Found(input.Header)}{(remedies.Length == 0 ? Roles : "")}", line, remedies);
    }

    private static Notice Refusal(SheetInput input, string message, long? line, Remedy[] remedies) =>
        new(input.File.Severity, Reasons.ColumnsNotFound, message, input.Place.At(line)) { Remedies = remedies };
}
