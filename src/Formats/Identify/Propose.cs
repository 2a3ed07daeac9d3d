namespace LifeGrpc.Formats;

/// <summary>Lists the tables that a panel's series could make, by their words and their shapes. It chooses none.</summary>
internal sealed class Propose(Said said, Judge judge)
{
    // A wide grid has hundreds of series, and a table's own are near each other or share its year.
    private const int MostNeighbours = 40;

    // Each pair that is offered is fitted by the model, and a refusal should come at once.
    private const int MostCounts = 12;

    // A rate and a probability of single years are alike for any population, so an unnamed pair must be this close.
    private const double MostResidualOfLikeRates = 0.003;

    // The model fits fewer rates than this at almost any scale.
    private const int LeastToShowScale = 5;

    // A life table's own columns start from a larger radix, or have decimals.
    private const int MostInCage = 500;

    private readonly Candidate[] _readable = [.. said.Candidates.Except(said.Idle.Keys)];

    private Proposal[]? _unnamedCounts;

    /// <summary>The tables that something speaks for.</summary>
    public IEnumerable<Proposal> Tables()
    {
        // Anything that falls may be survivors, which only other columns can show.
        IEnumerable<Sense> bases = _readable
            .SelectMany(Bases)
            .Where(sense => sense.Grounds > Grounds.None || sense.Role == Measure.Survivors);
        IEnumerable<Proposal> lone = bases.Select(basis => WithMembers([basis], Identities.Of(basis), _readable));

        Candidate[] rates = Array.FindAll(_readable, one => said[one]?.Role == Measure.DeathRate);
        IEnumerable<Proposal> counted = Counts().Select(pair => WithMembers(pair, Identities.Of(pair), rates));
        return lone.Concat(counted).Where(table => table.Lead.Grounds > Grounds.None || table.Members.Length > 0);
    }

    /// <summary>The ways to build a table from one series alone: by its words, and then by its shape.</summary>
    public IEnumerable<Sense> Bases(Candidate candidate)
    {
        Sense? named = said[candidate];
        IEnumerable<Sense> asNamed = named?.Role.IsBasis() == true ? AtEachScale(named) : [];
        IEnumerable<Sense> weighed = asNamed.Concat(ByShape(candidate)).Select(said.Weigh).OfType<Sense>();
        static bool IsShort(Sense sense) => sense.Candidate.Fullest.Present.Length < LeastToShowScale;
        static bool IsShown(Sense sense) =>
            !(sense is { Role: Measure.DeathRate, ScaleIsGuessed: true } && IsShort(sense));
        return weighed.Where(IsShown).DistinctBy(sense => (sense.Role, sense.Scale));
    }

    /// <summary>The readings that a series' numbers allow, whatever it is called. Most are only good to be offered.</summary>
    public IEnumerable<Sense> ByShape(Candidate candidate)
    {
        Candidate fullest = candidate.Fullest;
        Measure? named = said[candidate]?.Role;
        bool isUnnamed = named is null && candidate.Words.Names is null;

        // What is known to be a prevalence or a population is not offered as another thing.
        bool mayBeBasis = isUnnamed || named?.IsBasis() == true;
        bool isCountOfLiving = named is null or Measure.Exposure || Shapes.StartsAtRadix(fullest.Present);
        Sense Shaped(Measure role, double scale, bool hasShape)
        {
            var sense = new Sense(candidate, role, scale);
            bool Fits(Fit fit) => isUnnamed ? fit.IsHuman || role == Measure.Survivors : fit.IsSound;
            return hasShape && mayBeBasis && Fits(judge.Of(sense)) ? sense with { Grounds = Grounds.Shape } : sense;
        }

        if (Shapes.Falls(fullest.Values) && (mayBeBasis || isCountOfLiving))
        {
            bool hasShape = Shapes.LookLikeSurvivors(fullest.Present) || AreLateSurvivors(fullest);
            yield return Shaped(Measure.Survivors, 1, hasShape);
        }

        if (mayBeBasis && Shapes.LookLikeSurvival(fullest))
        {
            yield return Shaped(Measure.SurvivalProbability, 1, hasShape: true);
        }

        if (!mayBeBasis || Shapes.Falls(fullest.Values) || (isUnnamed && Shapes.CouldBeCounts(fullest.Present)))
        {
            yield break;
        }

        bool rises =
            Shapes.LookLikeRates(fullest)
            || (named is Measure.DeathRate or Measure.DeathProbability && judge.IsOfHumans);
        foreach (double scale in Shapes.ScalesOf(candidate))
        {
            foreach (Measure role in RatesAt(scale, fullest, named))
            {
                yield return Shaped(role, scale, rises);
            }
        }
    }

