namespace LifeGrpc.Formats;

/// <summary>
/// Ages down a column. Beside them stand keys, and columns of numbers for measures, sexes or years. Blocks with ages of
/// their own may stand side by side.
/// </summary>
internal sealed class AgesDown(HeaderBand band, Frame[] frames, int width, int headerWidth, bool isText) : Layout(band)
{
    private const int RowsForWidth = 50; // The first rows may lack their last cells.
    private const int AgesToShowKeys = 4; // A file sorted by age shows its keys only once a few ages have gone by.
    private const int LargerSample = 20; // Times the usual one, to get that far.

    private readonly Block[] _blocks = Array.ConvertAll(frames, frame => new Block(frame));

    public override IReadOnlyList<Frame> Frames => frames;

    /// <summary>The layout whose first sound row of data is at an offset, and the offset of its very first.</summary>
    public static (Layout, int)? At(Lookahead<Row> rows, int start, bool isText, ColumnMapping mapping)
    {
        (List<Row> sample, bool whole) = Sample(rows, start);
        int width = sample.Take(RowsForWidth).Max(row => row.Cells.Length);
        HeaderBand BandAbove(int row) => TypedColumns.Rename(new(rows.From(0).Take(row), sample[0], isText), sample);

        // A first row whose numbers are missing or damaged is still data, and must not pass for a row of units.
        int first = start;
        while (first > 0 && HasLostItsNumbers(rows[first - 1], rows[start]))
        {
            first--;
        }

        HeaderBand band = BandAbove(first);
        if (isText && band.Rows.Count > 0)
        {
            // Cells past both the header and the first row are a slip, and no column.
            width = Math.Min(width, band.Rows.Append(sample[0]).Max(row => row.Cells.Length));
        }

        (int[] ages, bool named) = AgeColumns.Find(band, sample, width, mapping);
        if (ages.Length == 0)
        {
            return null;
        }

        if (!whole && sample.DistinctBy(row => row[ages[0]]).Count() < AgesToShowKeys)
        {
            (sample, whole) = Sample(rows, start, times: LargerSample);
        }

        Frame[] frames = new BlockFinder(band, sample, mapping).Find(ages, width, whole);
        long line = band.Rows is [var main, ..] ? main.Line : rows[first].Line;
        if (frames.Length == 0)
        {
            return null;
        }

        bool FillsDown(Frame frame) => frame.Keys.Length > 0 && KeyColumns.FillsDown(sample, frame.AgeColumn);
        Frame Described(Frame one) => one with { Line = line, AgesAreNamed = named, AgeFillsDown = FillsDown(one) };
        int firstWidth = sample[0].Cells.Length;
        int headerWidth = band.Rows is [var header, ..] ? header.Cells.Length : firstWidth;
        return (new AgesDown(band, Array.ConvertAll(frames, Described), firstWidth, headerWidth, isText), first);
    }

    public override bool IsData(Row row, bool afterText) =>
        Array.Exists(_blocks, block => IsCut(row, afterText) || block.IsData(row, afterText));

    public override bool Resembles(Row row) => Frames.Any(frame => FillsValues(row, frame));

    public override bool LeadsInto(Row row, Row data) =>
        row.IsNumbering() && Frames.Any(frame => AgeIn(data[frame.AgeColumn]) - AgeIn(row[frame.AgeColumn]) == 1);

    public override void Add(Row row, Shelf shelf)
    {
        foreach (Block block in _blocks)
        {
            if (IsCut(row, afterText: false))
            {
                Strip last = block.Writer.Last ?? block.Writer.StripOf(row, shelf, age: -1);
                last.Fail(Reasons.FileCutOff, "The file is cut off in the middle of its last row.", row.Line);
            }
            else if (_blocks.Length == 1 || block.IsData(row, afterText: false))
            {
                Strip strip = block.Add(row, shelf);
                if (HasStrayNumbers(row))
                {
                    string message =
                        $"The row has {row.Cells.Length} cells where the others have {width}; a separator inside a number needs quotes.";
                    strip.Fail(Reasons.BadRow, message, row.Line);
                }
            }
        }
    }

    public override bool AddBulk(DelimitedLines lines, Shelf shelf) =>
        _blocks is [var only] && only.AddBulk(lines, shelf, width);

    private static bool FillsValues(Row row, Frame frame)
    {
        Cell[] numbers = [.. frame.Values.Select(column => row[column.Index]).Where(cell => cell.IsNumeric)];
        if (numbers.Any(cell => !cell.IsYear))
        {
            return row.LooksLikeData() && numbers.Length.IsAtLeastHalfOf(frame.Values.Length);
        }

        // Counts may look like years, but a note has only one, and a header has them under no label or a known one.
        string label = row[frame.AgeColumn].Text;
        return numbers.Length > 1
            && numbers.Length == frame.Values.Length
            && frame.Values.All(column => column.Years is null)
            && Labels.SaysMore(label)
            && Headers.KindOf(label) is null;
    }

    private static double? AgeIn(Cell cell) => AgeLabel.Parse(cell.Text, null)?.Start;

    private static bool HasLostItsNumbers(Row row, Row data)
    {
        bool Precedes(Cell cell, Cell next) =>
            AgeIn(cell) < AgeLabel.Ceiling && AgeIn(next) - AgeIn(cell) is >= 0 and <= AgeLabel.WidestUsualGroup;
        bool HeadsAges(Cell cell) =>
            Headers.KindOf(cell.Text) == ColumnKind.Age && !data.Cells.Contains(cell) && !cell.Text.Any(char.IsDigit);
        bool isHeader = row.IsNumbering() || row.IsMetadata() || row.Cells.Any(HeadsAges);
        return !isHeader && row.Cells.Zip(data.Cells, Precedes).Contains(true);
    }

