namespace LifeGrpc.Formats;

/// <summary>The general reader: takes each grid of cells through the steps, and accounts for whatever is left.</summary>
internal sealed class GridReader(InputFile file, Habits habits, ReadContext context)
{
    private readonly List<Notice> _leftOver = [];
    private readonly UniqueNames _names = new();
    private List<Notice>? _ifPaired;
    private Notice? _refusal;

    /// <summary>Gives what a sheet holds, or null if it is not of the recogniser's kind.</summary>
    private delegate IEnumerable<Reading>? Recogniser(SheetInput input);

    public IEnumerable<Reading> Read(IEnumerable<Sheet> sheets)
    {
        bool found = false;
        foreach (Sheet sheet in sheets)
        {
            using var rows = new Lookahead<Row>(sheet.Rows.Select(row => row.OrEmpty()));
            foreach (Reading reading in Read(new SheetInput(file, sheet, rows, context)))
            {
                bool awaitsPartner = reading is ObservedCounts && context.Options.Wanted != Wanted.Counts;
                found |= !awaitsPartner && reading is not (Notice { Table: null } or ColumnReport);
                yield return context.Options.Strict ? Strictness.Apply(reading) : reading;
            }
        }

        IEnumerable<Reading> last = _leftOver;
        if (!found)
        {
            last = _refusal is null ? FileReader.Skip(file, "The file holds no table of numbers.") : [_refusal];
            last = _ifPaired is null ? last : [new AwaitingPartner(last, _ifPaired)];
        }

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
            Wanted.Matrices => [MatrixGrid.ReadAny, RefuseAsMatrix],
            Wanted.Counts => [IndicatorGrid.Read, MatrixGrid.Read, input => ReadByAge(input, Observer.Counts)],
            _ when habits.Id is not null => [input => ReadByAge(input, Observer.Tables)],
            Wanted.Census => [CensusGrid.Read, MatrixGrid.Read, input => ReadByAge(input, Observer.Tables)],
            _ => [LifespanGrid.Read, IndicatorGrid.Read, MatrixGrid.Read, input => ReadByAge(input, Observer.Tables)],
        };

    private Reading[] RefuseAsMatrix(SheetInput input)
    {
        _refusal ??= Refusals.OfOtherGrid(file, input.Place, input.Head);
        return [];
    }

    private IEnumerable<Reading> ReadByAge(SheetInput input, Observer observer)
    {
        Sheet sheet = input.Sheet;
        Row[] head = input.Head;
        Place place = input.Place;
        var tables = new SheetTables(place, habits, observer, context) { Mapping = input.Mapping, Names = _names };
        var reshaper = new Reshaper(sheet, FirstSection(sheet, head), context)
        {
            Mapping = input.Mapping,
            CanLetGo = tables.CanLetGo,
        };
        IEnumerable<(List<Strip> Strips, bool Last)> batches = ReadAhead.Of(
            reshaper.Read(input.Rows),
            atFirst: 2,
            context
        );
        foreach (Reading reading in batches.SelectMany(batch => tables.Read(batch.Strips, batch.Last)))
        {
            yield return reading;
        }

        bool any = tables.Plans.Exists(found => found.Plan.Tables.Count > 0);
        if (!any)
        {
            Notice? refusal = Refusals.Of(file, place, head, tables.Plans);
            _refusal = _refusal is { Remedies.Count: > 0 } ? _refusal : refusal ?? _refusal;
        }

        _leftOver.AddRange(
            LeftOver
                .Of(place, tables.Plans, reshaper.UnreadLine)
                .Where(notice => !_leftOver.Exists(said => said.Message == notice.Message))
                .ToArray()
        );
        if (tables.LonePlans.Count > 0)
        {
            _ifPaired = [.. _ifPaired ?? [], .. LeftOver.Of(place, tables.LonePlans, reshaper.UnreadLine)];
        }

        if (any && sheet.IsHidden)
        {
            _leftOver.Add(
                new(Reasons.HiddenSheet, "The sheet is hidden in the workbook; it was read all the same.", place)
            );
        }

        foreach (
            ColumnReport report in context.Options.ReportsColumns
                ? tables.Plans.SelectMany(found => ColumnReport.Of(place, found.Frame, found.Plan))
                : []
        )
        {
            yield return report;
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
        string[] titles =
        [
            .. head.Where(row => row.Filled > 0)
                .TakeWhile(row => row.Filled == 1)
                .Select(row => row.Text)
                .Where(Labels.SaysMore),
        ];
        bool numbered = Vocabulary.Without(sheet, Meaning.Sheet).Length <= 1;
        return numbered && titles is [.., var title]
            ? [new(TableId.TitleKey, title[..Math.Min(title.Length, Section.LongestTitle)])]
            : [];
    }
}
