namespace LifeGrpc.Formats;

/// <summary>The one step from observations to tables and their notices. Safe across threads.</summary>
internal sealed class Tabulator(ReadOptions options) : IDisposable
{
    private readonly HmdCountStore _hmd = new();
    private readonly CountStore _counts = new();

    /// <summary>A table with a notice for each assumption, or a notice of why it cannot be built.</summary>
    /// <param name="observed">What names and places the table.</param>
    /// <param name="build">Builds it, and may add to what was assumed.</param>
    public static Reading[] Table(Observation observed, Func<List<Assumption>, LifeTable> build)
    {
        List<Assumption> assumed = [.. observed.Assumed];
        try
        {
            return Table(observed.Id, observed.Place, build(assumed), assumed);
        }
        catch (InputException refusal)
        {
            return [observed.Refused(refusal)];
        }
    }

    public static Reading[] Table(TableId id, Place place, LifeTable table, IReadOnlyList<Assumption> assumed)
    {
        if (OneCause.Of(id, table) is { } oneCause && !assumed.Any(one => one.Is(Reasons.OneCause)))
        {
            assumed = [.. assumed, oneCause];
        }

        var named = new NamedTable(id, table) { Notes = Assumptions.NotesOf(assumed) };
        IReadOnlyList<Assumption> ofBuilding = table.Method.Assumptions;
        return (assumed, ofBuilding) switch
        {
            ([], []) => [named],
            ([], [var only]) => [only.At(place, id), named],
            _ => [.. assumed.Concat(ofBuilding).Distinct().Select(one => one.At(place, id)), named],
        };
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
        IEnumerable<Reading> tables = TablesOf(reading);
        return options.Wanted == Wanted.Census ? tables.SelectMany(_hmd.KeepExpectancy) : tables;
    }

    /// <summary>What had to wait for all the input, as lazy sequences that may run side by side.</summary>
    public IEnumerable<IEnumerable<Reading>> Joined() =>
        options.Wanted switch
        {
            Wanted.Census => _hmd.Populations.Select(counts => HmdCensus.Read(counts, options)),
            Wanted.Counts => HmdTableBuilder.Build(_hmd, options).Concat(new CountTables(_counts, options).Build()),
            _ => [],
        };

    public void Dispose()
    {
        _hmd.Dispose();
        _counts.Dispose();
    }

    private IEnumerable<Reading> TablesOf(Reading reading) =>
        reading switch
        {
            ObservedColumns columns => Table(columns, assumed => Build(columns, assumed)),
            ObservedLifespans lifespans => Tabulate(lifespans),
            ObservedMatrix matrix when options.Wanted != Wanted.Matrices => Tabulate(matrix),
            ObservedCounts counts => [.. counts.Assumed.Select(one => one.At(counts.Place, counts.Id)), Defer(counts)],
            ObservedHmdCounts counts when options.Combining is { OnlyPairs: false } => HmdCountReader
                .BySex(counts)
                .Where(one => one.Counts.Columns.Deaths.IsEmpty || options.Selects(one.Id))
                .Select(Defer),
            ObservedHmdCounts counts => [new Deferred(() => _hmd.Add(counts))],
            _ => [reading],
        };

    private Deferred Defer(ObservedCounts counts) =>
        new(() =>
        {
            _counts.Add(counts);
            return null;
        });

    private LifeTable Build(ObservedColumns observed, List<Assumption> assumed)
    {
        LifeTableColumns columns = Counts.ShareOut(observed.Columns, observed.DeathsOfUnknownAge, assumed);
        return LifeTable.Build(columns, InUnit(OptionsFor(observed.Id, options.Build), observed.AgesAreYears));
    }

    private Reading[] Tabulate(ObservedLifespans observed) => Table(observed, _ =>
        {
            BuildOptions build = InUnit(options.Build, observed.AgesAreYears);
            LifeTable table = observed.Steps is { } steps
                ? KaplanMeier.FromSteps(steps, build)
                : KaplanMeier.FromLines(observed.Lives, build, row => observed.Lines[row]);
            int most = options.Limits.MaxTableRows;
            if (table.Ages.Length > most)
            {
                var passed = new LimitExceededException(
                    nameof(ReadLimits.MaxTableRows),
                    most,
                    "The number of different ages at death"
                );
                throw new InputException(Reasons.LimitExceeded, passed.Message);
            }

            return observed.HasCounts ? table : WithoutDeaths(table);
        });

    /// <summary>Confidence limits rest on the numbers of deaths.</summary>
    private static LifeTable WithoutDeaths(LifeTable table)
    {
        Evidence evidence = table.Evidence with { Columns = table.Evidence.Columns with { Deaths = default } };
        return new(table.Columns with { Deaths = default }, table.Method, table.Options, evidence);
    }

    private IEnumerable<Reading> Tabulate(ObservedMatrix observed)
    {
        foreach ((int index, string stage) in observed.Matrix.Stages.Index())
        {
            TableId id = observed.Id with { Keys = [.. observed.Id.Keys, new("stage", stage)] };
            yield return options.Selects(id)
                ? new NamedTable(id, observed.Matrix.ToLifeTable(index))
                : Tally.TableUnselected;
        }
    }
}
