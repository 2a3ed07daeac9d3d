namespace LifeGrpc.Formats;

/// <summary>
/// Holds a column to what its header, its title or the user says, at the stated scale or at 1. Another reading replaces
/// that only if the plain one is impossible and the other sound, and never without a warning.
/// </summary>
internal sealed class PlainReading(Judge judge)
{
    // Probabilities above the first of these can only be per 100,000, and those between the others per 1,000.
    private const double OnlyPerHundredThousand = 10_000;
    private const double PastPercent = 100;
    private const double PerThousand = 1000;

    /// <summary>Columns that differ only in sex or year are one measure, so the fullest speaks for all.</summary>
    public void Check(IEnumerable<Candidate> candidates)
    {
        foreach (var alike in candidates.GroupBy(one => (one.Stem, one.Role, one.Scale, one.Grounds)).ToArray())
        {
            Candidate fullest = alike.MaxBy(one => one.Present.Count(value => value > 0))!;
            Check(fullest);
            foreach (Candidate other in alike.Where(other => other != fullest))
            {
                other.ReadLike(fullest);
            }
        }
    }

    private static bool MayBeReplaced(Candidate candidate, Sense other) =>
        candidate.Grounds != Grounds.Mapping || (other.Role == candidate.Role && !candidate.ScaleIsNamed);

    private static void Replace(Candidate candidate, Sense plain, Sense other)
    {
        if (other.Role == plain.Role)
        {
            candidate.GuessScale(other.Scale);
            return;
        }

        candidate.Overrule(other.Role, Grounds.Shape, $"as {plain} it gives no possible table");
        candidate.Scale = other.Scale;
    }

    private static void Refuse(Candidate candidate, Sense plain, Sense[] others)
    {
        bool onlyScale = others.All(other => other.Role == plain.Role);
        string name = FileFault.Quote(candidate.Series.Name);
        string message = onlyScale
            ? FormattableString.Invariant(
                $"{plain.Role.Symbol()} goes up to {candidate.Present.Max()}, and nothing says per how many."
            )
            : $"Read as {plain}, {name} gives no likely table. It may be {string.Join(" or ", others.Select(other => $"{other}"))}.";

        Reason reason = onlyScale ? Reasons.ScaleUnknown : Reasons.AmbiguousColumns;
        candidate.Refusal = new(reason, message, candidate.Series.Strip.LineAt(0))
        {
            Remedies = others.Length > 0 ? candidate.RemediesFor(others) : [candidate.RemedyFor(plain, "/SCALE")],
        };
    }

    private static void Warn(Candidate candidate, Sense plain, Sense other)
    {
        string name = FileFault.Quote(candidate.Series.Name);
        candidate.Warning = new(
            Reasons.ImplausibleTable,
            $"Read as {plain}, {name} gives unusual mortality for humans. As {other} it would not.",
            candidate.Line,
            candidate.RemedyFor(other)
        )
        {
            // What the user has named is stopped only if its table is impossible.
            Gravity = candidate.Grounds == Grounds.Mapping ? Gravity.Warning : Gravity.Blocking,
            Alternative = candidate.Grounds == Grounds.Mapping || !plain.IsSound ? null : candidate.RemedyFor(plain),
        };
    }

    private void Check(Candidate candidate)
    {
        Sense plain = judge.Of(candidate, candidate.Role!.Value, candidate.Scale ?? 1);
        if (
            candidate.Grounds != Grounds.Mapping
            && (RefuseOtherSpan(candidate, plain) || TakeForProbability(candidate))
        )
        {
            return;
        }

        WarnOfSurvivalRatios(candidate, plain);
        if (plain is { Hazards: not null, Misfit: null or < Judge.ClearMargin } || !candidate.Present.Any())
        {
            return;
        }

        bool IsBetter(Sense other) => plain.Hazards is null || (other.IsSound && Judge.IsClearlyBetter(other, plain));

        Sense[] others = Array.FindAll(Others(candidate, plain), IsBetter);
        Sense[] allowed = Judge.Contenders([.. others.Where(other => MayBeReplaced(candidate, other))]);
        if (plain.IsImpossible && allowed is [var only])
        {
            Replace(candidate, plain, only);
        }
        else if (plain.IsImpossible && allowed.Length > 1)
        {
            Refuse(candidate, plain, allowed);
        }
        else if (others is [var best, ..] && (candidate.Grounds != Grounds.Mapping || !plain.IsSound))
        {
            Warn(candidate, plain, best);
        }
        else if (plain.Soundness == Soundness.Invalid && plain.Role.HasScale() && !candidate.ScaleIsNamed)
        {
            FindScaleOfAnySpecies(candidate, plain);
        }
    }

