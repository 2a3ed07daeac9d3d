namespace LifeGrpc.Formats;

/// <summary>The general reader: takes each grid of cells through the steps, and accounts for whatever is left.</summary>
internal sealed class GridReader(InputFile file, Habits habits, ReadContext context)
{
    private readonly List<Notice> _leftOver = [];
    private readonly UniqueNames _names = new();
    private readonly List<Reading> _unread = [];
    private List<Notice>? _ifPaired;
    private Notice? _refusal;

    /// <summary>Gives what a sheet holds, or null if it is not of the recogniser's kind.</summary>
    private delegate IEnumerable<Reading>? Recogniser(SheetInput input);

    /// <summary>Null without one, and for a format that says itself what its numbers are.</summary>
    private IReadOnlyList<RecipeBlock>? Recipe => habits.Id is null ? context.Options.Recipe : null;

    public IEnumerable<Reading> Read(IEnumerable<Sheet> sheets)
    {
        bool found = false;
        foreach (Sheet sheet in sheets)
        {
            using var rows = new Lookahead<Row>(sheet.Rows.Select(row => row.OrEmpty()));
            foreach (Reading reading in Read(new SheetInput(file, sheet, rows, context)))
            {
                bool awaitsPartner = reading is ObservedCounts && context.Options.Wanted != Wanted.Counts;
                found |= !awaitsPartner && reading is not (Notice { Table: null } or ColumnReport or ProposedBlock);
                yield return context.Options.Strict ? Strictness.Apply(reading) : reading;
            }
        }

        IEnumerable<Reading> last = _leftOver.DistinctBy(notice => notice.Message);
        if (!found && _ifPaired is null && _refusal is null && Recipe is not null)
        {
            last = FileReader.Skip(file, "The recipe has no block for this file, or for any of its sheets.");
        }
        else if (!found)
        {
            last = _refusal is null ? FileReader.Skip(file, "The file holds no table of numbers.") : [_refusal];
            last = _ifPaired is null ? last : [new AwaitingPartner(file.Name, last, _ifPaired)];
        }

        // Sheets of notes are no business of a recipe's, unless nothing else is there.
        last = found || _ifPaired is not null ? last : last.Concat(_unread);
        foreach (Reading reading in last)
        {
            yield return reading;
        }
    }

    private IEnumerable<Reading> Read(SheetInput input) =>
        Recognisers().Select(recognise => recognise(input)).First(readings => readings is not null)!;

    /// <summary>In the order in which they are tried. The last takes any sheet.</summary>
    private Recogniser[] Recognisers() =>
        context.Options.Wanted switch
        {
            _ when Recipe is not null => [ReadByRecipe],
            Wanted.Matrices => [MatrixGrid.ReadAny, input => Refuse(Refusals.OfOtherGrid(input))],
            Wanted.Scales => [ScaleGrid.Read, input => Refuse(ScaleGrid.Refusal(input))],
            Wanted.People => [PeopleGrid.Read, input => Refuse(PeopleGrid.Refusal(input))],
            Wanted.Counts when habits.Id is not null => [input => ReadByAge(input, Observer.Counts)],
            Wanted.Counts =>
            [
                WeeklyDeaths.Read,
                DeathRegister.Read,
                IndicatorGrid.Read,
                MatrixGrid.Read,
                input => ReadByAge(input, Observer.Counts),
            ],
            _ when habits.Id is not null => [input => ReadByAge(input, Observer.Tables)],
            _ when context.Options.WantsLives => [ProposeLives.Read, input => Refuse(LivesRefusal.Of(input))],
            Wanted.Census => [CensusGrid.Read, MatrixGrid.Read, input => ReadByAge(input, Observer.Tables)],
            _ =>
            [
                WeeklyDeaths.Read,
                ProposeLives.Read,
                DeathRegister.Read,
                IndicatorGrid.Read,
                MatrixGrid.Read,
                input => ReadByAge(input, Observer.Tables),
            ],
        };

    private Reading[] Refuse(Notice? refusal)
    {
        _refusal ??= refusal;
        return [];
    }

