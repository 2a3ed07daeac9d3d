using System.Globalization;
using MathNet.Numerics;

namespace LifeGrpc.Formats.Tests;

/// <summary>A life table or counts from a closed form, as somebody might have saved them. A seed makes one file.</summary>
internal sealed class MadeUpFile
{
    private const double Radix = 100_000;
    private const double OldestAge = 130; // Nobody outlives it under these schedules.

    private static readonly Dictionary<string, string[]> Names = new()
    {
        ["age"] = ["Age", "age", "x", "Age (years)", "agegroup"],
        ["lx"] = ["lx", "l_x", "Survivors", "Number alive"],
        ["qx"] = ["qx", "nqx", "Probability of death", "q_x"],
        ["mx"] = ["mx", "m(x)", "Death rate", "mortality_rate"],
        ["px"] = ["px", "p(x)", "Survival probability"],
        ["dx"] = ["dx", "ndx"],
        ["ex"] = ["ex", "Expectation of life", "life_expectancy", "remaining"],
        ["deaths"] = ["Deaths", "death_count", "Registered deaths", "died"],
        ["exposure"] = ["Exposure", "Population", "Person-years", "midyear_population"],
    };

    // Each looks somewhat like a column of a life table: it rises, falls, or lies between 0 and 1.
    private static readonly (string Header, Func<double, double> At)[] Strangers =
    [
        ("premium", age => Math.Round(40 * Math.Exp(0.045 * age), 2)),
        ("insured_share", age => Math.Round(0.9 - 0.004 * age, 3)),
        ("present_value", age => Math.Round(Math.Pow(1.04, -age), 4)),
        ("disabled", age => Math.Round(0.6 / (1 + Math.Exp((78 - age) / 9)), 4)),
        ("movers", age => Math.Round(0.02 + 0.1 * Math.Exp(-Math.Abs(age - 24) / 8), 3)),
        ("respondents", age => Math.Round(5200 - 45 * age)),
    ];

    private readonly Random _random;
    private readonly int[] _ages;
    private readonly Siler[] _schedules;
    private readonly List<(string Header, Func<Siler, int, string> Cell)> _columns = [];

    public MadeUpFile(int seed)
    {
        _random = new(seed);
        _ages = DrawAges();
        Siler women = DrawSchedule();
        _schedules = OneIn(3) ? [women, women with { C = 2 * women.C, D = 1.5 * women.D }] : [women];
        AddKeys();
        if (OneIn(3))
        {
            AddCounts();
        }
        else
        {
            AddLifeTable();
        }

        foreach (var (header, at) in Some(Strangers, _random.Next(3)))
        {
            _columns.Add((header, (_, row) => at(_ages[row]).ToString(CultureInfo.InvariantCulture)));
        }

        Text = Write(OneIn(4) ? Some(_columns, _columns.Count) : [.. _columns]);
    }

    public string Text { get; }

    /// <summary>What a user who knows the file would give as its columns.</summary>
    public Dictionary<string, string> Roles { get; } = [];

    public int FirstAge => _ages[0];

    /// <summary>Each table's life expectancy at the first age.</summary>
    public Dictionary<Sex, double> Expectancies =>
        _schedules.ToDictionary(SexOf, schedule => schedule.Expectancy(FirstAge));

    private Sex SexOf(Siler schedule)
    {
        if (_schedules.Length == 1)
        {
            return Sex.Unspecified;
        }

        return schedule == _schedules[0] ? Sex.Female : Sex.Male;
    }

    private int[] DrawAges()
    {
        int first = Pick(0, 0, 0, 15, 50);
        int last = Pick(90, 95, 100);
        bool isAbridged = OneIn(2);
        return [.. Enumerable.Range(first, last - first + 1).Where(age => !isAbridged || age == 1 || age % 5 == 0)];
    }

    /// <summary>From the mortality of about 1900 to that of today.</summary>
    private Siler DrawSchedule()
    {
        double burden = Math.Pow(20, _random.NextDouble());
        double ageing = 0.1 - 0.004 * Math.Log(burden);
        return new(A: 0.012 * burden, B: 2, C: 0.0002 * burden, D: 0.000015 * Math.Sqrt(burden), G: ageing);
    }

