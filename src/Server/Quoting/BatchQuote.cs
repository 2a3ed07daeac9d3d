namespace LifeGrpc.Server;

/// <summary>Answers the unary call.</summary>
internal static class BatchQuote
{
    private const int MostNotices = 20;

    /// <param name="request">The call.</param>
    /// <param name="settings">The server's.</param>
    /// <param name="queue">Reading a basis waits its turn there. Valuing people on one that is held does not.</param>
    /// <param name="cancellation">Signals that the caller has gone.</param>
    public static async Task<Wire.QuoteResponse> AnswerAsync(
        Wire.QuoteRequest request,
        ServiceSettings settings,
        CallQueue queue,
        CancellationToken cancellation
    )
    {
        if (request.People.Count == 0)
        {
            throw Failure.Invalid(Reasons.InvalidOptions, "people", $"Give at least one person.");
        }

        Wire.QuoteOptions options = request.Options ?? new();
        long results = (long)request.People.Count * Math.Max(1, options.Paths);
        Failure.RequireFieldWithin(
            "people",
            results,
            settings.Limits.MaxQuotes,
            nameof(ServerLimits.MaxQuotes),
            "The number of quotes"
        );
        PersonRow[] people =
        [
            .. request.People.Select((person, index) => PersonMapping.FromWire(person, $"people[{index}]")),
        ];

        var reader = new BasisReader(request.Basis, request.Improvement, options, settings);
        BasisSet basis = await reader.ReadAsync(
            read => queue.RunAsync(() => Task.Run(read), cancellation),
            cancellation
        );
        var valuation = new Valuation(options, basis, settings.Limits);
        IEnumerable<Notice> grave = basis.Notices.Where(notice => notice.Severity != Severity.Info).Take(MostNotices);
        return new()
        {
            Quotes = { people.SelectMany(valuation.Of) },
            Notices = { grave.Select(notice => notice.ToWire()) },
        };
    }
}
