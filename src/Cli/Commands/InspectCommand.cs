using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

internal sealed class InspectCommand : ReadingCommand
{
    private readonly Option<string> _save = Arg.One(
        "--save",
        "FILE",
        "Save how the files were read as a recipe, to correct or to use again."
    );

    public InspectCommand(Terminal terminal)
        : base("inspect", "Show what files hold, and what was made of each column and why.", terminal) =>
        AddReadingOptions([_save]);

    public override (string Purpose, string Arguments)[] Examples =>
        [
            ("What a folder holds", "samples"),
            ("How a file was read, as a recipe", "examples/data/beetles.csv --save recipe.json"),
        ];

    protected override async Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        Column<Line>[] columns =
        [
            new("source", line => line.File.Source) { IsDetail = true, NamesRow = true },
            new("tables", 0, line => If(line.IsFile, line.File.Tables)),
            new("populations", line => line.IsFile ? string.Join("; ", line.File.Populations) : ""),
            new("sexes", line =>
                line.IsFile ? string.Join(' ', line.File.Sexes.Select(sex => Words.Sexes.For(sex))) : ""
            ),
            new("years", line =>
                line is { IsFile: true, File.Years: { } years } ? Words.Span(years.First, years.Last) : ""
            ),
            new("ages", line =>
                line is { IsFile: true, File.HasFirstAge: true }
                    ? Words.Span(line.File.FirstAge, line.File.LastAge)
                    : ""
            ),
            new("sheet", line => line.Column?.Sheet ?? "") { NamesRow = true },
            new("column", 0, line => line.Column is { HasColumn: true } ? line.Column.Column : null)
            {
                NamesRow = true,
            },
            new("header", line => line.Column?.Header.ReplaceLineEndings(" ") ?? "") { NamesRow = true },
            new("role", line => line.Column?.Role ?? ""),
            new("reason", line => line.Column?.Reason ?? ""),
        ];
        using OutputFile? saved = call.GetValue(_save) is { } path ? new(path, Paths(call)) : null;
        var options = new InspectOptions { Read = ReadOptions(call), Recipe = saved is not null };
        if (saved is not null && options.Read.Recipe is not null)
        {
            throw new UsageException(
                "--save writes what was guessed, and with --recipe nothing is. Give the one or the other."
            );
        }

        List<Inspection> files = [];
        Line[] Keep(Inspection file)
        {
            files.Add(file);
            return [.. LinesOf(file)];
        }

        int code = await WriteAsync(call, client.InspectAsync(SourceOf(call), options), Keep, columns, cancellation);
        if (saved is not null)
        {
            Save(RecipeFile.Of(files), saved);
        }

        return code;
    }

    private static void Save(Recipe recipe, OutputFile file)
    {
        if (recipe.Blocks.Count == 0)
        {
            throw new UsageException(
                "--save: no recipe was written. It is for sheets of tables, counts or lifespans, whose format does not say what they hold."
            );
        }

        RecipeFile.Save(file.Stream, recipe);
        file.Complete();
    }

    private static IEnumerable<Line> LinesOf(Inspection file) =>
        file.Columns.Select(column => new Line(file, column)).Prepend(new(file, null));

    /// <summary>A file has a line of its own, and then one for each column.</summary>
    private sealed record Line(Inspection File, ColumnRole? Column)
    {
        public bool IsFile => Column is null;
    }
}
