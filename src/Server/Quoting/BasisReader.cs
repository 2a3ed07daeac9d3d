using Google.Protobuf;

namespace LifeGrpc.Server;

/// <summary>Reads the inputs of a basis and of its improvement, or finds them read already.</summary>
internal sealed class BasisReader(
    IList<Wire.Input> basis,
    IList<Wire.Input> improvement,
    Wire.QuoteOptions options,
    ServiceSettings settings
)
{
    // A table's columns, with the rows that are worked out from them.
    private const int BytesInRow = 200;

    // A quote uses the select rates, and spreads even infants' deaths evenly.
    private static readonly Reason[] NoNews =
    [
        Reasons.UltimateRatesUsed,
        Reasons.InfantRuleAssumed,
        Reasons.NoInfantRule,
        Reasons.SexAssumed,
    ];

    private readonly Wire.ReadOptions _read = options.Read ?? new();
    private readonly ForecastOptions _trend = TrendMapping.Of(options, settings.Limits);

    /// <exception cref="RpcException">There is no basis, or a file of it cannot be read.</exception>
    public Task<BasisSet> ReadAsync(Func<Func<BasisSet>, Task<BasisSet>> inTurn, CancellationToken cancellation)
    {
        if (basis.Count == 0)
        {
            throw Failure.Invalid(Reasons.InvalidOptions, "basis", $"Give a basis: a table, or a history of tables.");
        }

        Task<BasisSet> Load() => inTurn(() => Read(cancellation));
        return settings.Held is { } held ? held.GetAsync(Key(), Stamp(), Load, set => set.Bytes, cancellation) : Load();
    }

    private static string SeriesOf(TableId id) =>
        (id.Kind == TableKind.Cohort ? id : id with { Years = null, Kind = default }).Name();

    private static bool IsTable(Reading reading) =>
        reading is NamedTable or Notice { Severity: Severity.Rejected, Table: not null };

    private static RpcException Failed(Notice cause, string field)
    {
        string place = cause.File.Length == 0 ? "" : $"{cause.File}{(cause.Line is { } line ? $":{line}" : "")}: ";
        return Failure.Of(
            StatusCode.InvalidArgument,
            Reasons.Named(cause.Reason),
            place + cause.Message,
            remedies: cause.Remedies,
            field: field
        );
    }

    /// <summary>A table from a file that is spoilt might have been anybody's, so nobody is valued without it.</summary>
    private static void RequireSome(List<Reading> readings, bool hasAny, string field, string what)
    {
        Notice[] notices = [.. readings.OfType<Notice>()];
        if (Array.Find(notices, notice => notice is { Severity: Severity.Rejected, Table: null }) is { } spoilt)
        {
            throw Failed(spoilt, field);
        }

        if (!hasAny)
        {
            throw Failed(
                notices.MaxBy(notice => notice.Severity)
                    ?? new(Reasons.TooFewTables, $"The input holds no {what}.", new("")),
                field
            );
        }
    }

    private string Key()
    {
        var what = new Wire.QuoteRequest
        {
            Basis = { basis },
            Improvement = { improvement },
            Options = new()
            {
                Read = options.Read,
                Method = options.Method,
                SkipYears = { options.SkipYears },
                KeepShocks = options.KeepShocks,
            },
        };
        _trend.LongTermRate.IfPresent(rate => what.Options.LongTermRate = rate);

        // One caller must not be able to make another's basis collide with theirs.
        return Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(what.ToByteArray()));
    }

    private string Stamp() =>
        string.Join(
            '\n',
            basis
                .Concat(improvement)
                .Where(input => input.HasDataset)
                .Select(input => settings.Datasets.Open(input.Dataset).Stamp)
        );

    private BasisSet Read(CancellationToken cancellation)
    {
        (List<Reading> readings, HashSet<string> foundRoles) = ReadTables(isHistory: false, cancellation)
            ?? ReadTables(isHistory: true, cancellation)!.Value;
        NamedTable[] found = [.. readings.OfType<NamedTable>()];
        RequireSome(readings, found.Length > 0, "basis", "life table");

        HashSet<string> withSelect =
        [
            .. readings
                .OfType<Notice>()
                .Where(notice => notice.Is(Reasons.UltimateRatesUsed) || notice.Is(Reasons.ColumnIgnored))
                .Select(notice => notice.File),
        ];
        bool hasPeriods = found.Any(named => named.Id.Kind != TableKind.Cohort);
        BasisTable[] tables =
        [
            .. readings
                .Where(reading => IsTable(reading) && !(hasPeriods && reading.Name!.Kind == TableKind.Cohort))
                .GroupBy(reading => SeriesOf(reading.Name!))
                .SelectMany(series => TablesOf([.. series], withSelect)),
        ];
        if (improvement.Count > 0 && tables.Any(table => table.IsHistory))
        {
            throw Failure.Of(
                StatusCode.InvalidArgument,
                Reasons.InvalidOptions,
                "A scale of improvement starts from one year's table, and the basis has several years.",
                remedies: [new("years", "YEAR")],
                field: "improvement"
            );
        }

        bool IsNews(Notice notice) => !NoNews.Any(notice.Is);
        return new(tables, ReadScales(cancellation))
        {
            Notices = [.. readings.OfType<Notice>().Where(IsNews)],
            Tallies = [.. readings.OfType<Tally>(), .. found.Select(_ => Tally.TableUsed)],
            FoundRoles = foundRoles,
            Bytes = found.Sum(named => (long)BytesInRow * (named.Table.Ages.Length + BytesInRow)),
        };
    }

    private IEnumerable<BasisTable> TablesOf(Reading[] series, HashSet<string> withSelect)
    {
        NamedTable[] tables = [.. series.OfType<NamedTable>()];
        Notice? rejection = series.OfType<Notice>().FirstOrDefault();
        if (tables.Length > 0 && series.DistinctBy(reading => reading.Name!.Years).Count() > 1)
        {
            return [BasisTable.OfHistory(tables, _trend)];
        }

        if (tables.Length == 0)
        {
            return [BasisTable.Rejected(rejection!.Table!, rejection.Reason, rejection.Message)];
        }

        // An archive has the same table on several grids.
        int finest = tables.Max(named => named.Table.Ages.Length);
        return tables
            .Where(named => named.Table.Ages.Length == finest)
            .Select(named => BasisTable.Of(named, withSelect.Contains(named.Id.Source)));
    }

    /// <summary>A history's tables are built for the forecast. Null as soon as what was taken for none turns out to be one.</summary>
    private (List<Reading>, HashSet<string>)? ReadTables(bool isHistory, CancellationToken cancellation)
    {
        var selector = new Selector(_read.Selection, "read.selection");
        ReadOptions read = ReadMapping.Options(_read, selector, Purpose.Tables, settings.Limits.Read) with
        {
            Columns = _read
                .Columns.Where(role =>
                    (role.Key is "age" or "sex" && role.Value != "-") || !PeopleColumns.Roles.Contains(role.Key)
                )
                .ToDictionary(),
            OptionalRoles = ["age", "sex"],
        };
        using var pipeline = new Pipeline(ContextOf(isHistory ? ModelInput.Carrying(read) : read, cancellation));
        List<Reading> readings = [];
        Dictionary<string, Years?> years = [];
        foreach (Reading reading in pipeline.RunHere(JobsOf(basis, pipeline)))
        {
            pipeline.Context.RequireMemory();
            if (
                !isHistory
                && IsTable(reading)
                && reading.Name is { } id
                && !years.TryAdd(SeriesOf(id), id.Years)
                && years[SeriesOf(id)] != id.Years
            )
            {
                return null;
            }

            if (!(isHistory && reading is Notice notice && ModelInput.IsOfBuilding(notice)))
            {
                readings.Add(reading);
            }
        }

        readings.AddRange(selector.Explain());
        return (
            readings,
            [.. pipeline.Context.Mapping.Entries.Where(entry => entry.WasFound).Select(entry => entry.Role)]
        );
    }

    private ObservedScale[] ReadScales(CancellationToken cancellation)
    {
        using var pipeline = new Pipeline(
            ContextOf(
                new()
                {
                    Purpose = Purpose.Scales,
                    Build = new() { Accept = _read.Accept },
                    Limits = settings.Limits.Read,
                },
                cancellation
            )
        );
        List<Reading> readings = [.. pipeline.RunHere(JobsOf(improvement, pipeline))];
        ObservedScale[] scales = [.. readings.OfType<ObservedScale>()];
        bool areWhole =
            scales.Length > 0 && !readings.Any(reading => reading is Notice { Severity: Severity.Rejected });
        RequireSome(readings, areWhole || improvement.Count == 0, "improvement", "scale of improvement");
        return scales;
    }

    private ReadContext ContextOf(ReadOptions read, CancellationToken cancellation) =>
        new(read, cancellation) { Memory = settings.Memory };

    private IEnumerable<ReadJob> JobsOf(IList<Wire.Input> inputs, Pipeline pipeline)
    {
        for (int next = 0; next < inputs.Count; next++)
        {
            Wire.Input input = inputs[next];
            IEnumerable<ReadJob> jobs = input switch
            {
                { HasDataset: true } => settings.Datasets.Open(input.Dataset).Files.SelectMany(pipeline.JobsOf),
                { Chunk: not null } => pipeline.JobsOf(Joined(inputs, ref next)),
                _ => [pipeline.JobOf(TypedInput.Read(input, pipeline.Context.Options, settings.Limits))],
            };
            foreach (ReadJob job in jobs)
            {
                yield return job;
            }
        }
    }

    /// <summary>The file that starts at an input, which then moves to its last chunk.</summary>
    private static InputFile Joined(IList<Wire.Input> inputs, ref int at)
    {
        Wire.FileChunk first = inputs[at].Chunk;
        var content = new MemoryStream();
        first.Data.WriteTo(content);
        while (
            !inputs[at].Chunk.Last
            && inputs.ElementAtOrDefault(at + 1)?.Chunk is { } more
            && (more.Name.Length == 0 || more.Name == first.Name)
        )
        {
            more.Data.WriteTo(content);
            at++;
        }

        content.Position = 0;
        return new(first.Name.Length > 0 ? first.Name : "upload", () => content) { InCollection = first.FromFolder };
    }
}
