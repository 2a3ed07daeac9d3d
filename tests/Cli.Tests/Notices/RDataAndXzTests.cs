using System.Buffers.Binary;

namespace LifeGrpc.Cli.Tests;

/// <summary>The files are written by R, xz and bzip2 themselves, in tests/cases/r/make.R.</summary>
public class RDataAndXzTests
{
    [Theory]
    [InlineData("factor-ages.rds", "factor-ages.csv")]
    [InlineData("matrix.rds", "matrix.csv")]
    [InlineData("array.rds", "array.csv")]
    [InlineData("labelled.rds", "labelled.csv")]
    [InlineData("partly-labelled.rds", "partly-labelled.csv")]
    [InlineData("label-table.rds", "labelled.csv")]
    [InlineData("x86.csv.xz", "labelled.csv")]
    [InlineData("row-names.rds", "row-names.csv")]
    [InlineData("int64.rds", "int64.csv")]
    [InlineData("dates.rds", "dates.csv")]
    [InlineData("times.rds", "times.csv")]
    [InlineData("surv.rds", "surv.csv")]
    [InlineData("cp1251.rds", "cp1251.csv")]
    [InlineData("appended.csv.bz2", "labelled.csv")]
    [InlineData("crc32.csv.xz", "labelled.csv")]
    [InlineData("crc64.csv.xz", "labelled.csv")]
    [InlineData("sha256.csv.xz", "labelled.csv")]
    public async Task AFileGivesWhatItsTableGivesAsText(string name, string text)
    {
        Run expected = await Given.BytesAsync("table", Bytes(text));
        Run run = await Given.BytesAsync("table", Bytes(name));

        Assert.NotEmpty(run.Rows);
        Assert.Equal(expected.Rows.Select(WithoutSource), run.Rows.Select(WithoutSource));

        static string WithoutSource(Dictionary<string, string> row) =>
            string.Join(',', row.Where(cell => cell.Key != "source"));
    }

    [Fact]
    public async Task DataFramesAreReadInAListOfAnyClass()
    {
        Run expected = await Given.BytesAsync("table", Bytes("factor-ages.csv"));
        Run run = await Given.BytesAsync("table", Bytes("classed-frames.rds"));

        Assert.Equal(expected.Rows.Column("ex"), run.Rows.Column("ex"));
    }

    [Theory]
    [InlineData("difftime.rds", "'difftime'")]
    [InlineData("surv-left.rds", "Surv of type 'left'")]
    [InlineData("s4.rds", "S4 class 'Mortality'")]
    [InlineData("classed-list.rds", "'fertility'")]
    [InlineData("unnamed-encoding.rds", "not UTF-8")]
    [InlineData("long-sequence.rds", "expand")]
    [InlineData("equal-rows.rds", "expand")]
    [InlineData("many-objects.rds", "MaxWorkbookBytes")]
    [InlineData("dropped-column.rds", "'val.labels'")]
    [InlineData("two-objects.rds", "More follows")]
    [InlineData("two-saves.rda", "More follows")]
    [InlineData("appended.csv.xz", "More follows")]
    [InlineData("stata.dta", "Stata")]
    [InlineData("spss.sav", "SPSS")]
    public async Task WhatIsNotReadIsRefusedByName(string name, string cause)
    {
        Run run = await Given.BytesAsync("table", Bytes(name));

        Assert.NotEqual(0, run.Code);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task AnUnreadObjectBesideATableIsNamed()
    {
        Run run = await Given.BytesAsync("table", Bytes("beside-s4.rda"));

        Assert.NotEmpty(run.Rows);
        Assert.Contains("'s4' is left out", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("crc32.csv.xz")]
    [InlineData("crc64.csv.xz")]
    [InlineData("sha256.csv.xz")]
    public async Task AFailedCheckIsDamage(string name)
    {
        // The check ends where the index starts, and the footer of 12 bytes has the index's size.
        byte[] bytes = Bytes(name);
        int index = 4 * (BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(bytes.Length - 8)) + 1);
        bytes[bytes.Length - 12 - index - 1] ^= 1;

        Run run = await Given.BytesAsync("table", bytes);

        Assert.Contains("damaged", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("crc64.csv.xz")]
    [InlineData("appended.csv.bz2")]
    public async Task ALastStreamThatIsCutOffIsDamage(string name)
    {
        Run run = await Given.BytesAsync("table", Bytes(name)[..^20]);

        Assert.Contains("damaged", run.Error, StringComparison.Ordinal);
    }

    private static byte[] Bytes(string name) => File.ReadAllBytes(Files.Case(Path.Combine("r", name)));
}
