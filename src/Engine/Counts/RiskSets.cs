using System.Runtime.InteropServices;

namespace LifeGrpc.Engine;

/// <summary>Counts those at risk, as lives enter and end.</summary>
internal static class RiskSets
{
    /// <summary>The risk set at each age at which a life ends, and the spans in which nobody was at risk.</summary>
    public static (List<RiskSet> Steps, List<Interval> Unwatched) Of(Lifespan[] lives)
    {
        var waiting = new Queue<Tie>(TiesBy(lives, life => life.Entry));
        List<RiskSet> steps = [];
        List<Interval> unwatched = [];
        int followed = 0;
        double atRisk = 0;
        foreach (Tie ending in TiesBy(lives, life => life.Age))
        {
            double lastSeen = steps.Count > 0 ? steps[^1].Age : 0;
            if (followed == 0 && waiting.Peek().Age > lastSeen)
            {
                unwatched.Add(new(lastSeen, waiting.Peek().Age));
            }

            while (waiting.TryPeek(out Tie? entering) && (entering.Age < ending.Age || entering.Age == 0))
            {
                atRisk += entering.Weight;
                followed += entering.Lives;
                waiting.Dequeue();
            }

            followed -= ending.Lives;

            // Rounding in a running sum of weights must not leave a sliver alive after the last death.
            atRisk = followed == 0 ? ending.Weight : Math.Max(atRisk, ending.Weight);
            steps.Add(new(ending.Age, atRisk, ending.Died));
            atRisk -= ending.Weight;
        }

        return (steps, unwatched);
    }

    private static IEnumerable<Tie> TiesBy(Lifespan[] lives, Func<Lifespan, double> ageOf)
    {
        Dictionary<double, Tie> ties = [];
        foreach (Lifespan life in lives)
        {
            double age = ageOf(life);
            ref Tie? tie = ref CollectionsMarshal.GetValueRefOrAddDefault(ties, age, out _);
            tie ??= new(age);
            tie.Add(life);
        }

        return ties.Values.OrderBy(tie => tie.Age);
    }

    /// <summary>The lives that enter, or that end, at one age.</summary>
    private sealed class Tie(double age)
    {
        private double _censored;

        public double Age => age;

        public int Lives { get; private set; }

        public double Died { get; private set; }

        public double Weight => Died + _censored;

        public void Add(Lifespan life)
        {
            Lives++;
            Died += life.Censored ? 0 : life.Weight;
            _censored += life.Censored ? life.Weight : 0;
        }
    }
}
