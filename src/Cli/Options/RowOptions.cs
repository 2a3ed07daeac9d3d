using LifeGrpc.Server;

namespace LifeGrpc.Cli;

/// <summary>The options on rows and columns that the commands of complete tables share.</summary>
internal sealed class RowOptions
{
    private readonly Option<string[]> _atAges = Arg.Many(
        "--at-ages",
        "AGES",
        "Only the rows at these ages, such as 0,65."
    );
    private readonly Option<string> _until = Arg.One(
        "--until",
        "AGE",
        "Add temporary_ex: the years lived up to this age."
    );
    private readonly Option<string> _interest = Arg.One(
        "--interest",
        "RATE",
        "Add annuity: the value of 1 a year for life, paid in advance, at a rate such as 0.03."
    );
    private readonly Option<string[]> _fields = Arg.Many(
        "--fields",
        "COLUMN,...",
        "Only these columns, such as ex,ex_lower, after those that name the row."
    );

    // Beside a few ages these would pass for totals, or are mere steps to the answer.
    private static readonly string[] OfOneInterval = ["ax", "dx", "Lx", "Tx", "deaths", "exposure"];

    public Option[] All => [_atAges, _until, _interest, _fields];

    /// <summary>Puts these options in those of a call.</summary>
    public T Into<T>(ParseResult call, T options)
        where T : IRowOptions
    {
        options.Packed = true;
        options.AtAges.AddRange(call.Numbers(_atAges));
        options.Fields.AddRange(call.List(_fields));
        call.Number(_until, age => options.Until = age);
        call.Number(_interest, rate => options.Interest = rate);
        return options;
    }

    /// <summary>The columns to write for a call.</summary>
    public static Column<TableLine>[] Columns(IRowOptions options)
    {
        // Only a cohort has an age up to which it was observed.
        bool hasCohorts = options is ForecastOptions { Born.Count: > 0 };
        Column<TableLine>[] all = TableLine.With(
            NumberColumn.Of(options).Where(column => hasCohorts || column != NumberColumn.ObservedToAge)
        );
        if (options.Fields.Count == 0)
        {
            return options.AtAges.Count > 0
                ? Array.ConvertAll(all, column =>
                    column with
                    {
                        IsTooWide = column.IsTooWide || OfOneInterval.Contains(column.Name),
                    }
                )
                : InPlainOrder(all);
        }

        // The service refuses a name that is no column.
        Column<TableLine>[] naming = Array.FindAll(all, column => column.NamesRow || column.Name == "source");
        IEnumerable<Column<TableLine>> asked = options.Fields.SelectMany(field =>
            all.Where(column => column.Name == field)
        );
        return InPlainOrder(naming.Union(asked));
    }

    private static Column<TableLine>[] InPlainOrder(IEnumerable<Column<TableLine>> columns) =>
        [.. columns.Select(column => column with { Prominence = Prominence.Usual })];
}
