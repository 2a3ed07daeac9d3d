namespace LifeGrpc.Formats;

/// <summary>Reads HMD's Deaths, Exposures, Population and Births by single years.</summary>
internal static class HmdCountReader
{
    // A draft has no columns for sexes, so three of its measures stand in.
    private static readonly Measure[] Sexes = [Measure.Deaths, Measure.Exposure, Measure.TableDeaths];

    public static IEnumerable<Reading> Read(InputFile file, HmdHeader header, LineReader lines, ReadContext context)
    {
        Wanted wanted = context.Options.Wanted;
        bool needed = header.Statistic switch
        {
            HmdStatistic.Deaths => wanted is Wanted.Counts or Wanted.Census,
            HmdStatistic.Exposures => wanted is Wanted.Counts,
            HmdStatistic.Population or HmdStatistic.Births => wanted is Wanted.Census,
            _ => false,
        };
        if (needed)
        {
            return Counts(file, header, lines, context);
        }

        const string Other = "This HMD file holds another statistic, not life tables.";
        const string Buildable = $"{Other} Tables can be built from 1x1 deaths and exposures.";
        bool areCounts = header.Statistic is HmdStatistic.Deaths or HmdStatistic.Exposures;
        return areCounts
            ? FileReader.Skip(file, Buildable, new Remedy("from_counts", ""))
            : FileReader.Skip(file, Other);
    }

    public static IEnumerable<Reading> NotCounts(InputFile file) =>
        FileReader.Skip(file, "This HMD file holds life tables, not deaths or exposures.");

    /// <summary>One year's counts. Those that are to be summed or modelled go as any other file's do.</summary>
    private static IEnumerable<ObservedCounts> BySex(
        TableDraft draft,
        TableId id,
        HmdSeries counted,
        ReadOptions options
    )
    {
        // The model weighs counts by their size, which the protocol's smoothed rates would hide.
        bool isPlain = options.Combining is { OnlyPairs: false } || options.Purpose == Purpose.Models;
        bool areDeaths = counted.Statistic == HmdStatistic.Deaths;
        double[] ages = draft.Ages.ToArray();
        var place = new Place(id.Source, Line: draft.Lines[0]);
        foreach ((int column, Sex sex) in HmdPopulation.Sexes.Index())
        {
            TableId name = id with { Sex = sex, Kind = TableKind.Period };
            if (isPlain && areDeaths && !options.Selects(name))
            {
                continue;
            }

            double[] values = draft[Sexes[column]].ToArray();
            LifeTableColumns columns = areDeaths
                ? new() { Ages = ages, Deaths = values }
                : new() { Ages = ages, Exposures = values };
            yield return new(name, place, new(columns, 0, null))
            {
                Hmd = isPlain ? null : counted,
                IsAlwaysNeeded = !(isPlain && areDeaths),
            };
        }
    }

    private static IEnumerable<Reading> Counts(InputFile file, HmdHeader header, LineReader lines, ReadContext context)
    {
        var rows = new HmdRows(header, lines, Sexes, context);
        int ages = header.Statistic == HmdStatistic.Births ? 1 : AgeSplines.Ages;
        for (bool first = true; rows.Next(); first = false)
        {
            TableDraft draft = rows.Draft;
            Years? years = Labels.YearsOf(rows.Year.TrimEnd('+', '-'));
            bool isGrouped = years?.First != years?.Last || draft.Ages is [_, _, 5, ..];
            if (first && draft.Fault is null && isGrouped)
            {
                // Age groups or periods, whatever the title says.
                yield break;
            }

            if (years is null || draft.Count != ages || draft.Ages[^1] != ages - 1 || !draft.IsSorted)
            {
                FormattableString message =
                    $"The counts for {FileFault.Quote(rows.Year)} are not one year's, by every age from 0 to 110+.";
                draft.Fail(Reasons.MissingAges, message, draft.Count > 0 ? draft.Lines[0] : lines.Number);
            }

            TableId id = header.Id with { Population = rows.Population, Years = years, Grid = "1x1" };
            if (draft.Fault is { } fault)
            {
                yield return new Notice(fault, new(file.Name, Line: fault.Line), id);
                continue;
            }

            var counted = new HmdSeries(header.Statistic, rows.Year[^1] is '+' or '-' ? rows.Year[^1] : ' ');
            foreach (ObservedCounts counts in BySex(draft, id, counted, context.Options))
            {
                yield return counts;
            }
        }
    }
}
