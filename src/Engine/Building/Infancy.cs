namespace LifeGrpc.Engine;

/// <summary>The years lived by human infants and young children who die.</summary>
internal static class Infancy
{
    // Coale and Demeny's values are constant from this infant death rate on.
    private const double HighInfantRate = 0.107;

    // The rate depends so little on a(0) that each round gains about a digit.
    private const int Rounds = 12;

    public static InfantRule Choose(ReadOnlySpan<double> ages, BuildOptions options, List<Assumption>? assumed)
    {
        bool infantFirst = ages[0] == 0 && ages[1] == 1;
        if (options.FirstAx is not null || options.InfantRule == InfantRule.None)
        {
            return options.FirstAx is null ? InfantRule.None : InfantRule.Given;
        }

        if (options.InfantRule == InfantRule.Given)
        {
            throw new InputException(
                Reasons.MissingColumn,
                "The infant rule is to be given, but there is no first ax."
            );
        }

        bool asked = options.InfantRule != InfantRule.Unspecified;
        if (asked && options.Species == Species.Other)
        {
            throw new InputException(
                Reasons.InfantRuleNotApplicable,
                "Andreev-Kingkade and Coale-Demeny are rules for humans only."
            );
        }

        bool human = Humans.Are(ages, options);
        if (!human || !infantFirst)
        {
            string why = (options.Species, infantFirst) switch
            {
                (Species.Other, _) => "the species is not human",
                (_, false) => "the first interval is not age 0 to 1",
                _ => "the table does not end between ages 60 and 150, so it is not taken to be human",
            };
            assumed?.Add(
                Assumption.Of(
                    Reasons.NoInfantRule,
                    $"No infant rule was used, as {why}: those who die live half the interval."
                )
            );
            return InfantRule.None;
        }

        if (!asked)
        {
            assumed?.Add(
                Assumption.Of(
                    Reasons.InfantRuleAssumed,
                    $"The table is taken to be human, with a(0) by Andreev-Kingkade."
                )
            );
        }

        if (options.Sex == Sex.Unspecified)
        {
            assumed?.Add(
                Assumption.Of(Reasons.SexAssumed, $"No sex is given, so a(0) is the mean of the female and male rules.")
            );
        }

        return asked ? options.InfantRule : InfantRule.AndreevKingkade;
    }

    public static double FromRate(InfantRule rule, Sex sex, double m) =>
        (rule, sex, m) switch
        {
            (InfantRule.CoaleDemeny, Sex.Male, < HighInfantRate) => 0.045 + 2.684 * m,
            (InfantRule.CoaleDemeny, Sex.Male, _) => 0.330,
            (InfantRule.CoaleDemeny, Sex.Female, < HighInfantRate) => 0.053 + 2.800 * m,
            (InfantRule.CoaleDemeny, Sex.Female, _) => 0.350,
            (_, Sex.Male, < 0.0230) => 0.14929 - 1.99545 * m,
            (_, Sex.Male, < 0.08307) => 0.02832 + 3.26021 * m,
            (_, Sex.Male, _) => 0.29915,
            (_, Sex.Female, < 0.01724) => 0.14903 - 2.05527 * m,
            (_, Sex.Female, < 0.06891) => 0.04667 + 3.88089 * m,
            (_, Sex.Female, _) => 0.31411,
            _ => (FromRate(rule, Sex.Female, m) + FromRate(rule, Sex.Male, m)) / 2,
        };

    public static double FromProbability(InfantRule rule, Sex sex, double q) =>
        (rule, sex, q) switch
        {
            (InfantRule.CoaleDemeny, _, _) => SolveCoaleDemeny(sex, q),
            (_, Sex.Male, < 0.0226) => 0.1493 - 2.0367 * q,
            (_, Sex.Male, < 0.0785) => 0.0244 + 3.4994 * q,
            (_, Sex.Male, _) => 0.2991,
            (_, Sex.Female, < 0.0170) => 0.1490 - 2.0867 * q,
            (_, Sex.Female, < 0.0658) => 0.0438 + 4.1075 * q,
            (_, Sex.Female, _) => 0.3141,
            _ => (FromProbability(rule, Sex.Female, q) + FromProbability(rule, Sex.Male, q)) / 2,
        };

    /// <summary>Coale and Demeny's a for ages 1 to 4, from the infant death rate.</summary>
    public static double Childhood(Sex sex, double m) =>
        sex switch
        {
            Sex.Male => m < HighInfantRate ? 1.651 - 2.816 * m : 1.352,
            Sex.Female => m < HighInfantRate ? 1.522 - 1.518 * m : 1.361,
            _ => (Childhood(Sex.Female, m) + Childhood(Sex.Male, m)) / 2,
        };

    // The rule is stated in m, which itself depends on a; each round gains more than a digit.
    private static double SolveCoaleDemeny(Sex sex, double q)
    {
        double a = 0.2;
        for (int round = 0; round < Rounds; round++)
        {
            a = FromRate(InfantRule.CoaleDemeny, sex, q / (1 - (1 - a) * q));
        }

        return a;
    }
}
