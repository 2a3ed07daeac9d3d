using System.Text;

namespace LifeGrpc.Formats.Tests;

/// <summary>An embedder can do what the command does.</summary>
public class PurposeTests
{
    private const string Indicators = "country,sex,5q0,45q15\nAtlantis,female,0.05,0.2\n";

    [Fact]
    public void Lifespans_come_as_they_were_observed()
    {
        var lives = Only<ObservedLifespans>("lifespan,dead\n3,1\n5,0\n8,1\n", Purpose.Observations).Lives;

        Assert.Equal([new(3), new(5, Censored: true), new Lifespan(8)], lives);
    }

    [Fact]
    public void Columns_come_as_they_were_observed()
    {
        var columns = Only<ObservedColumns>(
            "age,deaths,exposure\n0,1,10\n1,2,20\n2+,3,30\n",
            Purpose.Observations
        ).Columns;

        Assert.Equal([1, 2, 3], columns.Deaths.ToArray());
        Assert.Equal([10, 20, 30], columns.Exposures.ToArray());
    }

    [Fact]
    public void An_observation_in_doubt_is_rejected_as_its_table_would_be()
    {
        var readings = Of(
            "cause,age,deaths,exposure\nCancer,0,1,10\nCancer,1,2,20\nCancer,2+,3,30\nStroke,0,1,10\nStroke,1,1,20\nStroke,2+,1,30\n",
            new() { Purpose = Purpose.Observations }
        );

        Assert.Empty(readings.OfType<Observation>());
        Assert.Contains(readings.OfType<Notice>(), notice =>
            notice is { Severity: Severity.Rejected, Reason: ReasonNames.OneCause }
        );
    }

    [Fact]
    public void Observations_are_not_combined() =>
        Assert.Equal(
            ReasonNames.InvalidOptions,
            Assert
                .Throws<InputException>(() => Of("", new() { Purpose = Purpose.Observations, Combining = new() }))
                .Reason
        );

    [Fact]
    public void Indicators_come_as_they_were_observed() =>
        Assert.Equal(
            [new(0, 5, 0.05), new Dying(15, 60, 0.2)],
            Only<ObservedIndicators>(Indicators, Purpose.Observations).Known.Dying
        );

    [Fact]
    public void A_stationary_census_gives_its_people_over_its_births()
    {
        var census = Only<ObservedCensus>("age,population\n0,100\n1,80\n2,40\n", Purpose.Census);

        // Rao and Carey's formula for an odd omega: 1/2 + 2·P(1)/B.
        Assert.Equal(0.5 + 2 * 80.0 / 100, census.Estimate(new() { Births = 100 }).Single().RaoCarey, 1e-12);
        Assert.Equal(ReasonNames.MissingValue, Assert.Throws<InputException>(() => census.Estimate()).Reason);
    }

    [Fact]
    public void A_stage_that_half_survive_lasts_two_steps() =>
        Assert.Equal(2, Only<ObservedMatrix>("0.5,0\n0,0.75\n", Purpose.Matrices).Matrix.Means[0], 1e-12);

    [Fact]
    public void An_inspection_gives_each_column_its_role()
    {
        var reports = Of("age,lx\n0,100\n1,50\n2,0\n", new() { Purpose = Purpose.Inspection }).OfType<ColumnReport>();

        Assert.Equal([(1, "age"), (2, "lx")], reports.Select(report => (report.Column.Value, report.Role)));
    }

    [Fact]
    public void HMD_s_counts_give_its_published_table_on_another_grid()
    {
        bool Selects(TableId id) => id is { Population: "SWE", Sex: Sex.Female, Years: { First: 2000, Last: 2000 } };
        var counts = new ReadOptions
        {
            Combining = new(),
            HmdGrid = "5x1",
            Selects = Selects,
        };
        var published = new ReadOptions
        {
            Selects = id => Selects(id) && id is { Grid: "1x1", Kind: TableKind.Period },
        };

        var built = Read.Of(LifeTableReader.ReadAll([Files.Archive, Files.Data("hmd/exposures.zip")], counts))
            .Tables.Single()
            .Table;
        var expected = Read.Of(LifeTableReader.Read(Files.Archive, published)).Tables[0].Table;

        Assert.Equal([0, 1, 5, 10], built.Ages[..4].ToArray());
        Assert.Equal(expected.ExpectancyAt(0).Value, built.ExpectancyAt(0).Value, 0.01);
    }

    [Fact]
    public void A_read_stops_when_it_is_cancelled()
    {
        using var stop = new CancellationTokenSource();
        using var tables = LifeTableReader.Read(Files.Sample, cancellationToken: stop.Token).GetEnumerator();
        Assert.True(tables.MoveNext());

        stop.Cancel();

        Assert.Throws<OperationCanceledException>(() => tables.MoveNext());
    }

    private static Reading[] Of(string text, ReadOptions options) =>
        [.. LifeTableReader.ReadStream(new MemoryStream(Encoding.UTF8.GetBytes(text)), "a.csv", options)];

    private static T Only<T>(string text, Purpose purpose) =>
        Assert.Single(Of(text, new() { Purpose = purpose }).OfType<T>());
}
