using System.Text.Json;
using System.Text.Json.Serialization;

namespace LifeGrpc.Client.Sdk;

/// <summary>Saves fitted weights as versioned JSON, and loads them as a rule.</summary>
public static partial class RuleFile
{
    private const string Format = "lifegrpc-rule";
    private const int Version = 1;

    /// <summary>Writes the weights of the fits.</summary>
    public static void Save(Stream stream, IEnumerable<Fit> fits)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(fits);
        JsonSerializer.Serialize(
            stream,
            new Document(Format, Version, [.. fits.Select(fit => ToSaved(fit.Rule))]),
            Json.Default.Document
        );
    }

    /// <summary>Reads a saved rule, named by its path.</summary>
    /// <exception cref="InvalidDataException">The file is no rule file, or is from a later release.</exception>
    public static Rule Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            using JsonDocument json = JsonDocument.Parse(File.ReadAllText(path));
            Header? header = json.Deserialize(Json.Default.Header);
            if (
                !(
                    header == new Header(Format, Version)
                    && json.Deserialize(Json.Default.Document) is { Fits: [_, ..] } document
                )
            )
            {
                throw new InvalidDataException(
                    header is { Format: Format, Version: > Version }
                        ? $"{path} is a version {header.Version} rule file, and this release reads version {Version}. Upgrade LifeGrpc."
                        : $"{path} is not a rule file with any fit in it."
                );
            }

            return new()
            {
                Name = path,
                Fitted = new() { Fits = { document.Fits.Select(FromSaved) } },
            };
        }
        catch (JsonException error)
        {
            throw new InvalidDataException(
                $"{path} is not a whole rule file: see {(error.Path is { Length: > 1 } at ? at : $"line {error.LineNumber + 1}")}.",
                error
            );
        }
    }

    private static SavedFit ToSaved(FittedWeights fit) =>
        new(
            [.. fit.Ages],
            [.. fit.Weights],
            fit.Group.Population,
            fit.Group.Sex,
            fit.Group.Kind,
            fit.Group.Grid,
            fit.Group.HasFirstYear ? [fit.Group.FirstYear, fit.Group.LastYear] : null
        );

    private static FittedWeights FromSaved(SavedFit? fit)
    {
        if (fit is null)
        {
            throw new JsonException();
        }

        var group = new TableId
        {
            Population = fit.Population,
            Sex = fit.Sex,
            Kind = fit.Kind,
            Grid = fit.Grid,
        };
        if (fit.Years is [var first, var last])
        {
            group.FirstYear = first;
            group.LastYear = last;
        }

        return new()
        {
            Group = group,
            Ages = { fit.Ages },
            Weights = { fit.Weights },
        };
    }

    private sealed record Header(string Format = "", int Version = 0);

    private sealed record Document(string Format, int Version, SavedFit?[] Fits);

    private sealed record SavedFit(
        double[] Ages,
        double[] Weights,
        string Population = "",
        Sex Sex = default,
        TableKind Kind = default,
        string Grid = "",
        int[]? Years = null
    );

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        UseStringEnumConverter = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true
    )]
    [JsonSerializable(typeof(Header))]
    [JsonSerializable(typeof(Document))]
    private sealed partial class Json : JsonSerializerContext;
}
