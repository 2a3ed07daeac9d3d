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
        bool numbered =
            candidates.Length > 2 && candidates.SkipLast(1).Index().All(at => at.Item.Series.Name == $"{at.Index + 1}");
        Candidate? ultimate = candidates.LastOrDefault(IsUltimate);
        if (numbered && candidates.All(candidate => candidate.Present.All(value => value <= 1)))
        {
            select = candidates;
        }
        else if (select.Length == 0 || ultimate is null)
        {
            return null;
        }

        foreach (
            Candidate candidate in select.Where(candidate =>
                candidate != ultimate && candidate.Grounds != Grounds.Mapping
            )
        )
        {
            candidate.SetAside("it holds select rates");
        }

        if (ultimate is null)
        {
            return null;
        }

        if (ultimate.Role is null)
        {
            ultimate.Take(
                Shapes.Falls(ultimate.Values) ? Measure.Survivors : Measure.DeathProbability,
                Grounds.Words,
                "it is the ultimate column"
            );
        }

        // "Durations 2+" is by attained age, but qx+2 stands in the row of the age at entry.
        return (
            ultimate,
            LaterAge().Match(ultimate.Series.Name) is { Success: true } later
                ? int.Parse(later.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
                : 0
        );
    }

    private static bool IsSelect(Candidate candidate) =>
        (Entry().IsMatch(candidate.Series.Name) || Vocabulary.Mentions(candidate.Series.Name, Meaning.Duration))
        && !IsUltimate(candidate);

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
