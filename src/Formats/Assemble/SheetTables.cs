namespace LifeGrpc.Formats;

/// <summary>What was made of a frame's keys and columns.</summary>
/// <param name="MeasureKeys">The keys that name each row's measure.</param>
/// <param name="Naming">The others.</param>
/// <param name="Plans">The roles of its series.</param>
/// <param name="PartKey">What tells its tables from others of the same name, if anything had to.</param>
internal sealed record FrameReading(
    int[] MeasureKeys,
    Naming Naming,
    PanelPlan[] Plans,
    KeyValuePair<string, string>[] PartKey
);

/// <summary>Step 4: joins a sheet's strips into panels, has each kind of panel identified once, and drafts its tables.</summary>
internal sealed class SheetTables(Place place, Habits habits, Observer observer, ReadContext context)
{
    // The fullest of the first few panels shows the roles best.
    private const int PanelsToChooseFrom = 20;

    private readonly Dictionary<Frame, (int[] MeasureKeys, Naming Naming)> _frames = [];
    private readonly Dictionary<(Frame Frame, int Section, string), (PanelPlan Plan, Observer Observer)> _plans = [];
    private readonly Dictionary<(Frame, int Section), KeyValuePair<string, string>[]> _partKeys = [];

    private readonly HashSet<Strip> _inPlans = [];
    private readonly CutOffCheck _cutOff = new();
    private readonly TableDraft _draft = new();

    /// <summary>Each distinct plan, with the frame that it was made for.</summary>
    public List<(Frame Frame, PanelPlan Plan)> Plans { get; } = [];

    /// <summary>The plans for deaths or people that make no table here, and may with another file's.</summary>
    public List<(Frame Frame, PanelPlan Plan)> LonePlans { get; } = [];

    /// <summary>What the user said of this sheet's columns.</summary>
    public ColumnMapping Mapping { get; init; } = context.Mapping;

    /// <summary>The names that are taken, which the sheets of one file may share.</summary>
    public UniqueNames Names { get; init; } = new();

    private DatedFrames Dated => field ??= new(Mapping);

    private SlashedDates Slashed => field ??= new(Mapping, context.Options.DateOrder);

    /// <summary>A format that says what its numbers are needs no guess.</summary>
    private bool IsStrict => context.Options.Strict && habits.Id is null;

    /// <summary>Whether a table's rows all lie together, as they do when its columns are its measures.</summary>
    public bool CanLetGo(IReadOnlyList<Strip> strips) =>
        MeasureKey.NamesItsMeasures(strips[0].Frame)
        || (strips[0].Frame.Values.Length > 1 && MeasureKey.Find(strips, Mapping).Length == 0);

    /// <summary>Null if it gave no strip. A frame that only continues another's tables is read as that one is.</summary>
    public FrameReading? ReadingOf(Frame frame, Section section)
    {
        bool IsContinued(Frame other) =>
            (other.SignatureCode, other.Keys.Length) == (frame.SignatureCode, frame.Keys.Length)
            && other.Line <= frame.Line;
        Frame? origin = _frames.ContainsKey(frame) ? frame : _frames.Keys.LastOrDefault(IsContinued);
        if (origin is null)
        {
            return null;
        }

        ILookup<int, PanelPlan> bySection = _plans
            .Where(one => one.Key.Frame == origin)
            .ToLookup(one => one.Key.Section, one => one.Value.Plan);
        PanelPlan[] plans = [.. bySection[bySection.Contains(section.Number) ? section.Number : 0]];
        KeyValuePair<string, string>[] part = _partKeys.GetValueOrDefault((frame, section.Number), []);
        return new(_frames[origin].MeasureKeys, _frames[origin].Naming, plans, part);
    }

    /// <summary>What was made of each column, if that was asked for.</summary>
    public IEnumerable<ColumnReport> Reports() =>
        context.Options.ReportsColumns
            ? Plans.SelectMany(found => ColumnReport.Of(place, found.Frame, found.Plan))
            : [];

    public IEnumerable<Reading> Read(IEnumerable<(List<Strip> Strips, bool Last)> batches) =>
        ReadAhead.Of(batches, batch => !batch.Last, context).SelectMany(batch => Read(batch.Strips, batch.Last));

