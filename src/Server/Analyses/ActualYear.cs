namespace LifeGrpc.Server;

/// <summary>A year that came after the history. Its numbers wait on disk.</summary>
internal sealed class ActualYear
{
    // A table that stops earlier is completed as the history's are, so that the two compare.
    private const int OldEnough = 100;

    private readonly PeriodRates _shape;
    private readonly Spooled _numbers;
    private readonly double? _endAge;

    /// <exception cref="InputException">The table is not human.</exception>
    public ActualYear(NamedTable named, Spool spool)
    {
        LifeTable table = named.Table;
        Id = named.Id;
        Year = named.Id.Years!.Value.First;
        Rows = table.Ages.Length;
        // A table by HMD's protocol rests on smoothed rates, and keeps its exposures apart.
        ReadOnlyMemory<double> exposures = table.Columns.Exposures.IsEmpty
            ? table.Evidence.Exposures
            : table.Columns.Exposures;
        HasCounts = !table.Columns.Deaths.IsEmpty && exposures.Length == Rows;
        var period = PeriodRates.Of(new(Year, Year, table));
        _shape = period with { Rates = [] };
        _endAge = table.Evidence.Columns.EndAge;
        _numbers = spool.Add([
            .. period.Rates,
            .. table.Ages,
            .. table.Expectancies,
            .. table.Columns.Deaths.Span,
            .. exposures.Span,
        ]);
    }

    public TableId Id { get; }

    public int Year { get; }

    public int Rows { get; }

    private bool HasCounts { get; }

    public PeriodRates Rates(Spool spool) => _shape with { Rates = spool.Read(_numbers)[..AgeSplines.Ages] };

    /// <summary>Its life expectancy, and its excess deaths if it has counts, by the rows of its forecast.</summary>
    public (Func<int, double?> Actual, Figure?[]? Excess) Beside(ForecastTable table, Forecast forecast, Spool spool)
    {
        double[] numbers = spool.Read(_numbers);
        double[][] columns = [.. numbers.Skip(AgeSplines.Ages).Chunk(Rows)];
        LifeTable completed = forecast.TableOf(Rates(spool));
        double? At(int row)
        {
            double age = table.Table.Ages[row];
            int own = _shape.LastAge >= OldEnough ? Array.IndexOf(columns[0], age) : -1;
            return own >= 0 ? columns[1][own].OrNull() : completed.ExpectancyAt(age);
        }

        return (At, HasCounts ? ExcessDeaths.ByRow(table, columns[0], columns[2], columns[3], _endAge) : null);
    }
}
