using LifeGrpc.Engine;

namespace LifeGrpc.Testing;

public static class Printed
{
    /// <summary>A table of which survivors and life expectancies were printed.</summary>
    public static LifeTable Table(
        double[] ages,
        double[] survivors,
        double[] expectancies,
        Rounding rounding = default
    ) =>
        LifeTable.Build(
            new()
            {
                Ages = ages,
                Survivors = survivors,
                Expectancies = expectancies,
                Rounding = rounding,
            }
        );
}
