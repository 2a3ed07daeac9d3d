namespace LifeGrpc.Formats;

/// <summary>Names a sum for what it holds. A trait leaves the name only if the sum has all its values.</summary>
internal sealed class SumName(CountGroup group, CountSums sums, IReadOnlySet<string> selectedBy)
{
    private readonly TableId _first = ((StoredCounts)group.First).Id;

    public TableId Id()
    {
        List<KeyValuePair<string, string>> keys = [];
        foreach ((string name, string value) in _first.Keys)
        {
            if ((IsGone(name) ? PartHeld(name) : value) is { } held)
            {
                keys.Add(new(name, held));
            }
        }

        // The first part's other names must not select the whole.
        bool losesPlace = group.First.Stratum.Own.Any(trait =>
            trait.IsPlace && IsGone(trait.Name) && IsMixed(trait.Name)
        );
        return _first with
        {
            Keys = keys,
            Sex = IsGone(Stratum.Sex) ? SexHeld() : _first.Sex,
            Population = IsGone(Stratum.Population) ? PartHeld(Stratum.Population) ?? "all" : _first.Population,
            Aliases = new(
                losesPlace ? [] : _first.Aliases.Places,
                [.. _first.Aliases.Keys.Where(key => !IsMixed(key.Key))]
            ),
        };
    }

    public IEnumerable<Assumption> Warnings()
    {
        if (IsGone(Stratum.Sex) && SexHeld() is Sex.Female or Sex.Male)
        {
            yield return new(
                Reasons.CountsUnpaired,
                $"The sum over the sexes has only {group.First.Stratum.SexCode} counts, and is named so."
            )
            {
                Gravity = Gravity.Warning,
            };
        }

        if (
            sums is { Combining.Causes: { } column, Causes: not null }
            && PartHeld(column) is { } causes
            && !group.ValuesOf(column).Any(sums.Causes.IsTotal)
        )
        {
            yield return new(
                Reasons.OneCause,
                $"Only the deaths of {FileFault.Quote(causes)} are counted, so the table would be of people who die of nothing else. To remove a cause, select them all and name it with 'without'."
            );
        }
    }

    private bool IsGone(string name) => sums.SummedTraits.Contains(name) || sums.CauseTraits.Contains(name);

    private bool IsMixed(string name) => group.ValuesOf(name).Length > 1;

    private Sex SexHeld()
    {
        Trait[] sexes = group.ValuesOf(Stratum.Sex);
        if (sexes.Length == 1)
        {
            return _first.Sex;
        }

        return sexes.Any(sex => sex.IsTotal || sex.Code is Stratum.Female or Stratum.Male) ? Sex.Both : Sex.Unspecified;
    }

    /// <summary>The values in the sum, as in "A+B"; null if they are all that there are.</summary>
    private string? PartHeld(string name)
    {
        Trait[] values = group.ValuesOf(name);
        if (values.Length == 0 || values.Any(trait => trait.IsTotal || trait.Cause.IsAll))
        {
            return null;
        }

        bool isPart = values.Length == 1 || IsNarrowed(values[0]);
        return isPart ? string.Join('+', values.Select(trait => trait.Value)) : null;
    }

    /// <summary>A selection narrows a trait by its own name, as a place, or through a column that splits the same sum.</summary>
    private bool IsNarrowed(Trait trait)
    {
        bool IsHidden(string name) => group.First.Stratum[name] is { IsAlias: true } && IsMixed(name);
        return selectedBy.Contains(trait.Name)
            || (trait.IsPlace && selectedBy.Contains(Stratum.Population))
            || selectedBy.Any(name => !name.Equals(Stratum.Year, StringComparison.OrdinalIgnoreCase) && IsHidden(name));
    }
}
