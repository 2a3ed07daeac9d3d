namespace LifeGrpc.Formats;

/// <summary>
/// Gives each series the role that its words suggest, and settles the symbols whose meaning depends on their neighbours.
/// The identities may overrule it.
/// </summary>
internal sealed class WordRoles(Candidate[] candidates, bool wantsCounts)
{
    // A judgement: the first year's person-years fall short of the radix only by what infant deaths take.
    private const double LeastShareLivedInFirstYear = 0.8;

    private bool HasTable => Has(Measure.Survivors) || Has(Measure.DeathProbability) || Has(Measure.PersonYears);

    private bool HasObservedDeaths => Has(Measure.Deaths) || HasSymbol('D') || (!HasTable && Has(Measure.TableDeaths));

    public void Apply()
    {
        Array.ForEach(candidates, HeaderRoles.Read);
        SetAsideRowNames();
        SetAsideCommutation();
        NameTheDead();
        TellSurvivorsFromPersonYears();
        SettleSurvivalSymbols();
        TellExposureFromExpectancy();
        TellPersonYearsFromPeople();
        SettlePeople();
        SettleDeaths();

        // With no observed deaths to divide, person-years beside survivors are the table's own.
        if (Has(Measure.Survivors) && !HasObservedDeaths)
        {
            NameAll(Measure.PersonYears, candidate => candidate.Role == Measure.Exposure);
        }
    }

    private bool Has(Measure role) => candidates.Any(candidate => candidate.Role == role);

    private bool HasSymbol(char symbol) => candidates.Any(candidate => candidate.Symbol == symbol);

    private void NameAll(Measure role, Func<Candidate, bool> fits)
    {
        foreach (Candidate candidate in candidates.Where(fits))
        {
            HeaderRoles.Name(candidate, role);
        }
    }

    /// <summary>R and pandas write the rows' numbers first, which beside a lone count could pass for its partner.</summary>
    private void SetAsideRowNames()
    {
        static bool IsCount(Candidate other) => other.Hint is Measure.Deaths or Measure.Exposure or Measure.People;
        if (candidates is not [{ Hint: null, Series.Column.Index: 0 } first, _, ..] || !candidates.Skip(1).All(IsCount))
        {
            return;
        }

        bool countsRows = first.Values.Zip(first.Values.Skip(1)).All(step => step.Second - step.First == 1);
        if (first.Series.Name.Length == 0 || countsRows)
        {
            first.SetAside("it names the rows");
        }
    }

    /// <summary>Actuaries print commutation functions and annuities beside the life table.</summary>
    private void SetAsideCommutation()
    {
        bool hasCommutation = HasSymbol('D') && HasSymbol('N') && !HasSymbol('P');
        if (!hasCommutation || !HasTable)
        {
            return;
        }

        static bool IsCommutation(Candidate candidate) => candidate.Symbol is 'D' or 'M' or 'N' or 'A' or 'a' or 'S';
        foreach (Candidate candidate in candidates.Where(IsCommutation))
        {
            candidate.SetAside("it is a commutation function, or counts beside a whole table");
        }
    }

    /// <summary>Elsewhere "dead" marks single lives, but beside the withdrawals it counts them.</summary>
    private void NameTheDead()
    {
        if (Has(Measure.Withdrawals))
        {
            NameAll(Measure.Deaths, candidate =>
                candidate.IsOpen && Vocabulary.Is(candidate.Series.Name, Meaning.Dead)
            );
        }
    }

    /// <summary>Where every L has the same case, survivors start at a round number and person-years do not.</summary>
    private void TellSurvivorsFromPersonYears()
    {
        Candidate[] ls = Array.FindAll(candidates, candidate => candidate is { Symbol: 'l' or 'L', Role: not null });
        if (ls.DistinctBy(candidate => candidate.Symbol).Count() != 1)
        {
            return;
        }

        bool capitalIsMeant = ls[0].Symbol == 'L' && candidates.Any(other => other.Symbol is 'q' or 'm' or 'e' or 'd');
        foreach ((int i, Candidate candidate) in ls.Index())
        {
            Measure? said = Headers.PhraseOf($"{candidate.Series.Name} {candidate.Series.Column.Joined}");
            if (said is Measure.Survivors or Measure.PersonYears)
            {
                HeaderRoles.Name(candidate, said.Value);
                continue;
            }

            double first = candidate.Present.DefaultIfEmpty().Max();
            bool followsSurvivors = i > 0 && RepeatsHeaderOfSurvivors(candidate, ls[i - 1]);
            bool spansHumanLife = candidate.Ages is [0, .., >= Humans.LeastLastAge];
            double radix = Math.Pow(10, Math.Ceiling(Math.Log10(first)));
            bool justShort = candidate.Symbol == 'L' && spansHumanLife && first / radix > LeastShareLivedInFirstYear;
            bool isPersonYears = !Shapes.IsRadix(first) && (capitalIsMeant || followsSurvivors || justShort);
            HeaderRoles.Name(candidate, isPersonYears ? Measure.PersonYears : Measure.Survivors);
        }
    }

    private static bool RepeatsHeaderOfSurvivors(Candidate candidate, Candidate previous) =>
        previous.Role == Measure.Survivors
        && previous.Series.Column.Name == candidate.Series.Column.Name
        && candidate.Series.Column.Labels.Length == 1
        && previous.CouldGoWith(candidate);

