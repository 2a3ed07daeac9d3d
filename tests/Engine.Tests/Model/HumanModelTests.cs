namespace LifeGrpc.Engine.Tests;

public class HumanModelTests
{
    private static readonly LifeTable Truth = new Siler().Table();

    [Fact]
    public void Any_mix_of_indicators_comes_back_exactly_and_inside_bounds_that_hold_the_truth()
    {
        var random = new Random(15);
        double Survival(int age) => Truth.Survivors[age] / Truth.Survivors[0];
        for (int draw = 0; draw < 60; draw++)
        {
            int[] Ages(int most) =>
                [.. Enumerable.Range(0, random.Next(most + 1)).Select(_ => 5 * random.Next(1, 17)).Distinct()];
            var known = new KnownMortality
            {
                Dying =
                [
                    new(0, 5, 1 - Survival(5)),
                    .. Ages(3).Select(age => new Dying(age, age + 15, 1 - Survival(age + 15) / Survival(age))),
                ],
                Survival = Ages(2).ToDictionary(age => (double)age, Survival),
                Expectancy = Ages(2).ToDictionary(age => age - 5.0, age => Truth.ExpectancyAt(age - 5).Value),
            };
            var model = HumanModel.FromIndicators(known, new() { Sex = Sex.Female });
            double[] l = model.Table.Survivors.ToArray();
            Assert.Equal(111, l.Length);
            Assert.All(known.Dying, given =>
                Assert.Equal(given.Probability, 1 - l[(int)given.ToAge] / l[(int)given.FromAge], 1e-9)
            );
            Assert.All(known.Survival, given => Assert.Equal(given.Value, l[(int)given.Key] / l[0], 1e-9));
            Assert.All(known.Expectancy, given =>
                Assert.Equal(given.Value, model.Table.ExpectancyAt(given.Key).Value, 1e-7)
            );
            for (int age = 0; age <= 100; age++)
            {
                var (safe, empirical) = (model.SafeBounds[age], model.EmpiricalIntervals[age]);
                Assert.InRange(Truth.ExpectancyAt(age).Value, safe.Lower - 1e-6, safe.Upper + 1e-6);
                Assert.InRange(model.Table.ExpectancyAt(age).Value, empirical.Lower, empirical.Upper);
                Assert.True(safe.Lower <= empirical.Lower && empirical.Upper <= safe.Upper);
            }
        }
    }

    [Fact]
    public void Contradictions_are_refused_by_name()
    {
        string Refusal(KnownMortality known) =>
            Assert.Throws<InputException>(() => HumanModel.FromIndicators(known)).Message;
        Assert.Contains("from 0 to 1", Refusal(new() { Dying = [new(0, 1, 0.05), new(0, 5, 0.04)] }));
        Assert.Contains(
            "life expectancy 90 at 0",
            Refusal(
                new()
                {
                    Dying = [new(0, 5, 0.5)],
                    Expectancy = new Dictionary<double, double> { [0] = 90 },
                }
            )
        );
        Assert.Contains("not per 100", Refusal(new() { Dying = [new(0, 5, 50)] }));
    }

    [Theory]
    [InlineData(0.05, 0.2, false)]
    [InlineData(0.5, 0.01, true)]
    public void Numbers_unlike_any_population_are_refused(double child, double adult, bool refused)
    {
        var error = Record.Exception(() =>
            HumanModel.FromIndicators(new() { Dying = [new(0, 5, child), new(15, 60, adult)] })
        );
        Assert.Equal(refused ? "UNLIKE_REFERENCE" : null, ((InputException)error)?.Reason);
    }

    [Fact]
    public void More_deaths_narrow_the_interval_toward_the_truth()
    {
        ModelledTable Of(double births)
        {
            var rows = Truth.Abridge().Rows;
            double[] Scaled(Func<LifeTableRow, double> column) =>
                [.. rows.Select(row => column(row) * births / Truth.Survivors[0])];
            return HumanModel.FromTable(
                LifeTable.Build(
                    new()
                    {
                        Ages = rows.Select(row => row.Age).ToArray(),
                        Deaths = Scaled(row => row.Deaths),
                        Exposures = Scaled(row => row.PersonYears),
                    }
                )
            );
        }

        var (few, many) = (Of(20), Of(1e6));
        Assert.Null(few.SafeBounds);
        Assert.True(few.EmpiricalIntervals[0].Width > 10 * many.EmpiricalIntervals[0].Width);
        Assert.Equal(Truth.ExpectancyAt(0).Value, many.Table.ExpectancyAt(0).Value, 0.1);
    }

    [Fact]
    public void A_human_table_that_stops_is_closed_by_the_model_and_so_is_an_impossible_open_rate()
    {
        var stopped = LifeTable.Build(
            new() { Ages = Truth.Ages[..71].ToArray(), Survivors = Truth.Survivors[..71].ToArray() }
        );
        Assert.Equal(Closing.Model, stopped.Method.Closing);
        Assert.Equal(Truth.ExpectancyAt(70).Value, stopped.ExpectancyAt(70).Value, 2.0);

        var open = LifeTable.Build(
            new()
            {
                Ages = new[] { 50.0, 55, 60, 65 },
                Deaths = new[] { 400.0, 600, 900, 2500 },
                Exposures = new[] { 1e5, 1e5, 1e5, 1e5 },
            }
        );
        // No nation has had over 25 years at 65, nor under 14 with these rates before it.
        Assert.InRange(open.ExpectancyAt(65).Value, 14, 25);
        Assert.Contains("CLOSED_BY_MODEL", open.NotesAt(50));
    }

    [Fact]
    public void Other_species_are_refused()
    {
        var birds = LifeTable.Build(
            new() { Ages = new[] { 0.0, 1, 2 }, Survivors = new[] { 100.0, 40, 0 } },
            new() { Species = Species.Other }
        );
        Assert.Equal("NOT_HUMAN", Assert.Throws<InputException>(() => HumanModel.FromTable(birds)).Reason);
    }
}
