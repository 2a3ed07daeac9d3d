namespace LifeGrpc.Formats.Tests;

public class UnreadableFileTests
{
    [Fact]
    public void A_file_that_another_program_holds_is_rejected_and_the_rest_of_its_folder_is_read()
    {
        string table = "age,lx\n0,100\n1,50\n2,0\n";
        using var folder = new TempFolder();
        folder.Write("b.csv", table);
        using var holder = File.Open(folder.Write("a.csv", table), FileMode.Open, FileAccess.ReadWrite, FileShare.None);

        var read = Read.Of(LifeTableReader.Read(folder.Path));

        Assert.EndsWith("a.csv", read.Rejection("UNREADABLE_FILE").File);
        Assert.Equal("b", Assert.Single(read.Tables).Id.Population);
    }
}
