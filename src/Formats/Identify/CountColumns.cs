namespace LifeGrpc.Formats;

/// <summary>Finds the deaths and the exposure where headers do not name them, or name several.</summary>
internal sealed class CountColumns(Candidate[] candidates, Judge judge)
{
    // Every pair of unnamed series is tried as deaths and exposure, so this bounds the work on a wide panel.
    private const int MostUnnamed = 12;

    /// <summary>Whether a header says no more than its measure, as "deaths" does and "deaths_flu" does not.</summary>
    public static bool IsUnqualified(Candidate count) =>
        count.Grounds == Grounds.Mapping
        || (count.Grounds != Grounds.Shape && !QualifierOf(count.Series.Name).Any(char.IsLetter));

    /// <summary>What the headers of a count say besides its measure, as the "urban" of "deaths_urban".</summary>
    public static string QualifierOf(Candidate count) =>
        string.Concat(count.Series.RowLabels.Concat(count.Series.Column.Labels).Select(QualifierOf));

    /// <summary>Deaths and people are two counts whose ratio is human mortality.</summary>
    public void Find()
    {
        Candidate[] deaths = Those(Measure.Deaths);
        Candidate[] people = Those(Measure.Exposure);
        if (Pairs(deaths.Take(MostUnnamed), people.Take(MostUnnamed)).Any(pair => pair.Sense.IsBelievable))
        {
            return;
        }

        List<Pair> sound =
        [
            .. Pairs(WithUnnamed(deaths), WithUnnamed(people))
                .Where(pair => pair.Sense.IsSound && !IsLifeTable(pair))
                .OrderBy(pair => pair.Sense.Misfit),
        ];
        while (sound is [var best, ..])
        {
            Take(best, [.. sound.Where(pair => pair.Rivals(best) && pair.IsNear(best))]);
            sound.RemoveAll(pair => pair.Rivals(best));
        }
    }

    /// <summary>
    /// A human table's own deaths sum to its radix. Others are likelier those of a period, which give a table only over
    /// the people at risk.
    /// </summary>
    public void SettleLoneDeaths(bool wantsCounts)
    {
        static bool LeavesAlone(Candidate other) =>
            other.Role is null or Measure.TableDeaths or Measure.YearsLivedByDying or Measure.Exposure;
        if (!candidates.All(LeavesAlone))
        {
            return;
        }

        foreach (Candidate deaths in Those(Measure.TableDeaths).Where(one => one.Grounds != Grounds.Mapping))
        {
            if (Those(Measure.Exposure).Length > 0)
            {
                deaths.Take(Measure.Deaths, deaths.Grounds, deaths.Reason);
            }
            else if (judge.IsOfHumans)
            {
                SettleByTotal(deaths, wantsCounts);
            }
        }
    }

    /// <summary>Two columns of deaths over one exposure differ by much, so only a plain header or a sound table may choose.</summary>
    public void Choose(List<TablePlan> tables)
    {
        Unpair(tables);
        TablePlan[] spares = [.. tables.Where(plan => plan.Members is [{ Role: Measure.Deaths or Measure.Exposure }])];
        TablePlan[] whole = [.. tables.Where(HasCounts)];
        foreach (var group in spares.GroupBy(spare => (Table: HomeOf(spare), spare.Members[0].Role)))
        {
            if (group.Key is ({ } table, { } role))
            {
                tables.RemoveAll(group.Contains);
                Choose(table, role, [table[role]!, .. group.Select(spare => spare.Members[0])]);
            }
        }

        TablePlan? HomeOf(TablePlan spare) => Array.Find(whole, table => table.CouldTake(spare.Members[0]));
    }

    private static string QualifierOf(string header)
    {
        string name = Labels.Rest(Headers.WithoutSymbol(header));
        string rest = Vocabulary.Without(name, Measure.Deaths, Measure.TableDeaths, Measure.Exposure, Measure.People);
        bool isOfAllCauses = Vocabulary.Mentions(header, Meaning.AllCauses);
        Meaning[] idle = isOfAllCauses ? [Meaning.Neutral, Meaning.Cause] : [Meaning.Neutral];
        return Vocabulary.Without(rest, idle) + string.Concat(name.Where(char.IsDigit));
    }

