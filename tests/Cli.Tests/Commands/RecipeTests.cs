namespace LifeGrpc.Cli.Tests;

/// <summary>A constant rate of 0.1 gives a life expectancy of 10.</summary>
public sealed class RecipeTests : IDisposable
{
    private const string Counts = "age,deaths,exposure\n0,10,100\n1,20,200\n2+,30,300\n";

    private readonly TempFolder _folder = new();

    public static TheoryData<string, string, double[]> Explained =>
        new()
        {
            // No header, and a row to skip.
            {
                "0 10 100\n1 20 200\n9 9 9\n2+ 30 300\n",
                "'header_row': 0, 'skip_rows': [3], 'columns': [{'column': 1, 'role': 'age'}, {'column': 2, 'role': 'deaths'}, {'column': 3, 'role': 'exposure'}]",
                [10]
            },
            // A label of its own, and people in thousands.
            {
                "A,D,P\n0,100,1\n1,200,2\n2-x,300,3\n",
                "'columns': [{'header': 'A', 'role': 'age', 'values': {'2-x': '2+'}}, {'header': 'D', 'role': 'deaths'}, {'header': 'P', 'role': 'exposure*1000'}]",
                [10]
            },
            // Ages by their widths.
            {
                "class,n,risk\nyoung,1,100\nadult,1,100\nold,,100\n",
                "'columns': [{'header': 'n', 'role': 'width'}, {'header': 'risk', 'role': 'mx/1000'}]",
                [10]
            },
            // Ages across, with a key that is written once.
            {
                "area;sex;0;1;2 up\nN;f;0,1;0,1;0,1\n;m;0,2;0,2;0,2\n",
                "'columns': [{'header': 'area', 'role': 'population', 'fills_down': true}, {'header': 'sex', 'role': 'sex'}, {'column': 3, 'last_column': 5, 'role': 'age', 'values': {'2 up': '2+'}}, {'role': 'mx', 'decimal_comma': true}]",
                [10, 5]
            },
            // A measure on each row.
            {
                "what,age,n\nA,0,10\nA,1+,20\nB,0,100\nB,1+,200\nC,0,7\n",
                "'columns': [{'header': 'what', 'role': 'measure', 'values': {'A': 'deaths', 'B': 'exposure'}}, {'header': 'age', 'role': 'age'}, {'header': 'n', 'role': 'value'}]",
                [10]
            },
            // Tables side by side, over one exposure.
            {
                "age,a,b,n\n0,10,20,100\n1+,10,20,100\n",
                "'columns': [{'column': 1, 'role': 'age'}, {'column': 2, 'role': 'deaths', 'label': 'a'}, {'column': 3, 'role': 'deaths', 'label': 'b'}, {'column': 4, 'role': 'exposure', 'label': 'a'}, {'column': 4, 'role': 'exposure', 'label': 'b'}]",
                [10, 5]
            },
            // Deaths by cause in columns, which are added.
            {
                "age,flu,other,n\n0,4,6,100\n1+,1,9,100\n",
                "'columns': [{'column': 1, 'role': 'age'}, {'column': 2, 'role': 'deaths'}, {'column': 3, 'role': 'deaths'}, {'column': 4, 'role': 'exposure'}]",
                [10]
            },
            // Running totals in two vials: two die at 10, and two at 30.
            {
                "vial,day,dead\na,10,1\na,20,1\na,30,2\nb,10,1\nb,30,2\n",
                "'columns': [{'header': 'vial', 'role': 'alias'}, {'header': 'day', 'role': 'lifespan'}, {'header': 'dead', 'role': 'deaths', 'running_total': true}]",
                [20]
            },
            // Only those left alive are counted: three die at 10, and one at 30.
            {
                "day,n\n0,4\n10,1\n30,0\n",
                "'columns': [{'header': 'day', 'role': 'lifespan'}, {'header': 'n', 'role': 'left_alive'}]",
                [15]
            },
            // Any cause means a death, and a blank a loss. Survival is 2/3 from 10 to 30.
            {
                "t,cause\n10,fox\n20,\n30,car\n",
                "'columns': [{'header': 't', 'role': 'lifespan'}, {'header': 'cause', 'role': 'event', 'values': {'': 'alive', '*': 'dead'}}]",
                [10 + 20 * 2 / 3.0]
            },
            // A code for a missing number, in a column that the others stand in for.
            {
                "age,lx,qx\n0,100,0.5\n1,50,-99\n2,0,1\n",
                "'missing': ['-99'], 'columns': [{'header': 'age', 'role': 'age'}, {'header': 'lx', 'role': 'lx'}, {'header': 'qx', 'role': 'qx'}]",
                [1]
            },
            // Codes for the event. Survival is 2/3 from 10 to 30.
            {
                "Unit,State,Time to failure\nu7,F,10\nu3,S,20\nu9,F,30\n",
                "'columns': [{'header': 'State', 'role': 'event', 'values': {'F': 'dead', 'S': 'alive'}}, {'header': 'Time to failure', 'role': 'lifespan'}]",
                [10 + 20 * 2 / 3.0]
            },
            // One group's lives in two columns.
            {
                "first,second\n10,4\n30,6\n",
                "'columns': [{'column': 1, 'role': 'lifespan'}]}, {'columns': [{'column': 2, 'role': 'lifespan'}]",
                [12.5]
            },
            // A column of lives for each group.
            {
                "fed,starved\n10,4\n30,8\n20,\n",
                "'keys': {'diet': 'fed'}, 'columns': [{'column': 1, 'role': 'lifespan'}]}, {'keys': {'diet': 'starved'}, 'columns': [{'column': 2, 'role': 'lifespan'}]",
                [20, 6]
            },
        };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Explained))]
    public async Task What_a_person_could_explain_is_read(string text, string block, double[] expected)
    {
        var run = await Given.TextAsync($"table --at-ages 0 --recipe {Recipe(block)}", text);

        Assert.True(run.Code == 0, run.Error);
        Check.All(expected.PairedWith(run.Rows), pair => Assert.Equal(pair.First, pair.Second.Number("ex"), 1e-9));
    }

    [Fact]
    public async Task A_recipe_of_version_1_opens()
    {
        var run = await Given.TextAsync(
            $"table --at-ages 0 --recipe {Files.Case("recipe-1.json")}",
            "Voles\ngroup;died;alive\n0;100;1\n1;-99;9\n1;200;2\n2-x;300;3\n"
        );

        Assert.Equal(
            ("Voles", "female", "2019-2020", "diet=fed"),
            (run.Rows[0]["population"], run.Rows[0]["sex"], run.Rows[0]["year"], run.Rows[0]["keys"])
        );
        Assert.Equal(10, run.Rows[0].Number("ex"), 1e-9);
    }

    [Fact]
    public async Task A_saved_recipe_reads_a_longer_edition_and_refuses_moved_columns()
    {
        string recipe = _folder["saved.json"];
        await Given.TextAsync($"inspect --save {recipe}", "year,age,deaths,exposure\n2019,0,10,100\n2019,1+,20,200\n");

        var longer = await Given.TextAsync(
            $"table --at-ages 0 --recipe {recipe}",
            "year,age,deaths,exposure\n2019,0,10,100\n2019,1+,20,200\n2020,0,20,100\n2020,1+,40,200\n"
        );
        var moved = await Given.TextAsync(
            $"table --recipe {recipe}",
            "year,age,exposure,deaths\n2019,0,100,10\n2019,1+,200,20\n"
        );

        Assert.Equal([10, 5], longer.Rows.Select(row => Math.Round(row.Number("ex"), 9)));
        Assert.Equal("a.csv:1: rejected", moved.Said("RECIPE_MISMATCH"));
    }

    [Fact]
    public async Task One_recipe_covers_deaths_and_people()
    {
        string[] files = ["age,deaths\n0,10\n1+,20\n", "age,population\n0,100\n1+,200\n"];
        await Given.TextAsync($"inspect --save {_folder["saved.json"]}", files);

        var run = await Given.TextAsync($"table --at-ages 0 --recipe {_folder["saved.json"]}", files);

        Assert.Equal(10, run.Rows.Single().Number("ex"), 1e-9);
    }

    [Theory]
    [InlineData("lifespan,flag\n10,0\n20,1\n30,1\n")]
    [InlineData("year,age,deaths,population\n2017-2019,0,30,100\n2017-2019,1+,60,200\n")]
    [InlineData("p,q,r\n7,3,5\n2,9,4\n")]
    public async Task Saving_a_recipe_settles_no_doubt(string text)
    {
        await Given.TextAsync($"inspect --save {_folder["saved.json"]}", text);

        var run = await Given.TextAsync($"table --recipe {_folder["saved.json"]}", text);

        Assert.NotEqual(0, run.Code);
        Assert.Contains("INVALID_RECIPE", run.Error);
    }

    [Theory]
    [InlineData(
        "'columns': [{'header': 'days', 'role': 'lifespan'}]",
        "id,days\n1,10\n2,\n3,30\n",
        "LIVES_LEFT_OUT",
        3
    )]
    [InlineData(
        "'columns': [{'column': 1, 'role': 'age'}, {'column': 2, 'header': 'lx', 'role': 'lx'}]",
        "age,Lx,lx\n0,75,100\n1,25,50\n2,0,0\n",
        "RECIPE_MISMATCH",
        1
    )]
    public async Task A_recipe_hides_no_blank_life_and_no_swapped_columns(
        string block,
        string text,
        string reason,
        int line
    ) =>
        Assert.Equal(
            $"a.csv:{line}: rejected",
            (await Given.TextAsync($"table --recipe {Recipe(block)}", text)).Said(reason)
        );

    [Fact]
    public async Task Fecundity_is_not_saved_as_a_death_rate()
    {
        const string Text = "age,dx,mx\n0,50,0\n1,30,0.5\n2,20,0.9\n";
        await Given.TextAsync($"inspect --save {_folder["saved.json"]}", Text);

        var run = await Given.TextAsync($"table --at-ages 0 --recipe {_folder["saved.json"]}", Text);

        Assert.Equal(0.5 * 0.5 + 0.3 * 1.5 + 0.2 * 2.5, run.Rows[0].Number("ex"), 1e-9);
    }

    [Fact]
    public async Task What_a_recipe_leaves_unread_is_said()
    {
        string recipe = Recipe("'last_row': 3, 'columns': [{'column': 1, 'role': 'age'}, {'column': 2, 'role': 'mx'}]");

        var run = await Given.TextAsync($"table --recipe {recipe}", "age,mx,improvement\n0,0.1,1\n1+,0.1,1\n0,0.2,1\n");

        Assert.Equal("a.csv:4: warning", run.Said("LINE_IGNORED"));
        Assert.Contains("Not used: 'improvement'", run.Error);
    }

    [Fact]
    public async Task Without_a_recipe_every_unused_column_is_named_too() =>
        Assert.Contains(
            "Not used: 'improvement'",
            (await Given.TextAsync("table", "age,mx,improvement\n0,0.1,0.02\n1+,0.1,0.01\n")).Error
        );

    [Theory]
    [InlineData("'columns': [{'column': 1, 'role': 'age'}]", "and a measure")]
    [InlineData(
        "'columns': [{'column': 1, 'role': 'age'}, {'column': 2, 'role': 'dead'}]",
        "'dead', which is not one of"
    )]
    [InlineData("'columns': [{'column': 1, 'role': 'age'}, {'column': 2, 'role': 'qx?'}]", "doubted")]
    [InlineData("'columns': [{'column': 1, 'role': 'age'}, {'role': 'qx'}]", "the header of its qx")]
    [InlineData(
        "'columns': [{'column': 1, 'role': 'age'}, {'column': 2, 'role': 'qx'}, {'column': 3, 'role': 'qx'}]",
        "two columns of one measure"
    )]
    [InlineData(
        "'header_row': 0, 'columns': [{'column': 1, 'last_column': 3, 'role': 'age'}, {'role': 'qx'}]",
        "needs a header_row"
    )]
    [InlineData("'sex': 'x', 'columns': []", "female, male, both")]
    public async Task A_recipe_that_cannot_work_is_refused_with_its_fault(string block, string fault)
    {
        var run = await Given.TextAsync($"table --recipe {Recipe(block)}", Counts);

        Assert.Matches($"{fault}.*INVALID_RECIPE", run.Error);
        Assert.Equal(2, run.Code);
    }

    [Theory]
    [InlineData("{\"version\": 2}", "Upgrade LifeGrpc")]
    [InlineData("{\"version\": 1,\n\"blocks\": [}", "line 2")]
    [InlineData("{\"version\": 1, \"bloks\": []}", "bloks")]
    public async Task A_file_that_is_no_recipe_is_refused(string json, string fault) =>
        Assert.Contains(
            fault,
            (await Given.TextAsync($"table --recipe {_folder.Write("r.json", json)}", Counts)).Error
        );

    private string Recipe(string block) =>
        _folder.Write("recipe.json", $"{{'version': 1, 'blocks': [{{{block}}}]}}".Replace('\'', '"'));
}
