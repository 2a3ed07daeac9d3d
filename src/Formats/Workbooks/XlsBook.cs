using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace LifeGrpc.Formats;

/// <summary>The binary workbooks of Excel before 2007.</summary>
internal static class XlsBook
{
    static XlsBook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static List<Sheet> Sheets(byte[] bytes, ReadContext context)
    {
        IExcelDataReader workbook = Guard(() => ExcelReaderFactory.CreateReader(new MemoryStream(bytes)));
        List<Sheet> sheets = [];
        for (bool more = Guard(() => workbook.ResultsCount > 0); more; more = Guard(workbook.NextResult))
        {
            static Merge MergeOf(CellRange range) => new(range.FromRow + 1, range.ToRow + 1, range.FromColumn);
            Merge[] merges = Array.ConvertAll(workbook.MergeCells ?? [], MergeOf);
            bool isHidden = workbook.VisibleState is "hidden" or "veryhidden";
            sheets.Add(MergedCells.Sheet(workbook.Name, Rows(workbook, sheets.Count, context), merges, isHidden));
        }

        return sheets;
    }

    private static IEnumerable<Row> Rows(IExcelDataReader workbook, int sheet, ReadContext context)
    {
        Guard(() =>
        {
            workbook.Reset();
            return Enumerable.Range(0, sheet).All(_ => workbook.NextResult());
        });

        // A few bytes can declare a sheet of billions of empty cells.
        for (long number = 1; Guard(workbook.Read); number++)
        {
            context.RequireMemory();
            WorkbookReader.RequireWithinLimit(number * workbook.FieldCount, context);
            Cell[] cells = Guard(() =>
                Enumerable.Range(0, workbook.FieldCount).Select(i => CellAt(workbook, i)).ToArray()
            );
            yield return new(number, cells, true);
        }
    }

    private static Cell CellAt(IExcelDataReader workbook, int column) =>
        workbook.GetValue(column) switch
        {
            null => new(""),
            double number => Cell.OfNumber(number) with
            {
                IsPercent = workbook.GetNumberFormatString(column)?.EndsWith('%') == true,
            },
            int number => Cell.OfNumber(number),

            // An ordinary small number that only sits in a cell formatted as a date.
            DateTime { Year: <= 1900 } date => Cell.OfNumber(
                date.ToOADate() - (date < new DateTime(1900, 3, 1) ? 1 : 0)
            ) with
            {
                ShownDate = Cell.OfDate(date).Text,
            },
            DateTime date => Cell.OfDate(date),
            var other => Cell.OfText(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
        };

    // On damaged input the library throws whatever its parser happens to hit.
    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error
                    is not (OperationCanceledException or FileFault or LimitExceededException or OutOfMemoryException)
            )
        {
            throw WorkbookReader.Damaged();
        }
    }
}
