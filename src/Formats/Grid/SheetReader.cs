namespace LifeGrpc.Formats;

/// <summary>Reads the tables of one grid of cells, section by section: titles, a header, and the rows under it.</summary>
internal sealed class SheetReader
{
    private const int SampleRows = 3000, SampleCells = 300_000, MostTitles = 40;
    private readonly Place _place;
    private readonly ReadContext _context;
    private readonly DraftShelf _shelf;
    private readonly bool _isHmd;
    private readonly List<Reading> _readings = [];
    private readonly HashSet<string> _said = [];
    private readonly List<Row> _between = [];
    private Layout _layout;
    private TableId _titled;
    private string _title = "";
    private Row? _namingRow;
    private TableDraft?[] _drafts = [];
    private AgeLabel?[] _previousAges = [];

    public SheetReader(InputFile file, Sheet sheet, HmdHeader? hmd, HeaderBand band, Layout layout, ReadContext context)
    {
        (_place, _context, _layout, _isHmd) = (new(file.Name, sheet.Name), context, layout, hmd is not null);
        _shelf = new(new(_place, context.Options), hmd, context.Limits);
        _titled = hmd?.Id ?? NameOf(file);
        StartSection(band.Titles);
        if (sheet.Name is { } name)
        {
            Retitle([name]);
            _titled = sheet.NameIsKey && Labels.SaysMore(name) ? _titled with { Keys = [new("sheet", name)] } : _titled;
        }
    }

    public static TableId NameOf(InputFile file) =>
        new() { Population = Path.GetFileNameWithoutExtension(file.Name[(file.Name.AsSpan().LastIndexOfAny('/', '\\') + 1)..]), Source = file.Name };

    public static Layout LayoutOf(HeaderBand band, Lookahead<Row> rows, ColumnMapping mapping)
    {
        int size = Math.Min(SampleRows, SampleCells / rows[0].Cells.Length), cells = 0;
        Row[] ahead = [.. rows.From(0).Take(size).TakeWhile(row => (cells += row.Cells.Length) <= 2 * SampleCells).TakeWhile((row, i) => i == 0 || row.Numbers > 0 || !HeaderBand.IsHeader(row, mapping))];
        return new(band, [.. ahead.Where((row, i) => i == 0 || (row.Filled > 1 && row.Cells.Any(cell => cell.IsNumeric)))], ahead.Length < size, mapping);
    }

    /// <param name="rows">The grid from its first row of data.</param>
    public IEnumerable<Reading> Read(Lookahead<Row> rows)
    {
        while (rows.Has(0))
        {
            Row row = rows[0];
            if (!AddData(row) && row.Filled > 0)
            {
                if (HeaderBand.IsHeader(row, _context.Mapping) && NextSection(rows))
                {
                    continue;
                }

                _between.Add(row);
                _between.RemoveRange(0, Math.Max(0, _between.Count - MostTitles));
            }

            rows.Drop(1);
            foreach (Reading reading in _readings)
            {
                yield return reading;
            }

            _readings.Clear();
        }

        _shelf.Release(_readings, atEnd: true);
        foreach (Reading reading in _readings)
        {
            yield return reading;
        }
    }

    private bool NextSection(Lookahead<Row> rows)
    {
        if (HeaderBand.Find([.. _between, .. rows.From(0).Take(MostTitles)], _context.Mapping) is not { } band || band.DataStart <= _between.Count)
        {
            return false;
        }

        long line = rows[0].Line;
        rows.Drop(band.DataStart - _between.Count);
        _layout = LayoutOf(band, rows, _context.Mapping);
        if (_layout.Blocks.Length == 0)
        {
            _readings.Add(new Notice(Severity.Warning, "LINE_IGNORED", "The rows under this header are no life table, and were ignored.", _place with { Line = line }));
        }

        StartSection(band.Titles);
        return true;
    }

    private void StartSection(IReadOnlyList<string> titles)
    {
        Retitle(titles);
        _title = titles is [var nearest, ..] ? nearest[..Math.Min(nearest.Length, 200)] : "";
        (_namingRow, _drafts, _previousAges) = (null, new TableDraft?[_layout.Blocks.Length], new AgeLabel?[_layout.Blocks.Length]);
        _shelf.Section++;
        _between.Clear();
    }

    private void Retitle(IReadOnlyList<string> titles)
    {
        if (!_isHmd)
        {
            string[] words = [.. titles.SelectMany(title => Labels.Words(Labels.Fold(title)))];
            _titled = _titled with
            {
                Sex = titles.Select(Labels.SexIn).FirstOrDefault(sex => sex is not null) ?? _titled.Sex,
                Years = titles.Select(Labels.YearsIn).FirstOrDefault(years => years is not null) ?? _titled.Years,
                Kind = words.Any(word => word is "period" or "periodensterbetafel") ? TableKind.Period
                    : words.Any(word => word is "cohort" or "kohortensterbetafel") ? TableKind.Cohort
                    : _titled.Kind,
            };
        }
    }

