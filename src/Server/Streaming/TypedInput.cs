namespace LifeGrpc.Server;

/// <summary>Turns input that came as numbers into the same readings that files give.</summary>
internal static class TypedInput
{
    // Every result repeats its table's name.
    private const int MostIdBytes = 16 << 10;

    public static IEnumerable<Reading> Read(Wire.Input input, ReadOptions options, ServerLimits limits)
    {
        Wire.TableId? named = input.Table?.Id
            ?? input.StageMatrix?.Id
            ?? input.Census?.Id
            ?? input.Indicators?.Id
            ?? input.Lifespans?.Id;
        Failure.RequireWithin(named?.CalculateSize() ?? 0, MostIdBytes, "MaxIdBytes", "A table's id");
        int rows = input.Table?.Ages.Count ?? input.Census?.Population.Count ?? 0;
        Failure.RequireWithin(rows, limits.Read.MaxTableRows, nameof(ReadLimits.MaxTableRows), "The table");
        Failure.RequireWithin(
            (long)Math.Sqrt(input.StageMatrix?.Transitions.Count ?? 0),
            limits.MaxStages,
            nameof(limits.MaxStages),
            "The stage matrix"
        );

        TableId id = TableMapping.FromWire(named ?? new());
        IEnumerable<Reading> readings;
        try
        {
            readings = input switch
            {
                { Table: { } table } when options.Wanted is Wanted.Tables or Wanted.DeathsAndExposures => Table(
                    table,
                    id,
                    options
                ),
                { Lifespans: { } lives } when options.Wanted is Wanted.Tables => options.Selects(id)
                    ? Lifespans(lives, id, options)
                    : [Tally.TableUnselected],
                { StageMatrix: { } matrix } when options.Wanted is Wanted.Tables or Wanted.StageMatrices => Matrix(
                    matrix,
                    id,
                    options
                ),
                { Census: { } counts } when options.Wanted.HasFlag(Wanted.Census) =>
                [
                    options.Selects(id) ? Census(counts, id) : Tally.TableUnselected,
                ],
                { Indicators: { } known } when options.ReadsIndicators =>
                [
                    options.Selects(id) ? Indicators(known, id, limits) : Tally.TableUnselected,
                ],
                _ => throw Failure.Invalid(
                    Reasons.UnusableInput,
                    $"This call cannot use input of the kind {input.ContentCase}."
                ),
            };
        }
        catch (InputException refusal)
        {
            readings = [new Notice(refusal, new(id.Source), id)];
        }

        foreach (Reading reading in readings)
        {
            yield return reading;
        }
    }

    private static Reading[] Table(Wire.LifeTable given, TableId id, ReadOptions options)
    {
        double[] ages = [.. given.Ages];
        if (!(id.Grid.Length > 0))
        {
            id = id with { Grid = TableId.GridOf(ages, id.Years is { } years ? years.Last - years.First + 1 : 1) };
        }

        if (!options.Selects(id))
        {
            return [Tally.TableUnselected];
        }

        var columns = new LifeTableColumns
        {
            Ages = ages,
            Survivors = given.Survivors.ToArray(),
            Expectancies = given.Expectancies.ToArray(),
            DeathProbabilities = given.DeathProbabilities.ToArray(),
            DeathRates = given.DeathRates.ToArray(),
            YearsLivedByDying = given.YearsLivedByDying.ToArray(),
            TableDeaths = given.TableDeaths.ToArray(),
            Deaths = given.Deaths.ToArray(),
            Exposures = given.Exposures.ToArray(),
            Prevalences = given.Prevalences.ToArray(),
            SampleSizes = given.SampleSizes.ToArray(),
            Rounding = new(given.SurvivorsRounding, given.ExpectancyRounding)
            {
                DeathProbability = given.DeathProbabilityRounding,
                DeathRate = given.DeathRateRounding,
                YearsLivedByDying = given.YearsLivedByDyingRounding,
                Deaths = given.DeathsRounding,
                PersonYears = given.ExposureRounding,
            },
        };
        if (options.Wanted == Wanted.Tables)
        {
            return WithNotices(id, LifeTable.Build(columns, TableAssembler.OptionsFor(id, options.Build)));
        }

        ColumnRules.Validate(columns);
        if (columns.Deaths.IsEmpty && columns.Exposures.IsEmpty)
        {
            throw new InputException(Reasons.MissingCounts, "The table has no deaths or exposures to put together.");
        }

        return [new NamedCounts(id, columns, new(id.Source))];
    }

    private static Reading[] Lifespans(Wire.Lifespans given, TableId id, ReadOptions options)
    {
        if (new[] { given.Censored.Count, given.Entries.Count }.Any(count => count > 0 && count != given.Ages.Count))
        {
            throw new InputException(
                Reasons.ColumnLengthsDiffer,
                "Censored and entries must each be empty, or have a value for each age."
            );
        }

        Lifespan[] lives =
        [
            .. given.Ages.Select(
                (age, i) => new Lifespan(age, given.Censored.ElementAtOrDefault(i), given.Entries.ElementAtOrDefault(i))
            ),
        ];
        LifeTable table = KaplanMeier.FromLifespans(lives, options.Build);
        Failure.RequireWithin(
            table.Ages.Length,
            options.Limits.MaxTableRows,
            nameof(ReadLimits.MaxTableRows),
            "The number of different ages at death"
        );
        return WithNotices(id, table);
    }

    private static Reading[] WithNotices(TableId id, LifeTable table)
    {
        return
        [
            .. table.Method.Assumptions.Select(assumed => assumed.At(new(id.Source), id)),
            new NamedTable(id, table),
        ];
    }

    private static IEnumerable<Reading> Matrix(Wire.StageMatrix given, TableId id, ReadOptions options)
    {
        var matrix = new NamedStageMatrix(
            id with
            {
                Grid = "1x1",
            },
            new(given.Transitions, given.Stages.Count > 0 ? given.Stages : null)
        );
        return options.Wanted == Wanted.StageMatrices ? [matrix] : matrix.Tables(options);
    }

    private static NamedIndicators Indicators(Wire.Indicators given, TableId id, ServerLimits limits)
    {
        Failure.RequireWithin(given.Dying.Count, AgeSplines.Ages * 2, "MaxIndicators", "The number of probabilities");
        Failure.RequireWithin(
            given.Survival.Count + given.Expectancy.Count,
            limits.MaxAges,
            nameof(limits.MaxAges),
            "The number of ages"
        );

        // A map has no order of its own, and the same input must give the same bits.
        static SortedDictionary<double, double> ByAge(IDictionary<int, double> values) =>
            new(values.ToDictionary(value => (double)value.Key, value => value.Value));
        var known = new KnownMortality
        {
            Dying = [.. given.Dying.Select(dying => new Dying(dying.FromAge, dying.ToAge, dying.Probability))],
            Survival = ByAge(given.Survival),
            Expectancy = ByAge(given.Expectancy),
        };
        return new(id, known, new(id.Source));
    }

    private static NamedCensus Census(Wire.CensusCounts given, TableId id) =>
        new(id)
        {
            Births = given.HasBirths ? given.Births : null,
            InfantDeaths = given.HasInfantDeaths ? given.InfantDeaths : null,
            Population = [.. given.Population],
            LaterPopulation = given.LaterPopulation.Count > 0 ? [.. given.LaterPopulation] : null,
            AgedOneAndOver = given.HasAgedOneAndOver ? given.AgedOneAndOver : null,
        };
}
