namespace LifeGrpc.Formats;

/// <summary>What the headers of one panel mean. Symbols such as L, D, N and S depend on their neighbours.</summary>
internal sealed class HeaderRoles
{
    // A judgement: the first year's person-years fall short of the radix only by what infant deaths take.
    private const double LeastShareLivedInFirstYear = 0.8;

    private readonly Candidate[] _candidates;
    private readonly bool _wantsCounts;
    private readonly bool _isOfHumans;
    private readonly HashSet<char?> _symbols;
    private readonly HashSet<Measure?> _roles;

    /// <param name="candidates">The series that may be read.</param>
    /// <param name="named">The roles that the user gave to others.</param>
    /// <param name="wantsCounts">Whether counts are to be paired or summed.</param>
    /// <param name="isOfHumans">Whether the ages are those of people.</param>
    public HeaderRoles(Candidate[] candidates, IEnumerable<Measure?> named, bool wantsCounts, bool isOfHumans)
    {
        _candidates = candidates;
        _wantsCounts = wantsCounts;
        _isOfHumans = isOfHumans;
        _symbols = [.. candidates.Select(candidate => candidate.Words.Symbol)];
        _roles = [.. named, .. candidates.Select(candidate => candidate.Words.Names)];
        _roles = [.. named, .. candidates.Select(OfLifeTable)];
    }

    private bool HasTable => Has(Measure.Survivors) || Has(Measure.DeathProbability) || Has(Measure.PersonYears);
    private bool HasObservedDeaths =>
        Has(Measure.Deaths) || _symbols.Contains('D') || (!HasTable && Has(Measure.TableDeaths));
    private bool HasPeople => Has(Measure.Exposure) || _candidates.Any(CountsPeople);

    /// <summary>Another role that a header's words are often used for, which an identity may show.</summary>
    public static Measure? Loosely(Sense said) =>
        (said.Role, said.Candidate.Words.Symbol) switch
        {
            (Measure.DeathRate, null) => Measure.DeathProbability,
            (Measure.Deaths, _) => Measure.TableDeaths,
            (Measure.Exposure or Measure.PersonYears, _) => Measure.Survivors,
            (Measure.Survivors, _) => Measure.PersonYears,
            _ => null,
        };

    /// <summary>Null if its header gives it no role here.</summary>
    public Measure? Of(Candidate candidate) =>
        OfLifeTable(candidate) switch
        {
            // With no observed deaths to divide, person-years beside survivors are the table's own.
            Measure.Exposure when Has(Measure.Survivors) && !HasObservedDeaths => Measure.PersonYears,
            Measure.TableDeaths when IsObserved(candidate) => Measure.Deaths,
            Measure.Deaths when Has(Measure.Survivors) && !HasPeople => Measure.TableDeaths,
            null or Measure.People => CountsPeople(candidate) && NeedsPeople() ? Measure.Exposure : null,
            var role => role,
        };

    /// <summary>Why its neighbours leave a series without a use; null if they do not.</summary>
    public string? WhyIdle(Candidate candidate)
    {
        char? symbol = candidate.Words.Symbol;
        bool hasCommutation = _symbols.IsSupersetOf(['D', 'N']) && !_symbols.Contains('P') && HasTable;
        bool mayRepeatLx =
            IsCountSymbol(candidate) && symbol != 'N' && candidate.Words.Names is null or Measure.Survivors;
        return candidate switch
        {
            _ when hasCommutation && symbol is 'D' or 'M' or 'N' or 'A' or 'a' or 'S' =>
                "it is a commutation function, or counts beside a whole table",
            _ when mayRepeatLx && _symbols.Contains('l') => "lx is given too",
            _ when Has(Measure.Exposure) && CountsPeople(candidate) => "person-years are given too",
            _ => null,
        };
    }

    private static bool IsCountSymbol(Candidate candidate) =>
        candidate.Words.Symbol is 'S' or 's' or 'n' or 'N' || candidate.Series.Name is "n" or "N" or "S";

    /// <summary>Survivors start at their greatest and keep falling; survival over a step need not.</summary>
    private static Measure? OfSurvival(Candidate candidate)
    {
        Measure? named = candidate.Words.Names;
        if (candidate.Fullest.Present is not [var first, var second, ..] values)
        {
            return named;
        }

        bool falls = Shapes.Falls(values);
        bool saysStep = named == Measure.SurvivalProbability;
        bool fallsFromWhole = first >= 1 && (falls || !saysStep);
        bool fallsAtOnce = falls && second < first && !saysStep;
        if (candidate.Words.Symbol != 'p' && first == values.Max() && (fallsFromWhole || fallsAtOnce))
        {
            return Measure.Survivors;
        }

        return values.Max() <= 1 ? Measure.SurvivalProbability : named;
    }

