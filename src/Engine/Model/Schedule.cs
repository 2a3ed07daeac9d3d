using System.Runtime.CompilerServices;
using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>Hazards by single years, with the life table that follows and how it answers to each log hazard.</summary>
/// <param name="sex">For the years that infants live.</param>
/// <param name="firstAge">Nothing is worked out for younger ages.</param>
internal sealed class Schedule(Sex sex, int firstAge = 0)
{
    // Fewer than one in a hundred live through a year of this.
    public const double ExtremeHazard = 5;

    // From one death in nine million to nearly all: trial curves stay where their logs are finite.
    private const double LeastLogHazard = -16;
    private const double MostLogHazard = 1.5;

    // Yearly growth from one cohort to the next. Its log is nearly linear, so a few of Newton's steps find it.
    private const double LeastGrowth = -0.05;
    private const double MostGrowth = 0.1;
    private const int GrowthSteps = 3;

    private readonly double[] _alive = new double[Ages + 1];
    private readonly double[] _lived = new double[Ages];
    private readonly double[] _above = new double[Ages + 1];
    private double _infantYears;

    /// <summary>−ln p at each age, and the rate of the open group.</summary>
    public double[] Hazards { get; } = new double[Ages];

    public double Expectancy(int age) => YearsAbove(age) / _alive[age];

    public double YearsAbove(int age) => _above[age];

    /// <summary>a(x) of a group; not a number if nobody dies in it.</summary>
    public double YearsLivedByDying(int from, int to) =>
        (_above[from] - _above[to] - (to - from) * _alive[to]) / (_alive[from] - _alive[to]);

    /// <summary>The person-years that are lost as the log hazard at an age rises.</summary>
    public double YearsLost(int age) => age == OpenAge ? _lived[age] : Hazards[age] * (_above[age + 1] + Unlived(age));

    public void Set(ReadOnlySpan<double> weights)
    {
        SetHazards(weights, Ages);
        Update();
    }

    /// <summary>Sets the hazards below an age, and nothing that follows from them.</summary>
    public void SetHazards(ReadOnlySpan<double> weights, int endAge)
    {
        for (int age = firstAge; age < endAge; age++)
        {
            Hazards[age] = Math.Exp(Math.Clamp(At(age, weights), LeastLogHazard, MostLogHazard));
        }
    }

    /// <summary>The schedule with every hazard multiplied.</summary>
    public Schedule Times(double factor)
    {
        var scaled = new Schedule(sex, firstAge);
        for (int age = firstAge; age < Ages; age++)
        {
            scaled.Hazards[age] = factor * Hazards[age];
        }

        scaled.Update();
        return scaled;
    }

    public void Update()
    {
        _infantYears = Infancy.FromProbability(InfantRule.AndreevKingkade, sex, 1 - Math.Exp(-Hazards[0]));
        double alive = 1;
        _alive[firstAge] = alive;
        for (int age = firstAge; age < OpenAge; age++)
        {
            alive *= Math.Exp(-Hazards[age]);
            _alive[age + 1] = alive;
            _lived[age] = YearsOfDying(age) * _alive[age] + Unlived(age);
        }

        _lived[OpenAge] = alive / Hazards[OpenAge];
        double above = 0;
        for (int age = OpenAge; age >= firstAge; age--)
        {
            above += _lived[age];
            _above[age] = above;
        }
    }

    /// <summary>The log of what is observed, and its derivative by the log hazard at each of its ages.</summary>
    public double Predict(Measurement observed, Span<double> derivatives)
    {
        if (observed.Quantity == Quantity.Rate)
        {
            return PredictRate(observed, derivatives);
        }

        if (observed.Quantity == Quantity.Expectancy)
        {
            for (int age = observed.From; age < Ages; age++)
            {
                derivatives[age] = -YearsLost(age) / _above[observed.From];
            }

            return Math.Log(Expectancy(observed.From));
        }

        double sum = 0;
        for (int age = observed.From; age < observed.To; age++)
        {
            sum += Hazards[age];
        }

        for (int age = observed.From; age < observed.To; age++)
        {
            derivatives[age] = Hazards[age] / sum;
        }

        return Math.Log(sum);
    }

    private double YearsOfDying(int age) => age == 0 ? _infantYears : 0.5;

    /// <summary>The part of a year's person-years that comes with surviving it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Unlived(int age) => (1 - YearsOfDying(age)) * _alive[age + 1];

    private double PredictRate(Measurement observed, Span<double> derivatives)
    {
        double growth = observed.Growth is var (from, ratio) ? GrowthFactor(from, observed.From, ratio) : 1;
        double deaths = 0;
        double people = 0;
        double cohort = 1;
        for (int age = observed.To - 1; age >= observed.From; age--, cohort *= growth)
        {
            deaths += cohort * (_alive[age] - _alive[age + 1]);
            people += cohort * _lived[age];
        }

        double laterDeaths = 0;
        double laterPeople = 0;
        cohort = 1;
        for (int age = observed.To - 1; age >= observed.From; age--, cohort *= growth)
        {
            double moreDeaths = Hazards[age] * (cohort * _alive[age + 1] - laterDeaths);
            double fewerPeople = age == OpenAge ? _lived[age] : Hazards[age] * (cohort * Unlived(age) + laterPeople);
            derivatives[age] = moreDeaths / deaths + fewerPeople / people;
            laterDeaths += cohort * (_alive[age] - _alive[age + 1]);
            laterPeople += cohort * _lived[age];
        }

        return Math.Log(deaths / people);
    }

    /// <summary>How much larger each cohort is than the last, in the stable population with that share in its open group.</summary>
    private double GrowthFactor(int from, int open, double ratio)
    {
        double rate = 0.01;
        for (int step = 0; step < GrowthSteps; step++)
        {
            (double younger, double youngerAge) = Stable(from, open, rate);
            (double older, double olderAge) = Stable(open, Ages, rate);
            rate = Math.Clamp(
                rate + Math.Log(older / younger / ratio) / (olderAge - youngerAge),
                LeastGrowth,
                MostGrowth
            );
        }

        return Math.Exp(rate);
    }

    private (double People, double MeanAge) Stable(int from, int to, double rate)
    {
        double shrink = Math.Exp(-rate);
        double cohort = Math.Exp(-rate * from);
        double people = 0;
        double years = 0;
        for (int age = from; age < to; age++, cohort *= shrink)
        {
            people += cohort * _lived[age];
            years += cohort * _lived[age] * age;
        }

        return (people, years / people);
    }
}
