namespace LifeGrpc.Engine.Tests;

public class HistoryChoiceTests
{
    [Fact]
    public void Repeats_and_coarser_grids_leave_a_forecast_as_it_is()
    {
        PeriodTable[] history =
        [
            .. LifeTableReader
                .Read(Files.Sample, new() { Selects = id => id is { Sex: Sex.Female, Years.First: >= 1990 } })
                .OfType<NamedTable>()
                .Select(named => new PeriodTable(named.Id.Years.Value.First, named.Id.Years.Value.Last, named.Table)),
        ];
        PeriodTable abridged = history[^1] with { Table = history[0].Table.Abridge() };
        PeriodTable repeat = history[^1] with { Table = history[0].Table };
        var ofFiveYears = new PeriodTable(2010, 2014, history[0].Table);

        var forecast = Forecast.Of([abridged, ofFiveYears, .. history, repeat]);

        Assert.Equal(Forecast.Of(history).Period(2030).Table.Rows, forecast.Period(2030).Table.Rows);
        Assert.Equal(
            [ReasonNames.DuplicateTable, ReasonNames.TablesLeftOut],
            forecast.Assumptions.Select(one => one.Reason)
        );
    }
}
