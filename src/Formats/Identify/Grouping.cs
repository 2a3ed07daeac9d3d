namespace LifeGrpc.Formats;

/// <summary>Places the series that no identity has placed: the n-th of each measure belongs to the n-th table.</summary>
internal static class Grouping
{
    // Counts that are followed agree exactly, so this allows only for floating-point error.
    private const double CountTolerance = 1e-9;

    public static void Complete(List<TablePlan> tables, Candidate[] candidates, Judge judge)
    {
        int confirmed = tables.Count;
        HashSet<Candidate> placed = [.. tables.SelectMany(table => table.Members)];
        Candidate[] left = Array.FindAll(candidates, other => other.Role is not null && !placed.Contains(other));
        TablePlan? summed = PairWithBothSexes(left, tables);
        bool IsUnpaired(Candidate other) => other != summed?.MoreExposure && summed?.Members.Contains(other) != true;

        // A confidence limit may be called like its measure, so it gets a place only if nothing else wants it.
        foreach (Candidate candidate in left.Where(IsUnpaired).OrderBy(IsLikeLimit))
        {
            Measure role = candidate.Role!.Value;
            TablePlan[] fitting = [.. tables.Where(table => table.CouldTake(candidate) || table == summed)];
            bool HasRoom(TablePlan table) =>
                !table.Has(role) && Joins(table, candidate, tables.IndexOf(table) < confirmed);
            TablePlan? table = fitting.Where(HasRoom).MaxBy(table => HasNamesake(table, candidate));
            bool IsBesideEstimate() => fitting.Any(table => table[role] is not { } holder || !IsLikeLimit(holder));
            bool IsVariant() =>
                (IsLikeLimit(candidate) && IsBesideEstimate()) || (confirmed > 0 && RepeatsRole(fitting, candidate));
            if (table is null && fitting.Length > 0 && IsVariant())
            {
                candidate.SetAside($"another column is {role.Symbol()}");
                continue;
            }

            if (table is null)
            {
                table = new();
                tables.Add(table);
            }

            table.Members.Add(candidate);
        }

        new CountColumns(candidates, judge).Choose(tables);
        tables.ForEach(SettleDeaths);
    }

    /// <summary>"deaths_urban" goes with "population_urban", in whatever order the columns stand.</summary>
    private static bool HasNamesake(TablePlan table, Candidate candidate) =>
        candidate.Role is Measure.Deaths or Measure.Exposure
        && table.Members.Exists(member => CountColumns.QualifierOf(member) == CountColumns.QualifierOf(candidate));

    public static bool IsLikeLimit(Candidate candidate) => Vocabulary.Mentions(candidate.Series.Name, Meaning.Bound);

    /// <summary>A shape says nothing of which table a series belongs to, so such a series stands alone.</summary>
    private static bool Joins(TablePlan table, Candidate candidate, bool confirmed)
    {
        if (candidate.Grounds == Grounds.Shape || table.Members.Exists(member => member.Grounds == Grounds.Shape))
        {
            return !candidate.Role!.Value.IsBasis() && !table.MakesTable;
        }

        return !confirmed
            || candidate.Series.Column.HeadingSex is not { } sex
            || table.Members.TrueForAll(member => (member.Series.Column.HeadingSex ?? sex) == sex);
    }

    /// <summary>Beside a table that the identities confirm, a second rate or count under the same heading is a variant.</summary>
    private static bool RepeatsRole(TablePlan[] tables, Candidate candidate) =>
        candidate.Role != Measure.Survivors
        && candidate.Grounds == Grounds.Words
        && candidate.Series.Column.Sex is null
        && candidate.Series.Column.Years is null
        && tables.Any(table =>
            table[candidate.Role!.Value] is { } holder
            && holder.Series.Column.HeadingSex == candidate.Series.Column.HeadingSex
            && holder.Stem != candidate.Stem
        );

    /// <summary>Deaths of both sexes together go with the sum of the two exposures.</summary>
    private static TablePlan? PairWithBothSexes(Candidate[] left, List<TablePlan> tables)
    {
        Candidate[] exposures = [.. left.Where(candidate => candidate.Role == Measure.Exposure)];
        Candidate[] allDeaths = [.. left.Where(candidate => candidate.Role == Measure.Deaths)];
        if (exposures is not [var first, var second] || allDeaths is not [var deaths])
        {
            return null;
        }

        (Sex?, Sex?) sexes = (first.Series.Column.Sex, second.Series.Column.Sex);
        bool oneForEachSex = sexes is (Sex.Male, Sex.Female) or (Sex.Female, Sex.Male);
        if (!oneForEachSex || deaths.Series.Column.Sex is not (null or Sex.Both))
        {
            return null;
        }

        TablePlan table = tables.FirstOrDefault() ?? new();
        table.Members.AddRange(deaths, first);
        table.MoreExposure = second;
        table.Sex = Sex.Both;
        if (tables.Count == 0)
        {
            tables.Add(table);
        }

        return table;
    }

    /// <summary>Those at risk, less the dead and the withdrawn, are the next at risk: they are survivors, not an exposure.</summary>
    private static void SettleDeaths(TablePlan table)
    {
        if (table[Measure.Deaths] is not { Grounds: not Grounds.Mapping } deaths)
        {
            return;
        }

        if (
            table[Measure.Exposure] is { Grounds: not Grounds.Mapping } atRisk
            && !table.Has(Measure.Survivors)
            && AreFollowed(atRisk, deaths, table[Measure.Withdrawals])
        )
        {
            atRisk.Take(Measure.Survivors, Grounds.Identity, "it falls by the deaths");
        }

        if (table.Has(Measure.Exposure) || !table.Has(Measure.Survivors))
        {
            return;
        }

        bool survivorsSuffice = table[Measure.Survivors]!.Grounds == Grounds.Mapping && !table.Has(Measure.Withdrawals);
        if (table.Has(Measure.TableDeaths) || survivorsSuffice)
        {
            table.Members.Remove(deaths);
            deaths.SetAside("it has no exposure beside it");
        }
        else
        {
            deaths.Take(Measure.TableDeaths, deaths.Grounds, deaths.Reason);
        }
    }

    private static bool AreFollowed(Candidate atRisk, Candidate deaths, Candidate? withdrawn)
    {
        double Remaining(int i) => atRisk.Values[i] - deaths.Values[i] - (withdrawn?.Values[i] ?? 0);
        bool CarriesOver(int i) => Math.Abs(Remaining(i) - atRisk.Values[i + 1]) < CountTolerance;

        // A single step may agree by chance.
        int steps = atRisk.Values.Length - 1;
        return steps > 1 && Enumerable.Range(0, steps).All(CarriesOver);
    }
}
