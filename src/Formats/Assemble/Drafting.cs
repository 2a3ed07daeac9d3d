namespace LifeGrpc.Formats;

/// <summary>Copies a table's series into a draft, in the units and on the ages that its plan calls for.</summary>
/// <param name="plan">The roles.</param>
/// <param name="panel">The series, in the places that the plan's had.</param>
/// <param name="draft">An empty draft.</param>
internal sealed class Drafting(TablePlan plan, IReadOnlyList<Series> panel, TableDraft draft)
{
    private readonly List<(string Label, long Line)> _strays = [];
    private Strip? _first;

    public void Fill()
    {
        draft.Assumed.AddRange(plan.Assumed);
        draft.Fail(plan.Refusal);
        FileFault? withheld = WithheldPeople();
        List<Sense> members = withheld is null ? SoundMembers() : plan.Members;
        foreach (Sense member in members)
        {
            draft.Use(member.Role);
        }

        AddStrips(members);
        if (plan.AddsRows)
        {
            AddedRows.Add(draft);
        }
        foreach (Sense member in members)
        {
            SettleCount(member);
        }

        JudgeStrays();
        if (plan.Select is { } select && members.Find(member => member.Candidate == select.Ultimate) is { } ultimate)
        {
            draft.Origin = draft.Origin with { Select = select.RatesIn(panel, ultimate) };
        }

        if (withheld is not null)
        {
            EndWherePeopleDo(withheld);
        }
    }

    /// <summary>The first exposure that is withheld, if the table rests on counts and nothing else is amiss.</summary>
    private FileFault? WithheldPeople()
    {
        if (plan[Measure.Exposure] is not { } people || plan.Members.Exists(member => member.Role.IsBasis()))
        {
            return null;
        }

        Series series = panel[people.Position];
        bool othersAreSound = plan.Members.TrueForAll(member => member == people || BadCell(member) is null);
        return othersAreSound && series.Strip.IsOnlyWithheld(series.Slot) ? BadCell(people) : null;
    }

    /// <summary>CDC WONDER gives deaths to age 100, but no population by age from 85 on.</summary>
    private void EndWherePeopleDo(FileFault withheld)
    {
        int row = draft.Lines.IndexOf(withheld.Line ?? 0);
        bool isTail = row > 0 && draft.IsSorted && !draft[Measure.Exposure][row..].ToArray().Any(people => people > 0);
        if (!isTail)
        {
            draft.Fail(withheld);
            return;
        }

        FormattableString message =
            $"The population is withheld from age {draft.Ages[row]} on, so the counts end before that and later deaths are not used.";
        draft.Assume(Reasons.AgesWithoutValues, message, withheld.Line, Gravity.Warning);
        draft.EndBefore(row);
    }

    private FileFault? BadCell(Sense member) => panel[member.Position].Strip.BadCell(panel[member.Position].Slot);

    /// <summary>A damaged cell costs its column if the table can do without that, and otherwise the table.</summary>
    private List<Sense> SoundMembers()
    {
        if (plan.Members.TrueForAll(member => BadCell(member) is null))
        {
            return plan.Members;
        }

        var rest = new TablePlan();
        rest.Members.AddRange(plan.Members.Where(member => BadCell(member) is null));
        foreach (Sense member in plan.Members.Except(rest.Members))
        {
            FileFault fault = BadCell(member)!;
            // Where some withdraw, the deaths alone do not say how many were at risk.
            bool isNeeded =
                member.Role == Measure.Withdrawals
                || (member.Role == Measure.Survivors && rest.Has(Measure.Withdrawals));
            if (!rest.MakesTable || isNeeded)
            {
                draft.Fail(fault);
                return plan.Members;
            }

            FormattableString message = $"{fault.Message} The table was read without {member.Role.Symbol()}.";
            draft.Assume(Reasons.ColumnDamaged, message, fault.Line);
        }

        return rest.Members;
    }

    private void AddStrips(List<Sense> members)
    {
        Strip StripOf(Sense member) => panel[member.Position].Strip;

        // Most tables lie in one strip, and grouping their members would cost as much as copying their numbers.
        if (members is [var first, ..] && members.TrueForAll(member => StripOf(member) == StripOf(first)))
        {
            AddRows(StripOf(first), [.. members]);
            return;
        }

        foreach (IGrouping<Strip, Sense> ofStrip in members.GroupBy(StripOf))
        {
            AddRows(ofStrip.Key, [.. ofStrip]);
        }
    }

