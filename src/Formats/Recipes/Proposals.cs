namespace LifeGrpc.Formats;

/// <summary>Writes down how a sheet was read, as the blocks of a recipe that reads it in the same way.</summary>
internal static class Proposals
{
    /// <summary>A block for each frame of each run of rows. If any made tables, those that made none are left out.</summary>
    public static IEnumerable<RecipeBlock> ByAge(Place place, IReadOnlyList<DataRun> runs, SheetTables tables)
    {
        static bool MadeTables(FrameReading? read) => read?.Plans.Any(plan => plan.Tables.Count > 0) == true;
        IEnumerable<(DataRun Run, Frame Frame, FrameReading? Read)> all = runs.SelectMany(run =>
            run.Layout.Frames.Select(frame => (run, frame, tables.ReadingOf(frame, run.Section)))
        );
        return all.Where(one =>
                MadeTables(one.Read) || (one.Read is not null && !all.Any(other => MadeTables(other.Read)))
            )
            .Select(one => BlockOf(place, one.Run, one.Frame, one.Read!));
    }

    /// <summary>For a sheet of which nothing could be made: its columns, to be given their roles.</summary>
    public static IEnumerable<RecipeBlock> Blank(SheetInput input)
    {
        if (input.FirstData is not { } data)
        {
            return [];
        }

        Row? header = input.Header;
        IEnumerable<int> columns = Enumerable.Range(0, Math.Max(data.Cells.Length, header?.Cells.Length ?? 0));
        var block = new RecipeBlock { Sheet = input.Sheet.Name ?? "", HeaderRow = (int?)header?.Line ?? 0 };
        RecipeColumn[] unnamed = [.. columns.Select(column => ColumnAt(column, header, ""))];
        return [block with { FirstRow = (int)data.Line, Columns = unnamed }];
    }

    /// <param name="grid">The lifespans.</param>
    /// <param name="columns">Their roles.</param>
    /// <param name="fates">What each of the event's values was read as.</param>
    /// <param name="isDoubted">Whether the reading rejected its tables.</param>
    public static RecipeBlock OfLives(
        HeadedGrid grid,
        LifeColumns columns,
        Dictionary<string, string> fates,
        bool isDoubted
    )
    {
        string RoleOf(int column) =>
            (columns.RoleOf(column), grid.KindOf(column)) switch
            {
                (LifeColumns.Key, (ColumnKind.Population or ColumnKind.Sex or ColumnKind.Year) and { } kind) =>
                    kind.ToString().ToLowerInvariant(),
                (var role, _) => role + Mark(isDoubted && role == columns.EndRole),
            };
        RecipeColumn Stated(int column) =>
            ColumnAt(column, grid.Header, RoleOf(column)) with
            {
                Values = column == columns[LifeColumns.Event] ? fates : [],
                DecimalComma = grid.Style == NumberStyle.Comma && columns.Ends.Contains(column),
            };

        return new()
        {
            Sheet = grid.Place.Sheet ?? "",
            HeaderRow = (int)grid.Header.Line,
            SkipRows = grid.Units is { } units ? [(int)units.Line] : [],
            Keys = grid.Input.Id.Keys,
            DateOrder = grid.Input.DateOrder,
            Columns = [.. grid.Columns.Select(Stated)],
        };
    }

    private static string Mark(bool isDoubted) => isDoubted ? $"{RecipeRoles.Doubt}" : "";

    private static RecipeColumn ColumnAt(int index, Row? header, string role, string name = "")
    {
        string text = header?[index].Text ?? "";
        return new()
        {
            Column = index < 0 ? null : index + 1,
            Header = text,
            Role = role,
            Name = name == text ? "" : name,
        };
    }

    private static RecipeBlock BlockOf(Place place, DataRun run, Frame frame, FrameReading read)
    {
        TableId titled = run.Section.Titled;
        RecipeColumn[] columns = [AgesOf(run, frame), .. KeysOf(run, frame, read), .. NumbersOf(run, frame, read)];
        TablePlan[] tables = [.. read.Plans.SelectMany(plan => plan.Tables)];
        return new()
        {
            Sheet = place.Sheet ?? "",
            HeaderRow = (int?)run.Header?.Line ?? 0,
            FirstRow = (int)run.FirstLine,
            LastRow = run.IsFollowed ? (int)run.LastLine : null,
            Sex = titled.Sex,
            Years = titled.Years,
            Kind = titled.Kind,
            Keys = [.. titled.Keys, .. read.PartKey],
            AddToAges = tables.FirstOrDefault()?.AgeShift ?? 0,
            Columns = [.. columns.OrderBy(column => column.Column ?? int.MaxValue)],
        };
    }

