namespace LifeGrpc.Server;

/// <summary>How early a table for people shows a column, after those that name the row.</summary>
internal enum Prominence
{
    Usual,
    Notes,
    FurtherAnswer,

    /// <summary>The answer or one of its limits, which a screen keeps together.</summary>
    Answer,
}
