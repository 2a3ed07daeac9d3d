namespace LifeGrpc.Server;

/// <summary>Values people on a basis, by the terms of one call. Safe across threads.</summary>
internal sealed class Valuation
{
    private readonly Wire.QuoteOptions _options;
    private readonly BasisSet _basis;
    private readonly DateOnly _on;
    private readonly AnnuityTerms? _terms;
    private readonly Annuitant _usual;

    // Null stands for the forecast itself.
    private readonly ForecastPath?[] _paths;

    /// <exception cref="RpcException">The options do not go together, or not with the basis.</exception>
    public Valuation(Wire.QuoteOptions options, BasisSet basis, ServerLimits limits)
    {
        _options = options;
        _basis = basis;
        _on = options.On.Length > 0 ? ReadMapping.DateOf(options.On, "on") : DateOnly.FromDateTime(DateTime.UtcNow);
        _terms = TermsOf(options);
        int paths = TrendMapping.CountOfPaths(options, limits);
        _paths =
            paths == 0
                ? [null]
                : [.. Enumerable.Range(1, paths).Select(number => new ForecastPath(number, options.Seed))];
        _usual = new()
        {
            Sex = ReadMapping.Known(options.Sex, "sex").FromWire(),
            Rating = options.HasRating ? options.Rating : null,
            Duration = options.HasDuration ? options.Duration : null,
        };
        Failure.CheckField("rating", () => MortalityBasis.RequireRating(_usual.Rating ?? 1));
        RequireFitting();
    }

    public DateOnly On => _on;

    /// <summary>A result for each path, or one that says why there are none.</summary>
    public Wire.PersonQuote[] Of(PersonRow row)
    {
        try
        {
            return row.Person is { } person ? Of(person) : [Refused(row.Fault!)];
        }
        catch (InputException refusal)
        {
            return [Refused(refusal)];
        }
    }

    private static Wire.PersonQuote Refused(InputException refusal) =>
        new() { Notes = { refusal.Reason }, Problem = refusal.Message };

    private static AnnuityTerms? TermsOf(Wire.QuoteOptions options)
    {
        bool hasTerms = options.HasPayments || options.HasDeferredTo || options.HasUntil || options.HasPartnerShare;
        if (hasTerms && !options.HasInterest)
        {
            throw Failure.Invalid(
                Reasons.InvalidOptions,
                "interest",
                $"The terms of an annuity need a rate of interest, such as 0.03."
            );
        }

        if (!options.HasInterest)
        {
            return null;
        }

        var terms = new AnnuityTerms(options.Interest)
        {
            Payments = options.HasPayments ? options.Payments : 1,
            DeferredTo = options.HasDeferredTo ? options.DeferredTo : null,
            Until = options.HasUntil ? options.Until : null,
            PartnerShare = options.PartnerShare,
        };
        Failure.CheckField("options", terms.Validate);
        return terms;
    }

    private void RequireFitting()
    {
        const int LastYear = 9000;
        if (_on.Year > LastYear)
        {
            throw Failure.Invalid(Reasons.InvalidOptions, "on", $"{_options.On} is too far off.");
        }

        if (_basis.HasScales && _options.BaseYear is not (> 1000 and < LastYear))
        {
            string year = _basis.Tables[0].Id.Years is { } years ? $"{(years.First + years.Last) / 2}" : "YEAR";
            throw Failure.Of(
                StatusCode.InvalidArgument,
                Reasons.InvalidOptions,
                "An improvement needs the year whose rates the table gives.",
                remedies: [new("base_year", year)],
                field: "base_year"
            );
        }

        if (_options.HasBaseYear && !_basis.HasScales)
        {
            throw Failure.Invalid(
                Reasons.InvalidOptions,
                "base_year",
                $"A base year is for a scale of improvement, and none was given."
            );
        }

        bool asksForecast =
            _options
            is { HasPaths: true }
                or { HasLongTermRate: true }
                or { SkipYears.Count: > 0 }
                or { Method: not Wire.ForecastMethod.Unspecified };
        if (asksForecast && !_basis.Tables.Any(table => table.IsHistory))
        {
            throw Failure.Invalid(
                Reasons.InvalidOptions,
                "basis",
                $"Paths and the other options of a forecast need a basis with tables of several years."
            );
        }
    }

