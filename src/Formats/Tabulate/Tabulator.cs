namespace LifeGrpc.Formats;

/// <summary>The one step from observations to tables and their notices. Safe across threads.</summary>
internal sealed class Tabulator : IDisposable
{
    private readonly ReadOptions _options;
    private readonly HmdCensus _census;
    private readonly CountStore _counts;
    private readonly LoneCounts _lone;
    private readonly LifeTally _lives;
    private readonly Surveys _surveys = new();
    private readonly List<ObservedRegister> _registers = [];
    private readonly List<ObservedColumns> _held = [];

    public Tabulator(ReadOptions options)
    {
        _options = options;
        _census = new(options);
        _counts = new(options.Combining?.Causes);
        _lone = new(_counts, _surveys, options);
        _lives = new(options);
    }

    /// <summary>A table, after a notice for each of its assumptions, which are settled.</summary>
    public static Reading[] Table(TableId id, Place place, LifeTable table, IReadOnlyList<Assumption> assumed)
    {
        IReadOnlyList<Assumption> ofBuilding = table.Method.Assumptions;
        id = ofBuilding.Any(one => one.Is(Reasons.AgesHeaped)) ? id.WithGridOf(table.Ages) : id;
        var named = new NamedTable(id, table) { Notes = Assumptions.NotesOf(assumed) };
        return (assumed, ofBuilding) switch
        {
            ([], []) => [named],
            ([], [var only]) => [only.At(place, id), named],
            _ => [.. assumed.Concat(ofBuilding).Distinct().Select(one => one.At(place, id)), named],
        };
    }

    /// <summary>Builds a table. If counts give an impossible one, and people in thousands would not, that is the remedy.</summary>
    /// <param name="columns">Its columns.</param>
    /// <param name="build">Its options.</param>
    /// <param name="exposureHeader">What a mapping would call its exposure.</param>
    public static LifeTable Build(LifeTableColumns columns, BuildOptions build, string exposureHeader)
    {
        try
        {
            return LifeTable.Build(columns, build);
        }
        catch (InputException refusal)
            when (refusal.Reason == Reasons.ImplausibleTable.Name && FitsInThousands(columns, build))
        {
            throw new InputException(refusal.Reason, refusal.Message)
            {
                Remedies = [Remedy.Columns($"exposure={exposureHeader}*1000")],
            };
        }
    }

    /// <summary>The options as they apply to one table, whose name may give its sex, year and species.</summary>
    public static BuildOptions OptionsFor(TableId id, BuildOptions build)
    {
        static bool NamesAnimal(KeyValuePair<string, string> key) =>
            Vocabulary.Is(key.Key, Meaning.Species) && !Vocabulary.Is(key.Value, Meaning.Human);

        bool isAnimal = build.Species == Species.Unspecified && id.Keys.Count > 0 && id.Keys.Any(NamesAnimal);
        return build with
        {
            Sex = id.Sex == Sex.Unspecified ? build.Sex : id.Sex,
            Species = isAnimal ? Species.Other : build.Species,
            Year = id is { Kind: not TableKind.Cohort, Years: { } years }
                ? (years.First + years.Last) / 2.0
                : build.Year,
        };
    }

    /// <summary>No rule for humans, and no yearly payment, applies to ages in days, weeks or months.</summary>
    public static BuildOptions InUnit(BuildOptions build, bool agesAreYears) =>
        agesAreYears ? build : build with { Species = Species.Other, AgesAreYears = false };

    /// <summary>What becomes of a reading. Counts are deferred, and what the read wants as it is passes through.</summary>
    public IEnumerable<Reading> Tabulate(Reading reading)
    {
        if (_options.Purpose == Purpose.Observations)
        {
            return reading is Observation observed && !_options.WantsLives ? Settled(observed) : [reading];
        }

        if (reading is Observation and not ObservedCounts)
        {
            _lone.AreBesideTables = true;
        }
        IEnumerable<Reading> tables = TablesOf(reading);
        return _options.Wanted == Wanted.Census ? tables.SelectMany(_census.KeepExpectancy) : tables;
    }

    /// <summary>What had to wait for all the input, as lazy sequences that may run side by side.</summary>
    public IEnumerable<IEnumerable<Reading>> Joined() =>
        _options.Wanted switch
        {
            _ when _options.Tally => Tallied(),
            Wanted.Census => HmdPopulation.In(_counts).Select(_census.Read),
            _ => Paired().Select(readings => readings.SelectMany(reading => _surveys.Join(reading, _options.Build))),
        };

