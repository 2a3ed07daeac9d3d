using System.Text;
using MiniExcelLibs;

namespace LifeGrpc.Formats.Tests;

/// <summary>One table, saved in every way that people save it.</summary>
public class SavedFormsTests
{
    private static readonly string[] Ages = ["0", "1", "5", "10", "15", "20"];
    private static readonly double[] Survivors = [100000, 90000, 85500, 68400, 34200, 8550],
        Expectancy = [12.96, 13.34, 9.94, 6.8, 6.1, 6.9],
        Risk = [0.1, 0.05, 0.2, 0.5, 0.75, 1];

    private static readonly Dictionary<string, Func<byte[]>> Forms = new()
    {
        ["tabs"] = () => Utf8(Csv(separator: "\t")),
        ["semicolons and decimal commas"] = () => Utf8(Csv(separator: ";").Replace('.', ',')),
        ["thousands points"] = () =>
            Utf8(Csv(separator: ";", lx: l => $"{l:N0}".Replace(',', '#')).Replace('.', ',').Replace('#', '.')),
        ["thousands commas in quotes"] = () => Utf8(Csv(lx: l => $"\"{l:N0}\"")),
        ["thousands spaces"] = () => Utf8(Csv(lx: l => $"{l:N0}".Replace(',', '\u00A0'))),
        ["stray spaces"] = () => Utf8(Csv(separator: "  , ")),
        ["aligned"] = () =>
            Utf8(
                "Table 1. A life table\n\n"
                    + Aligned("Age", "Probability", "Number", "Expectation")
                    + Aligned("", "of dying", "surviving", "of life")
                    + string.Concat(
                        Enumerable
                            .Range(0, 6)
                            .Select(i =>
                                Aligned(
                                    new[] { "< 1", "1 - 4", "5 - 9", "10 - 14", "15 - 19", "20 and over" }[i],
                                    $"{Risk[i]:F3}",
                                    $"{Survivors[i]:N0}",
                                    $"{Expectancy[i]:F2}"
                                )
                            )
                    )
            ),
        ["single spaces"] = () => Utf8(Csv(separator: " ")),
        ["UTF-8 with a mark"] = () => [0xEF, 0xBB, 0xBF, .. Utf8(Csv())],
        ["UTF-16 with a mark"] = () => [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Csv())],
        ["Windows-1252"] = () =>
            Encoding.Latin1.GetBytes(Csv(header: "Alter,Sterbewahrscheinlichkeit,Überlebende,Lebenserwartung")),
        ["carriage returns"] = () => Utf8(Csv().Replace('\n', '\r')),
        ["Windows line ends and blank rows"] = () => Utf8(Csv().Replace("\n", "\r\n,,,\r\n")),
        ["titles and notes"] = () =>
            Utf8("\"Life table, with a stray quote\n\n" + Csv() + "\nSource: made up, 2020\n1) Provisional.\n"),
        ["upper case"] = () => Utf8(Csv(header: "AGE,QX,LX,EX")),
        ["title case"] = () => Utf8(Csv(header: "Age,Qx,Lx,Ex")),
        ["parentheses"] = () => Utf8(Csv(header: "x,q(x),l(x),e(x)")),
        ["abridged symbols"] = () => Utf8(Csv(header: "Age group,nqx,lxn,e°x")),
        ["three header rows"] = () =>
            Utf8(Csv(header: ",Mortality,Survivors,Expectation\nAge,qx,lx,ex\nyears,rate,no.,years")),
        ["flags and margins"] = () => Utf8(Csv(header: "age,qx,m.e.(qx),lx,,ex", lx: l => $"0.001,{l},p")),
        ["rows out of order"] = () =>
            Utf8(string.Concat(new[] { 0, 4, 1, 6, 3, 2, 5 }.Select(i => Csv().Split('\n')[i] + "\n"))),
        ["exclusive ranges"] = () => Utf8(Csv(ages: ["0-1", "1–5", "5-10", "10-15", "15-20", "20 +"])),
        ["inclusive ranges"] = () => Utf8(Csv(ages: ["<1", "1 - 4", "5 to 9", "10-14 years", "15-19", "20 or over"])),
        ["German ages"] = () =>
            Utf8(Csv(ages: ["unter 1 Jahr", "1 Jahr", "5 Jahre", "10 Jahre", "15 Jahre", "20 Jahre und mehr"])),
        ["dates from an American spreadsheet"] = () =>
            Utf8(Csv(ages: ["0", "4-Jan", "9-May", "Oct-14", "15-19", "20+"])),
        ["dates from a European spreadsheet"] = () =>
            Utf8(Csv(ages: ["0", "01.04.2024", "05.09.2024", "01.10.2014", "15-19", "20+"])),
        ["dates as serial numbers"] = () => Utf8(Csv(ages: ["0", "45295", "45421", "45579", "15-19", "20+"])),
        ["qx per 1,000"] = () => Utf8(Csv(per: 1000)),
        ["qx per 100,000"] = () => Utf8(Csv(per: 100_000)),
        ["R's row names"] = () =>
            Utf8(
                Csv(
                    header: "\"\",\"age\",\"qx\",\"lx\",\"ex\"",
                    ages: [.. Ages.Select((age, i) => $"\"{i + 1}\",{age}")]
                )
            ),
        ["a measure on each row"] = () =>
            Utf8(
                "Age group,Element,VALUE\n"
                    + string.Concat(
                        Enumerable
                            .Range(0, 6)
                            .Select(i =>
                                $"{Ages[i]},Number of survivors at age x (lx),{Survivors[i]}\n{Ages[i]},Life expectancy at age x (ex),{Expectancy[i]}\n{Ages[i]},Margin of error of the life expectancy (m.e.(ex)),0.1\n"
                                + $"{Ages[i]},Death probability (qx),{Risk[i]}\n"
                            )
                    )
            ),
        ["a workbook with prose first"] = () =>
            Workbook(
                (
                    "Notes",
                    [
                        ["lx", "is the number of survivors"],
                    ]
                ),
                ("Data", Cells(Ages))
            ),
        ["a workbook with dates"] = () =>
            Workbook(
                (
                    "Data",
                    Cells([
                        0,
                        new DateTime(2024, 1, 4),
                        new DateTime(2024, 5, 9),
                        new DateTime(2014, 10, 1),
                        "15-19",
                        "20+",
                    ])
                )
            ),
        ["a workbook in a zip"] = () => HmdText.Zip([("table.csv", Workbook(("Data", Cells(Ages))))]),
    };

    public static TheoryData<string> Names => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void It_is_the_same_table(string form)
    {
        var table = Read.Bytes(Forms[form]()).Table;
        Assert.Equal([0, 1, 5, 10, 15, 20], table.Ages.ToArray());
        Assert.Equal(Survivors, table.Survivors.ToArray());
        Assert.Equal(Expectancy, table.Rows.Select(row => row.Expectancy.Value));
        Assert.Equal(Risk, table.Rows.Select(row => row.DeathProbability.Value));
        Assert.Equal(new Rounding(0.5, 0.005), table.Rounding);
    }

    [Fact]
    public void Sheets_give_their_sex_and_years_and_can_be_chosen()
    {
        var book = Workbook(
            (
                "Contents",
                [
                    ["Life tables"],
                ]
            ),
            ("Males 2019", Cells(Ages)),
            ("Females 2018-2020", Cells(Ages)),
            ("North", Cells(Ages))
        );
        Assert.Equal(
            [(Sex.Male, new Years(2019, 2019), 0), (Sex.Female, new Years(2018, 2020), 0), (Sex.Unspecified, null, 1)],
            Read.Bytes(book).Clean().Tables.Select(named => (named.Id.Sex, named.Id.Years, named.Id.Keys.Count))
        );
        Assert.Single(Read.Bytes(book, options: new() { Sheets = ["north"] }).Tables);
        Assert.Contains(
            "'Males 2019'",
            Read.Bytes(book, options: new() { Sheets = ["South"] }).Rejection("SHEET_NOT_FOUND").Message
        );
        Assert.Contains(
            "MaxWorkbookBytes",
            Read.Bytes(book, options: new() { Limits = new() { MaxWorkbookBytes = 1000 } })
                .Rejection("LIMIT_EXCEEDED")
                .Message
        );
    }

    [Fact]
    public async Task Damaged_files_end_in_a_table_or_a_named_refusal()
    {
        byte[][] originals =
        [
            .. Forms.Values.Select(form => form()),
            Utf8(HmdText.File(2)),
            HmdText.Gzip(HmdText.File(1)),
            Utf8("age,deaths,exposure\n0,5,100\n1,0,90\n2,7,80\n"),
            Utf8("stage,a,b\na,0.5,0\nb,0.3,0.8\n"),
        ];
        await Mutation.SurvivesAsync(seed: 5, times: 120, originals);
    }

    [Theory]
    [InlineData("nchs-2004-males.xls")]
    [InlineData("nchs-2019-total.xlsx")]
    [InlineData("destatis-2020-2022.csv")]
    public Task Damaged_downloads_end_in_a_table_or_a_named_refusal(string file) =>
        Mutation.SurvivesAsync(seed: 6, times: 150, File.ReadAllBytes(Files.Data($"publishers/{file}")));

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Aligned(string age, string q, string l, string e) =>
        age.PadRight(12) + q.PadLeft(14) + l.PadLeft(14) + e.PadLeft(14) + "\n";

    private static string Csv(
        string header = "age,qx,lx,ex",
        string separator = ",",
        string[] ages = null,
        Func<double, string> lx = null,
        int per = 1
    ) =>
        header.Replace(",", separator)
        + "\n"
        + string.Concat(
            Enumerable
                .Range(0, 6)
                .Select(i =>
                    string.Join(
                        separator,
                        (ages ?? Ages)[i],
                        (decimal)Risk[i] * per,
                        lx?.Invoke(Survivors[i]) ?? $"{Survivors[i]}",
                        Expectancy[i]
                    ) + "\n"
                )
        );

    private static object[][] Cells(object[] ages) =>
        [
            ["Age", "qx", "lx", "ex"],
            .. ages.Select((age, i) => new[] { age, Risk[i], Survivors[i], Expectancy[i] }),
        ];

    private static byte[] Workbook(params (string Name, object[][] Rows)[] sheets)
    {
        using var bytes = new MemoryStream();
        bytes.SaveAs(
            sheets.ToDictionary(
                sheet => sheet.Name,
                object (sheet) =>
                    sheet
                        .Rows.Select(row => row.Index().ToDictionary(cell => $"{cell.Index}", cell => cell.Item))
                        .ToList()
            ),
            printHeader: false
        );
        return bytes.ToArray();
    }
}
