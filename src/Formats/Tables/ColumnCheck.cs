namespace LifeGrpc.Formats;

/// <summary>
/// Acts on redundant columns that disagree. A trace is a note, and a small disagreement a warning. A large one in qx or
/// ex rejects the table; any other column that is wrong throughout is something else, and is ignored.
/// </summary>
internal static class ColumnCheck
{
    // A slip spoils a row or two. A column that is far off in more than this share of its rows is another measure.
    private const double ShareOfSlips = 1.0 / 3;

    // Survivors that lost a thousandfold leap by this at the least, even where most die in one step.
    private const double Leap = 50;
    private const int LeastRowsToTell = 3; // A single step may agree by chance.

    private static readonly Measure[] OfRadix = [Measure.TableDeaths, Measure.PersonYears, Measure.PersonYearsAbove];

    public static void Run(TableDraft draft)
    {
        if (draft.Fault is not null)
        {
            return;
        }

        if (!HasBasis(draft))
        {
            ExplainLostThousands(draft);
            return;
        }

        DropCountsOfNoRadix(draft);
        WarnOfSurvivorsAtEnd(draft);
        Span<ColumnAgreement.Step> room =
            draft.Count <= TableDraft.RowsOnStack
                ? stackalloc ColumnAgreement.Step[draft.Count]
                : new ColumnAgreement.Step[draft.Count];
        var agreement = new ColumnAgreement(draft.ToColumns(), room);
        Misfit probabilities = agreement.OfDeathProbabilities();
        Misfit expectancies = agreement.OfExpectancies();
        // A recipe names every column, and so prefers none.
        bool isPreferred =
            IsNamed(draft, Measure.Survivors)
            && !(IsNamed(draft, Measure.DeathProbability) && IsNamed(draft, Measure.Expectancy));
        bool mayLeaveOut = draft.Has(Measure.Survivors) && !isPreferred;
        if (mayLeaveOut && probabilities.LargeRows > 0 && expectancies.LargeRows > 0)
        {
            ReadWithoutSurvivors(draft, probabilities.WorstRow);
            return;
        }

        Report(draft, Measure.DeathRate, agreement.OfDeathRates(), agreement.Rows);
        Report(draft, Measure.DeathProbability, probabilities, agreement.Rows);
        Report(draft, Measure.YearsLivedByDying, agreement.OfYearsLivedByDying(), agreement.Rows);
        Report(draft, Measure.TableDeaths, agreement.OfTableDeaths(), agreement.Rows);
        Report(draft, Measure.PersonYears, agreement.OfPersonYears(), agreement.Rows);
        Report(draft, Measure.PersonYearsAbove, agreement.OfPersonYearsAbove(), agreement.Rows);
        Report(draft, Measure.Expectancy, expectancies, agreement.Rows);
        RefuseLastProbability(draft);
    }

    /// <summary>No next row checks the last qx, and building would refuse it without knowing that it can be left out.</summary>
    private static void RefuseLastProbability(TableDraft draft)
    {
        ReadOnlySpan<double> q = draft[Measure.DeathProbability].Span;
        bool hasCounts = draft.Has(Measure.Deaths) && draft.Has(Measure.Exposure);
        bool othersSuffice = draft.Has(Measure.Survivors) || draft.Has(Measure.DeathRate) || hasCounts;
        if (!othersSuffice || q is not [.., > 1])
        {
            return;
        }

        double last = q[^1];
        if (OldAgeNoise.IsSlightExcess(last) && OldAgeNoise.IsAt(draft.Ages, draft.Count - 1, BuildOptions.Default))
        {
            return;
        }

        FormattableString message = $"qx at age {draft.Ages[^1]} is above 1: {last}.";
        draft.Fail(Reasons.ValueOutOfRange, message, draft.Lines[^1], Remedy.Columns("qx=-"));
    }

    // Rising or missing survivors have their own, plainer refusal.
    private static bool HasBasis(TableDraft draft)
    {
        ReadOnlySpan<double> l = draft[Measure.Survivors].Span;
        for (int i = 1; i < l.Length; i++)
        {
            // A rise that building mends must not switch off the check of every other row.
            bool falls = l[i] <= l[i - 1] || OldAgeNoise.IsSlightRise(draft.ToColumns(), i, BuildOptions.Default);
            if (!(falls && l[i] >= 0))
            {
                return false;
            }
        }

        bool hasCounts = draft.Has(Measure.Deaths) && draft.Has(Measure.Exposure);
        bool checksRates = draft.Has(Measure.DeathRate) && draft.Has(Measure.Expectancy) && !hasCounts;
        return !l.IsEmpty || draft.Has(Measure.DeathProbability) || checksRates;
    }

    /// <summary>With no survivors to check them by, dx, Lx and Tx must still imply one radix at all ages.</summary>
    private static void DropCountsOfNoRadix(TableDraft draft)
    {
        Measure[] counts = draft.Has(Measure.Survivors) || !draft.Has(Measure.DeathProbability) ? [] : OfRadix;
        if (!Array.Exists(counts, measure => draft.Has(measure) && LeapsInRadix(draft, measure)))
        {
            return;
        }

        draft.Drop(counts);
        draft.Assume(Reasons.ColumnDamaged, $"dx, Lx or Tx contradicts qx, so the table was read without them.");
    }

