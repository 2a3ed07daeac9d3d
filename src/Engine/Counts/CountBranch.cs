namespace LifeGrpc.Engine;

/// <summary>One step of a sum: the parts that a trait splits some counts into, and their total if it is given.</summary>
internal sealed class CountBranch
{
    // Counts that were shared out or rounded to two decimals, as HMD's are, add up no better than this.
    private const double Agreement = 1e-4;

    private readonly CountSeries[] _all;
    private readonly CountMember? _member;
    private readonly string _name = "";
    private readonly bool _needsBothSexes;
    private readonly CountBranch? _total;
    private readonly CountBranch[] _parts = [];
    private readonly Trait[] _absent = [];
    private readonly CountSums _sums;

    public CountBranch(CountSeries[] all, int level, CountSums sums, bool hasSeveralSexes)
    {
        _all = all;
        _sums = sums;
        if (level == sums.Levels.Count)
        {
            _member = new(all, sums);
            return;
        }

        string name = sums.Levels[level];
        bool IsTotal(CountSeries series) => series.Stratum[name]?.IsTotal == true;
        CountBranch Below(IEnumerable<CountSeries> some) => new([.. some], level + 1, sums, hasSeveralSexes);

        // Two words for the total are the same people twice, and one is enough.
        var totals = all.Where(IsTotal).GroupBy(series => series.Stratum.CodeOf(name)).FirstOrDefault();
        _name = name;
        _needsBothSexes = hasSeveralSexes && name == Stratum.Sex;
        _total = totals is null ? null : Below(totals);
        _parts =
        [
            .. all.Where(series => !IsTotal(series)).GroupBy(series => series.Stratum.CodeOf(name)).Select(Below),
        ];
        _absent = name == Stratum.Sex ? [] : sums.AbsentFrom(all, name);
    }

    private Stratum Whose => _all[0].Stratum;

    private bool HasJustBothSexes =>
        _needsBothSexes && _parts.Length == 2 && HasSex(Stratum.Female) && HasSex(Stratum.Male);

    /// <summary>Everybody once: from the parts if they are all there, or else from their total.</summary>
    /// <exception cref="InputException">Neither is whole.</exception>
    public LifeTableColumns In(Period? period, List<Assumption> assumed)
    {
        if (_member is not null)
        {
            return _member.In(period, assumed);
        }

        if (_total is null)
        {
            return SumOfParts(period, assumed);
        }

        if (_parts.Length == 0)
        {
            return _total.In(period, assumed);
        }

        List<Assumption> ofParts = [];
        List<Assumption> ofTotal = [];
        LifeTableColumns? parts = Attempt(() => SumOfParts(period, ofParts));
        LifeTableColumns? total = parts is null
            ? _total.In(period, ofTotal)
            : Attempt(() => _total.In(period, ofTotal));
        if (parts is null || (total is not null && HoldsOthers(total, parts)))
        {
            assumed.AddRange(ofTotal);
            assumed.Add(
                new(
                    Reasons.SummaryAgeIgnored,
                    $"The parts by '{_name}' do not make up their total, so the total was used."
                )
            );
            return total!;
        }

        assumed.AddRange(ofParts);
        assumed.Add(WhyNotTotal(total, parts, period));
        return parts;
    }

