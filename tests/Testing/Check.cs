namespace LifeGrpc.Testing;

public static class Check
{
    /// <summary>As <c>Assert.All</c>, which would let a test pass on no output at all.</summary>
    public static void All<T>(IEnumerable<T> items, Action<T> check) => All(items, (item, _) => check(item));

    public static void All<T>(IEnumerable<T> items, Action<T, int> check)
    {
        T[] all = [.. items];
        Assert.NotEmpty(all);
        Assert.All(all, check);
    }
}
