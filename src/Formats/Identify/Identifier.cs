namespace LifeGrpc.Formats;

/// <summary>
/// Step 3: gives each series of a panel its role, and groups them into tables. The user's mapping is law. Then come the
/// headers and titles, unless what they give is impossible; then identities between series; then a series' own shape.
/// </summary>
internal sealed class Identifier
{
    private readonly Candidate[] _candidates;
    private readonly IReadOnlyList<string> _titles;
    private readonly Judge _judge;
    private readonly bool _wantsCounts;
    private ColumnMapping _mapping;

    private Identifier(
        IReadOnlyList<Series> panel,
        IReadOnlyList<string> titles,
        ColumnMapping mapping,
        bool mayBeHuman,
        bool wantsCounts
    )
    {
        _candidates = Candidate.Of(panel);
        _titles = titles;
        _wantsCounts = wantsCounts;
        _mapping = mapping;
        Strip strip = panel[0].Strip;
        bool areYears = strip.Frame.AgeUnit is null && (!strip.Labels.HasUnits || AgeConventions.HasMixedUnits(strip));
        _judge = new(_candidates[0].Ages, mayBeHuman && areYears);
    }

    /// <param name="panel">Series that share their keys.</param>
    /// <param name="titles">The texts above and around them, from the nearest to the file's name.</param>
    /// <param name="mapping">The user's own word.</param>
    /// <param name="mayBeHuman">False if the user says that they are not.</param>
    /// <param name="wantsCounts">Whether the user has asked for counts to be paired or summed.</param>
    public static PanelPlan Plan(
        IReadOnlyList<Series> panel,
        IReadOnlyList<string> titles,
        ColumnMapping mapping,
        bool mayBeHuman,
        bool wantsCounts = false
    ) => new Identifier(panel, titles, mapping, mayBeHuman, wantsCounts).Plan();

    /// <summary>The one measure that the nearest telling title names, with its scale.</summary>
    private static (Measure Measure, double? Scale)? Titled(IReadOnlyList<string> titles)
    {
        foreach (string title in titles)
        {
            // Symbols outrank words, since publishers call both qx and mx a mortality rate.
            Measure?[] symbols =
            [
                .. title
                    .Split(' ', ',', ';', '/', '-', ':')
                    .Where(word => word.Length > 1 && Headers.SymbolOf(word) is not null)
                    .Select(Headers.MeasureOf)
                    .Distinct(),
            ];
            Measure? named = symbols switch
            {
                [] when NamesBothCounts(title) => Measure.Other,
                [] => Headers.PhraseOf(title),
                [var only] => only,
                _ => Measure.Other,
            };
            if (named is { } measure)
            {
                return (measure, HeaderRoles.ScaleIn(titles));
            }
        }

        return null;
    }

    /// <summary>"Population and deaths" does not say which column is which.</summary>
    private static bool NamesBothCounts(string title) =>
        Vocabulary.Mentions(title, Measure.Deaths)
        && Vocabulary.Mentions(title, Measure.People)
        && Vocabulary.Mentions(title, Meaning.And);

    private PanelPlan Plan()
    {
        new WordRoles(_candidates, _wantsCounts).Apply();
        MarkGrids();
        SetAsideRoundedValue();
        ApplyMapping();

        (Candidate Ultimate, int Shift)? select = SelectTables.Apply(_candidates);
        var groups = new IdentityGroups(_candidates, _judge);
        List<TablePlan> tables = groups.Tables;
        groups.GatherAroundSurvivors();
        CheckPlainReadings(groups.Rest);
        groups.GatherAroundRates();
        SetAsideWhatTheUserReplaced(tables);
        ShareRolesAmongLikeSeries();
        ApplyTitles(tables);
        CheckPlainReadings(Those(candidate => candidate.Grounds == Grounds.Title));
        new CountColumns(_candidates, _judge).SettleLoneDeaths(_wantsCounts);
        ApplyShapes(tables);
        ShareRolesAmongLikeSeries();
        Grouping.Complete(tables, _candidates, _judge);
        RescaledCopies.SetAside(tables);
        PartsOfTotal.Settle(tables, _candidates);
        tables.ForEach(new RivalColumns(_judge).Settle);
        tables.ForEach(table => RoleAssumptions.Note(table, select));
        return Labelled(tables);
    }

    private void MarkGrids()
    {
        foreach (IGrouping<string, Candidate> alike in _candidates.GroupBy(candidate => candidate.Stem))
        {
            Candidate[] labelled =
            [
                .. alike.Where(candidate => candidate.Series.Column is not { Sex: null, Years: null }),
            ];
            Array.ForEach(labelled, candidate => candidate.IsOneOfGrid = labelled.Length > 1);
        }
    }

