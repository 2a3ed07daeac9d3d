namespace LifeGrpc.Formats;

/// <summary>Says what a table's roles rest on, and stops it where another reading comes near.</summary>
internal sealed class Doubts(Said said, Judge judge, Propose propose, Proposal[] proposals)
{
    // Over fewer years of age, much else has the slope of mortality.
    private const double LeastSpanOfRates = 45;

    // Small counts often start at 1 or 10.
    private const double LeastTellingRadix = 100;

    private readonly ILookup<Candidate, Proposal> _byLead = proposals.ToLookup(proposal => proposal.Lead.Candidate);

    public void Raise(TablePlan table, List<TablePlan> tables)
    {
        table.Refusal ??= OfRivalCounts(table, tables);
        foreach (Sense member in table.Members)
        {
            // Where other columns make the table, they are checked against this one.
            bool isRedundant = member.Role.HasScale() && table.Bases.FirstOrDefault() != member;
            bool restsOnItself = member.Role.IsBasis() && member.Residual is null;
            if (restsOnItself && !isRedundant)
            {
                table.Refusal ??= OfOtherSpan(member) ?? OfCloseReadings(member);
            }

            Assumption?[] doubts = [restsOnItself ? OfHeader(member, table) : null, OfGuess(member)];
            foreach (Assumption doubt in doubts.OfType<Assumption>())
            {
                table.Assumed.Add(
                    isRedundant && doubt.Gravity == Gravity.Blocking ? doubt with { Gravity = Gravity.Warning } : doubt
                );
            }
        }

        if (
            said.Select is { Ultimate: { } ultimate } select
            && table.Members.Exists(member => member.Candidate == ultimate)
        )
        {
            table.AgeShift = select.AgeShift;
            table.Select = select;
            FormattableString message = $"Of this select table only the ultimate column, {ultimate.Quoted}, was read.";
            table.Assumed.Add(new(Reasons.UltimateRatesUsed, message));
        }
    }

    private static Assumption Assumed(Gravity gravity, Sense sense, FormattableString message, Remedy? remedy = null) =>
        new(Reasons.MeasureAssumed, message, sense.Line, remedy) { Gravity = gravity };

    /// <summary>A slip makes survivors rise once. Among the survival times of patients, a few may fall with age by chance.</summary>
    private static bool OftenRises(Candidate series) =>
        series.Present.Rises().Count(rise => rise > 0) > Math.Max(1, series.Present.Length / 4);

    private static bool IsConstant(Candidate series) => series.Present.Distinct().Count() == 1;

    /// <summary>Two columns of deaths over one exposure differ by much, so only a plainer header may choose.</summary>
    private FileFault? OfRivalCounts(TablePlan table, List<TablePlan> tables)
    {
        bool restsOnPair = table is { HasCounts: true, Added: [] } && !table.Members.Exists(one => one.Role.IsBasis());
        if (!restsOnPair || table[Measure.Deaths] is not { } deaths)
        {
            return null;
        }

        Sense people = table[Measure.Exposure]!;
        bool IsRival(Sense other, Sense own, Sense partner) =>
            other.Role == own.Role
            && other.Candidate.CouldGoWith(partner.Candidate)
            && !other.Candidate.Values.SequenceEqual(own.Candidate.Values)
            && Score.Kinship(other, partner) >= Score.Kinship(own, partner)
            && !tables.Exists(counted => counted.HasCounts && counted.Members.Contains(other));
        Sense[] RivalsOf(Sense own, Sense partner) =>
            [own, .. said.Senses.Where(other => IsRival(other, own, partner))];
        if (Array.Find([RivalsOf(deaths, people), RivalsOf(people, deaths)], all => all.Length > 1) is not { } rivals)
        {
            return null;
        }

        string role = rivals[0].Role.Symbol();
        string names = string.Join(" and ", rivals.Take(Offers.Most).Select(rival => rival.Candidate.Quoted));

        // A lower or an upper count is a limit or a part, and would give a wrong table.
        IEnumerable<Sense> offered = rivals.Where(rival => !rival.IsLikeLimit).Take(Offers.Most);
        Remedy[] remedies = [.. offered.Select(rival => Remedy.Columns($"{role}={rival.Candidate.MappedName}"))];
        string ofDates =
            rivals[0].Role == Measure.Exposure
                ? " If they are two censuses, the role exposure*0.5 for each gives their mean."
                : "";
        string message =
            $"{names} could each be the {role}. If they are its parts, give each that role in a recipe, which adds them.{ofDates}";
        bool areParts = rivals.Any(rival => Vocabulary.Mentions(rival.Series.Name, Meaning.TheRest));
        return new(Reasons.AmbiguousColumns, message, deaths.Line, areParts ? [] : remedies);
    }

