namespace LifeGrpc.Formats;

/// <summary>Puts the deaths of a month, week or quarter over the time that their population lived in it.</summary>
internal static class PartOfYear
{
    /// <summary>The name, with a column that the user named under its role, and the year that a month has in it.</summary>
    public static TableId Name(TableId id, ColumnMapping mapping)
    {
        string NameOf(string header) => mapping.PartOfYearUnder(header) ?? header;
        KeyValuePair<string, string>[] Renamed(IEnumerable<KeyValuePair<string, string>> keys) =>
            [.. keys.Select(key => KeyValuePair.Create(NameOf(key.Key), key.Value))];

        id = id with { Keys = Renamed(id.Keys), Aliases = id.Aliases with { Keys = Renamed(id.Aliases.Keys) } };
        int? year = id
            .Keys.Where(key => YearParts.Of(key.Key, key.Value) is not null)
            .Select(key => YearParts.YearIn(key.Value))
            .Max();
        return id.Years is null && year is { } known ? id with { Years = new(known, known) } : id;
    }

    public static void Settle(TableDraft draft, TableId id, bool isToBeSummed)
    {
        // In a study of animals or patients, weeks count from its start.
        bool isOfPeople = draft.AgeUnit is null && draft.Has(Measure.Deaths) && draft.Has(Measure.Exposure);
        if (!isOfPeople || YearParts.Of(id) is not { } part)
        {
            return;
        }

        if (!draft.Origin.HasPersonYears)
        {
            draft.Multiply(Measure.Exposure, part.ShareOf(id.Years?.First));
        }

        draft.Assumed.AddRange(isToBeSummed ? [] : [YearPart.Seasons]);
    }

    /// <summary>A year that is not over has fewer deaths than its population would give, by an unknown share.</summary>
    public static void DoubtUnfinished(TableDraft draft, TableId id)
    {
        if (!draft.Has(Measure.Deaths) || draft.Origin.HasPersonYears)
        {
            return;
        }

        static string? Unfinished(KeyValuePair<string, string> key) =>
            key switch
            {
                _ when YearParts.IsUnfinished(key.Value) => key.Value,
                _ when YearParts.CountsMissingParts(key.Key, key.Value) => $"{key.Key}={key.Value}",
                _ => null,
            };

        if (id.Keys.Concat(id.Aliases.Keys).Select(Unfinished).FirstOrDefault(text => text is not null) is { } value)
        {
            FormattableString message =
                $"The deaths of {FileFault.Quote(value)} are not a whole year's, but a population stands for a whole year. Select the other years, or give the person-years under the header 'exposure'.";
            draft.Assumed.Add(new(Reasons.ExposureAssumed, message, null, null) { Gravity = Gravity.Blocking });
        }
    }

    /// <summary>A day's deaths over a year's exposure would give rates hundreds of times too low.</summary>
    public static void DoubtDates(TableDraft draft, TableId id, IReadOnlySet<string> splitYears)
    {
        bool needsLength = draft.AgeUnit is null && draft.Has(Measure.Deaths) && !draft.Origin.HasPersonYears;
        if (!needsLength || YearParts.Of(id) is not null)
        {
            return;
        }

        // What lies years away from the table's own is a code that looks like a month, or the date of the file.
        bool IsOfOtherYear(string value) =>
            YearParts.YearIn(value) is { } year && (year < id.Years?.First - 1 || year > id.Years?.Last + 1);
        bool MayBePart(KeyValuePair<string, string> key) =>
            splitYears.Contains(key.Key)
            || (YearParts.IsOfUnknownLength(key.Key, key.Value) && !IsOfOtherYear(key.Value));
        foreach ((string header, string value) in id.Keys.Where(MayBePart))
        {
            FormattableString message =
                $"The deaths of {FileFault.Quote(value)} may be those of a day, a week or a month. Name the role of {FileFault.Quote(header)}, and sum over that role. If each is a whole year, accept this.";
            draft.Assumed.Add(
                new(Reasons.ExposureAssumed, message, null, Remedy.Columns($"day={header}"))
                {
                    Alternative = Remedy.Columns($"month={header}"),
                    Gravity = Gravity.Blocking,
                }
            );
        }
    }
}
