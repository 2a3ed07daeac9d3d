namespace LifeGrpc.Engine;

/// <summary>Builds a whole table from one column, by way of q and a for each interval.</summary>
internal sealed class RateBuilder
{
    private readonly LifeTableColumns _given;
    private readonly BuildOptions _options;
    private readonly Basis _basis;
    private readonly List<Assumption> _assumed = [];
    private readonly double[] _ages;
    private readonly double[] _m;
    private readonly double[] _q;
    private readonly double[] _a;
    private double[]? _survivors;
    private Assumption? _pooling;

    public RateBuilder(LifeTableColumns columns, BuildOptions options, Basis basis)
    {
        (ReadOnlyMemory<double> source, string name) = basis switch
        {
            Basis.Counts => (columns.Exposures.IsEmpty ? default : columns.Deaths, "deaths with exposures"),
            Basis.DeathRates => (columns.DeathRates, "mx"),
            Basis.DeathProbabilities => (columns.DeathProbabilities, "qx"),
            Basis.Survivors => (columns.Survivors, "lx"),
            Basis.TableDeaths => (columns.TableDeaths, "dx"),
            _ => (default, "a stage matrix"),
        };
        if (source.IsEmpty)
        {
            throw new InputException(
                Reasons.MissingColumn,
                $"The table cannot be built from {name}, which it does not have."
            );
        }

        // Rates are undefined after a cohort has died out.
        int rows = source.Length;
        while (
            rows > 2
            && source.At(rows - 1) is null
            && (columns.Survivors.At(rows - 1) == 0 || DiedOut(columns, rows - 1))
        )
        {
            rows--;
        }

        _given = rows < source.Length ? columns.Take(rows) : columns;
        _options = options;
        _basis = basis;
        _ages = _given.Ages.ToArray();
        _m = new double[rows];
        _q = new double[rows];
        _a = new double[rows];

        // The open interval's q is 1 by definition, so publishers often leave it blank.
        int needed = basis == Basis.DeathProbabilities ? rows - 1 : rows;
        string advice =
            basis == Basis.Counts
                ? " If a blank or NA means that nobody died, give that text the value 0 in a recipe."
                : "";
        ColumnRules.RequireComplete(_ages, source.Span[..needed], name, advice);
    }

    private int Last => _ages.Length - 1;

    private bool IsFromRates => _basis is Basis.Counts or Basis.DeathRates;

    /// <summary>Whether the columns beside the one that is built from are kept too.</summary>
    private bool KeepsPublished => _options.Basis is Basis.Unspecified or Basis.Published && _basis != Basis.Counts;

    public LifeTable Build()
    {
        bool ownAx =
            _given.YearsLivedByDying.At(0) is not null
            && _options.FirstAx is null
            && _options.InfantRule is InfantRule.Unspecified or InfantRule.Given;
        InfantRule rule = ownAx ? InfantRule.Given : Infancy.Choose(_ages, _options, _assumed);
        if (IsFromRates)
        {
            ReadRates();
        }
        else
        {
            ReadProbabilities();
        }

        for (int i = 0; i < Last; i++)
        {
            Complete(i, YearsLivedByDying(i, rule));
        }

        double? lastRate = LastRate();
        var model = new TableModel(_given, _options, _basis, _q, IsOpen(lastRate));
        ShapeWideGroups(model);
        var open = new OpenInterval(_given, _options, _m, model, _assumed);
        (double lastYears, Closing closing) = _survivors is [.., 0]
            ? (double.NaN, Closing.Unspecified)
            : open.Close(lastRate, _pooling);
        CompleteLast(lastYears, lastRate, model.IsOpen);

        LifeTableColumns columns = Columns(lastYears);
        var method = new BuildMethod(_basis, rule, closing, _assumed)
        {
            ClosingVariance = closing == Closing.Model ? model.Variance() : null,
            Tail = open.Tail,
            Horizon = open.IsGuessed ? StopAtLastAge(columns.Survivors.Span) : null,
        };
        return new(columns, method, _options, new(_given.Copy(), _basis));
    }

