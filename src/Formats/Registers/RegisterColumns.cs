namespace LifeGrpc.Formats;

/// <summary>Where a sheet with a row for each death has its age and its time.</summary>
internal sealed record RegisterColumns(int? Age, int? Birth, int? Died, int? Year)
{
    // A cohort's deaths are spread over as many years as its lifespans are.
    private const double MostYears = 40;

    private const int FewestAgesAcross = 4;

    public int[] All => [.. new[] { Age, Birth, Died, Year }.OfType<int>()];

    /// <summary>Null if the rows could not be single deaths of people.</summary>
    public static RegisterColumns? Of(HeadedGrid grid)
    {
        var headers = new LifeHeaders(grid);
        SampledColumn? birth = headers.Named(LifeColumns.Birth, headers.Called(Meaning.BirthDate));
        SampledColumn[] dates = [.. headers.All.Where(column => column != birth && column.HoldsDates)];
        SampledColumn? named = headers.Named(LifeColumns.Death) ?? headers.Named(LifeColumns.Exit);
        SampledColumn? died = named
            ?? Array.Find(dates, column => column.Is(Meaning.ExitDate))
            ?? (dates is [var only] ? only : null);
        SampledColumn? year = headers.Named(
            "year",
            Array.Find(headers.All, column => column != birth && IsYearOfDeath(column))
        );
        // Registers code their ages, as 466 for 66 years, so whoever names both dates means those.
        bool namesDates =
            headers.Names(LifeColumns.Birth) && birth is { HoldsDates: true } && named is { HoldsDates: true };
        SampledColumn? age = headers.Named("age")
            ?? headers.Named(LifeColumns.Lived)
            ?? headers
                .All.Where(column => !namesDates && column.IsAge && !column.Is(Meaning.Entry))
                .OrderByDescending(column => column.IsNumeric)
                .FirstOrDefault();
        if (died is { HoldsDates: false })
        {
            (year, died) = (year ?? died, null);
        }

        if (age is null && (birth is not { HoldsDates: true } || died is null))
        {
            return null;
        }

        var columns = new RegisterColumns(age?.Index, age is null ? birth!.Index : null, died?.Index, year?.Index);
        SampledColumn[] others =
        [
            .. headers.All.Where(column => column != birth && !columns.All.Contains(column.Index)),
        ];
        bool IsNamedAsCount(SampledColumn column) =>
            grid.Mapping.Entries.Any(entry =>
                (entry.Measure is not null || entry.Role == LifeColumns.Weight)
                && entry.Find([grid.Header]).Contains(column.Index)
            );
        bool hasCounts = others.Any(column =>
            IsNamedAsCount(column) || (column.IsNumeric && (column.Counts || column.IsPeople))
        );
        int agesAcross = others.Count(column =>
            column.IsNumeric && AgeLabel.ParseLoosely(column.Header, null) is not null
        );
        hasCounts |= agesAcross >= FewestAgesAcross;
        bool hasSurvivors =
            headers.Event is not null
            || died is { IsPartlyFilled: true }
            || others.Any(column => column.Is(Meaning.Entry) || IsFollowup(column));
        bool saysDeath =
            died is not null || age!.Is(Meaning.Lifespan) || others.Any(column => column.Mentions(Meaning.Cause));
        bool hasOtherNumbers = others.Any(column =>
            column.IsNumeric && column != headers.Identifier && grid.KindOf(column.Index) is null or ColumnKind.Value
        );
        bool spansLives = year is { IsNumeric: true } && year.Values.Max() - year.Values.Min() > MostYears;
        bool mayBe = !hasCounts && !hasSurvivors && !spansLives && (saysDeath || !hasOtherNumbers);
        return mayBe && (age is null || AreOfIndividuals(age)) ? columns : null;
    }

    private static bool IsFollowup(SampledColumn column) =>
        column is { IsNumeric: true, IsAge: false, HoldsYears: false } && column.Is(Meaning.Time);

    private static bool IsYearOfDeath(SampledColumn column) =>
        column.HoldsYears
        && !column.Mentions(Meaning.Cohort)
        && (
            column.Mentions(Meaning.Year)
            || column.Is(Meaning.ExitDate)
            || Headers.KindOf(column.Header) == ColumnKind.Year
        );

    /// <summary>A table's ages rise from row to row. Those of individuals come in any order, or repeat.</summary>
    private static bool AreOfIndividuals(SampledColumn age)
    {
        double[] starts = [.. age.Texts.Select(text => AgeLabel.ParseLoosely(text, null)?.Start).OfType<double>()];
        const double MostRises = 0.7;
        return AgeLabel.UnitOfHeader(age.Header) is null
            && starts.Length >= SampledColumn.FewestToTell
            && starts.Rises().Count(rise => rise > 0) < MostRises * starts.Length;
    }
}
