using System.Runtime.CompilerServices;

namespace LifeGrpc.Engine;

/// <summary>Which tables are taken for human, and what no human population has had.</summary>
internal static class Humans
{
    // No other commonly tabulated species is followed to the first of these ages in years, and no human table goes
    // past the second.
    public const double LeastLastAge = 60;
    public const double MostLastAge = 150;
    public const double UsualMaxAge = 125;

    // Among fewer than this share of those born, a handful of lives make the table.
    public const double FewSurvivors = 0.001;

    // No nation has passed 88, and the healthiest districts and pensioners stay some years short of this.
    private const double MostMeanAgeAtDeath = 96;
    private const double Pensionable = 65;

    // With fewer deaths, chance can give any life expectancy.
    private const double ManyDeaths = 1000;

    // Even annuitants' projected cohorts lose more than 3% between these ages.
    private const double Old = 70;
    private const double VeryOld = 90;
    private const double MostSurvivingOldAge = 0.97;

    // HMD's worst year, 1846 in Iceland, took just over half of the infants.
    private const double LeastSurvivingInfancy = 0.25;

    // Room above the last age of a table that runs past the usual greatest.
    private const double YearsPastLastAge = 5;

    // Whole deaths that sum to 1 or 10 do so by chance.
    private const double LeastWholeRadix = 100;

    public static bool Are(ReadOnlySpan<double> ages, BuildOptions options)
    {
        if (options.Species != Species.Unspecified)
        {
            return options.Species == Species.Human;
        }

        bool askedForRule = options.InfantRule is InfantRule.AndreevKingkade or InfantRule.CoaleDemeny;
        return askedForRule || ages[^1] is >= LeastLastAge and <= MostLastAge;
    }

    /// <summary>The age that nobody lives past; infinite if there is none.</summary>
    public static double MaxAge(ReadOnlySpan<double> ages, BuildOptions options)
    {
        // Some actuaries' and model tables run on past 125.
        double usual = Are(ages, options)
            ? Math.Max(UsualMaxAge, ages[^1] + YearsPastLastAge)
            : double.PositiveInfinity;
        return options.MaxAge ?? usual;
    }

    /// <summary>
    /// The life expectancies that people could have at an age. The limits lie beyond famines and wars on one side, and
    /// beyond annuitants' projected cohorts on the other.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval Expectancies(double age)
    {
        double least = double.ClampNative(4 - (age - 50) / 10, 0, 4);
        double most = double.MaxNative(108 - age, 12);
        return new(least, most);
    }

    /// <summary>The life expectancies that are plausible for an open group from 80 on: HMD's, and half as much again.</summary>
    public static Interval OpenExpectancies(double age) => new(age < 100 ? 1.25 : 0, Math.Max(6, 9 + 0.6 * (90 - age)));

    /// <summary>Whether some deaths add up to a power of ten, as a whole table's do, to within their rounding.</summary>
    public static bool SumToRadix(ReadOnlySpan<double> deaths, double rounding)
    {
        double total = 0;
        foreach (double died in deaths)
        {
            total += double.IsNaN(died) ? 0 : died;
        }

        double radix = Math.Pow(10, Math.Round(Math.Log10(total)));
        double slack = Math.Min(deaths.Length * rounding + Tolerances.Accumulated * radix, LifeTable.Trace * radix);
        bool mayBeFewCounts = radix < LeastWholeRadix && rounding >= 0.5;
        return !mayBeFewCounts && Math.Abs(total - radix) <= slack;
    }

