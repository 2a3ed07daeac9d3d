namespace LifeGrpc.Formats;

/// <summary>
/// Decides what each column is: by the user's mapping, then its headers, and where those are ambiguous its data.
/// </summary>
internal sealed class ColumnRoles
{
    private readonly HeaderBand _band;
    private readonly IReadOnlyList<Row> _sample;
    private readonly char?[] _symbols;

    public ColumnRoles(HeaderBand band, IReadOnlyList<Row> sample, ColumnMapping mapping)
    {
        (_band, _sample) = (band, sample);
        int width = Math.Max(band.Rows.Select(row => row.Cells.Length).DefaultIfEmpty().Max(), sample[0].Cells.Length);
        (Measures, Roles) = (new Measure?[width], new Role?[width]);
        _symbols =
        [
            .. Columns.Select(column =>
                band.Texts(column).Select(Vocabulary.SymbolOf).FirstOrDefault(symbol => symbol is not null)
            ),
        ];
        foreach (int column in Columns)
        {
            Role? role = Vocabulary.RoleOf(band.Name(column));
            Measure? measure =
                role == Role.Ignored || band.MeasureColumn is not null
                    ? null
                    : Vocabulary.MeasureOf(band.Name(column))
                        ?? (
                            role is null
                                ? band.Texts(column)
                                    .Select(Vocabulary.MeasureOf)
                                    .FirstOrDefault(found => found is not null)
                                    ?? Vocabulary.PhraseOf(band.Joined(column))
                                : null
                        );
            Measures[column] = measure is not null && HoldsNumbers(column) ? measure : null;
            Roles[column] = measure is not null
                ? (Measures[column] is null ? Role.Ignored : null)
                : role
                    ?? (
                        band.Texts(column).Any(text => text.Length < 30 && Vocabulary.RoleOf(text) == Role.Age)
                            ? Role.Age
                            : null
                    );
        }

        IgnoreCommutationColumns();
        TellSurvivorsFromPersonYears();
        SettleCountedSurvivors();
        Apply(mapping);
        SettleCounts(mapping);
        SettleAges();
    }

    public Measure?[] Measures { get; }

    public Role?[] Roles { get; }

    public IEnumerable<int> Columns => Enumerable.Range(0, Roles.Length);

    /// <summary>A mapped header that the table does not have.</summary>
    public string? Unmatched { get; private set; }

    public int[] With(Role role) => [.. Columns.Where(column => Roles[column] == role)];

    public bool HoldsNumbers(int column) => _sample.Any(row => row[column].IsNumeric || row[column].Text == ".");

    private bool Has(params Measure[] measures) =>
        Measures.Any(measure => measure is { } known && measures.Contains(known));

    private double[] Values(int column)
    {
        NumberStyle style = Numbers.StyleOf(_sample.Select(row => row[column])) ?? NumberStyle.Point;
        return
        [
            .. _sample
                .Select(row => Numbers.TryParse(row[column], style, out double value, out _) ? value : double.NaN)
                .Where(double.IsFinite),
        ];
    }

    /// <summary>Actuaries print commutation functions and annuities beside the life table.</summary>
    private void IgnoreCommutationColumns()
    {
        if (
            _symbols.Contains('D')
            && _symbols.Contains('N')
            && Has(Measure.Survivors, Measure.PersonYears, Measure.DeathProbability)
        )
        {
            Ignore(column => _symbols[column] is 'D' or 'M' or 'N' or 'A' or 'a' or 'S');
        }
    }

    /// <summary>Where every L has the same case, survivors start at a round number and person-years do not.</summary>
    private void TellSurvivorsFromPersonYears()
    {
        int[] ls = [.. Columns.Where(column => _symbols[column] is 'l' or 'L' && Measures[column] is not null)];
        if (ls.DistinctBy(column => _symbols[column]).Count() != 1)
        {
            return;
        }

        bool capitalIsMeant = _symbols[ls[0]] == 'L' && _symbols.Any(symbol => symbol is 'q' or 'm' or 'e' or 'd');
        foreach (int column in ls)
        {
            Measure? said = Vocabulary.PhraseOf(_band.Joined(column));
            bool followsSurvivors = ls.Any(other =>
                other < column && Measures[other] == Measure.Survivors && _band.HaveOneHeading(other, column)
            );
            bool personYears = !StartsAtRadix(column) && (capitalIsMeant || followsSurvivors);
            Measures[column] =
                said is Measure.Survivors or Measure.PersonYears ? said
                : personYears ? Measure.PersonYears
                : Measure.Survivors;
        }
    }

    private bool StartsAtRadix(int column) =>
        Values(column).DefaultIfEmpty().Max() is >= 1 and var most && double.IsInteger(Math.Log10(most));

    /// <summary>Ecologists count survivors as S(x) or n(x), and often give l(x) as well.</summary>
    private void SettleCountedSurvivors()
    {
        bool IsCount(int column) => _symbols[column] is 'S' or 'n' or 'N';
        if (_symbols.Contains('l'))
        {
            Ignore(column => IsCount(column) && Measures[column] == Measure.Survivors);
        }

        if (Has(Measure.Survivors, Measure.Deaths) || _symbols.Contains('D'))
        {
            return;
        }

        foreach (int column in Columns.Where(column => IsCount(column) && Measures[column] is null))
        {
            double[] values = Values(column);
            Measures[column] = values.Length > 1 && values[0] == values.Max() ? Measure.Survivors : null;
        }
    }

