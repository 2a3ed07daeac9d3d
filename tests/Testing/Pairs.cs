namespace LifeGrpc.Testing;

public static class Pairs
{
    /// <summary>As <c>Zip</c>, which would let a test pass on output that is empty or too short.</summary>
    public static (TFirst First, TSecond Second)[] PairedWith<TFirst, TSecond>(
        this IEnumerable<TFirst> first,
        IEnumerable<TSecond> second
    )
    {
        TFirst[] firsts = [.. first];
        TSecond[] seconds = [.. second];
        if (firsts.Length == 0 || firsts.Length != seconds.Length)
        {
            throw new InvalidOperationException($"Expected pairs, but there are {firsts.Length} and {seconds.Length}.");
        }

        return [.. firsts.Zip(seconds)];
    }
}
