namespace LifeGrpc.Formats;

/// <summary>What words say of a panel's series: the user's first, then the headers', then the titles'.</summary>
internal sealed class Said
{
    // A few counts may equal their ages by chance; a column of ages does so in nearly every row.
    private const int LeastRowsLikeAge = 5;
    private const double LeastShareLikeAge = 0.9;

    private readonly Dictionary<Candidate, Sense> _senses = [];
    private readonly HashSet<Measure?> _reserved = [];

    /// <param name="candidates">The series.</param>
    /// <param name="titles">The texts above and around them, from the nearest to the file's name.</param>
    /// <param name="mapping">The user's own word.</param>
    /// <param name="wantsCounts">Whether counts are to be paired or summed.</param>
    /// <param name="isOfHumans">Whether the ages are those of people.</param>
    public Said(
        Candidate[] candidates,
        IReadOnlyList<string> titles,
        ColumnMapping mapping,
        bool wantsCounts,
        bool isOfHumans
    )
    {
        Candidates = candidates;
        Measure? titled = HeaderWords.InTitles(titles);
        double? titledScale = titled is null ? null : HeaderWords.ScaleIn(titles);
        AddNamed(mapping.Where(entry => !IsForOtherFile(entry, titled, candidates)), titledScale);
        Select = SelectTable.In(candidates);
        AddHeaders(wantsCounts, isOfHumans);
        if (_senses.Count == 0 && titled is { } measure and not Measure.Other)
        {
            AddTitle(RoleOfTitle(measure, isOfHumans), titledScale, wantsCounts, titles);
        }
    }

    public Candidate[] Candidates { get; }
    public SelectTable? Select { get; }
    public IEnumerable<Sense> Senses => _senses.Values.OrderBy(sense => sense.Position);

    /// <summary>The series that are known to be of no use, each with the reason.</summary>
    public Dictionary<Candidate, string> Idle { get; } = [];

    public Sense? this[Candidate candidate] => _senses.GetValueOrDefault(candidate);

    /// <summary>A reading with what the words say for it; null if the user has ruled it out.</summary>
    public Sense? Weigh(Sense sense)
    {
        Sense? said = this[sense.Candidate];
        if (said?.Role == sense.Role)
        {
            Sense rescaled = said with { Scale = sense.Scale, Wording = Wording.OtherScale };
            return said.Scale == sense.Scale ? said
                : said.Named?.Scale is null ? rescaled
                : null;
        }

        if (said is { IsNamed: true } || _reserved.Contains(sense.Role))
        {
            return null;
        }

        bool isLoose = said is not null && HeaderRoles.Loosely(said) == sense.Role;
        return isLoose ? sense with { Wording = Wording.Loose } : sense;
    }

    private static Sense SenseOf(Candidate candidate, Measure role, Grounds grounds, double? scale = null) =>
        new(candidate, role, role.HasScale() ? candidate.Words.Scale ?? scale ?? 1 : 1, grounds)
        {
            Wording = Wording.Plain,
            IsInThousands = candidate.Words.IsInThousands,
        };

    /// <summary>A star for the deaths is not meant for the file of people beside them, nor the reverse.</summary>
    private static bool IsForOtherFile(ColumnMapping.Entry entry, Measure? titled, Candidate[] candidates)
    {
        bool AreCalled(params Measure?[] words) => candidates.All(one => words.Contains(one.Words.Names ?? titled));
        return entry switch
        {
            { IsAll: true, Measure: Measure.Deaths } => AreCalled(Measure.People, Measure.Exposure),
            { IsAll: true, Measure: Measure.Exposure } => AreCalled(Measure.Deaths),
            _ => false,
        };
    }

    /// <summary>"Age at death" names deaths, but counts up with the ages.</summary>
    private static bool RepeatsAges(Candidate candidate)
    {
        int near = candidate.Ages.Zip(candidate.Values).Count(row => Math.Abs(row.Second - row.First) <= 1);
        bool followsAges = near >= LeastRowsLikeAge && near >= LeastShareLikeAge * candidate.Present.Length;
        return followsAges && Vocabulary.Mentions(candidate.Series.Column.Joined, Meaning.Age);
    }

