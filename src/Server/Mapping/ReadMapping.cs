namespace LifeGrpc.Server;

/// <summary>Read options from the wire. </summary>
internal static class ReadMapping
{
    public static ReadOptions Options(Wire.ReadOptions read, Selector selector, Wanted wanted, ReadLimits limits)
    {
        Wire.BuildOptions build = read.Build ?? new();

        ColumnRules.RequireMaxAge(build.HasMaxAge ? build.MaxAge : null);
        return new()
        {
            Columns = read.Columns,
            Sheets = read.Sheets,
            Encoding = read.Encoding.Length > 0 ? read.Encoding : null,
            Selects = selector.Selects,
            SelectsPopulation = selector.SelectsPopulation,
            Limits = limits,
            Wanted = wanted,
            Combining = CombiningOf(read),
            Build = new()
            {
                Basis = Known(build.Basis).FromWire(),
                InfantRule = Known(build.InfantRule).FromWire(),
                FirstAx = build.HasFirstAx ? build.FirstAx : null,
                Closing = Known(build.Closing).FromWire(),
                Species = Known(build.Species).FromWire(),
                Sex = Known(build.DefaultSex).FromWire(),
                Radix = build.HasRadix ? build.Radix : 100_000,
                MaxAge = build.HasMaxAge ? build.MaxAge : null,
            },
        };
    }

    /// <summary>A value from a newer contract must not be taken for the default.</summary>
    public static T Known<T>(T value)
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
        {
            throw Failure.Invalid(Reasons.UnknownEnumValue, $"This server knows no {typeof(T).Name} numbered {value}.");
        }

        return value;
    }

    public static void RequireProtocol(Wire.ReadOptions read)
    {
        Wire.Selection selection = read.Selection ?? new();
        Wire.BuildOptions build = read.Build ?? new();
        bool knownGrid = selection.Grid.Length == 0 || HmdTableBuilder.Builds(selection.Grid);
        if (selection.Kind == Wire.TableKind.Cohort || !knownGrid)
        {
            throw Failure.Invalid(
                Reasons.InvalidSelection,
                $"From counts, only period tables on HMD's six grids can be built."
            );
        }

        // Its tables run to an open group with a rate, so a greatest age has nothing to add.
        Wire.BuildOptions rest = build.Clone();
        rest.ClearMaxAge();
        if (rest.CalculateSize() > 0)
        {
            throw Failure.Invalid(
                Reasons.InvalidOptions,
                $"HMD's protocol fixes the infant rule, the closing and the radix; leave them out when building from counts."
            );
        }
    }

    private static Combining CombiningOf(Wire.ReadOptions read)
    {
        var combining = new Combining
        {
            Sum = read.Sum,
            Window = read.Window,
            Causes = read.Causes.Length > 0 ? read.Causes : null,
            Without = read.Without,
            PopulationDate = Known(read.PopulationDate).FromWire(),
        };
        if (read.Window is < 0 or > 1000 || (read.Window > 0 && !combining.Sums("year")))
        {
            throw new InputException(Reasons.InvalidOptions, "A window is from 1 to 1,000 years, in a sum over years.")
            {
                Remedies = [new("sum", "year")],
            };
        }

        if (read.Without.Count > 0 && combining.Causes is null)
        {
            throw new InputException(Reasons.InvalidOptions, "To remove a cause, name the column of causes.")
            {
                Remedies = [new("causes", "HEADER")],
            };
        }

        return combining;
    }
}
