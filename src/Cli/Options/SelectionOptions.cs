namespace LifeGrpc.Cli;

internal sealed partial class SelectionOptions
{
    private readonly Option<string[]> _population = Arg.Many(
        "--population",
        "NAME",
        "Only these populations, by code or name, such as SWE,France."
    );
    private readonly Option<string[]> _sex = Arg.Many(
        "--sex",
        "female|male|both",
        "Only these sexes; 'both' is the two together."
    );
    private readonly Option<string[]> _years = Arg.Many(
        "--years",
        "YEARS",
        "Only tables within these years, such as 1816-2015 or 1950,2000."
    );
    private readonly Option<string> _kind = Arg.One("--kind", "period|cohort", "Only this kind of table.");
    private readonly Option<string> _grid = Arg.One(
        "--grid",
        "GRID",
        "Only this grid of ages by years, such as 1x1 or 5x10."
    );
    private readonly Option<string[]> _where = Arg.Many(
        "--where",
        "KEY=VALUE",
        "Only tables with this value in another key column, as in area=North,South,cause=flu."
    );

    public Option[] All => [_population, _sex, _years, _kind, _grid, _where];

    public Selection Read(ParseResult call)
    {
        var selection = new Selection { Grid = call.GetValue(_grid) ?? "", Kind = call.Choice(_kind, Words.Kinds) };

        // A name may itself hold a comma, as "Korea, Republic of" does.
        selection.Populations.AddRange(call.List(_population).Union(call.GetValue(_population) ?? []));
        selection.Sexes.AddRange(call.List(_sex).Select(word => Arg.Choice(word, _sex, Words.Sexes)));
        selection.Years.AddRange(call.Years(_years));
        selection.Keys.AddRange(
            (call.GetValue(_where) ?? [])
                .SelectMany(text => BeforeNextKey().Split(text))
                .Select(text => Arg.Pair(text, _where))
                .Select(pair => new Key { Name = pair.Name, Value = pair.Value })
        );
        return selection;
    }

    /// <summary>A selection written in one option, as population=SWE,sex=male,year=1950.</summary>
    public static Selection? Described(ParseResult call, Option<string[]> option)
    {
        var selection = new Selection();
        foreach ((string name, string value) in call.List(option).Select(text => Arg.Pair(text, option)))
        {
            selection.MergeFrom(
                name.ToLowerInvariant() switch
                {
                    "population" => new Selection { Populations = { value } },
                    "sex" => new() { Sexes = { Arg.Choice(value, option, Words.Sexes) } },
                    "year" or "years" => new() { Years = { Arg.YearRange(value, option) } },
                    "kind" => new() { Kind = Arg.Choice(value, option, Words.Kinds) },
                    "grid" => new() { Grid = value },
                    _ => new()
                    {
                        Keys =
                        {
                            new Key { Name = name, Value = value },
                        },
                    },
                }
            );
        }

        return call.GetResult(option) is null ? null : selection;
    }

    // Any other comma is within a key or a value, or between the values of one key. So is that before >=65.
    [System.Text.RegularExpressions.GeneratedRegex("(?<==.*),(?=[^,=<>]+=)")]
    private static partial System.Text.RegularExpressions.Regex BeforeNextKey();
}
