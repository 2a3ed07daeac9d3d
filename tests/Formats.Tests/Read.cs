using System.Text;

namespace LifeGrpc.Formats.Tests;

internal sealed record Read(NamedTable[] Tables, Notice[] Notices)
{
    /// <summary>What went wrong in reading. That a fixture of a few rows has to be closed is no such thing.</summary>
    public Notice[] Problems =>
        [
            .. Notices.Where(notice =>
                notice.Severity != Severity.Info && notice.Reason is not ("CLOSED_AT_LAST_HAZARD" or "RESTRICTED_MEAN")
            ),
        ];

    public LifeTable Table => Assert.Single(Clean().Tables).Table;

    public static Read Text(string text, string name = "table.txt", ReadOptions options = null) =>
        Bytes(Encoding.UTF8.GetBytes(text), name, options);

    public static Read Bytes(byte[] bytes, string name = "table", ReadOptions options = null) =>
        Of(LifeTableReader.ReadStream(new MemoryStream(bytes), name, options));

    public static Read Of(IEnumerable<Reading> readings) =>
        readings.ToArray() is var all ? new([.. all.OfType<NamedTable>()], [.. all.OfType<Notice>()]) : null;

    public static ReadOptions Mapped(params (string Role, string Header)[] columns) =>
        new() { Columns = columns.ToDictionary() };

    public Read Clean()
    {
        Assert.Empty(Problems.Select(notice => $"{notice.Line}: {notice.Message}"));
        return this;
    }

    public Notice Rejection(string reason)
    {
        var notice = Assert.Single(Problems);
        Assert.Equal((Severity.Rejected, reason), (notice.Severity, notice.Reason));
        return notice;
    }
}
