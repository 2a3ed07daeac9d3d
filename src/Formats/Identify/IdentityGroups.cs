namespace LifeGrpc.Formats;

/// <summary>Gathers the series that a life table's identities tie together, whatever they are called.</summary>
internal sealed class IdentityGroups(Candidate[] candidates, Judge judge)
{
    // A wide grid has hundreds of series, and a table's own are near each other or share its year.
    private const int MostNeighbours = 40;

    // A rate and a probability of single years are alike for any population, so an unnamed pair must be this close.
    private const double MostErrorOfLikeRates = 0.003;

    // More members than lx, dx and qx make a whole table.
    private const int MostMembersOfPart = 3;

    private readonly HashSet<Candidate> _placed = [];
    private readonly List<Agreement> _passedOver = [];

    public List<TablePlan> Tables { get; } = [];

    /// <summary>The series that no identity has placed.</summary>
    public Candidate[] Rest => Array.FindAll(candidates, one => !_placed.Contains(one) && !one.IsSetAside);

    public void GatherAroundSurvivors()
    {
        Hypothesis Of(Candidate anchor) =>
            Around(
                anchor,
                Measure.Survivors,
                1,
                new(anchor.Ages, anchor.Values, anchor.Rounding, built: false),
                candidates
            );

        Gather(candidates.Where(CouldBeSurvivors).Select(Of));
    }

    public void GatherAroundRates()
    {
        Candidate[] rest = [.. Rest.Except(_passedOver.Select(match => match.Candidate))];
        Gather(rest.SelectMany(anchor => AsRates(anchor, rest)));
        foreach (Agreement match in _passedOver.Where(match => !_placed.Contains(match.Candidate)))
        {
            if (match.Candidate.Grounds != Grounds.Mapping)
            {
                match.Candidate.SetAside($"it repeats {match.Role.Symbol()}");
            }
        }
    }

    private void Gather(IEnumerable<Hypothesis> hypotheses)
    {
        foreach (Hypothesis hypothesis in hypotheses.OrderByDescending(hypothesis => hypothesis.Score).ToArray())
        {
            Agreement[] free = [.. hypothesis.Matches.Where(match => !_placed.Contains(match.Candidate))];
            bool isTaken = _placed.Contains(hypothesis.Anchor) || hypothesis.Anchor.IsSetAside;
            if (isTaken || free.Length + hypothesis.Copies.Length == 0 || IsRunningSum(hypothesis, free))
            {
                continue;
            }

            TablePlan table = Accept(hypothesis, free);
            Tables.Add(table);
            _placed.UnionWith(table.Members);
            _passedOver.AddRange(free.Where(match => !_placed.Contains(match.Candidate)));
            foreach (Candidate copy in hypothesis.Copies.Where(copy => !_placed.Contains(copy)))
            {
                copy.SetAside("it repeats lx on another radix");
            }
        }
    }

    /// <summary>Any running sum has its terms for deaths; beside a whole table, that alone makes no other.</summary>
    private bool IsRunningSum(Hypothesis hypothesis, Agreement[] matches) =>
        hypothesis.Anchor.Role is null
        && matches.All(match => match.Role == Measure.TableDeaths)
        && Tables.Exists(found => found.Members.Count > MostMembersOfPart);

    private static TablePlan Accept(Hypothesis hypothesis, Agreement[] matches)
    {
        var table = new TablePlan { Members = { hypothesis.Anchor } };
        foreach (
            Agreement match in matches
                .OrderBy(match => match.Candidate.Grounds != Grounds.Mapping)
                .ThenBy(match => match.Error * (match.Role == match.Candidate.Hint ? 0.25 : 1))
                .ThenBy(match => Math.Abs(match.Candidate.Position - hypothesis.Anchor.Position))
        )
        {
            if (!table.Has(match.Role) && match.Role != hypothesis.Role && table.CouldTake(match.Candidate))
            {
                Confirm(match.Candidate, match.Role, match.Scale, match.Identity);
                table.Members.Add(match.Candidate);
            }
        }

        Confirm(
            hypothesis.Anchor,
            hypothesis.Role,
            hypothesis.Scale,
            matches.FirstOrDefault()?.Identity ?? "another column has the same shares"
        );
        return table;
    }

    private static void Confirm(Candidate candidate, Measure role, double scale, string identity)
    {
        candidate.Scale = scale;
        candidate.Refusal = null;
        if (candidate.Grounds == Grounds.Mapping)
        {
            return;
        }

        // Words such as "mortality rate" are used loosely, but a symbol is not.
        bool hasOtherSymbol = candidate is { Symbol: 'q' or 'm', Grounds: Grounds.Words } && candidate.Role != role;
        if (hasOtherSymbol)
        {
            candidate.Overrule(role, Grounds.Identity, identity);
        }
        else
        {
            candidate.Take(role, Grounds.Identity, identity);
        }
    }