    /// <summary>The table of some lives with its notices, or a notice of why there is none.</summary>
    public static Reading[] Table(ObservedLifespans observed, BuildOptions options)
    {
        BuildOptions build = InUnit(options, observed.AgesAreYears);
        return Table(observed, observed.Assumed, options, _ =>
            observed.Steps is { } steps
                ? KaplanMeier.FromSteps(steps, build, observed.HasCounts)
                : KaplanMeier.FromLines(observed.Lives, build, row => observed.Lines[row])
        );
    }

    public void Dispose() => _counts.Dispose();

    private IEnumerable<IEnumerable<Reading>> Paired()
    {
        // Enough to keep every core at work.
        const int TablesInJob = 64;
        IEnumerable<Reading>[] ofRegisters = [.. _registers.Select(Grouped)];
        IEnumerable<IEnumerable<Reading>> ofCounts =
            _options.Wanted == Wanted.Counts
                ? HmdTableBuilder
                    .Build(HmdPopulation.In(_counts), _options)
                    .Concat(new CountTables(_counts, _options).Build())
                : _lone.Joined();
        return _held
            .Chunk(TablesInJob)
            .Select(tables => tables.SelectMany(TableOf))
            .Concat(ofRegisters)
            .Concat(ofCounts);
    }

    /// <summary>Stores a register's counts if there is a population, and gives what is left to say or do.</summary>
    private IEnumerable<Reading> Grouped(ObservedRegister observed)
    {
        StoredCounts[] people = [.. _counts.Series.Where(series => series is { HasDeaths: false, IsOfRates: false })];
        if (people.Length == 0)
        {
            return observed.IfAlone.SelectMany(reading =>
                reading is ObservedLifespans lives ? Table(lives, _options.Build) : [reading]
            );
        }

        Reading[] grouped = [.. new RegisterGrouping(observed.Register, people, _options).Counts()];
        Array.ForEach([.. grouped.OfType<ObservedCounts>()], _counts.Add);
        return grouped.Where(reading => reading is not ObservedCounts);
    }

    private IEnumerable<IEnumerable<Reading>> Tallied()
    {
        Reading[] tallied = [.. _lives.Counts()];
        foreach (ObservedCounts counts in tallied.OfType<ObservedCounts>())
        {
            _counts.Add(counts);
        }

        Combining combining = (_options.Combining ?? new()) with { AreTallied = true };
        var tables = new CountTables(_counts, _options with { Combining = combining });
        return tables.Build().Prepend(tallied.Where(reading => reading is not ObservedCounts));
    }

    private Reading[] ForTally(ObservedLifespans observed)
    {
        try
        {
            Acceptance.Settle(observed.Assumed, _options.Build.Accept);
            LifeTally.Validate(observed);
            return [new Deferred(() => _lives.Add(observed))];
        }
        catch (InputException refusal)
        {
            return [observed.Refused(refusal), new Deferred(() => _lives.AddRefused(observed.Id))];
        }
    }

