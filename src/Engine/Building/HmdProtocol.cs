using MathNet.Numerics;

namespace LifeGrpc.Engine;

/// <summary>Period life tables by the Human Mortality Database's Methods Protocol, version 6.</summary>
public static class HmdProtocol
{
    private const int Rows = 111;
    private const int FitFrom = 80;
    private const int FittedByAge = 95;
    private const int FewDeaths = 100;
    private static readonly double[] Ages = [.. Enumerable.Range(0, Rows).Select(age => (double)age)];

    /// <summary>Builds the three tables of one period. Each argument has a value for ages 0 to 110+.</summary>
    /// <exception cref="InputException">A count is missing or negative, or a sex has no deaths from age 80
    /// on.</exception>
    public static (LifeTable Female, LifeTable Male, LifeTable Both) Build(
        double[] femaleDeaths,
        double[] femaleExposures,
        double[] maleDeaths,
        double[] maleExposures
    )
    {
        ArgumentNullException.ThrowIfNull(femaleDeaths);
        ArgumentNullException.ThrowIfNull(femaleExposures);
        ArgumentNullException.ThrowIfNull(maleDeaths);
        ArgumentNullException.ThrowIfNull(maleExposures);
        Validate(femaleDeaths, femaleExposures);
        Validate(maleDeaths, maleExposures);
        int fittedFrom = FitFrom;
        while (fittedFrom < FittedByAge && Math.Min(femaleDeaths[fittedFrom], maleDeaths[fittedFrom]) > FewDeaths)
        {
            fittedFrom++;
        }

        double[] female = Rates(femaleDeaths, femaleExposures, fittedFrom);
        double[] male = Rates(maleDeaths, maleExposures, fittedFrom);
        double[] both = new double[Rows];
        double[] deaths = new double[Rows];
        double[] exposures = new double[Rows];
        Func<double, double> oldShare = FemaleShare(femaleExposures, maleExposures);
        for (int x = 0; x < Rows; x++)
        {
            exposures[x] = femaleExposures[x] + maleExposures[x];
            double observedShare = exposures[x] > 0 ? femaleExposures[x] / exposures[x] : 0.5;
            double share = x >= fittedFrom ? oldShare(x + 0.5) : observedShare;
            both[x] = share * female[x] + (1 - share) * male[x];
            deaths[x] = femaleDeaths[x] + maleDeaths[x];
        }

        double femaleA0 = Infancy.FromRate(InfantRule.AndreevKingkade, Sex.Female, female[0]);
        double maleA0 = Infancy.FromRate(InfantRule.AndreevKingkade, Sex.Male, male[0]);
        double girls = deaths[0] > 0 ? femaleDeaths[0] / deaths[0] : 0.5;
        return (
            Table(Sex.Female, female, femaleDeaths, [.. femaleExposures], femaleA0),
            Table(Sex.Male, male, maleDeaths, [.. maleExposures], maleA0),
            Table(Sex.Both, both, deaths, exposures, girls * femaleA0 + (1 - girls) * maleA0)
        );
    }

    private static void Validate(double[] deaths, double[] exposures)
    {
        if (deaths.Length != Rows || exposures.Length != Rows)
        {
            throw new InputException(
                Reasons.ColumnLengthsDiffer,
                "The protocol needs deaths and exposures for each age from 0 to 110+."
            );
        }

        ColumnRules.Validate(
            new()
            {
                Ages = Ages,
                Deaths = deaths,
                Exposures = exposures,
            }
        );
        ColumnRules.RequireComplete(Ages, deaths, "deaths");
        ColumnRules.RequireComplete(Ages, exposures, "exposure");
    }

    private static double[] Rates(double[] deaths, double[] exposures, int fittedFrom)
    {
        AgeSpan[] old =
        [
            .. Enumerable.Range(FitFrom, Rows - FitFrom).Select(x => new AgeSpan(x, x + 1, deaths[x], exposures[x])),
        ];
        if (OldAgeLogistic.Fit(old) is not { } model)
        {
            throw new InputException(
                Reasons.NoDeaths,
                "There are no deaths from age 80 on to fit the old-age rates to."
            );
        }

        double[] rates = new double[Rows];
        for (int x = 0; x < fittedFrom; x++)
        {
            rates[x] = exposures[x] > 0 ? deaths[x] / exposures[x] : 0;
        }

        for (int x = fittedFrom; x < Rows; x++)
        {
            rates[x] = model.HazardAt(x + 0.5);
        }

        return rates;
    }

    /// <summary>A quadratic in age for the logit of the female share of exposure.</summary>
    private static Func<double, double> FemaleShare(double[] female, double[] male)
    {
        int[] seen = [.. Enumerable.Range(FitFrom, Rows - FitFrom).Where(x => female[x] > 0 && male[x] > 0)];
        if (seen.Length == 0)
        {
            return _ => 0.5;
        }

        double[] terms = Fit.PolynomialWeighted(
            [.. seen.Select(x => x + 0.5 - FitFrom)],
            [.. seen.Select(x => Math.Log(female[x] / male[x]))],
            [.. seen.Select(x => female[x] + male[x])],
            Math.Min(2, seen.Length - 1)
        );
        return age => SpecialFunctions.Logistic(Polynomial.Evaluate(age - FitFrom, terms));
    }

    private static LifeTable Table(Sex sex, double[] rates, double[] deaths, double[] exposures, double a0)
    {
        LifeTable table = LifeTable.Build(
            new()
            {
                Ages = Ages,
                DeathRates = rates,
                Deaths = deaths,
            },
            // The protocol's table is the publisher's own, however short its lives.
            new()
            {
                FirstAx = a0,
                Sex = sex,
                Closing = Closing.ConstantHazard,
                Accept = [Reasons.ImplausibleTable.Name],
            }
        );
        return new(
            table.Columns,
            new(Basis.Counts, InfantRule.AndreevKingkade, Closing.Kannisto, table.Method.Assumptions),
            table.Options,
            table.Evidence with
            {
                Exposures = exposures,
            }
        );
    }
}
