namespace LifeGrpc.Formats.Tests;

/// <summary>Files whose life expectancy is known, under varied headers and scales and beside unrelated columns.</summary>
public class KnownAnswerTests
{
    private const int FileCount = 300;

    // Rounding, wide age groups and closing the table cost some tenths of a year. A misread costs years.
    private const double ToleranceInYears = 1;

    // These speak of how a table ends, and so would not lead anyone to doubt how it was read.
    private static readonly string[] AboutClosing = ["CLOSED_BY_MODEL", "CLOSED_AT_LAST_HAZARD", "OPEN_RATE_DOUBTFUL"];

    private static readonly Lazy<Attempt[]> Unaided = new(() =>
        [.. Enumerable.Range(0, FileCount).Select(seed => Attempt.Of(seed, new MadeUpFile(seed), []))]
    );

    [Fact]
    public void No_file_is_wrong_or_lost_in_silence() =>
        AssertNone(Unaided.Value.Where(attempt => !attempt.IsRight && !attempt.IsExplained));

    [Fact]
    public void Nine_files_in_ten_are_right() =>
        AssertAtMost(FileCount / 10, Unaided.Value.Where(attempt => !attempt.IsRight));

    [Fact]
    public void Every_file_is_right_with_its_columns_named() =>
        AssertNone(Unaided.Value.Select(attempt => attempt.With(attempt.File.Roles)).Where(named => !named.IsRight));

    [Fact]
    public void The_first_remedy_never_gives_a_wrong_number() =>
        AssertNone(
            from attempt in Unaided.Value
            where !attempt.IsRight
            let columns = attempt.FirstRemedy()
            where columns is not null
            let remedied = attempt.With(columns)
            where remedied.HasWrongTable
            select remedied
        );

    private static void AssertNone(IEnumerable<Attempt> failures) => AssertAtMost(0, failures);

    private static void AssertAtMost(int most, IEnumerable<Attempt> failures)
    {
        string[] found = [.. failures.Select(attempt => attempt.Describe())];
        Assert.True(found.Length <= most, $"{found.Length} files fail:\n{string.Join("\n", found.Take(20))}");
    }

    private sealed record Attempt(int Seed, MadeUpFile File, Dictionary<string, string> Columns, Read Result)
    {
        public bool HasWrongTable => !Result.Tables.All(Matches);

        public bool IsRight =>
            !HasWrongTable
            && Result.Tables.Select(named => named.Id.Sex).Order().SequenceEqual(File.Expectancies.Keys.Order());

        public bool IsExplained => Doubts.Any();

        private IEnumerable<Notice> Doubts =>
            Result.Notices.Where(notice => notice.Severity != Severity.Info && !AboutClosing.Contains(notice.Reason));

        public static Attempt Of(int seed, MadeUpFile file, Dictionary<string, string> columns) =>
            new(seed, file, columns, Read.Text(file.Text, "made-up.csv", new ReadOptions { Columns = columns }));

        public Attempt With(Dictionary<string, string> columns) => Of(Seed, File, columns);

        /// <summary>Null if none is offered, or if it leaves a header for the user to fill in.</summary>
        public Dictionary<string, string> FirstRemedy()
        {
            var remedy = Doubts.SelectMany(notice => notice.Remedies).FirstOrDefault();
            if (remedy is not { Option: "columns" } || remedy.Value.Contains("HEADER"))
            {
                return null;
            }

            var pairs = remedy.Value.Split(',').Select(pair => pair.Split('=', 2));
            return pairs.ToDictionary(pair => pair[0], pair => pair[1]);
        }

        public string Describe()
        {
            string header = File.Text[..File.Text.IndexOf('\n')];
            string read = string.Join(" ", Result.Tables.Select(named => named.Table.Rows[0].Expectancy));
            string truth = string.Join(" ", File.Expectancies.Values);
            string said = string.Join(" ", Doubts.Select(notice => notice.Reason));
            return $"Seed {Seed}, {header} {string.Join("", Columns)}: read {read} for {truth}. {said}";
        }

        private bool Matches(NamedTable named) =>
            File.Expectancies.TryGetValue(named.Id.Sex, out double truth)
            && named.Table.Rows[0] is { Expectancy: { } expectancy } first
            && first.Age == File.FirstAge
            && Math.Abs(expectancy - truth) <= ToleranceInYears;
    }
}
