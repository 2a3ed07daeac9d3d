namespace LifeGrpc.Formats;

/// <summary>Says what to name in a sheet in which a call for lives has found none.</summary>
internal static class LivesRefusal
{
    private const string Unknown = "HEADER";

    /// <summary>Null if the sheet is no business of ours.</summary>
    public static Notice? Of(SheetInput input)
    {
        if (input.File.InCollection || input.FirstData is null)
        {
            return null;
        }

        HeadedGrid? grid = HeadedGrid.All(input).LastOrDefault();
        string message =
            $"No columns are known to hold lifespans. {Refusals.Found(input.Header)} Name them as for a row for each life, for the deaths found at each visit, or for those found alive. A life table or counts by age are for 'table'.";
        return new(Reasons.ColumnsNotFound, message, input.Place.At((input.Header ?? input.FirstData).Line))
        {
            Remedies = [.. Mappings(grid is null ? null : new(grid)).Select(Remedy.Columns)],
        };
    }

    private static string[] Mappings(LifeHeaders? headers)
    {
        SampledColumn? time = headers?.Called(Meaning.Lifespan) ?? headers?.Clock;
        string lifespan = $"lifespan={time?.Name ?? Unknown}";
        SampledColumn[] dwindling = time is { IsByAge: true, IsAge: false } ? [.. headers!.Dwindling(time)] : [];
        return dwindling switch
        {
            [var only] => [$"{lifespan},left_alive={only.Name}"],
            [_, ..] when dwindling.Length == headers!.All.Length - 1 => [$"{lifespan},left_alive=*"],
            _ =>
            [
                $"{lifespan},event={headers?.Event?.Name ?? Unknown}",
                $"{lifespan},deaths={Unknown}",
                $"{lifespan},left_alive={Unknown}",
            ],
        };
    }
}
