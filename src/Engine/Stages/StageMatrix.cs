using System.Globalization;
using MathNet.Numerics.LinearAlgebra;

namespace LifeGrpc.Engine;

/// <summary>
/// Survival and growth between life stages in one time step. The step in which an individual dies counts as lived.
/// </summary>
public sealed class StageMatrix
{
    private const double Slack = 1e-9;
    private const int MostSteps = 1000;
    private readonly Matrix<double> _transitions;
    private readonly Vector<double> _means;

    /// <summary>Checks the matrix and works out the remaining life from each stage.</summary>
    /// <param name="transitions">The square matrix row by row; a row is the stage moved to, a column the stage moved
    /// from.</param>
    /// <param name="stages">The stages' names; by default 1, 2, 3 and so on.</param>
    /// <exception cref="InputException">Fertility is left in, or there is a stage from which nobody ever
    /// dies.</exception>
    public StageMatrix(IReadOnlyList<double> transitions, IReadOnlyList<string>? stages = null)
    {
        ArgumentNullException.ThrowIfNull(transitions);
        int count = stages?.Count ?? (int)Math.Sqrt(transitions.Count);
        if (count == 0 || transitions.Count != (long)count * count)
        {
            throw InputException.Of(
                Reasons.MatrixNotSquare,
                $"A stage matrix is square, but {transitions.Count} values do not fill one of {count} stages."
            );
        }

        Stages =
        [
            .. stages ?? Enumerable.Range(1, count).Select(stage => stage.ToString(CultureInfo.InvariantCulture)),
        ];
        _transitions = Matrix<double>.Build.DenseOfRowMajor(count, count, transitions);
        Validate();
        Matrix<double> visits = (Matrix<double>.Build.DenseIdentity(count) - _transitions).Inverse();
        _means = visits.ColumnSums();
        Means = [.. _means];
        Variances = [.. (2 * _means * visits - _means - _means.PointwiseMultiply(_means)).PointwiseMaximum(0)];
    }

    /// <summary>The stages' names.</summary>
    public IReadOnlyList<string> Stages { get; }

    /// <summary>Mean remaining time steps from each stage: the column sums of (I − U)⁻¹.</summary>
    public IReadOnlyList<double> Means { get; }

    /// <summary>The variance of those.</summary>
    public IReadOnlyList<double> Variances { get; }

    /// <summary>
    /// The life table of a cohort that starts in one stage, on radix 1, until a billionth is left or for 1,000 steps.
    /// </summary>
    public LifeTable ToLifeTable(int stage)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(stage);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(stage, Stages.Count);
        Vector<double> cohort = Vector<double>.Build.Dense(Stages.Count);
        cohort[stage] = 1;
        List<double> survivors = [1];
        List<double> expectancies = [_means[stage]];
        while (survivors[^1] > Slack && survivors.Count <= MostSteps)
        {
            cohort = _transitions * cohort;
            survivors.Add(Math.Min(survivors[^1], cohort.Sum()));
            expectancies.Add(_means * cohort / cohort.Sum());
        }

        var columns = new LifeTableColumns
        {
            Ages = survivors.Select((_, step) => (double)step).ToArray(),
            Survivors = survivors.ToArray(),
            Expectancies = expectancies.ToArray(),
            YearsLivedByDying = (double[])[.. survivors.Skip(1).Select(_ => 1.0), expectancies[^1]],
        };
        return new(
            columns,
            new(Basis.StageMatrix, InfantRule.None, Closing.Unspecified, []),
            new() { Species = Species.Other },
            new(columns, Basis.Survivors)
        );
    }

    private void Validate()
    {
        foreach ((int to, int from, double share) in _transitions.EnumerateIndexed())
        {
            if (!(share >= 0))
            {
                throw InputException.Of(
                    Reasons.ValueOutOfRange,
                    $"The share moving from stage {Stages[from]} to stage {Stages[to]} cannot be {share}.",
                    to
                );
            }
        }

        Vector<double> surviving = _transitions.ColumnSums();
        if (surviving.MaximumIndex() is var most && surviving[most] > 1 + Slack)
        {
            throw InputException.Of(
                Reasons.FertilityInMatrix,
                $"The column of stage {Stages[most]} sums to {surviving[most]:0.######}, above 1. Take fertility out, and put the stage moved from in columns."
            );
        }

        // A stage is mortal if some die in it, or it leads to a mortal stage.
        List<int> mortal = [.. Enumerable.Range(0, Stages.Count).Where(stage => surviving[stage] < 1 - Slack)];
        for (int i = 0; i < mortal.Count; i++)
        {
            mortal.AddRange([
                .. Enumerable
                    .Range(0, Stages.Count)
                    .Except(mortal)
                    .Where(from => _transitions[mortal[i], from] > Slack),
            ]);
        }

        if (mortal.Count < Stages.Count)
        {
            string immortal = string.Join(
                ", ",
                Enumerable.Range(0, Stages.Count).Except(mortal).Select(stage => Stages[stage])
            );
            throw new InputException(
                Reasons.ImmortalStage,
                $"Nobody ever dies in stage {immortal}, so life expectancy is infinite."
            );
        }
    }
}
