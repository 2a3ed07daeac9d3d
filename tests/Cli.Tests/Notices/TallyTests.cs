namespace LifeGrpc.Cli.Tests;

/// <summary>Lives as they are counted at the bench. Each death falls on the day that it is found.</summary>
public sealed class TallyTests
{
    private const string Cages = "day,condition1,condition2,condition3\n0,4,4,2\n1,3,4,1\n2,1,2,0\n3,0,0,\n";

    private static Task<Run> ByRecipeAsync(string columns, string file) =>
        Given.RecipeAsync("survival", $"\"columns\": [{columns}]", file);

    [Fact]
    public async Task Those_alive_side_by_side_are_offered_and_read_as_a_group_each()
    {
        var refused = await Given.TextAsync("survival", Cages);
        var run = await Given.TextAsync("survival --columns lifespan=day,left_alive=*", Cages);

        Assert.Contains("lifespan=day,left_alive=*", refused.Error);
        Assert.Equal(["condition1", "condition2", "condition3"], run.Rows.Select(row => row["label"]));
        Assert.Equal([4, 4, 2], run.Rows.Column("lives"));
        Assert.Equal([8 / 4.0, 10 / 4.0, 3 / 2.0], run.Rows.Column("mean"));
    }

    [Fact]
    public async Task The_saved_recipe_of_such_columns_reads_them_again()
    {
        using var folder = new TempFolder();
        string file = folder.Write("a.csv", Cages);
        string recipe = Path.Combine(folder.Path, "r.json");
        string[] columns = ["--columns", "left_alive=condition1+condition3"];

        await Run.Async(["inspect", file, .. columns, "--save", recipe]);

        var run = await Run.Async("survival", file, "--recipe", recipe);

        Assert.Equal([2, 1.5], run.Rows.Column("mean"));
    }

    [Fact]
    public async Task Columns_of_one_label_are_the_cages_of_one_group()
    {
        const string Columns = """
            {"column": 1, "role": "lifespan"}, {"column": 2, "role": "left_alive", "label": "fed"},
            {"column": 3, "role": "left_alive", "label": "fed"}, {"column": 4, "role": "left_alive", "label": "starved"}
            """;
        var run = await ByRecipeAsync(Columns, Cages);

        Assert.Equal([8, 2], run.Rows.Column("lives"));
        Assert.Equal([18 / 8.0, 1.5], run.Rows.Column("mean"));
    }

    [Fact]
    public async Task Several_ways_to_be_lost_are_added()
    {
        const string Columns = """
            {"column": 1, "role": "lifespan"}, {"column": 2, "role": "deaths"},
            {"column": 3, "role": "withdrawals"}, {"column": 4, "role": "withdrawals"}
            """;
        var run = await ByRecipeAsync(Columns, "day,dead,lost,bagged\n1,1,1,\n2,0,,1\n3,2,0,0\n");

        Assert.Equal([5], run.Rows.Column("lives"));
        Assert.Equal(1 + 2 * 0.8, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task Several_columns_of_deaths_can_be_named()
    {
        const string File = "age,deadF,deadM,cens\n1,1,1,0\n2,0,2,0\n";
        var run = await Given.TextAsync("survival --columns lifespan=age,deaths=deadF+deadM,withdrawals=cens", File);

        Assert.Equal([4], run.Rows.Column("lives"));
        Assert.Equal([1.5], run.Rows.Column("mean"));
    }

    [Fact]
    public async Task Those_who_were_lost_never_pass_for_dead()
    {
        const string Rows = "\n0,5,0,0\n1,4,1,0\n2,3,0,1\n3,1,2,0\n4,0,1,0\n";
        var known = await Given.TextAsync("survival", "day,number_alive,number_dead,number_censors" + Rows);
        var unknown = await Given.TextAsync("survival --columns lifespan=day,left_alive=a", "day,a,b,c" + Rows);

        Assert.Equal([4], known.Rows.Column("deaths"));
        Assert.Equal(1 + 2 * 0.8 + 0.8 / 3, Assert.Single(known.Rows.Column("mean")), 12);
        Assert.Equal("", unknown.Output);
    }

    [Fact]
    public async Task A_table_with_withdrawals_cannot_do_without_those_at_risk()
    {
        var run = await Given.TextAsync(
            "table",
            "age,lx,dx,withdrawals\n0,100,30,10\n1,~60,30,10\n2,20,15,0\n3,5,5,0\n"
        );

        Assert.Equal("", run.Output);
    }

    [Fact]
    public async Task A_column_may_have_other_values_for_each_of_two_roles()
    {
        const string Columns = """
            {"column": 1, "role": "lifespan", "values": {"Alive": "3"}},
            {"column": 1, "role": "event", "values": {"Alive": "alive", "*": "dead"}}
            """;

        var run = await ByRecipeAsync(Columns, "day\n1\n2\nAlive\n");

        Assert.Equal([2], run.Rows.Column("deaths"));
        Assert.Equal(2, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task Several_columns_of_the_lost_count_beside_the_living_too()
    {
        const string File = "day,a,b,c\n0,5,0,0\n1,3,1,0\n2,2,0,1\n3,0,0,0\n";
        var run = await Given.TextAsync("survival --columns lifespan=day,left_alive=a,withdrawals=b+c", File);

        Assert.Equal([3], run.Rows.Column("deaths"));
        Assert.Equal(1 + 2 * 0.8, Assert.Single(run.Rows.Column("mean")), 12);
    }

    [Fact]
    public async Task One_cage_is_not_taken_for_the_person_years_of_another()
    {
        const string File = "week,A,B\n0,47,46\n1,45,44\n2,43,38\n3,33,27\n4,21,14\n5,7,4\n6,1,0\n7,0,0\n";
        var run = await Given.TextAsync("table --columns lx=A --at-ages 0", File);

        Assert.Equal(0.5 + (45 + 43 + 33 + 21 + 7 + 1) / 47.0, run.Rows.Column("ex").First(), 9);
    }
}
