namespace LifeGrpc.Formats;

/// <summary>Copies a table's series into a draft, in the units and on the ages that its plan calls for.</summary>
/// <param name="plan">The roles.</param>
/// <param name="panel">The series, in the places that the plan's had.</param>
/// <param name="draft">An empty draft.</param>
internal sealed class Drafting(TablePlan plan, IReadOnlyList<Series> panel, TableDraft draft)
{
    private readonly List<(string Label, long Line)> _strays = [];

    public void Fill()
    {
        draft.Findings.AddRange(plan.Findings);
        draft.Fail(plan.Refusal);
        List<Candidate> members = SoundMembers();
        foreach (Candidate member in members)
        {
            draft.Use(member.Role!.Value);
            draft.Describe(member.Role.Value, member.Series.MappedName, member.Scale);
            draft.RateIsVouchedFor |=
                member.Role == Measure.DeathRate
                && (member.Grounds is Grounds.Mapping or Grounds.Identity or Grounds.Title || member.Symbol is null);
        }

        foreach (IGrouping<Strip, Candidate> ofStrip in members.GroupBy(member => panel[member.Position].Strip))
        {
            draft.Fail(ofStrip.Key.Fault);
            AddRows(ofStrip.Key, [.. ofStrip]);
        }

        foreach (Candidate member in members)
        {
            SettleCount(member);
        }

        JudgeStrays();
    }

    /// <summary>A damaged cell costs its column if the table can do without that, and otherwise the table.</summary>
    private List<Candidate> SoundMembers()
    {
        FileFault? BadCell(Candidate member) => panel[member.Position].Strip.BadCell(panel[member.Position].Slot);
        if (plan.Members.TrueForAll(member => BadCell(member) is null))
        {
            return plan.Members;
        }

        var rest = new TablePlan();
        rest.Members.AddRange(plan.Members.Where(member => BadCell(member) is null));
        foreach (Candidate member in plan.Members.Except(rest.Members))
        {
            FileFault fault = BadCell(member)!;
            if (!rest.MakesTable || member.Role == Measure.Withdrawals)
            {
                draft.Fail(fault);
                return plan.Members;
            }

            draft.Findings.Add(
                new(
                    Reasons.ColumnDamaged,
                    $"{fault.Message} The table was read without {member.Role!.Value.Symbol()}.",
                    fault.Line
                )
            );
        }

        return rest.Members;
    }

    private void AddRows(Strip strip, Candidate[] members)
    {
        bool mixedUnits = AgeConventions.HasMixedUnits(strip);
        Measure[] roles = Array.ConvertAll(members, member => member.Role!.Value);
        int[] slots = Array.ConvertAll(members, member => panel[member.Position].Slot);
        Span<double> values = stackalloc double[members.Length];
        int exposure = plan.MoreExposure is null ? -1 : Array.IndexOf(roles, Measure.Exposure);
        for (int row = 0; row < strip.Count; row++)
        {
            for (int i = 0; i < slots.Length; i++)
            {
                values[i] = strip.ValueAt(row, slots[i]);
            }

            if (exposure >= 0)
            {
                values[exposure] += strip.ValueAt(row, panel[plan.MoreExposure!.Position].Slot);
            }

            if (strip.Labels[strip.AgeAt(row)] is not { } age)
            {
                NoteOtherRow(strip, row, roles, values);
                continue;
            }

            if (age.WasDate && !draft.Findings.Exists(finding => finding.Reason == Reasons.AgeWasDate))
            {
                draft.Findings.Add(
                    new(
                        Reasons.AgeWasDate,
                        $"A spreadsheet had turned age ranges into dates; they were turned back.",
                        strip.LineAt(row)
                    )
                );
            }

            draft.AgeUnit ??= mixedUnits ? null : age.Unit;
            age = mixedUnits ? AgeConventions.InYears(age) : age;
            draft.AddRow(
                plan.AgeShift == 0 ? age : new(age.Start + plan.AgeShift, age.End + plan.AgeShift),
                strip.LineAt(row),
                roles,
                values
            );
        }

        for (int i = 0; i < slots.Length; i++)
        {
            draft.SetDecimals(roles[i], strip.Decimals(slots[i]));
        }
    }

    private void NoteOtherRow(Strip strip, int row, Measure[] roles, ReadOnlySpan<double> values)
    {
        string label = strip.Labels.Text(strip.AgeAt(row));
        if (!values.ContainsAnyExcept(double.NaN))
        {
            return;
        }

        if (strip.Labels.IsUnknown(strip.AgeAt(row)))
        {
            int deaths = Array.IndexOf(roles, Measure.Deaths);
            draft.DeathsOfUnknownAge += deaths >= 0 && values[deaths] > 0 ? values[deaths] : 0;
            draft.Findings.Add(
                new(
                    Reasons.SummaryAgeIgnored,
                    $"The row {FileFault.Quote(label)} is for those of unknown age, and is no age group.",
                    null
                )
            );
        }
        else if (
            (Vocabulary.Mentions(label, Meaning.Total) && !label.Any(char.IsDigit))
            || (strip.Count == 1 && strip.Keys.Any(key => Vocabulary.Is(key, Meaning.Total)))
        )
        {
            draft.Findings.Add(
                new(Reasons.SummaryAgeIgnored, $"The row {FileFault.Quote(label)} is a total, and was left out.", null)
            );
        }
        else
        {
            _strays.Add((label, strip.LineAt(row)));
        }
    }

    /// <summary>A row with no age is a note if the table is whole without it, and otherwise a damaged row.</summary>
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
            if (
                !isDate
                && ((before && ages.Contains(0)) || (after && (closed || label.Length == 0 || ages.Max() >= 100)))
            )
            {
                draft.Findings.Add(
                    new(
                        Reasons.LineIgnored,
                        $"The row {FileFault.Quote(label)} has numbers but no age, and was left out.",
                        line
                    )
                    {
                        IsMaterial = after && !closed,
                    }
                );
                return;
            }

            draft.Fail(
                isDate ? Reasons.AgeIsDate : Reasons.BadAge,
                $"{FileFault.Quote(label)} {(isDate ? "is a range of ages that a spreadsheet made a date. Retype it as text" : "is not an age")}.",
                line
            );
        }
    }

    /// <summary>Counts may be in thousands by their header, or by points that looked like decimals.</summary>
    private void SettleCount(Candidate member)
    {
        Measure role = member.Role!.Value;
        ColumnStyle style = member.Series.Column.Style;
        bool thousands = style.ReadAsThousands;
        if (role is Measure.Deaths or Measure.Exposure && member.IsInThousands)
        {
            draft.Rescale(role, 0.001);
            draft.Findings.Add(new(Reasons.ScaleAssumed, $"{role.Symbol()} was read as in thousands.", null));
        }
        else if (
            role == Measure.Exposure
            && style is { Doubtful: not null, ReadAsThousands: false }
            && Total(Measure.Exposure) < Total(Measure.Deaths)
        )
        {
            draft.Rescale(role, 0.001);
            thousands = true;
        }

        if (style.Doubtful is { } example && (thousands || example.Contains(',')))
        {
            draft.Findings.Add(
                new(
                    Reasons.NumberStyleAssumed,
                    $"The separator in numbers such as {example} was read as {(thousands ? "thousands" : "decimals")}.",
                    null
                )
            );
        }
    }

    private double Total(Measure measure) => draft[measure].ToArray().Where(double.IsFinite).Sum();
}
