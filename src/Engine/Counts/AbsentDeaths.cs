namespace LifeGrpc.Engine;

/// <summary>Deaths that were counted by grouping have no row where nobody died. The population shows those rows.</summary>
internal static class AbsentDeaths
{
    public static Assumption Doubt(FormattableString where) =>
        Assumption.Of(
            Reasons.AbsentCountsAreZero,
            $"The deaths have no row {FormattableString.Invariant(where)}. That means no deaths only if none were withheld."
        );

    /// <summary>The deaths over all the population's ages. A stretch with no deaths is split as the population is.</summary>
    public static LifeTableColumns OnAgesOf(LifeTableColumns people, LifeTableColumns deaths, List<Assumption> assumed)
    {
        if (deaths.Ages.Span.SequenceEqual(people.Ages.Span) && deaths.EndAge == people.EndAge)
        {
            return deaths;
        }

        double[] own = deaths.Ages.ToArray();
        double end = deaths.EndAge ?? double.PositiveInfinity;
        bool IsOutside(double age) => age < own[0] || age >= end;
        int RowOf(double age) => Array.FindLastIndex(own, start => start <= age);
        bool HasNoDeaths(double age) => IsOutside(age) || deaths.Deaths.Span[RowOf(age)] == 0;

        double[] ofPeople = people.Ages.ToArray();
        if (Array.FindAll(ofPeople, IsOutside) is [var absent, ..])
        {
            assumed.Add(Doubt($"for age {absent}"));
        }

        double[] ages = [.. own.Union(ofPeople.Where(HasNoDeaths)).Order()];
        double[] Spread(ReadOnlyMemory<double> counts) =>
            Array.ConvertAll(ages, age => own.Contains(age) ? counts.Span[RowOf(age)] : 0);
        bool endsWithPeople = deaths.EndAge is not null && !(end > people.EndAge);
        return deaths with
        {
            Ages = ages,
            Deaths = Spread(deaths.Deaths),
            DeathsByCause = deaths.DeathsByCause.ToDictionary(
                cause => cause.Key,
                cause => (ReadOnlyMemory<double>)Spread(cause.Value)
            ),
            Prevalences = ages.Length == own.Length ? deaths.Prevalences : default,
            SampleSizes = ages.Length == own.Length ? deaths.SampleSizes : default,
            EndAge = endsWithPeople ? people.EndAge : deaths.EndAge,
        };
    }
}
