namespace LifeGrpc.Formats;

/// <summary>Ages across the top, so that each row is a series, named by the cells to its left.</summary>
internal sealed class AgesAcross(HeaderBand band, Row header, int first, int end, Frame frame) : Layout(band)
{
    private const int LeastAges = 4;
    private const int LeastHumanAges = 15; // Five-year groups up to 70.
    private const int RowsToFollow = 12; // Few enough that ages down the side do not yet start again.

    private readonly Row _header = header;
    private readonly StripWriter _writer = new(frame);

    public override IReadOnlyList<Frame> Frames { get; } = [frame];

    /// <summary>Whether other ages stand before these, as the men's do before the women's.</summary>
    private bool FollowsOtherAges { get; init; }

    /// <summary>The first column of the ages, from 0.</summary>
    public int First => first;

    /// <summary>The column after their last.</summary>
    public int End => end;

    /// <summary>The layout whose header is at an offset.</summary>
    public static AgesAcross? At(Lookahead<Row> rows, int offset, bool isText, ColumnMapping mapping)
    {
        Row header = rows[offset];
        if (RunOfAges(header) is not var (first, end) || mapping.Entries.Any(entry => entry.Role == "age"))
        {
            return null;
        }

        bool HasValues(Row row) => row.Cells.Take(end).Skip(first).Count(cell => cell.HoldsValue) >= 2;
        Row[] sample = [.. rows.From(offset + 1).Take(Sampling.Rows).Where(HasValues)];
        if (sample.Length == 0 || Enumerable.Range(0, first).Any(column => HoldsAges(sample, column)))
        {
            return null;
        }

        // Numbers under the names of the columns only count them.
        Row? above = rows.From(0).Take(offset).LastOrDefault(row => row.Filled > 0);
        int names = above?.Cells.Skip(first).Count(cell => !cell.IsEmpty) ?? 0;
        if (header.IsNumbering() && header[first].Text != "0" && names.IsAtLeastHalfOf(end - first))
        {
            return null;
        }

        var band = new HeaderBand(rows.From(0).Take(offset + 1), sample[0], isText);
        bool IsTotal(int column) => Vocabulary.Is(header[column].Text, Meaning.Total) && sample[0][column].IsNumeric;
        bool IsKey(int column) => sample.Any(row => !row[column].IsEmpty) && !IsTotal(column);
        bool IsOtherAge(int column) =>
            sample[0][column].IsNumeric && AgeLabel.Parse(header[column].Text, null) is not null;
        int[] otherAges = [.. Enumerable.Range(0, first).Where(IsOtherAge)];
        bool followsOthers = otherAges.Length >= LeastAges;
        KeyColumn[] keys =
        [
            .. Enumerable
                .Range(0, followsOthers ? otherAges[0] : first)
                .Where(IsKey)
                .Select(key => Key(band, sample, key, mapping)),
        ];
        IEnumerable<Cell> cells = sample.SelectMany(row => row.Cells.Take(end).Skip(first));
        var values = new Column(-1, [], []) { Style = ColumnStyle.Of(cells, null, string.Join(' ', band.Titles)) };
        string ageHeader = string.Join(' ', band.Texts(first).Where(text => text != header[first].Text));
        var frame = new Frame(-1, ageHeader, keys, [values]) { Line = header.Line, AgesAreNamed = true };
        return new(band, header, first, end, frame) { FollowsOtherAges = followsOthers };
    }

    public override bool IsData(Row row, bool afterText)
    {
        bool sameHeader = Enumerable.Range(First, End - First).All(column => row[column] == _header[column]);
        bool hasValues =
            row.Cells.Take(End).Skip(First).Count(cell => cell.HoldsValue) >= 2 || (row[0].IsNumeric && row.Filled > 1);
        return hasValues && !sameHeader && !(afterText && RunOfAges(row) is not null && !row[0].IsNumeric);
    }

    public override bool Resembles(Row row) =>
        row.LooksLikeData() && row.Cells.Take(End).Skip(First).Any(cell => cell.IsNumeric && !cell.IsYear);

