namespace LifeGrpc.Formats;

/// <summary>Moves counts from the age that is reached in the year to the age last birthday, which is half a year less on average.</summary>
internal static class ReachedAges
{
    public static void Settle(TableDraft draft)
    {
        double[] ages = draft.Ages.ToArray();
        bool areSingle = ages is [0, _, _, ..] && ages.Rises().All(rise => rise == 1);
        if (!areSingle)
        {
            FormattableString ofGroups =
                $"The counts are by the age reached in the year, which is half a year more than the age last birthday. Give them by single ages from 0, or accept that error.";
            draft.Assume(Reasons.AgeReachedInYear, ofGroups, gravity: Gravity.Blocking);
            return;
        }

        ToLastBirthday(draft[Measure.Deaths].Span, draft.LastIsOpen);
        ToLastBirthday(draft[Measure.Exposure].Span, draft.LastIsOpen);
        bool mayBeOfOneDay = !draft.Has(Measure.Deaths) && !draft.Origin.HasPersonYears;
        string doubt = mayBeOfOneDay
            ? " Accept this if it is a year's mean population. If it is of one day, give its ages last birthday."
            : "";
        FormattableString message =
            $"The counts are by the age reached in the year, so half of each went to the age below.{doubt}";
        draft.Assume(Reasons.AgeReachedInYear, message, gravity: mayBeOfOneDay ? Gravity.Blocking : Gravity.Note);
    }

    /// <summary>Of an open group, only those of its first age have their birthday in it, and they are about as many as the age before.</summary>
    private static void ToLastBirthday(Span<double> counts, bool lastIsOpen)
    {
        double[] reached = counts.ToArray();
        for (int age = 1; age < reached.Length; age++)
        {
            bool isOpen = lastIsOpen && age == reached.Length - 1;
            double beforeBirthday = (isOpen ? Math.Min(reached[age], reached[age - 1]) : reached[age]) / 2;
            counts[age] -= beforeBirthday;
            counts[age - 1] += beforeBirthday.OrNull() ?? 0;
        }
    }
}
