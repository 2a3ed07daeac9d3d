using System.Globalization;

namespace LifeGrpc.Server;

/// <summary>Read options from the wire. </summary>
internal static class ReadMapping
{
    public static ReadOptions Options(Wire.ReadOptions read, Selector selector, Purpose purpose, ReadLimits limits)
    {
        Wire.BuildOptions build = read.Build ?? new();

        double radix = build.HasRadix ? build.Radix : 100_000;
        Failure.CheckField("read.build.radix", () => ColumnRules.RequireRadix(radix));
        double? maxAge = build.HasMaxAge ? build.MaxAge : null;
        Failure.CheckField("read.build.max_age", () => ColumnRules.RequireMaxAge(maxAge));
        Failure.CheckField("read.accept", () => Acceptance.Validate(read.Accept));
        HazardRatio[] ratios =
        [
            .. build.HazardRatios.Select(one => new HazardRatio(
                one.Ratio,
                one.FromAge,
                one.HasToAge ? one.ToAge : double.PositiveInfinity
            )),
        ];
        Failure.CheckField("read.build.hazard_ratios", () => HazardRatio.Validate(ratios));
        var options = new ReadOptions
        {
            Columns = read.Columns,
            Recipe = read.Recipe is null ? null : RecipeMapping.FromWire(read.Recipe),
            Sheets = read.Sheets,
            Dead = read.Dead,
            DateOrder = Known(read.DateOrder, "read.date_order").FromWire(),
            EndDate = read.EndDate.Length > 0 ? DateOf(read.EndDate, "read.end_date") : null,
            Tally = read.Tally,
            JoinsFiles = read.JoinsFiles,
            NamedKeys = [.. selector.Subjects, .. read.Sum],
            Strict = read.Strict,
            Encoding = read.Encoding.Length > 0 ? read.Encoding : null,
            Selects = selector.Selects,
            SelectsPopulation = selector.SelectsPopulation,
            SelectedBy = selector.Subjects,
            Limits = limits,
            Purpose = purpose,
            HmdGrid = read.Selection?.Grid is [_, ..] grid ? grid : "1x1",
            SelectsCohorts = Known(read.Selection?.Kind ?? default, "read.selection.kind") == Wire.TableKind.Cohort,
            Build = new()
            {
                Basis = Known(build.Basis, "read.build.basis").FromWire(),
                InfantRule = Known(build.InfantRule, "read.build.infant_rule").FromWire(),
                FirstAx = build.HasFirstAx ? build.FirstAx : null,
                Closing = Known(build.Closing, "read.build.closing").FromWire(),
                Species = Known(build.Species, "read.build.species").FromWire(),
                Sex = Known(build.DefaultSex, "read.build.default_sex").FromWire(),
                Radix = radix,
                MaxAge = maxAge,
                HazardRatios = ratios,
                Accept = [.. read.Accept.Select(reason => reason.ToUpperInvariant()).Distinct()],
            },
        };
        return options.BuildsTables ? options with { Combining = CombiningOf(read) } : options;
    }

    /// <summary>A value from a newer contract must not be taken for the default.</summary>
    public static T Known<T>(T value, string field)
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
        {
            throw Failure.Invalid(
                Reasons.UnknownEnumValue,
                field,
                $"This server knows no {typeof(T).Name} numbered {value}."
            );
        }

        return value;
    }

    public static DateOnly DateOf(string text, string field)
    {
        if (
            !DateOnly.TryParseExact(
                text,
                "yyyy-MM-dd",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out DateOnly date
            )
        )
        {
            throw Failure.Invalid(Reasons.InvalidOptions, field, $"'{text}' is not a date such as 2020-12-31.");
        }

        return date;
    }

    /// <summary>Null if nothing asks for tables from counts.</summary>
    public static Combining? CombiningOf(Wire.ReadOptions read)
    {
        var combining = new Combining
        {
            Sum = read.Sum,
            Window = read.Window,
            Causes = read.Causes.Length > 0 ? read.Causes : null,
            Without = read.Without,
            PopulationDate = Known(read.PopulationDate, "read.population_date").FromWire(),
        };
        combining.Validate();
        return read.FromCounts || !combining.OnlyPairs || combining.PopulationDate != default ? combining : null;
    }
}
