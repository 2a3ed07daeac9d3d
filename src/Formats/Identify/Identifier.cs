namespace LifeGrpc.Formats;

/// <summary>
/// Step 3: gives each series of a panel its role, and groups them into tables. The user's mapping counts most, then the
/// identities between series, then words, then a series' own shape.
/// </summary>
internal sealed class Identifier
{
    // Every pair of unnamed series is tried as deaths and exposure, so this bounds the work on a wide panel.
    private const int MostUnnamedCounts = 12;

    private readonly Candidate[] _candidates;
    private readonly IReadOnlyList<string> _titles;
    private readonly ColumnMapping _mapping;

    private Identifier(IReadOnlyList<Series> panel, IReadOnlyList<string> titles, ColumnMapping mapping)
    {
        _candidates = Candidate.Of(panel);
        _titles = titles;
        _mapping = mapping;
    }

    /// <param name="panel">Series that share their keys.</param>
    /// <param name="titles">The texts above and around them, from the nearest to the file's name.</param>
    /// <param name="mapping">The user's own word.</param>
    public static PanelPlan Plan(IReadOnlyList<Series> panel, IReadOnlyList<string> titles, ColumnMapping mapping) =>
        new Identifier(panel, titles, mapping).Plan();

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

    private PanelPlan Plan()
    {
        new WordRoles(_candidates).Apply();
        SetAsideRoundedValue();
        if (ApplyMapping() is { } unmatched)
        {
            return new(_candidates, []) { Unmatched = unmatched };
        }

        (Candidate Ultimate, int Shift)? select = SelectTables.Apply(_candidates);
        List<TablePlan> tables = IdentityGroups.Find(_candidates);
        SetAsideWhatTheUserReplaced(tables);
        ShareRolesAmongLikeSeries();
        ApplyTitles(tables);
        ApplyShapes(tables);
        ShareRolesAmongLikeSeries();
        Grouping.Complete(tables, _candidates);
        tables.ForEach(table => RoleAssumptions.Note(table, select));
        return Labelled(tables);
    }

    private PanelPlan Labelled(List<TablePlan> tables)
    {
        static bool HasCounts(TablePlan table) => table.Has(Measure.Deaths) || table.Has(Measure.Exposure);
        TablePlan[] ordered = [.. tables.OrderBy(table => table.Members.Min(member => member.Position))];
        TablePlan[] whole = Array.FindAll(ordered, table => table.MakesTable);
        TablePlan[] loneCounts = Array.FindAll(ordered, table => !table.MakesTable && HasCounts(table));
        TableLabels.Apply(whole, _candidates);
        TableLabels.Apply(loneCounts, _candidates);
        return new(_candidates, whole) { LoneCounts = loneCounts };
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
        Column? best = values.MaxBy(column => column.Name.EndsWith("numeric", StringComparison.OrdinalIgnoreCase));
        if (best is null)
        {
            return;
        }

        foreach (Candidate candidate in _candidates.Where(candidate => candidate.Series.Column != best))
        {
            candidate.SetAside($"the values are in {FileFault.Quote(best.Name)}");
        }
    }

    /// <summary>Returns a header that was not found.</summary>
    private string? ApplyMapping()
    {
        static bool GivesRole(ColumnMapping.Entry entry) => entry is { Measure: not null, IsNone: false };
        foreach (ColumnMapping.Entry entry in _mapping.Entries.Where(GivesRole))
        {
            Candidate[] found = MeantBy(entry);
            if (found.Length == 0)
            {
                return entry.Header;
            }

            foreach (Candidate candidate in found)
            {
                candidate.Take(entry.Measure!.Value, Grounds.Mapping, "you named it");
                candidate.Scale = entry.Scale ?? candidate.Scale ?? Titled(_titles)?.Scale;
            }
        }

        SetAsideWhatTheUserReplaced([]);
        return null;
    }

    private Candidate[] MeantBy(ColumnMapping.Entry entry)
    {
        static IEnumerable<string> Texts(Series series) => series.Column.Labels.Concat(series.RowLabels);
        Candidate[] Named(StringComparison comparison) =>
            Those(candidate => Texts(candidate.Series).Any(text => text.Equals(entry.Header, comparison)));
        return entry switch
        {
            { IsAll: true } => Those(candidate => candidate.Hint is null || candidate.Role == entry.Measure),
            { Column: { } column } => Those(candidate => candidate.Series.Column.Index == column),
            _ => Named(StringComparison.Ordinal) is [_, ..] exact ? exact : Named(StringComparison.OrdinalIgnoreCase),
        };
    }

