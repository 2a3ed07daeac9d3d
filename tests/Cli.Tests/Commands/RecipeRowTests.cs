namespace LifeGrpc.Cli.Tests;

/// <summary>Rows that a recipe keeps, skips or adds. One rate at all ages gives a life expectancy of one over it.</summary>
public sealed class RecipeRowTests
{
    private const string Table = "table --at-ages 0 --species other";
    private const string Counts =
        """{"header": "age", "role": "age"}, {"header": "d", "role": "deaths"}, {"header": "n", "role": "exposure"}""";

    private static string File(params string[] rows) =>
        "part,age,d,n\n"
        + string.Concat(rows.SelectMany(_ => (string[])["0", "1", "2+"], (row, age) => string.Format(row, age) + "\n"));

    [Theory]
    [InlineData("""{"header": "part", "keep": ["a"]}""")]
    [InlineData("""{"column": 1, "skip": ["b", "c"]}""")]
    public async Task Rows_are_picked_by_their_text(string picker)
    {
        var run = await Given.RecipeAsync(
            Table,
            $"\"columns\": [{picker}, {Counts}]",
            File("b,{0},1,2", "a,{0},1,10", "c,{0},x,y")
        );

        Assert.Equal(10, Assert.Single(run.Rows.Column("ex")), 9);
        Assert.DoesNotContain("Not used", run.Error);
    }

    [Fact]
    public async Task A_label_fills_down_from_a_row_that_is_skipped()
    {
        const string Columns = """
            "columns": [{"column": 1, "role": "key", "fills_down": true, "skip": ["c"]}, {"column": 2, "role": "lifespan", "skip": ["all"]}]
            """;

        var run = await Given.RecipeAsync("survival", Columns, "diet,days\na,all\n,2\n,4\nc,9\n,9\nb,all\n,5\n");

        Assert.Equal(["a", "b"], run.Rows.Select(row => row["diet"]));
        Assert.Equal([3, 5], run.Rows.Column("mean"));
    }

    [Fact]
    public async Task Rows_of_one_age_are_added()
    {
        var run = await Given.RecipeAsync(
            Table,
            $"\"adds_rows\": true, \"columns\": [{Counts}]",
            File("a,{0},1,5", "b,{0},2,25")
        );

        Assert.Equal([3], run.Rows.Column("deaths"));
        Assert.Equal(10, Assert.Single(run.Rows.Column("ex")), 9);
    }

    [Theory]
    [InlineData("a,{0},1,30", "b,{0},2,30")]
    [InlineData("a,{0},1,5", "b,{0},2,25", "all,{0},3,30")]
    [InlineData("a,{0},1,5", "b,{0},,25")]
    public async Task Rows_that_repeat_the_people_hold_a_total_or_lack_a_count_are_not_added(params string[] rows)
    {
        var run = await Given.RecipeAsync(Table, $"\"adds_rows\": true, \"columns\": [{Counts}]", File(rows));

        Assert.Equal(1, run.Code);
    }

    [Theory]
    [InlineData("X2019,X2020", "year", "2019,2020")]
    [InlineData("31.12.2019,31.12.2020", "year", "2019,2020")]
    [InlineData("Men,Women", "sex", "male,female")]
    [InlineData("East 2020,West 2020", "label", "East 2020,West 2020")]
    [InlineData("East,West", "label", "East,West")]
    public async Task Each_column_of_a_measure_is_named_by_its_header(string headers, string key, string names)
    {
        const string Block =
            """ "columns": [{"column": 1, "role": "age"}, {"column": 2, "last_column": 3, "role": "mx"}] """;

        var run = await Given.RecipeAsync(Table, Block, $"age,{headers}\n0,0.1,0.2\n1+,0.1,0.2\n");

        Assert.Equal(names.Split(','), run.Rows.Select(row => row[key]));
        Assert.Equal([10, 5], run.Rows.Column("ex").Select(years => Math.Round(years, 9)));
    }

    [Theory]
    [InlineData("", "place,lx\n")]
    [InlineData("\"header_row\": 0,", "")]
    public async Task Ages_may_be_only_the_order_of_the_rows(string fields, string header)
    {
        const string Columns =
            """ "columns": [{"role": "age"}, {"column": 1, "role": "key"}, {"column": 2, "role": "lx"}] """;

        var run = await Given.RecipeAsync(Table, fields + Columns, header + "a,10\na,5\na,0\nb,10\nb,10\nb,5\nb,0\n");

        Assert.Equal([1, 2], run.Rows.Column("ex"));
    }

    [Fact]
    public async Task Rates_cannot_be_added()
    {
        const string Block =
            """ "adds_rows": true, "columns": [{"header": "age", "role": "age"}, {"header": "d", "role": "mx"}] """;

        var run = await Given.RecipeAsync(Table, Block, File("a,{0},0.1,5"));

        Assert.Contains("INVALID_RECIPE", run.Error);
    }
}