    private void AddRows(Strip strip, Sense[] members)
    {
        draft.Fail(strip.Fault);

        // Measures in rows of their own mostly have the same ages, and then need no sorting to be put side by side.
        bool isBeside = _first is not null && draft.Count == strip.Count && strip.HasAgesOf(_first);
        _first ??= strip;
        int start = isBeside ? 0 : draft.Count;
        int[]? kept = isBeside ? null : AddAges(strip, members);
        foreach (Sense member in members)
        {
            Measure role = member.Role;
            int slot = panel[member.Position].Slot;
            Span<double> column = draft[role].Span[start..];
            strip.CopyColumn(slot, kept, column);
            draft.SetDecimals(role, strip.Decimals(slot));
            foreach (Sense more in plan.Added)
            {
                for (int i = 0; i < column.Length && more.Role == role; i++)
                {
                    column[i] += strip.ValueAt(kept?[i] ?? i, panel[more.Position].Slot);
                }

                draft.Fail(BadCell(more));
            }
        }
    }

    /// <summary>Adds a row for each of the strip's that has an age, and returns which those are; null if all.</summary>
    private int[]? AddAges(Strip strip, Sense[] members)
    {
        if (strip.InfantDetailLine is { } detailLine)
        {
            FormattableString message =
                $"The rows by day, week or month were left out, since the row for age 0 covers them.";
            draft.Assume(Reasons.SummaryAgeIgnored, message, detailLine);
        }

        bool mixedUnits = AgeConventions.HasMixedUnits(strip);
        ReadOnlySpan<AgeLabel?> labels = strip.Labels.Fitted;
        List<int>? others = null;
        for (int row = 0; row < strip.Count; row++)
        {
            ref readonly AgeLabel? label = ref labels[strip.AgeAt(row)];
            if (!label.HasValue)
            {
                others ??= [];
                others.Add(row);
                NoteOtherRow(strip, row, members);
                continue;
            }

            // Copying the label for every row would cost more than all else here.
            ref readonly AgeLabel age = ref Nullable.GetValueRefOrDefaultRef(in label);

            if (age.WasDate && !draft.Assumed.Exists(assumption => assumption.Is(Reasons.AgeWasDate)))
            {
                FormattableString message = $"A spreadsheet had turned age ranges into dates; they were turned back.";
                draft.Assume(Reasons.AgeWasDate, message, strip.LineAt(row));
            }

            if (age.ExcludesStart && !draft.Assumed.Exists(assumption => assumption.Is(Reasons.AgeBoundsAssumed)))
            {
                FormattableString message =
                    $"The group {FileFault.Quote(strip.Labels.Text(strip.AgeAt(row)))} starts at exact age {age.Start}, or at {age.Start + 1} if completed years were grouped. Accept this if it is {age.Start}, and otherwise label each group by its first age.";
                draft.Assume(Reasons.AgeBoundsAssumed, message, strip.LineAt(row));
            }

            if (!mixedUnits && age.Unit is not null)
            {
                draft.AgeUnit ??= age.Unit;
            }

            if (mixedUnits && age.Unit is not null)
            {
                draft.AddRow(AgeConventions.InYears(age).Start + plan.AgeShift, double.NaN, strip.LineAt(row));
            }
            else
            {
                draft.AddRow(age.Start + plan.AgeShift, age.End + plan.AgeShift, strip.LineAt(row));
            }
        }

        return others is null ? null : [.. Enumerable.Range(0, strip.Count).Except(others)];
    }

    private void NoteOtherRow(Strip strip, int row, Sense[] members)
    {
        double[] values = Array.ConvertAll(members, member => strip.ValueAt(row, panel[member.Position].Slot));
        string label = strip.Labels.Text(strip.AgeAt(row));
        if (!values.ContainsAnyExcept(double.NaN))
        {
            return;
        }

        bool isCalledTotal = Vocabulary.Mentions(label, Meaning.Total) && !label.Any(char.IsDigit);
        if (strip.Labels.IsUnknown(strip.AgeAt(row)))
        {
            int deaths = Array.FindIndex(members, member => member.Role == Measure.Deaths);
            draft.DeathsOfUnknownAge += deaths >= 0 && values[deaths] > 0 ? values[deaths] : 0;
            FormattableString message =
                $"The row {FileFault.Quote(label)} is for those of unknown age, and is no age group.";
            draft.Assume(Reasons.SummaryAgeIgnored, message);
        }
        else if (isCalledTotal || (strip.Count == 1 && strip.Keys.Any(key => Vocabulary.Is(key, Meaning.Total))))
        {
            draft.Assume(Reasons.SummaryAgeIgnored, $"The row {FileFault.Quote(label)} is a total, and was left out.");
        }
        else
        {
            _strays.Add((label, strip.LineAt(row)));
        }
    }

