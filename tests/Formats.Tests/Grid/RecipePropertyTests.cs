namespace LifeGrpc.Formats.Tests;

public class RecipePropertyTests
{
    [Fact]
    public void Whatever_was_read_is_read_again_by_its_recipe()
    {
        string[] paths =
        [
            .. Directory
                .EnumerateFiles(Files.Data(""), "*", SearchOption.AllDirectories)
                .Where(path => !path.EndsWith(".zip"))
                .Order(),
        ];
        List<string> differing = [];
        int compared = 0;
        foreach (string path in paths)
        {
            Reading[] inspected = [.. LifeTableReader.Read(path, new() { Purpose = Purpose.Inspection })];
            RecipeBlock[] recipe = [.. inspected.OfType<ProposedBlock>().Select(proposed => proposed.Block)];
            string[] expected = Described(inspected);
            if (recipe.Length == 0 || expected.Length == 0)
            {
                continue;
            }

            compared++;
            string[] again = Again(path, recipe);
            if (!expected.SequenceEqual(again))
            {
                differing.Add(
                    $"{Path.GetFileName(path)}: {expected.Length}, {again.Length}\n  {expected.Except(again).FirstOrDefault()}\n  {again.Except(expected).FirstOrDefault()}"
                );
            }
        }

        Assert.True(differing.Count == 0, string.Join('\n', differing));
        Assert.InRange(compared, 60, paths.Length);
    }

    private static string[] Again(string path, RecipeBlock[] recipe)
    {
        try
        {
            Reading[] readings = [.. LifeTableReader.Read(path, new() { Recipe = recipe })];
            return Described(readings) is [_, ..] tables
                ? tables
                : [.. readings.OfType<Notice>().Select(notice => notice.Message).Take(1)];
        }
        catch (InputException refusal)
        {
            return [refusal.Message];
        }
    }

    private static string[] Described(Reading[] readings) =>
        [.. readings.OfType<NamedTable>().Select(Described).Order(StringComparer.Ordinal)];

    private static string Described(NamedTable named)
    {
        TableId id = named.Id;
        int rows = named.Table.Rows.Aggregate(0, HashCode.Combine);
        return $"{id.Population} {id.Sex} {id.Years} {id.Kind} {id.Grid} {string.Join(' ', id.Keys.Select(key => $"{key}").Order())}: {named.Table.Rows[0].Expectancy} {rows}";
    }
}