    private IEnumerable<Reading> ReadByRecipe(SheetInput input)
    {
        RecipeBlock[] blocks = [.. Recipe!.Where(block => block.IsOf(file.Name) && block.IsOf(input.Sheet))];
        if (blocks.Length == 0)
        {
            yield break;
        }

        var reader = new RecipeReader(input, blocks, _names);
        Observer observer = context.Options.Wanted == Wanted.Counts ? Observer.Counts : Observer.Tables;
        foreach (Reading reading in reader.Read(observer))
        {
            yield return reading;
        }

        Notice[] leftOver = [.. reader.LeftOver()];
        _leftOver.AddRange(leftOver);
        if (reader.HasLoneCounts)
        {
            _ifPaired = [.. _ifPaired ?? [], .. leftOver];
            const string Problem = "By the recipe, there are only deaths or only people here.";
            _refusal ??= Refusals.OfLoneCounts(input, Problem, null);
        }
    }

    private IEnumerable<Reading> ReadByAge(SheetInput input, Observer observer)
    {
        Sheet sheet = input.Sheet;
        Place place = input.Place;
        var tables = new SheetTables(place, habits, observer, context) { Mapping = input.Mapping, Names = _names };
        var reshaper = new Reshaper(sheet, FirstSection(sheet, input.Head), context)
        {
            Mapping = input.Mapping,
            CanLetGo = tables.CanLetGo,
        };
        foreach (Reading reading in tables.Read(reshaper.Read(input.Rows)))
        {
            yield return reading;
        }

        bool any = tables.Plans.Exists(found => found.Plan.Tables.Count > 0);
        if (!any)
        {
            Notice? refusal = Refusals.Of(input, tables.Plans);
            _refusal = _refusal is { Remedies.Count: > 0 } ? _refusal : refusal ?? _refusal;
        }

        IEnumerable<Notice> ofOthers = LeftOver.OfOtherColumns(place, any ? reshaper.Runs : []);
        _leftOver.AddRange(LeftOver.Of(place, tables.Plans, reshaper.UnreadLine).Concat(ofOthers));
        if (tables.LonePlans.Count > 0)
        {
            _ifPaired = [.. _ifPaired ?? [], .. LeftOver.Of(place, tables.LonePlans, reshaper.UnreadLine)];
        }

        if (any && sheet.IsHidden)
        {
            const string Message = "The sheet is hidden in the workbook; it was read all the same.";
            _leftOver.Add(new(Reasons.HiddenSheet, Message, place));
        }

        IEnumerable<RecipeBlock> blocks =
            reshaper.Runs.Count > 0 ? Proposals.ByAge(place, reshaper.Runs, tables) : Proposals.Blank(input);
        IEnumerable<Reading> proposed = habits.Id is null ? input.Proposed(blocks) : [];
        bool isRead = any || tables.LonePlans.Count > 0;
        _unread.AddRange(isRead ? [] : proposed);
        foreach (Reading reading in (isRead ? proposed : []).Concat(tables.Reports()))
        {
            yield return reading;
        }
    }

    private Section FirstSection(Sheet sheet, Row[] head)
    {
        TableId id = habits.Id ?? TableId.OfFile(file.Name);
        if (sheet is { NameIsKey: true, Name: { } name } && Labels.SaysMore(name))
        {
            id = id with { Keys = [new(TableId.SheetKey, name), .. TitleKey(name, head)] };
        }

        return new(0, id, []) { IsFixed = habits.Id is not null };
    }

    /// <summary>Where a sheet has only a number for a name, what it holds is in the last title above its header.</summary>
    private static KeyValuePair<string, string>[] TitleKey(string sheet, Row[] head)
    {
        IEnumerable<Row> lone = head.Where(row => row.Filled > 0).TakeWhile(row => row.Filled == 1);
        string[] titles = [.. lone.Select(row => row.Text).Where(Labels.SaysMore)];
        bool numbered = Vocabulary.Without(sheet, Meaning.Sheet).Length <= 1;
        return numbered && titles is [.., var title]
            ? [new(TableId.TitleKey, title[..Math.Min(title.Length, Section.LongestTitle)])]
            : [];
    }
}
