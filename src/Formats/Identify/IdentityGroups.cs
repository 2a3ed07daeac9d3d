namespace LifeGrpc.Formats;

/// <summary>Gathers the series that a life table's identities tie together, whatever they are called.</summary>
internal static class IdentityGroups
{
    // A wide grid has hundreds of series, and a table's own are near each other or share its year.
    private const int MostNeighbours = 40;

    private static readonly double[] Scales = [1, 100, 1000, 100_000];

    public static List<TablePlan> Find(Candidate[] candidates)
    {
        List<TablePlan> tables = [];
        HashSet<Candidate> placed = [];
        List<Agreement> passedOver = [];
        Gather(
            candidates
                .Where(CouldBeSurvivors)
                .Select(anchor =>
                    Around(
                        anchor,
                        Measure.Survivors,
                        1,
                        new(anchor.Ages, anchor.Values, anchor.Rounding, built: false),
                        candidates
                    )
                )
        );
        Gather(
            candidates
                .Where(candidate =>
                    !placed.Contains(candidate) && !passedOver.Exists(match => match.Candidate == candidate)
                )
                .ToArray()
                is var rest
                ? rest.SelectMany(anchor => AsRates(anchor, rest))
                : []
        );
        foreach (
            Agreement match in passedOver.Where(match =>
                !placed.Contains(match.Candidate) && match.Candidate.Grounds != Grounds.Mapping
            )
        )
        {
            match.Candidate.SetAside($"it repeats {match.Role.Symbol()}");
        }

        return tables;

        void Gather(IEnumerable<Hypothesis> hypotheses)
        {
            foreach (Hypothesis hypothesis in hypotheses.OrderByDescending(hypothesis => hypothesis.Score).ToArray())
            {
                Agreement[] free = [.. hypothesis.Matches.Where(match => !placed.Contains(match.Candidate))];
                if (
                    placed.Contains(hypothesis.Anchor)
                    || hypothesis.Anchor.IsSetAside
                    || free.Length + hypothesis.Copies.Length == 0
                )
                {
                    continue;
                }

                // Any running sum has its terms for deaths; beside a whole table, that alone makes no other.
                if (
                    hypothesis.Anchor.Role is null
                    && free.All(match => match.Role == Measure.TableDeaths)
                    && tables.Exists(found => found.Members.Count > 3)
                )
                {
                    continue;
                }

                TablePlan table = Accept(hypothesis, free);
                tables.Add(table);
                placed.UnionWith(table.Members);
                passedOver.AddRange(free.Where(match => !placed.Contains(match.Candidate)));
                foreach (Candidate copy in hypothesis.Copies.Where(copy => !placed.Contains(copy)))
                {
                    copy.SetAside("it repeats lx on another radix");
                }
            }
        }
    }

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
        if (candidate.Grounds != Grounds.Mapping)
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

    private static IEnumerable<Hypothesis> AsRates(Candidate anchor, Candidate[] candidates)
    {
        foreach (Measure role in (Measure[])[Measure.DeathProbability, Measure.DeathRate])
        {
            bool allowed = anchor.Role is null
                ? anchor.Hint is null && Shapes.RisesLikeMortality(anchor.Ages, anchor.Values)
                : anchor.Role == role;
            foreach (double scale in allowed && MayBe(anchor, role) ? Scales.Where(anchor.CouldBePer) : [])
            {
                if (Identities.SurvivorsOf(anchor, role, scale) is { } survivors)
                {
                    // Built survivors are too rough to overrule a header, or to tell one table's rates from the next's.
                    Hypothesis all = Around(
                        anchor,
                        role,
                        scale,
                        new(anchor.Ages, survivors, 0, built: true),
                        candidates
                    );
                    yield return all with
                    {
                        Matches = [.. all.Matches.Where(match => IsPartner(match, anchor, role))],
                        Copies = [],
                    };
                }
            }
        }
    }

    private static bool IsPartner(Agreement match, Candidate anchor, Measure role)
    {
        bool alike = match.Role is Measure.DeathRate or Measure.DeathProbability;
        bool named = match.Candidate.Role == match.Role;
        return match.Role != role
            && match.Candidate.Stem != anchor.Stem
            && (named || (match.Candidate.Role is null && (!alike || match.Error < 0.003)));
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
