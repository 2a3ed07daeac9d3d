namespace LifeGrpc.Server;

/// <summary>How a history is forecast, from the wire.</summary>
internal static class TrendMapping
{
    public static ForecastOptions Of(Wire.ITrendOptions options, ServerLimits limits)
    {
        var trend = new ForecastOptions
        {
            Method = ReadMapping.Known(options.Method, "method").FromWire(),
            LongTermRate = options.HasLongTermRate ? options.LongTermRate : null,
            KeepsShocks = options.KeepShocks,
            SkipYears = YearsOf(options.SkipYears, "skip_years", limits),
            Accept = options.Read?.Accept ?? [],
        };
        Failure.CheckField("long_term_rate", trend.Validate);
        return trend;
    }

    /// <summary>The name that picks a series' own luck on a path. A mere file's name is none, as each sex may have a file.</summary>
    public static string LuckOf(TableId id) =>
        id.Population == TableId.OfFile(id.Source).Population ? "" : id.Population;

    /// <summary>0 if none are asked for.</summary>
    public static int CountOfPaths(Wire.ITrendOptions options, ServerLimits limits)
    {
        if (!options.HasPaths)
        {
            return options.Seed == 0
                ? 0
                : throw Failure.Invalid(
                    Reasons.InvalidOptions,
                    "seed",
                    $"A seed picks paths, and none were asked for."
                );
        }

        if (options.Paths < 1)
        {
            throw Failure.Invalid(Reasons.InvalidOptions, "paths", $"The number of paths is 1 or more.");
        }

        if (options.Method == Wire.ForecastMethod.LeeCarter)
        {
            throw Failure.Invalid(
                Reasons.InvalidOptions,
                "paths",
                $"Lee-Carter's errors are not known, so it has no paths. Use the converging method."
            );
        }

        Failure.RequireFieldWithin(
            "paths",
            options.Paths,
            limits.MaxPaths,
            nameof(limits.MaxPaths),
            "The number of paths"
        );
        return options.Paths;
    }

    public static int[] YearsOf(IList<Wire.YearRange> ranges, string field, ServerLimits limits)
    {
        List<int> years = [];
        foreach (Wire.YearRange range in ranges)
        {
            long count = (range.Last == 0 ? range.First : (long)range.Last) - range.First + 1;
            if (count < 1)
            {
                throw Failure.Invalid(
                    Reasons.InvalidOptions,
                    field,
                    $"The years {range.First}-{range.Last} run backward."
                );
            }

            Failure.RequireFieldWithin(
                field,
                years.Count + count,
                limits.MaxAges,
                nameof(limits.MaxAges),
                "The number of years"
            );
            years.AddRange(Enumerable.Range(range.First, (int)count));
        }

        return [.. years.Distinct()];
    }
}
