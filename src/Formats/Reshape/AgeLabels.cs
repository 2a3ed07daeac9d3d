namespace LifeGrpc.Formats;

/// <summary>The distinct labels of age in one sheet. A row holds only its label's index.</summary>
internal sealed class AgeLabels
{
    // A code that no age of a table in years could be.
    private const double UnknownCode = 998;
    private const int LeastUsualLabels = 3; // Words that so many labels share are a unit, and not "under" or "over".

    private readonly Dictionary<string, int> _indexes = [];
    private readonly List<(string Text, AgeLabel? Age)> _labels = [];
    private AgeLabel?[] _fitted = [];
    private AgeLabels? _snapshot;

    public int Count => _labels.Count;

    /// <summary>Whether any label is in days, weeks or months.</summary>
    public bool HasUnits { get; private set; }

    /// <summary>A label's age; null for a total, an unknown age, or something else.</summary>
    public AgeLabel? this[int index] => Fitted[index];

    /// <summary>All the labels' ages.</summary>
    public ReadOnlySpan<AgeLabel?> Fitted
    {
        get
        {
            if (_fitted.Length < _labels.Count)
            {
                _fitted = Fit();
            }

            return _fitted;
        }
    }

    /// <summary>The labels so far, for another thread to read while more are added here.</summary>
    public AgeLabels Snapshot()
    {
        if (_snapshot?.Count != Count)
        {
            _snapshot = new() { HasUnits = HasUnits };
            _snapshot._labels.AddRange(_labels);
        }

        return _snapshot;
    }

    /// <summary>-1 for a label that has not been seen.</summary>
    public int Find(string text) => _indexes.GetValueOrDefault(text, -1);

    public int IndexOf(string text, AgeLabel? previous)
    {
        if (!_indexes.TryGetValue(text, out int index))
        {
            index = _labels.Count;
            _indexes.Add(text, index);
            AgeLabel? age = AgeLabel.ParseLoosely(text, previous);
            _labels.Add((text, age));
            HasUnits |= age?.Unit is not null;
        }

        return index;
    }

    public string Text(int index) => _labels[index].Text;

    public AgeLabel? AsWritten(int index) => _labels[index].Age;

    public bool IsUnknown(int index)
    {
        bool isCode = AsWritten(index)?.Start is 998 or 999 or 9999 || Text(index) == "-1";
        return this[index] is null && (isCode || Vocabulary.Mentions(Text(index), Meaning.Unknown));
    }

    /// <summary>Settles the labels that can be read only beside the others.</summary>
    private AgeLabel?[] Fit()
    {
        AgeLabel?[] written = AgeConventions.SettleRightClosed([.. _labels.Select(label => label.Age)]);
        AgeLabel[] all = [.. written.OfType<AgeLabel>()];
        Dictionary<string, int> spellings = all.CountBy(age => age.StrangeWords ?? "").ToDictionary();
        bool IsUsual(AgeLabel age) => age.StrangeWords is null || spellings[age.StrangeWords] >= LeastUsualLabels;

        double[] usual = [.. all.Where(IsUsual).Select(age => age.Start).Order()];
        HashSet<double> taken = [.. usual];
        double oldest = usual.LastOrDefault(age => age < UnknownCode);
        double youngest = usual.FirstOrDefault();
        bool hasOpen = all.Any(age => age.IsOpen && IsUsual(age));

        AgeLabel? Settled(AgeLabel age)
        {
            if (age.Start >= UnknownCode && oldest <= Humans.MostLastAge)
            {
                return null;
            }

            if (IsUsual(age) || (!double.IsNaN(age.End) && !taken.Contains(age.Start)))
            {
                return age;
            }

            // One number in words of its own: "under" the first age, "over" the last, or a singular among plurals.
            if (age.Start == youngest && youngest > 0)
            {
                return new(0, youngest);
            }

            if (age.Start > oldest)
            {
                bool follows = age.Start <= oldest + AgeLabel.WidestGroup;
                return follows && !hasOpen ? age with { End = double.PositiveInfinity } : null;
            }

            return taken.Contains(age.Start) ? null : age;
        }

        // Eurostat's Y_OPEN has no number: it is all ages after the last single year.
        AgeLabel? Unnumbered(string text)
        {
            bool followsSingleYears = !hasOpen && taken.Contains(oldest - 1);
            bool isOpen = followsSingleYears && Vocabulary.Mentions(text, Meaning.OpenAge);
            return isOpen ? new AgeLabel(oldest + 1, double.PositiveInfinity) : null;
        }

        return [.. written.Select((label, i) => label is { } age ? Settled(age) : Unnumbered(Text(i)))];
    }
}
