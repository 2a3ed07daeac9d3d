namespace LifeGrpc.Formats.Tests;

public class PublisherTests
{
    // The check values are the publishers' own.
    [Theory]
    [InlineData("hmd/usmdb-AK_fltper_5x10.csv", 1, Sex.Female, 1960, 73.03)]
    [InlineData("publishers/nchs-2004-males.xls", 1, Sex.Male, 2004, 75.175)]
    [InlineData("publishers/nchs-2004-females.xls", 1, Sex.Female, 2004, 80.382)]
    [InlineData("publishers/nchs-2011-males.xls", 1, Sex.Male, 2011, 76.294)]
    [InlineData("publishers/nchs-2019-total.xlsx", 1, Sex.Unspecified, null, 78.848)]
    [InlineData("publishers/us-2004-total.csv", 1, Sex.Unspecified, null, 77.8)]
    [InlineData("publishers/ssa-females.csv", 118, Sex.Female, 1900, 48.96)]
    [InlineData("publishers/ons-uk.xlsx", 76, Sex.Male, 2017, 79.37)]
    [InlineData("publishers/ons-uk.xlsx", 76, Sex.Female, 2017, 83.06)]
    [InlineData("publishers/ons-uk-males.csv", 1, Sex.Unspecified, null, 79.37)]
    [InlineData("publishers/destatis-2020-2022.csv", 2, Sex.Male, 2020, 78.33)]
    [InlineData("publishers/destatis-2020-2022.csv", 2, Sex.Female, 2020, 83.18)]
    [InlineData("publishers/hld-japan.csv", 730, Sex.Male, 1891, 42.78)]
    [InlineData("publishers/un-model-tables.csv", 1458, Sex.Female, null, 20)]
    [InlineData("publishers/victoria.csv", 1, Sex.Unspecified, null, 84.975)]
    [InlineData("animals/dall-sheep.csv", 1, Sex.Unspecified, null, 7.06)]
    [InlineData("animals/course-cohort.csv", 1, Sex.Unspecified, null, 0.9 + 0.6 + 0.25 + 0.05)]
    public void Each_file_gives_its_check_value_with_no_options(
        string file,
        int tables,
        Sex sex,
        int? year,
        double expectancy
    )
    {
        var read = Read.Of(LifeTableReader.Read(Files.Data(file))).Clean();
        Assert.Equal(tables, read.Tables.Length);
        Assert.Equal(
            expectancy,
            read.Tables.First(named => named.Id.Sex == sex && named.Id.Years?.First == year)
                .Table.ExpectancyAt(0)
                .Value,
            5e-4
        );
    }

    [Fact]
    public void Commutation_columns_and_annuities_are_not_taken_for_life_table_columns()
    {
        var row = Read.Of(LifeTableReader.Read(Files.Data("publishers/ssa-females.csv"))).Tables[0].Table.Rows[0];
        Assert.Equal((11969, 92047), (row.Deaths, row.PersonYears));
        Assert.Equal((92047.0 - 88031) / 11969, row.YearsLivedByDying.Value, 1e-9);
    }

    [Fact]
    public void Tables_side_by_side_take_their_labels_and_their_own_lengths() =>
        Assert.Equal(
            [("pre-reduction", 10), ("post-reduction", 12)],
            Read.Of(LifeTableReader.Read(Files.Data("animals/course-uneven-ages.csv")))
                .Clean()
                .Tables.Select(named => (named.Id.Keys[0].Value, named.Table.Ages.Length))
        );

    [Fact]
    public void Halleys_number_is_known_for_survivors_by_its_fall()
    {
        var table = Read.Of(LifeTableReader.Read(Files.Data("publishers/halley.csv"))).Tables.Single().Table;
        Assert.Equal((1, 1000, 145), (table.Ages[0], table.Survivors[0], table.Rows[0].Deaths));
    }
}
