using static LifeGrpc.Engine.Tests.Generated;

namespace LifeGrpc.Engine.Tests;

/// <summary>Most of these tables lose half each year, so that 2^-x of the people and of the years lie past age x.</summary>
public class WeighingTests
{
    [Theory]
    [InlineData(5, true, true)]
    [InlineData(6, false, true)]
    [InlineData(10, false, false)]
    public void A_crude_closing_is_weighed_by_the_years_that_it_supplies(int lastAge, bool warns, bool isInNotes)
    {
        double[] ages = Ages(0, lastAge + 1);
        double[] survivors = [.. ages.Select(age => Math.Pow(0.5, age))];
        var table = LifeTable.Build(
            new() { Ages = ages, Survivors = survivors },
            new() { Closing = Closing.ConstantHazard }
        );
        Assert.Equal(warns, Assumed(table, "CLOSED_AT_LAST_HAZARD").IsMaterial);
        Assert.Equal(isInNotes, table.NotesAt(0).Contains("CLOSED_AT_LAST_HAZARD"));
        Assert.Contains("CLOSED_AT_LAST_HAZARD", table.NotesAt(lastAge - 1));
    }

    [Theory]
    [InlineData(0, 0, "NO_EXPOSURE")]
    public void An_odd_age_rejects_a_table_only_if_many_reach_it(double deaths, double exposure, string reason)
    {
        Refused(reason, () => Halving(5, deaths, exposure));

        LifeTable late = Halving(10, deaths, exposure);
        Assert.False(Assumed(late, reason).IsMaterial);
        Assert.DoesNotContain(reason, late.NotesAt(0));
        Assert.Contains(reason, late.NotesAt(9));
        Assert.DoesNotContain(reason, late.NotesAt(11));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_very_old_age_without_people_is_pooled_into_a_group_from_90(double uncounted)
    {
        var table = LifeTable.Build(
            new()
            {
                Ages = Ages(89, 5),
                Deaths = new[] { 2, 3, 1, uncounted, 2 - uncounted },
                Exposures = new[] { 19.0, 12, 8, 0, 4 },
            }
        );

        // Six deaths in 24 years lived.
        Assert.Equal(90, table.Ages[^1]);
        Assert.Equal(4, table.ExpectancyAt(90).Value, 1e-12);
        Assert.Contains("AGES_REGROUPED", table.NotesAt(89));
    }

    [Fact]
    public void A_pooled_open_interval_that_few_reach_is_a_note()
    {
        LifeTable table = Halving(12, 0, 3);
        Assert.False(Assumed(table, "OPEN_INTERVAL_POOLED").IsMaterial);
        Assert.DoesNotContain("OPEN_INTERVAL_POOLED", table.NotesAt(0));
        Assert.Contains("OPEN_INTERVAL_POOLED", table.NotesAt(12));
    }

    [Fact]
    public void A_death_without_exposure_is_pooled_among_centenarians_and_refused_among_the_younger()
    {
        static LifeTable From(int firstAge, double uncounted) =>
            LifeTable.Build(
                new()
                {
                    Ages = Ages(firstAge, 4),
                    Deaths = new[] { 9, 2, uncounted, 1 },
                    Exposures = new[] { 30.0, 6, 0, 2 },
                },
                new() { Accept = ["NO_EXPOSURE"] }
            );

        // Three deaths in six years lived: m = 1/2, and q = m / (1 + m/2).
        LifeTable table = From(101, 1);
        Assert.Equal(0.4, table.Rows[2].DeathProbability.Value, 1e-12);
        Assert.Contains("NO_EXPOSURE", table.NotesAt(101));
        Refused("DEATHS_WITHOUT_EXPOSURE", () => From(61, 1));
        Refused("DEATHS_WITHOUT_EXPOSURE", () => From(101, 500));
    }

    [Fact]
    public void A_last_survivor_who_comes_back_is_noise_only_among_centenarians()
    {
        static LifeTable From(int firstAge, double back) =>
            LifeTable.Build(new() { Ages = Ages(firstAge, 5), Survivors = new[] { 1000, 400, 1, back, 0 } });

        LifeTable table = From(100, 2);
        Assert.Equal(0.5 + (400 + 1 + 1) / 1000.0, table.Rows[0].Expectancy.Value, 1e-12);
        Assert.False(Assumed(table, "COLUMN_DAMAGED").IsMaterial);
        Refused("SURVIVORS_RISE", () => From(70, 2));
        Refused("SURVIVORS_RISE", () => From(100, 300));
    }

    [Fact]
    public void A_probability_above_one_is_noise_only_among_centenarians()
    {
        static LifeTable From(int firstAge) =>
            LifeTable.Build(new() { Ages = Ages(firstAge, 4), DeathProbabilities = new[] { 0.5, 0.5, 1.2, 1 } });

        LifeTable table = From(105);
        Assert.Equal(0.5 + 0.5 + 0.25, table.Rows[0].Expectancy.Value, 1e-12);
        Assert.True(Assumed(table, "COLUMN_DAMAGED").IsMaterial);
        Refused("VALUE_OUT_OF_RANGE", () => From(70));
    }

    private static double[] Ages(int first, int count) =>
        [.. Enumerable.Range(first, count).Select(age => (double)age)];

    private static Assumption Assumed(LifeTable table, string reason) =>
        Assert.Single(table.Method.Assumptions, assumed => assumed.Reason == reason);

    private static LifeTable Halving(int oddAge, double oddDeaths, double oddExposure)
    {
        double[] ages = Ages(0, 13);
        double[] deaths = [.. ages.Select(age => age == oddAge ? oddDeaths : 2)];
        double[] exposures = [.. ages.Select(age => age == oddAge ? oddExposure : 3)];
        return LifeTable.Build(
            new()
            {
                Ages = ages,
                Deaths = deaths,
                Exposures = exposures,
            }
        );
    }
}
