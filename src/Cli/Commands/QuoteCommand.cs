using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

internal sealed class QuoteCommand : ReadingCommand
{
    private readonly Option<string[]> _basis = Arg.Many(
        "--basis",
        "FILE",
        "The tables to value people on, or a history of tables, which is forecast. With --server, it may name a dataset."
    );
    private readonly Option<string[]> _improvement = Arg.Many(
        "--improvement",
        "FILE",
        "Scales by which the tables' rates fall from year to year."
    );
    private readonly Option<string> _baseYear = Arg.One(
        "--base-year",
        "YEAR",
        "With --improvement: the year whose rates the tables give."
    );
    private readonly Option<string> _on = Arg.One(
        "--on",
        "DATE",
        "The day of valuation, such as 2026-06-30. Default: today."
    );
    private readonly Option<string> _age = Arg.One(
        "--age",
        "AGE",
        "In place of a file: one person's exact age, such as 67.3. --sex gives the sex."
    );
    private readonly Option<string> _birth = Arg.One(
        "--birth",
        "DATE",
        "In place of a file: one person's date of birth."
    );
    private readonly Option<string> _partnerAge = Arg.One("--partner-age", "AGE", "The age of that person's partner.");
    private readonly Option<string> _partnerSex = Arg.One("--partner-sex", "SEX", "The sex of that person's partner.");
    private readonly Option<string> _rating = Arg.One(
        "--rating",
        "MULTIPLE",
        "Multiplies the chance of dying, as 1.2 does for 120%, for those with no rating of their own."
    );
    private readonly Option<string> _duration = Arg.One(
        "--duration",
        "YEARS",
        "The years since selection, for those with none of their own. Default: the ultimate rates apply."
    );
    private readonly Option<string> _interest = Arg.One(
        "--interest",
        "RATE",
        "Add annuity: the value of 1 a year, paid in advance, at a rate such as 0.03."
    );
    private readonly Option<string> _payments = Arg.One(
        "--payments",
        "N",
        "The payments in a year, such as 12. Default: 1."
    );
    private readonly Option<string> _deferredTo = Arg.One(
        "--deferred-to",
        "AGE",
        "The age of the first payment. Default: now."
    );
    private readonly Option<string> _until = Arg.One("--until", "AGE", "The age from which nothing more is paid.");
    private readonly Option<string> _partnerShare = Arg.One(
        "--partner-share",
        "SHARE",
        "The share that goes on to a partner, such as 0.5."
    );
    private readonly TrendOptions _trend = new();

    public QuoteCommand(Terminal terminal)
        : base(
            "quote",
            "Give life expectancy and annuities for one person, or for a file with a row for each.",
            terminal
        ) =>
        AddReadingOptions(
            [_basis, _improvement, _baseYear, _on],
            more:
            [
                ("people", [_age, _birth, _partnerAge, _partnerSex, _rating, _duration]),
                ("annuities", [_interest, _payments, _deferredTo, _until, _partnerShare]),
                ("a history", [.. _trend.All, .. _trend.OfPaths]),
            ]
        );

    public override (string Purpose, string Arguments)[] Examples =>
        [
            (
                "A man of 67.3, rated 120%, on a forecast",
                "--basis samples --sex male --age 67.3 --rating 1.2 --on 2026-06-30"
            ),
            (
                "Monthly pensions, half of which go on to a partner",
                "examples/data/members.csv --basis samples --interest 0.03 --payments 12 --partner-share 0.5"
            ),
        ];

    protected override async Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        QuoteOptions options = OptionsOf(call);
        Source basis = SourceOf(call, _basis)
            ?? throw new UsageException("Give --basis: a table, or a history of tables.");
        CallResults<PersonQuote> results = client.QuoteFilesAsync(
            PeopleOf(call),
            basis,
            options,
            SourceOf(call, _improvement)
        );
        using Reporter reporter = Reporter(call);

        // The people's own columns are known only with the first of them.
        await using IAsyncEnumerator<PersonQuote> quotes = reporter.Watch(results).GetAsyncEnumerator(cancellation);
        if (await quotes.MoveNextAsync())
        {
            string[] inputs =
            [
                .. Paths(call),
                .. new[] { _basis, _improvement }
                    .SelectMany(option => call.GetValue(option) ?? [])
                    .SelectMany(Arg.Files),
            ];
            await WriteAsync(
                call,
                FromCurrent(quotes),
                ColumnsOf([.. quotes.Current.Headers], options),
                inputs,
                cancellation
            );
        }