    /// <summary>The fault, with its likely cause, if no human population could have this table.</summary>
    public static Assumption? Check(LifeTable table)
    {
        if (!table.IsHuman || FaultOf(table) is not var (fault, tooFewDeaths))
        {
            return null;
        }

        bool isCounted = table.Method.Basis == Basis.Counts;
        if (
            table.Options.IsForModel
            && isCounted
            && tooFewDeaths
            && Counts.TotalOf(table.Columns.Deaths.Span) < ManyDeaths
        )
        {
            return null;
        }

        string cause = (table.Method.Basis, tooFewDeaths) switch
        {
            (Basis.Counts, true) =>
                "the old ages have very few deaths, or the deaths are of one cause or a shorter time than the exposure",
            (Basis.Counts, false) => "the population is in thousands, or the deaths cover more years than the exposure",
            (_, true) => "a column has the wrong scale or role, or the table stops early",
            (_, false) => "the rates are per 100 or 1,000, or a column has the wrong role",
        };
        bool mayBeAnimals =
            !isCounted && table.Options.Species == Species.Unspecified && !SeemsMisscaled(table, tooFewDeaths);
        string orAnimals = mayBeAnimals ? "; or these are not humans, aged in years" : "";
        return Assumption.Of(
            Reasons.ImplausibleTable,
            $"No human population has {fault}. Perhaps {cause}{orAnimals}."
        ) with
        {
            Remedy = mayBeAnimals ? new("species", "other") : null,
            Gravity = table.Method.Basis == Basis.Published ? Gravity.Warning : Gravity.Blocking,
        };
    }

    /// <summary>Human rates at a wrong scale pass 1, or are tiny and still rise with age as they should.</summary>
    private static bool SeemsMisscaled(LifeTable table, bool tooFewDeaths)
    {
        if (table.Evidence.Basis is Basis.Survivors or Basis.TableDeaths)
        {
            return false;
        }

        double[] rates = Array.ConvertAll(table.CompleteRows, row => row.DeathRate ?? double.NaN);
        return tooFewDeaths ? HumanPattern.RisesLikeMortality(table.Curve.Ages, rates) : rates[rates.Length / 2] > 1;
    }

    /// <summary>Projected tables may be as long, so only counts are judged, and by their lower limit.</summary>
    private static bool IsSurelyTooLong(LifeTable table, int row) =>
        table.Method.Basis == Basis.Counts
        && table.Ages[row] + Chiang.ConfidenceIntervals(table)?[row]?.Lower > MostMeanAgeAtDeath;

    private static (string Fault, bool TooFewDeaths)? FaultOf(LifeTable table)
    {
        ReadOnlySpan<double> ages = table.Ages;
        ReadOnlySpan<double> survivors = table.Survivors;
        ReadOnlySpan<double> expectancies = table.Expectancies;
        // The model replaces the last ages, and their closing is then only a stand-in.
        double few = table.Options.IsForModel ? Weighing.CrudeShare : FewSurvivors;
        for (int i = 0; i < ages.Length && survivors[i] >= few * survivors[0]; i++)
        {
            Interval possible = Expectancies(ages[i]);
            if (expectancies[i] < possible.Lower || expectancies[i] > possible.Upper)
            {
                string fault = FormattableString.Invariant(
                    $"a life expectancy of {expectancies[i]:0.##} at age {ages[i]}"
                );
                return (fault, expectancies[i] > possible.Upper);
            }
        }

        // Early deaths can hide too few late ones, so the last such age is the one to judge by.
        int pensioned = ages.LastIndexOfAnyInRange(0, Pensionable);
        if (
            pensioned >= 0
            && ages[pensioned] + expectancies[pensioned] > MostMeanAgeAtDeath
            && IsSurelyTooLong(table, pensioned)
        )
        {
            FormattableString fault = $"a life expectancy of {expectancies[pensioned]:0.#} at age {ages[pensioned]}";
            return (FormattableString.Invariant(fault), true);
        }

        if (ages is [0, 1, ..] && survivors[1] < LeastSurvivingInfancy * survivors[0])
        {
            return ("so many deaths in infancy", false);
        }

        // Rates that are far too low give a possible life expectancy if the table makes everyone die at its last age.
        SurvivalCurve curve = table.Curve;
        int old = curve.RowOf(Old);
        int veryOld = curve.RowOf(VeryOld);
        bool spansOldAge = old >= 0 && ages[^1] >= VeryOld && veryOld > old;
        if (spansOldAge && survivors[veryOld] > MostSurvivingOldAge * survivors[old])
        {
            return ("so few deaths between ages 70 and 90", true);
        }

        return null;
    }
}