    /// <summary>Pairs of counts that give a human table, and that no words make the deaths and the exposure.</summary>
    public Proposal[] UnnamedCounts() => _unnamedCounts ??= [.. SoundPairs()];

    private IEnumerable<Proposal> SoundPairs()
    {
        Measure? Count(Candidate one) => said[one]?.Role == Measure.TableDeaths ? Measure.Deaths : said[one]?.Role;
        bool CouldBe(Candidate one, Measure role) =>
            (Count(one) ?? role) == role && one.Present.Any(value => value > 1);
        Sense[] As(Measure role) =>
            [.. _readable.Where(one => CouldBe(one, role)).Take(MostCounts).Select(one => new Sense(one, role))];

        IEnumerable<Proposal> sound =
            from deaths in As(Measure.Deaths)
            from people in As(Measure.Exposure)
            where deaths.Candidate.Fullest != people.Candidate.Fullest && deaths.Candidate.CouldGoWith(people.Candidate)
            let fit = judge.Of(deaths, people)
            where fit.IsSound
            orderby deaths.Candidate.Words.Qualifier != people.Candidate.Words.Qualifier, fit.Misfit
            select new Proposal([deaths, people], []);
        return sound;
    }

    /// <summary>A table that starts after birth has fallen somewhat from its radix. A population falls too, but not by its deaths.</summary>
    private bool AreLateSurvivors(Candidate series)
    {
        if (
            !Shapes.StartsNearRadix(series)
            || judge.Of(new Sense(series, Measure.Survivors)) is not { IsSound: true, Hazards: { } own }
        )
        {
            return false;
        }

        return !UnnamedCounts()
            .Any(pair =>
                pair.Basis[1].Candidate == series && judge.Of(pair.Lead, pair.Basis[1]).Hazards!.IsFarFrom(own)
            );
    }

    private IEnumerable<Sense> AtEachScale(Sense named)
    {
        bool Holds(double scale) =>
            named.Role != Measure.DeathRate && named.Candidate.Fullest.Present.All(value => value <= scale);
        IEnumerable<Sense> others = Shapes.ScalesOf(named.Candidate).Select(scale => named with { Scale = scale });
        return named.Role.HasScale()
            ? others.Where(other => Holds(other.Scale) || judge.Of(other).IsHuman).Prepend(named)
            : [named];
    }

    /// <summary>By single years rates and probabilities give one table, so only one is tried.</summary>
    private Measure[] RatesAt(double scale, Candidate rates, Measure? named)
    {
        if (rates.Present.Any(value => value > scale))
        {
            return named == Measure.DeathProbability && !judge.IsAbridged ? [] : [Measure.DeathRate];
        }

        Measure usual = named == Measure.DeathRate ? Measure.DeathRate : Measure.DeathProbability;
        return judge.IsAbridged ? [Measure.DeathProbability, Measure.DeathRate] : [usual];
    }

