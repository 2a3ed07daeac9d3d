using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>What is known of one population's mortality, for the model.</summary>
internal sealed class NamedIndicators(TableId id, KnownMortality known, Place place) : Reading
{
    public TableId Id { get; } = id;

    internal override TableId Name => Id;

    public KnownMortality Known { get; } = known;

    public Place Place { get; } = place;
}

/// <summary>A row for each population, under headers such as 5q0, 45q15, l60 and e60.</summary>
internal sealed partial class IndicatorGrid(InputFile file, Place place, Row header, ReadContext context)
{
    private readonly Match[] _indicators = [.. header.Cells.Select(cell => Indicator().Match(cell.Text))];

    /// <summary>Null if the sheet is not such a grid.</summary>
    public static IEnumerable<Reading>? Read(
        InputFile file,
        Place place,
        Row[] head,
        Lookahead<Row> rows,
        ReadContext context
    )
    {
        int at = Array.FindIndex(head, row => row.Cells.Any(cell => Indicator().IsMatch(cell.Text)));
        if (
            at < 0
            || head.Take(at).Any(row => row.LooksLikeData())
            || head[at].Cells.Any(cell => Headers.KindOf(cell.Text) == ColumnKind.Age)
        )
        {
            return null;
        }

        rows.Drop(at + 1);
        return new IndicatorGrid(file, place, head[at], context).Read(
            rows,
            Numbers.StyleOf(head.Skip(at + 1).SelectMany(row => row.Cells)) ?? NumberStyle.Point
        );
    }

    // R puts an X before a name that starts with a digit.
    [GeneratedRegex(
        @"^(?:X?(?<years>[0-9]{1,3})_?(?<kind>q)|(?<kind>[el]))_?\(?(?<age>[0-9]{1,3})\)?(?<unit>\s.*)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Indicator();

    private IEnumerable<Reading> Read(Lookahead<Row> rows, NumberStyle style)
    {
        for (; rows.Has(0); rows.Drop(1))
        {
            context.RequireMemory();
            if (rows[0].Filled > 0)
            {
                TableId id = Name(rows[0]);
                yield return context.Options.Selects(id) ? Read(rows[0], id, style) : Tally.TableUnselected;
            }
        }
    }

    private Reading Read(Row row, TableId id, NumberStyle style)
    {
        Place here = place with { Line = row.Line };
        if (row.Cells.Skip(header.Cells.Length).Any(cell => !cell.IsEmpty))
        {
            return new Notice(
                Reasons.BadRow,
                "The row has more cells than the header; a separator inside a value needs quotes.",
                here,
                id
            );
        }

        List<Dying> dying = [];
        Dictionary<double, double> survival = [];
        Dictionary<double, double> expectancy = [];
        foreach ((int column, Match indicator) in _indicators.Index().Where(cell => cell.Item.Success))
        {
            if (!Numbers.TryParse(row[column], style, out double value, out _))
            {
                return new Notice(FileFault.NotANumber(row[column].Text, column, row.Line), here, id);
            }

            int Whole(string group) => int.Parse(indicator.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
            value /= Headers.ScaleOf(indicator.Groups["unit"].Value) ?? 1;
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
                return new Notice(
                    Reasons.AmbiguousColumns,
                    $"Two columns give {FileFault.Quote(indicator.Value)}.",
                    here,
                    id
                );
            }
        }

        return new NamedIndicators(
            id,
            new()
            {
                Dying = dying,
                Survival = survival,
                Expectancy = expectancy,
            },
            here
        );
    }

    /// <summary>Every other column names the row, so nothing in it is lost.</summary>
    private TableId Name(Row row)
    {
        TableId id = GridReader.NameOf(file) with { Grid = "1x1" };
        bool placed = false;
        foreach (
            (int column, Cell name) in header
                .Cells.Index()
                .Where(cell => !_indicators[cell.Index].Success && !row[cell.Index].IsEmpty)
        )
        {
            string text = row[column].Text;
            ColumnKind? role =
                context.Mapping.Entries.FirstOrDefault(entry => entry.Find([header]).Contains(column)) is { } entry
                && Enum.TryParse(entry.Role, ignoreCase: true, out ColumnKind mapped)
                    ? mapped
                    : Headers.KindOf(name.Text);
            id = role switch
            {
                ColumnKind.Population when !placed => id with { Population = text },
                ColumnKind.Sex when Labels.SexIn(text) is { } sex => id with { Sex = sex },
                ColumnKind.Sex when Labels.SexOf(text) is { } sex => id with { Sex = sex },
                ColumnKind.Year when Labels.YearsOf(text) is { } years => id with { Years = years },
                _ => id with { Keys = [.. id.Keys, new(name.Text, text)] },
            };
            placed |= role == ColumnKind.Population;
        }

        return id;
    }
}
