namespace LifeGrpc.Engine;

/// <summary>Weighs the assumptions that touch only some ages by what they can do to a result.</summary>
internal static class Weighing
{
    /// <summary>The share of the years, or of those alive, that a crude assumption may touch without a warning.</summary>
    public const double CrudeShare = 0.02;

    // A constant hazard can be wrong by half, and the model by about a tenth. So at these shares either may move life
    // expectancy by about 1%.
    public const double ModelShare = 0.1;

    /// <summary>Makes a warning, or worse, of each note that weighs too much at the table's first age.</summary>
    public static LifeTable Weigh(LifeTable table)
    {
        BuildMethod method = table.Method;
        Assumption[]? weighed = null;
        for (int i = 0; i < method.Assumptions.Count; i++)
        {
            if (WarningAt(table, method.Assumptions[i], table.Ages[0]) is { } warning)
            {
                weighed ??= [.. method.Assumptions];
                weighed[i] = warning;
            }
        }

        return weighed is null ? table : table.With(method.Assuming(weighed));
    }

    /// <summary>The warning that a note becomes for those alive at an age; null if it stays as it is.</summary>
    public static Assumption? WarningAt(LifeTable table, Assumption note, double age)
    {
        if (note.Gravity != Gravity.Aside || note.IsCustomary)
        {
            return null;
        }

        bool isModelled = note.IsClosing && table.Method.Closing == Closing.Model;
        double share = Share(table, note, age);
        if (share <= (isModelled ? ModelShare : CrudeShare))
        {
            return null;
        }

        bool blocks = Reasons.Named(note.Reason).Gravity == Gravity.Blocking;
        Assumption warning = note with { Gravity = blocks ? Gravity.Blocking : Gravity.Warning };
        if (!note.IsClosing)
        {
            return warning;
        }

        string from = age > table.Ages[0] ? FormattableString.Invariant($" from age {age}") : "";
        return warning with
        {
            Message = FormattableString.Invariant(
                $"{note.Message} That gives {share * 100:0.#}% of the years lived{from}."
            ),
        };
    }

    /// <summary>How much of a result for those alive at an age an assumption touches, from 0 to 1.</summary>
    public static double Share(LifeTable table, Assumption assumption, double age)
    {
        LifeTable whole = table.Unabridged ?? table;
        int row = Math.Max(0, whole.Curve.RowOf(age));
        if (assumption.IsClosing)
        {
            bool isPublished = table.Evidence.Columns.Expectancies.At(row) is not null;
            return isPublished ? 0 : ShareOfYears(whole, row, whole.Ages.Length - 1);
        }

        if (assumption.Ages is not { } touched || whole.Ages[row] > touched.Upper)
        {
            return 0;
        }

        // A rate that is too high leaves few years to many people, and one that is too low many years to a few.
        int first = Math.Max(row, whole.Curve.RowOf(touched.Lower));
        double reaching = whole.Survivors[row] > 0 ? whole.Survivors[first] / whole.Survivors[row] : 0;
        return Math.Max(reaching, ShareOfYears(whole, row, first));
    }

    private static double ShareOfYears(LifeTable table, int row, int laterRow)
    {
        double years = table.YearsAbove(row);
        double later = table.YearsAbove(laterRow);
        return years > 0 && later > 0 ? later / years : 0;
    }
}