    private static bool LeapsInRadix(TableDraft draft, Measure measure)
    {
        List<double> radixes = [];
        double alive = 1;
        for (int row = 0; row + 1 < draft.Count && alive > Humans.FewSurvivors; row++)
        {
            double q = draft.At(Measure.DeathProbability, row);
            double ofEach = measure switch
            {
                Measure.TableDeaths => q,
                Measure.PersonYears => (draft.Ages[row + 1] - draft.Ages[row]) * (1 - q / 2),
                _ => draft.At(Measure.Expectancy, row),
            };
            radixes.Add(draft.At(measure, row) / (alive * ofEach));
            alive *= 1 - q;
        }

        radixes.RemoveAll(radix => !(radix > 0 && double.IsFinite(radix)));
        return radixes.Count > 0 && radixes.Max() > Leap * radixes.Min();
    }

    /// <summary>Field notes often count those who are left after each step's deaths.</summary>
    private static void WarnOfSurvivorsAtEnd(TableDraft draft)
    {
        ReadOnlySpan<double> l = draft[Measure.Survivors].Span;
        ReadOnlySpan<double> d = draft[Measure.TableDeaths].Span;
        if (l.Length < LeastRowsToTell || d.IsEmpty || d[0] == l[0] - l[1] || !(d[0] > 0))
        {
            return;
        }

        for (int i = 1; i < l.Length; i++)
        {
            if (d[i] != l[i - 1] - l[i])
            {
                return;
            }
        }

        draft.Drop(Measure.TableDeaths);

        // Where the first age is one step, each age is the end of its step, at which the survivors are alive.
        if (draft.Ages[0] == draft.Ages[1] - draft.Ages[0])
        {
            FormattableString message =
                $"Each row's deaths are those since the age before, so the table was built from the survivors alone.";
            draft.Assume(Reasons.ColumnIgnored, message, gravity: Gravity.Aside);
            return;
        }

        FormattableString doubt =
            $"The survivors are those left after each row's deaths. Read as alive at the start of its age, they leave out the first row's deaths and end each life a step early.";
        Remedy? remedy = l[^1] == 0 ? Remedy.Columns($"lx=-,dx={draft.Origin.HeaderOf(Measure.TableDeaths)}") : null;
        draft.Assume(Reasons.ColumnsDisagree, doubt, draft.Lines[0], Gravity.Blocking, remedy);
    }

    private static bool IsNamed(TableDraft draft, Measure measure) => draft.Origin.Plan?[measure]?.IsNamed == true;

    /// <summary>A program that took 1.097 for a decimal leaves survivors that leap as they pass below a thousand.</summary>
    private static void ExplainLostThousands(TableDraft draft)
    {
        ReadOnlySpan<double> l = draft[Measure.Survivors].Span;
        for (int i = 1; i < l.Length; i++)
        {
            bool leaps = l[i] > Leap * l[i - 1] && l[i] < 1000 && double.IsInteger(l[i]) && l[i - 1] >= 1;
            if (leaps)
            {
                bool hasOther = draft.Has(Measure.DeathProbability) || draft.Has(Measure.DeathRate);
                FormattableString message =
                    $"Survivors rise from {l[i - 1]} to {l[i]} at age {draft.Ages[i]}: the numbers before that seem to have been cut at their thousands, or saved as decimals.";
                draft.Fail(Reasons.SurvivorsRise, message, draft.Lines[i], hasOther ? [Remedy.Columns("lx=-")] : []);
            }
        }
    }

    /// <summary>When qx and ex both contradict lx, they stand in for it if they agree with each other.</summary>
    private static void ReadWithoutSurvivors(TableDraft draft, int row)
    {
        draft.Drop(Measure.Survivors, Measure.TableDeaths, Measure.PersonYears, Measure.PersonYearsAbove);
        FormattableString message =
            $"Both qx and ex contradict lx after age {draft.Ages[row]}, so the table was read without lx.";
        draft.Assume(Reasons.ColumnDamaged, message, draft.Lines[row]);
        Run(draft);
    }

    private static void Report(TableDraft draft, Measure measure, Misfit misfit, int rows)
    {
        if (misfit.Rows == 0)
        {
            return;
        }

        string name = measure.Symbol();
        string basis = Array.Find([Measure.Survivors, Measure.DeathProbability, Measure.DeathRate], draft.Has).Symbol();
        double age = draft.Ages[misfit.WorstRow];
        long line = draft.Lines[misfit.WorstRow];
        if (misfit.LargeRows > 0 && measure is Measure.DeathProbability or Measure.Expectancy)
        {
            FormattableString message =
                $"{name} at age {age} is {draft.At(measure, misfit.WorstRow)}, which {basis} and the next row contradict. Mend it, or leave a column out.";
            draft.Fail(Reasons.ColumnsDisagree, message, line, Remedy.Columns($"{name}=-"));
        }
        else if (misfit.LargeRows > ShareOfSlips * rows)
        {
            draft.Drop(measure);
            bool isOfAnimals = draft.AgeUnit is not null || draft.Ages[^1] < Humans.LeastLastAge;
            string guess =
                measure == Measure.DeathRate && isOfAnimals ? "fecundity, not a death rate," : "something else";
            bool matters = IsNamed(draft, measure) || (measure == Measure.DeathRate && !isOfAnimals);
            FormattableString message =
                $"The column that looks like {name} does not agree with {basis}; it was taken for {guess} and ignored.";
            draft.Assume(Reasons.ColumnIgnored, message, gravity: matters ? Gravity.Warning : Gravity.Aside);
        }
        else if (!misfit.Matters)
        {
            FormattableString message =
                $"Other columns differ from what {basis} implies by a trace, as the publisher's own rounding would leave.";
            draft.Assume(Reasons.ColumnsDisagree, message, gravity: Gravity.Aside);
        }
        else
        {
            FormattableString message =
                $"{name} differs from what {basis} implies by more than rounding in {misfit.Rows} of {rows} rows, most at age {age}.";
            draft.Assume(Reasons.ColumnsDisagree, message, line);
        }
    }
}
