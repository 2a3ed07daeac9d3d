using static LifeGrpc.Engine.Tests.Generated;

namespace LifeGrpc.Engine.Tests;

public class BuildingTests
{
    private static readonly double[] Abridged = [0, 1, .. Enumerable.Range(1, 17).Select(i => 5.0 * i)];

    [Fact]
    public void Prestons_box_3_1_is_reproduced()
    {
        var box = Csv.Expected("preston-austria-males-1992");
        var table = LifeTable.Build(
            new()
            {
                Ages = box.Column("age"),
                Deaths = box.Column("deaths"),
                Exposures = box.Column("population"),
                YearsLivedByDying = box.Column("ax"),
            }
        );
        Check.All(box.PairedWith(table.Rows), pair =>
            Assert.Equal(pair.First.Number("ex_derived"), pair.Second.Expectancy.Value, 0.001)
        );

        // The book's first two a(x) are Coale and Demeny's.
        var byRule = LifeTable.Build(
            new()
            {
                Ages = box.Column("age"),
                Deaths = box.Column("deaths"),
                Exposures = box.Column("population"),
            },
            new() { InfantRule = InfantRule.CoaleDemeny, Sex = Sex.Male }
        );
        Assert.Equal([0.068, 1.626], byRule.Rows.Take(2).Select(row => Math.Round(row.YearsLivedByDying.Value, 3)));
    }

    [Theory]
    [InlineData(Basis.DeathRates)]
    [InlineData(Basis.DeathProbabilities)]
    [InlineData(Basis.Survivors)]
    [InlineData(Basis.TableDeaths)]
    public void A_table_rebuilt_from_one_column_and_its_ax_is_the_same_table(Basis basis)
    {
        foreach (var table in Tables.Seeded(200).Where(table => table.Survivors[^1] > 0))
        {
            double[] Column(Func<LifeTableRow, double?> value) => [.. table.Rows.Select(row => value(row).Value)];
            var columns = new LifeTableColumns
            {
                Ages = Column(row => row.Age),
                YearsLivedByDying = Column(row => row.YearsLivedByDying),
                DeathRates = Column(row => row.DeathRate),
                DeathProbabilities = Column(row => row.DeathProbability),
                Survivors = Column(row => row.Survivors),
                TableDeaths = Column(row => row.Deaths),
            };
            foreach (
                var (before, after) in table.Rows.PairedWith(
                    LifeTable
                        .Build(
                            columns,
                            new()
                            {
                                Basis = basis,
                                Radix = table.Survivors[0],
                                Species = Species.Other,
                            }
                        )
                        .Rows
                )
            )
            {
                Assert.Equal(before.Expectancy.Value, after.Expectancy.Value, 1e-7);
                Assert.Equal(before.PersonYears, after.PersonYears, 1e-7 * table.Survivors[0]);
            }
        }
    }

    [Theory]
    [InlineData(Sex.Male, 0.01, 0.14929 - 1.99545 * 0.01)]
    [InlineData(Sex.Male, 0.05, 0.02832 + 3.26021 * 0.05)]
    [InlineData(Sex.Female, 0.01, 0.14903 - 2.05527 * 0.01)]
    [InlineData(Sex.Female, 0.2, 0.31411)]
    [InlineData(Sex.Unspecified, 0.2, (0.31411 + 0.29915) / 2)]
    public void Human_tables_take_Andreev_Kingkade_and_say_so(Sex sex, double m0, double a0)
    {
        var table = LifeTable.Build(
            new() { Ages = Abridged, DeathRates = (double[])[m0, .. Abridged.Skip(1).Select(_ => 0.01)] },
            new() { Sex = sex }
        );
        Assert.Equal(a0, table.Rows[0].YearsLivedByDying.Value, 1e-12);
        Assert.Equal(InfantRule.AndreevKingkade, table.Method.InfantRule);
        Assert.Equal(sex == Sex.Unspecified, table.Method.Assumptions.Any(assumed => assumed.Reason == "SEX_ASSUMED"));
    }

