namespace LifeGrpc.Formats;

/// <summary>
/// Checks redundant columns against survivors, or else qx, within the rounding of each. A trace of disagreement is a
/// note, and a small one a warning. A large one in qx or ex rejects the table; any other column that is wrong throughout
/// is something else, and is ignored.
/// </summary>
internal static class ColumnCheck
{
    // Some publishers compute in single precision and print every digit.
    private const double Noise = 1e-6;

    // How far past its rounding a value must be for the disagreement to be large, as a share of survivors or of the
    // interval.
    private const double LargeShare = 0.02;
    private const double LargeYears = 0.25;

    // Publishers round some cells more coarsely than their neighbours, or work out columns from rounded ones. That
    // leaves deaths right to a hundredth, or to one person in ten thousand, and years to a few days.
    private const double HarmlessPartOfDeaths = 0.01;
    private const double HarmlessShare = 1e-4;
    private const double HarmlessYears = 0.01;

    public static void Run(TableDraft draft, List<Assumption> assumed)
    {
        ReadOnlySpan<double> ages = draft.Ages;
        ReadOnlySpan<double> l = draft[Measure.Survivors].Span;
        ReadOnlySpan<double> q = draft[Measure.DeathProbability].Span;
        ReadOnlySpan<double> m = draft[Measure.DeathRate].Span;
        ReadOnlySpan<double> a = draft[Measure.YearsLivedByDying].Span;
        ReadOnlySpan<double> d = draft[Measure.TableDeaths].Span;
        ReadOnlySpan<double> lived = draft[Measure.PersonYears].Span;
        ReadOnlySpan<double> above = draft[Measure.PersonYearsAbove].Span;
        ReadOnlySpan<double> e = draft[Measure.Expectancy].Span;
        if (draft.Fault is not null || (l.IsEmpty && q.IsEmpty) || !AreSurvivors(l))
        {
            return;
        }

        Span<Misfit> misfits = stackalloc Misfit[Measures.Columns.Length];
        Span<double> rounding = stackalloc double[Measures.Columns.Length];
        foreach (Measure measure in Measures.Columns)
        {
            rounding[(int)measure] = draft.Rounding(measure);
        }

        int rows = 0;
        for (int i = 0; i + 1 < ages.Length && (l.IsEmpty ? q[i] <= 1 : l[i] > 0); i++, rows++)
        {
            // Everything is per person alive at the start of the interval.
            double n = ages[i + 1] - ages[i];
            double each = l.IsEmpty ? 0 : 1 / l[i];
            double dying = l.IsEmpty ? q[i] : 1 - l[i + 1] * each;
            double doubt =
                Noise
                + (l.IsEmpty ? rounding[(int)Measure.DeathProbability] : 2 * rounding[(int)Measure.Survivors] * each);
            double surviving = 1 - dying;
            double harmless = double.MaxNative(HarmlessShare, HarmlessPartOfDeaths * dying);
            if (!q.IsEmpty)
            {
                misfits[(int)Measure.DeathProbability]
                    .Note(
                        i,
                        Math.Abs(q[i] - dying) - doubt - rounding[(int)Measure.DeathProbability],
                        harmless,
                        Math.Max(LargeShare, dying / 4)
                    );
            }

            if (!m.IsEmpty)
            {
                double slack = doubt * (1 + m[i] * n) + n * rounding[(int)Measure.DeathRate];
                misfits[(int)Measure.DeathRate]
                    .Note(i, Outside(dying, m[i] * n * surviving, m[i] * n) - slack, harmless, dying / 4);
            }

            if (!a.IsEmpty)
            {
                misfits[(int)Measure.YearsLivedByDying].Note(i, a[i] - n, 0, 0);
            }

            if (!e.IsEmpty)
            {
                double slack = 2 * rounding[(int)Measure.Expectancy] + doubt * (e[i + 1] + n);
                misfits[(int)Measure.Expectancy]
                    .Note(
                        i,
                        Outside(e[i] - surviving * e[i + 1], n * surviving, n) - slack,
                        HarmlessYears,
                        Math.Max(LargeYears * n, n > 1 ? e[i] / 8 : 0)
                    );
            }

            if (!l.IsEmpty && !d.IsEmpty)
            {
                misfits[(int)Measure.TableDeaths]
                    .Note(
                        i,
                        Math.Abs(d[i] * each - dying) - doubt - rounding[(int)Measure.TableDeaths] * each,
                        harmless,
                        dying / 4
                    );
            }

            if (!l.IsEmpty && !lived.IsEmpty)
            {
                misfits[(int)Measure.PersonYears]
                    .Note(
                        i,
                        Outside(lived[i] * each, n * surviving, n)
                            - n * doubt
                            - rounding[(int)Measure.PersonYears] * each,
                        HarmlessYears,
                        LargeYears * n
                    );
            }

            if (!l.IsEmpty && !above.IsEmpty && !e.IsEmpty)
            {
                double slack =
                    rounding[(int)Measure.Expectancy] + doubt * e[i] + rounding[(int)Measure.PersonYearsAbove] * each;
                misfits[(int)Measure.PersonYearsAbove]
                    .Note(i, Math.Abs(above[i] * each - e[i]) - slack, HarmlessYears, LargeYears * n);
            }
        }

        bool Contradicts(ReadOnlySpan<Misfit> all, Measure measure) => all[(int)measure].LargeRows > 0;
        if (!l.IsEmpty && Contradicts(misfits, Measure.DeathProbability) && Contradicts(misfits, Measure.Expectancy))
        {
            ReadWithoutSurvivors(draft, misfits[(int)Measure.DeathProbability].Worst, assumed);
            return;
        }

        foreach (Measure measure in Measures.Columns)
        {
            if (misfits[(int)measure].Rows > 0)
            {
                Report(draft, measure, misfits[(int)measure], rows, assumed);
            }
        }
    }