    /// <summary>Works out q from m, or m from q, for a closed interval.</summary>
    private void Complete(int i, double yearsOfDying)
    {
        double n = i < Last ? _ages[i + 1] - _ages[i] : _given.LastWidth;
        _a[i] = yearsOfDying;
        if (!IsFromRates)
        {
            _m[i] = _q[i] / (n - (n - _a[i]) * _q[i]);
            return;
        }

        if (_a[i] * _m[i] < 1)
        {
            _q[i] = Math.Min(1, n * _m[i] / (1 + (n - _a[i]) * _m[i]));
            return;
        }

        _q[i] = 1 - Math.Exp(-n * _m[i]);
        _a[i] = Math.Max(0, 1 / _m[i] - n * (1 - _q[i]) / _q[i]);
        _assumed.Add(
            Assumption.AtAge(
                _ages[i],
                Reasons.ConstantHazardUsed,
                $"The death rate at age {_ages[i]} would put qx at 1 or more, so a constant hazard was used there."
            ) with
            {
                IsCustomary = true,
            }
        );
    }

    private double? LastRate()
    {
        if (IsFromRates)
        {
            return _m[Last];
        }

        return _options.Basis == Basis.Unspecified
            ? _given.DeathRates.At(Last) ?? (_given.Deaths.At(Last) / _given.Exposures.At(Last))?.OrNull()
            : null;
    }

    private bool IsOpen(double? lastRate)
    {
        if (_pooling is not null)
        {
            return _given.EndAge is null;
        }

        return _given.IsSurelyOpen
            || (lastRate is { } rate && OpenInterval.LooksOpen(_given, _options, _m[Last - 1], rate));
    }

    /// <summary>Gives the model's a(x) to the wide groups that have none of their own.</summary>
    private void ShapeWideGroups(TableModel model)
    {
        if (_options.Closing == Closing.ConstantHazard)
        {
            return;
        }

        bool any = false;
        bool isFirstSettled = _options.FirstAx is not null || _options.InfantRule == InfantRule.None;
        for (int i = isFirstSettled ? 1 : 0; i < Last; i++)
        {
            bool needsShape = WideGroups.NeedModel(_ages[i], _ages[i + 1]) && _given.YearsLivedByDying.At(i) is null;
            if (needsShape && model.YearsLivedByDying(_ages[i], _ages[i + 1]) is { } years)
            {
                double age = _ages[i];
                _assumed.RemoveAll(said => said.Is(Reasons.ConstantHazardUsed) && said.Ages?.Lower == age);
                Complete(i, years);
                any = true;
            }
        }

        if (any)
        {
            _assumed.RemoveAll(said => said.Is(Reasons.NoInfantRule));
            _assumed.Add(
                new(
                    Reasons.WideGroups,
                    $"In wide age groups, the model of human mortality says when deaths fall. The closing constant-hazard spreads them evenly, as statistical offices do."
                )
            );
        }
    }

    /// <summary>A last row stands for all later ages, unless it is published as one more interval.</summary>
    private void CompleteLast(double years, double? rate, bool isOpen)
    {
        double? published = IsFromRates ? rate : _given.DeathProbabilities.At(Last);
        bool isPublished = _basis is Basis.DeathRates or Basis.DeathProbabilities || KeepsPublished;
        bool isInterval = IsFromRates ? !isOpen && _pooling is null : isPublished && published < 1;
        if (isInterval && !_given.EndsAllLives && !double.IsNaN(years))
        {
            _q[Last] = IsFromRates ? 0 : published!.Value;
            Complete(Last, Math.Min(_given.YearsLivedByDying.At(Last) ?? _given.LastWidth / 2, _given.LastWidth));
            return;
        }

        _a[Last] = years;
        _q[Last] = double.IsNaN(years) ? double.NaN : 1;
        _m[Last] = _basis == Basis.DeathRates && rate > 0 ? rate.Value : 1 / years;
    }

    /// <summary>Where the data end, with a warning if that leaves the first age without a life expectancy.</summary>
    private Horizon StopAtLastAge(ReadOnlySpan<double> survivors)
    {
        Horizon horizon =
            _q[Last] < 1
                ? new(_ages[Last] + _given.LastWidth, survivors[Last] * (1 - _q[Last]))
                : new(_ages[Last], survivors[Last]);
        if (horizon.Restricts(survivors[0]))
        {
            bool mayBeHuman = _options.Species == Species.Unspecified && HumanPattern.RisesLikeMortality(_ages, _m);
            _assumed.RemoveAll(said => said.Is(Reasons.ClosedAtLastHazard));
            _assumed.Add(
                horizon.Warning(survivors[0], mayBeHuman ? new("species", "human") : new("closing", "gompertz"))
            );
        }

        return horizon;
    }

    private static bool DiedOut(LifeTableColumns columns, int row) =>
        columns.DeathProbabilities is { IsEmpty: false } q && q.Span[..row].Contains(1);