    private void AddKeys()
    {
        bool hasRanges = OneIn(2);
        string Label(int row)
        {
            if (row == _ages.Length - 1)
            {
                return $"{_ages[row]}+";
            }

            int last = _ages[row + 1] - 1;
            return hasRanges && last > _ages[row] ? $"{_ages[row]}-{last}" : $"{_ages[row]}";
        }

        Roles["age"] = Pick(Names["age"]);
        _columns.Add((Roles["age"], (_, row) => Label(row)));
        if (_schedules.Length > 1)
        {
            _columns.Add((Pick("Sex", "gender"), (schedule, _) => SexOf(schedule).ToString()));
        }
    }

    private void AddLifeTable()
    {
        string basis = Pick("lx", "qx", "mx");
        string[] all = ["lx", "qx", "mx", "px", "dx", "ex"];
        int scale = Pick(1, 1, 1000, 100_000);
        int decimals = Pick(4, 5, 6);
        foreach (string role in Some(all.Where(other => other != basis), _random.Next(4)).Prepend(basis))
        {
            switch (role)
            {
                case "lx":
                    Add(role, (schedule, row) => Radix * Alive(schedule, row), 0);
                    break;
                case "dx":
                    Add(role, (schedule, row) => Radix * Dying(schedule, row), 0);
                    break;
                case "ex":
                    Add(role, (schedule, row) => schedule.Expectancy(_ages[row]), 2);
                    break;
                case "px":
                    Add(role, (schedule, row) => 1 - Dying(schedule, row) / Alive(schedule, row), decimals);
                    break;
                case "qx":
                    Add(role, (schedule, row) => Dying(schedule, row) / Alive(schedule, row), decimals, scale);
                    break;
                default:
                    Add(role, (schedule, row) => Dying(schedule, row) / Lived(schedule, row), decimals, scale);
                    break;
            }
        }
    }

    /// <summary>The population grows, so that its deaths are not those of a life table.</summary>
    private void AddCounts()
    {
        double births = Pick(50_000, 400_000, 3_000_000);
        double growth = Pick(0, 0.005, 0.015);
        double Size(int row) => births * Math.Exp(-growth * _ages[row]);
        Add("deaths", (schedule, row) => Size(row) * Dying(schedule, row), 0);
        Add("exposure", (schedule, row) => Size(row) * Lived(schedule, row), 0);
    }

    private void Add(string role, Func<Siler, int, double> value, int decimals, int scale = 1)
    {
        string header = Pick(Names[role]);
        if (scale > 1 && !OneIn(5))
        {
            header += $" per {scale}";
        }

        string format = $"F{Math.Max(0, decimals - (int)Math.Round(Math.Log10(scale)))}";
        Roles[role] = scale > 1 ? $"{header}/{scale}" : header;
        _columns.Add(
            (header, (schedule, row) => (scale * value(schedule, row)).ToString(format, CultureInfo.InvariantCulture))
        );
    }

    private double End(int row) => row + 1 < _ages.Length ? _ages[row + 1] : OldestAge;

    private double Alive(Siler schedule, int row) => schedule.Survival(_ages[row]) / schedule.Survival(FirstAge);

    private double Dying(Siler schedule, int row) =>
        Alive(schedule, row) - schedule.Survival(End(row)) / schedule.Survival(FirstAge);

    private double Lived(Siler schedule, int row) =>
        Integrate.GaussLegendre(schedule.Survival, _ages[row], End(row), 32) / schedule.Survival(FirstAge);

    private string Write((string Header, Func<Siler, int, string> Cell)[] columns)
    {
        var rows =
            from schedule in _schedules
            from row in Enumerable.Range(0, _ages.Length)
            select string.Join(",", columns.Select(column => column.Cell(schedule, row)));
        string header = string.Join(",", columns.Select(column => column.Header));
        return string.Join("\n", rows.Prepend(header)) + "\n";
    }

    private bool OneIn(int chances) => _random.Next(chances) == 0;

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private T[] Some<T>(IEnumerable<T> choices, int count)
    {
        T[] shuffled = [.. choices];
        _random.Shuffle(shuffled);
        return shuffled[..count];
    }
}
