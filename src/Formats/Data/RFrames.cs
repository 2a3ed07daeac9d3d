namespace LifeGrpc.Formats;

/// <summary>Lays out the data frames and matrices among some R objects as sheets, named as the objects are.</summary>
internal sealed class RFrames
{
    private const int MostObjects = 10_000; // More than one for each country and year of the HMD.

    // Any other class gives the parts of a list a meaning that is not known here.
    private static readonly string[] ListClasses = ["list", "listof", "by", "AsIs", "vctrs_list_of", "vctrs_vctr"];

    private readonly List<Sheet> _sheets = [];
    private readonly List<(string Name, string Why)> _unread = [];

    public static IEnumerable<Reading> Read(InputFile file, Stream stream, ReadContext context)
    {
        var frames = new RFrames();
        frames.Collect(new RReader(stream, context).Read(), "");
        if (frames._sheets.Count == 0)
        {
            const string NoTable = "The R data hold no data frame or matrix. Save one with saveRDS or write.csv.";
            throw new FileFault(Reasons.UnsupportedFormat, frames._unread.Count > 0 ? frames._unread[0].Why : NoTable);
        }

        bool IsWanted(string name) => context.Options.Sheets.Count == 0 || context.Options.Sheets.Contains(name);
        IEnumerable<Reading> leftOut = frames
            ._unread.Where(one => IsWanted(one.Name))
            .Select(one => $"{FileFault.Quote(one.Name)} is left out. {one.Why}")
            .Select(message => new Notice(Severity.Warning, Reasons.UnsupportedFormat, message, new(file.Name)));
        return leftOut.Concat(WorkbookReader.Read(file, frames._sheets, context));
    }

    private static bool MayHoldTable(RObject item) =>
        item.Items.Count > 0 || item.IsS4 || item.Attribute("dim") is not null;

    /// <summary>Null for a plain list, and for what is no table at all.</summary>
    private static IEnumerable<Row>? RowsOf(RObject item)
    {
        const string What = "The object";
        if (item.IsS4)
        {
            throw RColumn.Unread($"{What} has the S4 class {FileFault.Quote(item.Classes.FirstOrDefault() ?? "")}");
        }

        if (item.Classes.Contains("data.frame"))
        {
            return Frame(item);
        }

        if (item.Numbers is not null && item.Attribute("dim")?.Numbers is { } sides)
        {
            return sides.Length > 2 ? Crossed(item, sides) : Matrix(item, sides);
        }

        IEnumerable<Row>? counts = RCounts.Rows(item);
        string? unknown = item.Classes.Except(ListClasses).FirstOrDefault();
        // Data frames say what they hold, whatever the list around them is called.
        RObject[] parts = [.. item.Items.Where(MayHoldTable)];
        bool holdsFrames = parts.Length > 0 && parts.All(part => part.Classes.Contains("data.frame"));
        if (counts is null && unknown is not null && !holdsFrames)
        {
            throw RColumn.UnreadClass(What, unknown);
        }

        return counts;
    }

    private static IEnumerable<Row> Frame(RObject frame)
    {
        RequireNarrow(frame.Items.Count);
        string?[] names = frame.Attribute("names")?.Texts ?? [];
        RObject? rowNames = frame.Attribute("row.names");
        int rows = rowNames?.Length ?? frame.Items.FirstOrDefault()?.Length ?? 0;
        List<RColumn> columns = [];

        // Rows that R numbered itself are stored as NA and their count. Any other names may be the ages.
        if (rowNames?.Numbers is [double.NaN, var count])
        {
            rows = (int)Math.Abs(count);
        }
        else if (rowNames is not null)
        {
            columns.AddRange(RColumn.Of("", rowNames, rows));
        }

        RObject?[] labels = StataLabels(frame);
        foreach ((int i, RObject vector) in frame.Items.Index())
        {
            columns.AddRange(RColumn.Of(names.ElementAtOrDefault(i) ?? "", vector, rows, labels.ElementAtOrDefault(i)));
        }

        return Rows(columns, columns.Count == 0 ? 0 : rows);
    }