    /// <summary>Projections write nSx for L(x + n) / L(x), which rises and falls much as px does.</summary>
    private void WarnOfSurvivalRatios(Candidate candidate, Sense plain)
    {
        bool restsOnS = candidate is { Role: Measure.SurvivalProbability, Grounds: Grounds.Words, Symbol: 'S' or 's' };
        if (!restsOnS || !judge.IsOfHumans || !judge.IsAbridged)
        {
            return;
        }

        string name = FileFault.Quote(candidate.Series.Name);
        FormattableString message =
            $"{name} may be px, survival from one exact age to the next, or a projection's survival ratios between age groups, which make no table.";
        Remedy remedy = candidate.RemedyFor(plain);
        candidate.DoubtRole(message, remedy);
    }

    /// <summary>A probability over a month, or over five years, is not that of a year of age.</summary>
    private bool RefuseOtherSpan(Candidate candidate, Sense plain)
    {
        string header = candidate.Series.Name;
        int? years = plain.Role == Measure.DeathRate ? null : Headers.YearsSpanned(header);
        bool isOtherSpan = (years is not null && years != judge.Width) || Vocabulary.Mentions(header, Meaning.Briefer);
        if (!judge.IsOfHumans || !plain.Role.HasScale() || !isOtherSpan)
        {
            return false;
        }

        bool isNearlyRate = years == 1 && plain.Role == Measure.DeathProbability;
        candidate.Refusal = new(
            Reasons.AmbiguousColumns,
            $"{FileFault.Quote(header)} is over another length of time than the age groups.",
            candidate.Line
        )
        {
            Remedies = isNearlyRate ? [candidate.RemedyFor(plain with { Role = Measure.DeathRate })] : [],
        };
        return true;
    }

    /// <summary>Publishers call qx a mortality rate too, but no open group's rate is exactly 1.</summary>
    private bool TakeForProbability(Candidate candidate)
    {
        if (candidate.Role != Measure.DeathRate || !judge.IsAbridged || !Judge.EndsInCertainty(candidate.Values))
        {
            return false;
        }

        Sense sense = judge.Of(candidate, Measure.DeathProbability, candidate.Present.Last());
        if (!sense.IsSound || sense.Scale != (candidate.Scale ?? sense.Scale))
        {
            return false;
        }

        candidate.Overrule(sense.Role, Grounds.Words, "it ends in a certain death");
        candidate.Scale = sense.Scale;
        return true;
    }

    private Sense[] Others(Candidate candidate, Sense plain)
    {
        (double[] values, double rounding, Measure role) = (candidate.Values, candidate.Rounding, plain.Role);
        if (role is Measure.DeathProbability or Measure.DeathRate && !judge.IsOfHumans)
        {
            return Judge.Ranked(judge.AtEachScale(values, rounding, role));
        }

        Sense[] senses = role switch
        {
            Measure.DeathProbability or Measure.DeathRate => judge.HumanRates(values, rounding, role),
            Measure.SurvivalProbability => Judge.Ranked([
                .. judge.AtEachScale(values, rounding, role),
                .. Shapes.SensesOf(candidate, judge).Where(sense => sense.Role != role),
            ]),
            _ => Judge.Ranked(Shapes.SensesOf(candidate, judge)),
        };

        // A header is more often silent on the scale than wrong about the measure.
        bool isUnscaled = candidate.Scale is null && plain.IsImpossible;
        Sense[] rescaled = Array.FindAll(senses, sense => sense.Role == role);
        return isUnscaled && rescaled.Length > 0 ? rescaled : senses;
    }

    /// <summary>With no pattern to go by, only the range of a probability can tell its scale.</summary>
    private void FindScaleOfAnySpecies(Candidate candidate, Sense plain)
    {
        double largest = candidate.Present.Max();
        if (largest <= 1)
        {
            return;
        }

        Sense[] possible =
        [
            .. judge
                .AtEachScale(candidate.Values, candidate.Rounding, plain.Role)
                .Where(sense => !sense.IsImpossible && (plain.Role == Measure.DeathRate || sense.Scale >= largest)),
        ];
        bool endsInCertainty = largest == candidate.Present.Last() && Shapes.IsRadix(largest);
        double? scale = (plain.Role, largest) switch
        {
            (Measure.DeathRate, _) => null,
            _ when endsInCertainty => largest,
            _ when possible is [var only] => only.Scale,
            (_, > OnlyPerHundredThousand) => 100_000,
            (_, > PastPercent and <= PerThousand) => PerThousand,
            _ => null,
        };
        if (scale is { } per)
        {
            candidate.GuessScale(per);
        }
        else
        {
            Refuse(candidate, plain, [.. possible.Where(sense => sense.Scale != 10_000)]);
        }
    }
}
