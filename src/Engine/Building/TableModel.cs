namespace LifeGrpc.Engine;

/// <summary>What the model of human mortality adds to one table. It is fitted when first asked, and only once.</summary>
/// <param name="given">The table's own columns.</param>
/// <param name="options">Its sex, year and species.</param>
/// <param name="basis">The column that it rests on.</param>
/// <param name="probabilities">q(x) of the closed intervals.</param>
/// <param name="isOpen">Whether the last row stands for all later ages.</param>
internal sealed class TableModel(
    LifeTableColumns given,
    BuildOptions options,
    Basis basis,
    double[] probabilities,
    bool isOpen
)
{
    // From this age so few are left that statistical offices' one over the open rate does as well as the model.
    private const double OfficesOpenAge = 90;

    // A published rate is often a life table's own. It is overruled if that moves life expectancy at the first age by
    // so many years, beyond the model's own error.
    private const double MuchYears = 0.3;
    private const double StandardErrors = 2;

    // Chance and a population's uneven ages put an open group's rate so far off its curve in one table of hundreds.
    private const double TellingErrors = 3;

    private readonly double _age = given.Ages.Span[^1];
    private (Schedule Schedule, Posterior Posterior)? _fit;
    private Measurement? _open;
    private bool _wasFitted;

    public bool IsOpen => isOpen;

    private (Schedule Schedule, Posterior Posterior)? Fit
    {
        get
        {
            _fit = _wasFitted ? _fit : TryFit();
            _wasFitted = true;
            return _fit;
        }
    }

    /// <summary>At the last age. Null where the model does not apply: to other species, or at an age that it lacks.</summary>
    /// <param name="kept">The share of the hazards that is left once some causes are removed.</param>
    public double? Expectancy(double kept = 1)
    {
        if (!HasAge(_age) || Fit is not var (schedule, posterior) || MayBeAnimals(posterior))
        {
            return null;
        }

        double years = (kept == 1 ? schedule : schedule.Times(kept)).Expectancy((int)_age) / Excess(schedule);
        return years < (options.MaxAge ?? double.PositiveInfinity) - _age ? years : null;
    }

    /// <summary>The variance of the error in <see cref="Expectancy"/>, which must have a value.</summary>
    public double Variance()
    {
        (Schedule schedule, Posterior posterior) = Fit!.Value;
        int age = (int)_age;
        return HumanModel.ErrorVariance(posterior.Variances(age)[age], schedule.Expectancy(age), age);
    }

    /// <summary>The years lived in a closed group by those who die in it; null unless the table is of people.</summary>
    public double? YearsLivedByDying(double from, double to)
    {
        if (!HasAge(from) || !HasAge(to) || Fit is not var (schedule, posterior))
        {
            return null;
        }

        // Where HIV or poor records make adults unlike any reference, infants still die early in their group.
        bool arePeople =
            options.Species == Species.Human || basis == Basis.Counts || isOpen || !posterior.IsUnlikeReference;
        return arePeople ? schedule.YearsLivedByDying((int)from, (int)to).OrNull() : null;
    }

    /// <summary>Whether the model closes the open group better than one over its rate, which is given.</summary>
    public bool IsBetterThan(double expectancy)
    {
        double reaching = ShareReaching();
        bool hasOwnYears = given.YearsLivedByDying.At(given.Ages.Length - 1) is not null;
        if (basis is not (Basis.Counts or Basis.DeathRates) || hasOwnYears || reaching < Humans.FewSurvivors)
        {
            return false;
        }

        if (basis == Basis.Counts && _age < OfficesOpenAge)
        {
            return true;
        }

        if (_age >= OpenInterval.UsualOpenAge)
        {
            return !Humans.OpenExpectancies(_age).Contains(expectancy);
        }

        return Expectancy() is { } modelled
            && reaching * (Math.Abs(expectancy - modelled) - StandardErrors * Math.Sqrt(Variance())) >= MuchYears;
    }

    private static bool HasAge(double age) => double.IsInteger(age) && age <= AgeSplines.OpenAge;

    /// <summary>Flies too are followed to an age of 70, in days, but do not die as people do.</summary>
    private bool MayBeAnimals(Posterior posterior) =>
        options.Species == Species.Unspecified && basis == Basis.Survivors && !isOpen && posterior.IsUnlikeReference;

    /// <summary>
    /// The open group's death rate over the curve's, where the deaths show that the curve cannot follow it, as in a home
    /// for the frail. Otherwise 1, as it is for a rate that no people could have.
    /// </summary>
    private double Excess(Schedule schedule)
    {
        if (
            _open is not { Exposure: { } exposure, Value: > 0 }
            || !Humans.OpenExpectancies(_age).Contains(1 / _open.Value)
        )
        {
            return 1;
        }

        double logExcess = Math.Log(_open.Value) - schedule.Predict(_open, stackalloc double[AgeSplines.Ages]);
        double error = Math.Sqrt(_open.Roughness + 1 / (_open.Value * exposure));
        return Math.Abs(logExcess) > TellingErrors * error ? Math.Exp(logExcess) : 1;
    }

    private (Schedule, Posterior)? TryFit()
    {
        if (!Humans.Are(given.Ages.Span, options))
        {
            return null;
        }

        try
        {
            Measurement[] known = [.. TableMeasurements.Mortality(given, basis, probabilities, isOpen)];
            _open = known is [.., { IsOpen: true } last] ? last : null;
            MortalityPrior prior = options.Prior ?? MortalityPrior.Human;
            if (!NeedsOnlyOlderAges())
            {
                return HumanModel.Fit(known, options.Sex, options.Year, prior);
            }

            Measurement[] older = Array.FindAll(known, group => group.From >= prior.OfOlderAges.FirstAge);
            return HumanModel.Fit(older, options.Sex, options.Year, prior.OfOlderAges);
        }
        catch (InputException)
        {
            // Numbers that no human curve meets are built without the model.
            return null;
        }
    }

    /// <summary>Whether it only has to close counts that reach old age, as those of thousands of small areas do.</summary>
    private bool NeedsOnlyOlderAges()
    {
        ReadOnlySpan<double> ages = given.Ages.Span;
        for (int i = 1; i < ages.Length; i++)
        {
            if (WideGroups.NeedModel(ages[i - 1], ages[i]))
            {
                return false;
            }
        }

        return basis == Basis.Counts && _age >= OpenInterval.UsualOpenAge;
    }

    private double ShareReaching()
    {
        double alive = 1;
        foreach (double q in probabilities.AsSpan(..^1))
        {
            alive *= 1 - q;
        }

        return alive;
    }
}
