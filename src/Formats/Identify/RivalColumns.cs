namespace LifeGrpc.Formats;

/// <summary>Finds the columns that would give another answer than a table's own, whether or not they are in it.</summary>
internal sealed class RivalColumns(Judge judge)
{
    // In the order in which the engine prefers them. Counts stand here as their deaths.
    private static readonly Measure[] Bases =
    [
        Measure.Survivors,
        Measure.Deaths,
        Measure.DeathProbability,
        Measure.SurvivalProbability,
        Measure.DeathRate,
    ];

    // What is worked out from survivors is as doubtful as they are.
    private static readonly Measure[] FromSurvivors =
    [
        Measure.TableDeaths,
        Measure.PersonYears,
        Measure.PersonYearsAbove,
    ];

    /// <summary>Where two columns of a table give different tables, the user's own wins, or else the sound one.</summary>
    public void Settle(TablePlan table)
    {
        while (
            BasesOf(table) is [var lead, .. var others] && others.Find(other => Differ(table, lead, other)) is { } rival
        )
        {
            if (LoserOf(table, lead, rival) is not { } loser)
            {
                WarnUnlessChecked(table, lead, rival);
                return;
            }

            LeaveOut(table, loser, loser == lead ? rival : lead);
        }
    }

    /// <summary>The mappings that would make a sound table of an unused series, if it is no part of those there are.</summary>
    public Remedy[] TablesFrom(Candidate unused, IReadOnlyList<TablePlan> tables)
    {
        TablePlan[] near = [.. tables.Where(table => table.CouldTake(unused))];
        bool Follows(TablePlan table) =>
            HazardsOf(table, BasesOf(table).FirstOrDefault()) is { } hazards
            && Derivation.Follows(unused, hazards, judge);

        if (near.Any(Follows))
        {
            return [];
        }

        IEnumerable<Sense> senses = Shapes.SensesOf(unused, judge).Where(sense => sense.IsBelievable);
        return [.. unused.RemediesFor(senses), .. near.Take(1).SelectMany(table => AsCount(unused, table))];
    }

    private static List<Candidate> BasesOf(TablePlan table) =>
        [
            .. Bases
                .Where(role => role != Measure.Deaths || table.Has(Measure.Exposure))
                .Select(role => table[role])
                .OfType<Candidate>(),
        ];

    private static bool IsNamed(TablePlan table, Candidate basis) =>
        basis.Grounds == Grounds.Mapping
        || (basis.Role == Measure.Deaths && table[Measure.Exposure]!.Grounds == Grounds.Mapping);

    private static string NameOf(Candidate basis) =>
        FileFault.Quote(basis.Series.Name) + (basis.Role == Measure.Deaths ? " over the exposure" : "");

    private static void LeaveOut(TablePlan table, Candidate loser, Candidate winner)
    {
        table.Assumed.Add(
            new(
                Reasons.ColumnsDisagree,
                $"{NameOf(loser)} gives another table than {NameOf(winner)}, and was left out.",
                loser.Line
            )
        );
        Measure[] along = loser.Role switch
        {
            Measure.Survivors => FromSurvivors,
            Measure.Deaths => [Measure.Exposure],
            _ => [],
        };

        // The user's own column is to give the answer, so no printed life expectancy may stand in for it.
        bool isReplaced = IsNamed(table, winner);
        bool GoesToo(Candidate member) =>
            member.Grounds != Grounds.Mapping
            && (along.Contains(member.Role!.Value) || (isReplaced && member.Role == Measure.Expectancy));
        foreach (Candidate member in table.Members.FindAll(member => member == loser || GoesToo(member)))
        {
            table.Members.Remove(member);
            member.SetAside($"it disagrees with {NameOf(winner)}");
        }
    }

    /// <summary>Each table's qx and mx are checked row by row against its lx, and its mx against its qx.</summary>
    private static void WarnUnlessChecked(TablePlan table, Candidate lead, Candidate rival)
    {
        bool isChecked = lead.Role is not Measure.Deaths && rival.Role is Measure.DeathProbability or Measure.DeathRate;
        if (!isChecked)
        {
            table.Assumed.Add(
                new(
                    Reasons.ColumnsDisagree,
                    $"{NameOf(rival)} gives another table than {NameOf(lead)}. Name the one to use, or accept this to use the second.",
                    rival.Line,
                    rival.RemedyFor(new(rival.Role!.Value, rival.Scale ?? 1, null, null))
                )
                {
                    Alternative = lead.RemedyFor(new(lead.Role!.Value, lead.Scale ?? 1, null, null)),
                    Gravity =
                        table.Has(Measure.Expectancy) || IsNamed(table, lead) ? Gravity.Warning : Gravity.Blocking,
                }
            );
        }
    }

    private bool Differ(TablePlan table, Candidate lead, Candidate other)
    {
        if (HazardsOf(table, lead) is not { } one || HazardsOf(table, other) is not { } another)
        {
            return false;
        }

        // A published table is often smoothed, so it need only be near its counts.
        bool hasCounts = lead.Role == Measure.Deaths || other.Role == Measure.Deaths;
        bool isOverruled = IsNamed(table, other) && !IsNamed(table, lead) && other.Role != Measure.Deaths;
        return one.IsFarFrom(another) || (isOverruled && !hasCounts && one.AgreesWith(another) == false);
    }

    private Candidate? LoserOf(TablePlan table, Candidate lead, Candidate rival)
    {
        if (IsNamed(table, lead) || IsNamed(table, rival))
        {
            return IsNamed(table, lead) ? null : lead;
        }

        return (judge.Of(HazardsOf(table, lead)), judge.Of(HazardsOf(table, rival))) switch
        {
            ({ IsImpossible: true }, { IsSound: true }) => lead,
            ({ IsSound: true }, { IsImpossible: true }) => rival,
            _ => null,
        };
    }

    private IntervalHazards? HazardsOf(TablePlan table, Candidate? basis) =>
        basis switch
        {
            null or { Refusal: not null } => null,
            { Role: Measure.Deaths } => IntervalHazards.OfCounts(basis.Ages, basis.Counts, table.Exposures),
            _ => judge.HazardsOf(basis.Values, basis.Rounding, basis.Role!.Value, basis.Scale ?? 1),
        };

    /// <summary>Beside a header such as "deaths_flu", an unnamed count may be the one that was wanted.</summary>
    private IEnumerable<Remedy> AsCount(Candidate unused, TablePlan table)
    {
        if (BasesOf(table) is not [{ Role: Measure.Deaths } deaths, ..] || !unused.Present.Any(value => value > 1))
        {
            yield break;
        }

        Candidate exposure = table[Measure.Exposure]!;
        if (!CountColumns.IsUnqualified(deaths) && judge.OfCounts(unused, exposure).IsSound)
        {
            yield return Remedy.Columns($"deaths={unused.Series.MappedName}");
        }

        if (!CountColumns.IsUnqualified(exposure) && judge.OfCounts(deaths, unused).IsSound)
        {
            yield return Remedy.Columns($"exposure={unused.Series.MappedName}");
        }
    }
}
