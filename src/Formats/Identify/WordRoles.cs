namespace LifeGrpc.Formats;

/// <summary>Gives each series the role that its words suggest. The identities may overrule it.</summary>
internal sealed class WordRoles(Candidate[] candidates)
{
    public static Measure? HintOf(Series series)
    {
        Column column = series.Column;
        IEnumerable<string> texts = [.. series.RowLabels, .. column.Labels];
        Measure? hint = texts
            .Select(Headers.MeasureOf)
            .FirstOrDefault(measure => measure is not (null or Measure.People));

        // A name broken over rows says more whole: "Number" over "surviving", or "Death" over "rate".
        if (
            series.RowLabels.Length == 0
            && column.Labels.Length > 1
            && !column.Labels.Any(text => Headers.SymbolOf(text) is not null)
            && hint != Measure.Other
        )
        {
            hint = Headers.PhraseOf(column.Joined) ?? hint;
        }

        // A measure named once above a column for each sex or year holds for them all.
        if (hint is null && column.Labels.All(text => !Labels.SaysMore(text)))
        {
            hint = column
                .Headings.Where(Labels.SaysMore)
                .Select(Headers.MeasureOf)
                .FirstOrDefault(measure => measure is not null);
        }

        return hint
            ?? texts.Where(Labels.SaysMore).Select(Headers.PhraseOf).FirstOrDefault(measure => measure is not null);
    }

    public void Apply()
    {
        foreach (Candidate candidate in candidates)
        {
            Read(candidate);
        }

        SetAsideCommutation();
        TellSurvivorsFromPersonYears();
        SettleSurvivalSymbols();
        SettleCounts();
    }

    private static void Read(Candidate candidate)
    {
        Series series = candidate.Series;
        string[] texts = [.. series.RowLabels, .. series.Column.Labels];
        string all = string.Join(' ', [.. series.RowLabels, series.Column.Joined]);
        candidate.Hint = HintOf(series);
        candidate.Symbol = texts.Select(Headers.SymbolOf).FirstOrDefault(symbol => symbol is not null);
        candidate.Stem = string.Concat(
            texts.Where(Labels.SaysMore).Select(text => Labels.Rest(text) + Headers.SymbolOf(text))
        );
        candidate.Scale = series.Column.Style.IsPercent
            ? 1
            : Headers.ScaleOf(all)
                ?? series.Column.Headings.Select(Headers.ScaleInTitle).FirstOrDefault(scale => scale is not null);
        candidate.IsInThousands = Headers.IsInThousands(all) && Headers.ScaleInTitle(all) is null;
        if (candidate.Hint == Measure.Deaths && candidate.Scale is not null && !candidate.IsInThousands)
        {
            candidate.Hint = Measure.DeathRate;
        }

        if (RepeatsAges(candidate))
        {
            candidate.SetAside("it is another form of the age");
        }
        else if (candidate.Hint == Measure.Other)
        {
            candidate.SetAside("its header names something else");
        }
        else if (candidate.Hint is { } hint && hint.IsColumn())
        {
            Name(candidate, hint);
        }
    }

    /// <summary>"Age at death" names deaths, but counts up with the ages.</summary>
    private static bool RepeatsAges(Candidate candidate)
    {
        int near = candidate.Ages.Zip(candidate.Values).Count(row => Math.Abs(row.Second - row.First) <= 1);
        return near >= 5
            && near >= 0.9 * candidate.Present.Count()
            && Vocabulary.Mentions(candidate.Series.Column.Joined, Meaning.Age);
    }

    private static void Name(Candidate candidate, Measure role) =>
        candidate.Take(role, Grounds.Words, "its header says so");

    private bool Has(params Measure[] roles) =>
        candidates.Any(candidate => candidate.Role is { } role && roles.Contains(role));

    private bool HasSymbol(char symbol) => candidates.Any(candidate => candidate.Symbol == symbol);

    /// <summary>Actuaries print commutation functions and annuities beside the life table.</summary>
    private void SetAsideCommutation()
    {
        if (
            !HasSymbol('D')
            || !HasSymbol('N')
            || HasSymbol('P')
            || !Has(Measure.Survivors, Measure.PersonYears, Measure.DeathProbability)
        )
        {
            return;
        }

        foreach (
            Candidate candidate in candidates.Where(candidate =>
                candidate.Symbol is 'D' or 'M' or 'N' or 'A' or 'a' or 'S'
            )
        )
        {
            candidate.SetAside("it is a commutation function, or counts beside a whole table");
        }
    }

