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

    /// <summary>The columns to write, of the usual ones and the command's own.</summary>
    public Column<TableLine>[] Columns(ParseResult call, params Column<TableLine>[] own)
    {
        Column<TableLine>[] temporary = [.. TableLine.WithLimits("temporary_ex"), TableLine.Number("until", null)];
        Column<TableLine>[] annuity = call.GetValue(_interest) is null ? [] : [TableLine.Number("annuity", 4)];
        Column<TableLine>[] all = TableLine.With([.. temporary, .. annuity, .. own]);
        string[] fields = call.List(_fields);
        if (fields.Length == 0)
        {
            bool hasFewAges = call.GetValue(_atAges) is [_, ..];
            return hasFewAges ? [.. all.Select(column => column with { Prominence = ProminenceOf(column.Name) })] : all;
        }

        // The service refuses a name that is no column.
        Column<TableLine>[] naming = Array.FindAll(all, column => column.NamesRow || column.Name == "source");
        IEnumerable<Column<TableLine>> asked = fields.SelectMany(field => all.Where(column => column.Name == field));
        return [.. naming.Union(asked)];
    }

    /// <summary>Whoever asks for a few ages wants the expectancy there more than the steps that lead to it.</summary>
    private static Prominence ProminenceOf(string column) =>
        column switch
        {
            "ex" or "ex_lower" or "ex_upper" => Prominence.Answer,
            "empirical_low" or "empirical_high" or "safe_lower" or "safe_upper" => Prominence.Answer,
            "temporary_ex" or "temporary_ex_lower" or "temporary_ex_upper" or "until" => Prominence.FurtherAnswer,
            "healthy_ex" or "healthy_ex_lower" or "healthy_ex_upper" => Prominence.FurtherAnswer,
            "annuity" or "observed_to_age" => Prominence.FurtherAnswer,
            "notes" => Prominence.Notes,
            _ => Prominence.Usual,
        };
}
