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
            $"No columns are known to hold lifespans. {Refusals.Found(input.Header)} Name them as for a row for each life (with no event if all died), for the deaths found at each visit, or for those found alive. For any other layout, such as visits across the header, edit the recipe that inspect can save. A life table is for 'table'.";
        return new(Reasons.ColumnsNotFound, message, input.Place.At((input.Header ?? input.FirstData).Line))
        {
            Remedies = [.. Mappings(grid is null ? null : new(grid)).Select(Remedy.Columns)],
        };
    }

    private static string[] Mappings(LifeHeaders? headers)
    {
        // An age may be that at the start, and so is not offered.
        SampledColumn? time = headers?.All.FirstOrDefault(one =>
            one.Values.Length > 0 && one.Mentions(Meaning.Lifespan)
        )
            ?? headers?.Clocks.FirstOrDefault(clock =>
                clock.Values.Length.IsMostOf(clock.Texts.Length) && !clock.IsAge
            );
        if (time is null && headers?.All.Count(one => one.HoldsDates) > 1)
        {
            string birth = $"birth={headers.Called(Meaning.BirthDate)?.Name ?? Unknown}";
            string end = headers.Called(Meaning.ExitDate)?.Name ?? Unknown;
            return [$"{birth},exit={end},event={headers.Event?.Name ?? Unknown}", $"{birth},death={end}"];
        }
        string lifespan = $"lifespan={time?.Name ?? Unknown}";
        string lost = headers?.Called(Measure.Withdrawals) is { } column ? $",withdrawals={column.Name}" : "";
        SampledColumn[] dwindling = time is { IsByAge: true } ? [.. headers!.Dwindling(time)] : [];
        SampledColumn? share = time is { IsByAge: true }
            ? Array.Find(headers!.All, one => one.LooksLikeSurvival)
            : null;
        return dwindling switch
        {
            [] when share is not null => [$"{lifespan},lx={share.Name}"],
            [var only] => [$"{lifespan},left_alive={only.Name}"],
            [_, ..] when dwindling.Length == headers!.All.Length - 1 => [$"{lifespan},left_alive=*"],
            _ =>
            [
                $"{lifespan},event={headers?.Event?.Name ?? Unknown}",
                .. headers?.Event is null ? [lifespan] : (string[])[],
                $"{lifespan},deaths={Unknown}{lost}",
                $"{lifespan},left_alive={Unknown}",
            ],
        };
    }
}
