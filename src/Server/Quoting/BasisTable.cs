namespace LifeGrpc.Server;

/// <summary>One table or history of a basis. It is made ready when someone is first valued on it, and is safe across threads.</summary>
internal sealed class BasisTable
{
    // Notes change little with age, and are kept for so many.
    private const int MostAges = 150;

    private readonly Lazy<(MortalityBasis Basis, Func<double, IEnumerable<string>> NotesAt)> _ready;
    private readonly string[]?[] _notes = new string[MostAges][];

    private BasisTable(TableId id, Func<(MortalityBasis, Func<double, IEnumerable<string>>)> make)
    {
        Id = id;
        Name = NameOf(id);
        LuckOf = TrendMapping.LuckOf(id);
        _ready = new(make);
    }

    public TableId Id { get; }

    public string Name { get; }

    /// <inheritdoc cref="TrendMapping.LuckOf"/>
    public string LuckOf { get; }

    public bool IsHistory { get; private init; }

    public bool HasSelect { get; private init; }

    /// <summary>Whether its file has numbers that were not read, and that may be its select rates.</summary>
    public bool LacksItsSelect { get; private init; }

    /// <exception cref="InputException">The table was rejected, or can be no basis.</exception>
    public MortalityBasis Basis => _ready.Value.Basis;

    public static BasisTable Of(NamedTable named, bool fileHasSelect)
    {
        (MortalityBasis, Func<double, IEnumerable<string>>) Prepare()
        {
            var basis = MortalityBasis.FromTable(named.Table, named.Select);
            string[] modelled = basis.IsModelled ? [Reasons.SingleAgesModelled.Name] : [];
            return (basis, age => named.NotesAt(age).Concat(modelled));
        }

        bool hasSelect = named.Select is not null;
        return new(named.Id, Prepare) { HasSelect = hasSelect, LacksItsSelect = fileHasSelect && !hasSelect };
    }

    public static BasisTable OfHistory(NamedTable[] tables, ForecastOptions options)
    {
        (MortalityBasis, Func<double, IEnumerable<string>>) Prepare()
        {
            PeriodTable PeriodOf(NamedTable named) =>
                named.Id.Years is { } years
                    ? new(years.First, years.Last, named.Table)
                    : throw new InputException(
                        Reasons.HistoryTooShort,
                        "The table has no year, so it cannot be part of a history."
                    );

            var forecast = Forecast.Of(tables.Select(PeriodOf), options);
            string[] notes =
            [
                .. tables.SelectMany(named => named.Notes).Union(Assumptions.NotesOf(forecast.Assumptions)),
            ];
            return (MortalityBasis.FromForecast(forecast), _ => notes);
        }

        return new(tables[0].Id with { Years = null }, Prepare) { IsHistory = true };
    }

    /// <summary>It keeps its place, so that its people do not fall to another table.</summary>
    public static BasisTable Rejected(TableId id, string reason, string why) =>
        new(id, () => throw new InputException(reason, $"The table for this person was rejected. {why}"));

    public string[] NotesAt(double age) =>
        _notes[Math.Min((int)age, MostAges - 1)] ??= [.. _ready.Value.NotesAt(Math.Floor(age))];

    private static string NameOf(TableId id)
    {
        string?[] parts =
        [
            id.Population,
            id.ValueOf(Stratum.Sex),
            id.Years is { } years ? Criterion.WordFor(years) : null,
            .. id.Keys.Select(key => $"{key.Key}={key.Value}"),
        ];
        return string.Join(' ', parts.Where(part => !string.IsNullOrEmpty(part)));
    }
}
