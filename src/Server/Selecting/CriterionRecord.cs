namespace LifeGrpc.Server;

/// <summary>How one criterion has fared so far, and so what can be said of the values that no table had.</summary>
internal sealed class CriterionRecord(Criterion criterion)
{
    private const int MostExplained = 20;

    private readonly bool[] _found = new bool[criterion.Wanted.Length];
    private readonly Guess?[] _nearest = new Guess?[Math.Min(criterion.Wanted.Length, MostExplained)];
    private readonly SeenValues _all = new(criterion);
    private readonly SeenValues _otherwiseSelected = new(criterion);
    private string[] _lastNames = [];

    /// <summary>Whether some table was left out by this criterion alone, or not at all.</summary>
    public bool HasNearMisses => _otherwiseSelected.HasTables;

    public bool WasMet => _found.Contains(true);

    public bool HasFoundAll => MeantValues().All(value => _found[value]);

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
        int[] absent = [.. MeantValues().Where(i => !_found[i])];
        if (absent.Length == 0)
        {
            return null;
        }

        string[] guesses = [.. absent.Select(i => _nearest.ElementAtOrDefault(i)?.Name).OfType<string>().Distinct()];
        if (guesses.Length == 0)
        {
            return Say($"No table has {Wanted(absent)}. {WhatThereIs()}");
        }

        return Say(
            $"No table has {Wanted(absent)}. Did you mean {string.Join(" and ", guesses)}? {WhatThereIs()}",
            _found.Length == 1 ? [criterion.Remedy!(guesses[0])] : []
        );
    }

    /// <summary>For a criterion that some tables meet, though none that meets the others.</summary>
    public Notice ExplainClash() =>
        Say($"No table has {Wanted(MeantValues())} together with the rest of the selection. {WhatThereIs()}");

    private static Notice Say(string message, params IReadOnlyList<Remedy> remedies) =>
        new(Reasons.NothingSelected, message, new("")) { Remedies = remedies };

    private string WhatThereIs() =>
        HasNearMisses && _otherwiseSelected.Describe() != _all.Describe()
            ? $"The tables otherwise selected {_otherwiseSelected.Describe()}."
            : $"The tables {_all.Describe()}.";

    private string Wanted(IEnumerable<int> values)
    {
        string key = criterion.IsKey ? $"{criterion.Subject}=" : "";
        string[] texts = [.. values.Select(i => FileFault.Quote(key + criterion.Wanted[i].Text))];
        string more = texts.Length > MostExplained ? $" or {texts.Length - MostExplained} more" : "";
        return $"{(criterion.IsKey ? "key" : criterion.Subject)} {string.Join(" or ", texts.Take(MostExplained))}{more}";
    }

    /// <summary>A caller that cannot tell "Korea, Republic of" from a list sends both the whole and its parts.</summary>
    private IEnumerable<int> MeantValues()
    {
        static string[] Parts(string text) => text.Split(',', StringSplitOptions.TrimEntries);
        string[] texts = Array.ConvertAll(criterion.Wanted, value => value.Text);
        HashSet<string> all = [.. texts];
        HashSet<string> partsOfFound = [.. texts.Where((text, i) => _found[i] && text.Contains(',')).SelectMany(Parts)];

        bool IsOnlyAList(int i) => !_found[i] && texts[i].Contains(',') && Parts(texts[i]).All(all.Contains);
        return Enumerable.Range(0, texts.Length).Where(i => !IsOnlyAList(i) && !partsOfFound.Contains(texts[i]));
    }

    private void LookForNearest(string[] names)
    {
        if (names.SequenceEqual(_lastNames))
        {
            return;
        }

        _lastNames = names;
        foreach (int i in Enumerable.Range(0, _nearest.Length).Where(i => !_found[i]))
        {
            foreach (string name in names)
            {
                int? slips = Spelling.Slips(Labels.Fold(criterion.Wanted[i].Text), Labels.Fold(name));
                if (slips is not null && new Guess(slips.Value, name) is var guess && guess.Beats(_nearest[i]))
                {
                    _nearest[i] = guess;
                }
            }
        }
    }

    private sealed record Guess(int Slips, string Name)
    {
        /// <summary>A tie goes by the name, so that the order of the tables plays no part.</summary>
        public bool Beats(Guess? other) =>
            other is null
            || Slips < other.Slips
            || (Slips == other.Slips && string.CompareOrdinal(Name, other.Name) < 0);
    }
}