    private void CheckPlainReadings(IEnumerable<Candidate> candidates)
    {
        bool hasExposure = _candidates.Any(candidate => candidate.Role == Measure.Exposure);

        // A word for death over shares, with nobody to divide them by, heads no count.
        bool IsShareCalledDeaths(Candidate candidate) =>
            candidate is { Role: Measure.Deaths, Grounds: Grounds.Words }
            && !hasExposure
            && candidate.Present.All(value => value <= 1);
        bool NeedsCheck(Candidate candidate) =>
            candidate.Role
                is Measure.DeathProbability
                    or Measure.DeathRate
                    or Measure.SurvivalProbability
                    or Measure.Survivors
            || IsShareCalledDeaths(candidate);

        new PlainReading(_judge).Check(candidates.Where(NeedsCheck));
    }

    private PanelPlan Labelled(List<TablePlan> tables)
    {
        static bool HasCounts(TablePlan table) => table.Has(Measure.Deaths) || table.Has(Measure.Exposure);
        TablePlan[] ordered = [.. tables.OrderBy(table => table.Members.Min(member => member.Position))];
        TablePlan[] whole = Array.FindAll(ordered, table => table.MakesTable);
        TablePlan[] loneCounts = Array.FindAll(ordered, table => !table.MakesTable && HasCounts(table));
        TableLabels.Apply(whole, _candidates);
        TableLabels.Apply(loneCounts, _candidates);
        return new(_candidates, whole, _judge) { LoneCounts = loneCounts };
    }

    /// <summary>Where each row names its measure, a column called the value leaves the others to its limits and roundings.</summary>
    private void SetAsideRoundedValue()
    {
        Column[] values =
        [
            .. _candidates
                .Where(candidate => candidate.Series.RowLabels.Length > 0)
                .Select(candidate => candidate.Series.Column)
                .Where(column => Headers.KindOf(column.Name) == ColumnKind.Value)
                .Distinct(),
        ];
        Column? best = values.MaxBy(column => Vocabulary.Mentions(column.Name, Meaning.Numeric));
        if (best is null)
        {
            return;
        }

        foreach (Candidate candidate in _candidates.Where(candidate => candidate.Series.Column != best))
        {
            candidate.SetAside($"the values are in {FileFault.Quote(best.Name)}");
        }
    }

    private void ApplyMapping()
    {
        static bool GivesRole(ColumnMapping.Entry entry) => entry is { Measure: not null, IsNone: false };

        _mapping = _mapping.Where(entry => !GivesRole(entry) || MeantBy(entry).Length > 0);
        foreach (ColumnMapping.Entry entry in _mapping.Entries.Where(GivesRole))
        {
            entry.MarkFound();
            foreach (Candidate candidate in MeantBy(entry))
            {
                candidate.TakeAsNamed(entry, entry.Scale ?? candidate.Scale ?? Titled(_titles)?.Scale);
            }
        }

        SetAsideWhatTheUserReplaced([]);
    }

    private Candidate[] MeantBy(ColumnMapping.Entry entry)
    {
        static IEnumerable<string> Texts(Series series) => series.Column.Labels.Concat(series.RowLabels);
        Candidate[] Named(StringComparison comparison) =>
            Those(candidate => Texts(candidate.Series).Any(text => text.Equals(entry.Header, comparison)));
        bool FillsGrid(Candidate candidate) => candidate.Hint is null || candidate.Role == entry.Measure;

        return entry switch
        {
            { IsAll: true } => Those(FillsGrid) is [_, ..] grid ? grid : Those(candidate => candidate.IsOneOfGrid),
            { Column: { } column } => Those(candidate => candidate.Series.Column.Index == column),
            _ => Named(StringComparison.Ordinal) is [_, ..] exact ? exact : Named(StringComparison.OrdinalIgnoreCase),
        };
    }

    private Candidate[] Those(Predicate<Candidate> match) => Array.FindAll(_candidates, match);

    private void SetAsideWhatTheUserReplaced(List<TablePlan> tables)
    {
        // Whoever names the whole grid means every column that turns out to be of that measure.
        bool IsOfWholeGrid(Measure role) => _mapping.Entries.Any(entry => entry.IsAll && entry.Measure == role);
        bool IsReplaced(Candidate candidate) =>
            candidate is { Role: { } role, Grounds: not Grounds.Mapping }
            && _mapping.Names(role)
            && !IsOfWholeGrid(role);
        foreach (Candidate candidate in Those(IsReplaced))
        {
            candidate.SetAside($"you named another column, or none, as {candidate.Role!.Value.Symbol()}");
            tables.ForEach(table => table.Members.Remove(candidate));
        }

        tables.RemoveAll(table => table.Members.Count == 0);
    }

