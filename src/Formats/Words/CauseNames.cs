using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>Reads which deaths a cause holds from the ICD-10 codes in its name, or else from the words of causes.tsv.</summary>
internal static partial class CauseNames
{
    private static readonly CauseCodes Everything = CodesIn("A00-Y84")!;
    private static readonly CauseCodes Neoplasms = CodesIn("C00-D48")!;
    private static readonly Dictionary<string, CauseCodes> Known = ReadKnown();

    public static CauseName Of(string name)
    {
        CauseCodes? codes = CodesIn(name);
        string words = Code().Replace(name, " ");
        bool isRest = Vocabulary.Mentions(words, Meaning.TheRest);
        string core = CoreOf(words);
        if (Vocabulary.Mentions(words, Meaning.Except) && !Known.ContainsKey(core))
        {
            return Excepting(name);
        }

        if (codes is not null)
        {
            // "Other causes (A00-Y89)" is given the codes that it is the rest of.
            bool isEverything = codes.Contains(Everything);
            CauseName coded = new() { Codes = codes, IsCoded = true };
            return isEverything ? new() { IsAll = !isRest, IsRest = isRest } : coded with { IsWhole = true };
        }

        if (core.Length == 0)
        {
            bool namesAll = Array.Exists([Meaning.AllCauses, Meaning.Total, Meaning.Every], meaning =>
                Vocabulary.Mentions(words, meaning)
            );
            return new() { IsRest = isRest, IsAll = namesAll && !isRest };
        }

        return Known.TryGetValue(core, out CauseCodes? usual)
            ? new()
            {
                Codes = usual,
                IsWhole = !isRest,
                IsRest = isRest,
            }
            : PartOfKnown(core, isRest);
    }

    /// <summary>"Non-COVID" is all but one cause. "Cancer except lung" is some part of what it starts with.</summary>
    private static CauseName Excepting(string name)
    {
        string[] sides = Vocabulary.Replace(name, Meaning.Except, "\u001F").Split('\u001F', 2);
        if (sides is not [var before, var after])
        {
            return CauseName.Unknown;
        }

        CauseName within = Of(before);
        if (within.Codes is not null)
        {
            return new() { Codes = within.Codes, IsRest = true };
        }

        return CoreOf(before).Length == 0 ? new() { IsRest = true, AllBut = Of(after) } : CauseName.Unknown;
    }

    /// <summary>A longer name lies within a cause that it mentions, unless it joins several. Any cancer is a neoplasm.</summary>
    private static CauseName PartOfKnown(string core, bool isRest)
    {
        CauseCodes[] mentioned =
        [
            .. Known
                .Where(known => $" {core} ".Contains($" {known.Key} ", StringComparison.Ordinal))
                .OrderByDescending(known => Neoplasms.Contains(known.Value))
                .ThenByDescending(known => known.Key.Length)
                .Select(known => known.Value),
        ];
        bool isOne =
            mentioned is [var first, ..] && (Neoplasms.Contains(first) || !Vocabulary.Mentions(core, Meaning.And));
        return isOne ? new() { Codes = mentioned[0], IsRest = isRest } : CauseName.Unknown;
    }

    private static string CoreOf(string name) =>
        string.Join(' ', Vocabulary.WordsOf(name).Where(word => !IsFiller(word)));

    private static bool IsFiller(string word) =>
        Vocabulary.Is(word, Meaning.CauseFiller) || Vocabulary.Is(word, Meaning.TheRest);

    private static CauseCodes? CodesIn(string name)
    {
        static int Number(Match code, string end, int subdivision)
        {
            Group part = code.Groups[$"{end}Part"];
            int digits = 10 * int.Parse(code.Groups[end].ValueSpan[1..], CultureInfo.InvariantCulture);
            return CauseCodes.NumberOf(
                code.Groups[end].Value[0],
                digits + (part.Success ? part.Value[0] - '0' : subdivision)
            );
        }

        static int Last(Match code) => Number(code, code.Groups["last"].Success ? "last" : "first", 9);
        (int, int)[] ranges = [.. Code().Matches(name).Select(code => (Number(code, "first", 0), Last(code)))];
        return ranges.Length > 0 ? new(ranges) : null;
    }

    private static Dictionary<string, CauseCodes> ReadKnown()
    {
        Dictionary<string, CauseCodes> known = [];
        foreach (string[] row in Vocabulary.Table("causes.tsv"))
        {
            Array.ForEach(row[1].Split(';'), name => known[CoreOf(name)] = CodesIn(row[0])!);
        }

        return known;
    }

    [GeneratedRegex(
        @"(?<![A-Za-z0-9])(?<first>[A-Z][0-9]{2})(?:\.?(?<firstPart>[0-9]))?(?:\s*[-–_]\s*\*?(?<last>[A-Z][0-9]{2})(?:\.?(?<lastPart>[0-9]))?)?(?![A-Za-z0-9])"
    )]
    private static partial Regex Code();
}