    /// <summary>S, n and p may be survivors, counts, or survival over one step; ecologists often give l(x) as well.</summary>
    private void SettleSurvivalSymbols()
    {
        bool hasDeaths = Has(Measure.Deaths) || HasSymbol('D') || (Has(Measure.TableDeaths) && !Has(Measure.Survivors));
        foreach (Candidate candidate in candidates.Where(candidate => !candidate.IsSetAside))
        {
            bool isCount = candidate.Symbol is 'S' or 's' or 'n' or 'N' || candidate.Series.Name is "n" or "N" or "S";
            bool mayRepeatLx = isCount && candidate is { Role: null or Measure.Survivors, Symbol: not 'N' };
            bool saysSurvival = candidate.Role is Measure.Survivors or Measure.SurvivalProbability;
            bool suggestsSurvival = candidate.Role is null && (candidate.Symbol == 'p' || (isCount && !hasDeaths));
            if (mayRepeatLx && HasSymbol('l'))
            {
                candidate.SetAside("lx is given too");
            }
            else if (suggestsSurvival || (saysSurvival && candidate.Symbol is not ('l' or 'L')))
            {
                NameSurvival(candidate);
            }
        }
    }

    /// <summary>Survivors start at their greatest and keep falling; survival over a step need not.</summary>
    private static void NameSurvival(Candidate candidate)
    {
        double[] values = [.. candidate.Present];
        if (values.Length < 2)
        {
            return;
        }

        bool falls = Shapes.Falls(values);
        bool saysStep = candidate.Role == Measure.SurvivalProbability;
        bool fallsFromWhole = values[0] >= 1 && (falls || !saysStep);
        bool fallsAtOnce = falls && values[1] < values[0] && !saysStep;
        if (candidate.Symbol != 'p' && values[0] == values.Max() && (fallsFromWhole || fallsAtOnce))
        {
            HeaderRoles.Name(candidate, Measure.Survivors);
            WarnIfNotAllAreBorn(candidate);
        }
        else if (values.Max() <= 1)
        {
            HeaderRoles.Name(candidate, Measure.SurvivalProbability);
        }
    }

    private static void WarnIfNotAllAreBorn(Candidate candidate)
    {
        if (candidate is { Ages: [0, ..], Values: [< 1, ..] })
        {
            string name = FileFault.Quote(candidate.Series.Name);
            FormattableString message = $"{name} starts below 1, so it may be survivors, or survival over each step.";
            Remedy remedy = candidate.RemedyFor(new(Measure.SurvivalProbability, 1, null, null));
            candidate.DoubtRole(message, remedy);
        }
    }

    /// <summary>Away from a table, an E that is longer than any life is an exposure.</summary>
    private void TellExposureFromExpectancy()
    {
        static bool ExceedsLife(Candidate candidate) => candidate.Present.Any(value => value > Humans.MostLastAge);
        if (!HasTable)
        {
            NameAll(Measure.Exposure, candidate => candidate.Symbol == 'E' && ExceedsLife(candidate));
        }
    }

    /// <summary>Beside a table's survivors, the person-years are its own and the people are those observed.</summary>
    private void TellPersonYearsFromPeople()
    {
        static bool IsLCalledExposure(Candidate candidate) =>
            candidate is { Role: Measure.Exposure, Symbol: 'L' }
            && Headers.PhraseOf(candidate.Series.Column.Joined) == Measure.Exposure;
        if (Has(Measure.Survivors) && candidates.Any(candidate => candidate.Hint == Measure.People))
        {
            NameAll(Measure.PersonYears, IsLCalledExposure);
        }
    }

    /// <summary>People are an exposure only beside deaths, beside rates that are to be summed, or alone.</summary>
    private void SettlePeople()
    {
        static bool CountsPeople(Candidate candidate) =>
            candidate.Hint == Measure.People || candidate.Symbol is 'N' or 'P' || candidate.Series.Name is "N";
        Candidate[] people = Array.FindAll(candidates, candidate => candidate.IsOpen && CountsPeople(candidate));
        bool weighRates = wantsCounts && Has(Measure.DeathRate) && !HasTable;
        bool standAlone = candidates.All(candidate =>
            candidate.Hint == Measure.People || candidate.IsSetAside || (wantsCounts && people.Contains(candidate))
        );
        if (Has(Measure.Exposure))
        {
            Array.ForEach(people, candidate => candidate.SetAside("person-years are given too"));
        }
        else if (HasObservedDeaths || weighRates || standAlone)
        {
            Array.ForEach(people, candidate => HeaderRoles.Name(candidate, Measure.Exposure));
        }
    }

    /// <summary>Beside an exposure, d counts observed deaths unless a table claims it or another column counts them.</summary>
    private void SettleDeaths()
    {
        if (!Has(Measure.Exposure))
        {
            return;
        }

        bool hasDeathsInWords = candidates.Any(candidate =>
            candidate is { Role: Measure.Deaths, Symbol: null } && CountColumns.IsUnqualified(candidate)
        );
        bool allAreObserved = !HasTable && !hasDeathsInWords;
        bool IsCapitalBesideSmall(Candidate candidate) =>
            candidate.Symbol == 'D' && HasSymbol('d') && Headers.PhraseOf(candidate.Series.Name) != Measure.TableDeaths;
        bool IsObserved(Candidate candidate) => allAreObserved || IsCapitalBesideSmall(candidate);
        NameAll(Measure.Deaths, candidate => candidate.Role == Measure.TableDeaths && IsObserved(candidate));
    }
}
