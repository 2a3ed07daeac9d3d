namespace LifeGrpc.Formats.Tests;

/// <summary>Small files that are easily misread. The right values were worked out by an independent script.</summary>
public class CaseTests
{
    [Theory]
    [InlineData("two-death-columns.csv", 60, 24.079)]
    [InlineData("standard-population.csv", 60, 24.079)]
    [InlineData("person-years.csv", 60, 24.079)]
    [InlineData("german-counts.csv", 60, 24.079)]
    [InlineData("point-thousands.csv", 60, 24.079)]
    [InlineData("population-in-thousands.csv", 60, 24.079)]
    [InlineData("two-expectancies.csv", 0, 70)]
    [InlineData("lower-saxony.csv", 0, 70)]
    [InlineData("percent-format.xlsx", 0, 81.25)]
    [InlineData("infants-in-months.csv", 0, 77.5)]
    [InlineData("ages-in-days.csv", 0, 38.108)]
    [InlineData("midpoints.csv", 0, 78.96)]
    [InlineData("subtotal-0-4.csv", 0, 78.96)]
    [InlineData("at-risk.csv", 0, 1.0)]
    [InlineData("withdrawals.csv", 0, 2.03)]
    [InlineData("curtate.csv", 0, 1.5)]
    [InlineData("select-and-ultimate.csv", 42, 38.19)]
    [InlineData("unknown-age.csv", 60, 23.519)]
    [InlineData("zero-padded.gz", 0, 2)]
    public void Each_gives_its_value_to_the_digits_known(string file, double age, double expectancy)
    {
        ReadOptions conventional = new() { Build = new() { Closing = Closing.ConstantHazard } };
        var table = Assert.Single(Read.Of(LifeTableReader.Read(Files.Case(file), conventional)).Tables).Table;
        Assert.Equal(age, table.Ages[0]);
        Assert.Equal(expectancy, table.Rows[0].Expectancy.Value, Math.Max(1, (int)((decimal)expectancy).Scale));
    }

    [Theory]
    [InlineData("rates-per-1000.csv", "SCALE_ASSUMED", Severity.Warning)]
    [InlineData("curtate.csv", "CURTATE_EXPECTANCY", Severity.Info)]
    [InlineData("midpoints.csv", "MIDPOINTS_ASSUMED", Severity.Warning)]
    [InlineData("age-999.csv", "UNKNOWN_AGES_SHARED", Severity.Warning)]
    [InlineData("error-cells.xlsx", "BAD_NUMBER", Severity.Rejected)]
    [InlineData("formulas-without-values.xlsx", "BAD_NUMBER", Severity.Rejected)]
    [InlineData("person-years-only.csv", "COLUMNS_NOT_FOUND", Severity.Rejected)]
    public void What_is_doubtful_is_said(string file, string reason, Severity severity) =>
        Assert.Contains(Case(file).Notices, notice => notice.Reason == reason && notice.Severity == severity);

    [Fact]
    public void Person_years_are_never_offered_as_survivors() =>
        Assert.Empty(Case("person-years-only.csv").Rejection("COLUMNS_NOT_FOUND").Remedies);

    [Theory]
    [InlineData("age,bar\n0,500\n1,400\n2,200\n3,0\n", 1.7)]
    [InlineData("age,bar\n0,0.2\n1,0.5\n2,1\n", 1.7)]
    [InlineData("age,deaths from a,deaths from b,exposure\n0,10,20,100\n1+,50,20,100\n", 19.0 / 21 * 2 + 20.0 / 21)]
    [InlineData("age,qx\n0,20\n1,50\n2,90\n3,99\n", 0.5 + 0.8 + 0.4 + 0.04)]
    public void The_first_remedy_works_as_given(string text, double expectancy)
    {
        var remedy = Read.Text(text).Problems.Single().Remedies[0];
        var columns = remedy.Value.Split(',').Select(pair => (pair.Split('=')[0], pair.Split('=')[1]));
        Assert.Equal("columns", remedy.Option);
        Assert.Equal(
            expectancy,
            Read.Text(text, options: Read.Mapped([.. columns])).Tables.Single().Table.Rows[0].Expectancy.Value,
            2
        );
    }

    private static Read Case(string file) => Read.Of(LifeTableReader.Read(Files.Case(file)));
}
