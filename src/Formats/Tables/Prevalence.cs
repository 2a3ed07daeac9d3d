namespace LifeGrpc.Formats;

/// <summary>Makes a column of prevalence that of ill health, whichever way round it was given.</summary>
internal static class Prevalence
{
    // Few conditions are had by most of the youngest, and those become commoner still with age.
    private const double Most = 0.5;
    private const double LeastRise = 0.05;
    private const double PerCent = 100;

    public static void Settle(TableDraft draft)
    {
        if (draft.Origin.Plan?[Measure.Prevalence] is not { } column || !draft.Has(Measure.Prevalence))
        {
            return;
        }

        if (column.Scale > 1)
        {
            draft.Rescale(Measure.Prevalence, column.Scale);
        }

        string name = FileFault.Quote(column.Series.Name);
        if (
            column is { Scale: 1, Named: null or { Scale: null } }
            && draft[Measure.Prevalence].ToArray().Count(share => share > 1).IsMostOf(draft.Count)
        )
        {
            draft.Rescale(Measure.Prevalence, PerCent);
            draft.Assume(Reasons.ScaleAssumed, $"{name} was read as per cent.", gravity: Gravity.Aside);
        }
        bool isOfHealth = IsOfHealth(column);
        if (isOfHealth)
        {
            Reverse(draft[Measure.Prevalence].Span);
            draft.Assume(Reasons.MeasureAssumed, $"{name} was read as the share in good health.");
        }

        double[] ill = [.. draft[Measure.Prevalence].ToArray().Where(double.IsFinite)];
        if (ill is [> Most and <= 1 and var youngest, .., var oldest] && oldest < youngest + LeastRise)
        {
            string otherRole = isOfHealth ? Measure.Prevalence.Symbol() : ColumnMapping.Healthy;
            FormattableString message =
                $"By {name}, most of the youngest are ill, and the oldest no more often. It may be the other way round.";
            Remedy remedy = Remedy.Columns($"{otherRole}={column.Candidate.MappedName}");
            draft.Assume(Reasons.PrevalenceDoubtful, message, column.Line, remedy: remedy);
        }
    }

    public static bool IsOfHealth(Sense column) =>
        column.Named?.Role is { } role ? role == ColumnMapping.Healthy : NamesHealth(column.Series.Name);

    /// <summary>"Disability-free" names health, and "not in good health" does not.</summary>
    private static bool NamesHealth(string header)
    {
        bool isNegated = Vocabulary.Mentions(header, Meaning.Negation);
        return Vocabulary.Mentions(header, Meaning.BadHealth)
            ? isNegated
            : Vocabulary.Mentions(header, Meaning.GoodHealth) && !isNegated;
    }

    private static void Reverse(Span<double> shares)
    {
        foreach (ref double share in shares)
        {
            share = 1 - share;
        }
    }
}
