namespace LifeGrpc.Server;

/// <summary>Read options from the wire. The engine's enums are numbered as the contract's are.</summary>
internal static class ReadMapping
{
    public static ReadOptions Options(Wire.ReadOptions read, Wanted wanted, ReadLimits limits)
    {
        Wire.BuildOptions build = read.Build ?? new();
        Wire.Selection selection = read.Selection ?? new();
        if (
            wanted == Wanted.DeathsAndExposures
            && (
                selection.Kind == Wire.TableKind.Cohort
                || !(selection.Grid.Length == 0 || HmdTableBuilder.Builds(selection.Grid))
            )
        )
        {
            throw Failure.Invalid(
                "INVALID_SELECTION",
                $"From counts, only period tables on HMD's six grids can be built."
            );
        }

        if (wanted == Wanted.DeathsAndExposures && build.CalculateSize() > 0)
        {
            throw Failure.Invalid(
                "INVALID_OPTIONS",
                $"HMD's protocol fixes the infant rule, the closing and the radix; leave them out when building from counts."
            );
        }

        return new()
        {
            Columns = read.Columns,
            Sheets = read.Sheets,
            Selects = Selects(selection),
            SelectsPopulation = name => IsAmong(name, selection.Populations),
            Limits = limits,
            Wanted = wanted,
            Build = new()
            {
                Basis = (Basis)Known(build.Basis),
                InfantRule = (InfantRule)Known(build.InfantRule),
                FirstAx = build.HasFirstAx ? build.FirstAx : null,
                Closing = (Closing)Known(build.Closing),
                Species = (Species)Known(build.Species),
                Sex = (Sex)Known(build.DefaultSex),
                Radix = build.HasRadix ? build.Radix : 100_000,
            },
        };
    }

    public static Func<TableId, bool> Selects(Wire.Selection? selection)
    {
        if (selection is null || selection.CalculateSize() == 0)
        {
            return _ => true;
        }

        Years[] spans =
        [
            .. selection.Years.Select(range =>
                range.Last == 0 ? new Years(range.First, range.First)
                : range.Last >= range.First ? new(range.First, range.Last)
                : throw Failure.Invalid("INVALID_SELECTION", $"The years {range.First}-{range.Last} run backward.")
            ),
        ];
        Sex[] sexes = [.. selection.Sexes.Select(sex => (Sex)Known(sex))];
        var kind = (TableKind)Known(selection.Kind);
        ILookup<string, string> keys = selection.Keys.ToLookup(
            key => key.Name,
            key => key.Value,
            StringComparer.OrdinalIgnoreCase
        );
        return id =>
            IsAmong(id.Population, selection.Populations)
            && (sexes.Length == 0 || sexes.Contains(id.Sex))
            && (spans.Length == 0 || spans.Any(span => id.Years?.First >= span.First && id.Years?.Last <= span.Last))
            && (kind == TableKind.Unspecified || (kind == TableKind.Cohort) == (id.Kind == TableKind.Cohort))
            && (selection.Grid.Length == 0 || selection.Grid.Equals(id.Grid, StringComparison.OrdinalIgnoreCase))
            && keys.All(wanted =>
                id.Keys.Any(key =>
                    key.Key.Equals(wanted.Key, StringComparison.OrdinalIgnoreCase) && IsAmong(key.Value, wanted)
                )
            );
    }

    /// <summary>A value from a newer contract must not be taken for the default.</summary>
    public static T Known<T>(T value)
        where T : struct, Enum =>
        Enum.IsDefined(value)
            ? value
            : throw Failure.Invalid("UNKNOWN_ENUM_VALUE", $"This server knows no {typeof(T).Name} numbered {value}.");

    private static bool IsAmong(string name, IEnumerable<string> wanted) =>
        !wanted.Any() || wanted.Contains(name, StringComparer.OrdinalIgnoreCase);
}