    /// <summary>When qx and ex both contradict lx, they stand in for it if they agree with each other.</summary>
    private static void ReadWithoutSurvivors(TableDraft draft, int row, List<Assumption> assumed)
    {
        foreach (
            Measure count in (Measure[])
                [Measure.Survivors, Measure.TableDeaths, Measure.PersonYears, Measure.PersonYearsAbove]
        )
        {
            draft.Drop(count);
        }

        assumed.Add(
            new(
                Reasons.ColumnDamaged,
                $"Both qx and ex contradict lx after age {draft.Ages[row]}, so the table was read without lx.",
                draft.Lines[row]
            )
        );
        Run(draft, assumed);
    }

    // Rising or missing survivors have their own, plainer refusal.
    private static bool AreSurvivors(ReadOnlySpan<double> l)
    {
        for (int i = 1; i < l.Length; i++)
        {
            if (!(l[i] <= l[i - 1] && l[i] >= 0))
            {
                return false;
            }
        }

        return true;
    }

    private static double Outside(double value, double least, double most) =>
        double.MaxNative(least - value, value - most);

    private static void Report(TableDraft draft, Measure measure, Misfit misfit, int rows, List<Assumption> assumed)
    {
        string name = measure.Symbol();
        string basis = draft[Measure.Survivors].IsEmpty ? "qx" : "lx";
        double age = draft.Ages[misfit.Worst];
        double value = draft[measure].Span[misfit.Worst];
        long line = draft.Lines[misfit.Worst];
        if (misfit.LargeRows > 0 && measure is Measure.DeathProbability or Measure.Expectancy)
        {
            draft.Fail(
                Reasons.ColumnsDisagree,
                $"{name} at age {age} is {value}, which {basis} and the next row contradict. Mend it, or leave a column out.",
                line,
                Remedy.Columns($"{name}=-")
            );
        }
        else if (3 * misfit.LargeRows > rows)
        {
            draft.Drop(measure);
            string guess = measure == Measure.DeathRate ? "fecundity, not a death rate," : "something else";
            assumed.Add(
                new(
                    Reasons.ColumnIgnored,
                    $"The column that looks like {name} does not agree with {basis}; it was taken for {guess} and ignored."
                )
            );
        }
        else if (!misfit.Matters)
        {
            assumed.Add(
                new(
                    Reasons.ColumnsDisagree,
                    $"Other columns differ from what {basis} implies by a trace, as the publisher's own rounding would leave."
                )
                {
                    IsMaterial = false,
                }
            );
        }
        else
        {
            assumed.Add(
                new(
                    Reasons.ColumnsDisagree,
                    $"{name} differs from what {basis} implies by more than rounding in {misfit.Rows} of {rows} rows, most at age {age}.",
                    line
                )
            );
        }
    }

    private struct Misfit
    {
        public int Rows;
        public int LargeRows;
        public int Worst;
        public bool Matters;
        private double _excess;

        [System.Runtime.CompilerServices.MethodImpl(
            System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining
        )]
        public void Note(int row, double excess, double harmless, double large)
        {
            if (excess > 0)
            {
                Rows++;
                Matters |= excess > harmless;
                LargeRows = LargeRows + (excess > large ? 1 : 0);
                if (excess > _excess)
                {
                    Worst = row;
                    _excess = excess;
                }
            }
        }
    }
}
