using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>Recognises a row for each population, under headers such as 5q0, 45q15, l60 and e60.</summary>
internal sealed partial class IndicatorGrid(HeadedGrid grid)
{
    private readonly Match[] _indicators = [.. grid.Header.Cells.Select(cell => Indicator().Match(cell.Text))];

    public static IEnumerable<Reading>? Read(SheetInput input)
    {
        static bool NamesIndicator(Row row) => row.Cells.Any(cell => Indicator().IsMatch(cell.Text));

        if (
            !input.Context.Options.ReadsIndicators
            || HeadedGrid.Under(input, row => NamesIndicator(row) || row.LooksLikeData()) is not { } grid
        )
        {
            return null;
        }

        bool isByAge = grid.Header.Cells.Any(cell => Headers.KindOf(cell.Text) == ColumnKind.Age);
        return isByAge || !NamesIndicator(grid.Header) ? null : grid.Rows().Select(new IndicatorGrid(grid).Read);
    }

    // R puts an X before a name that starts with a digit.
    [GeneratedRegex(
        @"^(?:X?(?<years>[0-9]{1,3})_?(?<kind>q)|(?<kind>[el]))_?\(?(?<age>[0-9]{1,3})\)?(?<unit>\s.*)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Indicator();

    private Reading Read(Row row)
    {
        // Every other column names the row, so nothing in it is lost.
        IEnumerable<int> keys = grid.Columns.Where(column => !_indicators[column].Success && !row[column].IsEmpty);
        TableId id = grid.Name(TableId.OfFile(grid.Place.File) with { Grid = "1x1" }, row, keys);
        if (!grid.Input.Context.Options.Selects(id))
        {
            return Tally.TableUnselected;
        }

        try
        {
            return new ObservedIndicators(id, grid.Place with { Line = row.Line }, Known(row));
        }
        catch (FileFault fault)
        {
            return grid.Refused(fault, id);
        }
    }

    private KnownMortality Known(Row row)
    {
        List<Dying> dying = [];
        Dictionary<double, double> survival = [];
        Dictionary<double, double> expectancy = [];
        foreach ((int column, Match indicator) in _indicators.Index().Where(cell => cell.Item.Success))
        {
            int Whole(string group) => int.Parse(indicator.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
            double value = grid.Number(row, column) / (Headers.ScaleOf(indicator.Groups["unit"].Value) ?? 1);
            if (double.IsNaN(value))
            {
                continue;
            }

            if (indicator.Groups["years"].Success)
            {
                dying.Add(new(Whole("age"), Whole("age") + Whole("years"), value));
            }
            else if (
                !(indicator.Groups["kind"].Value is "e" or "E" ? expectancy : survival).TryAdd(Whole("age"), value)
            )
            {
                throw new FileFault(
                    Reasons.AmbiguousColumns,
                    $"Two columns give {FileFault.Quote(indicator.Value)}.",
                    row.Line
                );
            }
        }

        return new()
        {
            Dying = dying,
            Survival = survival,
            Expectancy = expectancy,
        };
    }
}
