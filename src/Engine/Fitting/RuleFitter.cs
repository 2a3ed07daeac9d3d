namespace LifeGrpc.Engine;

/// <summary>
/// Finds the weights that estimate best across many tables: Fernandez's ξ*, for any set of known ages.
/// </summary>
public static class RuleFitter
{
    private const int MostCandidates = 130;
    private const int AgesAtOnce = 8;

    // The moments of a block grow with the square of the ages, so many blocks are left out over several rounds.
    private const int MostSumsHeld = 250_000;

    // The search for the best ages grows quickly with their number.
    private const int MostNodes = 12;

    /// <summary>A fit for each age b; null where no table reaches both ages with a death between them.</summary>
    /// <param name="tables">Enumerated several times and never held, so it may be read from disk.</param>
    /// <param name="settings">The ages.</param>
    /// <exception cref="InputException">The settings contradict each other.</exception>
    public static IReadOnlyList<RuleFit?> Fit(IEnumerable<ReferenceTable> tables, FitSettings settings)
    {
        ArgumentNullException.ThrowIfNull(tables);
        ArgumentNullException.ThrowIfNull(settings);
        if (settings.Nodes is < 2 or > MostNodes || (settings.Nodes is not null && settings.ViaAges.Count > 0))
        {
            throw new InputException(
                Reasons.InvalidNodes,
                $"Ask for 2 to {MostNodes} nodes, counting both ends, or give the ages between them, but not both."
            );
        }

        var fits = new List<RuleFit?>();
        foreach (double[] toAges in settings.ToAges.Chunk(AgesAtOnce))
        {
            PairFit[] pairs = [.. toAges.Select(toAge => new PairFit(settings, toAge))];
            PairFit[] unfinished = pairs;
            while (unfinished.Length > 0)
            {
                foreach (ReferenceTable table in tables)
                {
                    Array.ForEach(unfinished, pair => pair.Learn(table));
                }

                foreach ((int index, ReferenceTable table) in tables.Index())
                {
                    Array.ForEach(unfinished, pair => pair.Score(table, index));
                }

                unfinished = Array.FindAll(unfinished, pair => pair.StartNextRound());
            }

            fits.AddRange(pairs.Select(pair => pair.Result()));
        }

        return fits;
    }

    private sealed class PairFit
    {
        private readonly FitSettings _settings;
        private readonly Dictionary<string, SurvivalMoments> _blocks = [];
        private readonly Dictionary<string, Solution> _withoutBlock = [];
        private readonly HashSet<string> _waiting = [];
        private readonly ErrorTally _fitted = new();
        private readonly ErrorTally _heldOut = new();
        private double[] _ages;
        private SurvivalMoments? _all;
        private Solution? _solution;
        private int _blockCount;
        private bool _isFirstRound = true;

        public PairFit(FitSettings settings, double toAge)
        {
            ColumnRules.RequireRising([settings.FromAge, toAge]);
            _settings = settings;
            _ages = Partition.Between(settings.FromAge, toAge, settings.ViaAges);
        }

        public void Learn(ReferenceTable reference)
        {
            if (_all is null && _settings.Nodes is not null)
            {
                double[] inner = Partition.Between(_ages[0], _ages[^1], reference.Table.Curve.Ages)[1..^1];
                _ages = [_ages[0], .. inner.Where((_, i) => i % (inner.Length / MostCandidates + 1) == 0), _ages[^1]];
            }

            bool isWanted = _isFirstRound || _blocks.ContainsKey(reference.Block);
            if (!isWanted || Known(reference.Table, _ages) is not var (known, actual))
            {
                return;
            }

            if (_isFirstRound)
            {
                _all ??= new(_ages);
                _all.Add(known, actual);
                Enrol(reference.Block);
            }

            _blocks.GetValueOrDefault(reference.Block)?.Add(known, actual);
        }

        public void Score(ReferenceTable reference, int index)
        {
            SurvivalMoments? block = _blocks.GetValueOrDefault(reference.Block);
            if (_all is not { HasDeaths: true } || (block is null && !_waiting.Contains(reference.Block)))
            {
                return;
            }

            _solution ??= Solve(_all);
            if (_isFirstRound)
            {
                _fitted.Add(_solution, reference.Table, index);
            }

            if (block is null || _blockCount == 1)
            {
                return;
            }

            if (!_withoutBlock.TryGetValue(reference.Block, out Solution? others))
            {
                others = Solve(_all.Without(block));
                _withoutBlock.Add(reference.Block, others);
            }

            _heldOut.Add(others, reference.Table, index);
        }

        /// <summary>Lets go of this round's blocks and takes up the next; false if there are none.</summary>
        public bool StartNextRound()
        {
            _isFirstRound = false;
            SurvivalMoments[] spare = [.. _blocks.Values];
            _blocks.Clear();
            _withoutBlock.Clear();
            foreach ((string block, SurvivalMoments moments) in _waiting.Zip(spare).ToArray())
            {
                _waiting.Remove(block);
                moments.Clear();
                _blocks.Add(block, moments);
            }

            return _blocks.Count > 0;
        }

        public RuleFit? Result()
        {
            if (_solution is not { } best)
            {
                return null;
            }

            return new(best.Ages, best.Weights, best.Rule.Coefficients, _fitted.Errors)
            {
                Xi = best.Xi,
                Tables = _all!.Tables,
                HeldOut = _blockCount > 1 ? _heldOut.Errors : null,
            };
        }

        private int BlocksAtOnce => Math.Max(1, MostSumsHeld / (_ages.Length * _ages.Length));

        private void Enrol(string block)
        {
            if (_blocks.ContainsKey(block) || _waiting.Contains(block))
            {
                return;
            }

            _blockCount++;
            if (_blocks.Count < BlocksAtOnce)
            {
                _blocks.Add(block, new(_ages));
            }
            else
            {
                _waiting.Add(block);
            }
        }

        private Solution Solve(SurvivalMoments moments)
        {
            (double[] ages, double[] weights, double xi) = moments.Solve(_settings.Nodes);
            return new(ages, weights, xi, new(ages, weights));
        }
    }

    private static (Partition Known, double Actual)? Known(LifeTable table, double[] ages) =>
        LifeExpectancy.PartitionOf(table, ages) is { } known && table.ExpectancyAt(ages[0]) is > 0 and { } actual
            ? (known, actual)
            : null;

    private sealed record Solution(double[] Ages, double[] Weights, double Xi, FittedRule Rule);

    private sealed class ErrorTally
    {
        private double _squares;
        private double _widthSquares;
        private double _worst = -1;
        private int _count;
        private int _worstIndex;

        public FitErrors Errors =>
            new(
                Math.Sqrt(_squares / _count),
                100 * _worst,
                _worstIndex,
                Math.Sqrt(_squares / _widthSquares).OrNull() ?? 0
            );

        public void Add(Solution solution, LifeTable table, int index)
        {
            if (Known(table, solution.Ages) is var (known, actual))
            {
                double error = Math.Abs(solution.Rule.Apply(known)!.Value.Expectancy - actual);
                _squares += error * error;
                _widthSquares += Math.Pow(known.Bounds.Width, 2);
                _count++;
                if (error / actual > _worst)
                {
                    _worst = error / actual;
                    _worstIndex = index;
                }
            }
        }
    }
}
