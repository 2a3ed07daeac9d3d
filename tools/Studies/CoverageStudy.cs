using MathNet.Numerics.Distributions;

namespace LifeGrpc.Studies;

/// <summary>How often each interval that the product prints holds the value of HMD's own table.</summary>
internal sealed class CoverageStudy(Reference[] hmd)
{
    private const string Usual = "The limits of `ex`";
    private const string Offices = "With `--closing constant-hazard`";
    private const int Draws = 20;
    private const int ModelDraws = 3;
    private const int Until = 65;
    private const int Surveyed = 200;
    private const int UsualOpenAge = 85;

    private static readonly int[] OpenAges = [65, 75, 85];
    private static readonly int[] AreaSizes = [1000, 5000, 25_000, 100_000];
    private static readonly int[] SampleSizes = [30, 300];

    private readonly Reference[] _recent = [.. hmd.Where(table => table.Sex != Sex.Both && table.Year is 2005 or 2013)];
    private readonly Reference[] _national =
    [
        .. hmd.Where(table => table.Sex != Sex.Both && table.Year is 1960 or 1980 or 2000 or 2015),
    ];

    public void Write(Page page, Estimate[][] calibrated, ForecastTrial[] forecasts)
    {
        page.Say("## How often each interval holds");
        page.Say(
            "The truth is HMD's own table, at birth, and every level is 95%. Nations are the female and male counts of 1960, 1980, 2000 and 2015. "
                + "Areas are seeded Poisson draws of so many person-years in the groups 0, 1-4, ..., 85+, from the rates and age structures of 2005 and 2013. "
                + "For rates, indices and a gap's parts, the truth is what the expected counts give, in five areas whose mortality falls by 15% from each to the next. "
                + "The model here is the one that ships, which has seen these countries; the section above leaves each out. "
                + "With `--closing constant-hazard` the limits are Chiang's, which allow for chance alone, so in a nation they miss by the error of closing at one over the open rate."
        );
        page.Table(
            ["Interval", "Tried on", "Trials", "Covers"],
            [
                .. LimitRows(),
                .. new ReportCoverage(_recent).Rows(),
                .. OtherRows(calibrated),
                ForecastStudy.CoverageRow(forecasts),
            ]
        );
    }

    private static double[] Groups(int open) => [0, 1, .. Enumerable.Range(1, open / 5).Select(i => 5.0 * i)];

    private static double Truth(Reference table) => table.Table.Expectancies[0];

    private static bool Holds(Interval? interval, double truth) => interval?.Contains(truth) ?? false;

    private static bool ChiangHolds(LifeTable built, Reference table) =>
        Holds(Chiang.ConfidenceIntervals(built)?[0], Truth(table));

    private static LifeTableColumns Nation(Reference table, double[] ages)
    {
        (double[] deaths, double[] exposures) = table.Counts(ages);
        return new()
        {
            Ages = ages,
            Deaths = deaths,
            Exposures = exposures,
        };
    }

    /// <summary>An area in which somebody died, as one without deaths has no table but the model's.</summary>
    private static LifeTableColumns Area(Reference table, int size, Random random)
    {
        (double[] deaths, double[] exposures) = table.Counts(Groups(UsualOpenAge));
        double share = size / exposures.Sum();
        double[] drawn;
        do
        {
            drawn = [.. deaths.Select(died => died > 0 ? (double)Poisson.Sample(random, died * share) : 0)];
        } while (drawn.Sum() == 0);

        return new()
        {
            Ages = Groups(UsualOpenAge),
            Deaths = drawn,
            Exposures = exposures.Select(people => people * share).ToArray(),
        };
    }

    private static LifeTable Build(Reference table, LifeTableColumns counts, Closing closing = Closing.Unspecified) =>
        LifeTable.Build(counts, Lenient.Options(table.Sex) with { Year = table.Year, Closing = closing });

    private static bool TemporaryHolds(Reference table, int size, Random random)
    {
        double truth = PartialExpectancy.Temporary(table.Table, Until)[0]!.Value.Years;
        return Holds(PartialExpectancy.Temporary(Build(table, Area(table, size, random)), Until)[0]?.Limits, truth);
    }

    private static bool HealthyHolds(Reference table, int size, Random random)
    {
        // A made-up condition, from 5% of infants to nearly half of the oldest.
        static double Ill(double age) => 0.05 + 0.005 * Math.Min(UsualOpenAge, 5 * Math.Floor(age / 5));

        double[] ages = Groups(UsualOpenAge);
        LifeTableColumns counts = Area(table, size, random) with
        {
            Prevalences = ages.Select(age => (double)Binomial.Sample(random, Ill(age), Surveyed) / Surveyed).ToArray(),
            SampleSizes = ages.Select(_ => (double)Surveyed).ToArray(),
        };
        LifeTable real = table.Table;
        double YearsAbove(int row) => row < real.Ages.Length ? real.YearsAbove(row) : 0;
        double healthy = Enumerable
            .Range(0, real.Ages.Length)
            .Sum(age => (1 - Ill(age)) * (YearsAbove(age) - YearsAbove(age + 1)));
        return Holds(PartialExpectancy.Healthy(Build(table, counts))?[0]?.Limits, healthy / real.Survivors[0]);
    }