    /// <summary>foreign's read.dta keeps sets of labels on the frame, and names a set for each column in turn.</summary>
    private static RObject?[] StataLabels(RObject frame)
    {
        RObject sets = frame.Attribute("label.table") ?? new();
        string?[] setNames = sets.Attribute("names")?.Texts ?? [];
        string?[] used = frame.Attribute("val.labels")?.Texts ?? [];
        RObject? SetNamed(string? name) =>
            string.IsNullOrEmpty(name) ? null : sets.Items.ElementAtOrDefault(Array.IndexOf(setNames, name));
        RObject?[] labels = [.. used.Select(SetNamed)];
        if (labels.Length <= frame.Items.Count)
        {
            return labels;
        }

        // Columns were dropped since, so the places say nothing. That is harmless if every set became a factor.
        bool IsInFactor(RObject set)
        {
            string?[] names = set.Attribute("names")?.Texts ?? [];
            return frame.Items.Exists(column => column.Attribute("levels")?.Texts?.SequenceEqual(names) == true);
        }

        if (!labels.OfType<RObject>().All(IsInFactor))
        {
            throw RColumn.Unread("The data frame has 'val.labels' for more columns than it holds");
        }

        return [];
    }

    private static IEnumerable<Row> Matrix(RObject matrix, double[] sides)
    {
        if (sides is not [> 0 and var height, > 0 and var width] || height * width != matrix.Length)
        {
            throw RColumn.Unread($"The object is an array of {sides.Length} dimensions and {matrix.Length} values");
        }

        int rows = (int)height;
        if (matrix.Classes.Contains("Surv"))
        {
            return Rows([.. RColumn.Of("Surv", matrix, rows)], rows);
        }

        RequireNarrow(width);
        Func<int, Cell> cells = RColumn.Cells("The matrix", matrix);
        List<RObject> names = matrix.Attribute("dimnames")?.Items ?? [];
        string Name(int side, int at) => names.ElementAtOrDefault(side)?.Texts?.ElementAtOrDefault(at) ?? "";
        RColumn Column(int column) => new(Name(1, column), row => cells(column * rows + row));
        var rowNames = new RColumn("", row => Cell.OfText(Name(0, row)));
        RColumn[] before = names.ElementAtOrDefault(0)?.Texts is null ? [] : [rowNames];
        return Rows([.. before, .. Enumerable.Range(0, (int)width).Select(Column)], rows);
    }

    /// <summary>An array with named sides has a row for each value, as R's as.data.frame gives it.</summary>
    private static IEnumerable<Row> Crossed(RObject array, double[] sides)
    {
        RObject names = array.Attribute("dimnames") ?? new();
        string?[][] labels = [.. names.Items.Select(side => side.Texts ?? [])];
        bool isLabelled = labels.Select(side => (double)side.Length).SequenceEqual(sides);
        if (!isLabelled || sides.Aggregate((size, side) => size * side) != array.Length)
        {
            throw RColumn.Unread($"The object is an array of {sides.Length} dimensions that are not all labelled");
        }

        RequireNarrow(sides.Length + 1);
        List<RColumn> columns = [];
        int rowsPerLabel = 1;
        foreach ((int at, string?[] side) in labels.Index())
        {
            int run = rowsPerLabel;
            string header = names.Attribute("names")?.Texts?.ElementAtOrDefault(at) ?? "";
            columns.Add(new(header, row => Cell.OfText(side[row / run % side.Length] ?? "")));
            rowsPerLabel *= side.Length;
        }

        return Rows([.. columns, new("value", RColumn.Cells("The array", array))], array.Length);
    }

    private static void RequireNarrow(double columns)
    {
        if (columns > Row.MostCells)
        {
            throw RColumn.Unread($"The object has more than {Row.MostCells} columns");
        }
    }

    private static IEnumerable<Row> Rows(List<RColumn> columns, int rows)
    {
        yield return new(1, [.. columns.Select(column => Cell.OfText(column.Name))], true);
        for (int row = 0; row < rows; row++)
        {
            yield return new(row + 2, [.. columns.Select(column => column.At(row))], true);
        }
    }

    private void Collect(RObject item, string name)
    {
        if (_sheets.Count + _unread.Count > MostObjects)
        {
            throw FileFault.Limit("MaxObjects", MostObjects, "The number of tables in the R data");
        }

        try
        {
            if (RowsOf(item) is { } rows)
            {
                _sheets.Add(new(name, rows));
                return;
            }
        }
        catch (FileFault fault)
        {
            _unread.Add((name, fault.Message));
            return;
        }

        IReadOnlyList<string?> names = item.Attribute("names")?.Texts ?? [.. item.Tags];
        foreach ((int i, RObject inner) in item.Items.Index().Where(part => MayHoldTable(part.Item)))
        {
            string own = names.ElementAtOrDefault(i) is { Length: > 0 } given ? given : $"{i + 1}";
            Collect(inner, name.Length == 0 ? own : $"{name}${own}");
        }
    }
}