    /// <summary>Where every L has the same case, survivors start at a round number and person-years do not.</summary>
    private void TellSurvivorsFromPersonYears()
    {
        Candidate[] ls =
        [
            .. candidates.Where(candidate => candidate.Symbol is 'l' or 'L' && candidate.Role is not null),
        ];
        if (ls.DistinctBy(candidate => candidate.Symbol).Count() != 1)
        {
            return;
        }

        bool capitalIsMeant =
            ls[0].Symbol == 'L' && candidates.Any(candidate => candidate.Symbol is 'q' or 'm' or 'e' or 'd');
        foreach ((int i, Candidate candidate) in ls.Index())
        {
            Column column = candidate.Series.Column;
            double first = candidate.Present.DefaultIfEmpty().Max();
            bool followsSurvivors =
                i > 0
                && ls[i - 1].Role == Measure.Survivors
                && ls[i - 1].Series.Column.Name == column.Name
                && column.Labels.Length == 1
                && ls[i - 1].CouldGoWith(candidate);

            // The first year's person-years fall just short of the radix.
            bool justShort =
                candidate.Symbol == 'L'
                && candidate.Ages is [0, .., >= 60]
                && first / Math.Pow(10, Math.Ceiling(Math.Log10(first))) > 0.8;
            bool personYears = !Shapes.IsRadix(first) && (capitalIsMeant || followsSurvivors || justShort);
            Measure? said = Headers.PhraseOf($"{candidate.Series.Name} {column.Joined}");
            bool isPersonYears = said is Measure.Survivors or Measure.PersonYears
                ? said == Measure.PersonYears
                : personYears;
            Name(candidate, isPersonYears ? Measure.PersonYears : Measure.Survivors);
        }
    }

    /// <summary>S, n and p may be survivors, counts, or survival over one step; ecologists often give l(x) as well.</summary>
    private void SettleSurvivalSymbols()
    {
        bool hasDeaths =
            Has(Measure.Deaths)
            || HasSymbol('D')
            || candidates.Any(candidate => candidate.Role == Measure.TableDeaths && !Has(Measure.Survivors));
        foreach (Candidate candidate in candidates.Where(candidate => !candidate.IsSetAside))
        {
            double[] values = [.. candidate.Present];
            bool counted = candidate.Symbol is 'S' or 's' or 'n' or 'N' || candidate.Series.Name is "n" or "N" or "S";
            bool said =
                candidate.Role is Measure.Survivors or Measure.SurvivalProbability
                && candidate.Symbol is not ('l' or 'L');
            if (counted && HasSymbol('l') && candidate.Role is null or Measure.Survivors && candidate.Symbol != 'N')
            {
                candidate.SetAside("lx is given too");
            }
            else if (
                values.Length > 1
                && (said || (candidate.Role is null && (candidate.Symbol == 'p' || (counted && !hasDeaths))))
            )
            {
                // Survivors start at their greatest and keep falling; survival over a step need not.
                bool shares = values.Max() <= 1;
                bool cumulative =
                    values[0] == values.Max()
                    && (
                        !shares
                        || values[0] == 1
                        || (
                            Shapes.Falls(values)
                            && values[1] < values[0]
                            && candidate.Symbol != 'p'
                            && candidate.Role != Measure.SurvivalProbability
                        )
                    );
                if (
                    cumulative
                    && candidate.Symbol != 'p'
                    && (candidate.Role != Measure.SurvivalProbability || Shapes.Falls(values))
                )
                {
                    Name(candidate, Measure.Survivors);
                }
                else if (shares)
                {
                    Name(candidate, Measure.SurvivalProbability);
                }
            }
        }
    }

    /// <summary>Deaths are observed counts only beside an exposure or a rate, and people are an exposure only beside deaths.</summary>
    private void SettleCounts()
    {
        bool table = Has(Measure.Survivors, Measure.DeathProbability, Measure.PersonYears);
        foreach (
            Candidate candidate in candidates.Where(candidate =>
                candidate.Symbol == 'E' && !table && candidate.Present.Any(value => value > 150)
            )
        )
        {
            Name(candidate, Measure.Exposure);
        }

        // Beside a table's survivors, the person-years are its own and the people are those observed.
        foreach (
            Candidate candidate in candidates.Where(candidate =>
                candidate.Role == Measure.Exposure
                && Has(Measure.Survivors)
                && candidates.Any(other => other.Hint == Measure.People)
                && Headers.PhraseOf(candidate.Series.Column.Joined) == Measure.Exposure
                && candidate.Symbol == 'L'
            )
        )
        {
            Name(candidate, Measure.PersonYears);
        }

        bool deaths = Has(Measure.Deaths) || HasSymbol('D') || (!table && Has(Measure.TableDeaths));
        bool exposed = Has(Measure.Exposure);
        foreach (
            Candidate candidate in candidates.Where(candidate =>
                candidate.IsOpen
                && (candidate.Hint == Measure.People || candidate.Symbol is 'N' or 'P' || candidate.Series.Name is "N")
            )
        )
        {
            if (exposed)
            {
                candidate.SetAside("person-years are given too");
            }
            else if (deaths || candidates.All(other => other.Hint == Measure.People))
            {
                Name(candidate, Measure.Exposure);
            }
        }

        bool plainDeaths = candidates.Any(candidate => candidate.Role == Measure.Deaths && candidate.Symbol is null);
        foreach (
            Candidate candidate in candidates.Where(candidate =>
                candidate.Role == Measure.TableDeaths && Has(Measure.Exposure)
            )
        )
        {
            bool besideOwn =
                candidate.Symbol == 'D'
                && HasSymbol('d')
                && Headers.PhraseOf(candidate.Series.Name) != Measure.TableDeaths;
            if ((!table && !plainDeaths) || besideOwn)
            {
                Name(candidate, Measure.Deaths);
            }
        }

        // Beside deaths and nothing else, person-years are those that were observed.
        foreach (
            Candidate candidate in candidates.Where(candidate =>
                candidate.Role == Measure.Exposure && Has(Measure.Survivors) && !deaths
            )
        )
        {
            Name(candidate, Measure.PersonYears);
        }
    }
}
