namespace LifeGrpc.Server;

/// <summary>How one criterion has fared so far, and so what can be said of the values that no table had.</summary>
internal sealed class CriterionRecord(Criterion criterion)
{
    private const int MostExplained = 20;

    private readonly bool[] _found = new bool[criterion.Wanted.Length];
    private readonly (int Slips, string Value, string Name)?[] _nearest = new (int, string, string)?[
        Math.Min(criterion.Wanted.Length, MostExplained)
    ];
    private readonly SeenValues _all = new(criterion);
    private readonly SeenValues _otherwiseSelected = new(criterion);
    private string? _lastValue;

    /// <summary>Whether some table was left out by this criterion alone, or not at all.</summary>
    public bool HasNearMisses => _otherwiseSelected.HasTables;

    public bool WasMet => _found.Contains(true);

    public void Add(TableId id, bool meetsOthers)
    {
        for (int i = 0; i < _found.Length; i++)
        {
            _found[i] = _found[i] || criterion.Wanted[i].Fits(id);
        }

        _all.Add(id);
        if (meetsOthers)
        {
            _otherwiseSelected.Add(id);
        }

        if (criterion.Remedy is not null && _found.Contains(false))
        {
            LookForNearest([.. criterion.ValuesOf(id)]);
        }
    }

    /// <summary>Of the wanted values that no table has at all; null if there are none.</summary>
    public Notice? ExplainAbsent()
    {
        int[] absent = [.. Enumerable.Range(0, _found.Length).Where(i => !_found[i] && !IsOtherReading(i))];
        if (absent.Length == 0)
        {
            return null;
        }

        (int, string Value, string Name)[] guesses =
        [
            .. absent
                .Where(i => i < _nearest.Length)
                .Select(i => _nearest[i])
                .OfType<(int, string, string)>()
                .Distinct(),
        ];
        if (guesses.Length == 0)
        {
            return Say($"No table has {Wanted(absent)}. {WhatThereIs()}");
        }

        IEnumerable<string> names = guesses.Select(guess =>
            guess.Name == guess.Value ? guess.Value : $"{guess.Value} ({guess.Name})"
        );
        return Say(
            $"No table has {Wanted(absent)}. Did you mean {string.Join(" and ", names)}? {WhatThereIs()}",
            _found.Length == 1 ? [criterion.Remedy!(guesses[0].Value)] : []
        );
    }

    /// <summary>For a criterion that some tables meet, though none that meets the others.</summary>
    public Notice ExplainClash() =>
        Say(
            $"No table has {Wanted(Enumerable.Range(0, _found.Length))} together with the rest of the selection. {WhatThereIs()}"
        );

    private static Notice Say(string message, params IReadOnlyList<Remedy> remedies) =>
        new(Reasons.NothingSelected, message, new("")) { Remedies = remedies };

    private string WhatThereIs() =>
        HasNearMisses && _otherwiseSelected.Describe() != _all.Describe()
            ? $"The tables otherwise selected {_otherwiseSelected.Describe()}."
            : $"The tables {_all.Describe()}.";

    private string Wanted(IEnumerable<int> values)
    {
        string key = criterion.IsKey ? $"{criterion.Subject}=" : "";
        string[] texts =
        [
            .. values.Where(i => !IsOtherReading(i)).Select(i => FileFault.Quote(key + criterion.Wanted[i].Text)),
        ];
        string more = texts.Length > MostExplained ? $" or {texts.Length - MostExplained} more" : "";
        return $"{(criterion.IsKey ? "key" : criterion.Subject)} {string.Join(" or ", texts.Take(MostExplained))}{more}";
    }

    /// <summary>A caller that cannot tell "Korea, Republic of" from a list sends both the whole and its parts.</summary>
    private bool IsOtherReading(int value)
    {
        static string[] Parts(string text) => text.Split(',', StringSplitOptions.TrimEntries);
        string text = criterion.Wanted[value].Text;
        if (text.Contains(','))
        {
            return !_found[value] && Parts(text).All(part => criterion.Wanted.Any(other => other.Text == part));
        }

        return criterion
            .Wanted.Where((other, i) => _found[i] && other.Text.Contains(','))
            .Any(whole => Parts(whole.Text).Contains(text));
    }

    private void LookForNearest(string[] names)
    {
        if (names is not [var value, ..] || value == _lastValue)
        {
            return;
        }

        _lastValue = value;
        foreach (int i in Enumerable.Range(0, _nearest.Length).Where(i => !_found[i]))
        {
            foreach (string name in names)
            {
                if (Spelling.Slips(Labels.Fold(criterion.Wanted[i].Text), Labels.Fold(name)) is { } slips)
                {
                    _nearest[i] = Nearer(_nearest[i], (slips, value, name));
                }
            }
        }
    }

    private static (int, string, string) Nearer(
        (int Slips, string Value, string)? best,
        (int Slips, string Value, string) other
    )
    {
        if (best is not { } known || other.Slips < known.Slips)
        {
            return other;
        }

        return other.Slips == known.Slips && string.CompareOrdinal(other.Value, known.Value) < 0 ? other : known;
    }
}