    /// <summary>False if the row is text: a title, a header or a note.</summary>
    private bool AddData(Row row)
    {
        bool any = false;
        for (int b = 0; b < _layout.Blocks.Length; b++)
        {
            Block block = _layout.Blocks[b];
            string label = row[block.AgeColumn].Text;
            AgeLabel? age = AgeLabel.Parse(label, _previousAges[b]);
            bool numbers = block.Columns.Any(column => row[column.Index].IsNumeric);

            // A lone year is a label for what follows, but a lone age is a row that has lost its numbers.
            bool blankRow = age is { Start: < 1000 } && block.Columns.All(column => Numbers.IsMissing(row[column.Index].Text) || row[column.Index].Text.StartsWith('#'));
            bool cut = !row.Terminated && row.Cells.Length < _layout.Width && row.Numbers > 0 && _between.Count == 0;
            bool damaged = age is { Start: < 1000 } && _between.Count == 0 && !(age.Value.Start <= _previousAges[b]?.Start);
            if (!(numbers || blankRow || cut || damaged) || (age is not { Start: < 1000 } && !cut && IsTotalOrLabel(row, block, label)))
            {
                continue;
            }

            if (!any && _between.Count > 0)
            {
                StartSection([.. _between.Select(title => title.Text).Reverse()]);
            }

            any = true;
            TableDraft draft = cut && _drafts[b] is { } current ? current : DraftFor(row, b, age?.Start ?? double.NaN);
            if (cut || age is null)
            {
                bool date = AgeLabel.IsDate(label) || row[block.AgeColumn].IsNumeric && label.Length == 5;
                (string reason, string message) = cut ? ("FILE_CUT_OFF", "The file is cut off in the middle of its last row.")
                    : date ? ("AGE_IS_DATE", $"The age {FileFault.Quote(label)} is a date: a spreadsheet has changed a range such as 1-4. Retype it as text.")
                    : ("BAD_AGE", $"{FileFault.Quote(label)} is not an age.");
                draft.Fail(reason, $"{message}", row.Line);
                continue;
            }

            _previousAges[b] = age;
            AddRow(draft, row, block, age.Value);
        }

        return any;
    }

    private bool IsTotalOrLabel(Row row, Block block, string label) =>
        Labels.Fold(label).TrimEnd(':') is "total" or "totals" or "sum" or "all ages" or "insgesamt" or "summe"
        || ((label.Length == 0 || row[block.AgeColumn].IsNumeric) && row.Cells.Any(cell => Labels.Fold(cell.Text) is "total" or "sum"))
        || (block.Columns.All(column => !row[column.Index].IsNumeric || Labels.YearsIn(row[column.Index].Text) is not null)
            && (label.Length is 0 or > 12 || label.Contains(':') || _between.Count > 0))
        || (_between.Count > 0 && label.Length > 0 && !label.Any(char.IsDigit));

    private TableDraft DraftFor(Row row, int block, double age)
    {
        // Spreadsheets often name a table on its first row only.
        if (_namingRow is null || !(_layout.NamesSameTable(_namingRow, row) || _layout.IsUnnamed(row)))
        {
            _shelf.Turn(_readings);
            _namingRow = row;
            Array.Clear(_drafts);
        }

        if (_drafts[block] is null)
        {
            _drafts[block] = _shelf.For(_layout.Name(_namingRow, _layout.Blocks[block], _titled), _title, age, row.Line);
            foreach ((string reason, string message) in _layout.Assumptions)
            {
                Say(reason, message, null);
            }
        }

        return _drafts[block]!;
    }

    private void AddRow(TableDraft draft, Row row, Block block, AgeLabel age)
    {
        if (row.Cells.Length > _layout.Width && _place.Sheet is null && row.Cells.Skip(Math.Max(_layout.Width, _layout.HeaderWidth)).Any(cell => cell.IsNumeric))
        {
            draft.Fail("BAD_ROW", $"The row has {row.Cells.Length} cells where the others have {_layout.Width}; a separator inside a number needs quotes.", row.Line);
        }

        if (age.WasDate)
        {
            Say("AGE_WAS_DATE", "A spreadsheet had turned age ranges into dates; they were turned back.", row.Line);
        }

        if (block.Columns.All(column => _layout.MeasureOf(row, column).Measure is null) || !draft.AddRow(age, row.Line, _context.Limits.MaxTableRows))
        {
            return;
        }

        _shelf.CountRow(row.Line);
        foreach (ValueColumn column in block.Columns)
        {
            if (_layout.MeasureOf(row, column) is not ({ } measure, var scale))
            {
                continue;
            }

            if (!Numbers.TryParse(row[column.Index], column.Style, out double value, out int decimals))
            {
                draft.Fail("BAD_NUMBER", $"{FileFault.Quote(row[column.Index].Text)} in column {column.Index + 1} ({measure.Symbol()}) is not a number.", row.Line);
            }

            draft.Use(measure);
            draft.Set(measure, value, decimals);
            draft.RateIsVouchedFor |= measure == Measure.DeathRate && column.IsCertain;
            scale = row[column.Index].Text.EndsWith('%') ? null : scale;
            draft.Scales = measure switch { Measure.DeathProbability => (scale, draft.Scales.Rate), Measure.DeathRate => (draft.Scales.Probability, scale), _ => draft.Scales };
        }
    }

    private void Say(string reason, string message, long? line)
    {
        if (_said.Add(reason))
        {
            _readings.Add(new Notice(Severity.Info, reason, message, _place with { Line = line }));
        }
    }
}
