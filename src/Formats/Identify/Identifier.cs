namespace LifeGrpc.Formats;

/// <summary>
/// Step 3: takes a panel's proposals from the highest score down, each series once, and groups them into tables.
/// </summary>
internal sealed class Identifier(Said said, Judge judge)
{
    private readonly Propose _propose = new(said, judge);
    private readonly List<Proposal> _chosen = [];
    private readonly Dictionary<Candidate, Sense> _taken = [];
    private readonly Dictionary<Candidate, string> _idle = new(said.Idle);

    /// <param name="panel">Series that share their keys.</param>
    /// <param name="titles">The texts above and around them, from the nearest to the file's name.</param>
    /// <param name="mapping">The user's own word.</param>
    /// <param name="mayBeHuman">False if the user says that they are not.</param>
    /// <param name="wantsCounts">Whether the user has asked for counts to be paired or summed.</param>
    public static Identifier Of(
        IReadOnlyList<Series> panel,
        IReadOnlyList<string> titles,
        ColumnMapping mapping,
        bool mayBeHuman,
        bool wantsCounts
    )
    {
        Strip strip = panel[0].Strip;
        bool areYears = strip.Frame.AgeUnit is null && (!strip.Labels.HasUnits || AgeConventions.HasMixedUnits(strip));
        Candidate[] candidates = Candidate.Of(panel);
        var judge = new Judge(candidates[0].Ages, mayBeHuman && areYears);
        return new(new(candidates, titles, mapping, wantsCounts, judge.IsOfHumans), judge);
    }

    public PanelPlan Guess()
    {
        Proposal[] proposals = [.. _propose.Tables().OrderByDescending(proposal => Score.Of(proposal, judge))];
        foreach (Proposal proposal in proposals)
        {
            Proposal free = proposal with { Members = [.. proposal.Members.Where(IsFree)] };
            if (free.Basis.All(sense => IsFree(sense) && !_idle.ContainsKey(sense.Candidate)) && IsWanted(free))
            {
                Take(free);
            }
        }

        return Plan(proposals);
    }

    /// <summary>
    /// Proposes nothing where each role is stated. Otherwise it rejects the tables, and guesses only to say what to state.
    /// </summary>
    public PanelPlan Strictly()
    {
        static bool IsStated(Sense sense) =>
            sense.IsNamed
            || (sense.Candidate.Words.Symbol is not null && sense.Candidate.Words.Names == sense.Role)
            || sense.Series.Name.Equals(sense.Role.Symbol(), StringComparison.OrdinalIgnoreCase);
        bool NeedsScale(Sense sense) =>
            sense.Role.IsBasis()
            && sense.Named?.Scale is null
            && Score.Numbers(sense, judge) < _propose.Bases(sense.Candidate).Max(other => Score.Numbers(other, judge))
            && judge.Of(sense).IsImpossible;

        bool areStated = said.Senses.Any() && said.Senses.All(sense => IsStated(sense) && !NeedsScale(sense));
        PanelPlan plan = areStated ? Plan([]) : Guess();
        foreach (TablePlan table in plan.Tables.Concat(plan.LoneCounts))
        {
            Sense[] guessed = [.. table.Members.Where(member => !IsStated(member) || member.Wording != Wording.Plain)];
            table.Refusal ??= guessed is [var first, ..]
                ? Strictness.Refusal(guessed.Select(one => one.Mapping), first.Line)
                : null;
        }

        return plan;
    }

    private bool IsFree(Sense sense) => !_taken.ContainsKey(sense.Candidate);

    /// <summary>Whether a proposal that no better one has taken from is still more than chance.</summary>
    private bool IsWanted(Proposal proposal)
    {
        if (proposal.Basis is [var deaths, var people])
        {
            return !AreSpare(deaths.Candidate, people.Candidate);
        }

        Sense lead = proposal.Lead;
        if (proposal.Members.Length == 0)
        {
            return lead.Grounds > Grounds.Title || (lead.Grounds > Grounds.None && StandsAlone(lead));
        }

        // One identity may hold by chance, and does not overrule two headers.
        bool Overrules(Sense sense) => said[sense.Candidate] is not null && sense.Wording == Wording.None;
        if (proposal.Members is [var only] && Overrules(only) && Overrules(lead))
        {
            return false;
        }

        // Any running sum has its terms for deaths; beside a table, that alone makes no other.
        bool isRunningSum =
            lead.Wording == Wording.None && proposal.Members.All(member => member.Role == Measure.TableDeaths);
        return !isRunningSum || _chosen.Count == 0 || Shapes.StartsAtRadix(lead.Candidate.Present);
    }

    /// <summary>Deaths and a population that merely come second are no table of their own.</summary>
    private bool AreSpare(Candidate deaths, Candidate people)
    {
        bool CouldTake(Sense count) => count.Candidate.CouldGoWith(deaths) && count.Candidate.CouldGoWith(people);
        bool haveHeadings = deaths.Series.Column.Headings.Length + people.Series.Column.Headings.Length > 0;
        bool areKin = haveHeadings || deaths.Words.Qualifier == people.Words.Qualifier;
        return !areKin && _chosen.Exists(table => table.Basis.Length > 1 && table.Basis.All(CouldTake));
    }

