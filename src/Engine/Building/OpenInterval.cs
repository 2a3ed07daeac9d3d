namespace LifeGrpc.Engine;

/// <summary>Finds life expectancy at a table's last age.</summary>
/// <param name="given">The table's own columns.</param>
/// <param name="options">The closing asked for.</param>
/// <param name="rates">m(x) of the closed intervals.</param>
/// <param name="model">The model of human mortality, for this table.</param>
/// <param name="assumed">Receives what is assumed.</param>
internal sealed class OpenInterval(
    LifeTableColumns given,
    BuildOptions options,
    double[] rates,
    TableModel model,
    List<Assumption> assumed
)
{
    private const double LeastRate = 1e-12;

    // Human death rates rise by about 11% a year. A last rate well above that trend holds older people too.
    private const double YearlyRise = 0.11;
    private const double AboveTrend = 1.3;

    // Abridged human tables go by five years, and by custom end in an open group at 80 or later.
    private const double AbridgedWidth = 5;
    internal const double UsualOpenAge = 80;

    // Kannisto's two parameters need more rates than two, and from ages at which people die of old age.
    private const int IntervalsToFit = 3;
    private const double OldAge = 60;

    private readonly int _last = given.Ages.Length - 1;
    private readonly double _age = given.Ages.Span[^1];

    /// <summary>Once a law has closed the table, the survival that it gives.</summary>
    public LawTail? Tail { get; private set; }

    /// <summary>Whether the last hazard was carried on unasked, for want of anything better.</summary>
    public bool IsGuessed { get; private set; }

    private bool MayUseModel => options.Closing != Closing.ConstantHazard;

    /// <summary>
    /// Whether a last age with no mark is an open group all the same: by the custom of abridged human tables, or because
    /// its rate is too far above the one before to be that of one more interval.
    /// </summary>
    public static bool LooksOpen(LifeTableColumns given, BuildOptions options, double rateBefore, double rate)
    {
        ReadOnlySpan<double> ages = given.Ages.Span;
        if (given.EndAge is not null || given.DeathProbabilities.At(ages.Length - 1) < 1 || !Humans.Are(ages, options))
        {
            return false;
        }

        double nextRate = rateBefore * Math.Exp(YearlyRise * given.LastWidth);
        return IsOpenByCustom(given, options) || rate > AboveTrend * nextRate;
    }

    public static bool IsOpenByCustom(LifeTableColumns given, BuildOptions options) =>
        given.LastWidth >= AbridgedWidth && given.Ages.Span[^1] >= UsualOpenAge && Humans.Are(given.Ages.Span, options);

    /// <param name="ownRate">The last interval's own death rate, if it has one.</param>
    /// <param name="pooling">Given if that rate had to be pooled with younger ages.</param>
    public (double Expectancy, Closing Closing) Close(double? ownRate, Assumption? pooling)
    {
        if (options.Closing == Closing.Kannisto && ByKannisto() is { } modelled)
        {
            return (modelled, Closing.Kannisto);
        }

        if (ByLaw() is { } ofLaw)
        {
            return (ofLaw, options.Closing);
        }

        if (options.Closing == Closing.Model && ByModel() is { } asked)
        {
            return (asked, Closing.Model);
        }

        if (pooling is not null)
        {
            return Beyond(() => AtPooledRate(ownRate!.Value, pooling));
        }

        if (ownRate is > LeastRate and { } rate && !given.EndsAllLives)
        {
            return model.IsOpen ? OfOpenGroup(rate) : Beyond(() => AtLastRate(rate));
        }

        double? q = given.DeathProbabilities.At(_last);
        double? a = given.YearsLivedByDying.At(_last);

        // Without a mark, half a year is the ax of one more interval, not a life expectancy.
        bool axIsExpectancy =
            given.IsSurelyOpen || q == 1 || a > given.LastWidth || (q is null && a != given.LastWidth / 2);
        if (!(q < 1) && a > 0 && axIsExpectancy)
        {
            return (a.Value, Closing.Unspecified);
        }

        bool allDie = q == 1 || (q is null && given.Survivors.IsEmpty && !given.TableDeaths.IsEmpty);
        if (given.EndAge is not null && allDie)
        {
            return (Math.Min(1 / ownRate ?? given.LastWidth / 2, given.LastWidth), Closing.Unspecified);
        }

        return Beyond(() => AtLastHazard(q, a));
    }

    /// <summary>The model's life expectancy at the last age, where it applies, with a note.</summary>
    private double? ByModel()
    {
        double? expectancy = model.Expectancy();
        if (expectancy is not null)
        {
            assumed.Add(ClosedByModel());
        }
        else if (options.Closing == Closing.Model)
        {
            assumed.Add(
                Assumption.FromAge(
                    _age,
                    Reasons.ModelFallback,
                    $"The model closes only human tables that end at a whole age up to 110, and not this one."
                )
            );
        }

        return expectancy;
    }

    /// <summary>The limits of counts include the model's error, so for them it stays a note.</summary>
    private Assumption ClosedByModel()
    {
        string before = (given.EndAge, given.DeathProbabilities.At(_last)) switch
        {
            ({ } end, _) => FormattableString.Invariant($"The table says nothing of life past age {end}. "),
            (_, 1) when !given.LastIsMarkedOpen => "The last qx of 1 was taken to mark an open group. ",
            _ => "",
        };
        return Assumption.OfClosing(
            Reasons.ClosedByModel,
            $"{before}The years lived from age {_age} on come from the model of human mortality."
        ) with
        {
            IsCustomary = !given.Exposures.IsEmpty,
        };
    }

    private (double Expectancy, Closing Closing) OfOpenGroup(double rate)
    {
        if (!MayUseModel || !model.IsBetterThan(1 / rate) || model.Expectancy() is not { } modelled)
        {
            return (AtOwnRate(rate), Closing.ConstantHazard);
        }

        Assumption note = ClosedByModel();
        assumed.Add(
            note with
            {
                Message =
                    $"{note.Message} Statistical offices take one over the open group's rate, as the closing constant-hazard does.",
                Remedy = new("closing", "constant-hazard"),
            }
        );
        return (modelled, Closing.Model);
    }

    private double AtPooledRate(double rate, Assumption pooling)
    {
        assumed.Add(options.Closing == Closing.ConstantHazard ? pooling with { IsCustomary = true } : pooling);
        return AtConstantHazard(rate);
    }

    /// <summary>Life expectancy at a hazard that is only assumed to go on, kept to what is possible.</summary>
    private double AtConstantHazard(double rate)
    {
        double expectancy = options.MaxAge is { } maxAge ? (1 - Math.Exp(-rate * (maxAge - _age))) / rate : 1 / rate;
        return Humans.Are(given.Ages.Span, options)
            ? Math.Min(expectancy, Humans.Expectancies(_age).Upper)
            : expectancy;
    }

    private double AtOwnRate(double rate)
    {
        if (MayUseModel && OpensTooYoung(rate) is { } doubt)
        {
            assumed.Add(doubt);
        }

        if (!given.IsSurelyOpen)
        {
            assumed.Add(
                Assumption.OfClosing(
                    Reasons.ClosedAtLastHazard,
                    $"The last age was read as the open group {_age}+, though it is not marked so."
                ) with
                {
                    IsCustomary = true,
                }
            );
        }

        return 1 / rate;
    }

    /// <summary>A table that ends young is not taken for human, but if it is, a constant hazard adds years to each life.</summary>
    private Assumption? OpensTooYoung(double rate)
    {
        bool isTakenForAnimal = options.Species == Species.Unspecified && _age < Humans.LeastLastAge;
        if (!isTakenForAnimal || _age + 1 / rate < Humans.LeastLastAge)
        {
            return null;
        }

        return Assumption.Of(
            Reasons.OpenRateDoubtful,
            $"One over the open group's rate gives e({_age}) = {1 / rate:0.#}. For people that may be many years too high; say what species this is."
        ) with
        {
            Remedy = new("species", "human"),
            Alternative = new("species", "other"),
        };
    }

    /// <summary>Where nothing is known of what follows, the model is the default for humans.</summary>
    private (double Expectancy, Closing Closing) Beyond(Func<double> atConstantHazard)
    {
        bool triesModel = MayUseModel && options.Closing != Closing.Model;
        if (triesModel && ByModel() is { } modelled)
        {
            return (modelled, Closing.Model);
        }

        return (atConstantHazard(), Closing.ConstantHazard);
    }

    private double AtLastRate(double rate)
    {
        SayLastHazard();
        return AtConstantHazard(rate);
    }

    private double AtLastHazard(double? q, double? a)
    {
        double n = given.LastWidth;
        double rate = q is > 0 and < 1 ? q.Value / (n - (n - Math.Min(a ?? n / 2, n)) * q.Value) : 0;
        for (int i = _last - 1; i >= 0 && !IsUsable(rate); i--)
        {
            rate = rates[i];
        }

        if (!IsUsable(rate))
        {
            throw new InputException(Reasons.NoDeaths, "Nobody dies at any age, so life expectancy is unknown.");
        }

        SayLastHazard();
        return AtConstantHazard(rate);
    }

    private static bool IsUsable(double rate) => rate > LeastRate && double.IsFinite(rate);

    private void SayLastHazard()
    {
        IsGuessed = MayUseModel;
        assumed.Add(
            Assumption.OfClosing(
                Reasons.ClosedAtLastHazard,
                $"The table stops at age {given.EndAge ?? _age} with nothing on what follows, so its last hazard is taken to go on."
            )
        );
    }

    private double? ByLaw()
    {
        if (LawClosing.LawOf(options.Closing) is not { } law)
        {
            return null;
        }

        double maxAge = Humans.MaxAge(given.Ages.Span, options);
        (LawTail Tail, LawEstimate Years)? closed = LawClosing.Close(
            law,
            LawClosing.OldAges(given, rates, options),
            _age,
            maxAge,
            assumed
        );
        Tail = closed?.Tail;
        return closed?.Years.Value;
    }

    private double? ByKannisto()
    {
        if (FitKannisto(out string fault) is { } expectancy)
        {
            assumed.Add(
                Assumption.OfClosing(
                    Reasons.ClosedByModel,
                    $"The years lived from age {_age} on come from Kannisto's model."
                )
            );
            return expectancy;
        }

        assumed.Add(
            Assumption.FromAge(
                _age,
                Reasons.KannistoFallback,
                $"The Kannisto model does not fit, as {fault}; the table is closed as if no closing were asked for."
            )
        );
        return null;
    }

    private double? FitKannisto(out string fault)
    {
        ReadOnlySpan<double> ages = given.Ages.Span;
        int first = Math.Max(0, _last - IntervalsToFit);
        while (first > 0 && ages[first - 1] >= OldAgeLogistic.FirstAge)
        {
            first--;
        }

        fault = "it needs three closed intervals of human old age, from 60 on";
        if (options.Species == Species.Other || _last - first < IntervalsToFit || ages[first] < OldAge)
        {
            return null;
        }

        AgeSpan[] groups = LawClosing.SpansOf(given, rates, first);

        fault = "the old-age death rates are 1 or more, which it cannot reach";
        if (!(new Experience(groups).CrudeRate < 1))
        {
            return null;
        }

        fault = "the old-age death rates do not rise";
        return OldAgeLogistic.Fit(groups) is { Rises: true } model ? model.ExpectancyAt(_age) : null;
    }
}
