using LifeGrpc.Engine;
using LifeGrpc.Formats;

namespace LifeGrpc.Cli.Tests;

/// <summary>This project sees no internals of Formats or Engine.</summary>
public class EmbeddingSnippetTests
{
    [Fact]
    public async Task The_public_types_forecast_and_quote_as_the_command_does()
    {
        string path = Files.Sample;

        IEnumerable<PeriodTable> history =
            from named in LifeTableReader.Read(path, new() { Selects = id => id.Sex == Sex.Male }).OfType<NamedTable>()
            select new PeriodTable(named.Id.Years!.Value.First, named.Id.Years.Value.Last, named.Table);
        Forecast forecast = Forecast.Of(history);
        Interval in2040 = forecast.Period(2040).EmpiricalIntervals![65];

        MortalityBasis basis = MortalityBasis.FromForecast(forecast);
        Lifetime life = basis.LifetimeOf(age: 67.3, on: new(2026, 6, 30), rating: 1.2);
        double pension = life.Annuity(new(Interest: 0.03) { Payments = 12 });

        var years = await Run.Async(["forecast", path, .. "--sex male --to-year 2040 --at-ages 65".Split(' ')]);
        var quote = await Run.Async([
            "quote",
            "--basis",
            path,
            .. "--sex male --age 67.3 --on 2026-06-30 --rating 1.2 --interest 0.03 --payments 12".Split(' '),
        ]);
        Assert.Equal(years.Rows.Column("empirical_low").Last(), in2040.Lower, 0.001);
        Assert.Equal(quote.Rows.Column("annuity").Single(), pension, 0.001);
    }

    [Fact]
    public async Task The_public_types_pair_and_sum_two_files_as_the_command_does()
    {
        using var folder = new TempFolder();
        string deaths = folder.Write("deaths.csv", "sex,age,deaths\nf,60,10\nf,70+,40\nm,60,20\nm,70+,60\n");
        string people = folder.Write("people.csv", "sex,age,population\nf,60,1100\nf,70+,600\nm,60,900\nm,70+,400\n");

        var options = new ReadOptions
        {
            Combining = new() { Sum = ["sex"], PopulationDate = PopulationDate.Middle },
            Build = new() { Closing = Closing.ConstantHazard },
        };
        NamedTable both = LifeTableReader.ReadAll([deaths, people], options).OfType<NamedTable>().Single();

        double q = 10 * 0.015 / (1 + 5 * 0.015);
        Assert.Equal(10 - 5 * q + (1 - q) * 10, both.Table.ExpectancyAt(60).Value, 12);
        Assert.Equal(Sex.Both, both.Id.Sex);
        var run = await Run.Async(
            "table",
            deaths,
            people,
            "--sum",
            "sex",
            "--population-date",
            "middle",
            "--closing",
            "constant-hazard"
        );
        Assert.Equal(both.Table.Rows.Select(row => row.Expectancy.Value), run.Rows.Column("ex"));
    }
}
