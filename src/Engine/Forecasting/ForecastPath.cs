using System.Collections.Concurrent;

namespace LifeGrpc.Engine;

/// <summary>One simulated future. Its luck depends only on the seed, its number, the population and the calendar year.</summary>
internal sealed class ForecastPath(int number, long seed)
{
    // An assumption: populations rise and fall partly together, so pooling them does not take the risk away.
    private const double SharedByAll = 0.5;

    private readonly ConcurrentDictionary<(string Population, int LastYear), Draws> _draws = new(
        concurrencyLevel: 1,
        capacity: 1
    );

    public int Number => number;

    /// <summary>The sexes and other groups of one population get the same.</summary>
    public Draws For(string population, int lastYear) =>
        _draws.GetOrAdd((population, lastYear), key => new(this, key.Population, key.LastYear));

    /// <summary>SplitMix64's mixing (Steele, Lea and Flood 2014), which gives the same on every machine and in every release.</summary>
    private static ulong Mix(ulong state, long value)
    {
        ulong mixed = state + 0x9E3779B97F4A7C15 * (ulong)(value + 1);
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }

    /// <summary>Box and Muller's two independent normal numbers.</summary>
    private static (double, double) Normals(ulong state)
    {
        static double Uniform(ulong bits) => ((bits >> 11) + 0.5) / (1L << 53);
        double radius = Math.Sqrt(-2 * Math.Log(Uniform(Mix(state, 0))));
        (double sine, double cosine) = double.SinCosPi(2 * Uniform(Mix(state, 1)));
        return (radius * cosine, radius * sine);
    }

    private (double, double) Normals(string population, int year)
    {
        ulong ofYear = Mix(Mix(Mix(0, seed), number), year);
        (double, double) common = Normals(ofYear);
        (double, double) own = Normals(population.Aggregate(Mix(ofYear, 2), (state, letter) => Mix(state, letter)));
        double Blend(double ofAll, double ofOne) => Math.Sqrt(SharedByAll) * ofAll + Math.Sqrt(1 - SharedByAll) * ofOne;
        return (Blend(common.Item1, own.Item1), Blend(common.Item2, own.Item2));
    }

    /// <summary>A standard normal number for each kind of error in each year after a history.</summary>
    internal sealed class Draws
    {
        private readonly (float Passing, float Walk)[] _years = new (float, float)[Forecast.MostYearsAhead + 1];
        private readonly int _lastYear;
        private readonly double _pace;
        private readonly double _drift;

        public Draws(ForecastPath path, string population, int lastYear)
        {
            _lastYear = lastYear;
            (_pace, _drift) = path.Normals(population, year: 0);
            double walked = 0;
            for (int ahead = 1; ahead < _years.Length; ahead++)
            {
                (double passing, double step) = path.Normals(population, lastYear + ahead);
                walked += step;
                _years[ahead] = ((float)passing, (float)(walked / Math.Sqrt(ahead)));
            }
        }

        /// <summary>What a forecast rate is multiplied by.</summary>
        public double Factor(int year, ForecastError error)
        {
            (double passing, double walk) = _years[Math.Clamp(year - _lastYear, 0, _years.Length - 1)];
            return Math.Exp(error.Passing * passing + error.Walk * walk + error.Pace * _pace + error.Drift * _drift);
        }
    }
}
