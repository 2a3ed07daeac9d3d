using System.Globalization;

namespace LifeGrpc.Formats;

/// <summary>Builds a population's period life tables from its deaths and exposures.</summary>
internal static class HmdTableBuilder
{
    private const int Ages = 111;

    /// <exception cref="InputException">The options ask for what the protocol does not give.</exception>
    public static IEnumerable<IEnumerable<Reading>> Build(HmdCountStore store, ReadOptions options)
    {
        if (!store.Populations.Any())
        {
            return [];
        }

        string grid = options.Selected.Grid.Length > 0 ? options.Selected.Grid : "1x1";
        if (
            options.Selected.Kind == TableKind.Cohort
            || grid is not ("1x1" or "5x1" or "1x5" or "5x5" or "1x10" or "5x10")
        )
        {
            throw new InputException(
                Reasons.InvalidSelection,
                "From counts, only period tables on HMD's six grids can be built."
            )
            {
                Field = "read.selection",
            };
        }

        // Its tables run to an open group with a rate, so a greatest age has nothing to add.
        BuildOptions asked = options.Build with
        {
            MaxAge = null,
            Accept = BuildOptions.Default.Accept,
            Closing = options.Build.IsForModel ? Closing.Unspecified : options.Build.Closing,
            IsForModel = false,
        };
        if (asked != BuildOptions.Default)
        {
            throw new InputException(
                Reasons.InvalidOptions,
                "HMD's protocol fixes the infant rule, the closing and the radix; leave them out when building from counts."
            )
            {
                Field = "read.build",
            };
        }

        return store.Populations.Select(counts => Build(counts, grid, options));
    }

    private static IEnumerable<Reading> Build(PopulationCounts counts, string grid, ReadOptions options)
    {
        if (counts.Lacks(options, HmdStatistic.Deaths, HmdStatistic.Exposures) is { } lack)
        {
            return [lack];
        }

        // HMD's periods start at multiples of their length, and a lone year at either end makes none.
        int span = int.Parse(grid.AsSpan(2), CultureInfo.InvariantCulture);
        return counts
            .YearsOf(HmdStatistic.Deaths)
            .GroupBy(year => year / span)
            .Where(period => span == 1 || period.Count() > 1)
            .SelectMany(period => Period(counts, [.. period], grid, options));
    }

    private static IEnumerable<Reading> Period(PopulationCounts counts, int[] years, string grid, ReadOptions options)
    {
        string source = counts.Files[HmdStatistic.Deaths];
        TableId[] ids =
        [
            .. PopulationCounts.Sexes.Select(sex => new TableId
            {
                Population = counts.Name,
                Sex = sex,
                Years = new(years[0], years[^1]),
                Kind = TableKind.Period,
                Grid = grid,
                Source = source,
            }),
        ];
        IEnumerable<Reading> Each(Func<int, Reading> reading) =>
            ids.Select((id, i) => options.Selects(id) ? reading(i) : Tally.TableUnselected);
        if (!ids.Any(options.Selects))
        {
            return Each(_ => Tally.TableUnselected);
        }

        double[] deaths = new double[2 * Ages];
        double[] exposures = new double[2 * Ages];
        bool any = false;
        foreach (int year in years)
        {
            if (
                counts.Values(HmdStatistic.Deaths, year) is { } died
                && !Array.TrueForAll(died, double.IsNaN)
                && counts.Values(HmdStatistic.Exposures, year) is { } exposed
                && !Array.TrueForAll(exposed, double.IsNaN)
            )
            {
                any = true;
                for (int i = 0; i < deaths.Length; i++)
                {
                    deaths[i] = deaths[i] + died[i];
                    exposures[i] = exposures[i] + exposed[i];
                }
            }
        }

        if (!any)
        {
            return Each(i => new Notice(
                Reasons.TableMissing,
                "The deaths or exposures of this period are missing.",
                new(source),
                ids[i]
            ));
        }

        try
        {
            (LifeTable female, LifeTable male, LifeTable both) = HmdProtocol.Build(
                deaths[..Ages],
                exposures[..Ages],
                deaths[Ages..],
                exposures[Ages..]
            );
            LifeTable[] tables = [female, male, both];
            return Each(i => new NamedTable(ids[i], grid[0] == '5' ? tables[i].Abridge() : tables[i]));
        }
        catch (InputException refusal)
        {
            return Each(i => new Notice(refusal, new(source), ids[i]));
        }
    }
}
