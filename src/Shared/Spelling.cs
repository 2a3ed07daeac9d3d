namespace LifeGrpc;

/// <summary>Finds what a mistyped word probably meant.</summary>
internal static class Spelling
{
    private const int LongestCompared = 100;

    /// <summary>The nearest of the known words, or null if none is near.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known) =>
        known
            .Select(word => (Word: word, Slips: Slips(typed, word)))
            .Where(candidate => candidate.Slips is not null)
            .OrderBy(candidate => candidate.Slips)
            .Select(candidate => candidate.Word)
            .FirstOrDefault();

    /// <summary>How far a typed word is from a known one; null if too far to be a slip.</summary>
    public static int? Slips(string typed, string known)
    {
        if (typed.Length is 0 or > LongestCompared || known.Length > LongestCompared)
        {
            return null;
        }

        typed = typed.ToLowerInvariant();
        known = known.ToLowerInvariant();
        int allowed = Math.Min(typed.Length / 3, 2);
        if (Math.Abs(typed.Length - known.Length) <= allowed && Edits(typed, known) is var edits && edits <= allowed)
        {
            return edits;
        }

        // A word that was cut short or added to is further off than any slip.
        bool isPart =
            Math.Min(typed.Length, known.Length) >= 3
            && (known.Contains(typed, StringComparison.Ordinal) || typed.StartsWith(known, StringComparison.Ordinal));
        return isPart ? allowed + Math.Abs(typed.Length - known.Length) : null;
    }

    /// <summary>The Damerau-Levenshtein distance, in which two swapped letters are one edit.</summary>
    private static int Edits(string from, string to)
    {
        int[] beforeLast = [];
        int[] last = [.. Enumerable.Range(0, to.Length + 1)];
        for (int i = 1; i <= from.Length; i++)
        {
            int[] row = new int[to.Length + 1];
            row[0] = i;
            for (int j = 1; j <= to.Length; j++)
            {
                int replaced = last[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
                row[j] = Math.Min(replaced, Math.Min(last[j], row[j - 1]) + 1);
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    row[j] = Math.Min(row[j], beforeLast[j - 2] + 1);
                }
            }

            beforeLast = last;
            last = row;
        }

        return last[^1];
    }
}