    private IEnumerable<Sense[]> Counts()
    {
        Sense[] deaths = [.. said.Senses.Where(sense => sense.Role == Measure.Deaths)];
        Sense[] people = [.. said.Senses.Where(sense => sense.Role == Measure.Exposure)];
        Sex?[] sexes = Array.ConvertAll(people, count => count.Series.Column.Sex);
        if (
            deaths is [{ Series.Column.Sex: null or Sex.Both } ofBoth]
            && sexes is [Sex.Male, Sex.Female] or [Sex.Female, Sex.Male]
        )
        {
            Sense[] summed = [ofBoth, .. people];
            return [summed];
        }

        return deaths.SelectMany(died =>
            people
                .Where(exposed => died.Candidate.CouldGoWith(exposed.Candidate))
                .Select(exposed => new[] { died, exposed })
        );
    }

    private Proposal WithMembers(Sense[] basis, Identities? identities, Candidate[] others)
    {
        Sense lead = basis[0];
        bool MayJoin(Candidate other) =>
            other != lead.Candidate
            && basis.All(sense => sense.Candidate.CouldGoWith(other))
            && (lead.Role == Measure.Survivors || other.Words.Stem != lead.Candidate.Words.Stem);

        IEnumerable<Sense> confirmed = others
            .Where(other => identities is not null && MayJoin(other))
            .OrderBy(other => Math.Abs(other.Position - lead.Position))
            .Take(MostNeighbours)
            .Select(other =>
                Roles(other).Select(sense => Confirmed(sense, lead, identities!)).OfType<Sense>().MaxBy(Score.Of)
            )
            .OfType<Sense>();
        Sense[] members = [.. confirmed.OrderByDescending(member => (member.IsNamed, Score.Of(member)))];

        // One cage's survivors may lie between another's, or equal them, so that alone does not tie two columns.
        static bool IsLikeCage(Sense member) =>
            member is { IsNamed: false, Candidate.Words.Names: null, Role: Measure.PersonYears or Measure.Survivors }
            && member.Candidate.Present.All(double.IsInteger)
            && member.Candidate.Present.Max() < MostInCage;
        return new(basis, members.All(IsLikeCage) ? [] : members);
    }

    /// <summary>The roles that a series could have in another's table.</summary>
    private IEnumerable<Sense> Roles(Candidate candidate)
    {
        // Person-years lie between survivors that are much like them, so a true lx could pass for Lx.
        bool isSurelySurvivors = candidate.Words.Symbol == 'l' && Shapes.LookLikeSurvivors(candidate.Present);
        double[] scales = [.. Shapes.ScalesOf(candidate).Append(said[candidate]?.Scale ?? 1).Distinct()];
        IEnumerable<Sense> all = Identities
            .Roles.Where(role => role == Measure.Survivors || !isSurelySurvivors)
            .SelectMany(role => role.HasScale() ? scales : [1], (role, scale) => new Sense(candidate, role, scale));
        return all.Select(said.Weigh).OfType<Sense>();
    }

    private Sense? Confirmed(Sense sense, Sense lead, Identities identities)
    {
        // Two columns of one measure may be alike and still be two populations'. At another scale, one is a copy.
        bool isLikeLead = sense.Role == lead.Role && sense.Scale == lead.Scale && lead.Role != Measure.Survivors;

        // Survivors that are built from rates are too rough to overrule a header.
        bool isBuilt = lead.Role != Measure.Survivors;
        bool overrules = said[sense.Candidate] is { Grounds: > Grounds.Title } named && named.Role != sense.Role;
        if (isLikeLead || (isBuilt && overrules) || identities.Residual(sense, lead) is not { } residual)
        {
            return null;
        }

        if (isBuilt && sense.Role is Measure.DeathRate or Measure.DeathProbability)
        {
            // These agree ever better as both are made smaller, so how well they do says nothing of their scale.
            bool isClose = residual < MostResidualOfLikeRates || sense.Wording != Wording.None;
            return isClose ? WithResidual(sense, MostResidualOfLikeRates) : null;
        }

        return WithResidual(sense, residual);
    }

    private static Sense WithResidual(Sense sense, double residual) =>
        sense with
        {
            Residual = residual,
            Grounds = sense.IsNamed ? Grounds.User : Grounds.Identity,
        };
}
