namespace LifeGrpc.Engine;

/// <summary>A life table as the chance of dying in each single year of age, up to one in which all die.</summary>
internal sealed class YearlyRates
{
    // An open group that nothing ends is followed until hardly anyone is left, and at most so many years.
    private const int MostYearsOpen = 2000;

    private readonly List<double> _dying = [];

    public YearlyRates(LifeTable table)
    {
        RequireUsable(table);
        FirstAge = (int)Math.Ceiling(table.Ages[0]);
        IsModelled = !IsBySingleYears(table);
        RestrictedFrom = table.Curve.Ages.FirstOrDefault(table.IsRestrictedAt, double.PositiveInfinity);
        MaxAge = table.Options.MaxAge ?? (table.IsHuman ? Humans.UsualMaxAge : double.PositiveInfinity);

        LifeTable single = IsModelled ? HumanModel.FromTable(table).Table : table;
        int last = single.Ages.Length - 1;
        for (int row = single.Curve.RowOf(FirstAge); row < last && !AllHaveDied; row++)
        {
            _dying.Add(1 - single.SurvivingAt(row));
        }

        bool isOpen = !AllHaveDied && YearlyPayments.EndOfLife(single) > single.Ages[last] + 1;
        if (isOpen)
        {
            AddOpenGroup(single);
        }

        if (!AllHaveDied)
        {
            _dying.Add(1);
        }

        IEnumerable<int> given = table.Curve.Ages.Where(double.IsInteger).Select(age => (int)age);
        KnownAges = [.. (isOpen ? given : given.Append(LastAge + 1)).Distinct().Order()];
    }

    public int FirstAge { get; }

    public int LastAge => FirstAge + _dying.Count - 1;

    /// <summary>Whether the table is by wider groups, so that its single years come from the model.</summary>
    public bool IsModelled { get; }

    /// <summary>The rising ages at which the table itself says how many are alive.</summary>
    public int[] KnownAges { get; }

    /// <summary>From this age on, too many outlive a table that just stops.</summary>
    public double RestrictedFrom { get; }

    public double MaxAge { get; }

    private bool AllHaveDied => _dying is [.., >= 1];

    public double this[int age] => _dying[age - FirstAge];

    /// <summary>The chance of living to an age from the last known one.</summary>
    public double SinceKnownAge(int age, double rating)
    {
        double alive = 1;
        for (int earlier = age - 1; earlier >= FirstAge && Array.BinarySearch(KnownAges, earlier + 1) < 0; earlier--)
        {
            alive *= 1 - Math.Min(1, rating * this[earlier]);
        }

        return alive;
    }

    private static bool IsBySingleYears(LifeTable table) =>
        table.Curve.Ages.Index().All(row => row.Item == Math.Floor(table.Ages[0]) + row.Index);

    private static void RequireUsable(LifeTable table)
    {
        Annuity.RequireYears(table);
        if (table.RestrictedTo is { } age && table.IsRestrictedAt(table.Ages[0]))
        {
            throw InputException.Of(
                Reasons.UnusableInput,
                $"The table's data end at age {age} with many still alive, so it cannot say how long they live."
            );
        }

        if (!table.IsHuman && !IsBySingleYears(table))
        {
            throw InputException.Of(
                Reasons.UnusableInput,
                $"A table that is not human must be by single years of age to be a basis."
            );
        }
    }

    private void AddOpenGroup(LifeTable table)
    {
        Tail? tail = table.Method.Tail as Tail ?? AgeingTail.Of(table);
        double expectancy = table.Expectancies[^1];
        if (tail is null && table.CompleteRows[^1].DeathProbability is < 1 and var printed && expectancy > 1)
        {
            // The last row is of one year, and its life expectancy stands for the rest.
            _dying.Add(printed);
            expectancy = (expectancy - (1 - printed / 2)) / (1 - printed);
        }

        // With even deaths, this chance in every year gives the table's own life expectancy.
        double level = Math.Min(1, 1 / (expectancy + 0.5));
        double alive = 1;
        for (int year = 0; year < MostYearsOpen && alive > Tolerances.Arithmetic && LastAge + 2 < MaxAge; year++)
        {
            double dying = tail is null ? level : 1 - tail.Survival(year + 1) / tail.Survival(year);
            _dying.Add(dying);
            alive *= 1 - dying;
        }
    }
}