        return reporter.Close(results.Summary!);
    }

    private static async IAsyncEnumerable<PersonQuote[]> FromCurrent(IAsyncEnumerator<PersonQuote> quotes)
    {
        IList<string> headers = quotes.Current.Headers;
        do
        {
            if (quotes.Current.Headers.Count > 0 && !quotes.Current.Headers.SequenceEqual(headers))
            {
                throw new UsageException("The files or sheets of people have different columns. Quote each by itself.");
            }

            yield return [quotes.Current];
        } while (await quotes.MoveNextAsync());
    }

    private static Column<PersonQuote>[] ColumnsOf(string[] headers, QuoteOptions options)
    {
        bool hasAge = headers.Contains("age", StringComparer.OrdinalIgnoreCase);
        Column<PersonQuote>?[] offered =
        [
            hasAge ? null : new("age", 2, row => If(row.HasAge, row.Age)),
            options.HasPaths ? new("path", 0, row => If(row.HasPath, row.Path)) : null,
            new("ex", 2, row => If(row.HasEx, row.Ex)),
            new("safe_lower", 2, row => If(row.HasSafeLower, row.SafeLower)),
            new("safe_upper", 2, row => If(row.HasSafeUpper, row.SafeUpper)),
            options.HasInterest ? new("annuity", 4, row => If(row.HasAnnuity, row.Annuity)) : null,
            new("basis", row => row.Basis),
            Notes<PersonQuote>(row => row.Notes),
            new("problem", row => row.Problem),
        ];
        Column<PersonQuote>[] added = [.. offered.OfType<Column<PersonQuote>>()];
        HashSet<string> taken = [.. added.Select(column => column.Name)];
        string Free(string header) => taken.Add(header) ? header : Free($"{header}_given");
        return
        [
            .. headers.Select(
                (header, at) => new Column<PersonQuote>(Free(header), row => row.Cells[at]) { NamesRow = at == 0 }
            ),
            .. added,
        ];
    }

    private QuoteOptions OptionsOf(ParseResult call)
    {
        QuoteOptions options = _trend.Read<QuoteOptions>(call);
        options.Read = ReadOptions(call);
        options.On = call.GetValue(_on) ?? "";
        call.Whole(_baseYear, year => options.BaseYear = year);
        call.Number(_rating, rating => options.Rating = rating);
        call.Number(_duration, years => options.Duration = years);
        call.Number(_interest, rate => options.Interest = rate);
        call.Whole(_payments, payments => options.Payments = payments);
        call.Number(_deferredTo, age => options.DeferredTo = age);
        call.Number(_until, age => options.Until = age);
        call.Number(_partnerShare, share => options.PartnerShare = share);

        // Here it is the person's sex, and a partner needs the other's table.
        if (options.Read.Selection.Sexes is [var sex])
        {
            options.Sex = sex;
            options.Read.Selection.Sexes.Clear();
        }

        return options;
    }

    private Source PeopleOf(ParseResult call)
    {
        var person = new Person { Birth = call.GetValue(_birth) ?? "" };
        call.Number(_age, age => person.Age = age);
        call.Number(_partnerAge, age =>
            person.Partner = new() { Age = age, Sex = call.Choice(_partnerSex, Words.Sexes) }
        );
        bool isGiven = person.HasAge || person.Birth.Length > 0;
        if (isGiven == HasFiles(call) || (!isGiven && person.Partner is not null))
        {
            throw new UsageException("Give either a file of people, or one person by --age or --birth.");
        }

        if (isGiven && (person.Partner is null) != (call.GetValue(_partnerShare) is null))
        {
            throw new UsageException("For one person, --partner-age and --partner-share go together.");
        }

        return isGiven ? Source.FromPeople(person) : SourceOf(call);
    }

    private Source? SourceOf(ParseResult call, Option<string[]> option)
    {
        bool isRemote = call.GetValue(Server) is not null;
        Source Of(string name) =>
            (Path.Exists(name), isRemote) switch
            {
                (true, true) => Source.FromPath(name),
                (false, false) => throw new UsageException(
                    $"{option.Name}: There is no file or folder at {name}.{Suggestions.ForPath(name)}"
                ),
                _ => Source.FromDataset(name),
            };
        return call.GetValue(option) is [_, ..] names
            ? Source.Concat([.. names.SelectMany(Arg.Files).Select(Of)])
            : null;
    }
}
