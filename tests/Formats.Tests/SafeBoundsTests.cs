using System.Globalization;

namespace LifeGrpc.Formats.Tests;

/// <summary>Draws a curve, prints it as a publisher might, and looks for its true e(a) inside the safe bounds.</summary>
public class SafeBoundsTests
{
    [Theory]
    [InlineData("lx")]
    [InlineData("qx")]
    [InlineData("dx")]
    [InlineData("mx")]
    [InlineData("deaths,exposure")]
    [InlineData("qx,ex")]
    [InlineData("mx,ex")]
    [InlineData("qx,ax")]
    [InlineData("mx,ax")]
    [InlineData("lx,ax")]
    [InlineData("lx,Lx")]
    [InlineData("lx,Tx")]
    [InlineData("lx,ex")]
    public void The_truth_is_inside_them_in_every_form(string columns)
    {
        var random = new Random(columns.Sum(letter => letter));
        int bounded = 0;
        for (int draw = 0; draw < 400; draw++)
        {
            var curve = new Curve(random, human: draw % 2 == 0);
            var (text, ages) = Print(curve, columns.Split(','), random);
            if (
                columns == "dx"
                && text.Split('\n').Sum(line => double.TryParse(line.Split(',')[^1], out double died) ? died : 0)
                    is 100
                        or 1000
            )
            {
                // Deaths that sum to a radix by chance cannot be told from a whole table.
                continue;
            }

            var options = Read.Mapped([.. columns.Split(',').Select(name => (name, name))]) with
            {
                Build = new()
                {
                    Species = curve.IsHuman ? Species.Human : Species.Other,
                    MaxAge = draw % 3 == 0 ? curve.End : null,
                    Accept = ["DEATHS_ASSUMED_COMPLETE", "MEASURE_ASSUMED", "IMPLAUSIBLE_TABLE"],
                },
            };
            foreach (var table in Read.Text(text, options: options).Tables.Select(named => named.Table))
            {
                for (int pair = 0; pair < 12; pair++)
                {
                    double Age() =>
                        Math.Min(ages[^1], ages[random.Next(ages.Length)] + (random.Next(4) == 0 ? 0.25 : 0));
                    double[] known = [.. new[] { Age(), Age(), Age() }.Order()];
                    if (LifeExpectancy.Estimate(table, known[0], known[2], known).SafeBounds is not { } safe)
                    {
                        continue;
                    }

                    double truth = curve.Above(known[0]) / curve.Survival(known[0]);
                    Assert.True(
                        truth >= safe.Lower - 1e-9 && truth <= safe.Upper + 1e-9,
                        $"e({known[0]}) = {truth} from {known[2]} is outside {safe} in\n{text}"
                    );
                    bounded += double.IsFinite(safe.Upper) ? 1 : 0;
                }
            }
        }

        Assert.InRange(bounded, 2000, int.MaxValue);
    }

    [Fact]
    public void They_are_as_tight_as_the_closed_forms()
    {
        Interval Safe(string text) =>
            LifeExpectancy
                .Estimate(Read.Text(text, options: new() { Build = new() { MaxAge = 12 } }).Tables[0].Table, 0, 0)
                .SafeBounds.Value;

        // Deaths at the start or the end of each interval, and a tail of 0 to 8 years.
        var survivors = Safe("age,lx\n0,1000\n2,600\n4,200\n");
        Assert.Equal((2 * 599.5 + 2 * 199.5) / 1000, survivors.Lower, 1e-12);
        Assert.Equal((2 * 1000 + 2 * 600.5 + 8 * 200.5) / 1000, survivors.Upper, 1e-12);

        var probabilities = Safe("age,qx\n0,0.4\n2+,1\n");
        Assert.Equal(2 * 0.55, probabilities.Lower, 1e-12);
        Assert.Equal(2 + 10 * 0.65, probabilities.Upper, 1e-12);

        // q runs from nm to nm/(1 + nm), and L = d/m.
        var rates = Safe("age,mx\n0,0.1\n2+,0.3\n");
        Assert.Equal((2 + 1 / 0.35) / 1.3, rates.Lower, 1e-12);
        Assert.Equal(2 + 0.9 / 0.25, rates.Upper, 1e-12);
    }

