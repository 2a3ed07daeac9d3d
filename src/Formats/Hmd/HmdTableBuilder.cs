using System.Globalization;

namespace LifeGrpc.Formats;

/// <summary>Builds a population's period life tables from its deaths and exposures.</summary>
internal static class HmdTableBuilder
{
    private const int Ages = 111;

    /// <exception cref="InputException">The options ask for what the protocol does not give.</exception>
    public static IEnumerable<IEnumerable<Reading>> Build(HmdPopulation[] populations, ReadOptions options)
    {
        if (populations.Length == 0)
        {
            return [];
        }

        string grid = options.HmdGrid;
        if (options.SelectsCohorts || !HmdHeader.Grids.Contains(grid))
        {
            const string Message = "From counts, only period tables on HMD's six grids can be built.";
            throw new InputException(Reasons.InvalidSelection, Message) { Field = "read.selection" };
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
            const string Message =
                "HMD's protocol fixes the infant rule, the closing and the radix; leave them out when building from counts.";
            throw new InputException(Reasons.InvalidOptions, Message) { Field = "read.build" };
        }

        return populations.Select(counts => Build(counts, grid, options));
    }

    private static IEnumerable<Reading> Build(HmdPopulation counts, string grid, ReadOptions options)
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

    private static IEnumerable<Reading> Period(HmdPopulation counts, int[] years, string grid, ReadOptions options)
    {
        string source = counts.FileOf(HmdStatistic.Deaths)!;
        Years period = new(years[0], years[^1]);
        TableId[] ids = [.. HmdPopulation.Sexes.Select(sex => counts.NameOf(sex, period, grid, source))];
        IEnumerable<Reading> Each(Func<int, Reading> reading) =>
            ids.Select((id, i) => options.Selects(id) ? reading(i) : Tally.TableUnselected);
        if (!ids.Any(options.Selects))
        {
            return Each(_ => Tally.TableUnselected);
        }

        try
        {
            if (Sum(counts, years) is not var (deaths, exposures))
            {
                const string Missing = "The deaths or exposures of this period are missing.";
                return Each(i => new Notice(Reasons.TableMissing, Missing, new(source), ids[i]));
            }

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

    /// <summary>Women's ages and then men's, over the years that have both counts; null if none has.</summary>
    private static (double[] Deaths, double[] Exposures)? Sum(HmdPopulation counts, int[] years)
    {
        double[] deaths = new double[2 * Ages];
        double[] exposures = new double[2 * Ages];
        bool any = false;
        foreach (int year in years)
        {
            double[]? died = OfBothSexes(counts, HmdStatistic.Deaths, year);
            if (died is null || OfBothSexes(counts, HmdStatistic.Exposures, year) is not { } exposed)
            {
                continue;
            }

            any = true;
            for (int i = 0; i < deaths.Length; i++)
            {
                deaths[i] += died[i];
                exposures[i] += exposed[i];
            }
        }

        return any ? (deaths, exposures) : null;
    }

    /// <summary>Null if the year is absent, or marked as missing.</summary>
    private static double[]? OfBothSexes(HmdPopulation counts, HmdStatistic statistic, int year)
    {
        double[] Of(Sex sex) => counts.Values(new(statistic), sex, year) ?? [];
        double[] values = [.. Of(Sex.Female), .. Of(Sex.Male)];
        return Array.TrueForAll(values, double.IsNaN) ? null : values;
    }
}
