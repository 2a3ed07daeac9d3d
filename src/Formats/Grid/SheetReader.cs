namespace LifeGrpc.Formats;

/// <summary>
/// Reads the tables of one grid of cells, section by section: titles, a header, and the rows under it.
/// </summary>
internal sealed class SheetReader
{
    private const int SampleRows = 3000,
        SampleCells = 300_000,
        MostTitles = 40;
    private readonly Place _place;
    private readonly ReadContext _context;
    private readonly DraftShelf _shelf;
    private readonly bool _isHmd;
    private readonly List<Reading> _readings = [];
    private readonly HashSet<Reason> _said = [];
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
        new()
        {
            Population = Path.GetFileNameWithoutExtension(
                file.Name[(file.Name.AsSpan().LastIndexOfAny('/', '\\') + 1)..]
            ),
            Source = file.Name,
        };

    public static Layout LayoutOf(HeaderBand band, IEnumerable<Row> rows, ColumnMapping mapping)
    {
        int size = Math.Min(SampleRows, SampleCells / rows.First().Cells.Length),
            cells = 0;
        Row[] ahead =
        [
            .. rows.Take(size)
                .TakeWhile(row => (cells += row.Cells.Length) <= 2 * SampleCells)
                .TakeWhile((row, i) => i == 0 || row.Numbers > 0 || !HeaderBand.IsHeader(row, mapping)),
        ];
        return new(
            band,
            [.. ahead.Where((row, i) => i == 0 || (row.Filled > 1 && row.Cells.Any(cell => cell.IsNumeric)))],
            ahead.Length < size,
            mapping
        );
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
        if (
            HeaderBand.Find([.. _between, .. rows.From(0).Take(MostTitles)], _context.Mapping) is not { } band
            || band.DataStart <= _between.Count
        )
        {
            return false;
        }

        long line = rows[0].Line;
        rows.Drop(band.DataStart - _between.Count);
        _layout = LayoutOf(band, rows.From(0), _context.Mapping);
        if (_layout.Blocks.Length == 0)
        {
            _readings.Add(
                new Notice(
                    Reasons.LineIgnored,
                    "The rows under this header are no life table, and were ignored.",
                    _place with
                    {
                        Line = line,
                    }
                )
            );
        }

        StartSection(band.Titles);
        return true;
    }

    private void StartSection(IReadOnlyList<string> titles)
    {
        Retitle(titles);
        _title = titles is [var nearest, ..] ? nearest[..Math.Min(nearest.Length, 200)] : "";
        (_namingRow, _drafts, _previousAges) = (
            null,
            new TableDraft?[_layout.Blocks.Length],
            new AgeLabel?[_layout.Blocks.Length]
        );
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
                Kind =
                    words.Any(word => word is "period" or "periodensterbetafel") ? TableKind.Period
                    : words.Any(word => word is "cohort" or "kohortensterbetafel") ? TableKind.Cohort
                    : _titled.Kind,
            };
        }
    }

    /// <summary>False if the row is text: a title, a header or a note.</summary>
    private bool AddData(Row row)
    {
        bool any = false;
        foreach ((int b, Block block) in _layout.Blocks.Index())
        {
            Cell label = row[block.AgeColumn];
            AgeLabel? age = AgeLabel.Parse(label.Text, _previousAges[b]);
            bool afterText = _between.Count > 0;
            bool cut = !row.Terminated && row.Cells.Length < _layout.Width && row.Numbers > 0 && !afterText;
            if (!cut && !DataRow.Is(row, block, age, _previousAges[b], afterText))
            {
                continue;
            }

            if (afterText)
            {
                StartSection([.. _between.Select(title => title.Text).Reverse()]);
            }

            any = true;
            TableDraft draft = (cut ? _drafts[b] : null) ?? DraftFor(row, b, age?.Start ?? double.NaN);
            if (cut)
            {
                draft.Fail(Reasons.FileCutOff, $"The file is cut off in the middle of its last row.", row.Line);
            }
            else if (age is not null)
            {
                _previousAges[b] = age;
                AddRow(draft, row, block, age.Value);
            }
            else if (AgeLabel.IsDate(label.Text) || label.IsNumeric && label.Text.Length == 5)
            {
                draft.Fail(
                    Reasons.AgeIsDate,
                    $"The age {FileFault.Quote(label.Text)} is a range that a spreadsheet made a date. Retype it as text.",
                    row.Line
                );
            }
            else
            {
                draft.Fail(Reasons.BadAge, $"{FileFault.Quote(label.Text)} is not an age.", row.Line);
            }
        }

        return any;
    }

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
            _drafts[block] = _shelf.For(
                _layout.Name(_namingRow, _layout.Blocks[block], _titled),
                _title,
                age,
                row.Line
            );
            foreach ((Reason reason, string message) in _layout.Assumptions)
            {
                Say(reason, message, null);
            }
        }

        return _drafts[block]!;
    }

    private void AddRow(TableDraft draft, Row row, Block block, AgeLabel age)
    {
        if (
            row.Cells.Length > _layout.Width
            && _place.Sheet is null
            && row.Cells.Skip(Math.Max(_layout.Width, _layout.HeaderWidth)).Any(cell => cell.IsNumeric)
        )
        {
            draft.Fail(
                Reasons.BadRow,
                $"The row has {row.Cells.Length} cells where the others have {_layout.Width}; a separator inside a number needs quotes.",
                row.Line
            );
        }

        if (age.WasDate)
        {
            Say(Reasons.AgeWasDate, "A spreadsheet had turned age ranges into dates; they were turned back.", row.Line);
        }

        if (
            block.Columns.All(column => _layout.MeasureOf(row, column).Measure is null)
            || !draft.AddRow(age, row.Line, _context.Limits.MaxTableRows)
        )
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
                draft.Fail(
                    Reasons.BadNumber,
                    $"{FileFault.Quote(row[column.Index].Text)} in column {column.Index + row.ColumnShift + 1} ({measure.Symbol()}) is not a number.",
                    row.Line
                );
            }

            draft.Use(measure);
            draft.Set(measure, value, decimals);
            draft.RateIsVouchedFor |= measure == Measure.DeathRate && column.IsCertain;
            scale = row[column.Index].Text.EndsWith('%') ? null : scale;
            draft.Scales = measure switch
            {
                Measure.DeathProbability => (scale, draft.Scales.Rate),
                Measure.DeathRate => (draft.Scales.Probability, scale),
                _ => draft.Scales,
            };
        }
    }

    private void Say(Reason reason, string message, long? line)
    {
        if (_said.Add(reason))
        {
            _readings.Add(new Notice(Severity.Info, reason, message, _place with { Line = line }));
        }
    }
}
