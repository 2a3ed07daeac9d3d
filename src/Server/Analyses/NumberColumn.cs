namespace LifeGrpc.Server;

/// <summary>A column of numbers in a complete table, for the service and the command alike.</summary>
/// <param name="Name">As the command, and packed columns, call it.</param>
/// <param name="Decimals">On a screen; null for as many as the number needs.</param>
/// <param name="At">Gives a table's value at a row.</param>
/// <param name="Set">Puts a value in its field of a row's message.</param>
internal sealed record NumberColumn(
    string Name,
    int? Decimals,
    Func<TableValues, int, double?> At,
    Action<Wire.TableRow, double> Set
)
{
    private const int DecimalsOfYears = 2;
    private const double UsualLevel = 0.95;

    public static NumberColumn Age { get; } =
        new("age", null, (of, i) => of.Table.Ages[i], (row, age) => row.Age = age);

    public static NumberColumn ObservedToAge { get; } =
        new("observed_to_age", 0, (of, _) => of.ObservedToAge, (row, age) => row.ObservedToAge = age)
        {
            Prominence = Prominence.FurtherAnswer,
        };

    /// <summary>Like the age, it is in every result that has it, whatever fields are asked for.</summary>
    public static NumberColumn Path { get; } = new("path", 0, (of, _) => of.Path, (row, path) => row.Path = path);

    private static NumberColumn[] Hindsight { get; } =
    [
        new("actual", DecimalsOfYears, (of, i) => of.Actual!(i), (row, e) => row.Actual = e)
        {
            IsIn = of => of.Actual is not null,
            Prominence = Prominence.Answer,
        },
        Excess("excess_deaths", excess => excess?.Value, (row, deaths) => row.ExcessDeaths = deaths),
        Excess("excess_deaths_low", excess => excess?.Limits?.Lower, (row, deaths) => row.ExcessDeathsLow = deaths),
        Excess("excess_deaths_high", excess => excess?.Limits?.Upper, (row, deaths) => row.ExcessDeathsHigh = deaths),
    ];

    private static NumberColumn[] Empirical { get; } =
        Limits(
            of => of.Empirical,
            ("empirical_low", (row, low) => row.EmpiricalLow = low),
            ("empirical_high", (row, high) => row.EmpiricalHigh = high)
        );

    /// <summary>Its place on a screen for someone who asked for a few ages, and so wants the answer more than its steps.</summary>
    public Prominence Prominence { get; private init; }

    /// <summary>Whether a table may have values here. No row of another need be asked.</summary>
    public Func<TableValues, bool> IsIn { get; private init; } = _ => true;

    /// <summary>The columns of a call, in order, but for the age.</summary>
    public static NumberColumn[] Of(Wire.IRowOptions options)
    {
        double level = options is Wire.TablesOptions { HasConfidence: true } tables ? tables.Confidence : UsualLevel;
        NumberColumn[] annuity = options.HasInterest
            ? [Annuities(options.Interest), .. options is Wire.ForecastOptions ? AnnuityLimits(options.Interest) : []]
            : [];
        NumberColumn[] ofModel = options switch
        {
            Wire.ModelOptions => Empirical,
            Wire.ForecastOptions { Born.Count: 0, Read.Selection.Years.Count: > 0 } =>
            [
                .. Empirical,
                ObservedToAge,
                .. Hindsight,
            ],
            Wire.ForecastOptions => [.. Empirical, ObservedToAge],
            _ => [],
        };
        return
        [
            .. options is Wire.ForecastOptions { HasPaths: true } ? [Path] : Array.Empty<NumberColumn>(),
            new("mx", 6, (of, i) => of.Rows[i].DeathRate, (row, m) => row.DeathRate = m),
            new("qx", 6, (of, i) => of.Rows[i].DeathProbability, (row, q) => row.DeathProbability = q),
            new("ax", 3, (of, i) => of.Rows[i].YearsLivedByDying, (row, a) => row.YearsLivedByDying = a),
            new("lx", 3, (of, i) => of.Table.Survivors[i], (row, l) => row.Survivors = l),
            new("dx", 3, (of, i) => of.Rows[i].Deaths, (row, d) => row.Deaths = d),
            new("Lx", 3, (of, i) => of.Rows[i].PersonYears.OrNull(), (row, years) => row.PersonYears = years),
            new("Tx", 3, (of, i) => of.Rows[i].PersonYearsAbove.OrNull(), (row, t) => row.PersonYearsAbove = t),
            new("ex", DecimalsOfYears, (of, i) => of.Expectancy(i), (row, e) => row.Expectancy = e)
            {
                Prominence = Prominence.Answer,
            },
            .. Limits(
                of => of.ConfidenceLimits(level),
                ("ex_lower", (row, e) => row.ExpectancyLow = e),
                ("ex_upper", (row, e) => row.ExpectancyHigh = e)
            ),
            .. Temporary(options.HasUntil ? options.Until : null, level),
            .. annuity,
            .. ofModel,
            .. Limits(
                of => of.Safe,
                ("safe_lower", (row, e) => row.SafeLower = e),
                ("safe_upper", (row, e) => row.SafeUpper = e)
            ),
            Given("deaths", columns => columns.Deaths, (row, deaths) => row.ObservedDeaths = deaths),
            Given("exposure", columns => columns.Exposures, (row, years) => row.Exposure = years),
            .. Expected("healthy_ex", of => of.Healthy(level), row => row.Healthy ??= new()),
        ];
    }

    /// <summary>Up to the age that was asked for, or else to where a restricted table's data end.</summary>
    private static NumberColumn[] Temporary(double? until, double level) =>
        [
            .. Expected("temporary_ex", of => of.Temporary(until, level), row => row.Temporary ??= new()),
            new(
                "until",
                null,
                (of, i) => of.Temporary(until, level)![i] is null ? null : until ?? of.Table.RestrictedTo,
                (row, age) => row.Until = age
            )
            {
                IsIn = of => of.Temporary(until, level) is not null,
                Prominence = Prominence.FurtherAnswer,
            },
        ];

    private static NumberColumn Annuities(double interest) =>
        new("annuity", 4, (of, i) => of.Annuities(interest)[i], (row, value) => row.Annuity = value)
        {
            Prominence = Prominence.FurtherAnswer,
        };

    private static NumberColumn[] AnnuityLimits(double interest) =>
        Array.ConvertAll(
            Limits(
                of => of.AnnuityLimits(interest),
                ("annuity_low", (row, low) => row.AnnuityLow = low),
                ("annuity_high", (row, high) => row.AnnuityHigh = high)
            ),
            column => column with { Decimals = 4, Prominence = Prominence.FurtherAnswer }
        );

    private static NumberColumn Excess(string name, Func<Figure?, double?> part, Action<Wire.TableRow, double> set) =>
        new(name, 0, (of, i) => part(of.Excess![i]), set)
        {
            IsIn = of => of.Excess is not null,
            Prominence = Prominence.FurtherAnswer,
        };

    private static NumberColumn Given(
        string name,
        Func<LifeTableColumns, ReadOnlyMemory<double>> column,
        Action<Wire.TableRow, double> set
    ) =>
        new(name, 1, (of, i) => column(of.Table.Columns).At(i), set) { IsIn = of => !column(of.Table.Columns).IsEmpty };

    private static NumberColumn[] Limits(
        Func<TableValues, Func<int, Interval?>?> limits,
        (string Name, Action<Wire.TableRow, double> Set) lower,
        (string Name, Action<Wire.TableRow, double> Set) upper
    )
    {
        NumberColumn Limit(string name, Func<Interval?, double?> end, Action<Wire.TableRow, double> set) =>
            new(name, DecimalsOfYears, (of, i) => end(limits(of)!(i)), set)
            {
                IsIn = of => limits(of) is not null,
                Prominence = Prominence.Answer,
            };

        return
        [
            Limit(lower.Name, interval => interval?.Lower, lower.Set),
            Limit(upper.Name, interval => interval?.Upper.OrNull(), upper.Set),
        ];
    }

    private static NumberColumn[] Expected(
        string name,
        Func<TableValues, IReadOnlyList<ExpectedYears?>?> all,
        Func<Wire.TableRow, Wire.ExpectedYears> field
    )
    {
        NumberColumn Part(string suffix, Func<ExpectedYears?, double?> part, Action<Wire.TableRow, double> set) =>
            new(name + suffix, DecimalsOfYears, (of, i) => part(all(of)![i]), set)
            {
                IsIn = of => all(of) is not null,
                Prominence = Prominence.FurtherAnswer,
            };

        return
        [
            Part("", expected => expected?.Years, (row, years) => field(row).Years = years),
            Part("_lower", expected => expected?.Limits?.Lower, (row, low) => field(row).Low = low),
            Part("_upper", expected => expected?.Limits?.Upper, (row, high) => field(row).High = high),
        ];
    }
}