    private Wire.PersonQuote[] Of(Annuitant given)
    {
        Annuitant person = given with
        {
            Sex = given.Sex == Sex.Unspecified ? _usual.Sex : given.Sex,
            Rating = given.Rating ?? _usual.Rating,
            Duration = given.Duration ?? _usual.Duration,
        };
        AnnuityTerms? terms = _terms is null
            ? null
            : _terms with
            {
                DeferredTo = person.DeferredTo ?? _terms.DeferredTo,
                Until = person.Until ?? _terms.Until,
                PartnerShare = person.PartnerShare ?? _terms.PartnerShare,
            };
        Life own = LifeOf(person);
        Life? partner =
            terms is { PartnerShare: > 0 } && person.Partner is { } other ? OfPartner(() => LifeOf(other)) : null;
        return Array.ConvertAll(_paths, path => Of(own, partner, terms, path));
    }

    private static T OfPartner<T>(Func<T> find)
    {
        try
        {
            return find();
        }
        catch (InputException refusal)
        {
            throw new InputException(refusal.Reason, $"For the partner: {refusal.Message}");
        }
    }

    private Wire.PersonQuote Of(Life own, Life? partner, AnnuityTerms? terms, ForecastPath? path)
    {
        Lifetime lifetime = own.Lived(_on, path);
        Interval safe = lifetime.SafeBounds;
        var quote = new Wire.PersonQuote
        {
            Age = own.Age,
            Ex = lifetime.Expectancy,
            SafeLower = safe.Lower,
            Basis = own.Table.Name,
        };
        quote.Notes.AddRange(own.Table.NotesAt(own.Age));
        if (own is { Table.HasSelect: true, Person.Duration: null })
        {
            quote.Notes.Add(Reasons.UltimateRatesUsed.Name);
        }

        if (own is { Table.HasSelect: false, Person.Duration: not null })
        {
            quote.Notes.Add(Reasons.NoSelectRates.Name);
        }

        safe.Upper.OrNull().IfPresent(quote, static (to, years) => to.SafeUpper = years);
        (path?.Number).IfPresent(quote, static (to, number) => to.Path = number);
        if (terms is not null)
        {
            quote.Annuity = lifetime.Annuity(terms, partner is null ? null : OfPartner(() => partner.Lived(_on, path)));
        }

        return quote;
    }

    private Life LifeOf(Annuitant person)
    {
        const double DaysInYear = 365.25;
        double age = AgeOf(person);
        int born = person.Birth?.Year ?? (int)(_on.Year + _on.DayOfYear / DaysInYear - age);
        BasisTable table = _basis.TableFor(person, born);
        if (person.Duration is not null && table.LacksItsSelect)
        {
            throw new InputException(
                Reasons.NoMatchingTable,
                "The person has a duration, and the table may have select rates that were not read. Give it as XTbML, or with headers such as q[x], q[x]+1 and qx+2. If it has none, leave the duration out."
            );
        }

        Sex sex = person.Sex is Sex.Female or Sex.Male ? person.Sex : table.Id.Sex;
        return new(
            person,
            age,
            table,
            _basis.HasScales ? table.Basis.Improved(_basis.ScaleFor(sex), _options.BaseYear) : table.Basis
        );
    }

    private double AgeOf(Annuitant person)
    {
        if (person.Birth is not { } birth)
        {
            return person.Age
                ?? throw new InputException(Reasons.PersonUnclear, "The person has no age or date of birth.");
        }

        if (birth > _on)
        {
            throw InputException.Of(
                Reasons.PersonUnclear,
                $"The date of birth is after the day of valuation, {_on:yyyy-MM-dd}."
            );
        }

        // An age beside it may be the last, the nearest or the next birthday's.
        double age = MortalityBasis.AgeOn(_on, birth);
        if (Math.Abs(age - (person.Age ?? age)) > 1)
        {
            throw InputException.Of(
                Reasons.PersonUnclear,
                $"The age is {person.Age}, but by the date of birth it is {age:0.0} on {_on:yyyy-MM-dd}."
            );
        }

        return age;
    }

    private sealed record Life(Annuitant Person, double Age, BasisTable Table, MortalityBasis Basis)
    {
        public Lifetime Lived(DateOnly on, ForecastPath? path) =>
            (path is null ? Basis : Basis.Along(path, Table.LuckOf)).LifetimeOf(
                Age,
                on,
                Person.Rating ?? 1,
                Person.Duration
            );
    }
}