    /// <summary>A title speaks of the grid as a whole, so the numbers must not gainsay it.</summary>
    private static bool Allows(Candidate candidate, Measure role, Candidate[] unnamed)
    {
        static bool Rises(Candidate other) => HumanPattern.RisesLikeMortality(other.Ages, other.Values);

        bool isShapeless =
            !Shapes.LookLikeSurvivors(candidate.Present) && !Shapes.LookLikeSurvival(candidate) && !Rises(candidate);
        bool isPlain = isShapeless && (candidate.Words.Stem.Length == 0 || unnamed.Length == 1);
        return role switch
        {
            Measure.Survivors => Shapes.Falls(candidate.Values) || (isPlain && !unnamed.Any(Rises)),
            Measure.DeathProbability or Measure.DeathRate => Rises(candidate) || isPlain,
            Measure.SurvivalProbability => Shapes.LookLikeSurvival(candidate),
            _ => isShapeless || (Rises(candidate) && candidate.Present.Any(value => value > 1)),
        };
    }

    private Candidate[] Open() => Array.FindAll(Candidates, one => !_senses.ContainsKey(one) && !Idle.ContainsKey(one));

    private void AddNamed(ColumnMapping mapping, double? titledScale)
    {
        foreach (ColumnMapping.Entry entry in mapping.Entries.Where(entry => entry.Measure is not null))
        {
            Candidate[] meant = entry.IsNone ? [] : MeantBy(entry);
            foreach (Candidate candidate in meant)
            {
                Sense sense = SenseOf(candidate, entry.Measure!.Value, Grounds.User, titledScale);
                _senses[candidate] = sense with { Scale = entry.Scale ?? sense.Scale, Named = entry };
                entry.MarkFound();
            }

            // Whoever names the whole grid means every column that turns out to be of that measure.
            if (entry.IsNone || (meant.Length > 0 && !entry.IsAll))
            {
                _reserved.Add(entry.Measure);
            }
        }
    }

    private Candidate[] MeantBy(ColumnMapping.Entry entry)
    {
        Candidate[] Those(Predicate<Candidate> match) => Array.FindAll(Candidates, match);
        Candidate[] Headed(StringComparer comparer) =>
            Those(one => one.Series.Column.Labels.Concat(one.Series.RowLabels).Contains(entry.Header, comparer));
        bool FillsGrid(Candidate one) => (one.Words.Names ?? entry.Measure) == entry.Measure;

        return entry switch
        {
            { IsAll: true } => Those(FillsGrid) is [_, ..] grid ? grid : Those(one => one.IsOneOfGrid),
            { Column: { } column } => Those(one => one.Series.Column.Index == column),
            _ => Headed(StringComparer.Ordinal) is [_, ..] exact ? exact : Headed(StringComparer.OrdinalIgnoreCase),
        };
    }

    private void AddHeaders(bool wantsCounts, bool isOfHumans)
    {
        SetAside(WhyIdle);
        var headers = new HeaderRoles(Open(), [.. _senses.Values.Select(sense => sense.Role)], wantsCounts, isOfHumans);
        SetAside(headers.WhyIdle);
        foreach (Candidate candidate in Open())
        {
            Measure? role =
                candidate == Select?.Ultimate ? Select.RoleOfUltimate(headers.Of(candidate)) : headers.Of(candidate);
            if (_reserved.Contains(role))
            {
                Idle[candidate] = $"you named another column, or none, as {role!.Value.Symbol()}";
            }
            else if (role is { } said)
            {
                _senses[candidate] = SenseOf(candidate, said, Grounds.Header);
            }
        }
    }

