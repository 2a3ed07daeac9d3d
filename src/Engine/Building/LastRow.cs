namespace LifeGrpc.Engine;

/// <summary>Tells whether a last row in which all die is one interval like the others, or stands for all later ages.</summary>
internal static class LastRow
{
    // Statistical offices open their last group at 100 or before. At 99, some insurers end their tables.
    private const double LastOpenAge = 100;
    private const double InsurersAge = 99;

    // No population's q is this high before 100, but an insurer's rises to meet its end. At 99 less is enough to tell.
    private const double NearlyAllDie = 0.4;
    private const double ManyDie = 0.3;

    /// <summary>The columns, with an end to the last interval if all lives end in it.</summary>
    public static LifeTableColumns WithEnd(LifeTableColumns columns, BuildOptions options)
    {
        if (columns.EndAge is not null || columns.LastIsMarkedOpen)
        {
            return columns;
        }

        bool endsLives = Humans.Are(columns.Ages.Span, options) ? EndsHumans(columns, options) : EndsAnimals(columns);
        if (!endsLives || OutlastsInterval(columns))
        {
            return columns;
        }

        return columns with
        {
            EndAge = columns.Ages.Span[^1] + columns.LastWidth,
        };
    }

    private static bool AllDie(LifeTableColumns columns) => columns.DeathProbabilities.Span is [.., 1];

    private static bool EndsAnimals(LifeTableColumns columns) =>
        columns.LastIsUnmarked && (AllDie(columns) || columns.HasOnlyTableDeaths);

    private static bool EndsHumans(LifeTableColumns columns, BuildOptions options)
    {
        bool asksForClosing = options.Closing != Closing.Unspecified && !options.IsForModel;
        if (!AllDie(columns) || columns.LastWidth != 1 || asksForClosing)
        {
            return false;
        }

        double age = columns.Ages.Span[^1];
        bool risesToEnd = columns.DeathProbabilities.Span[^2] >= (age == InsurersAge ? ManyDie : NearlyAllDie);
        return age > LastOpenAge || risesToEnd || options.MaxAge == age + 1;
    }

    private static bool OutlastsInterval(LifeTableColumns columns)
    {
        int last = columns.Ages.Length - 1;
        double? years = columns.Expectancies.At(last)
            ?? columns.YearsLivedByDying.At(last)
            ?? 1 / columns.DeathRates.At(last)
            ?? (columns.PersonYearsAbove.At(last) ?? columns.PersonYears.At(last)) / columns.Survivors.At(last);
        return years > columns.LastWidth;
    }
}
