namespace LifeGrpc.Formats;

/// <summary>Places the series that no identity has placed: the n-th of each measure belongs to the n-th table.</summary>
internal static class Grouping
{
    public static void Complete(List<TablePlan> tables, Candidate[] candidates)
    {
        int confirmed = tables.Count;
        HashSet<Candidate> placed = [.. tables.SelectMany(table => table.Members)];
        Candidate[] left =
        [
            .. candidates.Where(candidate => candidate.Role is not null && !placed.Contains(candidate)),
        ];
        TablePlan? summed = PairWithBothSexes(left, tables);

        // A confidence limit may be called like its measure, so it gets a place only if nothing else wants it.
        foreach (
            Candidate candidate in left.Where(candidate =>
                    candidate != summed?.MoreExposure && summed?.Members.Contains(candidate) != true
                )
                .OrderBy(IsLikeLimit)
        )
        {
            Measure role = candidate.Role!.Value;
            TablePlan[] fitting = [.. tables.Where(table => table.CouldTake(candidate) || table == summed)];
            TablePlan? table = Array.Find(fitting, table =>
                !table.Has(role) && Joins(table, candidate, tables.IndexOf(table) < confirmed)
            );
            if (
                table is null
                && fitting.Length > 0
                && (IsLikeLimit(candidate) || (confirmed > 0 && RepeatsRole(fitting, candidate)))
            )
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

        ChooseAmongCounts(tables);
        tables.ForEach(SettleDeaths);
    }

    private static bool IsLikeLimit(Candidate candidate) => Vocabulary.Mentions(candidate.Series.Name, Meaning.Bound);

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
        if (
            exposures is not [var first, var second]
            || left.Where(candidate => candidate.Role == Measure.Deaths).ToArray()
                is not [{ Series.Column.Sex: null or Sex.Both } deaths]
        )
        {
            return null;
        }

        if (
            (first.Series.Column.Sex, second.Series.Column.Sex)
            is not ((Sex.Male, Sex.Female) or (Sex.Female, Sex.Male))
        )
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

    /// <summary>Two columns of deaths over one exposure differ by much, so only a word such as "total" may choose.</summary>
    private static void ChooseAmongCounts(List<TablePlan> tables)
    {
        foreach (
            TablePlan spare in tables.FindAll(table => table.Members is [{ Role: Measure.Deaths or Measure.Exposure }])
        )
        {
            Candidate rival = spare.Members[0];
            Measure role = rival.Role!.Value;
            if (
                tables.Find(table => table.Has(Measure.Deaths) && table.Has(Measure.Exposure) && table.CouldTake(rival))
                is not { } table
            )
            {
                continue;
            }

            Candidate holder = table[role]!;
            tables.Remove(spare);
            if (IsTotal(rival) == IsTotal(holder) && !table.Members.Exists(member => member.Role!.Value.IsBasis()))
            {
                Remedy[] choices = [.. table.Refusal?.Remedies ?? [Choice(holder)], Choice(rival)];
                table.Refusal = new(
                    Reasons.AmbiguousColumns,
                    $"Both {FileFault.Quote(holder.Series.Name)} and {FileFault.Quote(rival.Series.Name)} could be the {role.Symbol()}.",
                    holder.Series.Strip.Frame.Line
                )
                {
                    Remedies = choices,
                };
            }
            else if (IsTotal(rival) && !IsTotal(holder))
            {
                table.Members[table.Members.IndexOf(holder)] = rival;
                table.Refusal = null;
                holder.SetAside($"{FileFault.Quote(rival.Series.Name)} is the total");
            }
        }

        static bool IsTotal(Candidate candidate) => Vocabulary.Mentions(candidate.Series.Name, Meaning.Total);
        static Remedy Choice(Candidate candidate) =>
            Remedy.Columns($"{candidate.Role!.Value.Symbol()}={candidate.Series.MappedName}");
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

        if (
            table.Has(Measure.TableDeaths)
            || table[Measure.Survivors]!.Grounds == Grounds.Mapping && !table.Has(Measure.Withdrawals)
        )
        {
            table.Members.Remove(deaths);
            deaths.SetAside("it has no exposure beside it");
        }
        else
        {
            deaths.Take(Measure.TableDeaths, deaths.Grounds, deaths.Reason);
        }
    }

    private static bool AreFollowed(Candidate atRisk, Candidate deaths, Candidate? withdrawn) =>
        atRisk.Values.Length > 2
        && Enumerable
            .Range(0, atRisk.Values.Length - 1)
            .All(i =>
                Math.Abs(atRisk.Values[i] - deaths.Values[i] - (withdrawn?.Values[i] ?? 0) - atRisk.Values[i + 1])
                < 1e-9
            );
}