    /// <summary>Null if the chosen reading of a series is the clear winner.</summary>
    private FileFault? OfCloseReadings(Sense chosen)
    {
        Proposal[] own = [.. _byLead[chosen.Candidate].Where(one => one.Basis is [{ Grounds: > Grounds.None }])];
        double best = own.Select(proposal => Score.Of(proposal, judge)).DefaultIfEmpty().Max();
        Sense[] close = [.. own.Where(one => best - Score.Of(one, judge) < Score.ClearMargin).Select(one => one.Lead)];
        if (close.Length < 2 || chosen.Role == Measure.Survivors || !close.Contains(chosen))
        {
            return null;
        }

        Remedy[] remedies = [.. close.Take(Offers.Most).Select(sense => sense.Remedy)];
        if (chosen.IsAsSaid && close.All(other => other.Role == chosen.Role))
        {
            double most = chosen.Candidate.Fullest.Present.Max();
            FormattableString message = $"{chosen.Role.Symbol()} goes up to {most}, and nothing says per how many.";
            long line = chosen.Series.Strip.LineAt(0);
            return new(Reasons.ScaleUnknown, FormattableString.Invariant(message), line, remedies);
        }

        string readings = string.Join(" or ", close.AsEnumerable());
        return new(Reasons.AmbiguousColumns, $"{chosen.Candidate.Quoted} may be {readings}.", chosen.Line, remedies);
    }

    /// <summary>A probability over a month, or over five years, is not that of a year of age.</summary>
    private FileFault? OfOtherSpan(Sense sense)
    {
        string header = sense.Series.Name;
        int? years = said[sense.Candidate]?.Role == Measure.DeathRate ? null : Headers.YearsSpanned(header);
        bool isOtherSpan = (years is not null && years != judge.Width) || Vocabulary.Mentions(header, Meaning.Briefer);
        bool mayBeOther = isOtherSpan && judge.IsOfHumans;
        if (!mayBeOther || said[sense.Candidate] is not { IsNamed: false } named || !named.Role.HasScale())
        {
            return null;
        }

        bool isNearlyRate = Headers.YearsSpanned(header) == 1 && named.Role == Measure.DeathProbability;
        string message = $"{sense.Candidate.Quoted} is over another length of time than the age groups.";
        Remedy[] remedies = isNearlyRate ? [(named with { Role = Measure.DeathRate }).Remedy] : [];
        return new(Reasons.AmbiguousColumns, message, sense.Line, remedies);
    }

    /// <summary>For a role that no header gives.</summary>
    private Assumption? OfGuess(Sense sense)
    {
        Candidate series = sense.Candidate;

        // Words such as "mortality rate" are used loosely, but a symbol is not.
        bool overrules = said[series] is { Grounds: Grounds.Header } named && named.Role != sense.Role;
        bool isPeriodDeaths =
            sense is { Role: Measure.Deaths, IsNamed: false, Candidate.Words.Symbol: 'd' }
            && !said.Senses.Any(other => other.Role == Measure.Exposure);
        if ((overrules && (sense.Grounds == Grounds.Shape || series.Words.Symbol is 'q' or 'm')) || isPeriodDeaths)
        {
            string reason = isPeriodDeaths ? "it sums to no radix" : sense.Reason;
            FormattableString message = $"{series.Quoted} was read as {sense}, against its header: {reason}.";
            return Assumed(Gravity.Warning, sense, message);
        }

        return sense.Grounds switch
        {
            Grounds.Title => new(
                Reasons.MeasureAssumed,
                $"The numbers were read as {sense.Role.Symbol()}, as the title or the file's name says."
            ),
            Grounds.Shape => OfShape(sense),
            _ => null,
        };
    }

    /// <summary>Nothing else falls from a radix or ends in a certain death, but disability rises with age as mortality does.</summary>
    private Assumption OfShape(Sense sense)
    {
        Candidate series = sense.Candidate.Fullest;
        bool IsLikeOne(Proposal other) =>
            (other.Lead.Role, other.Lead.Scale) == (sense.Role, sense.Scale) && judge.Of(other.Lead).IsBelievable;
        bool isLikely =
            judge.Of(sense).IsBelievable
            || (series.IsOneOfGrid && (sense.Role == Measure.Survivors || proposals.Any(IsLikeOne)));
        bool isSure =
            Shapes.LookLikeSurvivors(series.Present)
            || (sense.Role == Measure.DeathProbability && Shapes.EndsInCertainty(series.Present, sense.Scale));
        bool spansLife = series.Ages[^1] - series.Ages[0] >= LeastSpanOfRates;
        // With no pattern of mortality to go by, one of several columns may fall from a round number by chance.
        bool isOneOfSeveral =
            !judge.Of(sense).IsHuman && said.Candidates.Any(other => other.Fullest != series && said[other] is null);
        Gravity gravity = (isSure, isLikely) switch
        {
            _ when isOneOfSeveral && series.Present.Max() < LeastTellingRadix && series.Present.All(double.IsInteger) =>
                Gravity.Blocking,
            (true, true) => Gravity.Aside,
            (true, false) => Gravity.Warning,
            _ => isLikely && spansLife ? Gravity.Warning : Gravity.Blocking,
        };
        FormattableString message = $"Nothing names the numbers, so they were read as {sense}: {sense.Reason}.";
        return new(Reasons.MeasureAssumed, message, null, gravity == Gravity.Aside ? null : sense.Remedy)
        {
            Gravity = gravity,
        };
    }

