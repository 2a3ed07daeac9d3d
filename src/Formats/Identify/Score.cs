namespace LifeGrpc.Formats;

/// <summary>How far the words of a header, a title or the user bear out a reading.</summary>
internal enum Wording
{
    None,

    /// <summary>They name its measure, but another scale or none.</summary>
    OtherScale,

    /// <summary>They are often used for it, as "mortality rate" is for qx.</summary>
    Loose,
    Plain,
}

/// <summary>The one measure by which readings are compared, on the scale of the model's misfit.</summary>
internal static class Score
{
    /// <summary>A reading that leads by this is some twenty times as likely.</summary>
    public const double ClearMargin = 6;

    // A header outweighs any misfit that a population can have, and an identity outweighs a header.
    private const double Header = Fit.MostDoubtful + 10;
    private const double Identity = Header + 1;
    private const double Inhuman = 2 * Header;
    private const double Invalid = 3 * Header;

    // A loose word gives way to an identity that holds four times as closely.
    private const double Loose = Header - 3;

    // A header is more often silent on the scale than wrong about the measure.
    private const double OtherScale = Header - 20;

    // Rounding leaves this much of any identity, so a closer fit says no more.
    private const double LeastResidual = 1e-4;

    public static double Of(Proposal proposal, Judge judge)
    {
        double members = proposal.Members.DistinctBy(member => member.Role).Sum(Of);

        // Any two counts may give a human table, so only their words choose among them.
        double numbers = proposal.Basis is [var deaths, var people, ..]
            ? Kinship(deaths, people)
            : Numbers(proposal.Lead, judge);
        return proposal.Basis.Sum(Of) + members + numbers;
    }

    /// <summary>The weight of its words, and of its identity.</summary>
    public static double Of(Sense sense)
    {
        double identity = sense.Residual is { } residual
            ? Identity - 2 * Math.Log(Math.Min(1, residual + LeastResidual))
            : 0;
        return identity
            + sense.Wording switch
            {
                Wording.Plain => Header,
                Wording.Loose => Loose,
                Wording.OtherScale => OtherScale,
                _ => 0,
            };
    }

    /// <summary>"deaths_urban" goes with "population_urban". Otherwise the plainest headers are meant.</summary>
    public static double Kinship(Sense deaths, Sense people)
    {
        static int Plainness(Sense count)
        {
            bool isPlain = count.IsNamed || HeaderWords.IsPlain(count.Series.Name);
            bool isTotal = Vocabulary.Best(count.Series.Name, [Meaning.Total, Meaning.AllCauses]) is not null;
            return (isPlain ? 2 : 0) + (isTotal ? 1 : 0);
        }

        bool areNamesakes = deaths.Candidate.Words.Qualifier is [_, ..] own && own == people.Candidate.Words.Qualifier;
        return areNamesakes ? ClearMargin : Plainness(deaths) + Plainness(people);
    }

    /// <summary>What a series' own numbers say for a reading of it.</summary>
    public static double Numbers(Sense sense, Judge judge)
    {
        Fit fit = judge.Of(sense);
        double misfit = fit.Misfit > Fit.MostDoubtful ? Inhuman : fit.Misfit ?? 0;
        return Signs(sense, isJudged: fit.IsHuman) - (fit.Hazards is null ? Invalid : misfit);
    }

    private static double Signs(Sense sense, bool isJudged)
    {
        double[] values = sense.Candidate.Fullest.Present;
        if (sense.Role == Measure.Survivors)
        {
            return Shapes.StartsAtRadix(values) ? ClearMargin : 0;
        }

        // No open group's rate is exactly 1, or 1,000.
        bool mayHaveScale = (sense.Candidate.Words.Scale ?? sense.Scale) == sense.Scale;
        if (sense.Role == Measure.DeathProbability && mayHaveScale && Shapes.EndsInCertainty(values, sense.Scale))
        {
            return Header + ClearMargin;
        }

        // Few publish per 100 or 10,000. With no pattern to go by, no scale is likelier than another.
        bool isStated = sense.Wording == Wording.Plain || sense.Scale == 1;
        return isStated || (isJudged && sense.Scale is not (100 or 10_000)) ? 0 : -ClearMargin;
    }
}