    private static bool MeanHolds(Reference table, int lives, Random random)
    {
        double[] survivors = table.Table.Survivors.ToArray();
        Lifespan Life()
        {
            double rank = random.NextDouble() * survivors[0];
            return new(Array.FindLastIndex(survivors, alive => alive > rank) + random.NextDouble());
        }

        Lifespan[] sample = [.. Enumerable.Range(0, lives).Select(_ => Life())];
        return ChiangHolds(KaplanMeier.FromLifespans(sample), table);
    }

    private static bool ModelHolds(Reference table, ModelledTable model) =>
        Holds(model.EmpiricalIntervals[0], Truth(table));

    private static string[] Row(
        string interval,
        string of,
        Reference[] tables,
        int draws,
        Func<Reference, Random, bool> holds
    )
    {
        IEnumerable<bool> Trials(int index)
        {
            var random = new Random(index);
            return Enumerable.Range(0, draws).Select(_ => holds(tables[index], random));
        }

        bool[] trials = [.. Enumerable.Range(0, tables.Length).AsParallel().SelectMany(index => Trials(index))];
        return [interval, of, $"{trials.Length:N0}", $"{trials.Average(held => held ? 100.0 : 0):F1}%"];
    }

    private IEnumerable<string[]> Areas(string interval, int draws, Func<Reference, int, Random, bool> holds) =>
        AreaSizes.Select(size =>
            Row(interval, $"Areas of {size:N0}", _recent, draws, (table, random) => holds(table, size, random))
        );

    private IEnumerable<string[]> Nations(string interval, Func<Reference, LifeTableColumns, bool> holds) =>
        OpenAges.Select(open =>
            Row(interval, $"Nations to {open}+", _national, 1, (table, _) => holds(table, Nation(table, Groups(open))))
        );

    private bool GapHolds(Reference table, int size, Random random)
    {
        Reference other = _recent[random.Next(_recent.Length)];
        var gap = ExpectancyGap.Between(
            Build(table, Area(table, size, random)),
            Build(other, Area(other, size, random))
        );
        return Holds(gap.Limits, Truth(other) - Truth(table));
    }

    private string[][] LimitRows() =>
        [
            .. Areas(Usual, Draws, (table, size, random) =>
                ChiangHolds(Build(table, Area(table, size, random)), table)
            ),
            .. Nations(Usual, (table, counts) => ChiangHolds(Build(table, counts), table)),
            Row(Usual, "Nations in the groups 0, 15, 45, 65 and 85+", _national, 1, (table, _) =>
                ChiangHolds(Build(table, Nation(table, [0, 15, 45, 65, 85])), table)
            ),
            .. Areas(Offices, Draws, (table, size, random) =>
                ChiangHolds(Build(table, Area(table, size, random), Closing.ConstantHazard), table)
            ),
            .. Nations(Offices, (table, counts) => ChiangHolds(Build(table, counts, Closing.ConstantHazard), table)),
            .. Areas($"Temporary years, to {Until}", Draws, TemporaryHolds),
            .. Areas($"Healthy years, {Surveyed} surveyed in each group", Draws, HealthyHolds),
            .. Areas("The gap between two areas", Draws, GapHolds),
            .. SampleSizes.Select(lives =>
                Row("The mean of lifespans", $"{lives} lives", _recent, Draws, (table, random) =>
                    MeanHolds(table, lives, random)
                )
            ),
        ];

    private string[][] OtherRows(Estimate[][] calibrated)
    {
        Estimate[] estimates = [.. calibrated.SelectMany(ofAges => ofAges)];
        string[] rule =
        [
            "The calibrated rule's",
            "Every table and set of ages above, each country left out",
            $"{estimates.Length:N0}",
            $"{CalibrationStudy.Coverage(estimates):F1}%",
        ];
        return
        [
            .. Areas("The model's", ModelDraws, (table, size, random) =>
                ModelHolds(table, HumanModel.FromTable(Build(table, Area(table, size, random)), table.Year))
            ),
            Row("The model's", "Nations' 5q0 and 45q15", _national, 1, (table, _) =>
                ModelHolds(
                    table,
                    HumanModel.FromIndicators(
                        ModelStudy.Indicators(table.Table, adult: true),
                        Lenient.Options(table.Sex),
                        table.Year,
                        MortalityPrior.Human
                    )
                )
            ),
            rule,
            .. Nations("Safe bounds", (table, counts) =>
                Holds(Build(table, counts).Envelope.Expectancy(0), Truth(table))
            ),
        ];
    }
}
