namespace LifeGrpc.Server;

/// <summary>Values the people of a streaming call, once the inputs before them have given the basis.</summary>
internal sealed class QuoteAnalysis(Wire.QuoteOptions options, ServiceSettings settings)
    : Analysis<Wire.PersonQuote>(options)
{
    private readonly List<Wire.Input> _basisInputs = [];
    private readonly List<Wire.Input> _scaleInputs = [];
    private BasisSet? _basis;
    private Valuation? _valuation;
    private long _notValued;
    private Notice? _firstProblem;

    public override bool HasRoles => true;

    public override void Take(Wire.Input input)
    {
        settings.Memory?.Require(input.CalculateSize());
        (input.Role == Wire.InputRole.Basis ? _basisInputs : _scaleInputs).Add(input);
    }

    public override async Task PrepareAsync(CancellationToken cancellation)
    {
        // The call has its turn already.
        _basis = await new BasisReader(_basisInputs, _scaleInputs, options, settings).ReadAsync(Task.Run, cancellation);
        _valuation = new(options, _basis, settings.Limits);
        _basisInputs.Clear();
        _scaleInputs.Clear();
    }

    public override IEnumerable<Reading> FirstReadings()
    {
        bool dependsOnDay = _basis!.HasScales || _basis.Tables.Any(table => table.IsHistory);
        Notice[] ofDay =
            options.On.Length == 0 && dependsOnDay
                ?
                [
                    new(
                        Reasons.PeopleRead,
                        FormattableString.Invariant($"People are valued as of today, {_valuation!.On:yyyy-MM-dd}."),
                        new("")
                    ),
                ]
                : [];
        return [.. _basis.Notices, .. _basis.Tallies, .. ofDay];
    }

    public override ReadOptions HowToRead(ReadLimits limits) =>
        new()
        {
            People = new(
                Read.Columns.Where(role => PeopleColumns.Roles.Contains(role.Key)).ToDictionary(),
                _basis!.FoundRoles,
                options.PartnerShare > 0
            ),
            DateOrder = ReadMapping.Known(Read.DateOrder, "read.date_order").FromWire(),
            Encoding = Read.Encoding.Length > 0 ? Read.Encoding : null,
            Limits = limits,
        };

    public override IEnumerable<Item<Wire.PersonQuote>> Analyse(Reading reading) =>
        reading is ObservedPeople people ? Quotes(people) : base.Analyse(reading);

    public override IEnumerable<Notice> LastNotices() =>
        _firstProblem is { } first
            ?
            [
                new(
                    Reasons.PeopleNotValued,
                    _notValued == 1
                        ? first.Message
                        : $"{_notValued} people were not valued, and each has a row that says why. The first: {first.Message}",
                    new(first.File, first.Sheet, first.Line)
                ),
            ]
            : [];

    public override void Summarise(Wire.Summary summary) => summary.PeopleNotValued = _notValued;

    private IEnumerable<Item<Wire.PersonQuote>> Quotes(ObservedPeople people)
    {
        string[] headers = people.AreFirst ? people.Headers : [];
        foreach (PersonRow row in people.Rows)
        {
            string[] cells = [.. people.Headers.Select((_, column) => row.Row![column].Text)];
            foreach (Wire.PersonQuote quote in _valuation!.Of(row))
            {
                quote.Headers.AddRange(headers);
                quote.Cells.AddRange(cells);
                headers = [];
                yield return quote;
                if (quote.Problem.Length > 0)
                {
                    yield return InOrder(() => Count(quote.Problem, people.Place.At(row.Row?.Line)));
                }
            }
        }
    }

    private void Count(string problem, Place place)
    {
        _notValued++;
        _firstProblem ??= new(Reasons.PeopleNotValued, problem, place);
    }
}
