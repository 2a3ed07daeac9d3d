namespace LifeGrpc.Formats;

/// <summary>The doubts about a table that come from its frame, and not from its numbers.</summary>
internal static class FrameDoubts
{
    private const int FewestTelling = 6; // Fewer rows fit the pattern of human mortality at almost any ages.
    private const int MostYearsPooled = 10; // From one census to the next.

    /// <summary>A population beside several years' deaths may be one year's, or their sum.</summary>
    public static void OfOneYearsPeople(TableDraft draft, TablePlan table, Strip strip, TableId id)
    {
        if (table[Measure.Deaths] is not { } deaths)
        {
            return;
        }

        if (table[Measure.Exposure] is not { IsNamed: false, Candidate: { Words.Names: Measure.People } people })
        {
            return;
        }

        int years = Headers.YearsSpanned(deaths.Series.Name) ?? YearsCounted(strip) ?? id.YearCount;
        if (years <= 1)
        {
            return;
        }

        FormattableString message =
            $"The deaths are of {years} years. Say whether the population is one year's, to be counted {years} times, or already their sum.";
        Remedy times = Remedy.Columns($"exposure={people.MappedName}*{years}");
        Remedy asItIs = Remedy.Columns($"exposure={people.MappedName}");
        draft.Assumed.Add(new(Reasons.ExposureAssumed, message, null, times) { Alternative = asItIs });
    }

    /// <summary>People are taken to be of mid-year, but not against their own title or header.</summary>
    public static void OfPopulationDate(TableDraft draft, TablePlan table, IEnumerable<string> titles)
    {
        if (table.Members is not [{ Role: Measure.Exposure } people] || draft.Origin.HasPersonYears)
        {
            return;
        }

        Column column = people.Series.Column;
        IEnumerable<string> ofPeople = titles
            .Prepend(column.Joined)
            .Where(title => Vocabulary.Mentions(title, Measure.People));
        string[] texts = [.. column.Labels, .. ofPeople, people.Series.Strip.Frame.AgeHeader];
        string? telling = Array.Find(texts, text => PopulationDateIn(text) is not null);
        if (telling is null || texts.Any(text => Vocabulary.Mentions(text, Meaning.YearMean)))
        {
            return;
        }

        string date = PopulationDateIn(telling)!;
        FormattableString message =
            $"The population seems to be of the {date} of the year, by {FileFault.Quote(telling)}. Say when it was counted.";
        draft.Assumed.Add(
            new(Reasons.ExposureAssumed, message, null, new("population_date", date))
            {
                Gravity = Gravity.Blocking,
                Alternative = new("population_date", "middle"),
            }
        );
    }

    /// <summary>Deciles, ranks and waves count up as ages do.</summary>
    public static void OfGuessedAges(
        TableDraft draft,
        TablePlan table,
        Frame frame,
        BuildOptions build,
        ColumnMapping mapping
    )
    {
        // A long header may only mention ages, and a few of its numbers may rise by chance.
        bool isMention =
            draft.Count < FewestTelling
            && frame is { AgeColumn: >= 0, Stated: null, AgeHeader.Length: >= Labels.SentenceLength }
            && frame.AgeHeader.Any(char.IsDigit)
            && !mapping.Names("age");
        if (frame.AgesAreNamed && !isMention)
        {
            return;
        }

        // A human table is checked against human mortality at those ages, but nothing checks any other.
        bool isChecked = draft.Count >= FewestTelling && draft.AgeUnit is null && Humans.Are(draft.Ages, build);

        // Among many columns, a few may obey an identity by chance.
        bool mayBeChance =
            !isChecked
            && frame is { AgeColumn: >= 0, Stated: null }
            && frame.Values.Length > 2 * table.Members.Count
            && table.Members.TrueForAll(member => member is { Wording: Wording.None, Candidate.IsOneOfGrid: false });
        if (!frame.AgeHeaderIsOtherWord && !mayBeChance && !isMention)
        {
            return;
        }

        FormattableString message =
            $"No column is headed as the age, and only its numbers suggest {FileFault.Quote(frame.AgeHeader)}.";
        Remedy remedy = Remedy.Columns($"age=#{frame.AgeColumn + 1}");
        Gravity gravity = isChecked ? Gravity.Warning : Gravity.Blocking;
        draft.Assume(Reasons.MeasureAssumed, message, frame.Line, gravity, remedy);
    }

    /// <summary>The unused columns that leave no age twice, and no table of a single row.</summary>
    public static IEnumerable<Remedy> KeyRemedies(PanelPlan plan, Series[] panel)
    {
        static bool Separates(Series series)
        {
            Strip strip = series.Strip;
            ILookup<double, int> ages = Enumerable
                .Range(0, strip.Count)
                .ToLookup(row => strip.ValueAt(row, series.Slot), strip.AgeAt);
            return ages.All(table => table.Count() > 1 && table.Distinct().Count() == table.Count());
        }

        // An iterator, since every table is given these and hardly any looks at them.
        IEnumerable<Candidate> separating = plan.Unused.Where(candidate =>
            candidate.Series.Column.Index >= 0 && Separates(panel[candidate.Position])
        );
        foreach (Candidate key in separating.Take(Offers.Most))
        {
            yield return Remedy.Columns($"key={key.MappedName}");
        }
    }

    private static string? PopulationDateIn(string text) =>
        (YearParts.DateIn(text), Vocabulary.Best(text, [Meaning.YearStart, Meaning.YearEnd])) switch
        {
            ({ Month: 1, Day: 1 }, _) or (_, Meaning.YearStart) => "start",
            ({ Month: 12, Day: 31 }, _) or (_, Meaning.YearEnd) => "end",
            _ => null,
        };

    /// <summary>How many years the counts cover, if a key says so.</summary>
    private static int? YearsCounted(Strip strip)
    {
        int key = Array.FindIndex(strip.Frame.Keys, column => Vocabulary.Is(column.Name, Meaning.YearCount));
        return key >= 0 && Numbers.Whole(strip.Keys[key]) is > 1 and <= MostYearsPooled and var years ? years : null;
    }
}
