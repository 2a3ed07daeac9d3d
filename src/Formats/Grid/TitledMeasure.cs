using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>The one measure that the titles say a whole grid holds.</summary>
internal sealed partial record TitledMeasure(Measure Measure, double? Scale)
{
    /// <summary>Null unless the titles agree on a measure that a table can be built from.</summary>
    public static TitledMeasure? In(IReadOnlyList<string> titles) =>
        Named(titles) is [{ } only and (Measure.Survivors or Measure.DeathProbability or Measure.DeathRate)]
            ? new(
                only,
                only.IsCount()
                    ? null
                    : titles
                        .Select(title => Vocabulary.ScaleOf(Unit().Match(title).Value))
                        .FirstOrDefault(scale => scale is not null)
            )
            : null;

    /// <summary>Symbols outrank words, since publishers call both qx and mx a mortality rate.</summary>
    public static Measure?[] Named(IReadOnlyList<string> titles)
    {
        string[] symbols =
        [
            .. titles
                .SelectMany(title => title.Split(' ', ',', ';', '/'))
                .Where(word => word.Length > 1 && Vocabulary.SymbolOf(word) is not null),
        ];
        return symbols.Length > 0
            ? [.. symbols.Select(Vocabulary.MeasureOf).Distinct()]
            : [.. titles.Select(Vocabulary.PhraseOf).Where(measure => measure is not null).Distinct()];
    }

    // A title has other numbers too, as in "ages 0 to 100" and "at 2.3 percent interest".
    [GeneratedRegex(
        @"(?:\b(?:per|pour|por|pro|je)\s|\bx\s?|×\s?)(?:1[0 ,.\u00A0]*0|mille|thousand)|‰|\b10+\s?[qm]x",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Unit();
}
