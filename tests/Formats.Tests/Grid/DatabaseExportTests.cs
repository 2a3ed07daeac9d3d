using System.Text;

namespace LifeGrpc.Formats.Tests;

// Survivors 100, 50, 10, 0 give e(0) = 1.1 by trapezoids, and 100, 80, 40, 0 give 1.7.
public class DatabaseExportTests
{
    private const string PackedKeys =
        "freq,indic_de,sex,age,geo\\TIME_PERIOD\t2017 \t2018 \t2019 \n"
        + "A,SURVIVORS,M,Y1,FR\t: c\t50 \t80 ep\n"
        + "A,SURVIVORS,M,Y2,FR\t: c\t10 b\t40 ep\n"
        + "A,SURVIVORS,M,Y3,FR\t: \t: \t0 bep\n"
        + "A,SURVIVORS,M,Y_GE3,FR\t: \t0 \t: \n"
        + "A,SURVIVORS,M,Y_LT1,FR\t: c\t100 \t100 ep\n";

    private const string NumberedDimensions =
        "IndicatorCode,Indicator,Location,Period,Dim1 type,Dim1,Dim2 type,Dim2,FactValueNumeric,Value\n"
        + "L31,lx - number of people left alive at age x,FR,2018,Sex,Male,Age Group,3+ years,0,0\n"
        + "L31,lx - number of people left alive at age x,FR,2019,Sex,Male,Age Group,3+ years,0,0\n"
        + "L31,lx - number of people left alive at age x,FR,2018,Sex,Male,Age Group,2 years,0.1,0\n"
        + "L31,lx - number of people left alive at age x,FR,2019,Sex,Male,Age Group,2 years,0.4,0\n"
        + "L31,lx - number of people left alive at age x,FR,2018,Sex,Male,Age Group,1 year,0.5,1\n"
        + "L31,lx - number of people left alive at age x,FR,2019,Sex,Male,Age Group,1 year,0.8,1\n"
        + "L31,lx - number of people left alive at age x,FR,2018,Sex,Male,Age Group,<1 year,1,1\n"
        + "L31,lx - number of people left alive at age x,FR,2019,Sex,Male,Age Group,<1 year,1,1\n";

    [Theory]
    [InlineData(PackedKeys)]
    [InlineData("Life table\n\n" + PackedKeys)]
    [InlineData(NumberedDimensions)]
    [InlineData("Survivors\nage,sex,country,2018,2019\n0,M,FR,100,100\n1,M,FR,50,80\n2,M,FR,10,40\n3,M,FR,0,0\n")]
    public void Keys_are_found_wherever_a_database_puts_them(string text) =>
        Assert.Equal(
            [("FR", Sex.Male, 2018, 1.1), ("FR", Sex.Male, 2019, 1.7)],
            Read.Text(text)
                .Clean()
                .Tables.Select(named =>
                    (
                        named.Id.Population,
                        named.Id.Sex,
                        named.Id.Years.Value.First,
                        Math.Round(named.Table.ExpectancyAt(0).Value, 9)
                    )
                )
        );

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void The_value_that_is_rounded_for_display_is_passed_over(bool capitals, bool reversed)
    {
        var lines = NumberedDimensions.TrimEnd().Split('\n');
        lines[0] = capitals ? lines[0].ToUpperInvariant() : lines[0];
        var text = lines.Select(line => (reversed ? string.Join(',', line.Split(',').Reverse()) : line) + "\n");
        Assert.Equal(
            [1.1, 1.7],
            Read.Text(string.Concat(text))
                .Clean()
                .Tables.Select(named => Math.Round(named.Table.ExpectancyAt(0).Value, 9))
        );
    }

    [Theory]
    [InlineData(",,-")]
    [InlineData(",years,persons")]
    [InlineData(",,")]
    public void A_row_of_units_under_the_header_is_not_data(string units) =>
        Assert.Equal(
            1.1,
            Read.Text($"indicator,age,value\n{units}\nlx,0,100\nlx,1,50\nlx,2,10\nlx,3,0\n")
                .Clean()
                .Table.ExpectancyAt(0)
                .Value,
            1e-12
        );

    [Theory]
    [InlineData("50 km")]
    [InlineData("50 dead")]
    public void A_word_after_a_number_is_not_taken_for_flags(string cell) =>
        Assert.Equal(3, Read.Text($"age,lx\n0,100\n1,{cell}\n2,0\n").Rejection("BAD_NUMBER").Line);

    [Theory]
    [InlineData("0,100,2.0\n1,50,2.5\n2,40,2.0\n2+,40,9.9\n3+,30,1.5\n", 5)]
    [InlineData("2+,40,9.9\n3+,30,1.5\n2,40,2.0\n1,50,2.5\n0,100,2.0\n", 2)]
    public void An_open_group_beside_finer_ages_is_left_out_and_said_to_be(string rows, int line)
    {
        var read = Read.Text("age,lx,ex\n" + rows);
        Assert.Equal((4, 2.0), (read.Table.Ages.Length, read.Table.ExpectancyAt(2).Value));
        Assert.Equal(line, Assert.Single(read.Notices, notice => notice.Reason == "SUMMARY_AGE_IGNORED").Line);
    }

    [Theory]
    [InlineData("0,100\n1,50\n2,40\n2+,40\n", "DUPLICATE_AGE")]
    [InlineData("0,100\n1,50\n2+,40\n3+,30\n", "AGE_GAP")]
    public void An_open_group_that_nothing_replaces_is_not_left_out(string rows, string reason) =>
        Read.Text("age,lx\n" + rows).Rejection(reason);

    [Theory]
    [InlineData("unit", "persons", "share", 20)]
    [InlineData("IndicatorCode", "L31", "L30", 4000)]
    [InlineData("label", "Number left alive", "Probability of dying", 4000)]
    public void What_describes_the_measure_does_not_split_a_table(string header, string ofLx, string ofQx, int run)
    {
        var rows =
            from batch in Enumerable.Range(0, 1000).Chunk(run / 4)
            from measure in new[]
            {
                (Name: $"lx,{ofLx}", Values: "100 50 10 0"),
                (Name: $"qx,{ofQx}", Values: "0.5 0.8 1 1"),
            }
            from site in batch
            from cell in measure.Values.Split(' ').Index()
            select $"{measure.Name},S{site},{cell.Index},{cell.Item}\n";
        var tables = Read.Text($"Indicator,{header},country,age,value\n" + string.Concat(rows)).Clean().Tables;
        Assert.Equal(1000, tables.Length);
        Check.All(tables, named => Assert.Equal(1.1, named.Table.ExpectancyAt(0).Value, 1e-12));
    }

    [Fact]
    public void An_export_that_is_mostly_text_is_refused_with_its_headers() =>
        Assert.Contains(
            "'band', 'amount'",
            Read.Text("source,place,group,band,amount\nA,FR,all,young,100\nA,FR,all,old,50\n")
                .Rejection("COLUMNS_NOT_FOUND")
                .Message
        );

    [Theory]
    [InlineData(PackedKeys)]
    [InlineData(NumberedDimensions)]
    public Task Damaged_exports_end_in_a_table_or_a_named_refusal(string text) =>
        Mutation.SurvivesAsync(seed: 11, times: 500, Encoding.UTF8.GetBytes(text));
}