    private static (string Text, double[] Ages) Print(Curve curve, string[] columns, Random random)
    {
        double width = curve.IsHuman ? new[] { 1, 5, 10 }[random.Next(3)] : new[] { 0.5, 1, 2 }[random.Next(3)];
        double first = random.Next(4) == 0 ? 2 * width : 0;
        int rows = random.Next(2, (int)((curve.End - first) / width));
        double[] ages = [.. Enumerable.Range(0, rows).Select(row => first + row * width)];

        // Without its survivors, an animal's dx cannot show that it was cut short; nor can an unmarked ax or Lx.
        bool open = random.Next(2) == 0 || (columns is ["dx"] && !curve.IsHuman);
        double radix = Math.Pow(10, random.Next(2, 6));
        string fractions = random.Next(4) == 0 ? $"G{random.Next(2, 5)}" : $"F{random.Next(2, 7)}";
        string years = $"F{random.Next(1, 4)}";
        if (rows < 10)
        {
            fractions = fractions.Replace('G', 'F');
        }
        else if (random.Next(3) == 0)
        {
            years = "G3";
        }

        // Births that grow or shrink leave an open group younger or older than the life table's.
        double growth = columns is ["deaths", "exposure"] ? 0.02 * random.Next(-1, 3) : 0;

        string Row(double age)
        {
            bool rest = open && age == ages[^1];
            double end = rest ? curve.End : age + width;
            double alive = curve.Survival(age);
            double died = alive - curve.Survival(end);
            double lived = curve.Above(age) - curve.Above(end);
            double size = radix * Math.Exp(-growth * age);
            (double deaths, double exposure) = rest ? curve.CountsFrom(age, growth) : (died, lived);
            string Cell(string name) =>
                name switch
                {
                    "lx" => (radix * alive).ToString("F0", CultureInfo.InvariantCulture),
                    "deaths" => (size * deaths).ToString("F0", CultureInfo.InvariantCulture),
                    "exposure" => (size * exposure).ToString("F0", CultureInfo.InvariantCulture),
                    "dx" => (radix * died).ToString("F0", CultureInfo.InvariantCulture),
                    "Lx" => (radix * lived).ToString("F0", CultureInfo.InvariantCulture),
                    "Tx" => (radix * curve.Above(age)).ToString("F0", CultureInfo.InvariantCulture),
                    "qx" => (died / alive).ToString(fractions, CultureInfo.InvariantCulture),
                    "mx" => (died / lived).ToString(fractions, CultureInfo.InvariantCulture),
                    "ax" => ((lived - (end - age) * curve.Survival(end)) / died).ToString(
                        years,
                        CultureInfo.InvariantCulture
                    ),
                    _ => (curve.Above(age) / alive).ToString(years, CultureInfo.InvariantCulture),
                };
            return FormattableString.Invariant($"{age}{(rest ? "+" : "")},{string.Join(',', columns.Select(Cell))}\n");
        }

        return ($"age,{string.Join(',', columns)}\n{string.Concat(ages.Select(Row))}", ages);
    }

    /// <summary>A broken line through quarter years, with bursts of deaths that fall anywhere in a wider interval.</summary>
    private sealed class Curve
    {
        private const double Step = 0.25;
        private readonly double[] _alive;

        public Curve(Random random, bool human)
        {
            IsHuman = human;
            End = human ? random.Next(100, 125) : random.Next(12, 30);
            _alive = new double[(int)(End / Step) + 1];
            _alive[0] = 1;
            double level = random.NextDouble();
            for (int i = 1; i < _alive.Length - 1; i++)
            {
                double hazard = human
                    ? 0.0003 + 0.01 * level * level + Math.Min(0.5, 5e-5 * Math.Exp(0.09 * i * Step))
                    : 0.02 + 0.3 * level;
                _alive[i] = _alive[i - 1] * Math.Exp(-Step * hazard * (random.Next(8) == 0 ? 7 : 0.1));
            }
        }

        public bool IsHuman { get; }

        public double End { get; }

        public double Survival(double age) => _alive[(int)(age / Step)];

        /// <summary>The deaths and exposure from an age on, where births grow at a steady rate.</summary>
        public (double Deaths, double Exposure) CountsFrom(double age, double growth)
        {
            double deaths = 0;
            double exposure = 0;
            for (int i = (int)(age / Step); i < _alive.Length - 1; i++)
            {
                double born = Math.Exp(-growth * (i * Step - age));
                deaths += born * (_alive[i] - _alive[i + 1]);
                exposure += born * Step * (_alive[i] + _alive[i + 1]) / 2;
            }

            return (deaths, exposure);
        }

        public double Above(double age)
        {
            var later = _alive.Skip((int)(age / Step)).ToArray();
            return Step * (later.Sum() - later[0] / 2);
        }
    }
}
