namespace LifeGrpc.Engine.Tests;

/// <summary>The right values are those in the test workbooks of the R package PHEindicatormethods.</summary>
public sealed class RatesTests
{
    private static readonly double[] Big =
    [
        127,
        25,
        18,
        21,
        12,
        27,
        48,
        27,
        29,
        32,
        32,
        34,
        45,
        65,
        38,
        68,
        74,
        82,
        91,
    ];
    private static readonly double[] Small = [12, 4, 3, 2, 3, 4, 8, 2, 2, 3, 4, 5, 6, 8, 5, 6, 5, 5, 4];
    private static readonly double[] Tiny = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 9];
    private static readonly double[] People =
    [
        636,
        558,
        609,
        543,
        384,
        594,
        669,
        843,
        660,
        576,
        606,
        522,
        426,
        273,
        300,
        288,
        153,
        123,
        207,
    ];

    private static readonly LifeTable Reference = Table(
        [
            10303,
            2824,
            0,
            3615,
            3641,
            3490,
            3789,
            3213,
            3031,
            2771,
            3089,
            3490,
            3595,
            4745,
            5514,
            7125,
            5694,
            6210,
            5757,
        ],
        [
            50520,
            57173,
            60213,
            54659,
            44345,
            50128,
            62163,
            67423,
            62899,
            55463,
            60479,
            49974,
            44140,
            40888,
            37239,
            30819,
            18136,
            15325,
            13918,
        ]
    );

    private static LifeTable Table(double[] deaths, double[] people) =>
        LifeTable.Build(
            new()
            {
                Ages = deaths.Select((_, i) => 5.0 * i).ToArray(),
                Deaths = deaths,
                Exposures = people,
            },
            new() { Species = Species.Other }
        );

    private static void AssertIs(double value, double lower, double upper, Figure? found, double per = 1)
    {
        Assert.Equal(value, found.Value.Value * per, 1e-5);
        Assert.Equal(lower, found.Value.Limits.Value.Lower * per, 1e-5);
        Assert.Equal(upper, found.Value.Limits.Value.Upper * per, 1e-5);
    }

    [Fact]
    public void Standardised_rates_have_Dobsons_limits()
    {
        AssertIs(10430.247991, 9717.7090679, 11178.940915, DeathRates.Of(Table(Big, People))[0].Standardised);
        AssertIs(1103.2120253, 877.45576753, 1367.0882227, DeathRates.Of(Table(Small, People))[0].Standardised);
        AssertIs(
            10430.247991,
            9323.2878802,
            11620.595999,
            DeathRates.Of(Table(Big, People), new() { Level = 0.998 })[0].Standardised
        );
    }

    [Fact]
    public void Another_standard_may_be_given()
    {
        var of1976 = new StandardPopulation(
            [.. Enumerable.Range(0, 18).Select(i => 5.0 * i)],
            [8000, 7000, 7000, 7000, 7000, 7000, 7000, 7000, 7000, 7000, 7000, 6000, 5000, 4000, 3000, 2000, 1000, 1000]
        );

        AssertIs(
            8592.0975850,
            7991.1609314,
            9225.2538803,
            DeathRates.Of(Table(Big[..18], People[..18]), new() { Standard = of1976 })[0].Standardised
        );
    }

    [Fact]
    public void Mortality_ratios_have_Byars_limits_and_exact_ones_for_few_deaths()
    {
        DeathRates Of(double[] deaths) => DeathRates.Of(Table(deaths, People), new() { Reference = Reference })[0];

        Assert.Equal(835.88356123, Of(Big).ExpectedDeaths.Value, 1e-6);
        AssertIs(107.07232939, 100.17147712, 114.32332872, Of(Big).Smr, per: 100);
        AssertIs(10.886683770, 8.7650401018, 13.366576328, Of(Small).Smr, per: 100);
        AssertIs(1.0767049882, 0.4923380825, 2.0439214555, Of(Tiny).Smr, per: 100);
    }

    [Fact]
    public void Years_lost_run_from_the_middle_of_each_group()
    {
        DeathRates rates = DeathRates.Of(Table(Small, People), new() { Until = 15 })[0];

        Assert.Equal(12 * 12.5 + 4 * 7.5 + 3 * 2.5, rates.YearsLost.Value.Value, 9);
        Assert.Equal(1e5 * 187.5 / (636 + 558 + 609), rates.YearsLostRate.Value, 6);
        Assert.Equal(
            1e5 * (12.5 * 12 / 636 * 5000 + 7.5 * 4 / 558 * 5500 + 2.5 * 3 / 609 * 5500) / 16000,
            rates.StandardisedYearsLost.Value,
            6
        );
    }

    [Fact]
    public void The_slope_index_agrees_with_the_published_simulation()
    {
        double[] people = [7291, 7997, 6105, 7666, 5790, 6934, 5918, 5974, 7147, 7534];
        double[] years =
        [
            75.933459010,
            78.344238272,
            83.836063104,
            83.637539966,
            80.465503152,
            81.115675985,
            81.693083571,
            84.190006206,
            80.595564108,
            86.289434957,
        ];
        double[] errors =
        [
            1.6384724263,
            1.5781928845,
            1.5134355059,
            1.7754906175,
            1.7013390591,
            1.5641210737,
            1.3681148366,
            1.4001418005,
            2.4328463975,
            1.5665181695,
        ];

        var index = SlopeIndex.Of([.. people.Select((count, i) => new RankedGroup(count, years[i], errors[i]))]);

        Assert.Equal(6.9346164736, index.Slope, 1e-7);
        Assert.Equal(1.0888180804, index.Relative, 1e-8);

        // The published limits are quantiles of 100,000 draws, whose standard error is about 0.017 years.
        Assert.Equal(3.1275946176, index.SlopeLimits.Value.Lower, 0.05);
        Assert.Equal(10.758687368, index.SlopeLimits.Value.Upper, 0.05);
        Assert.Equal(1.0383690591, index.RelativeLimits.Value.Lower, 0.001);
        Assert.Equal(1.1412993360, index.RelativeLimits.Value.Upper, 0.001);
    }
}