    private IEnumerable<Reading> Read(List<Strip> strips, bool last)
    {
        foreach (IGrouping<Frame, Strip> ofFrame in strips.GroupBy(strip => strip.Frame))
        {
            Slashed.Rewrite([.. ofFrame]);
        }

        Dated.Learn(strips);
        List<Series[]> panels = Panels(strips, last);
        foreach ((int i, Series[] panel) in panels.Index())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            (PanelPlan plan, Observer by) = PlanOf(panel, panels.Skip(i));
            foreach (TablePlan table in plan.Tables)
            {
                Reading reading = Observe(table, panel, plan, by, last && i == panels.Count - 1);
                if (by == observer || reading is ObservedCounts)
                {
                    yield return reading;
                }
            }
        }

        foreach (Strip strip in strips.Where(strip => !last && !_inPlans.Contains(strip)))
        {
            strip.Recycle();
        }
    }

    private static (Frame, int, string) KindOf(Series[] panel)
    {
        Strip strip = panel[0].Strip;

        // Where only a title can name the measure, each section may hold another.
        bool titled =
            panel[0].RowLabels.Length == 0
            && strip.Section.Title.Length > 0
            && Headers.PhraseOf(strip.Section.Title) is not null;
        string rows =
            panel[0].RowLabels.Length == 0
                ? ""
                : string.Join('\u001F', panel.Where(series => series.Slot == 0).SelectMany(series => series.RowLabels));
        return (strip.Frame, titled ? strip.Section.Number : 0, rows);
    }

    // An iterator, since only deaths with no people beside them look at it.
    private static IEnumerable<double> AgesOfSheet(Strip strip)
    {
        foreach (AgeLabel age in strip.Labels.Fitted.ToArray().OfType<AgeLabel>())
        {
            yield return age.Start;
        }
    }

    private List<Series[]> Panels(List<Strip> strips, bool last)
    {
        foreach (IGrouping<Frame, Strip> ofFrame in strips.GroupBy(strip => strip.Frame))
        {
            if (!_frames.TryGetValue(ofFrame.Key, out (int[] MeasureKeys, Naming Naming) known))
            {
                Strip[] own = [.. ofFrame];
                int[] measureKeys = ofFrame.Key.Stated?.MeasureKeys ?? MeasureKey.Find(own, Mapping);
                known = (measureKeys, new Naming(own, measureKeys, whole: last));
                _frames[ofFrame.Key] = known;
            }

            known.Naming.Learn(ofFrame);
        }

        List<List<Series>> panels = [];
        Dictionary<(Frame, int, string), List<Series>> byName = [];
        var plain = new PlainNames();
        foreach (Strip strip in strips)
        {
            (int[] measureKeys, Naming naming) = _frames[strip.Frame];
            List<Series> panel = [];
            if (measureKeys.Length > 0)
            {
                string name = string.Join('\u001F', naming.PanelKeys.Select(key => plain.Of(strip.Keys[key])));
                byName.TryAdd((strip.Frame, strip.Section.Number, name), panel);
                panel = byName[(strip.Frame, strip.Section.Number, name)];
            }

            if (panel.Count == 0)
            {
                panels.Add(panel);
            }

            panel.AddRange(Series.Of(strip, Array.ConvertAll(measureKeys, key => strip.Keys[key])));
        }

        return panels.ConvertAll(panel => panel.ToArray());
    }

    private (PanelPlan Plan, Observer Observer) PlanOf(Series[] panel, IEnumerable<Series[]> ahead)
    {
        (Frame, int, string) kind = KindOf(panel);
        if (_plans.TryGetValue(kind, out (PanelPlan, Observer) known))
        {
            return known;
        }

        static int Fullness(Series[] panel) =>
            panel.Sum(series =>
                Enumerable.Range(0, series.Strip.Count).Count(row => series.Strip.ValueAt(row, series.Slot) > 0)
            );
        Series[] fullest = ahead.Take(PanelsToChooseFrom).Where(other => KindOf(other) == kind).MaxBy(Fullness)!;
        Strip strip = fullest[0].Strip;
        string fileName = Path.GetFileNameWithoutExtension(place.File).Replace('_', ' ');
        bool mayBeHuman = context.Options.Build.Species != Species.Other && !habits.HasProperUnits;
        string[] titles = [.. strip.Section.Titles, place.Sheet ?? "", fileName];
        ColumnMapping mapping =
            habits.Measure is { } stated && Mapping.IsEmpty
                ? new(new Dictionary<string, string> { [stated.Symbol()] = "*" })
                : Mapping;
        PanelPlan Identify(bool wantsCounts)
        {
            if (strip.Frame.Stated is { } recipe)
            {
                return recipe.Plan(fullest);
            }

            var identifier = Identifier.Of(fullest, titles, mapping, mayBeHuman, wantsCounts);
            return IsStrict ? identifier.Strictly() : identifier.Guess();
        }

        PanelPlan plan = Identify(observer.WantsCounts);
        if (context.Options.Combining?.Causes is { } causes)
        {
            plan = CauseColumns.Split(plan, strip.Frame, causes);
        }

        plan = plan with { Tables = observer.Choose(plan, context.Options) };
        _inPlans.UnionWith(fullest.Select(series => series.Strip));
        _plans[kind] = (plan, observer);
        Plans.Add((strip.Frame, plan));

        bool mayHavePartner = plan.Tables.Count == 0 && !observer.WantsCounts && context.Options.BuildsTables;
        if (mayHavePartner && Identify(wantsCounts: true) is { LoneCounts: [_, ..] counts } counted)
        {
            _plans[kind] = (counted with { Tables = counts }, Observer.Counts);
            LonePlans.Add((strip.Frame, _plans[kind].Plan));
        }

        return _plans[kind];
    }

    private void RememberForRecipe(Strip strip, TablePlan table)
    {
        if (!context.Options.ReportsColumns)
        {
            return;
        }

        // A doubt about the ages' labels would come again under a recipe, but one about a role would not.
        bool IsOfRoles(Assumption doubt) =>
            doubt.Gravity == Gravity.Blocking
            && !doubt.Is(Reasons.AgeBoundsAssumed)
            && !Acceptance.Includes(context.Options.Build.Accept, doubt.Reason);
        table.IsDoubted |= table.Refusal is not null || _draft.Assumed.Exists(IsOfRoles);
        if (strip.Part > 0)
        {
            _partKeys.TryAdd((strip.Frame, strip.Section.Number), [Naming.PartKey(strip, table)]);
        }
    }

    private Reading Observe(TablePlan table, Series[] panel, PanelPlan plan, Observer by, bool isLast)
    {
        bool hasNeighbours = plan.Tables.Count > 1;
        Strip strip = panel[table.Members[0].Position].Strip;
        Naming naming = _frames[strip.Frame].Naming;
        TableId id = naming.Name(strip, table);
        bool mayBePartOfYear = Dated.MayHaveParts(strip);
        id = mayBePartOfYear ? PartOfYear.Name(id, Mapping) : id;
        var origin = new DraftOrigin(habits)
        {
            Plan = table,
            AgeUnit = strip.Frame.AgeUnit,
            AgeIsReached = strip.Frame.AgeIsReached,
            MayStartLate = hasNeighbours || strip.Frame.AgeColumn < 0,
            KeyRemedies = FrameDoubts.KeyRemedies(plan, panel),
            AgesOfSheet = AgesOfSheet(strip),
            IsOfOneCause =
                context.Options.Combining?.Causes is { } causes
                && id.Keys.Any(key => key.Key.Equals(causes, StringComparison.OrdinalIgnoreCase)),
        };
        _draft.Start(origin, []);
        new Drafting(table, panel, _draft).Fill();
        if (mayBePartOfYear)
        {
            PartOfYear.DoubtDates(_draft, id, Dated.SplitYears);
            PartOfYear.Settle(_draft, id, by.WantsCounts);
        }

        naming.Explain(strip, _draft.Assumed);
        FrameDoubts.OfGuessedAges(_draft, table, strip.Frame, context.Options.Build, Mapping);
        if (IsStrict && strip.Frame.Stated is null)
        {
            _draft.Fail(Strictness.OfAges(strip.Frame, Mapping));
        }

        _cutOff.Check(_draft, strip, isLast && !hasNeighbours);

        // Deaths and their exposures share a name on purpose, and pairing them refuses any that come twice.
        if (!by.WantsCounts)
        {
            id = Names.Claim(id, _draft, table);
        }

        FrameDoubts.OfOneYearsPeople(_draft, table, strip, id);
        RememberForRecipe(strip, table);
        if (context.Options.Combining?.PopulationDate is null or PopulationDate.Unspecified)
        {
            FrameDoubts.OfPopulationDate(_draft, table, strip.Section.Titles.Append(place.Sheet ?? ""));
        }
        PartOfYear.DoubtUnfinished(_draft, id);
        int years = habits.GridYears?.Invoke(id.Years) ?? id.YearCount;
        Reading observed = by.Observe(_draft, id, years, place, context.Options);
        table.LostItsRates |=
            !_draft.Has(Measure.DeathRate) && _draft.Assumed.Exists(one => one.Is(Reasons.ColumnIgnored));
        return observed;
    }
}
