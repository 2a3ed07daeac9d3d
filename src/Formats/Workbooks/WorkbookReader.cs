using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace LifeGrpc.Formats;

/// <summary>Feeds the sheets of an xls or xlsx workbook to the general reader.</summary>
internal static class WorkbookReader
{
    private const int RowsToJudgeBy = 120;

    static WorkbookReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static IEnumerable<Reading> Read(InputFile file, Stream stream, ReadContext context)
    {
        using var bytes = new MemoryStream(ReadAll(stream, context));
        using IExcelDataReader workbook = Guard(() => ExcelReaderFactory.CreateReader(bytes));
        string[] names = [.. Sheets(workbook, context).Select(sheet => sheet.Name!)];
        IReadOnlyList<string> wanted = context.Options.Sheets;
        if (wanted.FirstOrDefault(name => !names.Contains(name.Trim(), StringComparer.OrdinalIgnoreCase)) is { } absent)
        {
            string listed = string.Join(", ", names.Take(50).Select(FileFault.Quote));
            yield return new Notice(
                file.InCollection ? Severity.Info : Severity.Rejected,
                Reasons.SheetNotFound,
                $"There is no sheet {FileFault.Quote(absent)}. The sheets are: {listed}.",
                new(file.Name)
            )
            {
                Remedies = [new("sheets", names.FirstOrDefault("NAME"))],
            };
            yield break;
        }

        // A sheet's name tells its tables apart only if other sheets hold tables too.
        bool several =
            names.Length > 1
            && Sheets(workbook, context)
                .Where(sheet => HeaderBand.Find([.. sheet.Rows.Take(RowsToJudgeBy)], context.Mapping) is not null)
                .Skip(1)
                .Any();
        IEnumerable<Sheet> sheets = Sheets(workbook, context)
            .Where(sheet =>
                wanted.Count == 0
                || wanted.Any(name => name.Trim().Equals(sheet.Name, StringComparison.OrdinalIgnoreCase))
            )
            .Select(sheet => sheet with { NameIsKey = several });
        foreach (Reading reading in new GridReader(file, null, context).Read(sheets))
        {
            yield return reading;
        }
    }

    public static void RequireWithinLimit(double bytes, ReadContext context)
    {
        if (bytes > Math.Min(context.Limits.MaxWorkbookBytes, Array.MaxLength / 2))
        {
            throw FileFault.Limit(nameof(ReadLimits.MaxWorkbookBytes), context.Limits.MaxWorkbookBytes, "The workbook");
        }
    }

    public static byte[] ReadAll(Stream stream, ReadContext context)
    {
        using var bytes = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        while (stream.Read(buffer) is > 0 and var count)
        {
            RequireWithinLimit(bytes.Length + count, context);
            bytes.Write(buffer, 0, count);
        }

        return bytes.ToArray();
    }

    private static IEnumerable<Sheet> Sheets(IExcelDataReader workbook, ReadContext context)
    {
        bool more = Guard(() =>
        {
            workbook.Reset();
            return workbook.ResultsCount > 0;
        });
        for (; more; more = Guard(workbook.NextResult))
        {
            yield return new((workbook.Name ?? "").Trim(), Rows(workbook, context));
        }
    }

    private static IEnumerable<Row> Rows(IExcelDataReader workbook, ReadContext context)
    {
        // A few bytes can declare a sheet of billions of empty cells.
        for (long number = 1; Guard(workbook.Read); number++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            RequireWithinLimit(number * workbook.FieldCount, context);
            yield return new(
                number,
                Guard(() => Enumerable.Range(0, workbook.FieldCount).Select(i => CellAt(workbook, i)).ToArray()),
                true
            );
        }
    }

    private static Cell CellAt(IExcelDataReader workbook, int column) =>
        workbook.GetValue(column) switch
        {
            null => new(""),
            double number => new(number.ToString(CultureInfo.InvariantCulture), IsNumber: true),
            int number => new(number.ToString(CultureInfo.InvariantCulture), IsNumber: true),

            // An ordinary small number that only sits in a cell formatted as a date.
            DateTime { Year: <= 1900 } date => new(
                (date.ToOADate() - (date < new DateTime(1900, 3, 1) ? 1 : 0)).ToString(CultureInfo.InvariantCulture),
                IsNumber: true
            ),
            DateTime date => Cell.OfText(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
            var other => Cell.OfText(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
        };

    // On damaged input the library throws whatever its parser happens to hit.
    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (OperationCanceledException or FileFault))
        {
            throw new FileFault(
                Reasons.DamagedWorkbook,
                "The workbook is damaged, cut off or protected by a password."
            );
        }
    }
}
