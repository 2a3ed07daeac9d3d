using System.Collections.Concurrent;
using System.Reflection;
using Xunit.v3;

[assembly: LifeGrpc.Testing.Deadline]

namespace LifeGrpc.Testing;

/// <summary>Turns a test that hangs into a failed run that names it.</summary>
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class DeadlineAttribute : BeforeAfterTestAttribute
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(8);
    private static readonly ConcurrentDictionary<string, Timer> Running = new();

    public override void Before(MethodInfo methodUnderTest, IXunitTest test) =>
        Running[test.UniqueID] = new(
            _ => Environment.FailFast($"{test.TestDisplayName} passed its deadline."),
            null,
            Limit,
            Timeout.InfiniteTimeSpan
        );

    public override void After(MethodInfo methodUnderTest, IXunitTest test) => Running[test.UniqueID].Dispose();
}