    private static LifeTableColumns? Attempt(Func<LifeTableColumns> count)
    {
        try
        {
            return count();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static bool Exceeds(ReadOnlyMemory<double> some, ReadOnlyMemory<double> others) =>
        some.ToArray().Sum() > others.ToArray().Sum() * (1 + Agreement);

    private static bool HasGap(LifeTableColumns counts) =>
        counts.Deaths.Span.Contains(double.NaN) || counts.Exposures.Span.Contains(double.NaN);

    /// <summary>Whether the total has deaths that the parts lack, or the same deaths among other people.</summary>
    private static bool HoldsOthers(LifeTableColumns total, LifeTableColumns parts)
    {
        bool peopleDiffer = Exceeds(total.Exposures, parts.Exposures) || Exceeds(parts.Exposures, total.Exposures);
        return HasGap(parts)
            || Exceeds(total.Deaths, parts.Deaths)
            || (peopleDiffer && !Exceeds(parts.Deaths, total.Deaths));
    }

    private Assumption WhyNotTotal(LifeTableColumns? total, LifeTableColumns parts, Period? period)
    {
        if ((total is null || HasGap(total)) && !HasJustBothSexes)
        {
            return new(
                Reasons.CountsUnpaired,
                $"The total by '{_name}' cannot be used{During(period)}, and its parts may not be everybody."
            );
        }

        if (total is not null && Exceeds(parts.Deaths, total.Deaths))
        {
            return new(
                Reasons.CountsUnpaired,
                $"The parts by '{_name}' have more deaths than their total{During(period)}, so they may overlap."
            );
        }

        return new(Reasons.SummaryAgeIgnored, $"A total among the counts was left out of their sum.");
    }

    private static string During(Period? period) => period is null ? "" : $" in {period}";

    private bool HasSex(string code) => _parts.Any(part => part.Whose.SexCode == code);

    /// <summary>Months or weeks, each with its own share of the exposure. Only those that the year has are needed.</summary>
    private LifeTableColumns SumOverYear(Period? period, List<Assumption> assumed)
    {
        bool IsNeeded(CountBranch part) =>
            part._all.Any(series => series.Has(period))
            || (!_all[0].HasExposures && _sums.HasDeathsIn(part.Whose[_name]!, period));
        CountBranch[] needed = Array.FindAll(_parts, IsNeeded) is [_, ..] some ? some : _parts;
        List<Assumption> ofParts = [];
        LifeTableColumns[] parts = Array.ConvertAll(needed, part => part.In(period, ofParts));
        bool isWhole = YearPart.IsWhole(needed.Sum(part => part.Whose[_name]!.Part!.ShareOf(period?.First)));
        assumed.AddRange(ofParts.Distinct().Where(one => !(isWhole && one.Is(Reasons.PartOfYear))));
        return Counts.Sum(parts, assumed);
    }

    private LifeTableColumns SumOfParts(Period? period, List<Assumption> assumed)
    {
        if (Array.TrueForAll(_parts, part => part.Whose[_name]?.Part is not null))
        {
            return SumOverYear(period, assumed);
        }

        if (
            Array.Find(_parts, part => part.Whose[_name]?.Part is null) is { } other
            && _parts.Any(part => part.Whose[_name]?.Part is not null)
        )
        {
            throw new InputException(
                Reasons.UnusableInput,
                $"'{other.Whose[_name]?.Value}' in '{_name}' is no part of a year. Share its deaths out among the others, or leave it out."
            );
        }
        LifeTableColumns[] parts = [.. _parts.Select(part => part.In(period, assumed))];
        List<Trait> names = [.. _parts.Select(part => part.Whose[_name] ?? new Trait(_name, "", ""))];
        while (OverlapAmong(names, parts) is { } overlap)
        {
            assumed.Add(overlap.Said());
            int whole = names.IndexOf(overlap.Whole);
            if (overlap.Kind is OverlapKind.Total or OverlapKind.WiderTotal)
            {
                return parts[whole];
            }

            if (overlap.Kind == OverlapKind.PossibleTotal)
            {
                break;
            }

            names.RemoveAt(whole);
            parts = [.. parts[..whole], .. parts[(whole + 1)..]];
        }

        CheckSexes(assumed);
        CheckPeopleDiffer(parts, assumed);
        if (_absent.Length > 0)
        {
            assumed.Add(
                new(
                    Reasons.CountsUnpaired,
                    $"The sum over '{_name}' lacks {CountSums.Listed(_absent)}, which other counts have."
                )
            );
        }

        return parts is [var only] ? only : Counts.Sum(parts, assumed);
    }

    /// <summary>Where a total is named, the parts are checked against that instead.</summary>
    private Overlap? OverlapAmong(List<Trait> names, LifeTableColumns[] parts)
    {
        if (_total is not null || parts.Length < 2 || HasJustBothSexes)
        {
            return null;
        }

        return OverlapSearch.AmongPeople(names, parts, Counts.Sum(parts).Ages);
    }

    private void CheckSexes(List<Assumption> assumed)
    {
        if (!_needsBothSexes || HasJustBothSexes)
        {
            return;
        }

        if (HasSex(Stratum.Female) != HasSex(Stratum.Male))
        {
            string absent = HasSex(Stratum.Female) ? Stratum.Male : Stratum.Female;
            throw new InputException(
                Reasons.MissingCounts,
                $"'{Whose}' has no {absent} counts beside it, and they are not taken for zero."
            );
        }

        if (HasSex(Stratum.Female))
        {
            assumed.Add(
                new(
                    Reasons.CountsUnpaired,
                    $"There are counts of neither sex beside those of females and males. If they are a total, a sum has everybody twice."
                )
            );
        }
    }

    /// <summary>A column that splits only the deaths has the same people beside each of its values.</summary>
    private void CheckPeopleDiffer(LifeTableColumns[] parts, List<Assumption> assumed)
    {
        if (parts.Length < 2 || _name == Stratum.Sex)
        {
            return;
        }

        if (Whose[_name]?.IsCause == true)
        {
            throw _sums.CountedTwice(_name);
        }

        bool repeats = parts
            .Zip(parts.Skip(1))
            .Any(pair => pair.First.Exposures.Span.SequenceEqual(pair.Second.Exposures.Span));
        if (repeats)
        {
            assumed.Add(
                new(
                    Reasons.ExposureAssumed,
                    $"Some values of '{_name}' have the very same population. If it splits only the deaths, the sum counts people more than once.",
                    remedy: new("causes", _name)
                )
            );
        }
    }
}