    private static bool HasCounts(TablePlan table) => table.Has(Measure.Deaths) && table.Has(Measure.Exposure);

    /// <summary>Spare deaths and a spare population that merely come second are no table of their own.</summary>
    private static void Unpair(List<TablePlan> tables)
    {
        static bool IsChance(TablePlan table) =>
            table.Members is [{ Grounds: Grounds.Words } one, { Grounds: Grounds.Words } other]
            && HasCounts(table)
            && QualifierOf(one) != QualifierOf(other)
            && one.Series.Column.Headings.Length + other.Series.Column.Headings.Length == 0;

        foreach (TablePlan table in tables.FindAll(IsChance))
        {
            bool HasPlaceIn(TablePlan other) =>
                other != table && HasCounts(other) && table.Members.TrueForAll(other.CouldTake);
            if (tables.Exists(HasPlaceIn))
            {
                tables.Remove(table);
                tables.AddRange(table.Members.Select(count => new TablePlan { Members = { count } }));
            }
        }
    }

    private static int Plainness(Candidate count)
    {
        bool isTotal = Vocabulary.Best(count.Series.Name, [Meaning.Total, Meaning.AllCauses]) is not null;
        return (IsUnqualified(count) ? 2 : 0) + (isTotal ? 1 : 0);
    }

    private static string Named(Candidate count, Measure role) => $"{role.Symbol()}={count.Series.MappedName}";

    private static void TakeAs(Candidate count, Measure role)
    {
        if (count.Role is null)
        {
            count.Take(role, Grounds.Shape, "deaths over exposure rise as human mortality does");
        }
    }

    private static void OfferExposure(Pair pair)
    {
        string deaths = FileFault.Quote(pair.Deaths.Series.Name);
        string people = FileFault.Quote(pair.Exposure.Series.Name);
        pair.Deaths.DoubtRole(
            $"{deaths} sums to a radix, as a life table's dx does. But if it holds a period's deaths, {people} may be their exposure.",
            Remedy.Columns(pair.Mapping)
        );
    }

    private void SettleByTotal(Candidate deaths, bool wantsCounts)
    {
        Pair? sound = Pairs([deaths], WithUnnamed([])).FirstOrDefault(pair => pair.Sense.IsSound && !IsLifeTable(pair));
        if (Humans.SumToRadix(deaths.Values, deaths.Rounding))
        {
            if (sound is not null)
            {
                OfferExposure(sound);
            }

            return;
        }

        if (sound is null && !wantsCounts)
        {
            deaths.DoubtRole(
                $"{FileFault.Quote(deaths.Series.Name)} sums to no radix. If it holds the deaths of one cohort, name it as dx. Those of a period need the people at risk.",
                deaths.RemedyFor(new(Measure.TableDeaths, 1, null, null))
            );
            return;
        }

        if (deaths.Symbol == 'D')
        {
            deaths.Take(Measure.Deaths, deaths.Grounds, deaths.Reason);
            return;
        }

        // A table that is cut short sums to no radix either.
        deaths.Overrule(Measure.Deaths, deaths.Grounds, "it sums to no radix");
    }

    private Candidate[] Those(Measure role) => Array.FindAll(candidates, candidate => candidate.Role == role);

    /// <summary>A header that says just "deaths" is believed, whatever table it gives.</summary>
    private Candidate[] WithUnnamed(Candidate[] named)
    {
        static bool CouldCount(Candidate candidate) => candidate.IsOpen && candidate.Present.Any(value => value > 1);
        return named.Any(IsUnqualified) ? named : [.. named, .. candidates.Where(CouldCount).Take(MostUnnamed)];
    }

    private IEnumerable<Pair> Pairs(IEnumerable<Candidate> deaths, IEnumerable<Candidate> people) =>
        from died in deaths
        from exposed in people
        where died != exposed && died.CouldGoWith(exposed)
        select new Pair(died, exposed, judge.OfCounts(died, exposed));

