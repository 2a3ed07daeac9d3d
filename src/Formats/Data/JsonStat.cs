using System.Text.Json;

namespace LifeGrpc.Formats;

/// <summary>JSON-stat, in which Eurostat and many statistical offices answer. Each cube becomes a long table.</summary>
internal static class JsonStat
{
    public static JsonTable Read(JsonSource source, ReadContext context)
    {
        JsonTokens json = source.Tokens();
        json.Next();
        JsonOutline outline = JsonOutline.Of(json, context);
        if (json.TryNext())
        {
            throw new FileFault(Reasons.DamagedFile, "More JSON follows the JSON-stat. Give each as its own file.");
        }

        json = source.Tokens();
        json.Next();
        return outline.IsCube
            ? new JsonTable([new Sheet(null, JsonCube.Of(json, "", context).Rows())], [])
            : OfBundle(json, outline, context);
    }

    /// <summary>Version 1 wraps its datasets in a bundle, where they are like sheets.</summary>
    private static JsonTable OfBundle(JsonTokens json, JsonOutline outline, ReadContext context)
    {
        bool several = outline.Cubes.Count > 1;
        List<Sheet> sheets = [];
        while (json.NextKey() is { } key)
        {
            if (json.Type != JsonTokenType.StartObject || !outline.Cubes.Contains(key))
            {
                json.Skip();
                continue;
            }

            JsonCube cube = JsonCube.Of(json, several ? key : "", context);
            sheets.Add(new(several ? key : null, cube.Rows()) { NameIsKey = several });
        }

        JsonMember[] unread = [.. outline.Members.Where(member => !outline.Cubes.Contains(member.Key))];
        return new JsonTable(sheets.ToArray(), unread);
    }
}
