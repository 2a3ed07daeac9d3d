using Riok.Mapperly.Abstractions;

namespace LifeGrpc.Server;

/// <summary>The contract's enums and the engine's, matched by name when this is compiled.</summary>
[Mapper(EnumMappingStrategy = EnumMappingStrategy.ByName)]
internal static partial class EnumMapping
{
    public static partial Wire.Sex ToWire(this Sex value);

    public static partial Wire.TableKind ToWire(this TableKind value);

    public static partial Wire.Basis ToWire(this Basis value);

    public static partial Wire.InfantRule ToWire(this InfantRule value);

    public static partial Wire.Closing ToWire(this Closing value);

    public static partial Sex FromWire(this Wire.Sex value);

    public static partial TableKind FromWire(this Wire.TableKind value);

    public static partial Basis FromWire(this Wire.Basis value);

    public static partial InfantRule FromWire(this Wire.InfantRule value);

    public static partial Closing FromWire(this Wire.Closing value);

    public static partial ForecastMethod FromWire(this Wire.ForecastMethod value);

    public static partial DateOrder FromWire(this Wire.DateOrder value);

    public static partial Species FromWire(this Wire.Species value);

    public static partial PopulationDate FromWire(this Wire.PopulationDate value);
}
