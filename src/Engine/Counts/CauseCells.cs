namespace LifeGrpc.Engine;

/// <summary>The deaths of each cause at each age, place and time, which can show that one cause is no part of another.</summary>
internal sealed class CauseCells(CountSeries[] deaths, string column, IReadOnlySet<string> causeTraits)
{
    // Each count may have been rounded to a whole number.
    private const double Rounding = 0.5;

    /// <summary>Those pairs whose first cause never has more deaths than their second.</summary>
    public (Trait Inner, Trait Outer)[] NeverExceeding((Trait Inner, Trait Outer)[] pairs)
    {
        using IEnumerator<Dictionary<string, LifeTableColumns>> tables = Tables().GetEnumerator();
        while (pairs.Length > 0 && tables.MoveNext())
        {
            Dictionary<string, LifeTableColumns> table = tables.Current;
            pairs = Array.FindAll(pairs, pair =>
                !Exceeds(table.GetValueOrDefault(pair.Inner.Code), table.GetValueOrDefault(pair.Outer.Code))
            );
        }

        return pairs;
    }

    private static bool Exceeds(LifeTableColumns? one, LifeTableColumns? other)
    {
        for (int row = 0; row < one?.Deaths.Length; row++)
        {
            int same = other?.Ages.Span.IndexOf(one.Ages.Span[row]) ?? -1;
            if (one.Deaths.Span[row] > (same < 0 ? 0 : other!.Deaths.Span[same]) + Rounding)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>For each population and period, the counts by cause.</summary>
    private IEnumerable<Dictionary<string, LifeTableColumns>> Tables()
    {
        foreach (
            IGrouping<string, CountSeries> causes in deaths.GroupBy(series => series.Stratum.NameWithout(causeTraits))
        )
        {
            foreach (Period? period in causes.SelectMany(series => series.Periods).Distinct())
            {
                Dictionary<string, LifeTableColumns> table = [];
                foreach (CountSeries series in causes)
                {
                    if (series.Readable(period) is { } counts)
                    {
                        table[series.Stratum.CodeOf(column)] = counts;
                    }
                }

                yield return table;
            }
        }
    }
}