    private bool Has(Measure role) => _roles.Contains(role);

    private bool CountsPeople(Candidate candidate)
    {
        bool hasSymbol = candidate.Words.Symbol is 'N' or 'P' || candidate.Series.Name is "N";
        return (OfLifeTable(candidate) ?? (hasSymbol ? Measure.People : null)) == Measure.People;
    }

    /// <summary>Its role before the counts are settled.</summary>
    private Measure? OfLifeTable(Candidate candidate)
    {
        bool hasDeaths =
            Has(Measure.Deaths) || _symbols.Contains('D') || (Has(Measure.TableDeaths) && !Has(Measure.Survivors));
        return candidate.Words switch
        {
            { Symbol: 'l' or 'L', Names: not null } => OfL(candidate),
            { Symbol: 'E' } when !HasTable && candidate.Present.Any(value => value > Humans.MostLastAge) =>
                Measure.Exposure,
            { Names: Measure.Survivors or Measure.SurvivalProbability } or { Names: null, Symbol: 'p' } => OfSurvival(
                candidate
            ),
            { Names: null } when IsCountSymbol(candidate) && !hasDeaths => OfSurvival(candidate),

            // Elsewhere "dead" marks single lives, but beside the withdrawals it counts them.
            { Names: null } when Has(Measure.Withdrawals) && Vocabulary.Is(candidate.Series.Name, Meaning.Dead) =>
                Measure.Deaths,
            var words => words.Names,
        };
    }

    /// <summary>Where every L has the same case, survivors start at a round number and person-years do not.</summary>
    private Measure? OfL(Candidate candidate)
    {
        Measure? said = Headers.PhraseOf($"{candidate.Series.Name} {candidate.Series.Column.Joined}");
        if (_symbols.IsSupersetOf(['l', 'L']))
        {
            return candidate.Words.Names;
        }

        if (said is Measure.Survivors or Measure.PersonYears)
        {
            return said;
        }

        double first = candidate.Present.DefaultIfEmpty().Max();
        double radix = Math.Pow(10, Math.Ceiling(Math.Log10(first)));
        bool isJustShort =
            candidate.Ages is [0, .., >= Humans.LeastLastAge] && first / radix > LeastShareLivedInFirstYear;
        bool isCapitalMeant = candidate.Words.Symbol == 'L' && (isJustShort || _symbols.Overlaps(['q', 'm', 'e', 'd']));
        bool repeatsHeader = _candidates.Any(other =>
            other.Position == candidate.Position - 1
            && other.Series.Column.Labels.SequenceEqual(candidate.Series.Column.Labels)
            && other.Series.Name == candidate.Series.Name
        );
        return (isCapitalMeant || repeatsHeader) && first != radix ? Measure.PersonYears : Measure.Survivors;
    }

    /// <summary>Beside people, d counts observed deaths unless a table claims it or another column counts them.</summary>
    private bool IsObserved(Candidate deaths)
    {
        static bool SaysDeaths(Candidate other) =>
            other.Words is { Names: Measure.Deaths, Symbol: null } && HeaderWords.IsPlain(other.Series.Name);

        if (!HasPeople)
        {
            // A human table's own deaths sum to its radix. Others may have their people in another file.
            bool isAlone = _roles.IsSubsetOf([null, Measure.TableDeaths, Measure.YearsLivedByDying]);
            return _wantsCounts && _isOfHumans && isAlone && !Humans.SumToRadix(deaths.Values, deaths.Rounding);
        }

        bool isCapitalBesideSmall =
            deaths.Words.Symbol == 'D'
            && _symbols.Contains('d')
            && Headers.PhraseOf(deaths.Series.Name) != Measure.TableDeaths;
        return isCapitalBesideSmall || (!HasTable && !_candidates.Any(SaysDeaths));
    }

    /// <summary>People are an exposure only beside deaths, beside rates that are to be summed, or alone.</summary>
    private bool NeedsPeople()
    {
        bool weighRates = _wantsCounts && Has(Measure.DeathRate) && !HasTable;
        bool standAlone = _candidates.All(one =>
            one.Words.Names == Measure.People || (_wantsCounts && CountsPeople(one))
        );
        return HasObservedDeaths || weighRates || standAlone;
    }
}