    /// <summary>A row with no age is left out if the table is whole without it, and otherwise a damaged row.</summary>
    private void JudgeStrays()
    {
        if (_strays.Count == 0)
        {
            return;
        }

        double[] ages = draft.Ages.ToArray();
        bool closed =
            draft.Ends.Contains(double.PositiveInfinity)
            || draft[Measure.DeathProbability].Span.Contains(1)
            || draft[Measure.Survivors].Span.Contains(0);
        foreach ((string label, long line) in _strays)
        {
            bool before = ages.Length > 0 && line < draft.Lines[0];
            bool after = ages.Length > 0 && line > draft.Lines[^1];
            bool isDate = AgeLabel.IsDate(label) || (Numbers.IsNumeric(label) && label.Length == 5);
            // Hardly any survivors are left past 100, but the deaths there are many of those that the last row stands for.
            bool mayBeOpenGroup = draft.Has(Measure.Deaths) && label.Any(char.IsDigit);
            bool isPastEnd = closed || label.Length == 0 || (after && ages.Max() >= 100 && !mayBeOpenGroup);
            bool isOutside = (before && ages.Contains(0)) || (after && isPastEnd);
            if (isDate || !isOutside)
            {
                FormattableString message =
                    $"{FileFault.Quote(label)} {(isDate ? "is a range of ages that a spreadsheet made a date. Retype it as text" : "is not an age. A recipe can say what it means, or skip its row")}.";
                draft.Fail(isDate ? Reasons.AgeIsDate : Reasons.BadAge, message, line);
                return;
            }
        }

        string others = _strays.Count > 1 ? $", with {_strays.Count - 1} more of its kind" : "";
        FormattableString leftOut =
            $"The row {FileFault.Quote(_strays[0].Label)} has numbers but no age, and was left out{others}.";
        draft.Assume(Reasons.LineIgnored, leftOut, _strays[0].Line);
    }

    /// <summary>Counts may be in thousands by their header, or by points that looked like decimals.</summary>
    private void SettleCount(Sense member)
    {
        Measure role = member.Role;
        ColumnStyle style = member.Series.Column.Style;
        bool thousands = style.ReadAsThousands;
        bool mayBeThousands = style.Doubtful is not null && !thousands;
        if (member.Named?.Factor is { } factor)
        {
            draft.Multiply(role, factor);
        }
        else if (
            role == Measure.Exposure
            && draft.AgeUnit is null
            && Headers.DaysInUnitOfExposure(member.Series.Name) is { } days
        )
        {
            draft.Multiply(role, days / TimeScale.DaysInYear);
            draft.Assume(Reasons.ScaleAssumed, $"{FileFault.Quote(member.Series.Name)} was converted to person-years.");
        }
        else if (role is Measure.Deaths or Measure.Exposure && member.IsInThousands)
        {
            draft.Rescale(role, 0.001);
            draft.Assume(Reasons.ScaleAssumed, $"{role.Symbol()} was read as in thousands.");
        }
        else if (role == Measure.Exposure && mayBeThousands && Total(Measure.Exposure) < Total(Measure.Deaths))
        {
            draft.Rescale(role, 0.001);
            thousands = true;
        }

        if (role == Measure.Deaths && member.PeoplePerUnit is { } people)
        {
            DoubtCoarseDeaths(
                people * Math.Pow(10, -panel[member.Position].Strip.Decimals(panel[member.Position].Slot))
            );
        }

        if (style.Doubtful is { } example && (thousands || example.Contains(',')))
        {
            string meaning = thousands ? "thousands" : "decimals";
            FormattableString message = $"The separator in numbers such as {example} was read as {meaning}.";
            draft.Assume(Reasons.NumberStyleAssumed, message);
        }
    }

    /// <summary>Deaths in whole thousands serve a large country, and leave a small one hardly any.</summary>
    private void DoubtCoarseDeaths(double step)
    {
        const double LeastCoarseStep = 100;

        // With fewer, rounding alone moves life expectancy by over a quarter of a year.
        const double LeastSteps = 100;
        if (step >= LeastCoarseStep && Total(Measure.Deaths) < LeastSteps * step)
        {
            FormattableString message = $"The deaths are rounded to the nearest {step}, and are too few for that.";
            draft.Assume(Reasons.CoarseRounding, message);
        }
    }

    private double Total(Measure measure) => draft[measure].ToArray().Where(double.IsFinite).Sum();
}