    /// <summary>Beside a table that words or identities give, a stray column is more likely a ratio or a limit than another.</summary>
    private bool StandsAlone(Sense lead)
    {
        if (said[lead.Candidate] is { Grounds: > Grounds.Title })
        {
            return true;
        }

        IEnumerable<Sense> named = said.Senses.Where(sense =>
            sense.Grounds > lead.Grounds && !(sense.Role.IsBasis() && judge.Of(sense).IsImpossible)
        );
        Sense[] confirmed = [.. _taken.Values.Where(sense => sense.Grounds == Grounds.Identity)];
        Sense[] known =
        [
            .. named.Concat(confirmed).Where(sense => sense.Role.IsBasis() || sense.Role == Measure.Exposure),
        ];
        bool isOtherSex =
            confirmed.Length == 0
            && known.DistinctBy(sense => sense.Role).Count() == 1
            && lead.Series.Column.Sex is not null;
        bool isBeside = known.Any(sense => sense.Candidate.CouldGoWith(lead.Candidate)) && !isOtherSex;
        if (isBeside || known.Any(sense => sense.IsNamed && sense.Role.IsBasis()))
        {
            return false;
        }

        // An insurer's grid has a column for each kind of member, and some kinds die less than any nation.
        bool IsAlike(Proposal other) => (other.Lead.Role, other.Lead.Scale) == (lead.Role, lead.Scale);
        bool isLastResort = known.Length == 0 && _chosen.TrueForAll(other => !judge.Of(other.Lead).IsBelievable);
        bool isLikely = judge.Of(lead).IsBelievable || (lead.Candidate.IsOneOfGrid && _chosen.Exists(IsAlike));
        return lead.Grounds == Grounds.Title
            || ((isLikely || isLastResort) && !_chosen.Exists(other => IsOtherForm(lead, other.Lead)));
    }

    /// <summary>Two columns of one measure may be alike and still be two populations', so they do not count.</summary>
    private bool IsOtherForm(Sense sense, Sense table) =>
        table.Candidate.Fullest != sense.Candidate.Fullest
        && table.Role.IsBasis()
        && judge.Of(table).Hazards is { } hazards
        && judge.Of(sense).Hazards!.AgreesWith(hazards) != true
        && Shapes.Follows(sense.Candidate.Fullest, hazards);

    private void Take(Proposal proposal)
    {
        bool isShown = proposal.Members.Length > 0 && proposal.Lead.Wording is Wording.None or Wording.Loose;
        Sense[] basis = isShown ? [proposal.Lead with { Grounds = Grounds.Identity }] : proposal.Basis;
        List<Sense> members = [];
        foreach (Sense member in proposal.Members)
        {
            bool LeavesRoom(Sense other) => other.Role != member.Role && other.Candidate.CouldGoWith(member.Candidate);
            if (basis.Concat(members).All(LeavesRoom))
            {
                members.Add(member);
            }
            else if (!member.IsNamed)
            {
                _idle[member.Candidate] = $"it repeats {member.Role.Symbol()}";
            }
        }

        _chosen.Add(new(basis, [.. members]));
        foreach (Sense sense in basis.Concat(members))
        {
            _taken.Add(sense.Candidate, sense);
            _idle.Remove(sense.Candidate);
        }
    }

    /// <summary>A series that is in no proposal is what its words say, or what the same column of another year is.</summary>
    private IEnumerable<Sense> Others()
    {
        ILookup<Candidate, Sense> byGrid = _taken
            .Values.Where(sense => sense.Grounds == Grounds.Identity)
            .ToLookup(sense => sense.Candidate.Fullest);
        Sense? LikeItsGrid(Candidate one) =>
            byGrid[one.Fullest].FirstOrDefault() is { } like ? like with { Candidate = one } : null;
        Sense? ByWords(Candidate one) =>
            said[one] is { } sense && (sense.Grounds > Grounds.Title || _chosen.Count == 0) ? sense : null;

        IEnumerable<Candidate> left = said.Candidates.Except(_taken.Keys).Except(_idle.Keys);
        return left.Select(one => ByWords(one) ?? LikeItsGrid(one)).OfType<Sense>();
    }

    private PanelPlan Plan(Proposal[] proposals)
    {
        List<TablePlan> tables = new Grouping(_idle).Of(
            [.. _chosen, .. Others().Select(sense => new Proposal([sense], []))],
            said.Candidates
        );
        var doubts = new Doubts(said, judge, _propose, proposals);
        foreach (TablePlan table in tables)
        {
            doubts.Raise(table, tables);
            new RivalColumns(table, judge, _idle).Settle();
        }

        var plan = new PanelPlan(said.Candidates, tables, _idle) { Offers = new(_propose, judge) };
        TableLabels.Apply(plan.Tables, plan);
        TableLabels.Apply(plan.LoneCounts, plan);
        return plan;
    }
}
