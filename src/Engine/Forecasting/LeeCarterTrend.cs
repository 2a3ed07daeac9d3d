using MathNet.Numerics.LinearAlgebra;
using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>
/// Lee and Carter (1992): log m = a(x) + b(x)·k(t), with k a random walk with drift. As in Lee and Miller (2001), the
/// forecast starts from the last observed rates. It gives no errors: those of k alone held the truth half of the time.
/// </summary>
internal sealed class LeeCarterTrend : ITrend
{
    // A year without a death has no log; it is given half of the least rate that the age ever had.
    private const double ShareOfLeastRate = 0.5;

    private readonly int _firstAge;
    private readonly double _origin;
    private readonly double _drift;
    private readonly Vector<double> _lastLogs;
    private readonly Vector<double> _response;

    public LeeCarterTrend(History history, List<Assumption> assumed)
    {
        double[] times = Array.ConvertAll(history.Periods, period => period.Middle);
        _firstAge = history.FirstAge;
        _origin = times[^1];

        Matrix<double> logs = Logs(history, assumed);
        Vector<double> means = logs.ColumnSums() / logs.RowCount;
        Matrix<double> centred = logs.MapIndexed((_, age, value) => value - means[age]);
        _lastLogs = logs.Row(logs.RowCount - 1);

        // The first singular vector. Its sign and scale cancel in b·k.
        _response = centred
            .TransposeThisAndMultiply(centred)
            .Evd(Symmetricity.Symmetric)
            .EigenVectors.Column(logs.ColumnCount - 1);
        Vector<double> index = centred * _response;
        _drift = (index[^1] - index[0]) / (times[^1] - times[0]);
        assumed.Add(
            Assumption.Of(
                Reasons.LeeCarterInterval,
                $"Lee-Carter has no interval here, since its usual one holds far less often than it says."
            )
        );
        DoubtDecline(history.Periods[^1], assumed);
    }

    public (double Rate, ForecastError Error) At(int year, int age) =>
        (Math.Exp(_lastLogs[age - _firstAge] + _response[age - _firstAge] * _drift * (year - _origin)), default);

    /// <summary>No population's mortality has gone on rising for decades after it was forecast to.</summary>
    private void DoubtDecline(PeriodRates last, List<Assumption> assumed)
    {
        const int YearsAhead = 30;
        const double MostLoss = 0.5;
        double[] later =
        [
            .. last.Rates.Select((rate, age) => age < _firstAge ? rate : At(last.LastYear + YearsAhead, age).Rate),
        ];
        double loss =
            last.YearsFrom(_firstAge, _firstAge) - (last with { Rates = later }).YearsFrom(_firstAge, _firstAge);
        if (loss > MostLoss)
        {
            FormattableString message =
                $"Lee-Carter carries this history's rising death rates on without end, and would take {loss:0.0} years off its life expectancy in {YearsAhead}.";
            assumed.Add(new(Reasons.TrendWorsens, message, remedy: new("method", "converging")));
        }
    }

    /// <summary>A row for each period.</summary>
    private static Matrix<double> Logs(History history, List<Assumption> assumed)
    {
        Matrix<double> logs = Matrix<double>.Build.Dense(history.Periods.Length, Ages - history.FirstAge);
        int zeros = 0;
        for (int age = history.FirstAge; age < Ages; age++)
        {
            double[] rates = Array.ConvertAll(history.Periods, period => period.Rates[age]);
            double least = rates.Where(rate => rate > 0).DefaultIfEmpty().Min();
            if (least == 0)
            {
                throw new InputException(
                    Reasons.NoDeaths,
                    $"Nobody ever died at age {age}, so Lee-Carter has no log rate there."
                )
                {
                    Remedies = [new("method", "converging")],
                };
            }

            zeros += rates.Count(rate => rate == 0);
            logs.SetColumn(
                age - history.FirstAge,
                Array.ConvertAll(rates, rate => Math.Log(rate > 0 ? rate : ShareOfLeastRate * least))
            );
        }

        if (zeros > 0)
        {
            assumed.Add(
                new(
                    Reasons.ZeroRatesReplaced,
                    $"Lee-Carter needs logs, so each rate of 0 was taken as half of the least at its age. There are {zeros}.",
                    remedy: new("method", "converging")
                )
            );
        }

        return logs;
    }
}
