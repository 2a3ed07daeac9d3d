using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>
/// An insurer's select table has a column for each year since underwriting, and a last one for all later years. Only
/// that last, the ultimate part, is a life table.
/// </summary>
/// <param name="Columns">Those of the select years.</param>
/// <param name="Ultimate">The last, if a header shows it.</param>
internal sealed partial record SelectTable(Candidate[] Columns, Candidate? Ultimate)
{
    /// <summary>"Durations 2+" is by attained age, but qx+2 stands in the row of the age at entry.</summary>
    public int AgeShift =>
        LaterAge().Match(Ultimate!.Series.Name) is { Success: true } later
            ? int.Parse(later.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
            : 0;

    public static SelectTable? In(Candidate[] candidates)
    {
        Candidate[] select = Array.FindAll(candidates, IsSelect);
        Candidate? ultimate = candidates.LastOrDefault(IsUltimate)
            ?? candidates.LastOrDefault(other => IsUnbracketed(other, select));
        if (AreNumberedByDuration(candidates))
        {
            return new(Array.FindAll(candidates, other => other != ultimate), ultimate);
        }

        return select.Length > 0 && ultimate is not null ? new(select, ultimate) : null;
    }

    public Measure RoleOfUltimate(Measure? said) =>
        said ?? (Shapes.Falls(Ultimate!.Values) ? Measure.Survivors : Measure.DeathProbability);

    /// <summary>The select part of one panel; null unless the headers say how its rows run.</summary>
    public SelectRates? RatesIn(IReadOnlyList<Series> panel, Sense ultimate)
    {
        bool areByAgeReached =
            Columns.Any(column => EarlierEntry().IsMatch(column.Series.Name)) || Ultimate!.Series.Name.EndsWith('+');
        bool areByEntry = Columns.All(column => Entry().IsMatch(column.Series.Name));
        bool isWhole = AgeShift == 0 || AgeShift == Columns.Length;
        if (
            !(areByAgeReached || areByEntry)
            || !isWhole
            || ultimate.Role is not (Measure.Survivors or Measure.DeathProbability)
        )
        {
            return null;
        }

        Candidate[] series = Candidate.Of(panel);
        Dictionary<int, int> rowOfAge = series[0]
            .Ages.Index()
            .Where(row => double.IsInteger(row.Item))
            .ToDictionary(row => (int)row.Item, row => row.Index);
        Dictionary<int, double[]> rows = rowOfAge.ToDictionary(
            row => row.Key,
            row => Array.ConvertAll(Columns, column => series[column.Position].Values[row.Value] / ultimate.Scale)
        );
        rows = areByAgeReached ? SelectRates.Realigned(rows) : rows;
        if (ultimate.Role == Measure.Survivors)
        {
            double AfterSelection(int age) =>
                rowOfAge.TryGetValue(age + Columns.Length - AgeShift, out int row)
                    ? series[ultimate.Position].Values[row]
                    : double.NaN;
            rows = rows.ToDictionary(row => row.Key, row => Dying([.. row.Value, AfterSelection(row.Key)]));
        }

        return rows.Count == 0 || rows.Values.Any(row => row.Any(q => q is < 0 or > 1)) ? null : new(rows);
    }

    private static double[] Dying(double[] alive) => [.. alive.Zip(alive[1..], (before, after) => 1 - after / before)];

    /// <summary>Probabilities headed 1, 2 and so on, before a last column of any name. A lone "1" shows no sequence.</summary>
    private static bool AreNumberedByDuration(Candidate[] candidates) =>
        candidates.Length > 2
        && candidates.SkipLast(1).Index().All(at => at.Item.Series.Name == $"{at.Index + 1}")
        && candidates.All(candidate => candidate.Present.All(value => value <= 1));

    private static bool IsSelect(Candidate candidate) =>
        (Entry().IsMatch(candidate.Series.Name) || Vocabulary.Mentions(candidate.Series.Name, Meaning.Duration))
        && !IsUltimate(candidate);

    /// <summary>Beside l[x], the age without brackets is the one attained.</summary>
    private static bool IsUnbracketed(Candidate candidate, Candidate[] select) =>
        candidate.Words.Symbol is { } symbol
        && !IsSelect(candidate)
        && select.Any(other => other.Series.Name.StartsWith(symbol));

    private static bool IsUltimate(Candidate candidate)
    {
        string name = candidate.Series.Name;
        return Vocabulary.Mentions(name, Meaning.Ultimate)
            || (Vocabulary.Mentions(name, Meaning.Duration) && name.EndsWith('+'))
            || (LaterAge().IsMatch(name) && !Entry().IsMatch(name));
    }

    [GeneratedRegex(@"\[x(?:\s?-\s?\w)?\]")]
    private static partial Regex Entry();

    [GeneratedRegex(@"\[x\s?-")]
    private static partial Regex EarlierEntry();

    [GeneratedRegex(@"^[ql]_?[({]?x\s?\+\s?([0-9]{1,2})[)}]?$")]
    private static partial Regex LaterAge();
}
