using System.Buffers.Binary;

namespace LifeGrpc.Server.Tests;

public class PackedColumnsTests
{
    // At a constant rate of 0.5, everyone has two years left.
    private static readonly LifeTable ConstantHazard = new() { Ages = { 0, 1, 2 }, DeathRates = { 0.5, 0.5, 0.5 } };

    [Fact]
    public async Task Packed_columns_hold_the_table_and_leave_out_what_it_lacks()
    {
        var table = await TableAsync(new() { Packed = true });
        Assert.Empty(table.Rows);
        Assert.Equal(["age", "mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"], table.Packed.Names);
        Assert.Equal([0, 1, 2], Column(table, "age"));
        Assert.Equal([100_000, 60_000, 36_000], Column(table, "lx"), Near);
        Assert.Equal([2, 2, 2], Column(table, "ex"), Near);
    }

    [Fact]
    public async Task Only_the_fields_and_ages_asked_for_are_sent_and_an_absent_value_is_NaN()
    {
        var table = await TableAsync(
            new()
            {
                Fields = { "temporary_ex" },
                Until = 1,
                AtAges = { 0, 2 },
            }
        );
        Assert.Equal(["age", "temporary_ex"], table.Packed.Names);
        Assert.Equal([0.8, double.NaN], Column(table, "temporary_ex"), Near);
        Assert.Empty(table.Packed.Notes);
    }

    [Fact]
    public async Task A_call_that_does_not_ask_gets_rows()
    {
        var table = await TableAsync(new());
        Assert.Null(table.Packed);
        Assert.Equal([2, 2, 2], table.Rows.Select(row => row.Expectancy), Near);
    }

    [Theory]
    [InlineData("EX")]
    [InlineData("annuity")]
    [InlineData("empirical_low")]
    public async Task A_field_that_the_call_does_not_have_is_refused(string field)
    {
        var refusal = await Assert.ThrowsAsync<LifeGrpcException>(() => TableAsync(new() { Fields = { field } }));
        Assert.Equal(("INVALID_OPTIONS", "fields"), (refusal.Reason, refusal.Field));
    }

    private static bool Near(double expected, double got) => expected.Equals(got) || Math.Abs(expected - got) < 1e-9;

    private static async Task<CompleteTable> TableAsync(TablesOptions options)
    {
        await using var server = await TestServer.StartAsync();
        return await server.Client.TablesAsync(Source.FromTables([ConstantHazard]), options).SingleAsync();
    }

    private static double[] Column(CompleteTable table, string name)
    {
        int first = table.Packed.Names.IndexOf(name) * table.Packed.Rows;
        return
        [
            .. Enumerable
                .Range(first, table.Packed.Rows)
                .Select(place => BinaryPrimitives.ReadDoubleLittleEndian(table.Packed.Values.Span[(8 * place)..])),
        ];
    }
}