    /// <summary>For a header that is often used for something else.</summary>
    private Assumption? OfHeader(Sense sense, TablePlan table)
    {
        string name = sense.Candidate.Quoted;
        bool isConfirmed = sense.Role == Measure.Survivors && table.IsConfirmed;
        Assumption Stop(FormattableString message, Remedy remedy) => Assumed(Gravity.Blocking, sense, message, remedy);
        return sense switch
        {
            _ when isConfirmed || sense.Grounds == Grounds.Identity => null,
            { IsNamed: true } => OfLikelierReading(sense),
            _ when sense == table.LoneRate && CauseNames.Of(sense.Series.Name) is { Codes: not null, IsCoded: false } =>
                new(
                    Reasons.OneCause,
                    $"{name} seems to be one cause's rate. The table would be of people who die of nothing else.",
                    sense.Line
                ),
            { Grounds: Grounds.Shape } => null,
            { Role: Measure.Survivors, Candidate.Words.Symbol: null } when OftenRises(sense.Candidate) => Stop(
                $"{name} does not fall with age, as survivors do. If each row is one life, name its lifespan.",
                Remedy.Columns("lifespan=HEADER,event=HEADER")
            ),
            { Role: Measure.SurvivalProbability, Candidate.Words.Symbol: null } when IsConstant(sense.Candidate) =>
                Stop(
                    $"{name} is the same at every age, and so may be something else than survival from one to the next.",
                    sense.Remedy
                ),
            { Role: Measure.SurvivalProbability, Candidate.Words.Symbol: 'S' or 's' }
                when judge.IsOfHumans && judge.IsAbridged => Stop(
                $"{name} may be px, survival from one exact age to the next, or a projection's survival ratios between age groups, which make no table.",
                sense.Remedy
            ),
            {
                Role: Measure.Survivors,
                Candidate: { Ages: [0, ..], Values: [< 1, ..], Words.Symbol: not ('l' or 'L') }
            } => Stop(
                $"{name} starts below 1, so it may be survivors, or survival over each step.",
                (sense with { Role = Measure.SurvivalProbability }).Remedy
            ),
            { Role: Measure.TableDeaths }
                when judge.IsOfHumans
                    && table.Members.TrueForAll(member =>
                        member.Role is Measure.TableDeaths or Measure.YearsLivedByDying
                    ) => OfLoneDeaths(sense),
            _ => OfLikelierReading(sense),
        };
    }

    /// <summary>A human table's own deaths sum to its radix. Others are likelier a period's, which need the people at risk.</summary>
    private Assumption? OfLoneDeaths(Sense deaths)
    {
        Candidate series = deaths.Candidate;
        if (
            propose.UnnamedCounts().FirstOrDefault(pair => pair.Lead.Candidate == series) is
            { Basis: [_, var people] } counts
        )
        {
            FormattableString either =
                $"{series.Quoted} may be a life table's dx, or a period's deaths among {people.Candidate.Quoted}.";
            return Assumed(Gravity.Blocking, deaths, either, counts.Remedy);
        }

        FormattableString message =
            $"{series.Quoted} sums to no radix. If it holds the deaths of one cohort, name it as dx. Those of a period need the people at risk.";
        return Humans.SumToRadix(series.Values, series.Rounding)
            ? null
            : Assumed(Gravity.Blocking, deaths, message, deaths.Remedy) with
            {
                Alternative = (deaths with { Role = Measure.Deaths }).Remedy,
            };
    }

    /// <summary>Words win over numbers, but not in silence where the numbers clearly say otherwise.</summary>
    private Assumption? OfLikelierReading(Sense sense)
    {
        bool isTrusted = sense.IsNamed && judge.Of(sense).IsBelievable;
        if (sense.Role == Measure.TableDeaths || isTrusted)
        {
            return null;
        }

        bool IsLikelier(Sense other) =>
            other.Grounds == Grounds.Shape
            && Score.Numbers(other, judge) - Score.Numbers(sense, judge) >= Score.ClearMargin;
        if (
            propose.ByShape(sense.Candidate).Where(IsLikelier).MaxBy(other => Score.Numbers(other, judge))
            is not { } likelier
        )
        {
            return null;
        }

        FormattableString message =
            $"Read as {sense}, {sense.Candidate.Quoted} gives unusual mortality for humans. As {likelier} it would not.";
        return new(Reasons.ImplausibleTable, message, sense.Line, likelier.Remedy)
        {
            // What the user has named is stopped only if its table is impossible.
            Gravity = sense.IsNamed ? Gravity.Warning : Gravity.Blocking,
            Alternative = judge.Of(sense).IsSound ? sense.Remedy : null,
        };
    }
}