    private bool IsCut(Row row, bool afterText) =>
        !row.Terminated && row.Cells.Length < width && row.Numbers > 0 && !afterText;

    private bool HasStrayNumbers(Row row) =>
        isText && row.Cells.Length > width && row.Cells.Skip(Math.Max(width, headerWidth)).Any(cell => cell.IsNumeric);

    private sealed class Block(Frame frame)
    {
        private string _label = "";
        private AgeLabel? _previous;
        private BulkRows? _bulk;

        public StripWriter Writer { get; } = new(frame);

        public bool IsData(Row row, bool afterText)
        {
            string label = row[frame.AgeColumn].Text;
            bool hasNumbers = Array.Exists(frame.Values, column => row[column.Index].IsNumeric);
            if (hasNumbers && !afterText && label is [>= '0' and <= '9', ..])
            {
                return true;
            }

            // A lone year is a label for what follows, but a lone age is a row that has lost its numbers.
            if (AgeLabel.Parse(label, _previous) is { Start: < AgeLabel.Ceiling } age)
            {
                bool continues = !afterText && !(age.Start <= _previous?.Start && frame.Keys.Length == 0);
                static bool IsMark(Cell cell) =>
                    Numbers.IsMissing(cell.Text) || cell.IsWithheld || cell.Text is ['#', ..];
                bool allMissing = Array.TrueForAll(frame.Values, column => IsMark(row[column.Index]));
                return !row.IsNumbering() && (continues || hasNumbers || allMissing);
            }

            return hasNumbers ? !IsNote(row, label, afterText) : !afterText && IsRowOfMarks(row, label);
        }

        public Strip Add(Row row, Shelf shelf)
        {
            // A total of all ages is left out, and must not open a table of its own.
            bool isOfAllAges = !frame.AgeFillsDown && row[frame.AgeColumn].IsEmpty && Writer.IsTotal(row);
            if (isOfAllAges)
            {
                _label = row[0].Text;
            }
            else if (!frame.AgeFillsDown || !row[frame.AgeColumn].IsEmpty)
            {
                _label = row[frame.AgeColumn].Text;
            }

            int age = shelf.Ages.IndexOf(_label, _previous);
            _previous = shelf.Ages.AsWritten(age) ?? _previous;
            Strip strip = isOfAllAges && Writer.Last is { } last ? last : Writer.StripOf(row, shelf, age);
            if (shelf.AddRow(strip, age, row.Line))
            {
                for (int slot = 0; slot < frame.Values.Length; slot++)
                {
                    strip.Set(slot, row[frame.Values[slot].Index], frame.Values[slot].Index);
                }
            }

            return strip;
        }

        public bool AddBulk(DelimitedLines lines, Shelf shelf, int width)
        {
            // The first row may lack cells that later rows have.
            int lastKey = frame.Keys.LastOrDefault()?.Index ?? 0;
            if (frame.AgeColumn >= width || frame.Values[^1].Index >= width || lastKey >= width)
            {
                return false;
            }

            _bulk ??= new(lines, frame, Writer, width);
            int age = _bulk.Add(shelf);
            if (age < 0)
            {
                return false;
            }

            _label = shelf.Ages.Text(age);
            _previous = shelf.Ages.AsWritten(age);
            return true;
        }

        /// <summary>Such as "Not Stated, Suppressed", which has neither an age nor a number, and yet is no new header.</summary>
        private bool IsRowOfMarks(Row row, string label)
        {
            Cell[] cells = Array.ConvertAll(frame.Values, column => row[column.Index]);
            if (cells.All(cell => cell.IsEmpty) || cells.Any(cell => Headers.NamesMeasure(cell.Text)))
            {
                return false;
            }

            return cells.Any(cell => cell.IsWithheld)
                || Vocabulary.Is(label, Meaning.Unknown)
                || (KeepsKeys(row) && label.Length > 0 && label != frame.AgeHeader && Headers.KindOf(label) is null);
        }

        /// <summary>Whether a row repeats some keys of the last table, and has only marks for missing in the others.</summary>
        private bool KeepsKeys(Row row)
        {
            if (Writer.Last is not { } last)
            {
                return false;
            }

            (string Own, string Last)[] keys = [.. frame.Keys.Select(key => row[key.Index].Text).Zip(last.Keys)];
            return keys.Any(key => key.Own == key.Last && key.Own.Length > 0)
                && keys.All(key => key.Own == key.Last || (key.Own.Length > 0 && Numbers.IsMissing(key.Own)));
        }

        /// <summary>Such as "Source: Statistics Office, 2020", whose comma puts a number in a column; or another header.</summary>
        private bool IsNote(Row row, string label, bool afterText)
        {
            bool onlyYears = Array.TrueForAll(frame.Values, column =>
                !row[column.Index].IsNumeric || row[column.Index].IsYear
            );
            bool likeAge = AgeLabel.ParseLoosely(label, null) is { Start: < AgeLabel.Ceiling };
            bool isNumbering = row.IsNumbering() && !likeAge && !Vocabulary.Mentions(label, Meaning.Unknown);
            if (row.IsMetadata() || isNumbering || (label.Length > 0 && label == frame.AgeHeader))
            {
                return true;
            }

            // Counts may look like years, but no header has a key where the age is left to the row above.
            bool hasKey = Array.Exists(frame.Keys, key => !row[key.Index].IsEmpty);
            if (frame.AgeFillsDown && label.Length == 0 && hasKey && !afterText)
            {
                return false;
            }

            bool namesGroup = Vocabulary.Mentions(label, Meaning.Unknown) || Vocabulary.Mentions(label, Meaning.Total);
            return !likeAge && (afterText || (onlyYears && !namesGroup));
        }
    }
}
