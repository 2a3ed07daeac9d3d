namespace LifeGrpc.Formats;

/// <summary>A grid is judged by samples: large enough to outvote a few odd cells, and quick in a file of any size.</summary>
internal static class Sampling
{
    public const int Cells = 400;
    public const int Keys = 300;
    public const int Rows = 200;

    public static bool IsMostOf(this int part, int whole) => 2 * part > whole;

    public static bool IsAtLeastHalfOf(this int part, int whole) => 2 * part >= whole;
}
