using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>The log-likelihood of some measurements near one curve, as a quadratic in its weights. It needs no prior.</summary>
/// <param name="measurements">What is known.</param>
/// <param name="schedule">Room for the curve's hazards.</param>
/// <param name="size">The number of weights.</param>
internal sealed class Tangent(Measurement[] measurements, Schedule schedule, int size)
{
    public double[] Weights { get; } = new double[size];

    public double[] Score { get; } = new double[size];

    /// <summary>The lower triangle, row by row.</summary>
    public double[] Information { get; } = new double[size * size];

    public double Deviance { get; private set; }

    public Tangent MoveTo(ReadOnlySpan<double> weights)
    {
        weights.CopyTo(Weights);
        Array.Clear(Score);
        Array.Clear(Information);
        Prepare(weights);
        Deviance = AddMeasurements();
        return this;
    }

    /// <summary>What a measurement adds to the log-likelihood's slope and curvature, and to the deviance.</summary>
    private static (double Score, double Information, double Deviance) Weigh(Measurement observed, double predicted)
    {
        if (observed.Exposure is not { } exposure)
        {
            double rounding = observed.Rounding / observed.Value;
            double precision = 1 / (observed.Roughness + rounding * rounding / 3);
            double error = Math.Log(observed.Value) - predicted;
            return (precision * error, precision, precision * error * error);
        }

        // However many deaths there are, they tell no more than the roughness allows.
        exposure /= 1 + observed.Roughness * observed.Value * exposure;
        double deaths = observed.Value * exposure;
        double expected = Math.Exp(predicted) * exposure;
        double deviance = 2 * (expected - deaths + (deaths > 0 ? deaths * Math.Log(deaths / expected) : 0));
        return (deaths - expected, Math.Max(expected, (expected + deaths) / 2), deviance);
    }

    /// <summary>Works out as much of the schedule as the measurements read. Probabilities read only hazards.</summary>
    private void Prepare(ReadOnlySpan<double> weights)
    {
        int endAge = 0;
        foreach (Measurement observed in measurements)
        {
            if (observed.Quantity != Quantity.Hazard)
            {
                schedule.Set(weights);
                return;
            }

            endAge = Math.Max(endAge, observed.To);
        }

        schedule.SetHazards(weights, endAge);
    }

    private double AddMeasurements()
    {
        Span<double> derivatives = stackalloc double[Ages];
        Span<double> gradient = stackalloc double[size];
        double total = 0;
        foreach (Measurement observed in measurements)
        {
            (double slope, double information, double deviance) = Weigh(
                observed,
                schedule.Predict(observed, derivatives)
            );
            total += deviance;
            (int first, int end) = Span(observed.From, observed.To, size);
            if (observed.To - observed.From == 1)
            {
                AddOfOneAge(Slopes(observed.From, derivatives[observed.From]), first, slope, information);
                continue;
            }

            gradient.Clear();
            AddEach(observed.From, observed.To, derivatives, gradient);
            for (int i = first; i < end; i++)
            {
                Score[i] += slope * gradient[i];
                ReadOnlySpan<double> upToHere = gradient[first..(i + 1)];
                Cholesky.AddScaled(
                    information * gradient[i],
                    upToHere,
                    Information.AsSpan(i * size + first, upToHere.Length)
                );
            }
        }

        return total;
    }

    /// <summary>A single age has only four weights, and a whole table has a hundred such ages.</summary>
    private void AddOfOneAge(
        (double A, double B, double C, double D) gradient,
        int first,
        double slope,
        double information
    )
    {
        ReadOnlySpan<double> four = [gradient.A, gradient.B, gradient.C, gradient.D];
        for (int i = 0; i < four.Length; i++)
        {
            Score[first + i] += slope * four[i];
            double scale = information * four[i];
            Span<double> row = Information.AsSpan((first + i) * size + first, i + 1);
            for (int k = 0; k < row.Length; k++)
            {
                row[k] += scale * four[k];
            }
        }
    }
}