    private Candidate[] Those(Predicate<Candidate> match) => Array.FindAll(_candidates, match);

    private void SetAsideWhatTheUserReplaced(List<TablePlan> tables)
    {
        bool IsReplaced(Candidate candidate) =>
            candidate.Role is { } role && candidate.Grounds != Grounds.Mapping && _mapping.Names(role);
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
                candidate.Take(usual.Role!.Value, usual.Grounds, usual.Reason);
                candidate.Scale = usual.Scale;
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
        foreach (Candidate candidate in open.Where(candidate => Allows(candidate, role, open)))
        {
            candidate.Take(role, Grounds.Title, "the title says so");
            candidate.Scale ??= role.IsCount() ? null : scale;
        }
    }

    private static bool IsUnnamed(Candidate candidate) => candidate.IsOpen && candidate.Hint is null;

    /// <summary>A title speaks of the grid as a whole, so the numbers must not gainsay it.</summary>
    private static bool Allows(Candidate candidate, Measure role, Candidate[] open)
    {
        Measure? shape = Shapes.Of(candidate.Ages, candidate.Values)?.Role;
        bool plain = candidate.Stem.Length == 0 || open.Length == 1;
        static bool Rises(Candidate other) => Shapes.RisesLikeMortality(other.Ages, other.Values);
        return role switch
        {
            Measure.Survivors => Shapes.Falls(candidate.Values) || (plain && shape is null && !open.Any(Rises)),
            Measure.DeathProbability or Measure.DeathRate when shape is null => plain || Rises(candidate),
            Measure.DeathProbability or Measure.DeathRate => shape is Measure.DeathProbability or Measure.DeathRate,
            Measure.SurvivalProbability => shape == role,
            _ => shape is null,
        };
    }

    private void ApplyShapes(List<TablePlan> tables)
    {
        // Beside a table of several columns, a stray one is more likely a ratio or a limit than a table of its own.
        Candidate[] known = Those(candidate => candidate.Role?.IsBasis() == true || candidate.Role == Measure.Exposure);
        bool oneMeasure = tables.Count == 0 && known.DistinctBy(other => other.Role).Count() == 1;
        bool StandsApart(Candidate candidate) =>
            !known.Any(candidate.CouldGoWith) || (oneMeasure && candidate.Series.Column.Sex is not null);
        foreach (Candidate candidate in Those(IsUnnamed).Where(StandsApart))
        {
            if (Shapes.Of(candidate.Ages, candidate.Values) is var (role, scale) && !_mapping.Names(role))
            {
                bool falls = role == Measure.Survivors;
                string reason = falls ? "it falls from a round number" : "it changes with age as human mortality does";
                candidate.Take(role, Grounds.Shape, reason);
                candidate.Scale = scale;
            }
        }

        if (!_candidates.Any(candidate => candidate.Role?.IsBasis() == true))
        {
            FindCounts();
        }
    }

    /// <summary>Deaths and people are two counts whose ratio is human mortality.</summary>
    private void FindCounts()
    {
        foreach (Candidate deaths in CouldBe(Measure.Deaths))
        {
            foreach (Candidate people in CouldBe(Measure.Exposure))
            {
                if (CouldPair(deaths, people) && HaveHumanRatio(deaths, people))
                {
                    TakeIfOpen(deaths, Measure.Deaths);
                    TakeIfOpen(people, Measure.Exposure);
                }
            }
        }

        static void TakeIfOpen(Candidate count, Measure role)
        {
            if (count.Role is null)
            {
                count.Take(role, Grounds.Shape, "deaths over exposure rise as human mortality does");
            }
        }
    }

    private Candidate[] CouldBe(Measure role)
    {
        Candidate[] named = Those(candidate => candidate.Role == role);
        return named.Length > 0 ? named : [.. _candidates.Where(candidate => candidate.IsOpen).Take(MostUnnamedCounts)];
    }

    private static bool CouldPair(Candidate deaths, Candidate people)
    {
        bool lacksRole = (deaths.Role, people.Role) is (null, null or Measure.Exposure) or (Measure.Deaths, null);
        return lacksRole && people != deaths && people.CouldGoWith(deaths);
    }

    private static bool HaveHumanRatio(Candidate deaths, Candidate people)
    {
        static double Rate(double died, double exposed) => (died / exposed).OrNull() ?? double.NaN;
        double[] rates = [.. deaths.Values.Zip(people.Values, Rate)];
        return Shapes.HumanScale(deaths.Ages, rates, Measure.DeathRate) == 1;
    }
}