    private void SetAside(Func<Candidate, string?> why)
    {
        foreach (Candidate candidate in Open())
        {
            if (why(candidate) is { } reason)
            {
                Idle[candidate] = reason;
            }
        }
    }

    private string? WhyIdle(Candidate candidate) =>
        candidate switch
        {
            _ when RepeatsAges(candidate) => "it is another form of the age",
            _ when NamesRows(candidate) => "it names the rows",
            _ when Select?.Columns.Contains(candidate) == true => "it holds select rates",
            { Words.Names: Measure.Other } => "its header names something else",
            { Series.RowLabels: [_, ..] }
                when ValueColumn(candidate) is { } values && values != candidate.Series.Column =>
                $"the values are in {FileFault.Quote(values.Name)}",
            _ => null,
        };

    /// <summary>Where each row names its measure, a column called the value leaves the others to its limits and roundings.</summary>
    private static Column? ValueColumn(Candidate candidate) =>
        candidate
            .Series.Strip.Frame.Values.Where(column => Headers.KindOf(column.Name) == ColumnKind.Value)
            .MaxBy(column => Vocabulary.Mentions(column.Name, Meaning.Numeric));

    /// <summary>R and pandas write the rows' numbers first, which beside a lone count could pass for its partner.</summary>
    private bool NamesRows(Candidate first)
    {
        static bool IsCount(Candidate other) =>
            other.Words.Names is Measure.Deaths or Measure.Exposure or Measure.People;

        bool isFirst = first is { Position: 0, Words.Names: null, Series.Column.Index: 0 } && Candidates.Length > 1;
        bool countsRows = first.Values.Zip(first.Values.Skip(1)).All(step => step.Second - step.First == 1);
        bool isUnheaded = first.Series.Name.Length == 0;
        bool standsOut = isUnheaded && countsRows && Candidates.Skip(1).All(other => other.Series.Name.Length > 0);
        return isFirst && (standsOut || ((countsRows || isUnheaded) && Candidates.Skip(1).All(IsCount)));
    }

    /// <summary>One word serves for a period's deaths and a life table's, but only a table's sum to a radix.</summary>
    private Measure RoleOfTitle(Measure titled, bool isOfHumans) =>
        titled switch
        {
            Measure.People => Measure.Exposure,
            Measure.TableDeaths when isOfHumans && !Open().Any(one => Humans.SumToRadix(one.Values, one.Rounding)) =>
                Measure.Deaths,
            _ => titled,
        };

    private void AddTitle(Measure role, double? scale, bool wantsCounts, IReadOnlyList<string> titles)
    {
        Candidate[] unnamed = Array.FindAll(Open(), one => one.Words.Names is null);

        // Beside a column that is called the value, the others only describe it.
        Candidate[] values = Array.FindAll(unnamed, one => Headers.KindOf(one.Series.Name) == ColumnKind.Value);
        unnamed = values.Length > 0 ? [.. unnamed.Where(one => values.Contains(one) || one.HasSexOrYears)] : unnamed;
        Candidate[] meant = Array.FindAll(unnamed, one => Allows(one.Fullest, role, unnamed));
        if (wantsCounts && role == Measure.Exposure)
        {
            // A header that names the people outranks a title that does, and a population may fall as survivors do.
            Candidate[] people = Array.FindAll(Open(), one => one.Words.Names == Measure.People);
            meant = people.Length > 0 ? people : Array.FindAll(unnamed, one => one.Present.Any(value => value > 1));
        }

        string title = titles.First(text => HeaderWords.InTitles([text]) is not null);
        bool isInThousands = Headers.CountsInThousands(title);
        foreach (Candidate candidate in meant.Where(_ => !_reserved.Contains(role)))
        {
            Grounds grounds = candidate.Words.Names is null ? Grounds.Title : Grounds.Header;
            Sense sense = SenseOf(candidate, role, grounds, scale);
            _senses[candidate] = sense with { IsInThousands = sense.IsInThousands || isInThousands };
        }
    }
}
