namespace LifeGrpc.Engine.Tests;

/// <summary>Growing populations under a logistic hazard, whose life expectancy is the area under its survival.</summary>
public class OpenGroupTests
{
    private const double Level = 2e-5;
    private const double Step = 0.05;

    [Theory]
    [InlineData(65, 0.8)]
    [InlineData(75, 0.4)]
    [InlineData(85, 0.15)]
    public void The_model_closes_counts_that_are_open_below_90_and_its_limits_hold_the_truth(int open, double tolerance)
    {
        var counts = Counts(FiveYears(open), growth: 0.02);
        var table = LifeTable.Build(counts);
        var conventional = LifeTable.Build(counts, new() { Closing = Closing.ConstantHazard });

        Assert.Equal(Closing.Model, table.Method.Closing);
        Assert.Equal(Truth(), table.ExpectancyAt(0).Value, tolerance);
        var limits = Chiang.ConfidenceIntervals(table)[0].Value;
        Assert.InRange(Truth(), limits.Lower, limits.Upper);
        Assert.DoesNotContain(table.Method.Assumptions, one => one.IsMaterial);
        Assert.Equal(counts.Exposures.Span[^1] / counts.Deaths.Span[^1], conventional.ExpectancyAt(open).Value, 9);
    }

    [Theory]
    [InlineData(1, Closing.ConstantHazard)]
    [InlineData(0.7, Closing.ConstantHazard)]
    [InlineData(0.2, Closing.Model)]
    [InlineData(6, Closing.Model)]
    public void From_90_one_over_the_rate_stays_unless_it_is_implausible(double factor, Closing expected)
    {
        var counts = Counts(FiveYears(90), growth: 0);
        double[] deaths = [.. counts.Deaths.Span[..^1], factor * counts.Deaths.Span[^1]];
        Assert.Equal(expected, LifeTable.Build(counts with { Deaths = deaths }).Method.Closing);
    }

    [Fact]
    public void A_life_tables_own_open_rate_is_exact_and_stays()
    {
        var counts = Counts(FiveYears(70), growth: 0);
        double[] rates = [.. counts.Deaths.ToArray().Zip(counts.Exposures.ToArray(), (died, lived) => died / lived)];
        var table = LifeTable.Build(new() { Ages = counts.Ages, DeathRates = rates });
        Assert.Equal(1 / rates[^1], table.ExpectancyAt(70).Value, 9);
    }

    [Fact]
    public void Wide_groups_take_the_models_ax_and_their_limits_hold_the_truth()
    {
        double[] ages = [0, 15, 65, 75, 85];
        var stationary = LifeTable.Build(Counts(ages, growth: 0));
        var even = LifeTable.Build(Counts(ages, growth: 0), new() { Closing = Closing.ConstantHazard });
        Assert.Equal(Truth(), stationary.ExpectancyAt(0).Value, 0.3);
        Assert.Contains("WIDE_GROUPS", stationary.NotesAt(0));
        Assert.Equal(25, even.Rows[1].YearsLivedByDying);

        var limits = Chiang.ConfidenceIntervals(LifeTable.Build(Counts(ages, growth: 0.015)))[0].Value;
        Assert.InRange(Truth(), limits.Lower, limits.Upper);
    }

    [Fact]
    public void Children_die_early_in_their_group_also_where_adults_are_unlike_the_reference()
    {
        // The adults' rate is high and flat, and zigzags as with misreported ages.
        double[] ages = [.. Enumerable.Range(0, 17).Select(group => 5.0 * group)];
        double[] adults = [.. ages[1..^1].Select((age, group) => (age < 50 ? 9000.0 : 20000) * (1 + group % 2))];
        double[] people = [.. ages.Select(_ => 1e6)];

        var table = LifeTable.Build(
            new()
            {
                Ages = ages,
                Deaths = (double[])[55000, .. adults, 90000],
                Exposures = people,
            }
        );

        // Coale and Demeny's rules give 1.2 years for rates of 0.14 in infancy and 0.03 at ages 1 to 4.
        Assert.Equal(1.2, table.Rows[0].YearsLivedByDying!.Value, 0.4);
    }

    [Fact]
    public void Heaped_ages_are_grouped_unless_they_are_accepted()
    {
        var counts = Counts([.. Enumerable.Range(0, 96).Select(age => (double)age)], growth: 0);
        double[] people = counts.Exposures.ToArray();
        for (int age = 10; age < 95; age++)
        {
            double moved = age % 5 == 0 ? 0 : 0.4 * people[age];
            people[age] -= moved;
            people[age - age % 5] += moved;
        }

        var heaped = counts with { Exposures = people };
        var table = LifeTable.Build(heaped);
        Assert.Equal(FiveYears(95), table.Ages.ToArray());
        Assert.Equal(Truth(), table.ExpectancyAt(0).Value, 0.1);
        Assert.Contains("AGES_HEAPED", table.NotesAt(0));
        Assert.Equal(96, LifeTable.Build(heaped, new() { Accept = ["AGES_HEAPED"] }).Ages.Length);
        Assert.Equal(96, LifeTable.Build(counts).Ages.Length);
    }

    private static double[] FiveYears(int open) =>
        [0, 1, .. Enumerable.Range(1, open / 5).Select(group => 5.0 * group)];

    private static double Hazard(double age)
    {
        double odds = Level * Math.Exp(0.102 * age);
        return (age < 1 ? 300 : 15) * Level + odds / (1 + odds);
    }

    private static double Truth() => Counts([0], growth: 0).Exposures.Span[0] / 1e5;

    private static LifeTableColumns Counts(double[] ages, double growth)
    {
        var deaths = new double[ages.Length];
        var exposures = new double[ages.Length];
        double people = 1e5;
        for (double age = Step / 2; age < 120; age += Step)
        {
            int group = Array.FindLastIndex(ages, start => start <= age);
            double lived = Step * people * Math.Exp(-Step * (Hazard(age) + growth) / 2);
            exposures[group] += lived;
            deaths[group] += lived * Hazard(age);
            people *= Math.Exp(-Step * (Hazard(age) + growth));
        }

        return new()
        {
            Ages = ages,
            Deaths = deaths,
            Exposures = exposures,
        };
    }
}