    /// <summary>Unnamed people who fall from near a radix by about their deaths are survivors.</summary>
    private bool IsLifeTable(Pair pair) =>
        pair.Exposure.Role is null
        && Shapes.AsLateSurvivors(pair.Exposure, judge) is [var survivors]
        && !survivors.Hazards!.IsFarFrom(pair.Sense.Hazards!);

    private void Take(Pair best, Pair[] close)
    {
        foreach (Candidate named in Those(Measure.Deaths).Concat(Those(Measure.Exposure)))
        {
            Candidate chosen = named.Role == Measure.Deaths ? best.Deaths : best.Exposure;
            if (chosen.Role is null && named.Grounds == Grounds.Words && named.CouldGoWith(chosen))
            {
                named.SetAside("it gives no human table");
            }
        }

        TakeAs(best.Deaths, Measure.Deaths);
        TakeAs(best.Exposure, Measure.Exposure);
        if (close.Length > 1)
        {
            best.Deaths.Refusal = new(
                Reasons.AmbiguousColumns,
                "Nothing says which columns are the deaths and the exposure, and several pairs could be.",
                best.Deaths.Line
            )
            {
                Remedies = [.. close.Take(Refusals.MostRemedies).Select(pair => Remedy.Columns(pair.Mapping))],
            };
        }
    }

    private void Choose(TablePlan table, Measure role, Candidate[] all)
    {
        Sense SenseOf(Candidate count) =>
            role == Measure.Deaths
                ? judge.OfCounts(count, table[Measure.Exposure]!)
                : judge.OfCounts(table[Measure.Deaths]!, count);

        Candidate[] different =
        [
            .. all.Where((one, i) => !all.Take(i).Any(other => other.Values.SequenceEqual(one.Values))),
        ];
        Candidate[] believable = Array.FindAll(different, count => SenseOf(count).IsBelievable);
        Candidate[] left = believable.Length > 0 ? believable : different;
        int plainest = left.Max(Plainness);
        Candidate[] best = Array.FindAll(left, count => Plainness(count) == plainest);

        Candidate chosen = best[0];
        table.Members[table.Members.IndexOf(all[0])] = chosen;
        if (best.Length > 1 && !table.Members.Exists(member => member.Role!.Value.IsBasis()))
        {
            string names = string.Join(" and ", best.Select(count => FileFault.Quote(count.Series.Name)));
            string message = $"{(best.Length == 2 ? "Both" : "Each of")} {names} could be the {role.Symbol()}.";
            table.Refusal ??= new(Reasons.AmbiguousColumns, message, chosen.Line)
            {
                // A lower or an upper count is a limit or a part, and would give a wrong table.
                Remedies =
                [
                    .. best.Where(count => !Grouping.IsLikeLimit(count))
                        .Take(Refusals.MostRemedies)
                        .Select(count => Remedy.Columns(Named(count, role))),
                ],
            };
            return;
        }

        if (different.Any(other => other != chosen && Plainness(other) >= plainest))
        {
            chosen.DoubtRole(
                $"Several columns could be the {role.Symbol()}. {FileFault.Quote(chosen.Series.Name)} gives a human table.",
                chosen.RemedyFor(new(role, 1, null, null))
            );
        }

        foreach (Candidate other in all.Where(other => other != chosen))
        {
            other.SetAside($"{FileFault.Quote(chosen.Series.Name)} is the {role.Symbol()}");
        }
    }

    private sealed record Pair(Candidate Deaths, Candidate Exposure, Sense Sense)
    {
        public string Mapping => $"{Named(Deaths, Measure.Deaths)},{Named(Exposure, Measure.Exposure)}";

        /// <summary>Whether both could be the counts of one sex and year.</summary>
        public bool Rivals(Pair other) => Deaths.CouldGoWith(other.Deaths) && Exposure.CouldGoWith(other.Exposure);

        public bool IsNear(Pair best) => Sense.Misfit - best.Sense.Misfit < Judge.ClearMargin;
    }
}