    private void Ignore(Func<int, bool> which)
    {
        foreach (int column in Columns.Where(which))
        {
            (Measures[column], Roles[column]) = (null, Role.Ignored);
        }
    }

    private void Apply(ColumnMapping mapping)
    {
        foreach (IGrouping<string, ColumnMapping.Entry> entries in mapping.Entries.GroupBy(entry => entry.Role))
        {
            Measure? measure = entries.First().Measure;
            Role? role = entries.Key switch
            {
                "age" => Role.Age,
                "population" => Role.Population,
                "sex" => Role.Sex,
                "year" => Role.Year,
                "key" => Role.Key,
                _ => null,
            };
            foreach (
                int column in Columns.Where(column =>
                    measure is null
                        ? Roles[column] == role && role is not (null or Role.Key)
                        : Measures[column] == measure
                )
            )
            {
                (Measures[column], Roles[column]) = (null, measure is null ? null : Role.Ignored);
            }

            foreach (ColumnMapping.Entry entry in entries.Where(entry => !entry.IsNone))
            {
                int[] found = [.. entry.Find(_band.Rows).Where(column => column < Roles.Length)];
                Unmatched ??= found.Length == 0 ? entry.Header : null;
                Array.ForEach(found, column => (Measures[column], Roles[column]) = (measure, role));
            }
        }
    }

    /// <summary>
    /// Deaths are observed counts only beside an exposure or a rate, and "population" is an exposure only beside
    /// deaths.
    /// </summary>
    private void SettleCounts(ColumnMapping mapping)
    {
        bool table = Has(Measure.Survivors, Measure.DeathProbability, Measure.PersonYears);
        foreach (
            int column in Columns.Where(column => !table && Measures[column] is { } measure && !mapping.Names(measure))
        )
        {
            Measures[column] =
                _symbols[column] == 'E' && Values(column).DefaultIfEmpty().Max() > 150
                    ? Measure.Exposure
                    : Measures[column];
        }

        bool deaths = !Has(Measure.Exposure) && (Has(Measure.Deaths) || (!table && Has(Measure.TableDeaths)));
        foreach (
            int column in Columns.Where(column =>
                deaths && Measures[column] is null && !mapping.Names(Measure.Exposure) && HoldsNumbers(column)
            )
        )
        {
            if (
                _symbols[column] is 'N' or 'P'
                || Vocabulary
                    .WordsOf(_band.Name(column))
                    .Any(word => word is "population" or "pop" or "pops" or "person")
            )
            {
                (Measures[column], Roles[column]) =
                    !table || Values(column) is [var first, var second, ..] && first != second
                        ? (Measure.Exposure, null)
                        : (Measures[column], Roles[column]);
            }
        }

        foreach (int column in Columns.Where(column => Measures[column] is { } measure && !mapping.Names(measure)))
        {
            if (
                Measures[column] == Measure.TableDeaths
                && Has(Measure.Exposure)
                && !table
                && !Columns.Any(other => Measures[other] == Measure.Deaths && _symbols[other] is null)
            )
            {
                Measures[column] = Measure.Deaths;
            }
            else if (
                Measures[column] == Measure.Deaths
                && !Has(Measure.Exposure)
                && (!Has(Measure.DeathRate) || Has(Measure.Survivors))
            )
            {
                (Measures[column], Roles[column]) = (
                    Has(Measure.Survivors) && !Has(Measure.TableDeaths) && !mapping.Names(Measure.Survivors)
                        ? Measure.TableDeaths
                        : null,
                    Role.Ignored
                );
            }
        }
    }

    private void SettleAges()
    {
        bool HoldsAges(int column) =>
            2 * _sample.Take(200).Count(row => AgeLabel.Parse(row[column].Text, null) is { Start: < 1000 })
                >= Math.Min(200, _sample.Count(row => !row[column].IsEmpty))
            && !_sample[0][column].IsEmpty;
        bool wanted = true;
        foreach (int column in Columns)
        {
            // Of several forms of the age side by side, the first that can be read serves.
            if (Roles[column] == Role.Age)
            {
                (Roles[column], wanted) = wanted && HoldsAges(column) ? (Role.Age, false) : (Role.Ignored, wanted);
            }

            wanted |= Measures[column] is not null;
        }

        int[] unnamed =
        [
            .. Columns
                .TakeWhile(column => Measures[column] is null)
                .Where(column => Roles[column] is null && _band.Name(column).Length == 0 && HoldsAges(column)),
        ];
        if (
            With(Role.Age).Length == 0
            && unnamed is [var only]
            && (_sample.Any(row => !row[only].IsNumeric) || Values(only).Contains(0))
        )
        {
            // An unnamed column that counts from 1 may only be R's row names.
            Roles[only] = Role.Age;
        }
    }
}