    private static bool FitsInThousands(LifeTableColumns counts, BuildOptions build)
    {
        try
        {
            double[] people = Array.ConvertAll(counts.Exposures.ToArray(), thousands => 1000 * thousands);
            return LifeTable.Build(counts with { Exposures = people }, build).Method.Basis == Basis.Counts;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>An observation's table with its notices, or a notice of why there is none.</summary>
    private static Reading[] Table(
        Observation observed,
        IReadOnlyList<Assumption> assumed,
        BuildOptions options,
        Func<List<Assumption>, LifeTable> build
    )
    {
        try
        {
            // What is wrong with the reading comes first, as it is the cause of whatever is wrong with the table.
            List<Assumption> settled = [.. Acceptance.Settle(assumed, options.Accept)];
            return Table(observed.Id, observed.Place, build(settled), settled);
        }
        catch (InputException refusal)
        {
            // The reader may have seen the same fault, and know its cause.
            Assumption? cause = assumed.FirstOrDefault(one =>
                one.Reason == refusal.Reason && one.Gravity == Gravity.Warning
            );
            InputException Explained() =>
                new(refusal.Reason, $"{refusal.Message} {cause.Message}") { Remedies = cause.Remedies };
            return [observed.Refused(cause is null ? refusal : Explained())];
        }
    }

    private IEnumerable<Reading> TablesOf(Reading reading) =>
        reading switch
        {
            ObservedColumns { Place.IsTyped: false } columns when _options.Wanted == Wanted.Counts =>
            [
                new Deferred(() => _counts.Add(AsPartner(columns))),
            ],
            ObservedColumns { Place.IsTyped: false } columns
                when _options is { JoinsFiles: true, Wanted: Wanted.Tables, Tally: false } =>
            [
                new Deferred(() => _held.Add(columns)),
            ],
            ObservedColumns columns => TableOf(columns),
            ObservedScale scale => Settled(scale),
            ObservedRegister register => [new Deferred(() => _registers.Add(register))],
            ObservedLifespans lifespans => _options.Tally ? ForTally(lifespans) : Table(lifespans, _options.Build),
            Notice { Severity: Severity.Rejected, Table: { } id } refusal when _options.Tally =>
            [
                refusal,
                new Deferred(() => _lives.AddRefused(id)),
            ],
            ObservedMatrix matrix when _options.Wanted != Wanted.Matrices => Tabulate(matrix),
            AwaitingPartner file => [new Deferred(() => _lone.Add(file))],
            ObservedCounts counts when _options.Wanted == Wanted.Tables => [new Deferred(() => _lone.Add(counts))],
            ObservedCounts counts =>
            [
                .. counts.Assumed.Select(one => one.At(counts.Place, counts.Id)),
                new Deferred(counts.IsSurvey ? () => _surveys.Add(counts) : () => _counts.Add(counts)),
            ],
            _ => [reading],
        };

    private Reading[] TableOf(ObservedColumns columns)
    {
        Reading[] readings = Table(columns, AssumedOf(columns), _options.Build, assumed => Build(columns, assumed));
        if (columns.Select is not null && readings[^1] is NamedTable named)
        {
            readings[^1] = new NamedTable(named.Id, named.Table) { Notes = named.Notes, Select = columns.Select };
        }

        return readings;
    }

    /// <summary>A life table gives deaths by cause their rates, as a population would.</summary>
    private static ObservedCounts AsPartner(ObservedColumns table)
    {
        LifeTableColumns columns = table.Columns.Shared() with { Deaths = default, Exposures = default };
        return new(table.Id, table.Place, new(columns, 0, null) { Assumed = table.Assumed })
        {
            IsOfRates = true,
            AgesAreYears = table.AgesAreYears,
        };
    }

    /// <summary>An observation after a notice for each of its assumptions, or its rejection if one is blocking.</summary>
    private Reading[] Settled(Observation observed)
    {
        try
        {
            IReadOnlyList<Assumption> assumed = observed is ObservedColumns columns
                ? AssumedOf(columns)
                : observed.Assumed;
            IReadOnlyList<Assumption> settled = Acceptance.Settle(assumed, _options.Build.Accept);
            return [.. settled.Select(one => one.At(observed.Place, observed.Id)), observed];
        }
        catch (InputException refusal)
        {
            return [observed.Refused(refusal)];
        }
    }

    /// <summary>A table with its own survivors may be one from which the cause was removed.</summary>
    private static IReadOnlyList<Assumption> AssumedOf(ObservedColumns observed) =>
        observed.Id.Keys.Count > 0 && observed.Columns is { Survivors.IsEmpty: true, Expectancies.IsEmpty: true }
            ? [.. OneCause.Of(observed.Id), .. observed.Assumed]
            : observed.Assumed;

    private LifeTable Build(ObservedColumns observed, List<Assumption> assumed)
    {
        LifeTableColumns columns = Counts.ShareOut(observed.Columns, observed.DeathsOfUnknownAge, assumed);
        BuildOptions build = InUnit(OptionsFor(observed.Id, _options.Build), observed.AgesAreYears);
        return Build(columns, build, observed.ExposureHeader);
    }

    private IEnumerable<Reading> Tabulate(ObservedMatrix observed)
    {
        foreach ((int index, string stage) in observed.Matrix.Stages.Index())
        {
            TableId id = observed.Id with { Keys = [.. observed.Id.Keys, new("stage", stage)] };
            yield return _options.Selects(id)
                ? new NamedTable(id, observed.Matrix.ToLifeTable(index))
                : Tally.TableUnselected;
        }
    }
}