    [Theory]
    [InlineData(Sex.Male, 0.01, 0.1493 - 2.0367 * 0.01)]
    [InlineData(Sex.Male, 0.05, 0.0244 + 3.4994 * 0.05)]
    [InlineData(Sex.Female, 0.01, 0.1490 - 2.0867 * 0.01)]
    [InlineData(Sex.Female, 0.05, 0.0438 + 4.1075 * 0.05)]
    [InlineData(Sex.Both, 0.2, (0.3141 + 0.2991) / 2)]
    public void From_qx_it_is_their_own_formula_in_q(Sex sex, double q0, double a0) =>
        Assert.Equal(
            a0,
            LifeTable
                .Build(
                    new() { Ages = Abridged, DeathProbabilities = Abridged.Select(_ => q0).ToArray() },
                    new() { Sex = sex, Accept = ["IMPLAUSIBLE_TABLE"] }
                )
                .Rows[0]
                .YearsLivedByDying.Value,
            1e-12
        );

    [Fact]
    public void Animals_get_no_human_infant_rule()
    {
        LifeTableColumns tortoise = new() { Ages = Abridged, DeathRates = Abridged.Select(_ => 0.02).ToArray() },
            vole = new() { Ages = new[] { 0.0, 1, 2 }, DeathRates = new[] { 0.5, 0.5, 0.5 } };
        Check.All([LifeTable.Build(tortoise, new() { Species = Species.Other }), LifeTable.Build(vole)], table =>
            Assert.Equal(
                (InfantRule.None, 0.5, "NO_INFANT_RULE"),
                (table.Method.InfantRule, table.Rows[0].YearsLivedByDying, table.Method.Assumptions[0].Reason)
            )
        );
        Refused("INFANT_RULE_NOT_APPLICABLE", () =>
            LifeTable.Build(tortoise, new() { Species = Species.Other, InfantRule = InfantRule.CoaleDemeny })
        );
    }

    [Theory]
    [InlineData(0.6045, 0.951)]
    [InlineData(0.4, 0.865)]
    [InlineData(900, 1)]
    public void A_high_rate_in_a_wide_group_never_puts_q_above_one(double rate, double q)
    {
        var table = LifeTable.Build(new() { Ages = new[] { 90.0, 95, 100 }, DeathRates = new[] { 0.2, rate, 0.8 } });
        Assert.Equal(q, table.Rows[1].DeathProbability.Value, 5e-4);
        Assert.Equal(rate, table.Rows[1].Deaths / table.Rows[1].PersonYears, 1e-9);
        Assert.Contains(table.Method.Assumptions, assumed => assumed.Reason == "CONSTANT_HAZARD_USED");
    }

    [Theory]
    [InlineData(0.1, new[] { 0.0, 1, 2, 3 })]
    [InlineData(0.25, new[] { 0.0, 0.5, 5, 30, 31 })]
    public void A_constant_rate_gives_its_reciprocal_at_every_age(double rate, double[] ages) =>
        Check.All(
            LifeTable
                .Build(
                    new() { Ages = ages, DeathRates = ages.Select(_ => rate).ToArray() },
                    new() { InfantRule = InfantRule.None }
                )
                .Rows,
            row => Assert.Equal(1 / rate, row.Expectancy.Value, 1e-12)
        );

    [Fact]
    public void No_deaths_or_fractional_deaths_are_accepted()
    {
        var rows = LifeTable
            .Build(
                new()
                {
                    Ages = new[] { 0.0, 5, 10, 15 },
                    Deaths = new[] { 5, 0, 0.25, 7 },
                    Exposures = new[] { 100.0, 100, 100, 70 },
                }
            )
            .Rows;
        Assert.Equal(
            (0, 2.5, 0.0025, 10),
            (rows[1].DeathProbability, rows[1].YearsLivedByDying, rows[2].DeathRate, rows[3].Expectancy)
        );
    }