    private void ReadRates()
    {
        if (_basis == Basis.DeathRates)
        {
            _given.DeathRates.Span.CopyTo(_m);
            return;
        }

        var counted = new CountedRates(_given, _options, _assumed);
        counted.Rates.CopyTo(_m, 0);
        _pooling = counted.Pooling;
    }

    private void ReadProbabilities()
    {
        if (_basis == Basis.DeathProbabilities)
        {
            _given.DeathProbabilities.Span.CopyTo(_q);
            return;
        }

        _survivors = (_basis == Basis.Survivors ? _given.Survivors : _given.TableDeaths).ToArray();
        for (int i = Last - 1; i >= 0 && _basis == Basis.TableDeaths; i--)
        {
            _survivors[i] += _survivors[i + 1];
        }

        ColumnRules.RequireFalling(_ages, _survivors);
        if (_basis == Basis.TableDeaths && !_given.HasAllDeaths(_options))
        {
            _assumed.Add(
                Assumption.Of(
                    Reasons.DeathsAssumedComplete,
                    $"dx stops at age {_ages[Last]} and sums to {_survivors[0]}, which is no radix. Nobody is taken to outlive the table."
                )
            );
        }
        for (int i = 0; i < Last; i++)
        {
            _q[i] = (_survivors[i] - _survivors[i + 1]) / _survivors[i];
        }
    }

    private double YearsLivedByDying(int i, InfantRule rule)
    {
        double n = _ages[i + 1] - _ages[i];
        bool human = rule is InfantRule.AndreevKingkade or InfantRule.CoaleDemeny;
        double? first = rule == InfantRule.Given ? _options.FirstAx ?? _given.YearsLivedByDying.At(0) : null;
        double? given = i > 0 ? _given.YearsLivedByDying.At(i) : first;
        if (given is { } a)
        {
            if (!(a >= 0 && a <= n))
            {
                throw InputException.Of(
                    Reasons.ValueOutOfRange,
                    $"ax at age {_ages[i]} is {a}, outside its interval of {n} years.",
                    i
                );
            }

            return a;
        }

        if (!human || (IsFromRates ? _m[i] : _q[i]) == 0)
        {
            return n / 2;
        }

        if (i == 0)
        {
            return IsFromRates
                ? Infancy.FromRate(rule, _options.Sex, _m[0])
                : Infancy.FromProbability(rule, _options.Sex, _q[0]);
        }

        return i == 1 && n == 4 ? Infancy.Childhood(_options.Sex, _m[0]) : n / 2;
    }

    /// <summary>A column that was worked out, with the published values in place of ours.</summary>
    private double[] Published(ReadOnlyMemory<double> given, double[] built) =>
        KeepsPublished && !given.IsEmpty ? [.. built.Select((value, row) => given.At(row) ?? value)] : built;

    private LifeTableColumns Columns(double lastYears)
    {
        double[] l = _survivors ?? new double[_ages.Length];
        double[] e = new double[_ages.Length];
        for (int i = 0; i <= Last && _survivors is null; i++)
        {
            l[i] = i == 0 ? _options.Radix : l[i - 1] * (1 - _q[i - 1]);
        }

        // Going backward by q gives e(x) even where survivors underflow.
        e[Last] = lastYears;
        for (int i = Last - 1; i >= 0; i--)
        {
            e[i] = _a[i] * _q[i] + (_q[i] == 1 ? 0 : (1 - _q[i]) * (_ages[i + 1] - _ages[i] + e[i + 1]));
            if (double.IsNaN(_q[i]))
            {
                _a[i] = double.NaN;
            }
        }

        return new()
        {
            Ages = _ages,
            Survivors = l,
            Expectancies = e,
            DeathRates = Published(_given.DeathRates, _m),
            DeathProbabilities = Published(_given.DeathProbabilities, _q),
            TableDeaths = KeepsPublished && _basis == Basis.Survivors ? _given.TableDeaths.ToArray() : default,
            YearsLivedByDying = _a,
            Deaths = _given.Deaths.ToArray(),
            Exposures = _given.Exposures.ToArray(),
            EndAge = _given.EndsAllLives || _q[Last] < 1 ? _given.EndAge : null,
            Rounding =
                _basis == Basis.Survivors
                    ? new(_given.Rounding.Survivors, 0)
                    {
                        DeathProbability = KeepsPublished ? _given.Rounding.DeathProbability : 0,
                    }
                    : default,
        };
    }
}