    private static RecipeColumn AgesOf(DataRun run, Frame frame)
    {
        RecipeColumn ages = ColumnAt(frame.AgeColumn, run.Header, RecipeRoles.Age, frame.AgeHeader);
        if (run.Layout is AgesAcross across)
        {
            return ages with { Column = across.First + 1, LastColumn = across.End };
        }

        return ages with
        {
            FillsDown = frame.AgeFillsDown,
        };
    }

    private static IEnumerable<RecipeColumn> KeysOf(DataRun run, Frame frame, FrameReading read)
    {
        foreach ((int position, KeyColumn key) in frame.Keys.Index())
        {
            bool namesMeasures = read.MeasureKeys is [var first, ..] && first == position;
            string role = namesMeasures ? RecipeRoles.MeasureKey : read.Naming.RoleOf(position);
            yield return ColumnAt(key.Index, run.Header, role, key.Name) with
            {
                FillsDown = key.FillsDown,
                Values = namesMeasures ? RolesOfLabels(read) : new(),
            };
        }
    }

    private static Dictionary<string, string> RolesOfLabels(FrameReading read)
    {
        Dictionary<string, string> roles = [];
        foreach ((TablePlan? table, Candidate member) in read.Plans.SelectMany(Members))
        {
            roles.TryAdd(member.Series.RowLabels[0], RoleOf(member, table));
        }

        return roles;
    }

    private static IEnumerable<RecipeColumn> NumbersOf(DataRun run, Frame frame, FrameReading read)
    {
        bool areByRow = read.MeasureKeys.Length > 0;
        RecipeColumn Stated(TablePlan? table, Candidate member)
        {
            Column column = frame.Values[member.Series.Slot];
            bool isValue = areByRow && (table is not null || read.Plans.All(plan => plan.Tables.Count == 0));
            string role = areByRow ? (isValue ? RecipeRoles.Value : "") : RoleOf(member, table);
            return ColumnAt(column.Index, run.Header, role) with
            {
                DecimalComma = column.Style.Marks == NumberStyle.Comma,
                Sex = table?.Sex ?? default,
                Years = table?.Years,
                Label = table?.Label ?? table?.Cause?.Value ?? "",
            };
        }

        IEnumerable<RecipeColumn> stated = read.Plans.SelectMany(Members).Select(one => Stated(one.Table, one.Member));
        RecipeColumn[] all = [.. stated.DistinctBy(column => (column.Column, column.Role, column.Table))];
        return all.Where(column =>
            column.Role.Length > 0 || !all.Any(other => other.Column == column.Column && other.Role.Length > 0)
        );
    }

    /// <summary>Each series with its table, and then those that are in none.</summary>
    private static IEnumerable<(TablePlan? Table, Candidate Member)> Members(PanelPlan plan)
    {
        IEnumerable<(TablePlan?, Candidate)> used = plan.Tables.SelectMany(
            table => table.AllMembers,
            (table, member) => ((TablePlan?)table, member.Candidate)
        );
        return used.Concat(plan.Unused.Select(unused => ((TablePlan?)null, unused)));
    }

    private static string RoleOf(Candidate series, TablePlan? table)
    {
        Sense? member = table?.AllMembers.First(one => one.Candidate == series);
        if (member is null || (member.Role == Measure.DeathRate && table!.LostItsRates))
        {
            return "";
        }

        string name =
            member.Role == Measure.Prevalence && Prevalence.IsOfHealth(member)
                ? ColumnMapping.Healthy
                : member.Role.Symbol();
        FormattableString unit = member switch
        {
            { Scale: > 1 } => $"/{member.Scale}",
            { Role: Measure.Deaths or Measure.Exposure, PeoplePerUnit: { } factor } => $"*{factor}",
            _ => $"",
        };
        return name + FormattableString.Invariant(unit) + Mark(table!.IsDoubted);
    }
}
