using LifeGrpc.Client.Sdk;
using LifeGrpc.Server;
using Row = LifeGrpc.Contracts.CensusEstimate;

namespace LifeGrpc.Studies;

internal static class CensusStudy
{
    private const double Close = 2;

    public static async Task WriteAsync(Page page, string archive)
    {
        using LifeGrpcClient client = LifeGrpcClient.Create(new InProcessInvoker());
        Row[] rows = await client
            .CensusAsync(Source.FromDataset(archive))
            .Where(row => row.HasActual && row.Table.Sex == Contracts.Sex.Both)
            .ToArrayAsync();
        static double Error(Row row) => Math.Abs(row.RaoCarey - row.Actual);
        static string[] Accuracy(string name, double[] errors) =>
            errors.Length == 0
                ? [name, "0", "", "", ""]
                :
                [
                    name,
                    $"{errors.Length:N0}",
                    $"{errors.Median():F1}",
                    $"{errors.Max():F1}",
                    $"{errors.Average(error => error <= Close ? 100.0 : 0):F0}%",
                ];

        // The chance that a close result scores lower than one that is not.
        double Separation(Func<Row, double> score) =>
            rows.Where(row => Error(row) <= Close)
                .Average(near =>
                    rows.Where(row => Error(row) > Close)
                        .Average(far => (Math.Sign(score(far) - score(near)) + 1) / 2.0)
                );

        page.Say("## Rao and Carey's formula");
        page.Say(
            $"Against the life table's e(0), for both sexes together, in the {rows.DistinctBy(row => row.Table.Population).Count()} populations that have counts. Errors are in years."
        );
        page.Table(
            ["Estimate", "Population-years", "Median error", "Largest error", $"Within {Close} years"],
            [
                Accuracy("`rao_carey`", [.. rows.Select(Error)]),
                Accuracy(
                    "`rao_carey` where `stationarity` is plausible",
                    [.. rows.Where(row => row.Stationarity == Contracts.Stationarity.Plausible).Select(Error)]
                ),
                Accuracy(
                    "`rao_carey` where it is violated",
                    [.. rows.Where(row => row.Stationarity == Contracts.Stationarity.Violated).Select(Error)]
                ),
                Accuracy("`survival_ratio`", [.. rows.Select(row => Math.Abs(row.SurvivalRatio - row.Actual))]),
            ]
        );
        page.Say(
            $"Of the results within {Close} years, {rows.Where(row => Error(row) <= Close).Average(row => row.Stationarity == Contracts.Stationarity.Plausible ? 100.0 : 0):F0}% are called plausible; "
                + $"of the rest, {rows.Where(row => Error(row) > Close).Average(row => row.Stationarity == Contracts.Stationarity.Violated ? 100.0 : 0):F0}% are called violated. "
                + $"The area under the ROC curve, where 0.5 is chance and 1 is perfect, is {Separation(row => Math.Abs(row.Gap)):F2} for the size of `gap`, which needs two counts, "
                + $"and {Separation(row => row.SurvivalRise):F2} for `survival_rise`, which needs one."
        );
    }
}
