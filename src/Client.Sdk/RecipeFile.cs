using Google.Protobuf;

namespace LifeGrpc.Client.Sdk;

/// <summary>Saves and loads recipes, as protobuf's JSON.</summary>
public static class RecipeFile
{
    private static readonly JsonFormatter Formatter = new(
        JsonFormatter.Settings.Default.WithPreserveProtoFieldNames(true).WithIndentation()
    );

    /// <summary>One recipe for all the files of an inspection. With only one file, it serves any file of that shape.</summary>
    public static Recipe Of(IEnumerable<Inspection> files)
    {
        ArgumentNullException.ThrowIfNull(files);
        Inspection[] described = [.. files.Where(file => file.Recipe is { Blocks.Count: > 0 })];
        ILookup<string, Inspection> byName = described.ToLookup(file => Path.GetFileName(file.Source));
        var recipe = new Recipe { Version = described.FirstOrDefault()?.Recipe.Version ?? 0 };
        foreach (Inspection file in described)
        {
            string name = Path.GetFileName(file.Source);
            foreach (RecipeBlock block in file.Recipe.Clone().Blocks)
            {
                block.File =
                    described.Length == 1 ? ""
                    : byName[name].Count() == 1 ? name
                    : file.Source;
                recipe.Blocks.Add(block);
            }
        }

        return recipe;
    }

    /// <summary>Writes a recipe.</summary>
    public static void Save(Stream stream, Recipe recipe)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(recipe);
        using var writer = new StreamWriter(stream, leaveOpen: true);
        writer.WriteLine(Formatter.Format(recipe));
    }

    /// <summary>Reads a saved recipe.</summary>
    /// <exception cref="InvalidDataException">The file is no recipe.</exception>
    public static Recipe Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        string text = File.ReadAllText(path);
        try
        {
            // Protobuf's own parser does not say where the text is malformed.
            System.Text.Json.JsonDocument.Parse(text).Dispose();
            return Recipe.Parser.ParseJson(text);
        }
        catch (System.Text.Json.JsonException error)
        {
            throw new InvalidDataException($"{path} is not whole JSON: see line {error.LineNumber + 1}.", error);
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or InvalidJsonException)
        {
            throw new InvalidDataException($"{path} is not a recipe. {error.Message}", error);
        }
    }
}