    [Theory]
    [InlineData(0, 50, 150 / 4.0)]
    [InlineData(0, 0, 100 / 4.0)]
    [InlineData(1, 0, 100 / 5.0)]
    public void An_open_interval_with_no_deaths_or_no_exposure_is_pooled(
        double deaths,
        double exposure,
        double expectancy
    )
    {
        var table = LifeTable.Build(
            new()
            {
                Ages = new[] { 0.0, 1, 2 },
                Deaths = new[] { 5, 4, deaths },
                Exposures = new[] { 100, 100, exposure },
            },
            new() { Accept = ["OPEN_INTERVAL_POOLED"] }
        );
        Assert.Equal(expectancy, table.Rows[2].Expectancy.Value, 1e-12);
        Assert.Contains(table.Method.Assumptions, assumed => assumed.Reason == "OPEN_INTERVAL_POOLED");
        Check.All(Chiang.ConfidenceIntervals(table), interval => Assert.True(double.IsFinite(interval.Value.Upper)));
    }

    [Fact]
    public void Counts_that_make_no_table_are_refused()
    {
        Refused("NO_DEATHS", () => LifeTable.Build(
                new()
                {
                    Ages = new[] { 0.0, 1 },
                    Deaths = new[] { 0.0, 0 },
                    Exposures = new[] { 9.0, 9 },
                }
            ));
        Refused("DEATHS_WITHOUT_EXPOSURE", () => LifeTable.Build(
                new()
                {
                    Ages = new[] { 0.0, 1 },
                    Deaths = new[] { 1.0, 1 },
                    Exposures = new[] { 0.0, 9 },
                }
            ));
        Refused("VALUE_OUT_OF_RANGE", () =>
            LifeTable.Build(new() { Ages = new[] { 0.0, 1 }, DeathProbabilities = new[] { 1.2, 1 } })
        );
    }

    [Fact]
    public void Survivors_that_just_stop_are_closed_at_their_last_hazard_if_that_is_asked_for()
    {
        var table = LifeTable.Build(
            new()
            {
                Ages = MathNet.Numerics.Generate.LinearRange(0, 9),
                Survivors = MathNet.Numerics.Generate.LinearRange(100, -10, 10),
            },
            new() { Closing = Closing.ConstantHazard }
        );
        Assert.Equal(100, table.Rows.Sum(row => row.Deaths), 1e-9);
        Assert.Equal(15 / 10.0, table.Rows[^1].Expectancy.Value, 1e-12);
        Assert.Equal(
            (Closing.ConstantHazard, "CLOSED_AT_LAST_HAZARD"),
            (table.Method.Closing, table.Method.Assumptions[^1].Reason)
        );
    }

    [Fact]
    public void Kannisto_closes_a_logistic_hazard_at_its_true_expectancy()
    {
        double[] ages = MathNet.Numerics.Generate.LinearRange(80, 95);
        static double Odds(double age) => 0.05 * Math.Exp(0.12 * (age - 80));
        var table = LifeTable.Build(
            new() { Ages = ages, DeathRates = ages.Select(age => Odds(age + 0.5) / (1 + Odds(age + 0.5))).ToArray() },
            new() { Closing = Closing.Kannisto }
        );
        Assert.Equal(Closing.Kannisto, table.Method.Closing);
        Assert.Equal(
            MathNet.Numerics.Integrate.GaussLegendre(
                age => Math.Pow((1 + Odds(95)) / (1 + Odds(age)), 1 / 0.12),
                95,
                160,
                128
            ),
            table.Rows[^1].Expectancy.Value,
            1e-4
        );
    }

    [Theory]
    [InlineData(80, new[] { 0.4, 0.3, 0.2, 0.1, 0.5 })]
    [InlineData(80, new[] { 1.2, 1.4, 1.6, 1.8, 0.5 })]
    [InlineData(80, new[] { 0, 0, 0, 0, 0.5 })]
    [InlineData(3, new[] { 0.1, 0.2, 0.3, 0.4, 0.5 })]
    public void Where_Kannisto_cannot_fit_the_fallback_is_declared(double first, double[] rates)
    {
        var table = LifeTable.Build(
            new() { Ages = rates.Select((_, i) => first + i).ToArray(), DeathRates = rates },
            new() { Closing = Closing.Kannisto, Accept = ["IMPLAUSIBLE_TABLE"] }
        );
        Assert.Equal((Closing.ConstantHazard, 2), (table.Method.Closing, table.Rows[^1].Expectancy));
        Assert.Contains(table.Method.Assumptions, assumed => assumed.Reason == "KANNISTO_FALLBACK");
    }
}
