using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>
/// An insurer's select table has a column for each year since underwriting, and a last one for all later years. Only
/// that last, the ultimate part, is a life table.
/// </summary>
internal static partial class SelectTables
{
    /// <summary>Sets the select columns aside, and gives the ultimate one with the years by which its ages are later.</summary>
    public static (Candidate Ultimate, int Shift)? Apply(Candidate[] candidates)
    {
        Candidate[] select = [.. candidates.Where(IsSelect)];
        Candidate? ultimate = candidates.LastOrDefault(IsUltimate)
            ?? candidates.LastOrDefault(other => IsUnbracketed(other, select));
        if (AreNumberedByDuration(candidates))
        {
            select = candidates;
        }
        else if (select.Length == 0 || ultimate is null)
        {
            return null;
        }

        foreach (Candidate candidate in select.Where(other => other != ultimate && other.Grounds != Grounds.Mapping))
        {
            candidate.SetAside("it holds select rates");
        }

        if (ultimate is null)
        {
            return null;
        }

        if (ultimate.Role is null || (ultimate is { Role: Measure.PersonYears, Symbol: 'l' }))
        {
            Measure role = Shapes.Falls(ultimate.Values) ? Measure.Survivors : Measure.DeathProbability;
            ultimate.Take(role, Grounds.Words, "it is the ultimate column");
        }

        // "Durations 2+" is by attained age, but qx+2 stands in the row of the age at entry.
        Match later = LaterAge().Match(ultimate.Series.Name);
        int shift = later.Success ? int.Parse(later.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : 0;
        return (ultimate, shift);
    }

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
        candidate.Symbol is { } symbol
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

    [GeneratedRegex(@"^[ql]_?[({]?x\s?\+\s?([0-9]{1,2})[)}]?$")]
    private static partial Regex LaterAge();
}