    /// <summary>A year that is empty or noisy is still the same measure as the years beside it.</summary>
    private void ShareRolesAmongLikeSeries()
    {
        Candidate[] kept = Those(candidate => !candidate.IsSetAside);
        foreach (IGrouping<string, Candidate> alike in kept.GroupBy(candidate => candidate.Stem))
        {
            Candidate[] known = [.. alike.Where(candidate => candidate.Grounds is Grounds.Identity or Grounds.Shape)];
            bool labelled = alike.All(candidate => candidate.Series.Column is not { Sex: null, Years: null });
            bool oneMeasure =
                known.DistinctBy(candidate => candidate.Role).Count() == 1
                || known.All(candidate => candidate.Grounds == Grounds.Shape);

            if (known.Length == 0 || !labelled || !oneMeasure)
            {
                continue;
            }

            Candidate usual = known.GroupBy(other => (other.Role, other.Scale)).MaxBy(group => group.Count())!.First();
            foreach (Candidate candidate in alike.Where(other => other.Grounds is Grounds.None or Grounds.Shape))
            {
                candidate.ReadLike(usual);
            }
        }
    }

    private void ApplyTitles(List<TablePlan> tables)
    {
        bool anyIsKnown = tables.Count > 0 || _candidates.Any(candidate => candidate.Role is not null);
        if (anyIsKnown || Titled(_titles) is not var (measure, scale) || measure == Measure.Other)
        {
            return;
        }

        Candidate[] open = Those(IsUnnamed);
        Measure role = measure == Measure.People ? Measure.Exposure : measure;

        // A header that names the people outranks a title that does.
        Candidate[] people = Those(other => other.IsOpen && other.Hint == Measure.People);
        if (_wantsCounts && role == Measure.Exposure && people.Length > 0)
        {
            Array.ForEach(people, candidate => HeaderRoles.Name(candidate, role));
            return;
        }

        // A population may fall with age as survivors do.
        bool IsPopulation(Candidate candidate) =>
            _wantsCounts && role == Measure.Exposure && candidate.Present.Any(value => value > 1);
        foreach (Candidate candidate in open.Where(other => IsPopulation(other) || Allows(other, role, open)))
        {
            candidate.Take(role, Grounds.Title, "the title says so");
            candidate.Scale ??= role.IsCount() ? null : scale;
        }
    }

    private static bool IsUnnamed(Candidate candidate) => candidate.IsOpen && candidate.Hint is null;

    /// <summary>A title speaks of the grid as a whole, so the numbers must not gainsay it.</summary>
    private static bool Allows(Candidate candidate, Measure role, Candidate[] open)
    {
        static bool Rises(Candidate other) => Shapes.RisesLikeMortality(other.Ages, other.Values);

        bool isPlain = candidate.Stem.Length == 0 || open.Length == 1;
        bool isSurvivors = Shapes.LookLikeSurvivors(candidate.Values);
        bool isSurvival = Shapes.RisesLikeMortality(candidate.Ages, [.. candidate.Values.Select(value => 1 - value)]);
        bool isShapeless = !isSurvivors && !isSurvival && !Rises(candidate);
        return role switch
        {
            Measure.Survivors => Shapes.Falls(candidate.Values) || (isPlain && isShapeless && !open.Any(Rises)),
            Measure.DeathProbability or Measure.DeathRate => Rises(candidate) || (isPlain && isShapeless),
            Measure.SurvivalProbability => isSurvival && !isSurvivors,
            _ => isShapeless || (Rises(candidate) && candidate.Present.Any(value => value > 1)),
        };
    }

    private void ApplyShapes(List<TablePlan> tables)
    {
        // Beside a table of several columns, a stray one is more likely a ratio or a limit than a table of its own.
        Candidate[] known = Those(candidate =>
            candidate.Grounds != Grounds.Shape
            && (candidate.Role?.IsBasis() == true || candidate.Role == Measure.Exposure)
        );
        bool oneMeasure = tables.Count == 0 && known.DistinctBy(other => other.Role).Count() == 1;
        bool StandsApart(Candidate candidate) =>
            !known.Any(candidate.CouldGoWith) || (oneMeasure && candidate.Series.Column.Sex is not null);
        // Whoever names a column has said what to read.
        if (!_candidates.Any(candidate => candidate.Grounds == Grounds.Mapping && candidate.Role!.Value.IsBasis()))
        {
            new ShapeRoles(_judge, _mapping, Shapes.LikelySensesOf).Apply(Those(IsUnnamed).Where(StandsApart));
        }

        if (!_candidates.Any(candidate => candidate.Role?.IsBasis() == true))
        {
            new CountColumns(_candidates, _judge).Find();
        }

        // A population falls with age too, and many things rise, so these are last resorts.
        ApplyIfNothingIsKnown(Shapes.AsLateSurvivors);
        ApplyIfNothingIsKnown(Shapes.SensesOf);
    }

    private void ApplyIfNothingIsKnown(Func<Candidate, Judge, Sense[]> sensesOf)
    {
        if (_candidates.All(candidate => candidate.Role is null or Measure.Expectancy))
        {
            new ShapeRoles(_judge, _mapping, sensesOf).Apply(Those(IsUnnamed));
        }
    }
}
