namespace LifeGrpc.Formats;

/// <summary>
/// Step 3: gives each series of a panel its role, and groups them into tables. The user's mapping counts most, then the
/// identities between series, then words, then a series' own shape.
/// </summary>
internal sealed class Identifier
{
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
                return (measure, titles.Select(Headers.ScaleInTitle).FirstOrDefault(scale => scale is not null));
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
        foreach (TablePlan table in tables)
        {
            RoleAssumptions.Note(table, select);
        }

        ILookup<bool, TablePlan> whole = tables
            .OrderBy(table => table.Members.Min(member => member.Position))
            .ToLookup(table => table.MakesTable);
        TableLabels.Apply([.. whole[true]], _candidates);
        TablePlan[] counts = [.. whole[false].Where(table => table.Has(Measure.Deaths) || table.Has(Measure.Exposure))];
        TableLabels.Apply(counts, _candidates);
        return new(_candidates, [.. whole[true]]) { LoneCounts = counts };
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
        foreach (
            Candidate candidate in _candidates.Where(candidate => best is not null && candidate.Series.Column != best)
        )
        {
            candidate.SetAside($"the values are in {FileFault.Quote(best!.Name)}");
        }
    }

    /// <summary>Returns a header that was not found.</summary>
    private string? ApplyMapping()
    {
        foreach (
            ColumnMapping.Entry entry in _mapping.Entries.Where(entry => entry is { Measure: not null, IsNone: false })
        )
        {
            Candidate[] Named(StringComparison comparison) =>
                [
                    .. _candidates.Where(candidate =>
                        candidate
                            .Series.Column.Labels.Concat(candidate.Series.RowLabels)
                            .Any(text => text.Equals(entry.Header, comparison))
                    ),
                ];
            Candidate[] found = entry switch
            {
                { IsAll: true } =>
                [
                    .. _candidates.Where(candidate => candidate.Hint is null || candidate.Role == entry.Measure),
                ],
                { Column: { } column } => [.. _candidates.Where(candidate => candidate.Series.Column.Index == column)],
                _ => Named(StringComparison.Ordinal) is [_, ..] exact
                    ? exact
                    : Named(StringComparison.OrdinalIgnoreCase),
            };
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

    private void SetAsideWhatTheUserReplaced(List<TablePlan> tables)
    {
        foreach (
            Candidate candidate in _candidates.Where(candidate =>
                candidate.Role is { } role && candidate.Grounds != Grounds.Mapping && _mapping.Names(role)
            )
        )
        {
            candidate.SetAside($"you named another column, or none, as {candidate.Role!.Value.Symbol()}");
            tables.ForEach(table => table.Members.Remove(candidate));
        }

        tables.RemoveAll(table => table.Members.Count == 0);
    }

    /// <summary>A year that is empty or noisy is still the same measure as the years beside it.</summary>
    private void ShareRolesAmongLikeSeries()
    {
        foreach (
            IGrouping<string, Candidate> alike in _candidates
                .Where(candidate => !candidate.IsSetAside)
                .GroupBy(candidate => candidate.Stem)
        )
        {
            Candidate[] known = [.. alike.Where(candidate => candidate.Grounds is Grounds.Identity or Grounds.Shape)];
            Candidate? usual = known
                .GroupBy(candidate => (candidate.Role, candidate.Scale))
                .MaxBy(group => group.Count())
                ?.First();
            bool labelled = alike.All(candidate =>
                candidate.Series.Column.Sex is not null || candidate.Series.Column.Years is not null
            );
            bool oneMeasure =
                known.DistinctBy(candidate => candidate.Role).Count() == 1
                || known.All(candidate => candidate.Grounds == Grounds.Shape);
            foreach (
                Candidate candidate in alike.Where(candidate =>
                    usual is not null && labelled && oneMeasure && candidate.Grounds is Grounds.None or Grounds.Shape
                )
            )
            {
                candidate.Take(usual!.Role!.Value, usual.Grounds, usual.Reason);
                candidate.Scale = usual.Scale;
            }
        }
    }

    private void ApplyTitles(List<TablePlan> tables)
    {
        if (
            tables.Count > 0
            || _candidates.Any(candidate => candidate.Role is not null)
            || Titled(_titles) is not var (measure, scale)
        )
        {
            return;
        }

        Candidate[] open = [.. _candidates.Where(candidate => candidate.IsOpen && candidate.Hint is null)];
        Measure role = measure == Measure.People ? Measure.Exposure : measure;
        foreach (
            Candidate candidate in open.Where(candidate => measure != Measure.Other && Allows(candidate, role, open))
        )
        {
            candidate.Take(role, Grounds.Title, "the title says so");
            candidate.Scale ??= role.IsCount() ? null : scale;
        }
    }

    /// <summary>A title speaks of the grid as a whole, so the numbers must not gainsay it.</summary>
    private static bool Allows(Candidate candidate, Measure role, Candidate[] open)
    {
        Measure? shape = Shapes.Of(candidate.Ages, candidate.Values)?.Role;
        bool plain = candidate.Stem.Length == 0 || open.Length == 1;
        return role switch
        {
            Measure.Survivors => Shapes.Falls(candidate.Values)
                || (plain && shape is null && !open.Any(other => Shapes.RisesLikeMortality(other.Ages, other.Values))),
            Measure.DeathProbability or Measure.DeathRate => shape is Measure.DeathProbability or Measure.DeathRate
                || (shape is null && (plain || Shapes.RisesLikeMortality(candidate.Ages, candidate.Values))),
            Measure.SurvivalProbability => shape == role,
            _ => shape is null,
        };
    }

    private void ApplyShapes(List<TablePlan> tables)
    {
        // Beside a table of several columns, a stray one is more likely a ratio or a limit than a table of its own.
        Candidate[] known =
        [
            .. _candidates.Where(candidate => candidate.Role?.IsBasis() == true || candidate.Role == Measure.Exposure),
        ];
        bool StandsApart(Candidate candidate) =>
            known.All(other => !other.CouldGoWith(candidate))
            || (
                tables.Count == 0
                && known.DistinctBy(other => other.Role).Count() == 1
                && candidate.Series.Column.Sex is not null
            );
        foreach (
            Candidate candidate in _candidates.Where(candidate =>
                candidate.IsOpen && candidate.Hint is null && StandsApart(candidate)
            )
        )
        {
            if (Shapes.Of(candidate.Ages, candidate.Values) is var (role, scale) && !_mapping.Names(role))
            {
                candidate.Take(
                    role,
                    Grounds.Shape,
                    role == Measure.Survivors
                        ? "it falls from a round number"
                        : "it changes with age as human mortality does"
                );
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
        Candidate[] Could(Measure role) =>
            _candidates.Any(candidate => candidate.Role == role)
                ? [.. _candidates.Where(candidate => candidate.Role == role)]
                : [.. _candidates.Where(candidate => candidate.IsOpen).Take(12)];
        foreach (Candidate deaths in Could(Measure.Deaths))
        {
            foreach (
                Candidate people in Could(Measure.Exposure)
                    .Where(people =>
                        people != deaths && people.CouldGoWith(deaths) && (people.Role is null || deaths.Role is null)
                    )
            )
            {
                double[] rates =
                [
                    .. deaths.Values.Zip(people.Values, (died, exposed) => (died / exposed).OrNull() ?? double.NaN),
                ];
                if (
                    deaths.Role is null or Measure.Deaths
                    && people.Role is null or Measure.Exposure
                    && Shapes.HumanScale(deaths.Ages, rates, Measure.DeathRate) == 1
                )
                {
                    foreach (
                        (Candidate count, Measure role) in new[]
                        {
                            (deaths, Measure.Deaths),
                            (people, Measure.Exposure),
                        }.Where(pair => pair.Item1.Role is null)
                    )
                    {
                        count.Take(role, Grounds.Shape, "deaths over exposure rise as human mortality does");
                    }
                }
            }
        }
    }
}