    public override void Add(Row row, Shelf shelf)
    {
        Strip strip = _writer.StripOf(row, shelf, shelf.Ages.IndexOf(_header[First].Text, null));
        if (FollowsOtherAges)
        {
            const string Message =
                "The ages run across the top more than once. Give each stretch of them its own block in a recipe, with its sex or measure.";
            strip.Fail(Reasons.DuplicateAge, Message, _header.Line);
        }

        if (!row.Terminated && row.Cells.Length < End)
        {
            strip.Fail(Reasons.FileCutOff, "The file is cut off in the middle of its last row.", row.Line);
        }

        if (row.Cells.Skip(_header.Cells.Length).Any(cell => cell.IsNumeric))
        {
            string message =
                $"The row has {row.Cells.Length} cells where the header has {_header.Cells.Length}; a separator inside a number needs quotes.";
            strip.Fail(Reasons.BadRow, message, row.Line);
        }

        AgeLabel? previous = null;
        for (int column = First; column < End; column++)
        {
            int age = shelf.Ages.IndexOf(_header[column].Text, previous);
            previous = shelf.Ages.AsWritten(age);
            if (shelf.AddRow(strip, age, row.Line))
            {
                strip.Set(0, row[column], column);
            }
        }
    }

    /// <summary>The columns over which a row's labels rise like ages, up to but without the end.</summary>
    private static (int First, int End)? RunOfAges(Row row)
    {
        if (row.Filled < LeastAges || row[0].IsNumeric)
        {
            return null;
        }

        AgeLabel?[] ages = new AgeLabel?[row.Cells.Length];
        for (int column = 1; column < ages.Length; column++)
        {
            ages[column] = AgeLabel.ParseLoosely(row[column].Text, ages[column - 1]);
        }

        int end = Array.FindLastIndex(ages, age => age is { Start: <= Humans.MostLastAge }) + 1;
        int first = end;
        while (first > 0 && ages[first - 1] is { } age && (first == end || Precedes(age, ages[first]!.Value)))
        {
            first--;
        }

        // Columns named q1, q2, q3 or "Duration 1" are not ages, unless they are as many as a human table has.
        bool strange = ages[first..end].Any(age => age!.Value.StrangeWords is not null) && end - first < LeastHumanAges;
        bool numbersFollow = row.Cells.Skip(end).Any(cell => cell.IsNumeric);
        bool numbersPrecede = row.Cells.Take(first).Any(cell => cell.IsNumeric);
        return end - first >= LeastAges && !strange && !numbersFollow && !numbersPrecede ? (first, end) : null;
    }

    private static bool Precedes(AgeLabel age, AgeLabel next)
    {
        bool under = (age.StrangeWords is not null || next.ExcludesStart) && age.Start == next.Start;
        return double.IsInteger(age.Start) && (under || next.Start - age.Start is > 0 and <= AgeLabel.WidestGroup);
    }

    private static bool HoldsAges(Row[] sample, int column)
    {
        double StartIn(Row row) => AgeLabel.Parse(row[column].Text, null)?.Start ?? double.NaN;
        double[] ages = [.. sample.Take(RowsToFollow).Select(StartIn)];
        bool counts = column == 0 && ages is [1, ..] && sample[0][1].Text is [not (>= '0' and <= '9'), ..];
        return !counts
            && ages.Length > 2
            && ages.Zip(ages.Skip(1))
                .All(pair => pair.First < Humans.MostLastAge && pair.Second - pair.First is 1 or 4 or 5);
    }

    /// <summary>The corner cell is often empty, or names the ages instead of its own column.</summary>
    private static KeyColumn Key(HeaderBand band, Row[] sample, int column, ColumnMapping mapping)
    {
        ColumnKind? kind = band.KindOf(column, mapping);
        bool unnamed = band.Name(column).Length == 0 || kind == ColumnKind.Age;
        ColumnKind? own = kind is ColumnKind.Age or ColumnKind.Ignored or ColumnKind.Value ? null : kind;
        return new(column, unnamed ? "row" : band.Name(column), own)
        {
            IsShown = true,
            FillsDown = KeyColumns.FillsDown(sample, column),
        };
    }
}
