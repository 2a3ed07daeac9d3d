namespace LifeGrpc.Server;

/// <summary>A column of numbers in a complete table.</summary>
/// <param name="Name">As the command, and packed columns, call it.</param>
/// <param name="At">Gives a table's value at a row.</param>
/// <param name="Set">Puts a value in its field of a row's message.</param>
internal sealed record NumberColumn(string Name, Func<TableValues, int, double?> At, Action<Wire.TableRow, double> Set)
{
    public static NumberColumn Age { get; } = new("age", (of, i) => of.Table.Ages[i], (row, age) => row.Age = age);

    public static NumberColumn ObservedToAge { get; } =
        new("observed_to_age", (of, _) => of.ObservedToAge, (row, age) => row.ObservedToAge = age);

    public static NumberColumn[] Empirical { get; } =
        Limits(
            of => of.Empirical,
            ("empirical_low", (row, low) => row.EmpiricalLow = low),
            ("empirical_high", (row, high) => row.EmpiricalHigh = high)
        );

    /// <summary>Whether a table may have values here. No row of another need be asked.</summary>
    public Func<TableValues, bool> IsIn { get; private init; } = _ => true;

    /// <summary>The columns that every call of complete tables has, but for the age.</summary>
    public static NumberColumn[] Usual(double level) =>
        [
            new("mx", (of, i) => of.Rows[i].DeathRate, (row, m) => row.DeathRate = m),
            new("qx", (of, i) => of.Rows[i].DeathProbability, (row, q) => row.DeathProbability = q),
            new("ax", (of, i) => of.Rows[i].YearsLivedByDying, (row, a) => row.YearsLivedByDying = a),
            new("lx", (of, i) => of.Table.Survivors[i], (row, l) => row.Survivors = l),
            new("dx", (of, i) => of.Rows[i].Deaths, (row, d) => row.Deaths = d),
            new("Lx", (of, i) => of.Rows[i].PersonYears.OrNull(), (row, years) => row.PersonYears = years),
            new("Tx", (of, i) => of.Rows[i].PersonYearsAbove.OrNull(), (row, t) => row.PersonYearsAbove = t),
            new("ex", (of, i) => of.Expectancy(i), (row, e) => row.Expectancy = e),
            .. Limits(
                of => of.ConfidenceLimits(level),
                ("ex_lower", (row, e) => row.ExpectancyLow = e),
                ("ex_upper", (row, e) => row.ExpectancyHigh = e)
            ),
            .. Limits(
                of => of.Safe,
                ("safe_lower", (row, e) => row.SafeLower = e),
                ("safe_upper", (row, e) => row.SafeUpper = e)
            ),
            Given("deaths", columns => columns.Deaths, (row, deaths) => row.ObservedDeaths = deaths),
            Given("exposure", columns => columns.Exposures, (row, years) => row.Exposure = years),
            .. Expected("healthy_ex", of => of.Healthy(level), row => row.Healthy ??= new()),
        ];

    /// <summary>Up to the age that was asked for, or else to where a restricted table's data end.</summary>
    public static NumberColumn[] Temporary(double? until, double level) =>
        [
            .. Expected("temporary_ex", of => of.Temporary(until, level), row => row.Temporary ??= new()),
            new(
                "until",
                (of, i) => of.Temporary(until, level)![i] is null ? null : until ?? of.Table.RestrictedTo,
                (row, age) => row.Until = age
            )
            {
                IsIn = of => of.Temporary(until, level) is not null,
            },
        ];

    public static NumberColumn Annuities(double interest) =>
        new("annuity", (of, i) => of.Annuities(interest)[i], (row, value) => row.Annuity = value);

    private static NumberColumn Given(
        string name,
        Func<LifeTableColumns, ReadOnlyMemory<double>> column,
        Action<Wire.TableRow, double> set
    ) => new(name, (of, i) => column(of.Table.Columns).At(i), set) { IsIn = of => !column(of.Table.Columns).IsEmpty };

    private static NumberColumn[] Limits(
        Func<TableValues, Func<int, Interval?>?> limits,
        (string Name, Action<Wire.TableRow, double> Set) lower,
        (string Name, Action<Wire.TableRow, double> Set) upper
    )
    {
        bool HasLimits(TableValues of) => limits(of) is not null;
        return
        [
            new(lower.Name, (of, i) => limits(of)!(i)?.Lower, lower.Set) { IsIn = HasLimits },
            new(upper.Name, (of, i) => limits(of)!(i)?.Upper.OrNull(), upper.Set) { IsIn = HasLimits },
        ];
    }

    private static NumberColumn[] Expected(
        string name,
        Func<TableValues, IReadOnlyList<ExpectedYears?>?> all,
        Func<Wire.TableRow, Wire.ExpectedYears> field
    )
    {
        NumberColumn Part(string suffix, Func<ExpectedYears?, double?> part, Action<Wire.TableRow, double> set) =>
            new(name + suffix, (of, i) => part(all(of)![i]), set) { IsIn = of => all(of) is not null };

        return
        [
            Part("", expected => expected?.Years, (row, years) => field(row).Years = years),
            Part("_lower", expected => expected?.Limits?.Lower, (row, low) => field(row).Low = low),
            Part("_upper", expected => expected?.Limits?.Upper, (row, high) => field(row).High = high),
        ];
    }
}
