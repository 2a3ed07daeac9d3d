namespace LifeGrpc.Server;

/// <summary>Turns input that came as numbers into the same observations that files give.</summary>
internal static class TypedInput
{
    // Every result repeats its table's name.
    private const int MostIdBytes = 16 << 10;

    public static IEnumerable<Reading> Read(Wire.Input input, ReadOptions options, ServerLimits limits)
    {
        if (input.Person is { } person && options.Wanted == Wanted.People)
        {
            yield return new ObservedPeople(
                new("") { IsTyped = true },
                [PersonMapping.FromWire(person, "input.person")]
            );
            yield break;
        }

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
        yield return Observe(input, id, options, limits);
    }

    private static Place PlaceOf(TableId id) => new(id.Source) { IsTyped = true };

    private static Reading Observe(Wire.Input input, TableId id, ReadOptions options, ServerLimits limits)
    {
        Wanted wanted = options.Wanted;
        if (input.Table is { } gridded && id.Grid.Length == 0)
        {
            id = id.WithGridOf([.. gridded.Ages]);
        }

        Func<Observation> observe = input switch
        {
            { Table: { } table } when wanted is Wanted.Tables => () =>
                new ObservedColumns(id, PlaceOf(id), ColumnsOf(table)),
            { Table: { } table } when wanted is Wanted.Counts => () => Counts(table, id),
            { Lifespans: { } lives } when wanted is Wanted.Tables => () => Lifespans(lives, id),
            { StageMatrix: { } matrix } when wanted is Wanted.Tables or Wanted.Matrices => () => Matrix(matrix, id),
            { Census: { } counts } when wanted is Wanted.Census => () => Census(counts, id),
            { Indicators: { } known } when options.ReadsIndicators => () => Indicators(known, id, limits),
            _ => throw Failure.Invalid(
                Reasons.UnusableInput,
                "input",
                $"This call cannot use input of the kind {input.ContentCase}."
            ),
        };
        try
        {
            // A matrix is selected by its stages.
            return input.StageMatrix is not null || options.Selects(id) ? observe() : Tally.TableUnselected;
        }
        catch (InputException refusal)
        {
            return new Notice(refusal, PlaceOf(id), id);
        }
    }

    private static LifeTableColumns ColumnsOf(Wire.LifeTable given)
    {
        var columns = new LifeTableColumns
        {
            Ages = given.Ages.ToArray(),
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
        return columns;
    }

    private static ObservedCounts Counts(Wire.LifeTable given, TableId id)
    {
        LifeTableColumns columns = ColumnsOf(given);
        ColumnRules.Validate(columns);
        if (columns.Deaths.IsEmpty && columns.Exposures.IsEmpty)
        {
            throw new InputException(Reasons.MissingCounts, "The table has no deaths or exposures to put together.");
        }

        return new(id, PlaceOf(id), new(columns, 0, null));
    }

    private static ObservedLifespans Lifespans(Wire.Lifespans given, TableId id)
    {
        int[] counts =
        [
            given.Censored.Count,
            given.Entries.Count,
            given.Weights.Count,
            given.Amounts.Count,
            given.AliveAt.Count,
        ];
        if (counts.Any(count => count > 0 && count != given.Ages.Count))
        {
            throw new InputException(
                Reasons.ColumnLengthsDiffer,
                "Each list of the lifespans must be empty, or have a value for each age."
            );
        }

        Lifespan[] lives =
        [
            .. given.Ages.Select(
                (age, i) =>
                    new Lifespan(age, given.Censored.ElementAtOrDefault(i), given.Entries.ElementAtOrDefault(i))
                    {
                        Weight = given.Weights.Count > 0 ? given.Weights[i] : 1,
                        Amount = given.Amounts.Count > 0 ? given.Amounts[i] : 1,
                        AliveAt = given.AliveAt.Count > 0 ? given.AliveAt[i].OrNull() : null,
                    }
            ),
        ];
        return new(id, PlaceOf(id)) { Lives = lives };
    }

    private static ObservedMatrix Matrix(Wire.StageMatrix given, TableId id) =>
        new(
            id with
            {
                Grid = "1x1",
            },
            PlaceOf(id),
            new(given.Transitions, given.Stages.Count > 0 ? given.Stages : null)
        );

    private static ObservedIndicators Indicators(Wire.Indicators given, TableId id, ServerLimits limits)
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
        return new(id, PlaceOf(id), known);
    }

    private static ObservedCensus Census(Wire.CensusCounts given, TableId id) =>
        new(id, PlaceOf(id))
        {
            Births = given.HasBirths ? given.Births : null,
            InfantDeaths = given.HasInfantDeaths ? given.InfantDeaths : null,
            Population = [.. given.Population],
            LaterPopulation = given.LaterPopulation.Count > 0 ? [.. given.LaterPopulation] : null,
            AgedOneAndOver = given.HasAgedOneAndOver ? given.AgedOneAndOver : null,
        };
}
