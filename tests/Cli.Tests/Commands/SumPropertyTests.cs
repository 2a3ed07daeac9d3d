using System.Globalization;

namespace LifeGrpc.Cli.Tests;

/// <summary>Whatever is summed, a row holds the deaths and people that its name says, or is flagged.</summary>
public class SumPropertyTests
{
    private const int Draws = 150;
    private static readonly string[] Areas = ["North", "South", "West"];
    private static readonly string[] Sexes = ["female", "male"];
    private static readonly string[] Diseases = ["heart", "cancer", "injury"];
    private static readonly int[] Years = [2000, 2001, 2002];
    private static readonly string[] Flags = ["COUNTS_UNPAIRED", "ABSENT_COUNTS_ARE_ZERO", "EXPOSURE_ASSUMED"];

    [Fact]
    public async Task Every_sum_is_right_or_flagged()
    {
        int checkedRows = 0;
        for (int seed = 0; seed < Draws; seed++)
        {
            var random = new Random(seed);
            Cell[] truth = Draw(random);
            string command = Command(random);
            var run = await Given.TextAsync(command, Publish(truth, random));
            if (run.Output.Length == 0)
            {
                Assert.True(run.Error.Length > 0, $"Seed {seed}: {command} says nothing.");
                continue;
            }

            foreach (var row in Csv.Parse(run.Output).Where(row => !Flags.Any(flag => row["notes"].Contains(flag))))
            {
                var expected = Expected(truth, row, command.Contains("--without"));
                var found = (row.Number("deaths"), row.Number("exposure"));
                string name = $"{row["keys"]} {row["sex"]} {row["year"]}";
                Assert.True(expected == found, $"Seed {seed}: {command} gives {found} for {name}, not {expected}.");
                checkedRows++;
            }
        }

        Assert.True(checkedRows > Draws, $"Only {checkedRows} rows were without a flag.");
    }

    private static Cell[] Draw(Random random) =>
        [
            .. from area in Areas
            from sex in Sexes
            from year in Years
            let people = random.Next(2000, 4000)
            from cause in Diseases
            select new Cell(area, sex, year, cause, random.Next(60, 120), people),
        ];

    /// <summary>The file, with any of the totals, and perhaps without some part. Every value stays in it somewhere.</summary>
    private static string Publish(Cell[] truth, Random random)
    {
        string[] Perhaps(string[] parts, string total) => random.Next(2) == 0 ? parts : [.. parts, total];
        string[] areas = Perhaps(Areas, "Total");
        string[] sexes = Perhaps(Sexes, "both");
        string[] causes = Perhaps(Diseases, "All causes");
        Cell lost = truth[random.Next(truth.Length)];
        int loss = random.Next(6);
        bool IsLost(string area, string sex, int year, string cause) =>
            area == lost.Area
            && loss switch
            {
                0 => sex == lost.Sex,
                1 => year == lost.Year,
                // A cause is missed only beside an area that has it, and North may be selected alone.
                2 => cause == lost.Cause && area != "North",
                3 => sex == lost.Sex && year == lost.Year,
                _ => false,
            };

        IEnumerable<string> rows =
            from area in areas
            from sex in sexes
            from year in Years
            from cause in causes
            where !IsLost(area, sex, year, cause)
            let sum = Add(truth.Where(cell => cell.Year == year && cell.IsIn(area, sex, cause)))
            let keys = $"{area},{sex},{year},{cause}"
            select $"{keys},60,{sum.Deaths},{sum.People * 8}\n{keys},70+,{sum.Deaths},{sum.People}\n";
        return "area,sex,year,cause,age,deaths,population\n" + string.Concat(rows);
    }

    private static string Command(Random random)
    {
        string Sometimes(int oneIn, string option) => random.Next(oneIn) == 0 ? option : "";
        string causes = random.Next(6) switch
        {
            0 => " --sum cause",
            1 => "",
            2 => " --causes cause --without heart",
            _ => " --causes cause",
        };
        return "table --from-counts --at-ages 70"
            + causes
            + Sometimes(2, " --sum area")
            + Sometimes(2, " --sum sex")
            + Sometimes(2, " --sum year" + Sometimes(2, " --window 2"))
            + Sometimes(4, " --where area=North" + Sometimes(2, " --where area=West"))
            + Sometimes(6, " --where cause=heart --where cause=cancer")
            + Sometimes(6, " --years 2001-2002");
    }

    private static (double, double) Expected(Cell[] truth, Dictionary<string, string> row, bool withoutHeart)
    {
        string Key(string name, string total) =>
            System.Text.RegularExpressions.Regex.Match(row["keys"], name + @"=([\w+ ]+)") is { Success: true } match
                ? match.Groups[1].Value.Trim()
                : total;

        int[] years = [.. row["year"].Split('-').Select(year => int.Parse(year, CultureInfo.InvariantCulture))];
        (int deaths, int people) = Add(
            truth
                .Where(cell => cell.Year >= years[0] && cell.Year <= years[^1])
                .Where(cell => cell.IsIn(Key("area", "Total"), row["sex"], Key("cause", "All causes")))
                .Where(cell => !withoutHeart || cell.Cause != "heart")
        );
        return (deaths, people);
    }

    private static (int Deaths, int People) Add(IEnumerable<Cell> some)
    {
        Cell[] cells = [.. some];
        int people = cells.DistinctBy(cell => (cell.Area, cell.Sex, cell.Year)).Sum(cell => cell.People);
        return (cells.Sum(cell => cell.Deaths), people);
    }

    private sealed record Cell(string Area, string Sex, int Year, string Cause, int Deaths, int People)
    {
        public bool IsIn(string areas, string sex, string causes) =>
            (areas == "Total" || areas.Split('+').Contains(Area))
            && (sex == "both" || sex == Sex)
            && (causes == "All causes" || causes.Split('+').Contains(Cause));
    }
}