    private static bool MayBe(Candidate candidate, Measure role) =>
        !candidate.IsSetAside && (candidate.Grounds != Grounds.Mapping || candidate.Role == role);

    /// <summary>Person-years fall too, so a column that is called something else must start at a radix.</summary>
    private static bool IsSurelySurvivors(Candidate candidate) =>
        candidate is { Role: Measure.Survivors, Symbol: 'l' }
        && Shapes.Falls(candidate.Values)
        && Shapes.IsRadix(Shapes.Lived(candidate.Values)[0]);

    private static bool CouldBeSurvivors(Candidate candidate)
    {
        if (!MayBe(candidate, Measure.Survivors) || !Shapes.Falls(candidate.Values))
        {
            return false;
        }

        return candidate.Role is null or Measure.Survivors or Measure.Exposure
            || Shapes.IsRadix(Shapes.Lived(candidate.Values)[0]);
    }

    private IEnumerable<Hypothesis> AsRates(Candidate anchor, Candidate[] rest)
    {
        bool hasPartners = rest.Any(other => other.Stem != anchor.Stem && other.CouldGoWith(anchor));
        foreach ((Measure role, double scale) in hasPartners ? ReadingsOf(anchor) : [])
        {
            if (Identities.SurvivorsOf(anchor, role, scale) is not { } survivors)
            {
                continue;
            }

            // Built survivors are too rough to overrule a header, or to tell one table's rates from the next's.
            Hypothesis all = Around(anchor, role, scale, new(anchor.Ages, survivors, 0, built: true), rest);
            yield return all with
            {
                Matches = [.. all.Matches.Where(match => IsPartner(match, anchor, role))],
                Copies = [],
            };
        }
    }

    /// <summary>Only a scale that is still in doubt is left for an identity to find.</summary>
    private IEnumerable<(Measure Role, double Scale)> ReadingsOf(Candidate anchor) =>
        anchor switch
        {
            { Role: Measure.DeathProbability or Measure.DeathRate, Refusal: null } =>
            [
                (anchor.Role.Value, anchor.Scale ?? 1),
            ],
            { Role: Measure.DeathProbability or Measure.DeathRate }
                when anchor.Refusal.Reason == Reasons.ScaleUnknown => Judge
                .ScalesOf(anchor.Values)
                .Select(scale => (anchor.Role.Value, scale)),
            { Role: null, Hint: null } when Shapes.RisesLikeMortality(anchor.Ages, anchor.Values) => judge
                .HumanRates(anchor.Values, anchor.Rounding)
                .Concat(judge.HumanRates(anchor.Values, anchor.Rounding, Measure.DeathRate))
                .Select(sense => (sense.Role, sense.Scale))
                .Distinct(),
            _ => [],
        };

    private static bool IsPartner(Agreement match, Candidate anchor, Measure role)
    {
        if (match.Role == role || match.Candidate.Stem == anchor.Stem)
        {
            return false;
        }

        // Rates and probabilities agree ever better as both are made smaller, so they cannot show a scale.
        bool areAlike = match.Role is Measure.DeathRate or Measure.DeathProbability;
        if (areAlike && anchor.Refusal is not null)
        {
            return false;
        }

        bool isClose = !areAlike || match.Error < MostErrorOfLikeRates;
        return match.Candidate.Role == match.Role || (match.Candidate.Role is null && isClose);
    }

    private static Hypothesis Around(
        Candidate anchor,
        Measure role,
        double scale,
        Identities identities,
        Candidate[] candidates
    )
    {
        Candidate[] others =
        [
            .. candidates
                .Where(other => other != anchor && !other.IsSetAside && other.CouldGoWith(anchor))
                .OrderBy(other => Math.Abs(other.Position - anchor.Position))
                .Take(MostNeighbours),
        ];
        Candidate[] copies =
        [
            .. others.Where(other =>
                other.Grounds != Grounds.Mapping
                && other.Stem != anchor.Stem
                && anchor.Ages.Length > 3
                && identities.IsCopy(other)
            ),
        ];
        Agreement[] matches =
        [
            .. others
                .Except(copies)
                .Select(identities.Best)
                .OfType<Agreement>()
                .Where(match => MayBe(match.Candidate, match.Role) && !IsSurelySurvivors(match.Candidate)),
        ];
        return new(anchor, role, scale, matches, copies);
    }

    private sealed record Hypothesis(
        Candidate Anchor,
        Measure Role,
        double Scale,
        Agreement[] Matches,
        Candidate[] Copies
    )
    {
        public double Score
        {
            get
            {
                double fit = Matches.GroupBy(match => match.Role).Sum(role => 1 - role.Min(match => match.Error));
                double radix = Role == Measure.Survivors && Shapes.IsRadix(Shapes.Lived(Anchor.Values)[0]) ? 1.5 : 0;
                double named = (Anchor.Role == Role ? 1 : 0) + (Anchor.Symbol == 'l' ? 0.1 : 0);
                return fit + radix + named;
            }
        }
    }
}
